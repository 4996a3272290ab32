// How types are compared, what they start as, and what they are called (IEEE 1800-2017 6.8, 6.22).
import { Logic } from "../values/logic.js";
import {
  type ContainerType,
  type DataType,
  isContainer,
  isDynamic,
  isList,
  isPacked,
  isStruct,
  packedElementOf,
  packedRangeOf,
  type PackedType,
  type Range,
  sizeOf,
  type UnpackedArrayType,
  widthOf,
} from "./data-type.js";

/**
 * 6.22.1. A table makes most such types one object, but `int` also matches `bit signed [31:0]`, and so
 * do arrays of the two.
 */
export function areMatching(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (!areEquivalent(a, b) || isStruct(a) || isStruct(b)) return false;
  if (isContainer(a) && isContainer(b)) return areMatching(a.element, b.element);
  const [first, second] = [a, b].map((type) =>
    type.kind === "unpacked-array"
      ? type
      : { range: packedRangeOf(type), element: packedElementOf(type as PackedType) },
  );
  return (
    first.range?.left === second.range?.left &&
    first.range?.right === second.range?.right &&
    areMatching(first.element, second.element)
  );
}

/** Whether values of the two hold the same bits with the same meaning (6.22.2). */
export function areEquivalent(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (a.kind === "unpacked-array" && b.kind === "unpacked-array")
    return sizeOf(a.range) === sizeOf(b.range) && areEquivalent(a.element, b.element);
  if (isList(a) && isList(b)) return a.kind === b.kind && areEquivalent(a.element, b.element);
  if (a.kind === "associative-array" && b.kind === "associative-array")
    return (
      areEquivalent(a.element, b.element) &&
      (a.index && b.index ? areEquivalent(a.index, b.index) : a.index === b.index)
    );
  if (!isPacked(a) || !isPacked(b) || a.kind === "enum" || b.kind === "enum") return false;
  return a.width === b.width && a.signed === b.signed && a.twoState === b.twoState;
}

/** Whether the type passes a test, or that of any member or element in it does. */
export function holds(type: DataType, test: (part: DataType) => boolean): boolean {
  if (isPacked(type) || test(type)) return test(type);
  if (type.kind === "unpacked-struct") return type.members.some((each) => holds(each.type, test));
  return "element" in type && holds(type.element, test);
}

export function holdsHandles(type: DataType): boolean {
  return holds(type, (part) => isDynamic(part) || part.kind === "bit-stream");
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
    case "dynamic-array":
    case "queue":
    case "associative-array": {
      let dimensions = "";
      let element: DataType = type;
      for (; element.kind === "unpacked-array" || isContainer(element); element = element.element)
        dimensions += dimensionName(element);
      return `${typeName(element)} $${dimensions}`;
    }
    case "real":
      return type.isShort ? "shortreal" : "real";
    case "event":
    case "string":
    case "chandle":
      return type.kind;
    case "bit-stream":
      return "a stream";
  }
}

function dimensionName(type: UnpackedArrayType | ContainerType): string {
  if (type.kind === "unpacked-array") return brackets(type.range);
  if (type.kind === "associative-array") return `[${type.index ? typeName(type.index) : "*"}]`;
  return type.kind === "dynamic-array"
    ? "[]"
    : type.bound === undefined
      ? "[$]"
      : `[$:${type.bound}]`;
}

function firstNames(members: readonly { readonly name: string }[]): string {
  const names = members.slice(0, 3).map(({ name }) => name);
  return names.join(", ") + (members.length > names.length ? ", ..." : "");
}

/** The type as `$typename` gives it, with its members written out (IEEE 1800-2017 20.6.1). */
export function fullTypeName(type: DataType): string {
  const parts = [];
  let leaf = type;
  for (; "element" in leaf; leaf = leaf.element) parts.push(leaf);
  const packed = parts.flatMap((each) => (each.kind === "packed-array" ? each : []));
  const unpacked = parts.flatMap((each) =>
    each.kind === "packed-array" ? [] : dimensionName(each).replace(" [", "["),
  );
  let name = typeName(leaf);
  if (leaf.kind === "enum") {
    const { width, signed, members } = leaf;
    const literal = (bits: Logic): string =>
      bits.isKnown ? `${width}'${signed ? "s" : ""}d${bits.value}` : `${bits}`;
    name = `enum{${members.map(({ name, value, unknown }) => `${name}=${literal(new Logic(width, value, unknown))}`)}}${leaf.name ?? ""}`;
  } else if (isStruct(leaf)) {
    const members = leaf.members.map((member) => `${fullTypeName(member.type)} ${member.name};`);
    name = `${leaf.isUnion ? "union" : "struct"}${isPacked(leaf) ? " packed" : ""}{${members.join("")}}${leaf.name ?? ""}`;
  }
  name +=
    (packed[0]?.signed ? " signed" : "") + packed.map(({ range }) => brackets(range)).join("");
  return unpacked.length > 0 ? `${name}$${unpacked.join("")}` : name;
}
