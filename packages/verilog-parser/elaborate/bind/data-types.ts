// Turns a type as written into a DataType (IEEE 1364-2005 4.3, 4.8, 4.9).
import type { ValueType } from "../../netlist/expression.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BUILT_IN,
  type DataType,
  isPacked,
  type Range,
  type SingularType,
} from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import type { DataDeclaration } from "../scope/symbols.js";
import { constantRange } from "./constant.js";

/** The keywords that name a whole type. After any other, such as `wire` or `reg`, a range may follow. */
const BY_KEYWORD: ReadonlyMap<string | undefined, SingularType> = new Map<string, SingularType>([
  ["integer", BUILT_IN.integer],
  ["time", BUILT_IN.time],
  ["real", BUILT_IN.real],
  ["realtime", BUILT_IN.real],
  ["event", BUILT_IN.event],
]);

/** The type that a keyword and a range give; undefined if they leave it open. */
export function explicitType(
  keyword: DataDeclaration["type"],
  range: Range | undefined,
  scope: Scope,
): SingularType | undefined {
  return BY_KEYWORD.get(keyword) ?? (range && scope.design.types.packedArray(range));
}

/** The type as the keyword `signed` leaves it. */
export function signedType(type: SingularType, scope: Scope): SingularType {
  return isPacked(type) ? scope.design.types.withSign(type, true) : type;
}

/** The type with the dimensions that follow a declared name. */
export function arrayType(
  word: DataType,
  dimensions: readonly Syntax.Range[],
  scope: Scope,
): DataType {
  return dimensions
    .map((each) => constantRange(each, scope))
    .reduceRight((element, range) => scope.design.types.unpackedArray(element, range), word);
}

/** The type of something that takes it from a value. */
export function typeOfValue({ width, signed, real }: ValueType, scope: Scope): SingularType {
  return real ? BUILT_IN.real : scope.design.types.vector(width, signed);
}
