// What a regression says when it ends.
import { join } from "node:path";
import { describeParameters, withParameters } from "../../../coverage/index.js";
import { fraction, gradeOf, percent, survivorsText } from "../../../coverage/tools.js";
import { groupBy } from "../../../support/collections.js";
import { plural, printable } from "../../../support/text.js";
import { flagWords, tsimCommand } from "../../common/arguments.js";
import { paint } from "../../common/terminal.js";
import type { ResultsFolder } from "../store/folder.js";
import type { Cause, Outcome, RunSummary, Summary } from "../store/format.js";
import type { Gathered } from "./gather.js";

const CAUSES_SHOWN = 10;
const REPORT_LINES_SHOWN = 12;
const TESTS_SHOWN = 5;
const SEEDS_SHOWN = 8;
const COMBINATIONS_SHOWN = 32;

export function describeRegression(
  { summary, grades, mutation }: Gathered,
  folder: ResultsFolder,
): string {
  const { causes, warnings = [], runs, problems, counts, faults } = summary;
  const more = ({ length }: readonly unknown[], what: string): string | false =>
    length > CAUSES_SHOWN &&
    `${plural(length - CAUSES_SHOWN, what)} in ${folder.path("summary")}\n`;
  const title = (what: string, index: number, total: number, count: number): string =>
    `${what} ${index + 1} of ${total}: ${plural(count, "run")}`;
  const resume = tsimCommand([
    faults ? "mutate" : "regress",
    "--resume",
    ...flagWords("--out", folder.root),
  ]);
  const waivers = mutation?.waivers.flatMap((file) => flagWords("--waivers", file)) ?? [];
  const isRefused = faults && counts.failed > 0;
  return [
    ...warnings.slice(0, CAUSES_SHOWN).map((warning, index) => {
      const heading = paint.yellow(title("Warning", index, warnings.length, warning.runs));
      const own = runs.filter((run) => run.warnings?.includes(index));
      return describeCause(heading, warning, own, folder);
    }),
    more(warnings, "more warning"),
    ...causes.slice(0, CAUSES_SHOWN).map((cause, index) => {
      const heading = paint.red(title("Cause", index, causes.length, cause.count));
      const own = runs.filter((run) => run.cause === index);
      return describeCause(heading, cause, own, folder);
    }),
    more(causes, "more cause"),
    describeSweep(runs),
    mutation?.report && survivorsText(mutation.report),
    ...problems.map((problem) => paint.notices(`error: ${printable(problem)}`)),
    grades &&
      `coverage: ${grades}; ${tsimCommand(["cover", "report", folder.path("coverage"), ...waivers])}`,
    `results: ${folder.root}`,
    counts.missing + (faults?.missing ?? 0) > 0 &&
      !isRefused &&
      `to run what is missing: ${resume}`,
    faults && !isRefused ? describeFaults(summary, faults) : describeCounts(summary),
  ]
    .filter(Boolean)
    .join("\n");
}

export function describeSeeds({ first, count }: Summary["seeds"]): string {
  return count === 1 ? `seed ${first}` : `seeds ${first} to ${first + count - 1}`;
}

function describeCause(
  title: string,
  { report, log, repeat }: Pick<Cause, "report" | "log" | "repeat">,
  runs: readonly RunSummary[],
  folder: ResultsFolder,
): string {
  // The waveform comes after an empty line, and is left to the log.
  const story = printable(report).split("\n\n")[0].split("\n").slice(0, REPORT_LINES_SHOWN);
  const lines = [
    ...story.map(paint.notices),
    ...describeRuns(runs),
    `log: ${join(folder.root, log)}`,
    `to repeat: ${repeat}`,
  ];
  return `${title}\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

function describeRuns(runs: readonly RunSummary[]): string[] {
  const tests = [...groupBy(runs, (run) => withParameters(`"${run.test}"`, run.parameters))];
  const lines = tests.slice(0, TESTS_SHOWN).map(([test, own]) => {
    const seeds = own.map((run) => run.seed);
    const more = seeds.length > SEEDS_SHOWN ? ` and ${seeds.length - SEEDS_SHOWN} more` : "";
    const listed = seeds.slice(0, SEEDS_SHOWN).join(", ");
    return `test ${printable(test)}, seed${seeds.length > 1 ? "s" : ""} ${listed}${more}`;
  });
  const hidden = tests.length - TESTS_SHOWN;
  return hidden > 0 ? [...lines, `and ${plural(hidden, "more test")}`] : lines;
}

/** A line for each combination. If there are too many to show, those that did not pass come first. */
function describeSweep(runs: readonly RunSummary[]): string | undefined {
  if (!runs[0]?.parameters) return undefined;
  const rows = [...groupBy(runs, (run) => describeParameters(run.parameters))].map(
    ([label, own]) => {
      const count = (outcome: Outcome): number =>
        own.filter((run) => run.outcome === outcome).length;
      const counts = {
        passed: count("passed"),
        failed: count("failed"),
        missing: count("missing"),
      };
      return { label: printable(label), counts, passed: counts.passed === own.length };
    },
  );
  const hidden = rows.length - COMBINATIONS_SHOWN;
  if (hidden > 0) rows.sort((a, b) => Number(a.passed) - Number(b.passed)).length -= hidden;
  const width = Math.max(...rows.map(({ label }) => label.length));
  const lines = rows.map(
    ({ label, counts, passed }) =>
      `${label.padEnd(width)}  ${(passed ? paint.green : paint.red)(describeOutcomes(counts))}`,
  );
  if (hidden > 0) lines.push(`and ${plural(hidden, "more combination")}`);
  return `Sweep\n${lines.map((line) => `  ${line}\n`).join("")}`;
}

function describeOutcomes({ passed, failed, missing }: Record<Outcome, number>): string {
  return `${passed} passed, ${failed} failed${missing > 0 ? `, ${missing} with no result` : ""}`;
}

function describeFaults(
  { coverage, status, seeds, shard }: Summary,
  { caught, unnoticed, masked, unreached, waived, missing }: NonNullable<Summary["faults"]>,
): string {
  const score = coverage.mutation ?? { hit: 0, total: 0 };
  const others = [
    [unnoticed, "not noticed"],
    [masked, "never at a port"],
    [unreached, "never reached"],
    [waived, "waived"],
    [missing, "with no result"],
  ] as const;
  const text = [
    `${fraction(score)} faults caught (${percent(gradeOf(score))})`,
    ...others.flatMap(([count, what]) => (count > 0 ? `${count} ${what}` : [])),
  ].join(", ");
  const colour = status !== 0 ? paint.red : caught < score.total ? paint.yellow : paint.green;
  return `${colour(text)} (${describeScope({ seeds, shard })})`;
}

function describeScope({ seeds, shard }: Pick<Summary, "seeds" | "shard">): string {
  return describeSeeds(seeds) + (shard ? `, shard ${shard.index}/${shard.count}` : "");
}

function describeCounts(summary: Summary): string {
  const { counts, status, warnings = [], compileWarnings = [] } = summary;
  const warned = warnings.reduce((sum, { count }) => sum + count, compileWarnings.length);
  const parts = [
    describeOutcomes(counts),
    counts.skipped > 0 && `${counts.skipped} skipped`,
    warned > 0 && plural(warned, "warning"),
  ];
  return `${(status === 0 ? paint.green : paint.red)(parts.filter(Boolean).join(", "))} (${describeScope(summary)})`;
}
