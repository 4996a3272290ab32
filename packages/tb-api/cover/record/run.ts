// What one run has hit -> coverage data.
import { CODE_KINDS, storedParameters } from "../../../coverage/index.js";
import type * as F from "../../../coverage/index.js";
import type { Simulation } from "../../../sim-kernel/index.js";
import { addTo, sortedEntries, sum } from "../../../support/collections.js";
import { digest } from "../../../support/hash.js";
import { glob } from "../../../support/names.js";
import type { Coverage } from "../groups/coverage.js";
import type { CoverGroup } from "../groups/group.js";
import type { CodeData } from "./code.js";

export interface CheckerTally {
  /** Attempts that were really put to the test and held, or items that compared equal. */
  readonly passes: number;
  /** Attempts that held only because their trigger did not occur. */
  readonly vacuous: number;
  readonly failures: number;
}

/** What coverage needs to know of a temporal check, a scoreboard or an assertion of the design. */
export interface Checker {
  readonly kind: F.CheckerData["kind"];
  /** Its full dotted path. */
  readonly name: string;
  /** The counts so far. */
  tally(): CheckerTally;
}

export interface RunRecord extends Pick<F.Run, "test" | "seed" | "parameters" | "passed"> {
  readonly coverage?: Coverage;
  readonly checkers?: readonly Checker[];
  readonly code?: CodeData;
}

export function checkersOfDesign({ assertions }: Simulation): Checker[] {
  return assertions.map((each) => ({
    kind: each.verb,
    name: each.path,
    tally: () => each.tally(),
  }));
}

/** The names that have any amount, each once. */
function amountsOf(entries: readonly F.Amount[]): F.Amount[] {
  const sums = new Map<string, number>();
  for (const [name, amount] of entries) if (amount > 0) addTo(sums, name, amount);
  return sortedEntries(sums);
}

function instanceOf(group: CoverGroup<unknown>, fired: readonly F.Amount[]): F.GroupInstanceData {
  const { instance = "", checkedBy = ["*"] } = group.options;
  const watched = checkedBy.some((pattern) => fired.some(([name]) => glob(pattern)(name)));
  const items = group.items
    .map((item) => item.snapshot())
    .map((hits) => (watched || group.samples === 0 ? hits : { ...hits, unwatched: hits.counts }));
  return { name: instance, samples: group.samples, items };
}

function reachOf({ groups, checkers, modules }: Omit<F.CoverageData, "runs">): number {
  const rows = [
    ...groups.flatMap(({ instances }) => instances.flatMap(({ items }) => items)),
    ...checkers,
    ...modules.flatMap(({ instances }) =>
      instances.flatMap((instance) => CODE_KINDS.map((kind) => instance[kind])),
    ),
  ];
  return sum(rows, ({ counts }) => sum(counts, (count) => Number(count > 0)));
}

export function recordRun(record: RunRecord): F.CoverageData {
  const { test, seed, passed, coverage, code = { sources: [], modules: [] } } = record;
  const checkers = (record.checkers ?? []).map((checker) => {
    const { passes, vacuous, failures } = checker.tally();
    return { kind: checker.kind, name: checker.name, vacuous, failures, counts: [passes] };
  });
  const fired = amountsOf(
    // A cover statement checks nothing.
    checkers
      .filter(({ kind }) => kind !== "cover")
      .map(({ name, counts, failures }) => [name, counts[0] + failures]),
  );
  const parameters = storedParameters(record.parameters);
  const live = coverage?.groups ?? [];
  const groups = [...(coverage?.definitions.values() ?? [])].map((definition) => ({
    ...definition,
    ...parameters,
    instances: live
      .filter(({ name }) => name === definition.name)
      .map((group) => instanceOf(group, fired)),
  }));
  const sampled = amountsOf(live.map(({ name, samples }) => [name, samples]));
  const tests = [{ name: test, groups: sampled, checkers: fired }];
  const hits = { tests, groups, checkers, ...code };
  const metrics = sortedEntries(coverage?.metrics ?? new Map<string, number>());
  const run = { test, seed, ...parameters, passed, reach: reachOf(hits), metrics };
  return { runs: [{ id: digest([run, groups, checkers, code.modules]), ...run }], ...hits };
}
