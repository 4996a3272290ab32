// The verification plan, with the coverage behind each section.
import type { PlanMatch, PlanSectionReport } from "../report/model.js";
import { gradeOf } from "../report/score.js";
import { type Content, type Route, el, link, paged, table } from "./dom.js";
import { type View, card, meter, ordered, tag } from "./widgets.js";

interface Entry {
  readonly section: PlanSectionReport;
  readonly depth: number;
}

function outline(section: PlanSectionReport, depth: number): Entry[] {
  return [{ section, depth }, ...section.sections.flatMap((child) => outline(child, depth + 1))];
}

function titleOf({ section, depth }: Entry, ...more: Content[]): HTMLElement {
  const style = section.sections.length > 0 ? "section chapter" : "section";
  const title = el("div", style, section.title, more);
  title.style.paddingLeft = `${depth * 18}px`;
  return title;
}

/** A plan that only holds sections needs no row of its own. */
function entriesOf(plan: PlanSectionReport): Entry[] {
  const bare = plan.patterns.length === 0 && plan.sections.length > 0;
  return (bare ? plan.sections : [plan]).flatMap((section) => outline(section, 0));
}

export function planSummary(plan: PlanSectionReport): Content {
  const cells = (entry: Entry): Content[] => [titleOf(entry), meter(entry.section.score)];
  return table(["Section", "Covered"], entriesOf(plan), cells, 20);
}

function matchChip({ kind, names, score }: PlanMatch): Content {
  const routes: Record<string, Route> = { group: ["group", ...names], check: ["checkers"] };
  const chip = link(routes[kind] ?? ["instance", ...names], names.join(" / "));
  chip.className = `chip ${gradeOf(score) === 1 ? "good" : "poor"}`;
  return chip;
}

function mapping(view: View, { patterns, sections }: PlanSectionReport): Content {
  if (patterns.length + sections.length === 0) return tag("poor", "no coverage is mapped to it");
  const matches = patterns.flatMap(({ matches }) => matches);
  return [
    patterns.map(
      ({ pattern, matches }) => matches.length === 0 && tag("poor", `${pattern} matches nothing`),
    ),
    paged(
      el("div", "chips"),
      ordered(view, matches, ({ score }) => gradeOf(score)),
      matchChip,
      8,
    ),
  ];
}

export function planPage(view: View): Content {
  const { plan } = view.report;
  if (!plan) return undefined;
  const rows = table(["Section", "Measured by", "Covered"], entriesOf(plan), (entry) => [
    titleOf(entry, el("small", "", entry.section.description)),
    mapping(view, entry.section),
    meter(entry.section.score),
  ]);
  return [
    el("header", "", el("h1", "", plan.title), meter(plan.score)),
    el("p", "muted", plan.description),
    card("Sections", undefined, rows),
  ];
}
