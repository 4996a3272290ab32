// `sim.coverage`: all the groups and metrics of one test.
import { inspect } from "node:util";
import {
  addScores,
  gradeOf,
  type GroupDefinition,
  groupDifference,
  joinDefinitions,
} from "../../../coverage/index.js";
import { groupBy } from "../../../support/collections.js";
import type { CoverDefinition } from "./builder.js";
import { CoverGroup, type GroupHost } from "./group.js";
import { type Hole, holesOf, scoreOf } from "./holes.js";
import type { CoverItem } from "./item.js";
import { checkOptions, type CoverOptions } from "./options.js";

/** @internal */
interface Extension {
  readonly group: string;
  readonly define: CoverDefinition<unknown>;
  readonly madeAt: Error;
}

/** The functional coverage of one test. */
export class Coverage {
  /** @internal */
  readonly groups: CoverGroup<unknown>[] = [];
  /** @internal By name, with the extensions of all instances. */
  readonly definitions = new Map<string, GroupDefinition>();
  /** @internal */
  readonly extensions: Extension[] = [];
  /** @internal */
  readonly metrics = new Map<string, number>();
  private readonly host: GroupHost;

  /** @internal */
  constructor(fail: GroupHost["fail"]) {
    this.host = { fail, define: (definition) => this.define(definition) };
  }

  /** Buckets hit over buckets in all groups, from 0 to 1. */
  get grade(): number {
    return gradeOf(addScores(this.graded().map(([, items]) => scoreOf(items))));
  }

  /** The buckets of all groups that have yet to be hit. */
  holes(): Hole[] {
    return this.graded().flatMap(([group, items]) => holesOf(group, items));
  }

  /** Adds items to every instance of a group, those made later too. */
  extend<S = void>(group: string, define: CoverDefinition<S>): void {
    const extension = { group, define: define as CoverDefinition<unknown>, madeAt: new Error() };
    this.extensions.push(extension);
    for (const one of this.groups) if (one.name === group) one.extend(extension.define);
  }

  /** Records any number with this run, such as lines of code or run time. The last value counts. */
  metric(name: string, value: number): void {
    if (typeof name !== "string" || !Number.isFinite(value)) {
      throw new TypeError(`a metric is a name and a number, not ${inspect([name, value])}`);
    }
    this.metrics.set(name, value);
  }

  /** @internal */
  add<S>(name: string, define: CoverDefinition<S>, options: CoverOptions<S> = {}): CoverGroup<S> {
    if (typeof name !== "string" || name === "") throw new TypeError("a group needs a name");
    checkOptions("group", options);
    const { on, instance = "" } = options;
    if (this.groups.some((one) => one.name === name && (one.options.instance ?? "") === instance)) {
      throw new RangeError(`group "${name}" exists already: give each its own { instance: NAME }`);
    }
    const group = new CoverGroup(this.host, name, define, options);
    const untyped = group as CoverGroup<unknown>;
    this.groups.push(untyped);
    for (const one of this.extensions) if (one.group === name) untyped.extend(one.define);
    if (on && "connect" in on) on.connect((sample) => group.sample(sample));
    else on?.each(() => untyped.sample(undefined));
    return group;
  }

  private define(definition: GroupDefinition): void {
    const known = this.definitions.get(definition.name) ?? definition;
    const difference = groupDifference(known, definition);
    if (difference) {
      throw new RangeError(`the instances of group "${definition.name}" differ: ${difference}`);
    }
    this.definitions.set(definition.name, joinDefinitions(known, definition));
  }

  /** The items that are graded together, under the name that their holes go by. */
  private graded(): [string, CoverItem[]][] {
    const counted = this.groups.filter(({ options }) => options.weight !== 0);
    const sets = groupBy(counted, (one) => (one.options.perInstance ? one.label : one.name));
    return [...sets].map(([name, groups]) => [name, groups.flatMap(({ items }) => items)]);
  }
}
