// Code coverage: the tables of instances and modules, one of them in full, and the waivers.
import { groupBy } from "../../support/collections.js";
import { CODE_KINDS } from "../data/format.js";
import type { CodePoint, CodeUnit } from "../report/model.js";
import { MEASURES, describePoint, isHole } from "../report/queries.js";
import { addScores, amount, fraction, gradeOf } from "../report/score.js";
import { type Content, button, el, link, paged, table } from "./dom.js";
import { showPoint, sourceCard, toneOf } from "./source.js";
import { type View, card, meter, note, ordered, tile } from "./widgets.js";

export type UnitKind = "instance" | "module";

export function unitsOf({ report: { code } }: View, kind: UnitKind): readonly CodeUnit[] {
  return kind === "instance" ? code.instances : code.modules;
}

export function nameOf(unit: CodeUnit): string {
  return unit.path.join(".");
}

function unitGrade({ scores }: CodeUnit): number {
  const score = addScores([scores.line, scores.branch]);
  return score.total === 0 ? 1 : gradeOf(score);
}

export function unitTable(view: View, kind: UnitKind, units: readonly CodeUnit[]): Content {
  const cells = (unit: CodeUnit): Content[] => [
    link([kind, nameOf(unit)], nameOf(unit)),
    ...CODE_KINDS.map((measure) => meter(unit.scores[measure])),
  ];
  return table(["Name", "Line", "Branch", "Toggle"], ordered(view, units, unitGrade), cells, 25);
}

/** Links to the lines and arms that were never hit, and to the signals that did not fully toggle. */
export function holeChips(view: View, kind: UnitKind, unit: CodeUnit): Content {
  const holes = groupBy(unit.points.filter(isHole), (point) =>
    point.kind === "toggle" ? point.family : point,
  );
  const chip = ([point]: CodePoint[]): Content => {
    const file = view.report.code.sources[point.source].file.replace(/.*\//, "");
    const place = `${file}:${point.line} ${describePoint(point)}`;
    const route = [kind, nameOf(unit), point.source, point.line];
    const shown = link(route, point.kind === "toggle" ? `toggle ${point.family}` : place);
    shown.className = `chip ${point.kind === "toggle" ? "fair" : "poor"}`;
    return shown;
  };
  return holes.size > 0 && paged(el("div", "chips"), [...holes.values()], chip, 12);
}

function toggleCard(view: View, points: readonly CodePoint[]): Content {
  const signals = [...groupBy(points, ({ family }) => family).values()].map((edges) => {
    const graded = edges.filter(({ waiver }) => waiver === undefined);
    const hit = graded.filter(({ count }) => count > 0).length;
    return { edges, score: { hit, total: graded.length } };
  });
  const mark = (point: CodePoint): Content => {
    const shown = button(toneOf([point]), point.edge === "rise" ? "↑" : "↓", () =>
      showPoint(view, point),
    );
    return Object.assign(shown, { title: `${describePoint(point)}: ${amount(point.count)}` });
  };
  const rows = table(
    ["Signal", "Bits, most significant first", "Toggled"],
    ordered(view, signals, ({ score }) => (score.total === 0 ? 1 : gradeOf(score))),
    ({ edges, score }) => [
      edges[0].family,
      paged(el("div", "toggles"), edges.toReversed(), mark, 64),
      meter(score),
    ],
    50,
  );
  return signals.length > 0 && card("Toggles", undefined, rows);
}

/** `source` and `line` pick a line to scroll to. */
export function unitPage(
  view: View,
  kind: UnitKind,
  [name, source, line]: readonly (string | undefined)[],
): Content {
  const units = unitsOf(view, kind);
  const unit = units.find((unit) => nameOf(unit) === name);
  if (!unit) return undefined;
  const children = units.filter(
    (other) => other.path.length === unit.path.length + 1 && nameOf(other).startsWith(`${name}.`),
  );
  const tiles = CODE_KINDS.map((measure) => {
    const { title, unit: counted } = MEASURES[measure];
    return tile(title, unit.scores[measure], `${fraction(unit.scores[measure])} ${counted}`);
  });
  const holes = holeChips(view, kind, unit);
  const sources = [...groupBy(unit.points, (point) => point.source)].map(([index, points]) =>
    sourceCard(view, index, points, String(index) === source ? Number(line) : undefined),
  );
  return [
    el("h1", "", nameOf(unit)),
    kind === "module"
      ? note("All instances of the module together.")
      : el("p", "muted", "With all below it. Module ", link(["module", unit.module], unit.module)),
    el("div", "tiles", tiles),
    holes && card("Holes", undefined, holes),
    children.length > 0 && card("Instances in it", undefined, unitTable(view, kind, children)),
    sources,
    toggleCard(
      view,
      unit.points.filter((point) => point.kind === "toggle"),
    ),
  ];
}

export function waiversPage({ report }: View): Content {
  const rows = table(["Where", "Reason", ">Points waived"], report.code.waivers, (waiver) => [
    waiver.origin,
    waiver.reason,
    amount(waiver.waived),
  ]);
  return [
    el("h1", "", "Waivers"),
    note("Code that was never hit, and is left out of the grades for a stated reason."),
    card("From files and comments", undefined, rows),
  ];
}
