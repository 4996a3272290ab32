// A simulation's counters and toggles -> code coverage as it is stored.
import type * as F from "../../../coverage/index.js";
import type {
  CodePlace,
  CompiledDesign,
  CoveragePoints,
  DesignInfo,
  SignalInfo,
  Simulation,
} from "../../../sim-kernel/index.js";
import { getOrAdd, groupBy } from "../../../support/collections.js";
import { digest } from "../../../support/hash.js";
import { storedPath } from "../../../support/paths.js";
import { bitRangeOf, leavesOf, type ScopeId } from "../../../verilog-parser/index.js";

export type CodeData = Pick<F.CoverageData, "sources" | "modules">;

function pathOf({ scopes }: DesignInfo, scope: ScopeId | undefined): string[] {
  const path: string[] = [];
  for (; scope !== undefined; scope = scopes[scope].parent) path.unshift(scopes[scope].name);
  return path;
}

function moduleOf({ scopes }: DesignInfo, scope: ScopeId): string {
  while (scopes[scope].module === undefined) scope = scopes[scope].parent!;
  return scopes[scope].module!;
}

/** The points of one module instance or generate block. */
type OwnPoints = Pick<CoveragePoints, "lines" | "branches" | "toggles">;

function definitionOf(
  info: DesignInfo,
  name: string,
  { lines, branches, toggles }: OwnPoints,
  sources: readonly F.Source[],
): F.ModuleDefinition {
  const place = ({ source, line, column }: CodePlace): F.Place => ({
    source: sources[source].id,
    line,
    column,
  });
  // Decisions are numbered through the whole design; instances of a module must agree.
  const decisions = new Map<number, number>();
  return {
    name,
    lines: lines.map(place),
    branches: branches.map((point) => ({
      ...place(point),
      decision: getOrAdd(decisions, point.decision, () => decisions.size),
      arm: point.arm,
    })),
    signals: toggles.flatMap((point) =>
      toggledParts(info.signals[point.signal]).map((part) => ({ ...place(point), ...part })),
    ),
  };
}

/** A struct counts member by member, the least significant first, as the counts of its bits come. */
function toggledParts({ name, dataType }: SignalInfo): Pick<F.ToggleSignal, "name" | "range">[] {
  return leavesOf({ name, type: dataType!, offset: 0 })
    .reverse()
    .map(({ name, type }) => {
      const range = bitRangeOf(type);
      return { name, range: range ? [range.left, range.right] : [] };
    });
}

/** The same for instances that have the same definition, and much quicker to make than that. */
function keyOf(info: DesignInfo, { lines, branches, toggles }: OwnPoints): string {
  const placeOf = ({ source, line, column }: CodePlace): string => `${source}:${line}:${column}`;
  let key = lines.map(placeOf).join();
  for (const point of branches) {
    key += `;${placeOf(point)} ${point.decision - branches[0].decision} ${point.arm}`;
  }
  for (const point of toggles) {
    for (const { name, range } of toggledParts(info.signals[point.signal]))
      key += `;${placeOf(point)} ${range} ${name}`;
  }
  return key;
}

function toggleCounts(simulation: Simulation, points: OwnPoints["toggles"]): number[] {
  const counts: number[] = [];
  for (const { signal } of points) {
    const toggles = simulation.readToggles(signal);
    for (let at = 0; at < toggles.length; at++) counts.push(toggles[at]);
  }
  return counts;
}

export function readCodeCoverage(design: CompiledDesign, simulation: Simulation): CodeData {
  const { info, coveragePoints: points } = design;
  if (!points) return { sources: [], modules: [] };
  const counters = simulation.readCounters();
  // The text goes into the coverage file, so that a report needs nothing else.
  const sources = points.sources.map(({ file, text }) => ({
    id: digest(text || file),
    file: storedPath(file),
    text,
  }));
  const linesIn = groupBy(points.lines, ({ scope }) => scope);
  const branchesIn = groupBy(points.branches, ({ scope }) => scope);
  const togglesIn = groupBy(points.toggles, ({ scope }) => scope);
  const modules = new Map<string, F.ModuleDefinition & { instances: F.ModuleInstanceData[] }>();
  for (const scope of new Set([...linesIn.keys(), ...branchesIn.keys(), ...togglesIn.keys()])) {
    const name = moduleOf(info, scope);
    const own = {
      lines: linesIn.get(scope) ?? [],
      branches: branchesIn.get(scope) ?? [],
      toggles: togglesIn.get(scope) ?? [],
    };
    const module = getOrAdd(modules, `${name} ${keyOf(info, own)}`, () => ({
      ...definitionOf(info, name, own, sources),
      instances: [],
    }));
    module.instances.push({
      path: pathOf(info, scope),
      line: { counts: own.lines.map(({ counter }) => counters[counter]) },
      branch: { counts: own.branches.map(({ counter }) => counters[counter]) },
      toggle: { counts: toggleCounts(simulation, own.toggles) },
    });
  }
  return { sources, modules: [...modules.values()] };
}
