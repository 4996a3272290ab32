// Works out the type and size of each net and variable (IEEE 1364-2005 4.2 to 4.9, 12.3.3).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Range, Signal, SignalId } from "../../netlist/design.js";
import type { ValueType } from "../../netlist/expression.js";
import { INTEGER, REAL, TIME, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import type { SignalSymbol } from "../scope/symbols.js";
import { constantRange, sizeOf, vectorRange } from "./constant.js";

export const FIXED_TYPES: Readonly<Record<Syntax.FixedType, ValueType>> = {
  integer: INTEGER,
  time: TIME,
  real: REAL,
  realtime: REAL,
};

const VARIABLE_TYPES: ReadonlySet<string> = new Set(["reg", "integer", "time", "real", "event"]);
const MEDIUM_CHARGE = 2;

export function signalOf(symbol: SignalSymbol): SignalId {
  const { scope, memo } = symbol;
  return (
    memo.value ??
    memo.get(
      () => scope.design.addSignal(describe(symbol)),
      () => scope.fail(errors.circularDefinition(symbol.name), symbol.location),
    )
  );
}

/** A net or a variable that holds a value on its way, and that the user never sees. */
export function hiddenSignal(
  kind: Signal["kind"],
  { width, signed, real }: ValueType,
  scope: Scope,
  location: SourceLocation,
): SignalId {
  const variableType = real ? "real" : "reg";
  return scope.design.addSignal({
    name: `$hidden${scope.design.signals.length}`,
    scope: scope.id,
    kind,
    type: kind === "net" ? "wire" : variableType,
    width,
    signed,
    real,
    range: real ? undefined : { left: width - 1, right: 0 },
    dimensions: [],
    hidden: true,
    location,
  });
}

function describe(symbol: SignalSymbol): Signal {
  const { scope, port, data } = symbol;
  const type = typeOf(symbol);
  const kind = VARIABLE_TYPES.has(type) ? "variable" : "net";
  const fixed =
    type === "integer" || type === "time" || type === "real" ? FIXED_TYPES[type] : undefined;
  const range = declaredRange(symbol);
  const { width, signed, real } = fixed ?? vectorType(range ? sizeOf(range) : 1, data?.signed);
  const dimensions = symbol.dimensions.map((each) => constantRange(each, scope));
  if (dimensions.length > 0) checkArraySize(symbol, width, dimensions);
  if (port) checkPort(symbol, port, type);
  return {
    name: symbol.name,
    scope: scope.id,
    kind,
    type,
    width,
    signed: signed || port?.signed === true,
    real,
    range: fixed && !real ? { left: width - 1, right: 0 } : range,
    dimensions,
    direction: scope.kind === "module" ? port?.direction : undefined,
    automaticIn: scope.routine?.declaration.automatic ? scope.routine.id : undefined,
    charge: type === "trireg" ? (data?.charge ?? MEDIUM_CHARGE) : undefined,
    location: symbol.location,
  };
}

function typeOf({ data, scope }: SignalSymbol): Signal["type"] {
  const type = data?.type ?? (scope.routine ? "reg" : scope.definition.directives.defaultNettype);
  switch (type) {
    // The standard wants `input wire a` under `default_nettype none; Icarus and its users do not.
    case "none":
    case "tri":
      return "wire";
    case "triand":
      return "wand";
    case "trior":
      return "wor";
    case "realtime":
      return "real";
    default:
      return type;
  }
}

/**
 * The two declarations of a port must agree on its range (12.3.3). But vendors' models rely on
 * `input a; reg [4:0] a;`, which commercial simulators take with the second range.
 */
function declaredRange(symbol: SignalSymbol): Range | undefined {
  const { scope, port, data } = symbol;
  const written = (data ?? port)?.range;
  const range = written && vectorRange(written, scope);
  if (!port || !data || port === data) return range;
  const asPort = port.range && vectorRange(port.range, scope);
  if (range && !asPort) {
    if (!scope.routine)
      scope.report(warnings.portRange(symbol.name, range.left, range.right), symbol.location);
  } else if (asPort?.left !== range?.left || asPort?.right !== range?.right) {
    const [first, second] = [asPort, range].map((each) =>
      each ? `[${each.left}:${each.right}]` : "no range",
    );
    scope.report(errors.portRangeMismatch(symbol.name, first, second), symbol.location);
  }
  return range;
}

function checkArraySize(symbol: SignalSymbol, width: number, dimensions: readonly Range[]): void {
  const words = dimensions.reduce((product, dimension) => product * sizeOf(dimension), 1);
  const { design } = symbol.scope;
  const bytes = design.arrayBytes + words * Math.ceil(width / 32) * 8;
  if (bytes > LIMITS.arrayBytes) {
    symbol.scope.fail(errors.arrayTooLarge(symbol.name, words, width), symbol.location);
  }
  design.arrayBytes = bytes;
}

function checkPort(symbol: SignalSymbol, port: Syntax.PortDeclaration, type: Signal["type"]): void {
  const { scope, name, location } = symbol;
  const isVariable = VARIABLE_TYPES.has(type);
  if (symbol.dimensions.length > 0) scope.fail(errors.arrayPort(name), location);
  const allowed = scope.routine
    ? isVariable && type !== "event"
    : !isVariable || (port.direction === "output" && type !== "real" && type !== "event");
  if (!allowed) scope.fail(errors.portType(port.direction, name, type), location);
}
