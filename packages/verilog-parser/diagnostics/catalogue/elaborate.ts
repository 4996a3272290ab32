// The diagnostics of elaboration. A `hint` is a spelling suggestion, or empty.
import { plural } from "../../../support/text.js";
import { catalogue } from "../diagnostic.js";

function between(fewest: number, most: number, noun: string): string {
  if (most === Infinity) return `at least ${plural(fewest, noun)}`;
  if (fewest === 0 && most > 0) return `at most ${plural(most, noun)}`;
  return fewest === most ? plural(most, noun) : `${fewest} to ${plural(most, noun)}`;
}

const definitions = {
  noModules: () => "the sources define no module",
  noTop: () => "every module is instantiated by another, so none is the top; name one with --top",
  unknownTop: (name: string, hint: string) => `there is no module '${name}' to be the top${hint}`,
  duplicateDefinition: (name: string) => `'${name}' is already defined`,
  unknownModule: (name: string, hint: string) =>
    `module '${name}' is not defined${hint || "; add its file, or its directory with -y"}`,
  unnamedInstance: (module: string) => `an instance of module '${module}' needs a name`,
  strengthOnModule: () => "a module instance takes no drive strength",
  udpPorts: (what: string) => `wrong ports for a primitive: ${what}`,
  udpRow: (what: string) => `this row of the table ${what}`,
};

const names = {
  duplicateName: (name: string) => `'${name}' is already declared in this scope`,
  undeclaredName: (name: string, hint: string) => `'${name}' is not declared${hint}`,
  unknownMember: (scope: string, name: string, hint: string) =>
    `'${scope}' has nothing named '${name}'${hint}`,
  notAScope: (name: string) => `'${name}' is not an instance, a block, a task or a function`,
  notAnArray: (name: string) => `'${name}' is not an array, and takes no index`,
  scopeNeedsIndex: (name: string) => `'${name}' is an array of scopes, and needs one index`,
  noElement: (name: string, index: number) => `there is no ${name}[${index}]`,
  notGenerated: (name: string) => `block '${name}' is not generated with these parameter values`,
  notAValue: (name: string) =>
    `'${name}' names an instance, a block, a task or a function, and has no value`,
  notASignal: (name: string) => `'${name}' is not a net or a variable, and cannot be assigned`,
  notAnEvent: (name: string) => `'${name}' is not a named event`,
  eventAsValue: (name: string) => `event '${name}' has no value: use it with @ or ->`,
  circularDefinition: (name: string) => `'${name}' depends on itself`,
};

const parameters = {
  localParameter: (name: string) => `'${name}' is a local parameter, and cannot be overridden`,
  parameterGivenTwice: (name: string) => `parameter '${name}' is given twice`,
  defparamWithoutTarget: () => "this defparam leads into a block that is not generated",
  defparamSelect: () => "a defparam sets a whole parameter, not a part of one",
  defparamTooLate: (name: string) =>
    `a defparam under a generate block or an array of instances cannot change '${name}', which lies outside it`,
  notAGenvar: (name: string) => `'${name}' counts a generate loop, so it must be a genvar`,
  genvarInUse: (name: string) => `genvar '${name}' already counts a loop around this one`,
  wrongGenvar: (name: string) => `this loop must step its own genvar, '${name}'`,
  unknownGenvar: (name: string) => `genvar '${name}' gets a value with X or Z bits`,
  genvarRepeats: (name: string, value: number) =>
    `genvar '${name}' comes back to ${value}, so the loop would never end`,
  genvarOutsideLoop: (name: string) => `genvar '${name}' has a value only inside its generate loop`,
};

const constants = {
  notConstant: (name: string) => `'${name}' is not a constant, and this expression must be one`,
  hierarchicalConstant: () => "a constant expression cannot use a hierarchical name",
  unknownConstant: () => "this constant must not have X or Z bits",
  impureFunction: (name: string, signal: string) =>
    `function '${name}' is called in a constant expression, so it cannot use '${signal}' from outside itself`,
  notInConstantFunction: () =>
    "a function called in a constant expression cannot run this statement",
};

