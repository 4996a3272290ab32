// Data types, in the words of IEEE 1800-2017 clauses 6 and 7, of which Verilog's are a subset.
// A type says which values something holds, and not whether that is a net or a variable.
// Types are plain data, and equal ones are one object: make them with a TypeTable.

/** `[left:right]` as declared. */
export interface Range {
  readonly left: number;
  readonly right: number;
}

/** What every type has whose values are one run of bits. */
interface Bits {
  readonly width: number;
  readonly signed: boolean;
}

/** A built-in type of four-state bits. `logic` is one bit: the type of a plain `wire` or `reg`. */
export interface IntegralType extends Bits {
  readonly kind: "integral";
  readonly keyword: "logic" | "integer" | "time";
}

/** A vector, such as `reg [7:0]`. The element at `range.left` is the most significant. */
export interface PackedArrayType extends Bits {
  readonly kind: "packed-array";
  /** Always one bit, so a position among the elements is also an offset in bits. */
  readonly element: typeof LOGIC;
  readonly range: Range;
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
}

export interface EventType {
  readonly kind: "event";
}

export type PackedType = IntegralType | PackedArrayType;
/** Any type but an array of words: what an expression or one word of a signal can have. */
export type SingularType = PackedType | RealType | EventType;
export type DataType = SingularType | UnpackedArrayType;

function integral<Keyword extends IntegralType["keyword"]>(
  keyword: Keyword,
  width: number,
  signed: boolean,
): IntegralType & { readonly keyword: Keyword } {
  return { kind: "integral", keyword, width, signed };
}

export const LOGIC = integral("logic", 1, false);

export const BUILT_IN = {
  logic: LOGIC,
  integer: integral("integer", 32, true),
  time: integral("time", 64, false),
  real: { kind: "real" },
  event: { kind: "event" },
} as const satisfies Record<string, SingularType>;

export function sizeOf({ left, right }: Range): number {
  return Math.abs(left - right) + 1;
}

export function isPacked(type: DataType): type is PackedType {
  return type.kind === "integral" || type.kind === "packed-array";
}

/** The indices that a select may use. An `integer` has those of a vector; a scalar has none. */
export function packedRangeOf(type: DataType): Range | undefined {
  if (type.kind === "packed-array") return type.range;
  return type.kind === "integral" && type.width > 1
    ? { left: type.width - 1, right: 0 }
    : undefined;
}

/** What is left once every dimension of an array has its index. */
export function wordTypeOf(type: DataType): SingularType {
  return type.kind === "unpacked-array" ? wordTypeOf(type.element) : type;
}

const NO_DIMENSIONS: readonly Range[] = [];

/** The unpacked dimensions, outermost first. */
export function dimensionsOf(type: DataType): readonly Range[] {
  return type.kind === "unpacked-array"
    ? [type.range, ...dimensionsOf(type.element)]
    : NO_DIMENSIONS;
}

/** What `$bits` gives. An array counts all its words. */
export function bitsOf(type: DataType): number {
  switch (type.kind) {
    case "integral":
    case "packed-array":
      return type.width;
    case "unpacked-array":
      return sizeOf(type.range) * bitsOf(type.element);
    case "real":
      return 64;
    case "event":
      return 1;
  }
}
