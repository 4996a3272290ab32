// Groups the failures, and the warnings, of all of a regression's runs by their cause.
import { isTime, Timebase } from "../../../sim-kernel/index.js";
import { getOrAdd } from "../../../support/collections.js";
import { causeOf, causeOfWarning, type RunWarning } from "../../common/causes.js";
import type { RunFailure, RunResult } from "../store/format.js";
import type { Run } from "../store/plan.js";

export interface FailedRun {
  readonly run: Run;
  readonly failure: RunFailure;
  readonly time?: string;
}

export interface WarnedRun {
  readonly run: Run;
  readonly warning: RunWarning;
}

/** The warnings of all runs. The cause that most runs have comes first. */
export function groupWarningsByCause(results: Iterable<readonly [Run, RunResult]>): WarnedRun[][] {
  const groups = new Map<string, WarnedRun[]>();
  for (const [run, { warnings = [] }] of results) {
    for (const warning of warnings) {
      getOrAdd(groups, causeOfWarning(warning), () => []).push({ run, warning });
    }
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/** The largest group first, and in each the run that fails soonest, which is the easiest to debug. */
export function groupByCause(results: Iterable<readonly [Run, RunResult]>): FailedRun[][] {
  const groups = new Map<string, FailedRun[]>();
  for (const [run, { failure, time }] of results) {
    if (!failure) continue;
    getOrAdd(groups, causeOf(failure), () => []).push({ run, failure, time });
  }
  return [...groups.values()]
    .map((group) => group.sort((a, b) => femtoseconds(a) - femtoseconds(b)))
    .sort((a, b) => b.length - a.length);
}

function femtoseconds({ time = "" }: FailedRun): number {
  return isTime(time) ? Number(new Timebase(-15).floor(time)) : Number.MAX_VALUE;
}
