// Finds groups, items, buckets, checkers, tests, instances, signals and lines of source by name.
import { groupBy } from "../../support/collections.js";
import { plural } from "../../support/text.js";
import { bucketName } from "../data/layout.js";
import type { CodeUnit, GroupView, Report } from "../report/model.js";
import { bucketsOf, gradedViews, isHit, listedInstances } from "../report/queries.js";
import { amount } from "../report/score.js";
import { BucketPainter } from "./buckets.js";
import { type UnitKind, nameOf, unitsOf } from "./code-pages.js";
import { type Content, type Route, button, el, link, table } from "./dom.js";
import { type View, card, meter, note, tag } from "./widgets.js";

interface Entry {
  /** What is searched, in lower case. */
  readonly text: string;
  /** Its kind, name and coverage. */
  cells(): Content[];
}

function entry(kind: string, name: string, route: Route, status?: () => Content): Entry {
  return { text: name.toLowerCase(), cells: () => [kind, link(route, name), status?.()] };
}

function* groupEntries(view: View, group: GroupView, withBuckets: boolean): Generator<Entry> {
  yield entry("group", group.name, ["group", group.name], () => meter(group.score));
  for (const item of group.items) {
    const path = `${group.name} / ${item.definition.name}`;
    yield entry("item", path, ["group", group.name, item.definition.name], () => meter(item.score));
    if (!withBuckets) continue;
    const painter = new BucketPainter(view, group, item);
    for (const bucket of bucketsOf(item)) {
      const name = `${path} / ${bucketName(item.axes, bucket)}`;
      const cells = (): Content[] => [
        "bucket",
        button("plain", name, () => painter.show(bucket)),
        tag(isHit(item, bucket) ? "good" : "poor", plural(item.counts[bucket], "hit")),
      ];
      yield { text: name.toLowerCase(), cells };
    }
  }
}

function* unitEntries(kind: UnitKind, unit: CodeUnit): Generator<Entry> {
  const name = nameOf(unit);
  yield entry(kind, name, [kind, name], () => meter(unit.scores.line));
  if (kind === "module") return;
  const toggles = unit.points.filter((point) => point.kind === "toggle");
  for (const [signal, [{ source, line }]] of groupBy(toggles, ({ family }) => family)) {
    yield entry("signal", `${name}.${signal}`, [kind, name, source, line]);
  }
}

function* lineEntries({ code }: Report, unit: CodeUnit): Generator<Entry> {
  const statements = unit.points.filter((point) => point.kind === "line");
  for (const [source, points] of groupBy(statements, (point) => point.source)) {
    const { file, text } = code.sources[source];
    const lines = text.split("\n");
    for (const line of new Set(points.map((point) => point.line))) {
      const name = `${file}:${line} ${lines[line - 1]?.trim() ?? ""}`;
      yield entry("line", name, ["module", nameOf(unit), source, line]);
    }
  }
}

function* allEntries(view: View): Generator<Entry> {
  const { report } = view;
  for (const { name } of report.checkers) yield entry("checker", name, ["checkers"]);
  for (const { name } of report.tests) yield entry("test", name, ["tests"]);
  for (const group of report.groups) {
    const graded = gradedViews(group);
    for (const one of [group, ...listedInstances(group)]) {
      yield* groupEntries(view, one, graded.includes(one));
    }
  }
  for (const kind of ["module", "instance"] as const) {
    for (const unit of unitsOf(view, kind)) yield* unitEntries(kind, unit);
  }
  for (const unit of report.code.modules) yield* lineEntries(report, unit);
}

/** Returns the search page for a query. A result has every word of it. */
export function searcher(view: View): (query: string) => Content {
  let index: Entry[] | undefined;
  return (query) => {
    index ??= [...allEntries(view)];
    const words = query.toLowerCase().split(/\s+/);
    const found = index.filter(({ text }) => words.every((word) => text.includes(word)));
    const results = table(["Kind", "Name", "Coverage"], found, ({ cells }) => cells());
    return [
      el("h1", "", "Search"),
      card(
        query,
        el("small", "", `${amount(found.length)} found`),
        found.length > 0 ? results : note("Nothing has that in its name."),
      ),
    ];
  };
}
