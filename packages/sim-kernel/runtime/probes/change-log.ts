// Remembers the last changes of each sampled limb, however long ago, to show where activity stopped.

/** How many values are kept for each limb. */
const DEPTH = 16;
/** An entry is a time, then the limb's two words. */
const ENTRY = 3;

export class ChangeLog {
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
