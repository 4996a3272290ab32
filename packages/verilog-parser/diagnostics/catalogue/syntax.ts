// The diagnostics of the lexer and the parser.
import { catalogue } from "../diagnostic.js";

export const syntaxErrors = catalogue("error", {
  unexpectedToken: (expected: string, found: string) => `expected ${expected}, found ${found}`,
  keywordAsName: (keyword: string) => `'${keyword}' is a keyword, and cannot be used as a name`,
  systemVerilog: (what: string, remedy: string) =>
    `${what} is SystemVerilog; in Verilog, ${remedy} (or rename the file to .sv, or use --sv)`,
  configuration: () =>
    "configurations and library maps are not supported; choose modules with --top, -y and -v",
  invalidCharacter: (what: string) => `${what} cannot appear here, outside a comment or a string`,
  pastedCharacter: (what: string, remedy: string) => `this is ${what}; ${remedy}`,
  unclosedString: () => "this string has no closing quote on its line",
  badDigits: (base: string, digits: string) =>
    digits ? `'${digits}' is not a ${base} number` : `expected ${base} digits`,
  missingBase: () => "expected b, o, d or h, the base of a number, right after the '",
  zeroWidthNumber: () => "a number cannot have a size of zero",
  numberTooWide: (limit: number) => `a number can have at most ${limit} bits`,
  nestedTooDeeply: (limit: number) => `this is nested more than ${limit} levels deep`,
  secondDefault: () => "a case can have only one 'default'",
  noDriveStrength: () => "a driver cannot have only 'highz' strengths",
  chargeWithoutTrireg: () => "only a 'trireg' has a charge strength",
  strengthWithoutValue: (name: string) => `'${name}' has a drive strength, and so needs a value`,
  tooManyDelays: () => "there can be at most three delays: rise, fall and turn-off",
  eventWithValue: (name: string) => `the event '${name}' cannot have a value`,
  notInGenerate: (what: string) => `${what} cannot be inside a generate region or block`,
  blockOutsideProcess: () =>
    "'begin' needs 'initial' or 'always' before it, or a generate construct",
  badTransition: (text: string) => `expected a transition such as 01 or x0, found '${text}'`,
  twoSpecparamValues: () => "only a PATHPULSE$ specparam can have two values",
  wrongEndLabel: (label: string, name: string) =>
    `this end label is '${label}', but what it closes is named '${name}'`,
  labelWithoutName: (label: string) => `this end label is '${label}', but the block has no name`,
  labelAndName: (label: string) =>
    `this block has the label '${label}', and so cannot have a name too`,
  lateDeclaration: () => "declarations must come before the statements of a block",
  portAfterHeader: (name: string) =>
    `'${name}' lists its arguments in parentheses, and so cannot declare more`,
  parameterWithoutValue: (name: string) =>
    `'${name}' needs a value: only a 'parameter' in a header can go without`,
  orderedAfterNamed: () => "an argument by position cannot follow one by name",
  mixedPattern: () => "the items of an assignment pattern must all have keys, or none",
  insideNeedsCase: (keyword: string) => `'inside' goes with 'case', and not with '${keyword}'`,
  voidWithoutCall: () => "only the call of a function can be cast to void",
  loopVariableWithoutType: () => "a variable of a 'for' loop needs a data type, even after 'var'",
  badGenvarStep: () => "the step of a generate loop must change its genvar",
  taskOutsideProcess: (name: string) =>
    `${name} must be inside a procedure, such as 'initial' or 'always'`,
  misplacedItem: (what: string, place: string) => `${what} cannot be ${place}`,
  explicitPort: () =>
    "a port such as 'input .name(value)' is not supported; declare a port, and assign it",
  interconnectPort: () => "an 'interconnect' port is not supported; use 'wire'",
  badTimeUnit: (keyword: string) => `'${keyword}' needs 1, 10 or 100 of a unit, such as 10ns`,
  lateTimeUnit: (keyword: string) => `'${keyword}' must come before all other items`,
  changedTimeUnit: (keyword: string) => `this '${keyword}' differs from the one before it`,
  coarseTimePrecision: () => "the time precision cannot be coarser than the time unit",
  badParameterValue: (name: string, value: string) =>
    `the value given for parameter ${name} is not a Verilog expression: ${value}`,
});

export const syntaxWarnings = catalogue("warning", {
  numberTruncated: (width: number) =>
    `this number does not fit in its size of ${width}, and loses its high bits`,
});
