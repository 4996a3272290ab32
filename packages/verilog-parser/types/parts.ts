// The named parts of a value, as testbenches, waves and toggle coverage see them.
import type { Logic } from "../values/logic.js";
import {
  type DataType,
  type EnumType,
  isStruct,
  type Member,
  sizeOf,
  widthOf,
} from "./data-type.js";

/** The element at a declared index, if the type is an array that has one. It is named `[index]`. */
export function elementAt(type: DataType, index: number): Member | undefined {
  if (type.kind !== "packed-array" && type.kind !== "unpacked-array") return undefined;
  const { left, right } = type.range;
  const place = left < right ? right - index : index - right;
  if (!Number.isInteger(place) || place < 0 || place >= sizeOf(type.range)) return undefined;
  return { name: `[${index}]`, type: type.element, offset: place * widthOf(type.element) };
}

/** An array of more elements than this is shown as one vector. */
const MOST_ELEMENTS = 256;

/**
 * What a value is split into for display, most significant first: a struct's members, or the elements
 * of an array that is unpacked or holds structs. Undefined for anything else, a union too.
 */
export function partsOf(type: DataType): readonly Member[] | undefined {
  if (isStruct(type)) return type.isUnion ? undefined : type.members;
  if (type.kind !== "packed-array" && type.kind !== "unpacked-array") return undefined;
  const { left, right } = type.range;
  const length = sizeOf(type.range);
  if (length > MOST_ELEMENTS || (type.kind === "packed-array" && !partsOf(type.element)))
    return undefined;
  return Array.from({ length }, (_, at) => elementAt(type, left + (left < right ? at : -at))!);
}

/** The parts that are not split further, with names such as `request.address[2]`. */
export function leavesOf(whole: Member): Member[] {
  const leaves = partsOf(whole.type)?.flatMap(({ name, type, offset }) =>
    leavesOf({
      name: whole.name + (name.startsWith("[") ? name : `.${name}`),
      type,
      offset: whole.offset + offset,
    }),
  );
  return leaves ?? [whole];
}

export function labelOf({ members }: EnumType, { value, unknown }: Logic): string | undefined {
  return members.find((each) => each.value === value && each.unknown === unknown)?.name;
}
