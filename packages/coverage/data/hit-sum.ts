// Adds up a row of buckets over many runs, and remembers a bounded set of the runs behind each.
import { compareText } from "../../support/collections.js";
import type { Hits, Run } from "./format.js";

/** How many runs a bucket remembers. It always keeps enough to make up its at-least count. */
export interface WitnessLimits {
  readonly perTest: number;
  readonly total: number;
}

/** Where `HitSum.add` finds the runs that a row speaks of. */
export interface Witnesses {
  readonly runs: readonly Run[];
  readonly limits: WitnessLimits;
}

/** Better runs first. Every bucket prefers the same ones, so a few of them cover most buckets. */
export function compareRuns(a: Run, b: Run): number {
  return (
    Number(b.passed) - Number(a.passed) ||
    b.reach - a.reach ||
    compareText(a.test, b.test) ||
    a.seed - b.seed ||
    compareText(a.id, b.id)
  );
}

/** The pairs of run index and count behind a bucket. */
export function witnessesOf({ counts, by }: Hits, bucket: number): readonly number[] {
  return by?.[bucket] ?? (counts[bucket] > 0 ? [0, counts[bucket]] : []);
}

/** The runs that hit one bucket, best first. */
interface Roll {
  readonly runs: Run[];
  readonly counts: number[];
}

/**
 * Keeps the best runs that fit both limits. A run that drops out could never come back, whatever
 * is added later, so the outcome does not depend on the order or grouping of merges.
 */
function enrol({ runs, counts }: Roll, run: Run, count: number, limits: WitnessLimits): void {
  let at = runs.length;
  if (at >= limits.total && compareRuns(run, runs[at - 1]) > 0) return;
  let ofTest = 0;
  let worstOfTest = -1;
  for (let index = 0; index < runs.length; index++) {
    if (runs[index].test !== run.test) continue;
    ofTest++;
    worstOfTest = index;
  }
  if (ofTest >= limits.perTest && compareRuns(run, runs[worstOfTest]) > 0) return;
  while (at > 0 && compareRuns(run, runs[at - 1]) < 0) at--;
  if (at > 0 && runs[at - 1].id === run.id) {
    counts[at - 1] += count;
    return;
  }
  const dropped = ofTest >= limits.perTest ? worstOfTest : limits.total - 1;
  for (let index = Math.min(dropped, runs.length); index > at; index--) {
    runs[index] = runs[index - 1];
    counts[index] = counts[index - 1];
  }
  runs[at] = run;
  counts[at] = count;
}

export class HitSum {
  private counts: number[] = [];
  private unwatched: number[] | undefined;
  private rolls: (Roll | undefined)[] = [];
  /** The first row is kept as it is until there is a second: a lone run needs no rolls. */
  private first: [Hits, Witnesses] | undefined;

  constructor(private readonly atLeast = 1) {}

  add(hits: Hits, witnesses: Witnesses): void {
    if (!this.first && this.counts.length === 0) return void (this.first = [hits, witnesses]);
    this.addFirst();
    this.addRow(hits, witnesses);
  }

  private addFirst(): void {
    if (this.first) this.addRow(...this.first);
    this.first = undefined;
  }

  private addRow({ counts, by, unwatched }: Hits, witnesses: Witnesses): void {
    if (this.counts.length === 0) {
      this.counts = counts.map(() => 0);
      this.rolls = counts.map(() => undefined);
    }
    const limits = {
      perTest: Math.max(witnesses.limits.perTest, this.atLeast),
      total: Math.max(witnesses.limits.total, this.atLeast),
    };
    for (let bucket = 0; bucket < counts.length; bucket++) {
      if (counts[bucket] === 0) continue;
      this.counts[bucket] += counts[bucket];
      const roll = (this.rolls[bucket] ??= { runs: [], counts: [] });
      const pairs = by?.[bucket];
      if (!pairs) enrol(roll, witnesses.runs[0], counts[bucket], limits);
      for (let at = 0; pairs && at < pairs.length; at += 2) {
        enrol(roll, witnesses.runs[pairs[at]], pairs[at + 1], limits);
      }
    }
    if (unwatched) {
      const before = this.unwatched;
      this.unwatched = unwatched.map((count, bucket) => count + (before?.[bucket] ?? 0));
    }
  }

  /** `indexOf` gives a run's place in the merged list, and is absent if that has only one. */
  result(indexOf: ((run: Run) => number) | undefined): Hits {
    if (this.first && !indexOf) {
      const [{ counts, unwatched }] = this.first;
      return { counts, ...(unwatched && { unwatched }) };
    }
    this.addFirst();
    const pairsOf = (roll: Roll | undefined): number[] =>
      roll?.runs.flatMap((run, at) => [indexOf!(run), roll.counts[at]]) ?? [];
    return {
      counts: [...this.counts],
      ...(indexOf && { by: this.rolls.map(pairsOf) }),
      ...(this.unwatched && { unwatched: this.unwatched }),
    };
  }
}
