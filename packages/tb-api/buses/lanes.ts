// Reads and drives the signals that every bus has: an address, byte lanes and their strobes.
import { inspect } from "node:util";
import type { Logic, Signal } from "../public.js";
import { attempt } from "./wiring.js";

export const MAX_NUMBER_WIDTH = 53;
/** What `sample` gives for a value with X or Z bits. */
export const UNKNOWN = -1;
/** Address ports leave out at most the bits that choose among 128 lanes. */
const MOST_OMITTED_BITS = 7;

/** The lanes of one transfer. A byte that is not enabled is 0. */
export interface Word {
  readonly data: Uint8Array;
  readonly enabled: boolean[];
  /** The lanes that were wanted, and had X or Z. Absent if there were none. */
  unknown?: boolean[];
}

export function sample(signal: Signal): number {
  try {
    return signal.sampled;
  } catch (error) {
    if (signal.sampledLogic.isKnown) throw error;
    return UNKNOWN;
  }
}

export function hex(value: number): string {
  return `0x${value.toString(16)}`;
}

/** Addresses may have more than 32 bits, so they are never masked or shifted. */
export function alignDown(address: number, size: number): number {
  return address - (address % size);
}

/** A flag for each of `count` lanes, set from `first` to before `end`. */
export function laneRange(count: number, first = 0, end = count): boolean[] {
  const flags: boolean[] = [];
  for (let lane = 0; lane < count; lane++) flags.push(lane >= first && lane < end);
  return flags;
}

export function checkWhole(what: string, value: unknown, least = 0, most = Infinity): void {
  if (Number.isSafeInteger(value) && Number(value) >= least && Number(value) <= most) return;
  const range = most === Infinity ? `from ${least}` : `from ${least} to ${most}`;
  throw new RangeError(`${what} must be a whole number ${range}, not ${inspect(value)}`);
}

/** A copy, so that the caller may use its list again. `Uint8Array.from` would wrap 256 to 0. */
export function toBytes(bytes: ArrayLike<number>): Uint8Array {
  if (bytes instanceof Uint8Array) return new Uint8Array(bytes);
  if (typeof bytes !== "object" || typeof bytes?.length !== "number") {
    throw new TypeError(`expected a Uint8Array or a list of bytes, not ${inspect(bytes)}`);
  }
  return Uint8Array.from(bytes, (byte) => (checkWhole("a byte", byte, 0, 255), byte));
}

/** The option of `readWord` and `writeWord`. */
export type WordOptions = {
  /** The size of the word, in bytes. */
  readonly length?: number;
};

export function checkNumberLength(length: number): void {
  const most = Math.floor(MAX_NUMBER_WIDTH / 8);
  checkWhole("the length of readWord(), unlike that of readBig(),", length, 1, most);
}

/** Little-endian. A negative value becomes its two's complement. */
export function bytesOfValue(value: number | bigint, length: number): Uint8Array {
  checkWhole("a word's length", length, 1);
  const whole =
    typeof value === "bigint" || Number.isSafeInteger(value) ? BigInt(value) : undefined;
  const cut = whole !== undefined && whole < 0n ? BigInt.asIntN : BigInt.asUintN;
  if (whole === undefined || cut(8 * length, whole) !== whole) {
    throw new RangeError(`${inspect(value)} is no integer that fits in ${8 * length} bits`);
  }
  return Uint8Array.from({ length }, (_, at) => Number((whole >> BigInt(8 * at)) & 0xffn));
}

