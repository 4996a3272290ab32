// The seeded source of random bits under every stream: xoshiro128**, by Blackman and Vigna.
import { createHash } from "node:crypto";
import { type Int, toInt } from "../language/integers.js";

const TWO_TO_32 = 2 ** 32;
const TWO_TO_53 = 2 ** 53;

const rotateLeft = (word: number, by: number): number => (word << by) | (word >>> (32 - by));

export class BitSource {
  private readonly state = new Int32Array(4);

  /** Hashing the key makes the streams of similar keys, such as seeds 1 and 2, unrelated. */
  constructor(key: string) {
    const digest = createHash("sha256").update(key).digest();
    for (let i = 0; i < 4; i++) this.state[i] = digest.readInt32LE(4 * i);
  }

  /** 32 random bits, unsigned. */
  word(): number {
    const s = this.state;
    const result = Math.imul(rotateLeft(Math.imul(s[1], 5), 7), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotateLeft(s[3], 11);
    return result >>> 0;
  }

  /** Uniform in [0, 1), with all 53 bits of a double. */
  fraction(): number {
    return this.bits53() / TWO_TO_53;
  }

  /** Uniform in [0, count), for a count up to 2^53. Rejection avoids the bias of a bare modulo. */
  below(count: number): number {
    if (count <= 2 ** 30 && (count & (count - 1)) === 0) return this.word() & (count - 1);
    const wide = count > TWO_TO_32;
    const span = wide ? TWO_TO_53 : TWO_TO_32;
    for (;;) {
      const drawn = wide ? this.bits53() : this.word();
      const start = Math.floor(drawn / count) * count;
      if (start <= span - count) return drawn - start;
    }
  }

  /** Uniform in [0, count), for a count of any size. */
  bigBelow(count: bigint): bigint {
    if (count <= TWO_TO_53) return BigInt(this.below(Number(count)));
    const width = (count - 1n).toString(2).length;
    for (;;) {
      let drawn = 0n;
      for (let have = 0; have < width; have += 32) drawn = (drawn << 32n) | BigInt(this.word());
      drawn = BigInt.asUintN(width, drawn);
      if (drawn < count) return drawn;
    }
  }

  /** Uniform from `min` to `max`, both included. */
  between(min: Int, max: Int): Int {
    if (typeof min === "number" && typeof max === "number" && max - min < Number.MAX_SAFE_INTEGER) {
      return min === max ? min : min + this.below(max - min + 1);
    }
    return toInt(BigInt(min) + this.bigBelow(BigInt(max) - BigInt(min) + 1n));
  }

  /** An index, in proportion to its weight. At least one weight must be positive. */
  weightedIndex(weights: readonly number[]): number {
    let left = this.fraction() * weights.reduce((sum, weight) => sum + weight, 0);
    for (let i = 0; i < weights.length; i++) {
      left -= weights[i];
      if (left < 0) return i;
    }
    // Rounding can leave `left` just above zero.
    return weights.findLastIndex((weight) => weight > 0);
  }

  /** Puts the items in a random order, in place. */
  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }

  private bits53(): number {
    return (this.word() >>> 11) * TWO_TO_32 + this.word();
  }
}
