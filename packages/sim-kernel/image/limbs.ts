// How values lie in memory.
//
// A vector is a run of limbs, least significant first. A limb is 8 bytes: 32 value bits, then their
// 32 unknown bits, encoded as in `Logic`. Bits above the width are 0. A real is one 8-byte float.
import type { NetSlice, ValueType } from "../../verilog-parser/index.js";

export const LIMB_BYTES = 8;

export function limbCount(type: Pick<ValueType, "width" | "real">): number {
  return type.real ? 1 : (type.width + 31) >>> 5;
}

/** `value | unknown << 1`: 0, 1, Z and X in that order. */
export type Bit = number;
export const Z = 2;
export const X = 3;

/** Each bit of a slice as a slice of its own, least significant first. */
export function bitsOf(slice: NetSlice): NetSlice[] {
  const { signal, word, offset, width } = slice;
  return Array.from({ length: width }, (_, bit) => ({
    signal,
    word,
    offset: offset + bit,
    width: 1,
  }));
}

/** Up to 32 value bits of the vector at `words[first]`, or its unknown bits if `first` is one more. */
export function planeBits(words: Int32Array, first: number, offset: number, width: number): number {
  const at = first + 2 * (offset >> 5);
  const shift = offset & 31;
  const above = shift + width > 32 ? words[at + 2] << (32 - shift) : 0;
  return ((words[at] >>> shift) | above) & (-1 >>> (32 - width));
}
