// Annotated source: each line with its count, its branch arms and its waivers.
import { groupBy } from "../../support/collections.js";
import type { CodePoint } from "../report/model.js";
import { describePoint, isHole } from "../report/queries.js";
import { amount } from "../report/score.js";
import { type Content, button, el, paged } from "./dom.js";
import { type View, card, showDetails, tag } from "./widgets.js";

const PAGE_LINES = 1500;
const CONTEXT_LINES = 4;
const TOKENS =
  /(\/\/.*|"[^"]*"|\b(?:always|assign|begin|case[xz]?|default|else|end\w*|for|function|generate|if|initial|inout|input|integer|localparam|module|negedge|or|output|parameter|posedge|reg|task|while|wire)\b)/;

export function toneOf(points: readonly CodePoint[]): string {
  const hit = points.some(({ count }) => count > 0);
  if (points.some(isHole)) return hit ? "fair" : "poor";
  return points.some(({ waiver }) => waiver !== undefined) ? "waived" : hit ? "good" : "";
}

export function showPoint(view: View, point: CodePoint): void {
  const { sources, waivers } = view.report.code;
  showDetails(view, {
    ...point,
    title: describePoint(point),
    subtitle: `${sources[point.source].file}:${point.line}`,
    remark: [
      point.waiver !== undefined && tag("waived", `waived: ${waivers[point.waiver].reason}`),
      point.count >= 100 && tag("none", "from 100 on, a count may be too low"),
    ],
  });
}

function highlighted(text: string): Content {
  const style = (token: string): string => (/^\w/.test(token) ? "keyword" : "comment");
  return text.split(TOKENS).map((part, at) => (at % 2 ? el("span", style(part), part) : part));
}

function sourceLine(view: View, line: number, text: string, points: CodePoint[]): HTMLElement {
  const face = (point: CodePoint, className: string, label: string): Content =>
    button(className, label + amount(point.count), () => showPoint(view, point));
  const [least] = points.filter(({ kind }) => kind === "line").sort((a, b) => a.count - b.count);
  const arms = points
    .filter(({ kind }) => kind === "branch")
    .map((arm) => face(arm, `chip ${toneOf([arm])}`, `${arm.label} `));
  return el(
    "div",
    `line ${toneOf(points)}`,
    el("span", "number muted", String(line)),
    el("span", "number", least && face(least, "plain", "")),
    el("code", "", highlighted(text)),
    el("span", "chips", arms),
  );
}

/** The stretch of a file that the points span, or if that is long the part around `focus`. */
export function sourceCard(
  view: View,
  source: number,
  points: readonly CodePoint[],
  focus?: number,
): HTMLElement {
  const { file, text } = view.report.code.sources[source];
  const lines = text.trimEnd().split("\n");
  const marked = [...points.map(({ line }) => line), ...(focus ? [focus] : [])].sort(
    (a, b) => a - b,
  );
  const first = Math.max(1, marked[0] - CONTEXT_LINES, (focus ?? 0) - PAGE_LINES / 2);
  const last = Math.min(marked.at(-1)! + CONTEXT_LINES, Math.max(lines.length, marked.at(-1)!));
  const executable = points.filter(({ kind }) => kind !== "toggle");
  const byLine = groupBy(executable, ({ line }) => line);
  const row = (line: number): Content => {
    const shown = sourceLine(view, line, lines[line - 1] ?? "", byLine.get(line) ?? []);
    shown.classList.toggle("focus", line === focus);
    return shown;
  };
  const numbers = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const legend = [
    tag("good", "run"),
    tag("fair", "partly run"),
    tag("poor", "never run"),
    tag("waived", "waived"),
  ];
  return card(file, el("span", "", legend), paged(el("div", "source"), numbers, row, PAGE_LINES));
}
