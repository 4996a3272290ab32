// Coverage's part in the life of a test: goals, warnings, and the record of the run.
import { appendCoverage, percent } from "../../../coverage/index.js";
import { Status } from "../../../sim-kernel/index.js";
import { userFrames } from "../../../support/stack.js";
import { plural } from "../../../support/text.js";
import type { Runtime } from "../../sim/run/runtime.js";
import { Coverage } from "../groups/coverage.js";
import { readCodeCoverage } from "./code.js";
import { type Checker, checkersOfDesign, recordRun } from "./run.js";

const HOLES_SHOWN = 10;

function checkGoals(runtime: Runtime, { groups, extensions, definitions }: Coverage): void {
  const fail = (message: string, madeAt: Error, details?: string[]): void =>
    runtime.failWith({ status: Status.failed, message, location: userFrames(madeAt)[0], details });
  for (const { group, madeAt } of extensions) {
    if (definitions.has(group)) continue;
    fail(`the test extends group "${group}", which was never made`, madeAt);
  }
  for (const group of groups) {
    const { goal = 0 } = group.options;
    if (group.grade >= goal) continue;
    const holes = group.holes();
    const shown = holes.slice(0, HOLES_SHOWN).map(({ item, bucket }) => `hole: ${item}: ${bucket}`);
    fail(
      `group "${group.label}" missed its coverage goal: ${percent(group.grade)} of ${percent(goal)}`,
      group.madeAt,
      holes.length > HOLES_SHOWN ? [...shown, `and ${holes.length - HOLES_SHOWN} more`] : shown,
    );
  }
}

function warnOfUnknowns(runtime: Runtime, { groups }: Coverage): void {
  for (const { label, items } of groups) {
    for (const { name, unbinned } of items.filter((item) => item.unbinned.unknown > 0)) {
      const samples = plural(unbinned.unknown, "sample");
      runtime.warn({
        name: "unknown-sample",
        message: `${samples} of ${label}/${name} had X or Z, and hit no bucket`,
      });
    }
  }
}

/** Makes the coverage of a test, and sees that it is checked and handed on when the test ends. */
export function startCoverage(runtime: Runtime, checkers: readonly Checker[]): Coverage {
  const coverage = new Coverage((error) => runtime.fail(error));
  const { coverage: file, onCoverage } = runtime.options;
  runtime.hooks.push({
    check: () => checkGoals(runtime, coverage),
    report: () => warnOfUnknowns(runtime, coverage),
    close({ name: test, seed }) {
      if (file === undefined && !onCoverage) return;
      const code = readCodeCoverage(runtime.design, runtime.kernel);
      const run = { test, seed, parameters: runtime.design.parameters, passed: !runtime.failed };
      const all = [...checkers, ...checkersOfDesign(runtime.kernel)];
      const data = recordRun({ ...run, coverage, checkers: all, code });
      onCoverage?.(data);
      if (file !== undefined) appendCoverage(file, data);
    },
  });
  return coverage;
}
