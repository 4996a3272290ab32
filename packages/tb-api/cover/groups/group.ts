// One instance of a coverage group: its items, and the sampling of them.
import { gradeOf, type GroupDefinition, weightedMean } from "../../../coverage/index.js";
import { CoverBuilder, type CoverDefinition } from "./builder.js";
import { type Hole, holesOf, scoreOf } from "./holes.js";
import type { CoverItem } from "./item.js";
import { type CoverOptions, holds } from "./options.js";

/** @internal What a group needs of the test's coverage. */
export interface GroupHost {
  /** Fails the test. It returns to its caller. */
  fail(error: Error): void;
  /** Throws if other instances of the group define it differently. */
  define(definition: GroupDefinition): void;
}

/** A coverage group, as `sim.cover` returns it. `S` is the type of its samples. */
export class CoverGroup<S = void> {
  /** The name that it shares with its other instances. */
  readonly name: string;
  /** @internal With `@instance`, if it has one. */
  readonly label: string;
  /** @internal */
  readonly options: CoverOptions<S>;
  /** @internal Each item comes after those that it is made of. */
  items: readonly CoverItem[] = [];
  /** @internal */
  samples = 0;
  /** @internal */
  readonly madeAt = new Error();
  private readonly host: GroupHost;

  /** @internal */
  constructor(host: GroupHost, name: string, define: CoverDefinition<S>, options: CoverOptions<S>) {
    this.host = host;
    this.name = name;
    this.label = options.instance ? `${name}@${options.instance}` : name;
    this.options = options;
    this.build(define, false);
  }

  /** Buckets hit over buckets in this instance, from 0 to 1. */
  get grade(): number {
    return gradeOf(scoreOf(this.items));
  }

  /** The weighted mean of its items' grades. It flatters: a large cross counts as one item. */
  get mean(): number {
    return weightedMean(
      this.items.map((item) => ({ weight: item.definition.weight, score: item })),
    );
  }

  /** Counts one sample. An illegal one fails the test, and throws. */
  sample(sample: S): void {
    const { items, options } = this;
    if (options.when !== undefined && !holds(options.when, sample)) {
      for (const item of items) item.skip(sample);
      return;
    }
    this.samples++;
    for (const item of items) item.take(sample);
  }

  /** The buckets that this instance has yet to hit. */
  holes(): Hole[] {
    return holesOf(this.label, this.items);
  }

  /** Adds items to this instance. Runs with and without them can still be merged. */
  extend(define: CoverDefinition<S>): this {
    this.build(define, true);
    return this;
  }

  private build(define: CoverDefinition<S>, extension: boolean): void {
    if (typeof define !== "function") {
      throw new TypeError(`group "${this.name}" needs a function that adds its items`);
    }
    const { name, label, host } = this;
    const { atLeast = 1, weight = 1, perInstance = false, on } = this.options;
    const fail = (error: Error): never => {
      host.fail(error);
      throw error;
    };
    const clocked = on !== undefined && "each" in on && on["edge"] !== "change";
    const items = [...this.items];
    const context = { group: label, atLeast, extension, samplesItself: on !== undefined, fail };
    const builder = new CoverBuilder<S>(context, items, clocked);
    define(builder);
    builder.open = false;
    if (items.length === 0) throw new RangeError(`group "${name}" has no items`);
    host.define({ name, weight, perInstance, items: items.map((item) => item.definition) });
    this.items = items;
  }
}
