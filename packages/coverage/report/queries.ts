// Questions that both the text and the page ask of a report.
import { plural } from "../../support/text.js";
import type { CheckerData, Finding, Source, Unbinned } from "../data/format.js";
import { bucketName, excludedCells } from "../data/layout.js";
import type {
  CodePoint,
  FaultPoint,
  GroupReport,
  GroupView,
  ItemReport,
  Measure,
  Report,
} from "./model.js";
import { amount, type Score } from "./score.js";

export const MEASURES: Readonly<Record<Measure, { title: string; unit: string }>> = {
  functional: { title: "Functional", unit: "buckets hit" },
  checker: { title: "Checker", unit: "exercised" },
  line: { title: "Line", unit: "lines run" },
  branch: { title: "Branch", unit: "arms taken" },
  toggle: { title: "Toggle", unit: "toggles seen" },
  mutation: { title: "Mutation", unit: "faults caught" },
  plan: { title: "Plan", unit: "points hit" },
};

export function totalsOf({ totals }: Report): [Measure, Score][] {
  return (Object.keys(MEASURES) as Measure[]).flatMap((measure) => {
    const score = totals[measure];
    return score ? [[measure, score]] : [];
  });
}

export function describeRuns({ runs, tests }: Report): string {
  return `${plural(runs.length, "run")} of ${plural(tests.length, "test")}`;
}

/** None if the group has only one, which would repeat the group's own figures. */
export function listedInstances({ instances }: GroupReport): readonly GroupView[] {
  return instances.length > 1 ? instances : [];
}

/** The views of a group that its grade is made of. */
export function gradedViews(group: GroupReport): readonly GroupView[] {
  return group.perInstance && group.instances.length > 1 ? group.instances : [group];
}

/** The numbers of the item's buckets: all its cells, but for those that a cross leaves out. */
export function bucketsOf(item: Pick<ItemReport, "definition" | "counts">): number[] {
  const excluded = new Set(excludedCells(item.definition));
  return [...item.counts.keys()].filter((cell) => !excluded.has(cell));
}

export function isHit(item: Pick<ItemReport, "definition" | "counts">, bucket: number): boolean {
  return item.counts[bucket] >= item.definition.atLeast;
}

export function holesOf(item: ItemReport): number[] {
  return bucketsOf(item).filter((bucket) => !isHit(item, bucket));
}

/** Whether it was hit only in runs in which nothing checked the group. */
export function isUnwatched({ counts, unwatched }: ItemReport, bucket: number): boolean {
  return counts[bucket] > 0 && unwatched?.[bucket] === counts[bucket];
}

export function unwatchedOf(item: ItemReport): number[] {
  return item.unwatched ? bucketsOf(item).filter((bucket) => isUnwatched(item, bucket)) : [];
}

/** The name, and how far it has got if it needs several hits. */
export function describeHole(item: ItemReport, bucket: number): string {
  const name = bucketName(item.axes, bucket);
  const { atLeast } = item.definition;
  return atLeast > 1 ? `${name} (${amount(item.counts[bucket])} of ${amount(atLeast)})` : name;
}

export function describeUnbinned({ unknown, illegal, other }: Unbinned): string[] {
  const kinds = [
    [illegal, "illegal"],
    [unknown, "with X or Z"],
    [other, "in no bucket"],
  ] as const;
  return kinds.flatMap(([count, what]) => (count > 0 ? `${plural(count, "sample")} ${what}` : []));
}

export function isExercised(checker: CheckerData): boolean {
  return checker.counts[0] > 0;
}

export function isHole(point: CodePoint): boolean {
  return point.count === 0 && point.waiver === undefined;
}

export function describePoint({ kind, label, edge }: CodePoint): string {
  return kind === "line" ? "statement" : edge ? `${label} ${edge}` : label;
}

/** The kinds of survivor, the gravest first. */
export const SURVIVORS = [
  {
    verdict: "unnoticed",
    title: "Showed at a port, and no check noticed",
    advice: "The outputs were wrong and the tests passed: add a check.",
  },
  {
    verdict: "masked",
    title: "Reached, but never showed at a port",
    advice: "Add stimulus that brings it out, or waive it if nothing can.",
  },
  {
    verdict: "unreached",
    title: "Never reached",
    advice: "No test runs this code.",
  },
] as const;

export function survivorsOf(
  faults: readonly FaultPoint[],
  verdict: Finding["verdict"],
): FaultPoint[] {
  return faults.filter((fault) => fault.verdict === verdict && !fault.waiver);
}

const PORTS_NAMED = 4;

export function describeSighting({ ports = [], test, seed }: Finding): string | undefined {
  if (ports.length === 0) return undefined;
  const more = ports.length > PORTS_NAMED ? ` and ${ports.length - PORTS_NAMED} more` : "";
  return `changed ${ports.slice(0, PORTS_NAMED).join(", ")}${more} in "${test}", seed ${seed}`;
}

const EXCERPT_REACH = 80;

/** A fault's line of source, in two parts: before its column, which counts bytes, and from there on. */
export function excerptOf({ line, column }: FaultPoint, { text }: Source): [string, string] {
  const bytes = new TextEncoder().encode(text.split("\n", line)[line - 1] ?? "");
  const [before, rest] = [bytes.subarray(0, column - 1), bytes.subarray(column - 1)].map((part) =>
    new TextDecoder().decode(part).replace(/\s/g, " "),
  );
  return [before.trimStart().slice(-EXCERPT_REACH), rest.trimEnd().slice(0, EXCERPT_REACH)];
}
