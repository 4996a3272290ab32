// Adds up the runs of one group.
import { getOrAdd, sortedEntries } from "../../support/collections.js";
import { joinDefinitions } from "./definitions.js";
import type { GroupData, GroupDefinition, Run } from "./format.js";
import { HitSum, type RunTable } from "./hit-sum.js";

interface ItemSum {
  readonly hits: HitSum;
  readonly unbinned: { unknown: number; illegal: number; other: number };
}

interface InstanceSum {
  samples: number;
  readonly items: Map<string, ItemSum>;
}

export class GroupSum {
  private readonly instances = new Map<string, InstanceSum>();

  /** `origin` says where the definition was first seen. */
  constructor(
    public definition: GroupDefinition,
    readonly origin: string,
  ) {}

  add(group: GroupData, runTable: RunTable): void {
    this.definition = joinDefinitions(this.definition, group);
    const atLeast = new Map(group.items.map((item) => [item.name, item.atLeast]));
    for (const { name, samples, items } of group.instances) {
      const instance = getOrAdd(this.instances, name, () => ({ samples: 0, items: new Map() }));
      instance.samples += samples;
      for (const row of items) {
        const { hits, unbinned } = getOrAdd(instance.items, row.name, () => ({
          hits: new HitSum(atLeast.get(row.name)),
          unbinned: { unknown: 0, illegal: 0, other: 0 },
        }));
        hits.add(row, runTable);
        unbinned.unknown += row.unknown;
        unbinned.illegal += row.illegal;
        unbinned.other += row.other;
      }
    }
  }

  result(indexOf: ((run: Run) => number) | undefined): GroupData {
    const instances = sortedEntries(this.instances).map(([name, { samples, items }]) => ({
      name,
      samples,
      items: sortedEntries(items).map(([name, { hits, unbinned }]) => ({
        name,
        ...unbinned,
        ...hits.result(indexOf),
      })),
    }));
    return { ...this.definition, instances };
  }
}
