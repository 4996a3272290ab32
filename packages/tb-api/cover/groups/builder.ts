// The `c` of `sim.cover(name, (c) => ...)`: what a group is described with.
import type { Fields } from "../../random/index.js";
import type { EnumSignal } from "../../sim/signals/data-types.js";
import { Signal } from "../../sim/signals/signal.js";
import { Cross } from "./cross.js";
import { checkSize, CoverItem, type ItemContext } from "./item.js";
import type * as O from "./options.js";
import { checkOptions } from "./options.js";
import {
  AUTO_BUCKETS,
  fieldBuckets,
  signalBuckets,
  signalReader,
  withoutLabels,
} from "./sources.js";
import { Transitions } from "./transitions.js";
import { ValueItem } from "./value-item.js";
import { type CoverValue, Span, split, type ValueSet, Wildcard } from "./values.js";

/** Describes a group, or more of one. */
export type CoverDefinition<S> = (c: CoverBuilder<S>) => unknown;

type Items<K extends readonly unknown[]> = { [N in keyof K]: CoverItem<K[N]> };

/** The type of field `N`, in those subtypes of `S` that have it. */
type FieldOf<S, N> = S extends unknown ? (N extends keyof S ? S[N] & O.Sampled : never) : never;

/** Adds items to a group whose samples are of type `S`. */
export class CoverBuilder<S> {
  /** @internal */
  open = true;
  private readonly context: ItemContext;
  private readonly items: CoverItem[];
  private readonly clocked: boolean;

  /** @internal */
  constructor(context: ItemContext, items: CoverItem[], clocked: boolean) {
    this.context = context;
    this.items = items;
    this.clocked = clocked;
  }

  /** An item over what a function makes of each sample. A value lands in every bucket that holds it. */
  item<V extends O.Sampled, const B extends O.Buckets<V>>(
    name: string,
    read: (sample: S) => V,
    buckets: B,
    options?: O.ItemOptions<S, NoInfer<V>>,
  ): CoverItem<O.KeyOf<B>>;
  /** An item over an enum, with a bucket for each label unless given some. Labels stand for values. */
  item<
    Label extends string,
    const B extends O.Buckets<Label | number> = readonly O.PatternOf<Label>[],
  >(
    name: string,
    signal: EnumSignal<Label> & (string extends Label ? never : unknown),
    buckets?: B,
    options?: O.ItemOptions<S, NoInfer<Label> | number>,
  ): CoverItem<O.KeyOf<B>>;
  /**
   * An item over a signal, with automatic buckets unless given some. A group that is sampled on a
   * clock edge sees what a flip-flop would; any other sees the present value.
   */
  item<const B extends O.Buckets<number | string> = readonly (number | ValueSet)[]>(
    name: string,
    signal: Signal,
    buckets?: B,
    options?: O.ItemOptions<S, number | string>,
  ): CoverItem<O.KeyOf<B>>;
  item(
    name: string,
    source: Signal | ((sample: S) => O.Sampled),
    buckets?: O.Buckets<O.Sampled>,
    options: O.ItemOptions<S, O.Sampled> = {},
  ): CoverItem {
    checkOptions("item", options);
    if (source instanceof Signal) {
      const read = signalReader(source, this.clocked);
      return this.item(
        name,
        read,
        ...withoutLabels(source, buckets ?? signalBuckets(source), options),
      );
    }
    if (typeof source !== "function") {
      throw new TypeError(`"${name}" needs a function of the sample, or a signal`);
    }
    return this.add(new ValueItem(this.context, name, source, buckets!, options));
  }

