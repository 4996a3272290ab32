// tsim cover: reports on coverage files, merges them, or ranks their runs.
import manifest from "../../../package.json" with { type: "json" };
import * as tools from "../../coverage/tools.js";
import { Status } from "../../sim-kernel/index.js";
import { writeOutput } from "../../support/files.js";
import type { Flags } from "../../support/flags.js";
import { nearest } from "../../support/names.js";
import { checkOutputs } from "../../support/outputs.js";
import { plural, printableLine } from "../../support/text.js";
import { StoredFileError } from "../../support/versioned.js";
import { COMPILE_FLAGS, type WarningPolicy } from "../../verilog-parser/index.js";
import { type FlagValues, parseArguments, UsageError } from "../common/arguments.js";
import { outputsOf } from "../common/outputs.js";
import { takeWarningFlags, warnOfCodePages } from "../common/sources.js";
import { paint, print, say, warnAll } from "../common/terminal.js";

const DEFAULT_HOLES = 8;

const REPORT_FLAGS = {
  "--plan": { value: "FILE", help: "report: grade the sections of this verification plan" },
  "--waivers": {
    value: "FILE",
    many: true,
    help: "report: excuse the code and the faults that this file lists",
  },
  "--fail-under": {
    value: "[KIND=]N",
    many: true,
    help: "report: exit 1 under N% functional (or checker, line, branch, toggle, mutation, plan)",
  },
  "--holes": {
    value: "N|all",
    help: `report: how many holes to list for each item (default ${DEFAULT_HOLES})`,
    parse: (text: string) => (text === "all" ? Infinity : /^\d+$/.test(text) ? +text : undefined),
    expects: 'a whole number or "all"',
  },
  "--html": { value: "FILE", help: "report: write one self-contained page" },
  "--lcov": { value: "FILE", help: "report: write line and branch coverage as LCOV" },
  "--ucis": { value: "FILE", help: "report: write everything as UCIS XML" },
} as const satisfies Flags;

const MERGE_FLAGS = {
  "--out": { value: "FILE", help: "merge: the coverage file to write" },
} as const satisfies Flags;

const RANK_FLAGS = {
  "--json": { help: "rank: print the runs as JSON" },
} as const satisfies Flags;

const OWN_FLAGS = { ...REPORT_FLAGS, ...MERGE_FLAGS, ...RANK_FLAGS };
const WARNING_FLAGS = { "-W": COMPILE_FLAGS["-W"] };

export const FLAGS = { ...OWN_FLAGS, ...WARNING_FLAGS };

type Action = (
  files: string[],
  flags: FlagValues<typeof OWN_FLAGS>,
  policy: WarningPolicy,
) => number;

const report: Action = (files, flags, policy) => {
  const written = [flags["--plan"] ?? [], flags["--waivers"] ?? []].flat();
  checkOutputs(outputsOf(flags), [...files, ...written]);
  warnOfCodePages(policy, written);
  const thresholds = (flags["--fail-under"] ?? []).map((text) => {
    const threshold = tools.parseThreshold(text);
    if (threshold) return threshold;
    throw new UsageError(`--fail-under takes a percentage, such as 90 or line=90, not "${text}"`);
  });
  const plan = flags["--plan"] === undefined ? undefined : tools.readPlan(flags["--plan"]);
  const waivers = flags["--waivers"]?.flatMap((file) => tools.readWaivers(file));
  const graded = tools.buildReport(tools.mergeCoverageFiles(files), { plan, waivers });
  const stamp = { toolVersion: manifest.version, time: new Date() };
  const exports = [
    ["--html", () => tools.reportHtml(graded)],
    ["--lcov", () => tools.reportLcov(graded)],
    ["--ucis", () => tools.reportUcis(graded, stamp)],
  ] as const;
  if (flags["--lcov"] && !graded.totals.line) {
    throw new UsageError("--lcov needs code coverage: run with --code-coverage");
  }
  for (const [flag, render] of exports) {
    const file = flags[flag];
    if (file !== undefined) writeOutput(file, render());
  }
  print(tools.reportText(graded, flags["--holes"] ?? DEFAULT_HOLES).trimEnd());
  const errors = warnAll(policy, graded.warnings);
  const missed = tools.missedThresholds(graded, thresholds);
  for (const message of missed) say(paint.notices(`error: ${printableLine(message)}`));
  return errors.length + missed.length > 0 ? Status.failed : Status.passed;
};

const merge: Action = (files, { "--out": out }, policy) => {
  if (out === undefined) throw new UsageError("tsim cover merge needs --out FILE");
  // It may be one of the inputs, since it keeps all that they hold.
  checkOutputs([{ flag: "--out", file: out, kind: "coverage" }]);
  const data = tools.mergeCoverageFiles(files);
  tools.writeCoverage(out, data);
  const errors = warnAll(policy, tools.runWarnings(data.runs));
  say(`wrote ${out}: ${plural(data.runs.length, "run")}`);
  return errors.length > 0 ? Status.failed : Status.passed;
};

const rank: Action = (files, flags) => {
  const data = tools.mergeCoverageFiles(files, tools.RANKING_LIMITS);
  const ranked = tools.rankRuns(data);
  const runs = ranked.map(({ run: { test, seed, parameters, passed }, adds }) => ({
    test,
    seed,
    parameters,
    passed,
    adds,
  }));
  print(
    flags["--json"]
      ? JSON.stringify({ version: 1, runs }, undefined, 2)
      : tools.rankingText(ranked, data.runs.length).trimEnd(),
  );
  return Status.passed;
};

const ACTIONS = new Map<string, [Action, Flags]>([
  ["report", [report, REPORT_FLAGS]],
  ["merge", [merge, MERGE_FLAGS]],
  ["rank", [rank, RANK_FLAGS]],
]);

export async function main([name = "", ...words]: readonly string[]): Promise<number> {
  const chosen = ACTIONS.get(name);
  if (!chosen) {
    const near = nearest(name, [...ACTIONS.keys()]);
    const hint = near ? `; did you mean ${near}?` : "";
    throw new UsageError(`tsim cover is followed by report, merge or rank${hint}`);
  }
  const [action, own] = chosen;
  const { flags, rest: others, argv } = parseArguments(words, OWN_FLAGS, WARNING_FLAGS);
  const { policy, rest } = takeWarningFlags(others);
  const foreign = Object.keys(flags).find((flag) => !Object.hasOwn(own, flag));
  if (foreign) throw new UsageError(`${foreign} is not an option of tsim cover ${name}`);
  const files = [...rest, ...argv];
  if (files.length === 0) throw new UsageError("no coverage file was given; --coverage writes one");
  try {
    return action(files, flags, policy);
  } catch (error) {
    if (!(error instanceof StoredFileError)) throw error;
    throw new UsageError(printableLine(error.message));
  }
}
