// Coverage data, with a plan and waivers -> a graded report.
import { groupBy, sortedEntries, sum } from "../../support/collections.js";
import { plural } from "../../support/text.js";
import type { CoverageData, Run } from "../data/format.js";
import { STORED_LIMITS } from "../data/merge.js";
import { withParameters } from "../data/parameters.js";
import { variantsOf } from "../data/variants.js";
import { addUnitScores, gradeCode } from "./code.js";
import { gradeFaults } from "./faults.js";
import { gradeAllGroups, gradeGroup } from "./groups.js";
import type { Metric, Report, Warning } from "./model.js";
import { type PlanSection, gradePlan } from "./plan.js";
import { isExercised } from "./queries.js";
import { type Waiver, commentWaivers } from "./waivers.js";

export interface ReportOptions {
  readonly plan?: PlanSection;
  readonly waivers?: readonly Waiver[];
}

function metricsOf(runs: readonly Run[]): Metric[] {
  const recorded = runs.flatMap((run) => run.metrics);
  return sortedEntries(groupBy(recorded, ([name]) => name)).map(([name, entries]) => {
    const values = entries.map(([, value]) => value).sort((a, b) => a - b);
    const total = sum(values, (value) => value);
    return { name, runs: values.length, min: values[0], max: values[values.length - 1], total };
  });
}

/** What a reader must know about the runs before trusting their sum. */
export function runWarnings(runs: readonly Run[]): Warning[] {
  const listed = ([{ test, seed, parameters }, another]: readonly Run[]): string =>
    `(${withParameters(`"${test}"`, parameters)}, seed ${seed}${another ? ", ..." : ""})`;
  const failed = runs.filter((run) => !run.passed);
  const repeated = [...groupBy(runs, (run) => run.id).values()].flatMap((same) => same[1] ?? []);
  const warnings = [
    ["failed-run", failed, "includes", "that failed"],
    ["repeated-run", repeated, "counts", "more than once"],
  ] as const;
  return warnings.flatMap(([name, some, verb, how]) =>
    some.length > 0
      ? {
          name,
          message: `this coverage ${verb} ${plural(some.length, "run")} ${how} ${listed(some)}`,
        }
      : [],
  );
}

export function buildReport(data: CoverageData, options: ReportOptions = {}): Report {
  const { runs, tests, checkers } = data;
  const warnings = runWarnings(runs);
  const warn = (name: Warning["name"]) => (message: string) =>
    void warnings.push({ name, message });
  const fromFiles = options.waivers ?? [];
  const fromComments = data.sources.flatMap((source) => commentWaivers(source, warn("bad-waiver")));
  const waivers = [...fromFiles, ...fromComments];
  // The sources are there for the faults alone if there is no code coverage.
  const hasCode = data.modules.length > 0 || !data.faults;
  const code = gradeCode(data, hasCode ? waivers.filter((waiver) => !waiver.excusesFault) : []);
  const mutation = gradeFaults(data, waivers, warn("unused-waiver"));
  for (const { origin, waived } of code.waivers) {
    if (waived === 0) warn("unused-waiver")(`${origin}: this waiver excuses nothing`);
  }
  const groups = variantsOf(data, STORED_LIMITS).map(gradeGroup);
  const functional = gradeAllGroups(groups);
  const plan =
    options.plan && gradePlan(options.plan, { groups, checkers, code }, warn("unmapped-plan"));
  const totals = Object.entries({
    functional: functional.score,
    checker: { hit: checkers.filter(isExercised).length, total: checkers.length },
    ...addUnitScores(code.instances.filter(({ path }) => path.length === 1)),
    mutation: mutation?.score,
    plan: plan?.score,
  }).filter(([, score]) => score && score.total > 0);
  return {
    runs,
    tests,
    metrics: metricsOf(runs),
    totals: Object.fromEntries(totals),
    mean: functional.mean,
    groups,
    checkers,
    code,
    mutation,
    plan,
    warnings,
  };
}
