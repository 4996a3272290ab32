// A file keeps a group apart for each set of parameters, so that merges need no particular order.
// For grading, those that are defined alike are added up, and the others stand side by side.
import { groupBy } from "../../support/collections.js";
import { groupDifference } from "./definitions.js";
import type { CoverageData, GroupData, Run } from "./format.js";
import { GroupSum } from "./group-sum.js";
import type { ContributorLimits } from "./hit-sum.js";
import { describeParameters, type Overrides, withParameters } from "./parameters.js";

/** A group as it is graded. If it has several variants, `name` says which: `fifo (DEPTH=4)`. */
export interface GroupVariant extends GroupData {
  /** The name that the testbench gave it. */
  readonly declaredName: string;
}

/** Stands for the value of a parameter that only other runs gave. */
const NOT_GIVEN = "default";

export function variantsOf(
  { groups, runs }: CoverageData,
  limits: ContributorLimits,
): GroupVariant[] {
  const places = new Map(runs.map((run, index) => [run.id, index]));
  const indexOf = (run: Run): number => places.get(run.id)!;
  return [...groupBy(groups, ({ name }) => name)].flatMap(([declaredName, stored]) => {
    if (stored.length === 1) return { ...stored[0], declaredName };
    const variants: { sum: GroupSum; sets: Overrides[] }[] = [];
    for (const group of stored.toSorted(byParameters)) {
      let variant = variants.find(({ sum }) => !groupDifference(sum.definition, group));
      if (!variant) variants.push((variant = { sum: new GroupSum(group, ""), sets: [] }));
      variant.sum.add(group, { runs, limits });
      variant.sets.push(group.parameters ?? {});
    }
    const labels = labelsOf(variants.map(({ sets }) => sets));
    return variants.map(({ sum }, at) => ({
      ...sum.result(indexOf),
      name: variants.length > 1 ? `${declaredName} (${labels[at]})` : declaredName,
      declaredName,
    }));
  });
}

/** With 8 before 16. */
function byParameters(a: GroupData, b: GroupData): number {
  const [one, other] = [a, b].map(({ name, parameters }) => withParameters(name, parameters));
  return one.localeCompare(other, "en", { numeric: true });
}

/** Names each variant by the parameters that are needed to tell it from the others. */
function labelsOf(variants: readonly (readonly Overrides[])[]): string[] {
  const describeBy = (names: readonly string[]): string[][] => {
    const describe = (set: Overrides): string =>
      describeParameters(Object.fromEntries(names.map((name) => [name, set[name] ?? NOT_GIVEN])));
    return variants.map((sets) => [...new Set(sets.map(describe))]);
  };
  let needed = [...new Set(variants.flat().flatMap(Object.keys))];
  for (const name of needed) {
    const others = needed.filter((other) => other !== name);
    const labels = describeBy(others).flat();
    if (new Set(labels).size === labels.length) needed = others;
  }
  return describeBy(needed).map((labels) => labels.join(" or "));
}
