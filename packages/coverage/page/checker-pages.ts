// How often each checker was exercised, and which fired alongside which groups in each test.
import type { CheckerData, TestActivity } from "../data/format.js";
import { contributorsOf } from "../data/hit-sum.js";
import { withParameters } from "../data/parameters.js";
import { gradedViews, isExercised, unwatchedOf } from "../report/queries.js";
import { amount } from "../report/score.js";
import { BucketPainter } from "./buckets.js";
import { type Content, button, el, link, paged, table } from "./dom.js";
import { type View, card, note, ordered, showDetails, tag, verdict } from "./widgets.js";

const TESTS_ACROSS = 8;

export function checkerButton(view: View, checker: CheckerData, className: string): HTMLElement {
  const { name, kind, counts } = checker;
  const details = { title: name, subtitle: kind, count: counts[0], by: contributorsOf(checker, 0) };
  return button(className, name, () => showDetails(view, details));
}

function unwatchedCard(view: View): Content {
  const rows = view.report.groups
    .flatMap(gradedViews)
    .flatMap((group) => group.items.map((item) => ({ group, item, buckets: unwatchedOf(item) })))
    .filter(({ buckets }) => buckets.length > 0);
  const list = table(["Item", "Buckets"], rows, ({ group, item, buckets }) => [
    link(["group", group.name, item.definition.name], `${group.name} / ${item.definition.name}`),
    new BucketPainter(view, group, item).chips(buckets, 8),
  ]);
  return card(
    "Stimulus that no checker watched",
    undefined,
    rows.length > 0 ? list : note("None: every bucket was hit in a run in which a checker fired."),
  );
}

export function checkersPage(view: View): Content {
  const rows = table(
    ["Name", "Kind", ">Real passes", ">Vacuous", ">Failures", ""],
    ordered(view, view.report.checkers, (checker) => Number(isExercised(checker))),
    (checker) => [
      checkerButton(view, checker, "plain"),
      checker.kind,
      ...[checker.counts[0], checker.vacuous, checker.failures].map(amount),
      [
        isExercised(checker) ? tag("good", "exercised") : tag("poor", "never exercised"),
        checker.failures > 0 && tag("poor", "failed"),
      ],
    ],
  );
  return [
    el("h1", "", "Checkers"),
    note("A checker is exercised once it has passed for real, and not for lack of its trigger."),
    card("Checks, scoreboards and assertions", undefined, rows),
    unwatchedCard(view),
  ];
}

/** A column for each test, and a row for each group and checker. */
function activityMatrix({ report }: View, tests: readonly TestActivity[]): Content {
  const rowsOf = (kind: "groups" | "checkers", title: string): (() => Content)[] => {
    const amounts = tests.map((test) => new Map(test[kind]));
    const cell = (count: number | undefined, { groups, checkers }: TestActivity): Content => {
      if (count !== undefined) return el("td", "good", amount(count));
      const unchecked = kind === "checkers" && groups.length > 0 && checkers.length === 0;
      return el("td", unchecked ? "fair" : "none", "–");
    };
    const names = report[kind].map((one) => ("declaredName" in one ? one.declaredName : one.name));
    const rows = [...new Set(names)].map((name) => () => {
      const cells = tests.map((test, at) => cell(amounts[at].get(name), test));
      return el("tr", "", el("th", "", name), cells);
    });
    return rows.length > 0 ? [() => el("tr", "", el("th", "", el("h3", "", title))), ...rows] : [];
  };
  const heading = ({ name, groups, checkers }: TestActivity): Content =>
    el("th", "test", name, groups.length > 0 && checkers.length === 0 && tag("fair", "unchecked"));
  const matrix = el("table", "matrix", el("tr", "", el("th"), tests.map(heading)));
  const rows = [...rowsOf("groups", "Groups: samples"), ...rowsOf("checkers", "Checkers: firings")];
  return paged(matrix, rows, (row) => row(), 50);
}

export function testsPage(view: View): Content {
  const { tests, runs, groups, checkers } = view.report;
  const batches = Array.from({ length: Math.ceil(tests.length / TESTS_ACROSS) }, (_, at) =>
    tests.slice(at * TESTS_ACROSS, (at + 1) * TESTS_ACROSS),
  );
  const runRows = table(
    ["Test", ">Seed", ">Points hit", "Result"],
    ordered(view, runs, (run) => Number(run.passed)),
    (run) => [
      withParameters(run.test, run.parameters),
      String(run.seed),
      amount(run.reach),
      verdict(run),
    ],
    25,
  );
  return [
    el("h1", "", "Tests"),
    note("What each test did over all its seeds, and each run by itself."),
    groups.length + checkers.length > 0 &&
      card(
        "Which checkers fired alongside which groups",
        undefined,
        paged(el("div", "scroll"), batches, (batch) => activityMatrix(view, batch), 3),
      ),
    card("Runs", undefined, runRows),
  ];
}
