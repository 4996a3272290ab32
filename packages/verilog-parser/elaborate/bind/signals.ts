// Works out the type and size of each net and variable (IEEE 1364-2005 4.2 to 4.9, 12.3.3).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { NetType, Signal, SignalId, TypedSignal } from "../../netlist/design.js";
import type { ValueType } from "../../netlist/expression.js";
import { makeSignal } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { type DataType, isPacked, type Range, sizeOf, widthOf } from "../../types/data-type.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import type { SignalSymbol } from "../scope/symbols.js";
import { checkWidth } from "./constant.js";
import { arrayType, bindType, signedType, typeOfValue } from "./data-types.js";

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
  const details = { name, scope: scope.id, automaticIn: scope.frame?.id, hidden: true, location };
  const netType = kind === "net" ? "wire" : undefined;
  return scope.design.addSignal(makeSignal(typeOfValue(value, scope), netType, details));
}

function describe(symbol: SignalSymbol): TypedSignal {
  const { scope, port, data } = symbol;
  const { routine } = scope;
  const netType = netTypeOf(symbol);
  if (port?.direction === "ref") scope.refuse({ what: "a ref port" }, port.location);
  const details = {
    name: symbol.name,
    scope: scope.id,
    direction: scope.kind === "module" ? (port?.direction as Signal["direction"]) : undefined,
    isAutomatic: symbol.isAutomatic || undefined,
    automaticIn: symbol.isAutomatic ? scope.frame?.id : undefined,
    hidden: (symbol.isAutomatic && !routine) || undefined,
    charge: netType === "trireg" ? (data?.charge ?? MEDIUM_CHARGE) : undefined,
    location: symbol.location,
  };
  const dataType = dataTypeOf(symbol);
  const isFlat = routine !== undefined && (port !== undefined || symbol === routine.result);
  if (isFlat) checkWidth(widthOf(dataType), symbol.location, scope);
  const signal = makeSignal(dataType, netType, details, isFlat);
  if (signal.dimensions.length > 0) checkArraySize(symbol, signal);
  if (port) checkPort(symbol, port, signal);
  return signal;
}

/** Either declaration of a port can make it signed (12.3.3). */
function dataTypeOf(symbol: SignalSymbol): DataType {
  const { scope, port, data, dimensions } = symbol;
  let word = bindType((data ?? port)!.dataType, scope);
  if (port && data && port !== data) {
    checkPortRange(symbol, bindType(port.dataType, scope), word);
    if (port.dataType.kind === "implicit" && port.dataType.signed)
      word = signedType(word, true, scope);
  }
  return dimensions.length > 0 ? arrayType(word, dimensions, scope) : word;
}

/** Undefined for a variable. */
function netTypeOf({ port, data, scope }: SignalSymbol): NetType | undefined {
  if (scope.routine && !data?.netType) return undefined;
  // A module's `input a; reg [4:0] a;` gives only a range: what drives an input needs a net.
  const isRanged = (type: Syntax.DataType): boolean => "packed" in type && type.packed.length > 0;
  if (
    data &&
    port?.direction === "input" &&
    !data.netType &&
    isRanged(data.dataType) &&
    !isRanged(port.dataType)
  )
    return "wire";
  const isVariable = data && !data.netType && (data !== port || data.dataType.kind !== "implicit");
  const keyword = data?.netType ?? scope.definition.directives.defaultNettype;
  if (isVariable) return undefined;
  switch (keyword) {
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
function checkPortRange(
  { scope, name, location }: SignalSymbol,
  asPort: DataType,
  asData: DataType,
): void {
  const [first, second] = [asPort, asData].map((type) =>
    type.kind === "packed-array" ? type.range : undefined,
  );
  if (second && !first) {
    if (!scope.routine) scope.report(warnings.portRange(name, second.left, second.right), location);
  } else if (first?.left !== second?.left || first?.right !== second?.right) {
    const text = (range?: Range): string => (range ? `[${range.left}:${range.right}]` : "no range");
    scope.report(errors.portRangeMismatch(name, text(first), text(second)), location);
  }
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
  if (dataType.kind === "unpacked-array" && !scope.isSystemVerilog)
    scope.fail(errors.arrayPort(name), location);
  const allowed = scope.routine
    ? kind === "variable" && dataType.kind !== "event"
    : kind === "net" || (port.direction === "output" && isPacked(dataType));
  if (!allowed) scope.fail(errors.portType(port.direction, name, type), location);
}
