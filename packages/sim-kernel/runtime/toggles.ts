// Sets up the records in which generated code counts toggles, and reads them.
import type { SignalId } from "../../verilog-parser/index.js";
import { CHUNK_SHIFT } from "../image/abi.js";
import {
  type CoveragePoints,
  EXACT_COUNTS,
  type Selection,
  watchedSignals,
} from "../image/coverage-points.js";
import type { DesignImage } from "../image/image.js";
import type { SignalInfo } from "../image/info.js";
import { LIMB_BYTES, limbCount } from "../image/limbs.js";
import { LIMBS_IN_CHUNK, ToggleRecord } from "../image/toggle-layout.js";
import type { Memory } from "./state/memory.js";

/** Must be made before the first time step. */
export class ToggleRecords {
  private readonly signals: readonly SignalInfo[];
  /** The table as it starts. Generated code drops the entries that it has done with. */
  private readonly records: Int32Array;

  constructor(
    { info, map }: DesignImage,
    { points, toggles: table }: NonNullable<DesignImage["coverage"]>,
    private readonly memory: Memory,
  ) {
    this.signals = info.signals;
    this.records = new Int32Array(table.chunks);
    const { bytes, words } = memory;
    let free = table.address + 4 * table.chunks;
    for (const signal of watchedSignals(points)) {
      const { address, width } = info.signals[signal];
      for (let bit = 0, limb = address; bit < width; bit += 32, limb += LIMB_BYTES) {
        if (this.records[limb >> CHUNK_SHIFT] === 0) {
          this.records[limb >> CHUNK_SHIFT] = free;
          free += ToggleRecord.size;
        }
        const [record, place] = this.find(limb);
        const element = record + 8 * place;
        const used = -1 >>> Math.max(0, bit + 32 - width);
        words[(record + ToggleRecord.openLimbs) >> 2] |= 1 << place;
        for (const field of [ToggleRecord.open, ToggleRecord.watched]) {
          words[(element + field) >> 2] |= used;
          words[((element + field) >> 2) + 1] |= used;
        }
        bytes.copyWithin(element + ToggleRecord.last, limb, limb + LIMB_BYTES);
      }
    }
    words.set(this.records, table.address >> 2);
    bytes.fill(1, map.touched, map.touched + table.chunks);
  }

  read(signal: SignalId): Uint8Array {
    const { address, width } = this.signals[signal];
    const toggles = new Uint8Array(2 * width);
    for (let low = 0; low < width; low += 32) {
      const [record, place] = this.find(address + (low >> 5) * LIMB_BYTES);
      const counts = record + ToggleRecord.counts + 64 * place;
      for (let bit = 0; bit < Math.min(32, width - low); bit++) {
        toggles[2 * (low + bit)] = this.memory.bytes[counts + bit];
        toggles[2 * (low + bit) + 1] = this.memory.bytes[counts + 32 + bit];
      }
    }
    return toggles;
  }

  /** Fills in the counters of continuous assignments. */
  derive({ changes, selections }: CoveragePoints, counts: Float64Array): void {
    for (const { counter, signals } of changes) counts[counter] = this.changesOf(signals);
    for (const selection of selections) counts[selection.counter] = this.arrivals(selection);
  }

  /**
   * How often a bit came to a level. Coming from X is not counted as a toggle, so this takes the
   * largest of three lower bounds: the toggles to that level; the toggles away from it, and one more
   * if it is there now; and 1 if it has ever been there.
   */
  private arrivals({ signal, bit, level }: Selection): number {
    const { bytes, words } = this.memory;
    const limb = this.signals[signal].address + (bit >> 5) * LIMB_BYTES;
    const [record, place] = this.find(limb);
    const bitAt = (address: number): number => (words[address >> 2] >> (bit & 31)) & 1;
    const counts = record + ToggleRecord.counts + 64 * place + (bit & 31);
    const [arrived, left] = level ? [counts, counts + 32] : [counts + 32, counts];
    const lasts = Number(bitAt(limb) === level && bitAt(limb + 4) === 0);
    const seen = bitAt(record + ToggleRecord.seen + 8 * place + (level ? 0 : 4));
    return Math.min(Math.max(bytes[arrived], bytes[left] + lasts, seen), EXACT_COUNTS);
  }

  /** In how many time steps the busiest limb of the signals changed, up to `EXACT_COUNTS`. */
  private changesOf(signals: readonly SignalId[]): number {
    const { words } = this.memory;
    let most = 0;
    for (const id of signals) {
      const signal = this.signals[id];
      for (let limb = 0; limb < limbCount(signal); limb++) {
        const [record, place] = this.find(signal.address + limb * LIMB_BYTES);
        const changes = (record + ToggleRecord.changes + 8 * place) >> 2;
        most = Math.max(most, words[changes + 1] === 0 ? words[changes] >>> 0 : Infinity);
      }
    }
    return Math.min(most, EXACT_COUNTS);
  }

  private find(limb: number): [record: number, place: number] {
    return [this.records[limb >> CHUNK_SHIFT], (limb / LIMB_BYTES) % LIMBS_IN_CHUNK];
  }
}
