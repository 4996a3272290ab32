// Grades code coverage, by instance and by module, with waivers applied.
import { addTo, getOrAdd, groupBy, sortedEntries, sum } from "../../support/collections.js";
import type * as F from "../data/format.js";
import { contributorsOf } from "../data/hit-sum.js";
import { bitName, widthOf } from "../data/layout.js";
import { joinContributors } from "./groups.js";
import type { CodePoint, CodeReport, CodeUnit } from "./model.js";
import { type Score, addScores } from "./score.js";
import type { Waiver } from "./waivers.js";

/** A point before it is counted. Its key is the same in every variant of its module. */
interface Template {
  readonly key: string;
  readonly bucket: number;
  readonly point: Omit<CodePoint, "count" | "by">;
}

/** The points of one instance or module, by key. */
type Points = Map<string, CodePoint>;

function templatesOf(module: F.ModuleDefinition, sources: ReadonlyMap<string, number>): Template[] {
  const place = ({ source, line, column }: F.Place): Pick<CodePoint, keyof F.Place> => ({
    source: sources.get(source)!,
    line,
    column,
  });
  const decisions = groupBy(module.branches, ({ decision }) => decision);
  const lines = module.lines.map(
    (line) => ({ kind: "line", ...place(line), label: "", family: "" }) as const,
  );
  const branches = module.branches.map((branch) => {
    const family = Object.values(place(decisions.get(branch.decision)![0])).join(":");
    return { kind: "branch", ...place(branch), label: branch.arm, family } as const;
  });
  const toggles = module.signals.flatMap((signal) =>
    Array.from({ length: 2 * widthOf(signal) }, (_, bucket): Template["point"] => ({
      kind: "toggle",
      ...place(signal),
      label: bitName(signal, bucket >> 1),
      family: signal.name,
      edge: bucket % 2 === 0 ? "rise" : "fall",
    })),
  );
  // All statements of a macro share one place, so the key also numbers them.
  const seen = new Map<string, number>();
  const templateOf = (point: Template["point"], bucket: number): Template => {
    const key = Object.values(point).join(" ");
    addTo(seen, key, 1);
    return { key: `${key} ${seen.get(key)}`, bucket, point };
  };
  return [lines, branches, toggles].flatMap((points) => points.map(templateOf));
}

/** A point that several instances share is waived only if it is waived in all. */
function addPoints(all: readonly Points[]): Points {
  if (all.length === 1) return all[0];
  const byKey = groupBy(
    all.flatMap((points) => [...points]),
    ([key]) => key,
  );
  const sums: Points = new Map();
  for (const [key, entries] of byKey) {
    const same = entries.map(([, point]) => point);
    sums.set(key, {
      ...same[0],
      count: sum(same, ({ count }) => count),
      by: joinContributors(same.map(({ by }) => by)),
      waiver: same.every(({ waiver }) => waiver !== undefined) ? same[0].waiver : undefined,
    });
  }
  return sums;
}

function byKind(scoreOf: (kind: F.CodeKind) => Score): CodeUnit["scores"] {
  return { line: scoreOf("line"), branch: scoreOf("branch"), toggle: scoreOf("toggle") };
}

export function addUnitScores(units: readonly Pick<CodeUnit, "scores">[]): CodeUnit["scores"] {
  return byKind((kind) => addScores(units.map(({ scores }) => scores[kind])));
}

function unitOf(path: readonly string[], module: string, own: Points): CodeUnit {
  const points = [...own.values()];
  const scores = byKind((kind) => {
    const graded = points.filter((point) => point.kind === kind && point.waiver === undefined);
    return { hit: sum(graded, ({ count }) => Number(count > 0)), total: graded.length };
  });
  return { path, module, points, scores };
}

interface Instance {
  readonly path: readonly string[];
  readonly module: string;
  readonly points: Points;
}

/** Runs with other parameters may have given one instance other code: its points are joined. */
function instancesOf({ modules, sources }: F.CoverageData): Instance[] {
  const sourceIndex = new Map(sources.map(({ id }, index) => [id, index]));
  const variants = modules.flatMap((module) => {
    const templates = templatesOf(module, sourceIndex);
    return module.instances.map((instance) => {
      const points: Points = new Map();
      for (const { key, bucket, point } of templates) {
        const hits = instance[point.kind];
        points.set(key, { ...point, count: hits.counts[bucket], by: contributorsOf(hits, bucket) });
      }
      return { path: instance.path, module: module.name, points };
    });
  });
  const same = groupBy(variants, ({ path, module }) => JSON.stringify([path, module]));
  return [...same.values()].map((all) => ({
    ...all[0],
    points: addPoints(all.map(({ points }) => points)),
  }));
}

interface Branching {
  readonly units: CodeUnit[];
  readonly children: Map<string, Branching>;
}

/** Lists the instances depth first, each with the scores of all below it. */
function treeOf(instances: readonly Instance[]): CodeUnit[] {
  const empty = (): Branching => ({ units: [], children: new Map() });
  const root = empty();
  for (const { path, module, points } of instances) {
    const node = path.reduce((parent, name) => getOrAdd(parent.children, name, empty), root);
    node.units.push(unitOf(path, module, points));
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  const below = ({ children }: Branching, path: readonly string[]): CodeUnit[][] =>
    [...children]
      .sort(([a], [b]) => compare(a, b))
      .map(([name, child]) => {
        const { units } = child;
        const subtrees = below(child, [...path, name]);
        const head = {
          path: [...path, name],
          module: units.map(({ module }) => module).join(", "),
          points: units.flatMap(({ points }) => points),
          scores: addUnitScores([...units, ...subtrees.map(([top]) => top)]),
        };
        return [head, ...subtrees.flat()];
      });
  return below(root, []).flat();
}

/** A waiver excuses only what was never hit, so it cannot hide a hit or lower a grade. */
export function gradeCode(data: F.CoverageData, waivers: readonly Waiver[]): CodeReport {
  const instances = instancesOf(data);
  const waived = waivers.map(() => 0);
  for (const { path, module, points } of instances) {
    const instance = path.join(".");
    for (const [key, point] of points) {
      if (point.count > 0) continue;
      const site = { source: data.sources[point.source], module, instance };
      const waiver = waivers.findIndex((waiver) => waiver.excuses(point, site));
      if (waiver < 0) continue;
      waived[waiver]++;
      points.set(key, { ...point, waiver });
    }
  }
  return {
    sources: data.sources,
    instances: treeOf(instances),
    modules: sortedEntries(groupBy(instances, ({ module }) => module)).map(([name, all]) =>
      unitOf([name], name, addPoints(all.map(({ points }) => points))),
    ),
    waivers: waivers.map(({ origin, reason }, at) => ({ origin, reason, waived: waived[at] })),
  };
}