export function valueOfBytes(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** An address port. One declared `[31:2]` leaves out the low bits of a byte address. */
export class AddressLines {
  /** The bytes that one step of the port's value stands for. */
  readonly unit: number;
  /** The first address that it cannot carry. */
  readonly limit: number;

  constructor(
    readonly signal: Signal,
    unit?: number,
  ) {
    const lowest = Array.from({ length: MOST_OMITTED_BITS + 1 }).findIndex((_, index) =>
      attempt(() => signal.bit(index)),
    );
    this.unit = unit ?? 2 ** Math.max(lowest, 0);
    this.limit = Math.min(this.unit * 2 ** signal.width, Number.MAX_SAFE_INTEGER);
  }

  drive(address: number): void {
    this.signal.value = Math.floor(address / this.unit);
  }
}

/** A data signal, with the strobes that say which of its bytes count, if it has them. */
export class Lanes {
  readonly count: number;
  /** Reading a number is quicker than reading four states, until an X makes it throw. */
  private asNumber: boolean;

  constructor(
    readonly data: Signal,
    readonly strobes?: Signal,
  ) {
    this.count = data.width / 8;
    this.asNumber = this.count <= 4;
    if (!Number.isInteger(this.count)) {
      throw new RangeError(`${data.path} has ${data.width} bits, which are not whole bytes`);
    }
    if (strobes && strobes.width !== this.count) {
      throw new RangeError(
        `${strobes.path} has width ${strobes.width}, but ${data.path} has ${this.count} bytes`,
      );
    }
  }

  /** The bytes in the lanes that are `enabled`. A lane with X or Z is taken out of that list. */
  sample(enabled: boolean[]): Word {
    const data = new Uint8Array(this.count);
    const number = this.asNumber ? sample(this.data) : UNKNOWN;
    if (number === UNKNOWN) return this.sampleFourStates({ data, enabled });
    for (let at = 0; at < data.length; at++) if (enabled[at]) data[at] = number >>> (8 * at);
    return { data, enabled };
  }

  /** Whether the enabled lanes are as they were. */
  holds(before: Logic, enabled: () => readonly boolean[]): boolean {
    const now = this.data.sampledLogic;
    if (now.equals(before)) return true;
    return enabled().every((on, at) => !on || now.slice(8 * at, 8).equals(before.slice(8 * at, 8)));
  }

  /** Puts `length` bytes from `offset` on the lanes from `lane` up, and 0 on the others. */
  driveRange(bytes: Uint8Array, offset: number, lane: number, length: number): void {
    const data = new Uint8Array(this.count);
    for (let at = 0; at < length; at++) data[lane + at] = bytes[offset + at];
    this.driveData(data);
    this.driveStrobes(lane, length);
  }

  driveStrobes(lane: number, length: number): void {
    if (!this.strobes) return;
    this.strobes.value =
      this.count <= MAX_NUMBER_WIDTH
        ? (2 ** length - 1) * 2 ** lane
        : ((1n << BigInt(length)) - 1n) << BigInt(lane);
  }

  driveData(data: Uint8Array): void {
    if (this.count <= 4) {
      this.data.value = (data[0] | (data[1] << 8) | (data[2] << 16) | (data[3] << 24)) >>> 0;
    } else {
      this.data.value = BigInt(`0x${Buffer.from(data).reverse().toString("hex")}`);
    }
  }

  private sampleFourStates(word: Word): Word {
    const { data, enabled } = word;
    this.asNumber = false;
    const bits = this.data.sampledLogic;
    const digits =
      bits.isKnown &&
      bits
        .toBigInt()
        .toString(16)
        .padStart(2 * this.count, "0");
    const known = digits && Buffer.from(digits, "hex").reverse();
    for (let lane = data.length - 1; lane >= 0; lane--) {
      if (!enabled[lane]) continue;
      if (known) {
        data[lane] = known[lane];
        continue;
      }
      const byte = bits.slice(8 * lane, 8);
      if (byte.isKnown) data[lane] = Number(byte.toBigInt());
      else {
        enabled[lane] = false;
        (word.unknown ??= laneRange(this.count, 0, 0))[lane] = true;
      }
    }
    return word;
  }
}

/** A flag for each bit of a strobe, or `count` set flags if there is none. X and Z count as 0. */
export function sampleFlags(signal: Signal | undefined, count: number): boolean[] {
  if (!signal) return laneRange(count);
  const number = count <= 32 ? sample(signal) : UNKNOWN;
  if (number === UNKNOWN)
    return [...signal.sampledLogic.toBinary()].reverse().map((b) => b === "1");
  const flags: boolean[] = [];
  for (let lane = 0; lane < count; lane++) flags.push(((number >>> lane) & 1) === 1);
  return flags;
}
