// Adds up the runs of one group.
import { getOrAdd, sortedEntries } from "../../support/collections.js";
import { joinDefinitions } from "./definitions.js";
import type { GroupData, GroupDefinition, Run } from "./format.js";
import { HitSum, type Witnesses } from "./hit-sum.js";

interface ItemSum {
  readonly hits: HitSum;
  readonly strays: { unknown: number; illegal: number; other: number };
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

  add(group: GroupData, witnesses: Witnesses): void {
    this.definition = joinDefinitions(this.definition, group);
    const atLeast = new Map(group.items.map((item) => [item.name, item.atLeast]));
    for (const { name, samples, items } of group.instances) {
      const instance = getOrAdd(this.instances, name, () => ({ samples: 0, items: new Map() }));
      instance.samples += samples;
      for (const row of items) {
        const { hits, strays } = getOrAdd(instance.items, row.name, () => ({
          hits: new HitSum(atLeast.get(row.name)),
          strays: { unknown: 0, illegal: 0, other: 0 },
        }));
        hits.add(row, witnesses);
        strays.unknown += row.unknown;
        strays.illegal += row.illegal;
        strays.other += row.other;
      }
    }
  }

  result(indexOf: ((run: Run) => number) | undefined): GroupData {
    const instances = sortedEntries(this.instances).map(([name, { samples, items }]) => ({
      name,
      samples,
      items: sortedEntries(items).map(([name, { hits, strays }]) => ({
        name,
        ...strays,
        ...hits.result(indexOf),
      })),
    }));
    return { ...this.definition, instances };
  }
}
