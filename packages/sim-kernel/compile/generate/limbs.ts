// Values in generated code, and the operations that only move their bits.
//
// A limb is one i64, as in memory: 32 value bits below their 32 unknown bits. One instruction so
// copies, compares, shifts or masks both planes, and four states cost no more than two.
import type { Logic, ValueType } from "../../../verilog-parser/index.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i64 from "../wasm/i64.js";
import {
  type Address,
  beyond,
  I64,
  isConstant,
  narrowed,
  type Node,
  reduce,
} from "../wasm/node.js";

/** Least significant first. A real is one limb that holds its bits. */
export type Limbs = readonly Node[];

/** A value of any width. */
export type Value = Limbs | Address;

/** Wider values stay in memory, where the host operates on them. */
const MOST_INLINE_BITS = 2048;

export const VALUE_HALF = i64.ones(32);
export const X_BIT = i64.halves(1, 1);

export function isHuge({ width }: Pick<ValueType, "width">): boolean {
  return width > MOST_INLINE_BITS;
}

export function inMemory(value: Value): value is Address {
  return "offset" in value;
}

/** A real's limb uses all its bits, like that of a 32-bit vector. */
export function storedWidth({ width, real }: Pick<ValueType, "width" | "real">): number {
  return real ? 32 : width;
}

/** For each limb of a vector, which of its 32 bits are used. */
export function limbMasks(width: number): number[] {
  const masks: number[] = [];
  for (let rest = width; rest > 0; rest -= 32) masks.push(rest >= 32 ? -1 : ((1 << rest) - 1) | 0);
  return masks;
}

export function unknownLimbs(width: number): Limbs {
  return limbMasks(width).map((mask) => i64.halves(mask, mask));
}

export function constantLimbs({ width, value, unknown }: Logic): Limbs {
  if (width <= 32) return [i64.halves(Number(value), Number(unknown))];
  const piece = (plane: bigint, limb: number): number =>
    Number(BigInt.asUintN(32, plane >> BigInt(32 * limb)));
  return limbMasks(width).map((_, limb) => i64.halves(piece(value, limb), piece(unknown, limb)));
}

export function loadLimbs(address: Address, width: number): Limbs {
  return limbMasks(width).map((mask, limb) => i64.load(beyond(address, limb * LIMB_BYTES), mask));
}

export function storeLimbs(fn: FunctionBuilder, address: Address, limbs: Limbs): void {
  limbs.forEach((limb, index) => fn.store(beyond(address, index * LIMB_BYTES), limb));
}

export function pinLimbs(fn: FunctionBuilder, limbs: Limbs): Limbs {
  return limbs.map((limb) => fn.pin(limb));
}

/** Locals for a value that is set in several branches. */
export function limbVariables(fn: FunctionBuilder, width: number): Limbs {
  return limbMasks(width).map((mask) => narrowed(fn.temporary(I64), mask, mask));
}

export function setLimbs(fn: FunctionBuilder, variables: Limbs, limbs: Limbs): void {
  variables.forEach((variable, index) => fn.set(variable, limbs[index]));
}

/** Whether the value is known at compile time to have no X or Z. */
export function isKnown(limbs: Limbs): boolean {
  return limbs.every(({ high }) => high === 0);
}

export function unknownsOf(limb: Node): Node {
  return limb.high === 0 ? i64.ZERO : i64.shr(limb, 32);
}

/** An i32: whether any bit is X or Z. */
export function hasUnknown(limbs: Limbs): Node {
  const suspects = limbs.filter(({ high }) => high !== 0);
  return i64.nonZero(suspects.length === 0 ? i64.ZERO : unknownsOf(reduce(suspects, i64.or)));
}

/** The same 32 bits in both halves. It uses `bits` twice. */
export function inBothHalves(bits: Node): Node {
  if (isConstant(bits)) return i64.halves(bits.low, bits.low | bits.high);
  return i64.or(bits, i64.shl(bits, 32));
}

/** An i32: whether two values differ in any way. */
export function differ(a: Limbs, b: Limbs): Node {
  if (a.length === 1) return i64.ne(a[0], b[0]);
  return i64.nonZero(
    reduce(
      a.map((limb, index) => i64.xor(limb, b[index])),
      i64.or,
    ),
  );
}

/** Bits of one limb, moved down to bit 0. */
export function field(limb: Node, from: number, width: number): Node {
  return i64.and(i64.shr(limb, from), inBothHalves(i64.ones(width)));
}

/** One four-state bit, repeated wherever `mask` has a 1. */
export function spread(bit: Node, mask: Node): Node {
  return narrowed(i64.mul(bit, mask), bit.low === 0 ? 0 : mask.low, bit.high === 0 ? 0 : mask.low);
}

/** Builds a vector from pieces, least significant first. */
export class Packer {
  readonly limbs: Node[] = [];
  private readonly fn: FunctionBuilder;
  private width = 0;

  constructor(fn: FunctionBuilder) {
    this.fn = fn;
  }

  add(source: Limbs, from: number, width: number): this {
    for (let bit = from, end = from + width; bit < end;) {
      const limbEnd = Math.min(end, (bit | 31) + 1);
      const straddles = (this.width & 31) + limbEnd - bit > 32;
      const limb = straddles ? this.fn.pin(source[bit >> 5]) : source[bit >> 5];
      while (bit < limbEnd) bit += this.put(limbEnd - bit, (count) => field(limb, bit & 31, count));
    }
    return this;
  }

  /** `count` copies of a four-state bit. */
  fill(bit: Node, count: number): this {
    const pinned = (this.width & 31) + count > 32 ? this.fn.pin(bit) : bit;
    for (let rest = count; rest > 0;)
      rest -= this.put(rest, (fitting) => spread(pinned, i64.ones(fitting)));
    return this;
  }

  /** Adds as many of `wanted` bits as fit in the current limb, and returns how many. */
  private put(wanted: number, bits: (count: number) => Node): number {
    const position = this.width & 31;
    const count = Math.min(wanted, 32 - position);
    const placed = i64.shl(bits(count), position);
    this.limbs.push(position === 0 ? placed : i64.or(this.limbs.pop() as Node, placed));
    this.width += count;
    return count;
  }
}

/** `width` bits from `offset` on, of a value `total` bits wide. Bits outside it are `outside`. */
export function slice(
  fn: FunctionBuilder,
  value: Value,
  total: number,
  offset: number,
  width: number,
  outside = X_BIT,
): Limbs {
  if (offset === 0 && width === total) return inMemory(value) ? loadLimbs(value, width) : value;
  const low = Math.max(offset, 0);
  const high = Math.min(offset + width, total);
  const packer = new Packer(fn);
  if (low >= high) return packer.fill(outside, width).limbs;
  packer.fill(outside, low - offset);
  if (inMemory(value)) {
    const skipped = low & ~31;
    const loaded = loadLimbs(
      beyond(value, (low >> 5) * LIMB_BYTES),
      Math.min(total, (high + 31) & ~31) - skipped,
    );
    packer.add(loaded, low - skipped, high - low);
  } else packer.add(value, low, high - low);
  return packer.fill(outside, offset + width - high).limbs;
}

export function topBit(limbs: Limbs, width: number): Node {
  return field(limbs[(width - 1) >> 5], (width - 1) & 31, 1);
}
