// Data types, in the words of IEEE 1800-2017 clauses 6 and 7, of which Verilog's are a subset.
// A type says which values something holds, and not whether that is a net or a variable.
// Types are plain data, and matching ones are one object: make them with a TypeTable.
//
// A value of any type is one run of bits, `widthOf` long. The first member of a struct and the
// leftmost element of an array are the most significant, whether or not they are packed.

/** `[left:right]` as declared. */
export interface Range {
  readonly left: number;
  readonly right: number;
}

/** What every packed type has. */
interface Bits {
  readonly width: number;
  readonly signed: boolean;
  /** Present if it cannot hold X or Z. */
  readonly twoState?: true;
}

/** A built-in type. `logic` is one bit: the type of a plain `wire` or `reg`. */
export interface IntegralType extends Bits {
  readonly kind: "integral";
  readonly keyword: "logic" | "integer" | "time" | "bit" | "byte" | "shortint" | "int" | "longint";
}

/** One packed dimension: `logic [3:0][7:0]` is an array [3:0] of arrays [7:0] of `logic`. */
export interface PackedArrayType extends Bits {
  readonly kind: "packed-array";
  readonly element: PackedType;
  readonly range: Range;
}

/** The bits of a constant, as a `Logic` holds them. */
export interface BitPattern {
  readonly value: bigint;
  readonly unknown: bigint;
}

export interface Enumerator extends BitPattern {
  readonly name: string;
}

export interface EnumType extends Bits {
  readonly kind: "enum";
  /** That of its typedef. */
  readonly name?: string;
  readonly base: PackedType;
  readonly members: readonly Enumerator[];
}

export interface Member<Type extends DataType = DataType> {
  readonly name: string;
  readonly type: Type;
  /** Of its least significant bit. */
  readonly offset: number;
}

interface Members<Type extends DataType> {
  /** That of its typedef. */
  readonly name?: string;
  /** The members of a union all lie at offset 0. */
  readonly isUnion: boolean;
  readonly members: readonly Member<Type>[];
}

export interface PackedStructType extends Bits, Members<PackedType> {
  readonly kind: "packed-struct";
}

export interface UnpackedStructType extends Members<DataType> {
  readonly kind: "unpacked-struct";
  readonly width: number;
  /** What a variable starts with, given its members' types and defaults. */
  readonly initial: BitPattern;
}

/** One dimension of an array: `reg m [0:3][0:7]` is an array [0:3] of arrays [0:7]. */
export interface UnpackedArrayType {
  readonly kind: "unpacked-array";
  readonly element: DataType;
  readonly range: Range;
}

/** Also `realtime`. */
export interface RealType {
  readonly kind: "real";
  /** A `shortreal` is kept as a real, rounded to single precision. */
  readonly isShort?: true;
}

export interface EventType {
  readonly kind: "event";
}

// A value of the next types is a handle of 32 bits, and what that stands for is in an ObjectHeap.

export interface StringType {
  readonly kind: "string";
}

/** A dynamic array or a queue. */
export interface ListType {
  readonly kind: "dynamic-array" | "queue";
  readonly element: DataType;
  /** The last index of a bounded queue. */
  readonly bound?: number;
}

export interface AssociativeArrayType {
  readonly kind: "associative-array";
  readonly element: DataType;
  /** Absent for `[*]`. */
  readonly index?: DataType;
}

/** That of a streaming concatenation whose size is not fixed. No variable of the user's has it. */
export const BIT_STREAM = { kind: "bit-stream" } as const;

/** Without DPI, its only value is `null`. */
export interface ChandleType {
  readonly kind: "chandle";
}

export type ContainerType = ListType | AssociativeArrayType;

export type DynamicType = StringType | ContainerType;

export type PackedType = IntegralType | PackedArrayType | EnumType | PackedStructType;

export type StructType = PackedStructType | UnpackedStructType;

export type ArrayType = PackedArrayType | UnpackedArrayType;

export type DataType =
  | PackedType
  | RealType
  | EventType
  | UnpackedStructType
  | UnpackedArrayType
  | DynamicType
  | ChandleType
  | typeof BIT_STREAM;

function fourState(keyword: IntegralType["keyword"], width: number, signed: boolean): IntegralType {
  return { kind: "integral", keyword, width, signed };
}

