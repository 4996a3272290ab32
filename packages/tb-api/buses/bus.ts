// What all memory-mapped buses have in common, and all that the register model needs of one.
import type { Port } from "../public.js";

/** Reads and writes bytes. Every manager is one, and so is any object with these two methods. */
export interface BusManager {
  /** Writes `bytes[i]` to `address + i`. Throws if the response is an error. */
  write(address: number, bytes: Uint8Array): PromiseLike<unknown>;
  /** Reads `length` bytes, from `address` up. Throws if the response is an error. */
  read(address: number, length: number): PromiseLike<Uint8Array>;
}

/** One transfer of data that has had its response. */
export interface BusTransaction {
  /** Which way the data went. */
  readonly kind: "read" | "write";
  /** The byte address of `data[0]`, which need not be an enabled byte. */
  readonly address: number;
  /** The bytes, from the lowest address up. One that is not enabled is 0. */
  readonly data: Uint8Array;
  /** For each byte of `data`, whether it took part. */
  readonly enabled: readonly boolean[];
  /** Whether the response was an error. */
  readonly error: boolean;
  /** Only if a read gave X or Z: for each byte, whether that is why it is not enabled. */
  readonly unknown?: readonly boolean[];
  /** Whether it is a read that was open with a write to its bytes, so either may have come first. */
  readonly overlapsWrite?: boolean;
}

/** Watches a memory-mapped bus. */
export interface BusMonitor {
  /** Each transfer, when its response comes. */
  readonly transactions: Port<BusTransaction>;
}
