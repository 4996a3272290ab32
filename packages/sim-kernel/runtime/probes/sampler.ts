// Keeps the values that chosen limbs had before the last time step, so that a testbench woken by
// a clock edge can read what the flip-flops saw, as with SystemVerilog's $sampled.
import type { Memory } from "../state/memory.js";

/** Copies of the first `length` of the chosen words. */
class Sample {
  words = new Int32Array(0);
  length = 0;
  /** How many slots keep it. Until none does, it is not written over. */
  references = 0;
}

export class Sampler {
  /** What a testbench sees. */
  shown = new Sample();
  /** Earlier samples, by the slot in which each was kept. */
  readonly kept: Sample[] = [];
  /** Taken before the testbench's own writes; it is shown when its turn is over. */
  private held = new Sample();
  private readonly spares: Sample[] = [];
  private readonly log = new ChangeLog();
  /** The first word of each chosen limb. */
  private readonly chosen: number[] = [];

  constructor(private readonly memory: Memory) {}

  /** Returns where in a sample the limbs will be. */
  add(address: number, limbs: number, now: number): number {
    const { words } = this.memory;
    for (let limb = 0, word = address >> 2; limb < limbs; limb++, word += 2) {
      this.chosen.push(word);
      this.log.addLimb(words[word], words[word + 1], now);
    }
    return 2 * (this.chosen.length - limbs);
  }

  /** `time` is that of the step which has just ended. */
  takeAndShow(time: number): void {
    this.take((this.shown = this.recycleShown()), time);
  }

  /** The last values of the limbs that `add` put at `place`, the present one included. */
  changes(place: number, limbs: number, now: number): ReturnType<ChangeLog["read"]> {
    this.take(new Sample(), now);
    return this.log.read(place / 2, limbs);
  }

  takeAndHold(): void {
    this.take(this.held, -1);
  }

  showHeld(): void {
    const { held } = this;
    this.held = this.recycleShown();
    this.shown = held;
  }

  keepShown(slot: number): void {
    const { shown, kept } = this;
    const old = kept[slot] as Sample | undefined;
    (kept[slot] = shown).references++;
    if (old && --old.references === 0) this.spares.push(old);
  }

  private recycleShown(): Sample {
    return this.shown.references === 0 ? this.shown : (this.spares.pop() ?? new Sample());
  }

  /** With a `time` of -1 the step has not ended, and its values are not logged. */
  private take(sample: Sample, time: number): void {
    const { chosen, log } = this;
    const { words } = this.memory;
    const limbs = chosen.length;
    if (sample.words.length < 2 * limbs) sample.words = new Int32Array(4 * limbs);
    const copies = sample.words;
    const { latest } = log;
    for (let limb = 0; limb < limbs; limb++) {
      const word = chosen[limb];
      const value = (copies[2 * limb] = words[word]);
      const unknown = (copies[2 * limb + 1] = words[word + 1]);
      const changed = (value ^ latest[2 * limb]) | (unknown ^ latest[2 * limb + 1]);
      if (changed !== 0 && time >= 0) log.add(limb, value, unknown, time);
    }
    sample.length = 2 * limbs;
  }
}

/** How many values are kept for each limb. */
const DEPTH = 16;
/** An entry is a time, then the limb's two words. */
const ENTRY = 3;

/** Remembers the last changes of each sampled limb, however long ago, to show where activity stopped. */
class ChangeLog {
  /** The two words of each limb, as last logged. */
  latest = new Int32Array(0);
  /** For each limb, a ring of entries and the number ever written to it. */
  private readonly rings: { readonly entries: Float64Array; count: number }[] = [];

  addLimb(value: number, unknown: number, time: number): void {
    const limbs = this.rings.push({ entries: new Float64Array(DEPTH * ENTRY), count: 0 });
    if (this.latest.length < 2 * limbs) {
      const grown = new Int32Array(4 * limbs);
      grown.set(this.latest);
      this.latest = grown;
    }
    this.add(limbs - 1, value, unknown, time);
  }

  /** Of two entries with one time, the later counts. */
  add(limb: number, value: number, unknown: number, time: number): void {
    const ring = this.rings[limb];
    const at = (ring.count++ % DEPTH) * ENTRY;
    ring.entries[at] = time;
    ring.entries[at + 1] = this.latest[2 * limb] = value;
    ring.entries[at + 2] = this.latest[2 * limb + 1] = unknown;
  }

  /** The values of a run of limbs, oldest first, as far back as all of them are known. */
  read(first: number, limbs: number): { time: number; words: Int32Array }[] {
    const logs = this.rings.slice(first, first + limbs).map(({ entries, count }) => {
      const kept = Math.min(count, DEPTH);
      const startOf = (age: number): number => ((count - kept + age) % DEPTH) * ENTRY;
      return Array.from({ length: kept }, (_, age) => entries.subarray(startOf(age)));
    });
    const known = logs.reduce((time, [[oldest]]) => Math.max(time, oldest), 0);
    const times = new Set(logs.flat().flatMap(([time]) => (time >= known ? time : [])));
    const wordsAt = (time: number): number[] =>
      logs.flatMap((log) => [...log.findLast(([at]) => at <= time)!.subarray(1, ENTRY)]);
    return [...times]
      .sort((a, b) => a - b)
      .slice(-DEPTH)
      .map((time) => ({ time, words: Int32Array.from(wordsAt(time)) }));
  }
}