function twoState(keyword: IntegralType["keyword"], width: number): IntegralType {
  return { ...fourState(keyword, width, width > 1), twoState: true };
}

export const BUILT_IN = {
  logic: fourState("logic", 1, false),
  integer: fourState("integer", 32, true),
  time: fourState("time", 64, false),
  bit: twoState("bit", 1),
  byte: twoState("byte", 8),
  shortint: twoState("shortint", 16),
  int: twoState("int", 32),
  longint: twoState("longint", 64),
  real: { kind: "real" },
  shortreal: { kind: "real", isShort: true },
  event: { kind: "event" },
  string: { kind: "string" },
  chandle: { kind: "chandle" },
} as const satisfies Record<string, DataType>;

export function sizeOf({ left, right }: Range): number {
  return Math.abs(left - right) + 1;
}

export function isPacked(type: DataType): type is PackedType {
  return "signed" in type;
}

export function isStruct(type: DataType): type is StructType {
  return type.kind === "packed-struct" || type.kind === "unpacked-struct";
}

export function isList(type: DataType): type is ListType {
  return type.kind === "queue" || type.kind === "dynamic-array";
}

export function isContainer(type: DataType): type is ContainerType {
  return isList(type) || type.kind === "associative-array";
}

export function isDynamic(type: DataType | undefined): type is DynamicType {
  return type !== undefined && (type.kind === "string" || isContainer(type));
}

/** The indices that a select may use. An `integer` has those of a vector; a scalar has none. */
export function packedRangeOf(type: DataType): Range | undefined {
  if (type.kind === "packed-array") return type.range;
  if (type.kind === "enum") return packedRangeOf(type.base);
  return type.kind === "packed-struct" || (type.kind === "integral" && type.width > 1)
    ? { left: type.width - 1, right: 0 }
    : undefined;
}

/** What an index of a packed type selects. */
export function packedElementOf(type: PackedType): PackedType {
  if (type.kind === "packed-array") return type.element;
  if (type.kind === "enum") return packedElementOf(type.base);
  return type.twoState ? BUILT_IN.bit : BUILT_IN.logic;
}

/** What is left once every unpacked dimension has its index. */
export function wordTypeOf(type: DataType): Exclude<DataType, UnpackedArrayType> {
  return type.kind === "unpacked-array" ? wordTypeOf(type.element) : type;
}

const NO_DIMENSIONS: readonly Range[] = [];

/** The unpacked dimensions, outermost first. */
export function dimensionsOf(type: DataType): readonly Range[] {
  return type.kind === "unpacked-array"
    ? [type.range, ...dimensionsOf(type.element)]
    : NO_DIMENSIONS;
}

/** The bits in which a value is kept. An array counts all its words. */
export function widthOf(type: DataType): number {
  switch (type.kind) {
    case "unpacked-array":
      return sizeOf(type.range) * widthOf(type.element);
    case "real":
    case "chandle":
      return 64;
    case "string":
    case "dynamic-array":
    case "queue":
    case "associative-array":
    case "bit-stream":
      return 32;
    case "event":
      return 1;
    default:
      return type.width;
  }
}

/**
 * The room that a member takes in its struct. One that holds handles `isPadded`, so that each handle lies
 * in a limb of its own, where the collector can find it.
 */
export function slotWidth(member: DataType, isPadded: boolean): number {
  return isPadded ? 32 * Math.ceil(widthOf(member) / 32) : widthOf(member);
}

/** What `$bits` gives, if its strings and containers are empty. */
export function bitsOf(type: DataType): number {
  if (isDynamic(type)) return 0;
  if (type.kind === "unpacked-array") return sizeOf(type.range) * bitsOf(type.element);
  if (type.kind === "unpacked-struct" && !type.isUnion)
    return type.members.reduce((sum, member) => sum + bitsOf(member.type), 0);
  return type.kind === "real" && type.isShort ? 32 : widthOf(type);
}

/** `a[1][0]` and so on: the elements of an array from left to right, the last index running fastest. */
export function elementNames(name: string, ranges: readonly Range[]): string[] {
  const within = (head: string, { left, right }: Range): string[] =>
    Array.from(
      { length: sizeOf({ left, right }) },
      (_, at) => `${head}[${left < right ? left + at : left - at}]`,
    );
  return ranges.reduce((heads, range) => heads.flatMap((head) => within(head, range)), [name]);
}
