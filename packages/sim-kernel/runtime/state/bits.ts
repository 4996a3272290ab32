// Runs of bits in memory, a limb at a time.
import { applyUnary, isTwoState, type Logic, type Signal } from "../../../verilog-parser/index.js";
import { LIMB_BYTES } from "../../image/limbs.js";

/** Up to 32 bits of one plane, from bit `from` of the value at `address`. Higher bits are rubbish. */
export function bitsAt(words: Int32Array, address: number, plane: 0 | 1, from: number): number {
  const word = (address >> 2) + 2 * (from >> 5) + plane;
  const shift = from & 31;
  return shift === 0 ? words[word] : (words[word] >>> shift) | (words[word + 2] << (32 - shift));
}

/** Visits the limbs that hold `count` bits from `offset` on. `done` of them lie in earlier limbs. */
export function forEachPiece(
  address: number,
  offset: number,
  count: number,
  visit: (limb: number, mask: number, shift: number, done: number) => void,
): void {
  for (let done = 0; done < count;) {
    const shift = (offset + done) & 31;
    const taken = Math.min(32 - shift, count - done);
    visit(
      address + ((offset + done) >> 5) * LIMB_BYTES,
      (-1 >>> (32 - taken)) << shift,
      shift,
      done,
    );
    done += taken;
  }
}

export function copyBits(
  words: Int32Array,
  to: number,
  offset: number,
  source: number,
  from: number,
  count: number,
): void {
  forEachPiece(to, offset, count, (limb, mask, shift, done) =>
    mergeInto(
      words,
      limb,
      bitsAt(words, source, 0, from + done) << shift,
      bitsAt(words, source, 1, from + done) << shift,
      mask,
    ),
  );
}

/** Makes a value of `width` bits from bit `from` on. What lies outside the source is 0 or -1 in each plane. */
export function copyWindow(
  words: Int32Array,
  to: number,
  width: number,
  source: number,
  total: number,
  from: number,
  value: number,
  unknown: number,
): void {
  forEachPiece(to, 0, width, (limb, mask) => {
    words[limb >> 2] = value & mask;
    words[(limb >> 2) + 1] = unknown & mask;
  });
  const low = Math.max(from, 0);
  copyBits(words, to, low - from, source, low, Math.min(from + width, total) - low);
}

export function mergeInto(
  words: Int32Array,
  limb: number,
  value: number,
  unknown: number,
  mask: number,
): void {
  words[limb >> 2] ^= (words[limb >> 2] ^ value) & mask;
  words[(limb >> 2) + 1] ^= (words[(limb >> 2) + 1] ^ unknown) & mask;
}

/**
 * Cuts a value for a signal into the limbs that it has from bit `offset` at `address`. A real is one
 * limb, and a two-state variable takes X and Z as 0.
 */
export function forEachLimbOf(
  address: number,
  given: Logic,
  signal: Pick<Signal, "real" | "dataType">,
  visit: (limb: number, value: number, unknown: number, mask: number) => void,
  offset = 0,
): void {
  const piece = (plane: bigint, from: number): number =>
    Number(BigInt.asIntN(32, plane >> BigInt(from)));
  const bits = given.isKnown || !isTwoState(signal) ? given : applyUnary("known", given);
  if (signal.real) return visit(address, piece(bits.value, 0), piece(bits.value, 32), -1);
  forEachPiece(address, offset, bits.width, (limb, mask, shift, done) =>
    visit(limb, piece(bits.value, done) << shift, piece(bits.unknown, done) << shift, mask),
  );
}
