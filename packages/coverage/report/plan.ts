// Maps the sections of a verification plan to coverage, by pattern.
import * as v from "valibot";
import { glob } from "../../support/names.js";
import { object, readChecked, type Schema } from "../../support/schema.js";
import { CODE_KINDS, type CodeKind } from "../data/format.js";
import { bucketName } from "../data/layout.js";
import type { GroupView, PlanMatch, PlanSectionReport, Report } from "./model.js";
import { bucketsOf, gradedViews, isExercised, isHit } from "./queries.js";
import type { Score } from "./score.js";

export interface PlanSection {
  readonly title: string;
  readonly description?: string;
  readonly cover?: readonly string[];
  readonly sections?: readonly PlanSection[];
}

const sectionSchema: Schema<PlanSection> = object({
  title: v.string(),
  description: v.optional(v.string()),
  cover: v.optional(v.array(v.string())),
  sections: v.optional(v.array(v.lazy(() => sectionSchema))),
});

export function readPlan(file: string): PlanSection {
  return readChecked(file, { what: "plan", version: 1 }, sectionSchema);
}

type Coverage = Pick<Report, "groups" | "checkers" | "code">;

/** Whether each of some points is hit. The keys keep a point that two patterns match from counting twice. */
type Points = readonly (readonly [key: unknown, hit: boolean])[];

type Match = Omit<PlanMatch, "score"> & { readonly points: Points };

/**
 * `GROUP`, `GROUP/ITEM` or `GROUP/ITEM/BUCKET`, where the group may be `GROUP@INSTANCE`.
 * A group's declared name matches all its variants.
 */
function matchGroups(pattern: string, { groups }: Coverage): Match[] {
  const [groupPattern, itemPattern, ...rest] = pattern.split("/");
  const [isGroup, isItem] = [glob(groupPattern), glob(itemPattern)];
  const isBucket = rest.length > 0 ? glob(rest.join("/")) : undefined;
  const views = groups.flatMap((group) => {
    const matches = ({ name }: GroupView): boolean =>
      isGroup(name) || isGroup(group.declaredName + name.slice(group.name.length));
    if (groupPattern.includes("@") && group.instances.length > 0) {
      return group.instances.filter(matches);
    }
    return matches(group) ? gradedViews(group) : [];
  });
  return views.flatMap((view) =>
    view.items
      .filter(({ definition: { name, weight } }) => (itemPattern ? isItem(name) : weight > 0))
      .map((item) => {
        const names = [view.name, item.definition.name];
        const points = bucketsOf(item)
          .filter((bucket) => isBucket?.(bucketName(item.axes, bucket)) ?? true)
          .map((bucket) => [[...names, bucket].join("\0"), isHit(item, bucket)] as const);
        return { kind: "group", names, points };
      }),
  );
}

function matchCheckers(pattern: string, { checkers }: Coverage): Match[] {
  const isChecker = glob(pattern);
  return checkers
    .filter(({ name }) => isChecker(name))
    .map((one) => ({ kind: "check", names: [one.name], points: [[one, isExercised(one)]] }));
}

/** An instance with all below it, or every instance of a module. */
function matchCode(kind: CodeKind, pattern: string, { code }: Coverage): Match[] {
  const [isModule, isWithin] = [glob(pattern), glob(`${pattern}.*`)];
  return code.instances
    .filter(({ module, path }) => isModule(module) || isWithin(`${path.join(".")}.`))
    .map(({ path, points }) => ({
      kind,
      names: [path.join(".")],
      points: points
        .filter((point) => point.kind === kind && point.waiver === undefined)
        .map((point) => [point, point.count > 0]),
    }));
}

function match(pattern: string, coverage: Coverage): Match[] {
  const prefix = pattern.slice(0, pattern.indexOf(":") + 1);
  const rest = pattern.slice(prefix.length);
  const kind = CODE_KINDS.find((kind) => prefix === `${kind}:`);
  if (kind) return matchCode(kind, rest, coverage);
  return prefix === "check:" ? matchCheckers(rest, coverage) : matchGroups(pattern, coverage);
}

function scoreOf(points: Points): Score {
  const hits = [...new Map(points).values()];
  return { hit: hits.filter(Boolean).length, total: hits.length };
}

/**
 * A pattern that matches nothing, and a section with nothing in it, each count as one hole:
 * a plan must not reach 100% because its coverage was never written.
 */
export function gradePlan(
  plan: PlanSection,
  coverage: Coverage,
  warn: (message: string) => void,
): PlanSectionReport {
  const grade = (section: PlanSection): { report: PlanSectionReport; points: Points } => {
    const { title, description = "", cover = [], sections = [] } = section;
    const parts: Points[] = [];
    const hole = (why: string): void => {
      warn(`plan section "${title}": ${why}`);
      parts.push([[Symbol(), false]]);
    };
    if (cover.length + sections.length === 0) hole("no coverage is mapped to it");
    const patterns = cover.map((pattern) => {
      const found = match(pattern, coverage).filter(({ points }) => points.length > 0);
      if (found.length === 0) hole(`the pattern "${pattern}" matches nothing`);
      parts.push(found.flatMap(({ points }) => points));
      const matches = found.map(({ points, ...rest }) => ({ ...rest, score: scoreOf(points) }));
      return { pattern, matches };
    });
    const children = sections.map(grade);
    const points = [...parts, ...children.map((child) => child.points)].flat();
    const own = { title, description, score: scoreOf(points), patterns };
    return { report: { ...own, sections: children.map(({ report }) => report) }, points };
  };
  return grade(plan).report;
}
