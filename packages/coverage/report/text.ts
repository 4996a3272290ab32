// A report or a ranking -> text for a terminal.
import { groupBy } from "../../support/collections.js";
import { plural, printableLine } from "../../support/text.js";
import { type Amount, CODE_KINDS } from "../data/format.js";
import { bucketName } from "../data/layout.js";
import { withParameters } from "../data/parameters.js";
import type { RankedRun } from "../data/rank.js";
import type * as M from "./model.js";
import * as query from "./queries.js";
import { amount, fraction, gradeOf, percent, type Score } from "./score.js";

/** Cells to align in columns, or a line that stands apart from them. */
type Row = readonly string[] | string;

const LINE_WIDTH = 98;
const DEEPEST_INDENT = 20;

/** `alignment` has an `l` or an `r` for each column. */
function table(alignment: string, rows: readonly Row[]): string[] {
  const widths = [...alignment].map((_, column) =>
    rows.reduce(
      (width, row) => Math.max(width, typeof row === "string" ? 0 : (row[column] ?? "").length),
      0,
    ),
  );
  const pad = (cell: string, column: number): string =>
    alignment[column] === "r" ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return rows.map((row) => printableLine(typeof row === "string" ? row : row.map(pad).join("  ")));
}

function paragraphs(sections: readonly (readonly string[])[]): string {
  const shown = sections.filter((lines) => lines.length > 0);
  return shown.map((lines) => lines.map((line) => `${line.trimEnd()}\n`).join("")).join("\n");
}

function section(title: string, alignment: string, rows: readonly Row[]): string[] {
  return rows.length === 0 ? [] : [title, ...table(alignment, rows).map((line) => `  ${line}`)];
}

function scoreCells(score: Score): string[] {
  return score.total === 0 ? ["-", ""] : [percent(gradeOf(score)), fraction(score)];
}

/** The first `limit` entries, and how many more there are. */
function some<T>(entries: readonly T[], limit: number, describe: (entry: T) => string): string[] {
  const more = entries.length - limit;
  return [...entries.slice(0, limit).map(describe), ...(more > 0 ? [`${amount(more)} more`] : [])];
}

/** A label and its entries, on as many lines as they need. */
function wrapped(label: string, entries: readonly string[], separator: string): string[] {
  const lines = [label];
  for (const [at, entry] of entries.entries()) {
    const text = ` ${entry}${at < entries.length - 1 ? separator : ""}`;
    if (at > 0 && lines[lines.length - 1].length + text.length > LINE_WIDTH) {
      lines.push(" ".repeat(Math.min(label.length, DEEPEST_INDENT)));
    }
    lines[lines.length - 1] += text;
  }
  return entries.length > 0 ? lines : [];
}

function totalRows(report: M.Report): Row[] {
  return query.totalsOf(report).map(([measure, score]) => {
    const { title, unit } = query.MEASURES[measure];
    const mean = measure === "functional" ? ` (mean of the items: ${percent(report.mean)})` : "";
    return [title, ...scoreCells(score), unit + mean];
  });
}

function planRows(plan: M.PlanSectionReport, indent = ""): Row[] {
  const below = plan.sections.flatMap((section) => planRows(section, `${indent}  `));
  return [[indent + plan.title, ...scoreCells(plan.score)], ...below];
}

function itemRows(item: M.ItemReport, limit: number): Row[] {
  const { name, weight } = item.definition;
  const notes = [...(weight === 0 ? ["not graded"] : []), ...query.describeUnbinned(item)];
  const holes = some(query.holesOf(item), limit, (hole) => query.describeHole(item, hole));
  return [
    [`  ${name}`, ...scoreCells(item.score), notes.join(", ")],
    ...(limit > 0 ? wrapped("    holes:", holes, " |") : []),
  ];
}

function viewRow({ name, score, samples, mean }: M.GroupView): Row {
  const notes = `${plural(samples, "sample")}, mean of the items ${percent(mean)}`;
  return [name, ...scoreCells(score), notes];
}

function groupRows(group: M.GroupReport, limit: number): Row[] {
  const graded = query.gradedViews(group);
  return [group, ...query.listedInstances(group)].flatMap((view) => [
    viewRow(view),
    ...(graded.includes(view) ? view.items.flatMap((item) => itemRows(item, limit)) : []),
  ]);
}

function checkerRows({ checkers }: M.Report): Row[] {
  if (checkers.length === 0) return [];
  const rows = checkers.map((checker) => [
    checker.name,
    ...[checker.counts[0], checker.vacuous, checker.failures].map(amount),
    query.isExercised(checker) ? "" : "never exercised",
  ]);
  return [["", "real passes", "vacuous", "failures"], ...rows];
}

function testRows({ tests }: M.Report, limit: number): Row[] {
  const list = (label: string, amounts: readonly Amount[]): string[] => {
    const entries = some(amounts, limit, ([name, count]) => `${name} (${amount(count)})`);
    return wrapped(label, entries.length > 0 ? entries : ["none"], ",");
  };
  return tests
    .filter(({ groups, checkers }) => groups.length + checkers.length > 0)
    .flatMap(({ name, groups, checkers }) => [
      name,
      ...list("  groups sampled:", groups),
      ...list("  checkers fired:", checkers),
    ]);
}

function unwatchedRows({ groups }: M.Report, limit: number): Row[] {
  return groups.flatMap(query.gradedViews).flatMap((view) =>
    view.items.flatMap((item) => {
      const names = some(query.unwatchedOf(item), limit, (at) => bucketName(item.axes, at));
      return wrapped(`${view.name}/${item.definition.name}:`, names, " |");
    }),
  );
}

