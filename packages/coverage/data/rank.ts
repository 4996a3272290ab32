// Picks a small set of runs that together hit everything that all the runs hit.
import { addTo, getOrAdd, groupBy } from "../../support/collections.js";
import { CODE_KINDS, type CoverageData, type Hits, type Run } from "./format.js";
import { type ContributorLimits, compareRuns, contributorsOf } from "./hit-sum.js";
import { variantsOf } from "./variants.js";

/**
 * What to merge with before ranking: the more runs a bucket remembers, the more there is to pick
 * from.
 */
export const RANKING_LIMITS: ContributorLimits = { perTest: 64, total: 128 };

export interface RankedRun {
  readonly run: Run;
  /** How many buckets, checkers and code points it completes after the runs before it. */
  readonly adds: number;
}

/** A covered bucket: the count it needs, and what each run gives towards it. */
interface Goal {
  readonly needs: number;
  readonly contributions: ReadonlyMap<number, number>;
}

/** A goal for each covered bucket. The rows, one for each instance, are added up. */
function* goalsOfRows(rows: readonly Hits[], needs: number): Generator<Goal> {
  for (let bucket = 0; bucket < (rows[0]?.counts.length ?? 0); bucket++) {
    const contributions = new Map<number, number>();
    let total = 0;
    for (const row of rows) {
      const pairs = contributorsOf(row, bucket);
      for (let at = 0; at < pairs.length; at += 2) addTo(contributions, pairs[at], pairs[at + 1]);
      total += row.counts[bucket];
    }
    if (total >= needs) yield { needs, contributions };
  }
}

function* goalsOf(data: CoverageData): Generator<Goal> {
  const { checkers, modules } = data;
  for (const group of variantsOf(data, RANKING_LIMITS).filter(({ weight }) => weight > 0)) {
    const allRows = group.instances.flatMap((instance) => instance.items);
    const rowsByItem = groupBy(allRows, (row) => row.name);
    for (const item of group.items.filter(({ weight }) => weight > 0)) {
      const rows = rowsByItem.get(item.name) ?? [];
      const graded = group.perInstance ? rows.map((row) => [row]) : [rows];
      for (const sum of graded) yield* goalsOfRows(sum, item.atLeast);
    }
  }
  for (const checker of checkers) yield* goalsOfRows([checker], 1);
  for (const instance of modules.flatMap((module) => module.instances)) {
    for (const kind of CODE_KINDS) yield* goalsOfRows([instance[kind]], 1);
  }
}

/** The goals, and how far a changing set of runs falls short of each. */
class Progress {
  /** For each run, pairs of a goal and a count. */
  readonly contributions = new Map<number, number[]>();
  /** Negative where the set gives more than is needed. */
  private readonly lacking: number[] = [];

  constructor(goals: Iterable<Goal>) {
    for (const { needs, contributions } of goals) {
      const goal = this.lacking.push(needs) - 1;
      for (const [run, count] of contributions)
        getOrAdd(this.contributions, run, () => []).push(goal, count);
    }
  }

  /** How many of the missing hits the run would add. It only ever falls as runs are added. */
  gain(run: number): number {
    return this.total(run, (lacking, count) => Math.max(0, Math.min(lacking, count)));
  }

  /** Returns the number of goals that it completes. */
  add(run: number): number {
    const completed = this.total(run, (lacking, count) => Number(lacking > 0 && lacking <= count));
    this.shift(run, -1);
    return completed;
  }

  remove(run: number): void {
    this.shift(run, 1);
  }

  isNeeded(run: number): boolean {
    return this.total(run, (lacking, count) => Number(lacking + count > 0)) > 0;
  }

  private shift(run: number, sign: number): void {
    const pairs = this.contributions.get(run)!;
    for (let at = 0; at < pairs.length; at += 2) this.lacking[pairs[at]] += sign * pairs[at + 1];
  }

  private total(run: number, amount: (lacking: number, count: number) => number): number {
    const pairs = this.contributions.get(run)!;
    let total = 0;
    for (let at = 0; at < pairs.length; at += 2) {
      total += amount(this.lacking[pairs[at]], pairs[at + 1]);
    }
    return total;
  }
}

/** Adds the candidate that gains most, until none gains anything. Earlier ones win a tie. */
function pickGreedily(progress: Progress, candidates: readonly number[]): Map<number, number> {
  const picked = new Map<number, number>();
  const bounds = candidates.map(() => Infinity);
  for (;;) {
    let best = -1;
    for (const [at, run] of candidates.entries()) {
      const toBeat = bounds[best] ?? 0;
      if (bounds[at] > toBeat && (bounds[at] = progress.gain(run)) > toBeat) best = at;
    }
    if (best < 0) return picked;
    picked.set(candidates[best], progress.add(candidates[best]));
    bounds[best] = 0;
  }
}

/** A run that failed is used only for what no passing run hit. */
export function rankRuns(data: CoverageData): RankedRun[] {
  const progress = new Progress(goalsOf(data));
  const pick = (runs: readonly number[]): [number, number][] =>
    [true, false].flatMap((passed) => {
      const candidates = runs.filter((run) => data.runs[run].passed === passed);
      return [...pickGreedily(progress, candidates)];
    });
  const all = [...progress.contributions.keys()].sort((a, b) =>
    compareRuns(data.runs[a], data.runs[b]),
  );
  // Later picks can make an earlier one needless.
  const kept: number[] = [];
  for (const [run] of pick(all).reverse()) {
    if (progress.isNeeded(run)) kept.unshift(run);
    else progress.remove(run);
  }
  for (const run of kept) progress.remove(run);
  return pick(kept).map(([run, adds]) => ({ run: data.runs[run], adds }));
}
