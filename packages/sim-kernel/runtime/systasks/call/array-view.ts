// An array that is passed whole to a system task, as a run of words in memory.
import { isTwoState, type SignalId } from "../../../../verilog-parser/index.js";
import type { SignalInfo } from "../../../image/info.js";
import { LIMB_BYTES, limbCount } from "../../../image/limbs.js";
import { signalPath } from "../../../image/names.js";
import type { Call } from "./call.js";

/** What $readmem and $writemem need of an array. A word's position is its place in row-major order. */
export interface WordArray {
  readonly name: string;
  /** The range of addresses, which are the indices of the first dimension. */
  readonly lowest: number | bigint;
  readonly highest: number | bigint;
  /** How many words each address holds: one, unless the array has more dimensions. */
  readonly stride: number;
  readonly width: number;
  /** Those that exist, if not all do. */
  readonly addresses?: readonly bigint[];
  /** The address whose position is 0. An associative array has more than a number can count, so its user moves this. */
  origin?: bigint;
  /** The limbs are laid out as in memory. */
  store(position: number, limbs: Int32Array): void;
  limbsAt(position: number): Int32Array;
  finish?(): void;
}

/** The position of the first word at an address. */
export function positionIn({ lowest, origin, stride }: WordArray, address: bigint): number {
  return Number(address - (origin ?? BigInt(lowest))) * stride;
}

export function hasAddress({ lowest, highest }: WordArray, address: number | bigint): boolean {
  return address >= lowest && address <= highest;
}

export class ArrayView implements WordArray {
  readonly info: SignalInfo;
  readonly lowest: number;
  readonly highest: number;
  readonly stride: number;
  readonly limbs: number;
  private readonly isTwoState: boolean;

  private constructor(
    private readonly call: Call,
    readonly signal: SignalId,
  ) {
    this.info = call.machine.design.signals[signal];
    const [{ left, right }, ...inner] = this.info.dimensions;
    this.lowest = Math.min(left, right);
    this.highest = Math.max(left, right);
    this.stride = inner.reduce((size, range) => size * (Math.abs(range.left - range.right) + 1), 1);
    this.limbs = limbCount(this.info);
    this.isTwoState = isTwoState(this.info);
  }

  /** The array that an argument names. Gives nothing, and an error, if it cannot be used. */
  static of(call: Call, index: number): ArrayView | undefined {
    const argument = call.site.args[index];
    if (argument.kind === "signal") {
      const { address, dimensions, real } = call.machine.design.signals[argument.signal];
      if (address >= 0 && dimensions.length > 0 && !real)
        return new ArrayView(call, argument.signal);
    }
    call.fail(`argument ${index + 1} must be a memory that is neither real nor automatic`);
    return undefined;
  }

  /** `top.ram[0:255]` */
  get name(): string {
    return `${signalPath(this.call.machine.design, this.signal)}[${this.lowest}:${this.highest}]`;
  }

  get width(): number {
    return this.info.width;
  }

  limbsAt(position: number): Int32Array {
    const first = this.byteAddress(position) >>> 2;
    return this.call.machine.memory.words.subarray(first, first + 2 * this.limbs);
  }

  /** Where in memory the word at a row-major position lies. */
  byteAddress(position: number): number {
    return this.info.address + position * this.limbs * LIMB_BYTES;
  }

  /** Writes a word from limbs laid out as in memory, and wakes whatever reads it. */
  store(position: number, limbs: Int32Array): void {
    const address = this.byteAddress(position);
    for (let limb = 0; limb < this.limbs; limb++) {
      const mask = limb === this.limbs - 1 ? (-1 >>> (-this.info.width & 31)) | 0 : -1;
      const kept = this.isTwoState ? mask & ~limbs[2 * limb + 1] : mask;
      const value = limbs[2 * limb] & kept;
      const unknown = limbs[2 * limb + 1] & kept;
      this.call.machine.writeLimb(address + limb * LIMB_BYTES, value, unknown, mask);
    }
  }
}