function unitRows(units: readonly M.CodeUnit[]): Row[] {
  if (units.length === 0) return [];
  const rows = units.map(({ path, scores }) => [
    "  ".repeat(path.length - 1) + path[path.length - 1],
    ...CODE_KINDS.flatMap((kind) => scoreCells(scores[kind])),
  ]);
  return [["", ...CODE_KINDS.flatMap((kind) => [kind, ""])], ...rows];
}

function codeHoleRows({ instances, sources }: M.CodeReport, limit: number): Row[] {
  if (limit === 0) return [];
  const describe = ([first, ...others]: readonly M.CodePoint[]): string => {
    const place = `${sources[first.source].file}:${first.line}`;
    if (first.kind !== "toggle") return first.kind === "line" ? place : `${place} ${first.label}`;
    return others.length === 0
      ? query.describePoint(first)
      : `${first.family} (${others.length + 1})`;
  };
  return instances.flatMap(({ path, points }) => {
    const holes = points.filter(query.isHole);
    const rows = CODE_KINDS.flatMap((kind) => {
      const ofKind = holes.filter((point) => point.kind === kind);
      const entries = groupBy(ofKind, (point) => (kind === "toggle" ? point.family : point));
      return wrapped(`  ${kind}:`, some([...entries.values()], limit, describe), " |");
    });
    return rows.length > 0 ? [path.join("."), ...rows] : [];
  });
}

/** At most `limit` survivors of each kind, each with its line and the command that runs it. */
function survivorSections({ mutation, code }: M.Report, limit: number): string[][] {
  const describe = (fault: M.FaultPoint): string => {
    const source = code.sources[fault.source];
    const [before, rest] = query.excerptOf(fault, source);
    const details = [
      before + rest,
      `${" ".repeat(before.length)}^`,
      query.describeSighting(fault),
      fault.repeat && `to run it: ${fault.repeat}`,
    ];
    return [`${source.file}:${fault.line}:${fault.column}: ${fault.change}`, ...details]
      .flatMap((line) => (line ? printableLine(line) : []))
      .join("\n    ");
  };
  return query.SURVIVORS.map(({ verdict, title }) => {
    const own = query.survivorsOf(mutation?.faults ?? [], verdict);
    const listed = limit > 0 ? some(own, limit, describe).map((text) => `  ${text}`) : [];
    return own.length > 0 ? [`${title}: ${plural(own.length, "fault")}`, ...listed] : [];
  });
}

export function survivorsText(report: M.Report): string {
  return paragraphs(survivorSections(report, Infinity));
}

function faultWaiverRows({ mutation }: M.Report): Row[] {
  const waivers = mutation?.faults.flatMap(({ waiver }) => waiver ?? []) ?? [];
  return [...groupBy(waivers, ({ origin }) => origin)].map(([origin, own]) => [
    origin,
    plural(own.length, "fault"),
    own[0].reason,
  ]);
}

function metricRows({ metrics }: M.Report): Row[] {
  if (metrics.length === 0) return [];
  const rows = metrics.map(({ name, runs, min, max, total }) => [
    name,
    ...[runs, min, total / runs, max, total].map(amount),
  ]);
  return [["", "runs", "min", "mean", "max", "total"], ...rows];
}

/** Lists at most `limit` holes for each item, and for each kind of code coverage in an instance. */
export function reportText(report: M.Report, limit: number): string {
  const { code, plan } = report;
  const groups = report.groups.flatMap((group) => groupRows(group, limit));
  const waivers = code.waivers
    .filter(({ waived }) => waived > 0)
    .map(({ origin, waived, reason }) => [origin, plural(waived, "point"), reason]);
  const mutated =
    report.mutation?.modules.map(({ name, score }) => [name, ...scoreCells(score)]) ?? [];
  const totals = totalRows(report);
  return paragraphs([
    section(
      `Coverage of ${query.describeRuns(report)}`,
      "lrrl",
      totals.length > 0 ? totals : ["nothing was measured"],
    ),
    section("Plan", "lrr", plan ? planRows(plan) : []),
    section("Groups", "lrrl", groups),
    section("Checkers", "lrrrl", checkerRows(report)),
    section("Tests", "", testRows(report, Math.max(limit, 16))),
    section("Stimulus that no checker watched", "", unwatchedRows(report, limit)),
    section("Code by instance", "lrrrrrr", unitRows(code.instances)),
    section("Code by module", "lrrrrrr", unitRows(code.modules)),
    section("Code never hit", "", codeHoleRows(code, limit)),
    section("Faults caught, by module", "lrr", mutated),
    ...survivorSections(report, limit),
    section("Waived", "lrl", [...waivers, ...faultWaiverRows(report)]),
    section("Metrics", "lrrrrr", metricRows(report)),
  ]);
}

/** Such as `functional 21.4%, line 100.0%`. */
export function totalsLine(report: M.Report): string {
  const totals = query
    .totalsOf(report)
    .map(([name, score]) => `${name} ${percent(gradeOf(score))}`);
  return totals.join(", ") || "nothing was measured";
}

export function rankingText(ranked: readonly RankedRun[], runs: number): string {
  let total = 0;
  const rows = ranked.map(({ run, adds }) => [
    withParameters(run.test, run.parameters),
    String(run.seed),
    amount(adds),
    amount((total += adds)),
    run.passed ? "" : "failed",
  ]);
  const title = `${amount(ranked.length)} of ${plural(runs, "run")} reach the same coverage`;
  return paragraphs([section(title, "lrrrl", [["test", "seed", "adds", "total"], ...rows])]);
}
