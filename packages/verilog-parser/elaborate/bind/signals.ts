// Works out the type and size of each net and variable (IEEE 1364-2005 4.2 to 4.9, 12.3.3).
import { driverErrors } from "../../diagnostics/catalogue/drivers.js";
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { NetType, Signal, SignalId, TypedSignal } from "../../netlist/design.js";
import type { ValueType } from "../../netlist/expression.js";
import { makeSignal } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type DataType,
  isPacked,
  type Range,
  sizeOf,
  widthOf,
  wordTypeOf,
} from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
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
  const dataType = dataTypeOf(symbol);
  const netType = netTypeOf(symbol, dataType);

  // An array that is too large to be one word can still be passed by reference, which needs no copy.
  const isOnlyNamed = port?.direction === "ref" && widthOf(dataType) > LIMITS.vectorWidth;
  const direction = port?.direction === "ref" ? "inout" : port?.direction;
  const details = {
    name: symbol.name,
    scope: scope.id,
    direction: scope.kind === "module" ? direction : undefined,
    isAutomatic: symbol.isAutomatic || undefined,
    automaticIn: symbol.isAutomatic && !isOnlyNamed ? scope.frame?.id : undefined,
    hidden: (symbol.isAutomatic && !routine) || undefined,
    charge: netType === "trireg" ? (data?.charge ?? MEDIUM_CHARGE) : undefined,
    location: symbol.location,
  };
  const isFlat =
    routine !== undefined && !isOnlyNamed && (port !== undefined || symbol === routine.result);
  if (isFlat) checkWidth(widthOf(dataType), symbol.location, scope);
  const signal = makeSignal(dataType, netType, details, isFlat);
  if (signal.dimensions.length > 0) checkArraySize(symbol, signal);
  if (port) checkPort(symbol, port, signal);
  if (netType || signal.real || signal.type === "event") return signal;
  return { ...signal, initial: startingValue(signal.initial, signal.width, scope) };
}

/** What a variable holds before it is assigned, given what its type says. Undefined stands for all X. */
export function startingValue(
  usual: Logic | undefined,
  width: number,
  { design }: Scope,
): Logic | undefined {
  if (!design.options.zeroInit) return usual;
  return new Logic(width, usual ? usual.value & ~usual.unknown : 0n);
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

/** Whether a net can have the type (IEEE 1800-2017 6.7.1). */
export function hasFourStates(type: DataType): boolean {
  const word = wordTypeOf(type);
  if (word.kind === "unpacked-struct")
    return word.members.every((each) => hasFourStates(each.type));
  return isPacked(word) && !word.twoState;
}

/**
 * For a port with one declaration that names no net type (IEEE 1800-2017 23.2.2.3). An input whose
 * type no net can have is a variable. So is a top-level one with a default, which a testbench may replace.
 */
function isVariablePort(
  { name, scope }: SignalSymbol,
  port: Syntax.PortDeclaration,
  type: DataType,
): boolean {
  if (port.isVar || port.direction === "ref") return true;
  if (port.direction === "output" || !scope.isSystemVerilog)
    return port.dataType.kind !== "implicit";
  return port.direction === "input" && (!hasFourStates(type) || hasTopDefault(name, port, scope));
}

function hasTopDefault(name: string, port: Syntax.PortDeclaration, scope: Scope): boolean {
  const isInput = port.direction === "input" && scope.isSystemVerilog && !scope.parent;
  return isInput && port.declarators.some((each) => each.name === name && each.value);
}

/** Undefined for a variable. */
function netTypeOf(symbol: SignalSymbol, type: DataType): NetType | undefined {
  const { name, port, data, scope } = symbol;
  if (scope.routine && !data?.netType) return undefined;
  // A module's `input a; reg [4:0] a;` gives only a range: what drives an input needs a net.
  const isRanged = (type: Syntax.DataType): boolean => "packed" in type && type.packed.length > 0;
  if (
    data &&
    port?.direction === "input" &&
    !data.netType &&
    isRanged(data.dataType) &&
    !isRanged(port.dataType) &&
    hasFourStates(type) &&
    data !== port
  )
    return "wire";
  const isPortAlone = port && (!data || data === port);
  if (
    data?.netType
      ? port && hasTopDefault(name, port, scope)
      : !isPortAlone || isVariablePort(symbol, port, type)
  )
    return undefined;
  // A net of reals is an extension that other simulators have too.
  if (!hasFourStates(type) && wordTypeOf(type).kind !== "real")
    scope.fail(driverErrors.netDataType(name, typeName(type)), symbol.location);
  const keyword = data?.netType ?? scope.definition.directives.defaultNettype;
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
    ? kind === "variable" && (scope.isSystemVerilog || dataType.kind !== "event")
    : kind === "net" ||
      (scope.isSystemVerilog
        ? port.direction !== "inout"
        : port.direction === "output" && isPacked(dataType));
  if (!allowed) scope.fail(errors.portType(port.direction, name, type), location);
}
