// What items, crosses and transitions share: a row of buckets, and where the last sample landed.
import type { ItemBasics, ItemDefinition, ItemHits } from "../../../coverage/index.js";
import { type CommonOptions, type Guard, holds } from "./options.js";
import type { CoverValue } from "./values.js";

/** Buckets in one item. Well above any model that could be closed. */
const MAX_BUCKETS = 4_000_000;

/** @internal The sample was looked at, and is in no bucket. */
export const NOWHERE: readonly number[] = Object.freeze([]);
/** @internal A guard kept the sample from being looked at. */
export const SKIPPED: readonly number[] = Object.freeze([]);

/** @internal What an item gets from its group. */
export interface ItemContext {
  /** Such as `packet`, or `fifo@out0`. */
  readonly group: string;
  readonly atLeast: number;
  readonly extension: boolean;
  /** Whether the group is `on` an edge, an event or a port. */
  readonly samplesItself: boolean;
  /** Fails the test, even if the caller catches the error. */
  fail(error: Error): never;
}

/** @internal */
export function checkSize(name: string, buckets: number): void {
  if (buckets <= MAX_BUCKETS) return;
  throw new RangeError(`"${name}" would have ${buckets} buckets; the limit is ${MAX_BUCKETS}`);
}

/** An item, a cross or a set of transitions in a group. `K` is how its buckets are referred to. */
export abstract class CoverItem<K = CoverValue> {
  /** As reports, plans and holes name it. */
  readonly name: string;
  /** Its buckets, each by its name, or by its value if it has none. */
  abstract readonly buckets: readonly K[];
  /** @internal */
  abstract readonly definition: ItemDefinition;
  /** @internal */
  counts = new Float64Array(0);
  /** @internal How many buckets there are. */
  total = 0;
  /** @internal How many have reached the at-least count. */
  hit = 0;
  /** @internal The buckets that the latest sample is in. */
  landed = SKIPPED;
  /** @internal */
  readonly unbinned = { unknown: 0, illegal: 0, other: 0 };
  /** @internal */
  protected readonly basics: ItemBasics;
  private readonly when: Guard<never> | undefined;
  private readonly context: ItemContext;
  private readonly madeAt = new Error();

  /** @internal */
  constructor(context: ItemContext, name: string, options: CommonOptions<never>) {
    if (typeof name !== "string" || name === "") throw new TypeError("an item needs a name");
    const { weight = 1, atLeast = context.atLeast, when } = options;
    this.name = name;
    this.basics = { name, weight, atLeast, extension: context.extension };
    this.when = when;
    this.context = context;
  }

  /** Buckets hit over buckets, from 0 to 1. */
  get grade(): number {
    return this.hit / this.total;
  }

  /** @internal The items that it is made of have taken the sample already. */
  take(sample: unknown): void {
    if (this.when !== undefined && !holds(this.when, sample as never)) return this.skip(sample);
    const landed = (this.landed = this.place(sample));
    const { counts } = this;
    for (let at = 0; at < landed.length; at++) {
      if (++counts[landed[at]] === this.basics.atLeast) this.hit++;
    }
  }

  /** @internal */
  skip(_sample: unknown): void {
    this.landed = SKIPPED;
  }

  /** @internal */
  nameAt(cell: number): string {
    return String(this.buckets[cell]);
  }

  /** @internal For each item behind a cell, its bucket there. */
  valuesAt(cell: number): Record<string, CoverValue> {
    return { [this.name]: this.buckets[cell] as CoverValue };
  }

  /** @internal */
  snapshot(): ItemHits {
    return { name: this.name, ...this.unbinned, counts: Array.from(this.counts) };
  }

  /** @internal The buckets that the sample is in. */
  protected abstract place(sample: unknown): readonly number[];

  /** @internal */
  protected allocate(cells: number, excluded = 0): void {
    checkSize(this.name, cells);
    if (cells === excluded) throw new RangeError(`"${this.name}" has no buckets`);
    this.counts = new Float64Array(cells);
    this.total = cells - excluded;
  }

  /** @internal */
  protected refuse(what: string): never {
    this.unbinned.illegal++;
    const error = new Error(`illegal ${what} in ${this.context.group}/${this.name}`);
    // With no call of sample() to point at, the failure points at the item.
    if (this.context.samplesItself) {
      error.stack = this.madeAt.stack?.replace(/.*/, () => String(error));
    }
    return this.context.fail(error);
  }
}
