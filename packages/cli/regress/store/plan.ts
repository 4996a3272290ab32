// The runs that a plan stands for, how they are shared out, and whether two plans agree.
import { withParameters } from "../../../coverage/index.js";
import { digest } from "../../../support/hash.js";
import type { Plan, PlannedTest, RunIdentity } from "./format.js";

/** One test on one seed. */
export interface Run {
  readonly test: PlannedTest;
  readonly seed: number;
}

export function identityOf({ test, seed }: Run): RunIdentity {
  return { test: test.name, parameters: test.parameters, seed };
}

/** Such as `adds, seed 3`, or in a sweep `adds (WIDTH=8), seed 3`. */
export function nameOf({ test, parameters, seed }: RunIdentity): string {
  return `${withParameters(test, parameters)}, seed ${seed}`;
}

export type Verb = "regress" | "mutate";

export function verbOf({ faultSources }: Plan): Verb {
  return faultSources ? "mutate" : "regress";
}

/** Those of the plan's shard, test by test. */
export function runsOf(plan: Plan): Run[] {
  return [...cleanRunsOf(plan), ...faultRunsOf(plan)];
}

/** Those with no fault on. Every shard of a mutation needs them all, to know what reaches a fault. */
export function cleanRunsOf(plan: Plan): Run[] {
  const { tests, seeds, shard } = plan;
  const runs = tests
    .filter((test) => !test.skip && !test.fault)
    .flatMap((test) =>
      Array.from({ length: seeds.count }, (_, step) => ({ test, seed: seeds.first + step })),
    );
  return verbOf(plan) === "mutate" ? runs : shareOf(runs, shard);
}

export function faultRunsOf({ tests, seeds, shard }: Plan): Run[] {
  const runs = tests.filter((test) => test.fault).map((test) => ({ test, seed: seeds.first }));
  return shareOf(runs, shard);
}

function shareOf(runs: Run[], shard: Plan["shard"]): Run[] {
  return shard ? shareOut(runs, shard.count)[shard.index - 1] : runs;
}

/** Round-robin, so that every part has its share of a slow test. */
export function shareOut(runs: readonly Run[], parts: number): Run[][] {
  const shares = Array.from({ length: parts }, (): Run[] => []);
  runs.forEach((run, index) => shares[index % parts].push(run));
  return shares;
}

/**
 * The same for all results that may be counted together. Paths differ between machines, so none is
 * in it.
 */
export function fingerprintOf({ tsim, options, sources }: Plan): string {
  return digest([tsim, options, sources.map((source) => source.digest)]);
}

/** Why results of the two cannot be counted together; undefined if they can. */
export function differenceOf(before: Plan, after: Plan): string | undefined {
  if (fingerprintOf(before) === fingerprintOf(after)) return undefined;
  if (before.tsim !== after.tsim) return `tsim is ${after.tsim} and not ${before.tsim}`;
  if (before.options !== after.options) {
    return "the options differ (a macro, parameter, plusarg, -W flag, time limit or the like)";
  }
  const lacking = (one: Plan, other: Plan): string | undefined => {
    const known = new Set(other.sources.map((source) => source.digest));
    return one.sources.find((source) => !known.has(source.digest))?.file;
  };
  const file = lacking(after, before) ?? lacking(before, after);
  return file === undefined ? "the order of the sources differs" : `${file} differs`;
}
