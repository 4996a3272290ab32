// Reads coverage files. The schema says what a sound one is, so that nothing after the reader
// meets a damaged one.
import * as v from "valibot";
import { sum } from "../../support/collections.js";
import { count, number, object, readChecked, rule, type Schema } from "../../support/schema.js";
import { COVERAGE_FILE, DESIGN_CHECKERS, TESTBENCH_CHECKERS, VERDICTS } from "./format.js";
import type * as F from "./format.js";
import type { ContributorLimits } from "./hit-sum.js";
import { axesOf, cellCount, excludedCells, widthOf } from "./layout.js";
import { CoverageMerger, groupKey } from "./merge.js";
import { describeParameters } from "./parameters.js";

const text = v.string();
const names = v.array(text);
const positive = v.pipe(count, v.minValue(1, "must be at least 1"));
const weight = v.pipe(number, v.minValue(0, "must not be negative"));
const amounts = v.array(v.strictTuple([text, number], "must be a name and a number"));

/**
 * A list that may have millions of entries, which the library would take several times as long over
 * as `JSON.parse` does. So `entry` is only used to explain a list that fails `isSound`.
 */
function longList<T>(entry: Schema<T>, isSound: (entry: unknown) => boolean): Schema<T[]> {
  const [sound, explained] = [v.any(), v.array(entry)];
  return v.lazy((list) => (Array.isArray(list) && list.every(isSound) ? sound : explained));
}

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0;
const counts = longList(count, isCount);

const parameters = v.optional(v.record(text, text));

function named<T extends Pick<F.GroupData, "name" | "parameters">>(entry: Schema<T>): Schema<T[]> {
  const areDistinct = (entries: T[]): boolean =>
    new Set(entries.map(groupKey)).size === entries.length;
  return v.pipe(v.array(entry), v.check(areDistinct, "repeats a name"));
}

const basics = { name: text, weight, atLeast: positive, extension: v.boolean() };
const listed = { ...basics, buckets: names, ignore: names, illegal: names };
const item: Schema<F.ItemDefinition> = v.pipe(
  v.variant("kind", [
    object({ kind: v.literal("values"), ...listed, values: v.array(names) }),
    object({ kind: v.literal("transitions"), ...listed, of: text }),
    object({ kind: v.literal("cross"), ...basics, of: names, ignore: counts, illegal: counts }),
  ]),
  v.check(
    (item) => item.kind !== "values" || item.values.length === item.buckets.length,
    "must have values for each bucket",
  ),
);

/** The entries of `Hits`, in a file with so many runs. */
function hitEntries(runs: number): { [Key in keyof F.Hits]-?: Schema<F.Hits[Key]> } {
  const arePairs = (pairs: unknown): boolean =>
    Array.isArray(pairs) &&
    pairs.length % 2 === 0 &&
    pairs.every((value, at) => isCount(value) && (at % 2 === 0 ? value < runs : value > 0));
  const pairs = v.custom<number[]>(arePairs, "must be pairs of a run and a count");
  const contributors = longList(pairs, arePairs);
  return {
    counts,
    by: runs === 1 ? v.optional(contributors) : contributors,
    unwatched: v.optional(counts),
  };
}

function ofOneLength<T extends F.Hits>(hits: Schema<T>): Schema<T> {
  const fits = ({ counts, by, unwatched }: T): boolean =>
    [by, unwatched].every((row) => !row || row.length === counts.length);
  return v.pipe(hits, v.check(fits, "has lists of different lengths"));
}

function groupProblem({ items, instances }: F.GroupData): string | undefined {
  const rows = instances.flatMap((instance) => instance.items);
  for (const item of items) {
    const size = cellCount(axesOf(item, items));
    const excluded = excludedCells(item);
    if (size <= new Set(excluded).size || excluded.some((cell) => cell >= size)) {
      return `has a broken item "${item.name}"`;
    }
    const own = rows.filter(({ name }) => name === item.name);
    if (own.length === 0 || own.some((row) => row.counts.length !== size)) {
      return `must have ${size} counts for "${item.name}"`;
    }
  }
  const stray = rows.find(({ name }) => !items.some((item) => item.name === name));
  return stray && `has counts for "${stray.name}", which it does not define`;
}

function groupSchema(runs: number): Schema<F.GroupData> {
  const unbinned = { unknown: count, illegal: count, other: count };
  const row = ofOneLength(object({ name: text, ...unbinned, ...hitEntries(runs) }));
  const instances = named(object({ name: text, samples: count, items: named(row) }));
  const group: Schema<F.GroupData> = object({
    name: text,
    weight,
    perInstance: v.boolean(),
    parameters,
    items: named(item),
    instances,
  });
  return v.pipe(group, rule(groupProblem));
}

