// An item: sorts one value of each sample into buckets.
import { inspect } from "node:util";
import type { ValuesDefinition } from "../../../coverage/index.js";
import { Logic } from "../../../verilog-parser/index.js";
import { CoverItem, type ItemContext, NOWHERE, SKIPPED } from "./item.js";
import { Matcher } from "./matcher.js";
import type { Buckets, ItemOptions, Sampled } from "./options.js";
import {
  type CoverValue,
  type Normal,
  type Pattern,
  ValueSet,
  checkPattern,
  describePattern,
  isCoverValue,
  normalize,
} from "./values.js";

/** How many values' buckets are remembered. */
const CACHE_SIZE = 4096;

interface Bucket {
  readonly key: CoverValue;
  readonly patterns: readonly Pattern[];
}

function listBuckets(name: string, buckets: Buckets<Sampled>): Bucket[] {
  if (typeof buckets !== "object" || buckets === null || buckets instanceof ValueSet) {
    throw new TypeError(
      `"${name}" needs its buckets: a list, an object of named ones, or c.auto(low, high)`,
    );
  }
  if (!Array.isArray(buckets)) {
    return Object.entries(buckets).map(([key, held]) => ({
      key,
      patterns: [held].flat().map(checkPattern),
    }));
  }
  const listed = buckets.map(checkPattern).map((pattern) => ({
    key: pattern instanceof ValueSet ? String(pattern) : pattern,
    patterns: [pattern],
  }));
  const seen = new Set<string>();
  const twice = listed.find(({ key }) => seen.size === seen.add(String(key)).size);
  if (twice) throw new RangeError(`"${name}" lists the bucket ${twice.key} twice`);
  return listed;
}

export class ValueItem extends CoverItem {
  readonly buckets: readonly CoverValue[];
  readonly definition: ValuesDefinition;
  private readonly matcher: Matcher;
  /** Bucket 0 holds the illegal values, and bucket 1 the ignored. */
  private readonly excluded: Matcher;
  private readonly cache = new Map<unknown, readonly number[]>();

  constructor(
    context: ItemContext,
    name: string,
    private readonly read: (sample: never) => Sampled,
    buckets: Buckets<Sampled>,
    private readonly options: ItemOptions<never, Sampled>,
  ) {
    super(context, name, options);
    const illegal = options.illegal === "others" ? [] : (options.illegal ?? []).map(checkPattern);
    const ignore = (options.ignore ?? []).map(checkPattern);
    this.excluded = new Matcher([illegal, ignore]);
    const kept = listBuckets(name, buckets).filter(
      ({ patterns }) => !patterns.every((pattern) => this.excluded.covers(pattern)),
    );
    this.allocate(kept.length);
    this.matcher = new Matcher(kept.map(({ patterns }) => patterns));
    this.buckets = kept.map(({ key }) => key);
    this.definition = {
      kind: "values",
      ...this.basics,
      buckets: this.buckets.map(String),
      values: kept.map(({ patterns }) => patterns.map(describePattern)),
      ignore: ignore.map(describePattern),
      illegal: [
        ...(options.illegal === "others" ? ["others"] : illegal.map(describePattern)),
        ...(options.unknown === "illegal" ? ["X or Z"] : []),
      ],
    };
  }

  protected place(sample: unknown): readonly number[] {
    const value = this.read(sample as never);
    return this.cache.get(value) ?? this.sort(value);
  }

  private sort(value: unknown): readonly number[] {
    if (value === undefined) return SKIPPED;
    if (value instanceof Logic) {
      if (value.isKnown) return this.sort(value.value);
      this.unbinned.unknown++;
      return this.options.unknown === "illegal" ? this.refuse(`value ${value}`) : NOWHERE;
    }
    if (!isCoverValue(value)) {
      throw new TypeError(
        `"${this.name}" cannot sample ${inspect(value, { depth: 0 })}: ` +
          "give a number, bigint, boolean, string or Logic",
      );
    }
    const landed = this.bucketsOf(normalize(value));
    if (landed.length > 0 && this.cache.size < CACHE_SIZE) this.cache.set(value, landed);
    return landed;
  }

  private bucketsOf(value: Normal): readonly number[] {
    const excluded = this.excluded.match(value);
    if (excluded.includes(0)) this.refuse(`value ${describePattern(value)}`);
    if (excluded.length > 0) return NOWHERE;
    const landed = this.matcher.match(value);
    if (landed.length > 0) return landed;
    if (this.options.illegal === "others") this.refuse(`value ${describePattern(value)}`);
    this.unbinned.other++;
    return NOWHERE;
  }
}
