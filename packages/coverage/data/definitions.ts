// Tells whether two definitions of a group can be added up, and joins them.
import { isDeepStrictEqual } from "node:util";
import { sortedValues } from "../../support/collections.js";
import type { GroupDefinition, ItemDefinition } from "./format.js";

const SETTINGS: Readonly<Record<string, string>> = {
  kind: "is of another kind",
  buckets: "has other buckets",
  values: "has other values in its buckets",
  of: "is made of other items",
  ignore: "ignores other values",
  illegal: "has other illegal values",
  atLeast: "has another at-least count",
  weight: "has another weight",
  extension: "is an extension in only one",
};

function itemDifference(a: ItemDefinition, b: ItemDefinition): string | undefined {
  const setting = Object.keys(SETTINGS).find(
    (key) => !isDeepStrictEqual(Reflect.get(a, key), Reflect.get(b, key)),
  );
  return setting && `item "${a.name}" ${SETTINGS[setting]}`;
}

/** What keeps two definitions of a group from being added up. Extensions may be absent. */
export function groupDifference(a: GroupDefinition, b: GroupDefinition): string | undefined {
  if (a.weight !== b.weight) return "its weight differs";
  if (a.perInstance !== b.perInstance) return "only one is graded per instance";
  const others = new Map(b.items.map((item) => [item.name, item]));
  for (const item of a.items) {
    const other = others.get(item.name);
    const difference = other && itemDifference(item, other);
    if (difference) return difference;
  }
  const [own, theirs] = [a, b].map(({ items }) =>
    items.filter((item) => !item.extension).map((item) => item.name),
  );
  const lone =
    own.find((name) => !theirs.includes(name)) ?? theirs.find((name) => !own.includes(name));
  if (lone !== undefined) return `item "${lone}" is in only one`;
  return isDeepStrictEqual(own, theirs) ? undefined : "its items are in another order";
}

/** The group with the extensions of both, by name. The two must not differ. */
export function joinDefinitions(a: GroupDefinition, b: GroupDefinition): GroupDefinition {
  const extensions = [...a.items, ...b.items].filter((item) => item.extension);
  const items = [
    ...a.items.filter((item) => !item.extension),
    ...sortedValues(new Map(extensions.map((item) => [item.name, item]))),
  ];
  return { name: a.name, weight: a.weight, perInstance: a.perInstance, items };
}