function moduleProblem({ lines, branches, signals, instances }: F.ModuleData): string | undefined {
  const toggles = 2 * sum(signals, widthOf);
  const wrong = instances.find(
    ({ path, line, branch, toggle }) =>
      path.length === 0 ||
      line.counts.length !== lines.length ||
      branch.counts.length !== branches.length ||
      toggle.counts.length !== toggles,
  );
  return wrong && `has the wrong number of counts for "${wrong.path.join(".")}"`;
}

function placeEntries(sources: ReadonlySet<string>): {
  [Key in keyof F.Place]: Schema<F.Place[Key]>;
} {
  const source = v.pipe(
    text,
    v.check((id) => sources.has(id), "names no source in the file"),
  );
  return { source, line: positive, column: count };
}

function faultSchema(sources: ReadonlySet<string>): Schema<F.FaultData> {
  return object({
    id: text,
    kind: text,
    change: text,
    module: text,
    ...placeEntries(sources),
    verdict: v.picklist(VERDICTS),
    test: v.optional(text),
    seed: v.optional(number),
    ports: v.optional(names),
    repeat: v.optional(text),
  });
}

function moduleSchema(runs: number, sources: ReadonlySet<string>): Schema<F.ModuleData> {
  const place = placeEntries(sources);
  const range = v.pipe(
    v.array(v.pipe(number, v.integer("must be a whole number"))),
    v.check(({ length }) => length === 0 || length === 2, "must be empty or two numbers"),
  );
  const hits = ofOneLength(object(hitEntries(runs)));
  const module: Schema<F.ModuleData> = object({
    name: text,
    lines: v.array(object(place)),
    branches: v.array(object({ ...place, decision: count, arm: text })),
    signals: v.array(object({ ...place, name: text, range })),
    instances: v.array(object({ path: names, line: hits, branch: hits, toggle: hits })),
  });
  return v.pipe(module, rule(moduleProblem));
}

function checkerSchema(runs: number): Schema<F.CheckerData> {
  const kind = v.picklist([...TESTBENCH_CHECKERS, ...DESIGN_CHECKERS]);
  return v.pipe(
    ofOneLength(object({ kind, name: text, vacuous: count, failures: count, ...hitEntries(runs) })),
    v.check((checker) => checker.counts.length === 1, "must have one count"),
  );
}

const run = object({
  id: text,
  test: text,
  seed: number,
  parameters,
  passed: v.boolean(),
  reach: count,
  metrics: amounts,
});

function parametersProblem({ runs, groups }: F.CoverageData): string | undefined {
  const known = new Set(runs.map((run) => describeParameters(run.parameters)));
  const stray = groups.find((group) => !known.has(describeParameters(group.parameters)));
  return stray && `has a group "${stray.name}" whose parameters are those of no run`;
}

/** What the counts may refer to depends on the file's own runs and sources. */
const coverage: Schema<F.CoverageData> = v.lazy((content) => {
  const { runs, sources } = content as Record<string, unknown>;
  const runCount = Array.isArray(runs) ? runs.length : 0;
  const ids = new Set<string>(Array.isArray(sources) ? sources.map((source) => source?.id) : []);
  const stored = object({
    writer: v.optional(v.unknown()),
    runs: v.array(run),
    tests: named(object({ name: text, groups: amounts, checkers: amounts })),
    groups: named(groupSchema(runCount)),
    checkers: v.array(checkerSchema(runCount)),
    sources: v.array(object({ id: text, file: text, text })),
    modules: v.array(moduleSchema(runCount, ids)),
    faults: v.optional(v.array(faultSchema(ids))),
  });
  return v.pipe(stored as Schema<F.CoverageData>, rule(parametersProblem));
});

export function readCoverage(file: string): F.CoverageData {
  const { runs, tests, groups, checkers, sources, modules, faults } = readChecked(
    file,
    COVERAGE_FILE,
    coverage,
  );
  // On Windows, the first release stored backslashes.
  const portable = sources.map((source) => ({
    ...source,
    file: source.file.replaceAll("\\", "/"),
  }));
  return { runs, tests, groups, checkers, sources: portable, modules, ...(faults && { faults }) };
}

/** Holds only one of the files in memory at a time. */
export function mergeCoverageFiles(
  files: Iterable<string>,
  limits?: ContributorLimits,
): F.CoverageData {
  const merger = new CoverageMerger(limits);
  for (const file of files) merger.add(readCoverage(file), file);
  return merger.result();
}
