// Grades functional coverage, by type and by instance.
import { addTo, sum } from "../../support/collections.js";
import type { GroupData, GroupInstanceData, Hits, ItemHits } from "../data/format.js";
import { contributorsOf } from "../data/hit-sum.js";
import { axesOf } from "../data/layout.js";
import type { GroupVariant } from "../data/variants.js";
import type { GroupReport, GroupView, ItemReport } from "./model.js";
import { bucketsOf, gradedViews, isHit } from "./queries.js";
import { type Score, addScores, weightedMean } from "./score.js";

/** Joins lists of pairs of a run and a count. */
export function joinContributors(lists: readonly (readonly number[])[]): readonly number[] {
  if (lists.length === 1) return lists[0];
  const counts = new Map<number, number>();
  for (const pairs of lists) {
    for (let at = 0; at < pairs.length; at += 2) addTo(counts, pairs[at], pairs[at + 1]);
  }
  return [...counts].flat();
}

function addRows(rows: readonly ItemHits[]): Hits {
  const [{ counts, by, unwatched }] = rows;
  if (rows.length === 1) return { counts, by, unwatched };
  return {
    counts: counts.map((_, bucket) => sum(rows, (row) => row.counts[bucket])),
    by: counts.map((_, bucket) => joinContributors(rows.map((row) => contributorsOf(row, bucket)))),
    unwatched: counts.map((_, bucket) => sum(rows, (row) => row.unwatched?.[bucket] ?? 0)),
  };
}

function itemsOf(group: GroupData, instances: readonly GroupInstanceData[]): ItemReport[] {
  return group.items.flatMap((definition) => {
    const rows = instances.flatMap(({ items }) =>
      items.filter(({ name }) => name === definition.name),
    );
    if (rows.length === 0) return [];
    const item = { definition, ...addRows(rows) };
    const buckets = bucketsOf(item);
    return {
      ...item,
      axes: axesOf(definition, group.items),
      unknown: sum(rows, (row) => row.unknown),
      illegal: sum(rows, (row) => row.illegal),
      other: sum(rows, (row) => row.other),
      score: { hit: sum(buckets, (bucket) => Number(isHit(item, bucket))), total: buckets.length },
    };
  });
}

function weighed(items: readonly ItemReport[], scale = 1): { weight: number; score: Score }[] {
  return items.map(({ definition, score }) => ({ weight: scale * definition.weight, score }));
}

/** Buckets hit over buckets, and the mean of the items. Weight 0 leaves an item out of both. */
function grades(parts: { weight: number; score: Score }[]): { score: Score; mean: number } {
  const scores = parts.filter(({ weight }) => weight > 0).map(({ score }) => score);
  return { score: addScores(scores), mean: weightedMean(parts) };
}

function viewOf(name: string, group: GroupData, of: readonly GroupInstanceData[]): GroupView {
  const items = itemsOf(group, of);
  return { name, samples: sum(of, ({ samples }) => samples), items, ...grades(weighed(items)) };
}

export function gradeGroup(group: GroupVariant): GroupReport {
  const { name, declaredName, weight, perInstance } = group;
  const instances = group.instances.some((instance) => instance.name !== "")
    ? group.instances.map((instance) => viewOf(`${name}@${instance.name}`, group, [instance]))
    : [];
  const report = {
    ...viewOf(name, group, group.instances),
    declaredName,
    weight,
    perInstance,
    instances,
  };
  return { ...report, ...grades(gradedViews(report).flatMap(({ items }) => weighed(items))) };
}

export function gradeAllGroups(groups: readonly GroupReport[]): { score: Score; mean: number } {
  return grades(
    groups.flatMap((group) =>
      gradedViews(group).flatMap(({ items }) => weighed(items, group.weight)),
    ),
  );
}
