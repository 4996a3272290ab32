// What a sound coverage file looks like, so that nothing after the reader meets a damaged one.
import type * as F from "./format.js";
import { axesOf, cellCount, excludedCells, widthOf } from "./layout.js";
import {
  anyObject,
  checked,
  count,
  type Fields,
  flag,
  integer,
  list,
  must,
  number,
  object,
  oneOf,
  optional,
  type Shape,
  text,
} from "../../support/shape.js";

const names = list(text);
const counts = list(count);
const positive = checked(count, (value) => must(value > 0, "must be at least 1"));
const weight = checked(number, (value) => must(value >= 0, "must not be negative"));
const amounts = list<F.Amount>((value) => {
  must(Array.isArray(value) && value.length === 2, "must be a name and a number");
  const [name, amount] = value as unknown[];
  return [text(name), number(amount)];
});

function named<T extends { readonly name: string }>(shape: Shape<T>): Shape<T[]> {
  return checked(list(shape), (entries) =>
    must(new Set(entries.map(({ name }) => name)).size === entries.length, "repeats a name"),
  );
}

const basics: Fields<F.ItemBasics> = { name: text, weight, atLeast: positive, extension: flag };
const listed = { ...basics, buckets: names, ignore: names, illegal: names };
const itemShapes = {
  values: checked(
    object<F.ValuesDefinition>({ kind: oneOf("values"), ...listed, values: list(names) }),
    (item) => must(item.values.length === item.buckets.length, "must have values for each bucket"),
  ),
  transitions: object<F.TransitionsDefinition>({ kind: oneOf("transitions"), ...listed, of: text }),
  cross: object<F.CrossDefinition>({
    kind: oneOf("cross"),
    ...basics,
    of: names,
    ignore: counts,
    illegal: counts,
  }),
};
const itemKind = oneOf("values", "transitions", "cross");
const item: Shape<F.ItemDefinition> = (value) => itemShapes[itemKind(anyObject(value).kind)](value);

/** The shape of something that holds `Hits`, in a file with so many runs. */
function withHits<T extends F.Hits>(runs: number, fields: Fields<Omit<T, keyof F.Hits>>): Shape<T> {
  const witnesses = checked(counts, (pairs) => {
    const sound = pairs.every((value, at) => (at % 2 === 0 ? value < runs : value > 0));
    must(sound && pairs.length % 2 === 0, "must be pairs of a run and a count");
  });
  const by = runs === 1 ? optional(list(witnesses)) : list(witnesses);
  const all = { ...fields, counts, by, unwatched: optional(counts) } as unknown as Fields<T>;
  return checked(object(all), ({ counts, by, unwatched }) => {
    const fits = [by, unwatched].every((row) => !row || row.length === counts.length);
    must(fits, "has lists of different lengths");
  });
}

function checkGroup({ items, instances }: F.GroupData): void {
  for (const item of items) {
    const size = cellCount(axesOf(item, items));
    const excluded = excludedCells(item);
    must(
      size > new Set(excluded).size && excluded.every((cell) => cell < size),
      `has a broken item "${item.name}"`,
    );
    const rows = instances.flatMap(({ items }) => items.filter(({ name }) => name === item.name));
    must(
      rows.length > 0 && rows.every((row) => row.counts.length === size),
      `must have ${size} counts for "${item.name}"`,
    );
  }
  for (const { name } of instances.flatMap((instance) => instance.items)) {
    const defined = items.some((item) => item.name === name);
    must(defined, `has counts for "${name}", which it does not define`);
  }
}

function groupShape(runs: number): Shape<F.GroupData> {
  const strays = { unknown: count, illegal: count, other: count };
  const items = named(withHits<F.ItemHits>(runs, { name: text, ...strays }));
  const instances = named(object<F.GroupInstanceData>({ name: text, samples: count, items }));
  return checked(
    object<F.GroupData>({ name: text, weight, perInstance: flag, items: named(item), instances }),
    checkGroup,
  );
}

function checkModule({ lines, branches, signals, instances }: F.ModuleData): void {
  const toggles = signals.reduce((sum, signal) => sum + 2 * widthOf(signal), 0);
  for (const { path, line, branch, toggle } of instances) {
    const fits =
      line.counts.length === lines.length &&
      branch.counts.length === branches.length &&
      toggle.counts.length === toggles;
    must(fits && path.length > 0, `has the wrong number of counts for "${path.join(".")}"`);
  }
}

function moduleShape(runs: number, sources: ReadonlySet<string>): Shape<F.ModuleData> {
  const source = checked(text, (id) => must(sources.has(id), "names no source in the file"));
  const place = { source, line: positive, column: count };
  const range = checked(list(integer), ({ length }) =>
    must(length === 0 || length === 2, "must be empty or two numbers"),
  );
  const hits = withHits<F.Hits>(runs, {});
  const instance = { path: names, line: hits, branch: hits, toggle: hits };
  return checked(
    object<F.ModuleData>({
      name: text,
      lines: list(object<F.Place>(place)),
      branches: list(object<F.Branch>({ ...place, decision: count, arm: text })),
      signals: list(object<F.ToggleSignal>({ ...place, name: text, range })),
      instances: list(object<F.ModuleInstanceData>(instance)),
    }),
    checkModule,
  );
}

function checkerShape(runs: number): Shape<F.CheckerData> {
  const kind = oneOf("check", "scoreboard");
  return checked(
    withHits<F.CheckerData>(runs, { kind, name: text, vacuous: count, failures: count }),
    (checker) => must(checker.counts.length === 1, "must have one count"),
  );
}

const runShape = object<F.Run>({
  id: text,
  test: text,
  seed: number,
  passed: flag,
  reach: count,
  metrics: amounts,
});

/** On Windows, the first release stored backslashes. */
const path: Shape<string> = (value) => text(value).replaceAll("\\", "/");

/** The part of a file after its header. */
export const coverageShape: Shape<F.CoverageData> = (value) => {
  const { runs, sources } = anyObject(value);
  const runCount = Array.isArray(runs) ? runs.length : 0;
  const ids = new Set<string>(Array.isArray(sources) ? sources.map((source) => source?.id) : []);
  return object<F.CoverageData>({
    runs: list(runShape),
    tests: named(object<F.TestActivity>({ name: text, groups: amounts, checkers: amounts })),
    groups: named(groupShape(runCount)),
    checkers: list(checkerShape(runCount)),
    sources: list(object<F.Source>({ id: text, file: path, text })),
    modules: list(moduleShape(runCount, ids)),
  })(value);
};