  /**
   * An item over a field of the struct whose items are the samples. Unless given buckets, it has
   * automatic ones for all that the field can hold. Samples of a subtype without it are skipped.
   */
  field<
    F extends Fields,
    N extends keyof F & string,
    const B extends O.Buckets<FieldOf<S, N>> = readonly O.PatternOf<FieldOf<S, N>>[],
  >(
    struct: { readonly name: string; readonly fields: F },
    name: N,
    buckets?: B,
    options?: O.ItemOptions<S, FieldOf<S, N>>,
  ): CoverItem<O.KeyOf<B>>;
  field(
    struct: { readonly name: string; readonly fields: Fields },
    name: string,
    buckets?: O.Buckets<O.Sampled>,
    options?: O.ItemOptions<S, O.Sampled>,
  ): CoverItem {
    if (!Object.hasOwn(struct?.fields ?? {}, name)) {
      throw new RangeError(`${struct?.name ?? "the struct"} has no field "${name}"`);
    }
    const read = (sample: S): O.Sampled => (sample as Record<string, O.Sampled>)[name];
    buckets ??= fieldBuckets(struct.fields[name], `${struct.name}.${name}`);
    return this.item(name, read, buckets, options);
  }

  /** A bucket for each combination of the buckets of two or more items. */
  cross<K extends readonly unknown[]>(...items: Items<K>): CoverItem<string>;
  /** The same, with options after the items. */
  cross<K extends readonly unknown[]>(
    ...itemsAndOptions: [...Items<K>, O.CrossOptions<S, NoInfer<K>>]
  ): CoverItem<string>;
  cross(...args: unknown[]): CoverItem<string> {
    const last = args.at(-1);
    const hasOptions = typeof last === "object" && last !== null && !(last instanceof CoverItem);
    const options = hasOptions ? (args.pop() as object) : {};
    checkOptions("cross", options);
    const items = args.map((item) => this.own(item));
    if (new Set(items).size < Math.max(items.length, 2)) {
      throw new TypeError("a cross needs two or more different items");
    }
    return this.add(new Cross(this.context, items, options));
  }

  /** A bucket for each path that the item takes through its buckets, from one sample to the next. */
  transitions<K>(
    item: CoverItem<K>,
    options: O.TransitionOptions<S, NoInfer<K>> = {},
  ): CoverItem<string> {
    checkOptions("transitions", options);
    const untyped = options as O.TransitionOptions<S, CoverValue>;
    return this.add(new Transitions(this.context, this.own(item), untyped));
  }

  /** An item that the group already has, for an extension to build on. */
  get<K = CoverValue>(name: string): CoverItem<K> {
    const item = this.items.find((item) => item.name === name);
    if (item) return item as CoverItem<K>;
    const known = this.items.map((item) => item.name).join(", ");
    throw new RangeError(`group "${this.context.group}" has no item "${name}"; it has ${known}`);
  }

  /** The values from `low` to `high`, both included. */
  range(low: number | bigint, high: number | bigint): ValueSet {
    return new Span(low, high);
  }

  /** The values whose bits match, as in `"1??0"`. Bits above the pattern must be 0. */
  wildcard(pattern: string): ValueSet {
    return new Wildcard(pattern);
  }

  /** Buckets for the integers from `low` to `high`: one each, or else `count` equal ranges. */
  auto(low: number | bigint, high: number | bigint, count = AUTO_BUCKETS): (number | ValueSet)[] {
    checkSize("c.auto", Math.min(count, Number(high) - Number(low)));
    return split(low, high, count) as (number | ValueSet)[];
  }

  private own(item: unknown): CoverItem {
    if (item instanceof Cross) throw new TypeError(`"${item.name}" is a cross: name its items`);
    if (this.items.includes(item as CoverItem)) return item as CoverItem;
    throw new TypeError(`expected an item of group "${this.context.group}", as c.item() returns`);
  }

  private add<T extends CoverItem>(item: T): T {
    const { group } = this.context;
    if (!this.open) throw new Error(`group "${group}" is complete: add to it with extend()`);
    if (this.items.some(({ name }) => name === item.name)) {
      throw new RangeError(`group "${group}" already has an item "${item.name}"`);
    }
    this.items.push(item);
    return item;
  }
}