const expressions = {
  realNotAllowed: () => "a real cannot be used here; convert it with $rtoi or $realtobits",
  realOperand: (operator: string) => `operator ${operator} cannot take a real`,
  unsizedInConcat: () => "a number in a concatenation needs a size, as in 8'd1",
  zeroReplication: () => "a replication of zero must stand in a concatenation that has other bits",
  negativeReplication: (count: number) => `the replication count is ${count}, which is negative`,
  notAVector: (name: string) => `'${name}' is not a vector, so it has no bits to select`,
  tooManySelects: (name: string) => `'${name}' has more selects than dimensions`,
  arrayNeedsIndices: (name: string, count: number) =>
    `'${name}' is an array: choose a word of it with ${count === 1 ? "an index" : `${count} indices`}`,
  emptyPartSelect: (width: number) => `a part-select must be at least 1 bit wide, not ${width}`,
  reversedPartSelect: (left: number, right: number, first: number, last: number) =>
    `part-select [${left}:${right}] runs against the declared range [${first}:${last}]`,
  notAssignable: () => "this expression cannot be assigned or driven",
  netInProcedure: (name: string, variable: string) =>
    `'${name}' is a net, which a procedure cannot assign; declare it as ${variable}, or use a continuous assignment`,
  variableDriven: (name: string, type: string) =>
    `'${name}' is a variable (${type}), which only a procedure can assign; declare it as a wire`,
};

const behavior = {
  alwaysNeverWaits: () =>
    "this always construct never waits, so time could not advance; add a delay or an event control",
  noEdges: (what: string) => `${what} has no posedge or negedge`,
  implicitEventInAssignment: () => "@* controls a statement, and cannot stand inside an assignment",
  cannotDisable: (name: string) =>
    `'${name}' is not a task or a named block that can be disabled from here`,
  notInFunction: (what: string) => `a function cannot hold ${what}`,
  functionWithoutInput: (name: string) => `function '${name}' needs at least one input`,
  functionOutput: (name: string) => `'${name}' must be an input: a function has no outputs`,
  notCallable: (name: string, wanted: string) => `'${name}' is not a ${wanted}`,
  argumentCount: (name: string, fewest: number, most: number, given: number) =>
    `'${name}' takes ${between(fewest, most, "argument")}, but is given ${given}`,
  wrongArgument: (name: string, position: number, wanted: string) =>
    `argument ${position} of ${name} must be ${wanted}`,
  automaticFromOutside: (name: string) =>
    `'${name}' is automatic, so no hierarchical name can reach it`,
  automaticOutlived: (name: string, use: string) =>
    `'${name}' is automatic, so it cannot be used in ${use}, which may outlast the call`,
  unknownSystemCall: (name: string, hint: string) =>
    `unknown system task or function ${name}${hint || "; tsim loads no VPI or PLI libraries"}`,
  unsupported: (what: string, instead?: string) =>
    `${what} is not supported${instead ? `; ${instead}` : ""}`,
  unsupportedSystemCall: (name: string, reason: string) => `${name} is not supported: ${reason}`,
};

const structure = {
  portRangeMismatch: (name: string, asPort: string, asData: string) =>
    `'${name}' has ${asPort} as a port, but ${asData} where its type is declared`,
  portType: (direction: string, name: string, type: string) =>
    `${direction} '${name}' cannot have the type ${type}`,
  arrayPort: (name: string) =>
    `port '${name}' is an array, which is SystemVerilog; pack it into one vector`,
  portWithoutDirection: (name: string) =>
    `port '${name}' is not declared as an input, an output or an inout`,
  redeclaredPort: (name: string) =>
    `port '${name}' is declared in full in the header; put its type there, as in 'output reg ${name}'`,
  netPortWithValue: (name: string) =>
    `port '${name}' is a net: only an output that is a variable has an initial value`,
  badPortExpression: () => "a port must be a name, a part of one, or a concatenation of those",
  unknownPort: (module: string, name: string, hint: string) =>
    `module '${module}' has no port '${name}'${hint}`,
  portConnectedTwice: (name: string) => `port '${name}' is connected twice`,
  tooManyConnections: (module: string, has: number, given: number) =>
    `module '${module}' has ${plural(has, "port")}, but is given ${given}`,
  connectionWidth: (given: number, width: number, count: number) =>
    `this connection has ${plural(given, "bit")}, but needs ${width}` +
    (count > 1 ? ` for all the instances to share, or ${width * count} to divide among them` : ""),
  unevenArray: (name: string) => `port '${name}' must be as wide in every instance of the array`,
  terminalCount: (type: string, fewest: number, most: number, given: number) =>
    `'${type}' has ${between(fewest, most, "terminal")}, but is given ${given}`,
  namedTerminal: (type: string) => `the terminals of '${type}' are connected in order, not by name`,
  emptyTerminal: (type: string) => `a terminal of '${type}' cannot be left empty`,
  strengthOnSwitch: (type: string) =>
    `'${type}' passes on the strength of its input, and takes none of its own`,
  udpParameter: (name: string) => `'${name}' is a primitive: it takes delays, not parameters`,
  tooManyDelays: (most: number) =>
    most === 0 ? "this primitive takes no delay" : `at most ${most} delays can be given here`,
  uwireDrivers: (name: string) => `'${name}' is a uwire, and cannot have a second driver`,
  badSpecifyTerminal: () =>
    "a specify block needs a signal here, or a part of one within its range",
  pathDelayCount: (given: number) => `a path has 1, 2, 3, 6 or 12 delays, not ${given}`,
  parallelPathWidths: (source: number, destination: number) =>
    `=> joins bits in pairs, but here ${source} meet ${destination}; use *>`,
  pathEnd: (name: string, wanted: string) =>
    `'${name}' must be an ${wanted} or an inout to be this end of a path`,
  unknownTimingCheck: (name: string, hint: string) => `${name} is not a timing check${hint}`,
};

