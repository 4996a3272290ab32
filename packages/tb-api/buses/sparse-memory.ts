// Bytes at any address, kept in pages that are made as they are written.
import { refuseUnknownOptions } from "../../support/names.js";
import {
  bytesOfValue,
  checkNumberLength,
  checkWhole,
  type WordOptions,
  toBytes,
  valueOfBytes,
} from "./lanes.js";

const PAGE_BYTES = 4096;

/** The contents of a memory model, and a handy reference memory. Its calls take no simulated time. */
export class SparseMemory {
  readonly #pages = new Map<number, Uint8Array>();
  readonly #fill: number;

  /** `fill` is the byte that it holds where nothing was written. Default 0. */
  constructor(options: { readonly fill?: number } = {}) {
    refuseUnknownOptions("a SparseMemory", options, ["fill"]);
    this.#fill = options.fill ?? 0;
    checkWhole("fill", this.#fill, 0, 255);
  }

  /** Writes `bytes[i]` to `address + i`. If `enabled` is given, only where `enabled[i]` is true. */
  write(address: number, bytes: ArrayLike<number>, enabled?: readonly boolean[]): void {
    const data = bytes instanceof Uint8Array ? bytes : toBytes(bytes);
    this.#eachPage(address, data.length, (number, start, offset, length) => {
      let page = this.#pages.get(number);
      if (!page) this.#pages.set(number, (page = new Uint8Array(PAGE_BYTES).fill(this.#fill)));
      for (let at = 0; at < length; at++) {
        if (!enabled || enabled[offset + at]) page[start + at] = data[offset + at];
      }
    });
  }

  /** A copy of `length` bytes, from `address` up. */
  read(address: number, length: number): Uint8Array {
    checkWhole("a read's length", length);
    const data = new Uint8Array(length);
    this.#eachPage(address, length, (number, start, offset, length) => {
      const page = this.#pages.get(number);
      for (let at = 0; at < length; at++) data[offset + at] = page ? page[start + at] : this.#fill;
    });
    return data;
  }

  /** Writes a little-endian word of `length` bytes. Default 4. */
  writeWord(address: number, value: number | bigint, options: WordOptions = {}): void {
    this.write(address, bytesOfValue(value, lengthOf(options)));
  }

  /** Reads a word as `writeWord` writes it, unsigned, of at most 6 bytes. */
  readWord(address: number, options: WordOptions = {}): number {
    const length = lengthOf(options);
    checkNumberLength(length);
    return Number(this.readBig(address, length));
  }

  /** Reads a little-endian word of `length` bytes, unsigned. */
  readBig(address: number, length: number): bigint {
    return valueOfBytes(this.read(address, length));
  }

  #eachPage(
    address: number,
    length: number,
    visit: (page: number, start: number, offset: number, length: number) => void,
  ): void {
    checkWhole("an address", address, 0, 2 ** 53 - length);
    for (let offset = 0; offset < length;) {
      const start = (address + offset) % PAGE_BYTES;
      const count = Math.min(PAGE_BYTES - start, length - offset);
      visit(Math.floor((address + offset) / PAGE_BYTES), start, offset, count);
      offset += count;
    }
  }
}

function lengthOf(options: WordOptions): number {
  refuseUnknownOptions("a word", options, ["length"]);
  return options.length ?? 4;
}
