// Adds up a row of buckets over many runs, and remembers a bounded set of the runs behind each.
import { compareText } from "../../support/collections.js";
import type { Hits, Run } from "./format.js";

/** How many runs a bucket remembers. It always keeps enough to make up its at-least count. */
export interface ContributorLimits {
  readonly perTest: number;
  readonly total: number;
}

/** The runs that the indices in a row's `by` refer to, and how many of them a bucket keeps. */
export interface RunTable {
  readonly runs: readonly Run[];
  readonly limits: ContributorLimits;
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
export function contributorsOf({ counts, by }: Hits, bucket: number): readonly number[] {
  return by?.[bucket] ?? (counts[bucket] > 0 ? [0, counts[bucket]] : []);
}

/** The runs that hit one bucket, best first. */
interface BucketRuns {
  readonly runs: Run[];
  readonly counts: number[];
}

/**
 * Keeps the best runs that fit both limits. A run that drops out could never come back, whatever
 * is added later, so the outcome does not depend on the order or grouping of merges.
 */
function addRun(
  { runs, counts }: BucketRuns,
  run: Run,
  count: number,
  limits: ContributorLimits,
): void {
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
  private byBucket: (BucketRuns | undefined)[] = [];
  /** The first row is kept as it is until there is a second: a lone run needs no list of runs. */
  private first: [Hits, RunTable] | undefined;

  constructor(private readonly atLeast = 1) {}

  add(hits: Hits, runTable: RunTable): void {
    if (!this.first && this.counts.length === 0) return void (this.first = [hits, runTable]);
    this.addFirst();
    this.addRow(hits, runTable);
  }

  private addFirst(): void {
    if (this.first) this.addRow(...this.first);
    this.first = undefined;
  }

  private addRow({ counts, by, unwatched }: Hits, runTable: RunTable): void {
    if (this.counts.length === 0) {
      this.counts = counts.map(() => 0);
      this.byBucket = counts.map(() => undefined);
    }
    const limits = {
      perTest: Math.max(runTable.limits.perTest, this.atLeast),
      total: Math.max(runTable.limits.total, this.atLeast),
    };
    for (let bucket = 0; bucket < counts.length; bucket++) {
      if (counts[bucket] === 0) continue;
      this.counts[bucket] += counts[bucket];
      const bucketRuns = (this.byBucket[bucket] ??= { runs: [], counts: [] });
      const pairs = by?.[bucket];
      if (!pairs) addRun(bucketRuns, runTable.runs[0], counts[bucket], limits);
      for (let at = 0; pairs && at < pairs.length; at += 2) {
        addRun(bucketRuns, runTable.runs[pairs[at]], pairs[at + 1], limits);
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
    const pairsOf = (bucketRuns: BucketRuns | undefined): number[] =>
      bucketRuns?.runs.flatMap((run, at) => [indexOf!(run), bucketRuns.counts[at]]) ?? [];
    return {
      counts: [...this.counts],
      ...(indexOf && { by: this.byBucket.map(pairsOf) }),
      ...(this.unwatched && { unwatched: this.unwatched }),
    };
  }
}
