// Works out the type and size of each net and variable (IEEE 1364-2005 4.2 to 4.9, 12.3.3).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { NetType, Signal, SignalId, TypedSignal } from "../../netlist/design.js";
import type { ValueType } from "../../netlist/expression.js";
import { makeSignal } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, type DataType, isPacked, type Range, sizeOf } from "../../types/data-type.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import type { SignalSymbol } from "../scope/symbols.js";
import { vectorRange } from "./constant.js";
import { arrayType, explicitType, signedType, typeOfValue } from "./data-types.js";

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
  value: ValueType,
  scope: Scope,
  location: SourceLocation,
): SignalId {
  const name = `$hidden${scope.design.signals.length}`;
  const details = { name, scope: scope.id, hidden: true, location };
  const netType = kind === "net" ? "wire" : undefined;
  return scope.design.addSignal(makeSignal(typeOfValue(value, scope), netType, details));
}

function describe(symbol: SignalSymbol): TypedSignal {
  const { scope, port, data } = symbol;
  const netType = netTypeOf(symbol);
  const signal = makeSignal(dataTypeOf(symbol), netType, {
    name: symbol.name,
    scope: scope.id,
    direction: scope.kind === "module" ? port?.direction : undefined,
    automaticIn: scope.routine?.declaration.automatic ? scope.routine.id : undefined,
    charge: netType === "trireg" ? (data?.charge ?? MEDIUM_CHARGE) : undefined,
    location: symbol.location,
  });
  if (signal.dataType.kind === "unpacked-array") checkArraySize(symbol, signal);
  if (port) checkPort(symbol, port, signal);
  return signal;
}

/** Either declaration of a port can make it signed (12.3.3). */
function dataTypeOf(symbol: SignalSymbol): DataType {
  const { scope, port, data, dimensions } = symbol;
  const written = explicitType(data?.type, declaredRange(symbol), scope) ?? BUILT_IN.logic;
  const word = data?.signed || port?.signed ? signedType(written, scope) : written;
  return dimensions.length > 0 ? arrayType(word, dimensions, scope) : word;
}

/** Undefined for a variable. */
function netTypeOf({ port, data, scope }: SignalSymbol): NetType | undefined {
  // A module's `input a; reg [4:0] a;` gives only a range: what drives an input needs a net.
  const givesRange =
    data?.type === "reg" && data.range && port?.direction === "input" && !port.range;
  if (givesRange && !scope.routine) return "wire";
  const keyword =
    data?.type ?? (scope.routine ? "reg" : scope.definition.directives.defaultNettype);
  switch (keyword) {
    case "reg":
    case "integer":
    case "time":
    case "real":
    case "realtime":
    case "event":
      return undefined;
    // The standard wants `input wire a` under `default_nettype none; Icarus and its users do not.
    case "none":
    case "tri":
      return "wire";
    case "triand":
      return "wand";
    case "trior":
      return "wor";
    default:
      return keyword;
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

function checkArraySize(symbol: SignalSymbol, { width, dimensions }: Signal): void {
  const words = dimensions.reduce((product, dimension) => product * sizeOf(dimension), 1);
  const { design } = symbol.scope;
  const bytes = design.arrayBytes + words * Math.ceil(width / 32) * 8;
  if (bytes > LIMITS.arrayBytes) {
    symbol.scope.fail(errors.arrayTooLarge(symbol.name, words, width), symbol.location);
  }
  design.arrayBytes = bytes;
}

function checkPort(
  symbol: SignalSymbol,
  port: Syntax.PortDeclaration,
  { kind, type, dataType }: TypedSignal,
): void {
  const { scope, name, location } = symbol;
  if (dataType.kind === "unpacked-array") scope.fail(errors.arrayPort(name), location);
  const allowed = scope.routine
    ? kind === "variable" && dataType.kind !== "event"
    : kind === "net" || (port.direction === "output" && isPacked(dataType));
  if (!allowed) scope.fail(errors.portType(port.direction, name, type), location);
}
