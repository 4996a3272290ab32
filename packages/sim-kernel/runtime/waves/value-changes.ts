// Writes the values of traces as VCD lines, straight from limbs to bytes. This is the hot path.
import { type ByteBuffer, NEWLINE, ZERO } from "../../../support/byte-buffer.js";
import { bitsToReal } from "../../../verilog-parser/index.js";
import { LIMB_BYTES, limbCount, planeBits } from "../../image/limbs.js";
import { type Memory, readVector } from "../state/memory.js";
import { identifierCode, limbsOf, type Trace } from "./declarations.js";

/** By `value | unknown << 1`. */
const BIT_CHARACTERS = Buffer.from("01zx");
const LETTER_B = 0x62;

// Each trace is a record of these fields in one typed array.
const [FIRST_WORD, WIDTH, TAIL_LENGTH, FIELDS] = [0, 1, 2, 3];
/** In place of a width. */
const [REAL, EVENT] = [-1, -2];

export class ValueChanges {
  private readonly records: Int32Array;
  /** What follows each trace's value: up to eight bytes, held as a float to be copied at once. */
  private readonly tails: Float64Array;
  /** For each byte, its eight binary digits, held in the same way. */
  private readonly digits = binaryDigits();
  /** For each limb of memory, one more than the index of the trace that it belongs to, or 0. */
  private readonly owners: Int32Array;
  /** For each trace, the same of the next one in its word. Only the members of a struct have any. */
  private readonly neighbours: Int32Array;
  /** For each member of a struct, the limbs that were written last. */
  private readonly members: (Int32Array | undefined)[];

  constructor(
    readonly traces: readonly Trace[],
    private readonly memory: Memory,
    private readonly out: ByteBuffer,
  ) {
    this.records = new Int32Array(traces.length * FIELDS);
    this.tails = new Float64Array(traces.length);
    this.owners = new Int32Array(memory.bytes.length / LIMB_BYTES);
    this.neighbours = new Int32Array(traces.length);
    this.members = traces.map(
      ({ member, width }) => member && new Int32Array(2 * limbCount({ width, real: false })),
    );
    const tailBytes = Buffer.from(this.tails.buffer);
    traces.forEach((trace, index) => {
      const { kind, address, width } = trace;
      const tail = `${width === 1 ? "" : " "}${identifierCode(index)}\n`;
      tailBytes.write(tail, 8 * index, "latin1");
      const shape = { bits: width, real: REAL, event: EVENT }[kind];
      this.records.set([address >>> 2, shape, tail.length], index * FIELDS);
      const first = address / LIMB_BYTES;
      this.neighbours[index] = this.owners[first];
      this.owners.fill(index + 1, first, first + limbsOf(trace));
    });
  }

  /** Writes each trace that holds one of these limbs, which are in ascending order. */
  writeChanged(addresses: Int32Array, count: number): void {
    const { owners } = this;
    let previous = 0;
    for (let at = 0; at < count; at++) {
      const limb = addresses[at] >>> 3;
      const owner = limb < owners.length ? owners[limb] : 0;
      if (owner === 0 || owner === previous) continue;
      previous = owner;
      for (let trace = owner; trace > 0; trace = this.neighbours[trace - 1]) {
        if (this.refresh(trace - 1)) this.write(trace - 1);
      }
    }
  }

  /** Writes every trace that has a value, as an event does not. */
  writeAll(): void {
    this.traces.forEach(({ kind }, index) => {
      this.refresh(index);
      if (kind !== "event") this.write(index);
    });
  }

  /** Writes the events that have ever been triggered. */
  writeTriggered(): void {
    this.traces.forEach(({ kind, address }, index) => {
      if (kind === "event" && this.memory.words[address >>> 2] !== 0) this.write(index);
    });
  }

  /** Writes every trace as unknown, for $dumpoff. */
  writeUnknown(): void {
    this.traces.forEach(({ kind, width }, index) => {
      if (kind === "event") return;
      this.out.text(kind === "real" ? "rNaN " : width === 1 ? "x" : "bx ");
      this.out.text(identifierCode(index));
      this.out.byte(NEWLINE);
    });
  }

  /** Cuts a member out of its word, and tells whether it has changed. Any other trace has. */
  private refresh(index: number): boolean {
    const kept = this.members[index];
    if (!kept) return true;
    const { address, width, member } = this.traces[index];
    let hasChanged = false;
    for (let at = 0; at < kept.length; at++) {
      const done = 32 * (at >> 1);
      const bits = planeBits(
        this.memory.words,
        (address >>> 2) + (at & 1),
        member!.offset + done,
        Math.min(32, width - done),
      );
      hasChanged ||= bits !== kept[at];
      kept[at] = bits;
    }
    return hasChanged;
  }

  private write(index: number): void {
    const { out, records } = this;
    const kept = this.members[index];
    const words = kept ?? this.memory.words;
    const first = kept ? 0 : records[index * FIELDS + FIRST_WORD];
    const width = records[index * FIELDS + WIDTH];
    // Room for a real, the tail, and what the eight-byte stores write past their end.
    out.reserve(width + 48);
    if (width === 1) {
      out.bytes[out.length++] = BIT_CHARACTERS[words[first] | (words[first + 1] << 1)];
    } else if (width > 1) {
      this.writeVector(words, first, width);
    } else {
      const real = kept ? bitsToReal(readVector(kept, 0, 64)) : this.memory.reals[first >>> 1];
      out.text(width === EVENT ? "1" : realValue(real));
    }
    out.view.setFloat64(out.length, this.tails[index], true);
    out.length += records[index * FIELDS + TAIL_LENGTH];
  }

  /** Leaves out leading zeros, which a reader puts back (table 18-1). */
  private writeVector(words: Int32Array, first: number, width: number): void {
    const { bytes, view } = this.out;
    const { digits } = this;
    let at = this.out.length;
    bytes[at++] = LETTER_B;
    let word = first + 2 * ((width - 1) >>> 5);
    while (word > first && (words[word] | words[word + 1]) === 0) word -= 2;
    let count = 32 - Math.clz32(words[word] | words[word + 1] | 1);
    // A leading X or Z would be extended, so one zero before it must stay.
    const leadsUnknown = words[word + 1] >>> (count - 1) !== 0;
    if (leadsUnknown && (word - first) * 16 + count < width) bytes[at++] = ZERO;

    for (; word >= first; word -= 2, count = 32) {
      const value = words[word];
      const unknown = words[word + 1];
      if (unknown === 0) {
        const end = at + count;
        for (let rest = value << (32 - count); at < end; at += 8, rest <<= 8) {
          view.setFloat64(at, digits[rest >>> 24], true);
        }
        at = end;
      } else {
        for (let bit = count - 1; bit >= 0; bit--) {
          bytes[at++] = BIT_CHARACTERS[((value >>> bit) & 1) | (((unknown >>> bit) & 1) << 1)];
        }
      }
    }
    this.out.length = at;
  }
}

function binaryDigits(): Float64Array {
  const table = new Float64Array(256);
  const bytes = new Uint8Array(table.buffer);
  for (let at = 0; at < bytes.length; at++) bytes[at] = ZERO + ((at >>> (10 - (at & 7))) & 1);
  return table;
}

function realValue(real: number): string {
  return `r${String(real).replace("Infinity", "inf")}`;
}
