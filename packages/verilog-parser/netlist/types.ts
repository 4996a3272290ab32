// What the netlist keeps of a data type: a width, a sign and whether it is real. The kernel computes
// with those alone, so a new data type needs a case here and none there.
import {
  BUILT_IN,
  type DataType,
  dimensionsOf,
  isPacked,
  packedElementOf,
  packedRangeOf,
  type Range,
  widthOf,
  wordTypeOf,
} from "../types/data-type.js";
import { initialValueOf } from "../types/relations.js";
import type { Logic } from "../values/logic.js";
import type { NetType, Signal, TypedSignal, VariableType } from "./design.js";
import type { Position, ValueType } from "./expression.js";

export function vectorType(width: number, signed = false): ValueType {
  return { width, signed, real: false };
}

export const BIT = vectorType(1);
export const INTEGER = vectorType(32, true);
export const TIME = vectorType(64);
export const REAL: ValueType = { width: 64, signed: true, real: true };

export function fixedPosition(bias: number): Position {
  return { scale: 1, bias };
}

/** An unpacked struct or array counts as the vector of all its bits. */
export function valueTypeOf(type: DataType): ValueType {
  if (type.kind === "real") return REAL;
  return vectorType(widthOf(type), isPacked(type) && type.signed);
}

function variableTypeOf(type: DataType): VariableType {
  if (type.kind === "real" || type.kind === "event") return type.kind;
  if (type.kind !== "integral") return "reg";
  return type.keyword === "time" ? "time" : type.width === 32 ? "integer" : "reg";
}

/** The indices of its bits, which are the declared ones if it is a plain vector. */
export function bitRangeOf(type: DataType): Range | undefined {
  if (type.kind === "real" || type.kind === "event") return undefined;
  const isVector = isPacked(type) && packedElementOf(type).width === 1;
  return isVector ? packedRangeOf(type) : { left: widthOf(type) - 1, right: 0 };
}

function initialWordOf(type: DataType): Logic | undefined {
  const isPlain = isPacked(type) ? !type.twoState : type.kind === "real" || type.kind === "event";
  return isPlain ? undefined : initialValueOf(type);
}

/** What a signal has besides its type. */
type SignalDetails = Pick<
  Signal,
  "name" | "scope" | "direction" | "isAutomatic" | "automaticIn" | "charge" | "hidden" | "location"
>;

/**
 * A net of this net type, or else a variable. An array that `isFlat` is one word that holds all its
 * elements, as is needed of what is passed as a value.
 */
export function makeSignal(
  dataType: DataType,
  netType: NetType | undefined,
  details: SignalDetails,
  isFlat = false,
): TypedSignal {
  const word = isFlat ? dataType : wordTypeOf(dataType);
  const { width, signed, real } = valueTypeOf(word);
  return {
    name: details.name,
    scope: details.scope,
    kind: netType ? "net" : "variable",
    dataType,
    type: netType ?? variableTypeOf(word),
    width,
    signed,
    real,
    range: bitRangeOf(word),
    dimensions: dimensionsOf(isFlat ? BUILT_IN.logic : dataType),
    initial: netType ? undefined : initialWordOf(word),
    direction: details.direction,
    isAutomatic: details.isAutomatic,
    automaticIn: details.automaticIn,
    charge: details.charge,
    hidden: details.hidden,
    location: details.location,
  };
}

/** Whether the signal cannot hold X or Z. */
export function isTwoState({ dataType }: Pick<Signal, "dataType">): boolean {
  const word = dataType && wordTypeOf(dataType);
  return word !== undefined && isPacked(word) && word.twoState === true;
}
