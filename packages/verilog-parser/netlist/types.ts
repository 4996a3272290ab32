// What the netlist keeps of a data type: a width, a sign and whether it is real. The kernel computes
// with those alone, so a new data type needs a case here and none there.
import {
  type DataType,
  dimensionsOf,
  packedRangeOf,
  type SingularType,
  wordTypeOf,
} from "../types/data-type.js";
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

export function valueTypeOf(type: SingularType): ValueType {
  switch (type.kind) {
    case "integral":
    case "packed-array":
      return vectorType(type.width, type.signed);
    case "real":
      return REAL;
    case "event":
      return BIT;
  }
}

function variableTypeOf(type: SingularType): VariableType {
  switch (type.kind) {
    case "integral":
      return type.keyword === "logic" ? "reg" : type.keyword;
    case "packed-array":
      return "reg";
    case "real":
    case "event":
      return type.kind;
  }
}

/** What a signal has besides its type. */
type SignalDetails = Pick<
  Signal,
  "name" | "scope" | "direction" | "automaticIn" | "charge" | "hidden" | "location"
>;

/** A net of this net type, or else a variable. */
export function makeSignal(
  dataType: DataType,
  netType: NetType | undefined,
  details: SignalDetails,
): TypedSignal {
  const word = wordTypeOf(dataType);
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
    range: packedRangeOf(word),
    dimensions: dimensionsOf(dataType),
    direction: details.direction,
    automaticIn: details.automaticIn,
    charge: details.charge,
    hidden: details.hidden,
    location: details.location,
  };
}
