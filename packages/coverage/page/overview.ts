// The first page, and the list of all holes.
import { sum } from "../../support/collections.js";
import { plural } from "../../support/text.js";
import { CODE_KINDS } from "../data/format.js";
import type { Measure, Report } from "../report/model.js";
import * as query from "../report/queries.js";
import { amount, fraction, gradeOf, percent, type Score } from "../report/score.js";
import { BucketPainter } from "./buckets.js";
import { checkerButton } from "./checker-pages.js";
import { holeChips, nameOf, unitTable } from "./code-pages.js";
import { type Content, el, link, paged, table } from "./dom.js";
import { groupTable } from "./group-page.js";
import { planSummary } from "./plan-page.js";
import { type View, card, note, tile } from "./widgets.js";

export function countHoles({ totals }: Report): number {
  const scores = (["functional", "checker", ...CODE_KINDS, "mutation"] as const).flatMap(
    (m) => totals[m] ?? [],
  );
  return sum(scores, ({ hit, total }) => total - hit);
}

/** A function, so that a row is drawn only when its page of the list is shown. */
type HoleRow = () => Content;

function holeRow(title: Content, missing: number, chips: () => Content): HoleRow {
  const count = el("small", "", plural(missing, "hole"));
  return () => el("div", "holes", el("h4", "", title, count), chips());
}

function holeRows(view: View, chipsEach: number): HoleRow[] {
  const { groups, checkers, code, mutation } = view.report;
  const items = groups
    .filter(({ weight }) => weight > 0)
    .flatMap(query.gradedViews)
    .flatMap((group) => group.items.map((item) => ({ group, item })))
    .filter(({ item }) => item.definition.weight > 0 && gradeOf(item.score) < 1)
    .sort((a, b) => gradeOf(a.item.score) - gradeOf(b.item.score))
    .map(({ group, item }) => {
      const names = [group.name, item.definition.name];
      return holeRow(
        link(["group", ...names], names.join(" / ")),
        item.score.total - item.score.hit,
        () => new BucketPainter(view, group, item).chips(query.holesOf(item), chipsEach),
      );
    });
  const idle = checkers.filter((checker) => !query.isExercised(checker));
  const idleRow = holeRow(link(["checkers"], "Checkers never exercised"), idle.length, () =>
    paged(el("div", "chips"), idle, (one) => checkerButton(view, one, "chip poor"), chipsEach),
  );
  const units = code.instances.flatMap((unit) => {
    const missing = unit.points.filter(query.isHole).length;
    const title = link(["instance", nameOf(unit)], nameOf(unit));
    return missing > 0 ? holeRow(title, missing, () => holeChips(view, "instance", unit)) : [];
  });
  const survivors = query.SURVIVORS.flatMap(({ verdict, title }) => {
    const own = query.survivorsOf(mutation?.faults ?? [], verdict);
    const chip = ({ source, line, change }: (typeof own)[number]): Content =>
      Object.assign(
        link(["mutation"], `${code.sources[source].file.split("/").at(-1)}:${line}: ${change}`),
        {
          className: "chip poor",
        },
      );
    const chips = (): Content => paged(el("div", "chips"), own, chip, chipsEach);
    return own.length > 0
      ? holeRow(link(["mutation"], `Faults / ${title}`), own.length, chips)
      : [];
  });
  return [...survivors, ...items, ...(idle.length > 0 ? [idleRow] : []), ...units];
}

function holesCard(view: View, rowsShown: number, chipsEach: number): HTMLElement {
  const rows = holeRows(view, chipsEach);
  return card(
    "Holes",
    el("small", "", `${amount(countHoles(view.report))} open`),
    rows.length > 0 ? paged(el("div"), rows, (row) => row(), rowsShown) : note("Nothing is left."),
  );
}

export function holesPage(view: View): Content {
  return [el("h1", "", "What is left to hit"), holesCard(view, 50, 40)];
}

function totalTile(report: Report, measure: Measure, score: Score): HTMLElement {
  const { title, unit } = query.MEASURES[measure];
  const waived =
    measure === "mutation"
      ? report.mutation!.faults.length - score.total
      : sum(report.code.instances, ({ points }) =>
          sum(points, (point) => Number(point.kind === measure && point.waiver !== undefined)),
        );
  const notes = [
    `${fraction(score)} ${unit}`,
    ...(measure === "functional" ? [`item mean ${percent(report.mean)}`] : []),
    ...(waived > 0 ? [`${amount(waived)} waived`] : []),
  ];
  return tile(title, score, ...notes);
}

function metricTable({ metrics }: Report): Content {
  return table(["Name", ">Runs", ">Min", ">Mean", ">Max", ">Total"], metrics, (metric) => {
    const { name, runs, min, max, total } = metric;
    return [name, ...[runs, min, total / runs, max, total].map(amount)];
  });
}

export function overviewPage(view: View): Content {
  const { report } = view;
  const { plan, groups, code, metrics, runs, warnings } = report;
  const failed = runs.filter((run) => !run.passed).length;
  const tiles = query.totalsOf(report).map(([measure, score]) => totalTile(report, measure, score));
  const holes = countHoles(report);
  const facts = [
    query.describeRuns(report),
    failed > 0 ? `${amount(failed)} failed` : "all passed",
    tiles.length === 0 ? "nothing was measured" : holes > 0 ? plural(holes, "hole") : "no holes",
  ];
  const cards = [
    holes > 0 && holesCard(view, 6, 8),
    plan && card("Plan", link(["plan"], "Details"), planSummary(plan)),
    groups.length > 0 && card("Groups", undefined, groupTable(view, groups, 12)),
    metrics.length > 0 && card("Metrics", undefined, metricTable(report)),
  ];
  return [
    el("h1", "", plan?.title ?? "Coverage"),
    note(facts.join(" · ")),
    el("div", "tiles", tiles),
    warnings.length > 0 &&
      el(
        "div",
        "warnings",
        paged(el("ul"), warnings, ({ name, message }) => el("li", "", `${message} [${name}]`), 3),
      ),
    el("div", "grid halves", cards),
    code.modules.length > 0 &&
      card("Code by module", undefined, unitTable(view, "module", code.modules)),
  ];
}
