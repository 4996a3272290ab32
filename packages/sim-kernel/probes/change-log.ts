// Remembers the last changes of each sampled limb, however long ago, to show where activity stopped.

/** How many values are kept for each limb. A power of two. */
const DEPTH = 16;
/** An entry is a time, then the limb's two words. */
const ENTRY = 3;

export class ChangeLog {
  /** The words as last noted. NaN for a new limb, so that its first value is logged. */
  private latest = new Float64Array(0);
  /** For each limb, a ring of entries and the number ever written to it. */
  private readonly rings: { readonly entries: Float64Array; count: number }[] = [];

  addLimb(): void {
    this.rings.push({ entries: new Float64Array(DEPTH * ENTRY), count: 0 });
    if (this.latest.length >= 2 * this.rings.length) return;
    const grown = new Float64Array(4 * this.rings.length).fill(NaN);
    grown.set(this.latest);
    this.latest = grown;
  }

  note(limb: number, value: number, unknown: number, time: number): void {
    const { latest } = this;
    if (latest[2 * limb] === value && latest[2 * limb + 1] === unknown) return;
    const ring = this.rings[limb];
    const at = (ring.count++ % DEPTH) * ENTRY;
    ring.entries[at] = time;
    ring.entries[at + 1] = latest[2 * limb] = value;
    ring.entries[at + 2] = latest[2 * limb + 1] = unknown;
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
