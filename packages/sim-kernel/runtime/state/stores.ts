// Stores to signals from TypeScript. Generated stores have their wake-ups compiled in; these wake
// the same listeners by looking them up in the image's wake table.
import { CHUNK_SHIFT } from "../../image/abi.js";
import { type DesignImage, EdgeCode, Home, Wake, WakeKind } from "../../image/image.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import { mergeInto } from "./bits.js";
import type { Instance } from "./instance.js";
import type { Memory } from "./memory.js";

/** With more listeners, as a large array of nets has, each store would take too long without an index. */
const MOST_SCANNED_ROWS = 32;

/** Bit 0 as 0, 1, 2 for Z or 3 for X. */
export function levelOf(value: number, unknown: number): number {
  return (value & 1) | ((unknown & 1) << 1);
}

/** Whether a change of level is a posedge, or a negedge (IEEE 1364-2005 table 9-2). */
export function isEdge(edge: number, before: number, after: number): boolean {
  if (before === after) return false;
  return edge === EdgeCode.posedge ? before === 0 || after === 1 : before === 1 || after === 0;
}

export class Stores {
  private readonly homes: Int32Array;
  private readonly rows: Int32Array;
  private readonly touched: number;
  private readonly indexes = new Map<number, WakeIndex>();
  private lastHome = 0;
  /** Repeats a store in a mirror net. `Overrides` replaces it by a write that respects a force. */
  writeMirror = this.store;

  constructor(
    image: DesignImage,
    private readonly memory: Memory,
    private readonly instance: Instance,
  ) {
    ({ homes: this.homes, rows: this.rows } = image.wakes);
    this.touched = image.map.touched;
  }

  /** Stores the bits under `mask`, forced or not. */
  store(address: number, value: number, unknown: number, mask: number): void {
    const { words, bytes } = this.memory;
    const word = address >> 2;
    const valueFlips = (words[word] ^ value) & mask;
    const unknownFlips = (words[word + 1] ^ unknown) & mask;
    if ((valueFlips | unknownFlips) === 0) return;
    words[word] ^= valueFlips;
    words[word + 1] ^= unknownFlips;
    bytes[this.touched + (address >> CHUNK_SHIFT)] = 1;
    this.wake(address, valueFlips, unknownFlips);
  }

  /** Keeps a register's shadow, if it has one, in step with what was written to it. */
  storeShadow(address: number, value: number, unknown: number, mask: number): void {
    const distance = this.homes[this.homeOf(address) + Home.shadow];
    if (distance !== 0) mergeInto(this.memory.words, address + distance, value, unknown, mask);
  }

  /**
   * For when a force starts or ends: wakes the readers of a limb although its value is the same.
   * Only those for which a needless run has no effect are woken, and no event control.
   */
  reevaluateReaders(address: number): void {
    this.wake(address, 0, 0);
  }

  /** Whether a change of it can lead to an edge that the design waits for. */
  isClocking(address: number): boolean {
    return this.homes[this.homeOf(address) + Home.clocking] === 1;
  }

  private wake(address: number, valueFlips: number, unknownFlips: number): void {
    const { homes, rows } = this;
    const home = this.homeOf(address);
    const end =
      home + Home.size < homes.length ? homes[home + Home.size + Home.firstRow] : rows.length;
    const limb = address >> 3;
    const start = homes[home + Home.firstRow];
    if (end - start <= MOST_SCANNED_ROWS * Wake.size) {
      for (let row = start; row < end; row += Wake.size)
        this.wakeRow(row, limb, valueFlips, unknownFlips);
      return;
    }
    let index = this.indexes.get(home);
    if (!index) this.indexes.set(home, (index = new WakeIndex(rows, start, end)));
    for (const row of index.rowsOf(limb)) this.wakeRow(row, limb, valueFlips, unknownFlips);
  }

  private wakeRow(row: number, limb: number, valueFlips: number, unknownFlips: number): void {
    const { rows } = this;
    const { words } = this.memory;
    const first = rows[row + Wake.firstLimb];
    const last = rows[row + Wake.lastLimb];
    if (limb < first || limb > last) return;
    const mask =
      limb === first ? rows[row + Wake.firstMask] : limb === last ? rows[row + Wake.lastMask] : -1;
    const kind = rows[row + Wake.kind];
    if (kind !== WakeKind.flag && ((valueFlips | unknownFlips) & mask) === 0) return;
    const target = rows[row + Wake.target];
    const bits = rows[row + Wake.bits];
    if (kind === WakeKind.flag || kind === WakeKind.exactFlag) {
      words[target >> 2] |= bits;
      words[rows[row + Wake.summary] >> 2] |= bits;
      return;
    }
    if (kind === WakeKind.mirror)
      return this.writeMirror(
        limb * LIMB_BYTES + target,
        words[2 * limb],
        words[2 * limb + 1],
        mask,
      );
    if (bits !== EdgeCode.change) {
      const bit = 31 - Math.clz32(mask);
      const after = levelOf(words[2 * limb] >> bit, words[2 * limb + 1] >> bit);
      if (!isEdge(bits, after ^ levelOf(valueFlips >> bit, unknownFlips >> bit), after)) return;
    }
    if (kind === WakeKind.domain) this.instance.functions.wakeDomain(target);
    else if (words[target >> 2] !== 0) this.instance.functions.wakeThreads(target);
  }

  /** Where in `homes` the row starts. */
  private homeOf(address: number): number {
    const { homes, lastHome } = this;
    const next = lastHome + Home.size;
    if (homes[lastHome] <= address && (next === homes.length || address < homes[next]))
      return lastHome;
    let low = 0;
    for (let high = homes.length / Home.size - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (homes[middle * Home.size] <= address) low = middle;
      else high = middle - 1;
    }
    return (this.lastHome = low * Home.size);
  }
}

/** A listener to more limbs than this is not filed under each. */
const MOST_LIMBS = 16;

/** Finds the rows of the wake table that may concern one limb, for a signal with very many listeners. */
class WakeIndex {
  private readonly byLimb = new Map<number, number[]>();
  private readonly wide: number[] = [];

  /** Indexes the rows that start at `start` and end before `end`. */
  constructor(rows: Int32Array, start: number, end: number) {
    for (let row = start; row < end; row += Wake.size) {
      const [first, last] = [rows[row + Wake.firstLimb], rows[row + Wake.lastLimb]];
      if (last - first >= MOST_LIMBS) {
        this.wide.push(row);
        for (const listed of this.byLimb.values()) listed.push(row);
        continue;
      }
      for (let limb = first; limb <= last; limb++) {
        const listed = this.byLimb.get(limb) ?? [...this.wide];
        listed.push(row);
        this.byLimb.set(limb, listed);
      }
    }
  }

  /** In the table's order. */
  rowsOf(limb: number): readonly number[] {
    return this.byLimb.get(limb) ?? this.wide;
  }
}
