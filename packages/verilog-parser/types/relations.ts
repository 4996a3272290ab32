// How types are compared, what they start as, and what they are called (IEEE 1800-2017 6.8, 6.22).
import { Logic } from "../values/logic.js";
import {
  type DataType,
  dimensionsOf,
  isPacked,
  type Range,
  sizeOf,
  widthOf,
  wordTypeOf,
} from "./data-type.js";

/** Whether values of the two hold the same bits with the same meaning (6.22.2). */
export function areEquivalent(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (a.kind === "unpacked-array" && b.kind === "unpacked-array")
    return sizeOf(a.range) === sizeOf(b.range) && areEquivalent(a.element, b.element);
  if (!isPacked(a) || !isPacked(b) || a.kind === "enum" || b.kind === "enum") return false;
  return a.width === b.width && a.signed === b.signed && a.twoState === b.twoState;
}

/** What a variable holds before it is assigned, and what is read at an index out of range. */
export function initialValueOf(type: DataType): Logic {
  if (type.kind === "unpacked-array")
    return initialValueOf(type.element).repeat(sizeOf(type.range));
  if (type.kind === "unpacked-struct")
    return new Logic(type.width, type.initial.value, type.initial.unknown);
  return isPacked(type) && !type.twoState ? Logic.x(type.width) : new Logic(widthOf(type), 0n);
}

function brackets({ left, right }: Range): string {
  return `[${left}:${right}]`;
}

/** The type as a user would write it. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case "integral": {
      const isUsual = type.signed === (type.width > 1 && type.keyword !== "time");
      return isUsual ? type.keyword : `${type.keyword} ${type.signed ? "signed" : "unsigned"}`;
    }
    case "packed-array": {
      let ranges = "";
      let element: DataType = type;
      for (; element.kind === "packed-array"; element = element.element)
        ranges += brackets(element.range);
      return `${typeName(element)} ${type.signed ? "signed " : ""}${ranges}`;
    }
    case "enum":
      return type.name ?? `enum {${firstNames(type.members)}}`;
    case "packed-struct":
    case "unpacked-struct":
      return type.name ?? `${type.isUnion ? "union" : "struct"} {${firstNames(type.members)}}`;
    case "unpacked-array":
      return `${typeName(wordTypeOf(type))} $${dimensionsOf(type).map(brackets).join("")}`;
    case "real":
      return type.isShort ? "shortreal" : "real";
    case "event":
      return "event";
  }
}

function firstNames(members: readonly { readonly name: string }[]): string {
  const names = members.slice(0, 3).map(({ name }) => name);
  return names.join(", ") + (members.length > names.length ? ", ..." : "");
}