const limits = {
  vectorTooWide: (width: number, limit: number) =>
    `a vector of ${plural(width, "bit")} is over the limit of ${plural(limit, "bit")}`,
  arrayTooLarge: (name: string, words: number, width: number) =>
    `array '${name}', with ${plural(words, "word")} of ${plural(width, "bit")}, takes the design's arrays over the limit of 1 GiB`,
  udpTooWide: (inputs: number, limit: number) =>
    `a primitive with ${plural(inputs, "input")} is over the limit of ${limit}`,
  constantTooLarge: () => "this constant is too large for a bound, a count or an index",
  hierarchyTooDeep: (limit: number) =>
    `the hierarchy is more than ${plural(limit, "level")} deep; does a module instantiate itself without end?`,
  tooManyScopes: (limit: number) =>
    `the design has more than ${plural(limit, "instance")} and blocks`,
  outOfMemory: (megabytes: number) =>
    `the design does not fit in Node's heap of ${megabytes} MB; allow more with NODE_OPTIONS=--max-old-space-size=MB`,
  tooManyInstances: (count: number, limit: number) =>
    `an array of ${plural(count, "instance")} is over the limit of ${plural(limit, "instance")}`,
  generateLoopTooLong: (limit: number) =>
    `this generate loop has not ended after ${plural(limit, "step")}`,
  expressionTooDeep: (limit: number) =>
    `this expression is more than ${plural(limit, "operator")} deep; split it into several`,
  constantFunctionTooLong: (name: string, limit: number) =>
    `constant function '${name}' has not returned after ${plural(limit, "step")}`,
  constantCallsTooDeep: (limit: number) =>
    `constant functions nest more than ${plural(limit, "call")} deep`,
  nestedTooDeeply: () =>
    "the design's expressions, parameters and instances nest too deeply to be elaborated",
};

export const errors = catalogue("error", {
  ...definitions,
  ...names,
  ...parameters,
  ...constants,
  ...expressions,
  ...behavior,
  ...structure,
  ...limits,
});

export const warnings = catalogue("warning", {
  implicitNet: (name: string) => `'${name}' is not declared, so it is a net of one bit`,
  portWidth: (name: string, width: number, given: number) =>
    `port '${name}' has ${plural(width, "bit")}, but is connected to ${given}`,
  portRange: (name: string, left: number, right: number) =>
    `port '${name}' is declared with no range, and takes [${left}:${right}] from its other declaration`,
  notInPortList: (name: string) =>
    `'${name}' has a direction, but is not in the module's list of ports, so it is no port`,
  nothingToWaitFor: () => "this @* reads no signal, so its statement never runs",
  missingTimescale: (module: string) =>
    `module '${module}' has delays but, unlike others, no \`timescale; put one before it, or give --timescale`,
  pulseControlIgnored: (what: string) =>
    `${what} has no effect: a pulse shorter than its path's delay is always swallowed`,
  delayedSignalsNotDelayed: (check: string) =>
    `${check} has a negative limit, but its delayed signals follow their originals with no delay`,
  resultIgnored: (name: string) => `${name} is a function, and its result is dropped here`,
  // These are errors unless a -W flag turns them down.
  unknownParameter: (module: string, name: string, hint: string) =>
    `module '${module}' has no parameter '${name}'${hint}`,
  unknownTopParameter: (name: string, hint: string) =>
    `-P ${name}: no top-level module has such a parameter${hint}`,
  tooManyParameters: (module: string, has: number, given: number) =>
    `module '${module}' has ${plural(has, "parameter")}, but is given ${given}`,
});
