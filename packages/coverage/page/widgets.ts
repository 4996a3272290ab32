// The parts that many pages share: bars, cards, tags, and the panel that names a bucket's tests.
import type { Run } from "../data/format.js";
import { withParameters } from "../data/parameters.js";
import type { Report } from "../report/model.js";
import { type Score, amount, fraction, gradeOf, percent } from "../report/score.js";
import { type Content, button, el, table } from "./dom.js";

/** What every page is drawn from. */
export interface View {
  readonly report: Report;
  /** Whether lists put what is least covered first, or keep their own order. */
  holesFirst: boolean;
}

export function tone(score: Score): string {
  const grade = gradeOf(score);
  return score.total === 0 ? "none" : grade === 1 ? "good" : grade >= 0.75 ? "fair" : "poor";
}

export function bar(share: number, className: string): HTMLElement {
  const fill = el("span");
  fill.style.width = `${100 * share}%`;
  return el("span", `bar ${className}`, fill);
}

/** A bar with its percentage, and unless it is `brief` its fraction. */
export function meter(score: Score, brief = false): HTMLElement {
  if (score.total === 0) return el("span", "meter muted", "–");
  return el(
    "span",
    "meter",
    bar(gradeOf(score), tone(score)),
    el("b", "", percent(gradeOf(score))),
    !brief && el("small", "", fraction(score)),
  );
}

export function tile(title: string, score: Score, ...notes: string[]): HTMLElement {
  return el(
    "div",
    "tile",
    el("h3", "", title),
    el("strong", "", score.total === 0 ? "–" : percent(gradeOf(score))),
    bar(gradeOf(score), tone(score)),
    notes.map((note) => el("small", "", note)),
  );
}

export function card(title: Content, aside: Content, ...content: Content[]): HTMLElement {
  return el("section", "card", el("header", "", el("h2", "", title), aside), content);
}

export function tag(tone: string, text: string): HTMLElement {
  return el("span", `tag ${tone}`, text);
}

export function note(text: string): HTMLElement {
  return el("p", "muted", text);
}

export function ordered<T>(view: View, entries: readonly T[], grade: (entry: T) => number): T[] {
  return view.holesFirst ? entries.toSorted((a, b) => grade(a) - grade(b)) : [...entries];
}

export function verdict(run: Run): HTMLElement {
  return run.passed ? tag("good", "passed") : tag("poor", "failed");
}

export interface Details {
  readonly title: string;
  readonly subtitle: string;
  readonly count: number;
  /** Pairs of a run and a count. */
  readonly by: readonly number[];
  readonly remark?: Content;
}

export function closeDetails(): void {
  document.querySelector("aside")?.remove();
}

export function showDetails({ report }: View, details: Details): void {
  const { title, subtitle, count, by, remark } = details;
  const hits = by.flatMap((run, at) => (at % 2 ? [] : { run: report.runs[run], n: by[at + 1] }));
  const rest = hits.reduce((left, { n }) => left - n, count);
  const runs = table(
    ["Test", ">Seed", ">Hits"],
    hits.sort((a, b) => b.n - a.n),
    ({ run, n }) => [
      [withParameters(run.test, run.parameters), !run.passed && verdict(run)],
      String(run.seed),
      amount(n),
    ],
  );
  const close = Object.assign(button("close", "×", closeDetails), { ariaLabel: "Close" });
  closeDetails();
  document.body.append(
    el(
      "aside",
      "",
      card(
        title,
        close,
        note(subtitle),
        el("p", "", count === 0 ? "No test hit it." : `Hits: ${amount(count)}`, remark),
        count > 0 && runs,
        rest > 0 && note(`${amount(rest)} more from other runs`),
      ),
    ),
  );
}
