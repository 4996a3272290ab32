// Random: a seeded stream of numbers and generated structs, and the streams derived from it.
import { BitSource } from "./core/bit-source.js";
import { DEFAULT_WARNINGS, Warnings } from "./explain.js";
import { Extensions, Generator } from "./generator.js";
import type { Fields } from "./language/fields.js";
import type { Constrain } from "./language/rules.js";
import type { Constraint, FieldExprs, NamedConstraints } from "./language/types.js";
import type { Struct } from "./struct.js";

/** A seeded stream of random values. The same seed and the same calls give the same values. */
export class Random {
  #key: string;
  #extensions = new Extensions();
  #warnings = DEFAULT_WARNINGS;
  #source: BitSource | undefined;
  #generator: Generator | undefined;

  /** In a test, use `sim.random`, which follows `--seed`. */
  constructor(seed: number | bigint) {
    if (typeof seed !== "bigint" && !Number.isSafeInteger(seed)) {
      throw new RangeError(`a seed must be an integer, not ${String(seed)}`);
    }
    this.#key = String(seed);
  }

  /**
   * A new stream that depends only on this stream's seed and on `name`, however much has been
   * drawn from either. The same name gives the same values again.
   */
  stream(name: string): Random {
    const derived = new Random(0);
    derived.#key = `${this.#key}/${JSON.stringify(name)}`;
    derived.#extensions = this.#extensions;
    derived.#warnings = this.#warnings;
    return derived;
  }

  /**
   * A new item that meets the struct's constraints and those that `constrain` returns for this
   * draw alone. `given` holds values for fields that are not generated.
   * Throws `ContradictionError` if there is none, and `GaveUpError` if the solver cannot tell.
   */
  gen<T, F extends Fields>(
    struct: Struct<T, F>,
    constrain?: (p: FieldExprs<F>) => Constraint | NamedConstraints,
    given?: Partial<NoInfer<T>>,
  ): T {
    this.#generator ??= new Generator(this, this.#bits, this.#extensions, this.#warnings);
    return this.#generator.generate(struct, constrain, given) as T;
  }

  /** @internal Adds constraints for every stream that comes from the same `new Random`. */
  extend<T, F extends Fields>(struct: Struct<T, F>, constrain: Constrain): void {
    this.#extensions.add(struct, constrain);
  }

  /** @internal Sends the warnings of this stream, and of those made from it, to `report`. */
  reportTo(report: Warnings["report"]): this {
    this.#warnings = new Warnings(report);
    return this;
  }

  /** A uniform integer from `min` to `max`, both included. */
  int(min: number, max: number): number;
  int(min: bigint, max: bigint): bigint;
  int(min: number | bigint, max: number | bigint): number | bigint {
    if (!(min <= max)) throw new RangeError(`int(${min}, ${max}): the range is empty`);
    if (typeof min === "bigint" || typeof max === "bigint") {
      return BigInt(min) + this.#bits.bigBelow(BigInt(max) - BigInt(min) + 1n);
    }
    if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max)) {
      throw new RangeError(`int(${min}, ${max}): bounds must be integers below 2^53, or bigints`);
    }
    return this.#bits.between(min, max);
  }

  /** True with the given probability, from 0 to 1. */
  chance(probability: number): boolean {
    if (!(probability >= 0 && probability <= 1)) {
      throw new RangeError(`chance(${probability}): a probability lies between 0 and 1`);
    }
    return this.#bits.fraction() < probability;
  }

  /** One of the items, each equally likely. */
  pick<const T>(items: readonly T[]): T {
    if (items.length === 0) throw new RangeError("pick(): there is nothing to pick from");
    return items[this.#bits.below(items.length)];
  }

  /** One of the values, in proportion to its weight: `weighted([["read", 3], ["write", 1]])`. */
  weighted<const T>(choices: readonly (readonly [value: T, weight: number])[]): T {
    const weights = choices.map(([, weight]) => weight);
    if (!weights.every((w) => Number.isFinite(w) && w >= 0) || !weights.some((w) => w > 0)) {
      throw new RangeError("weighted(): weights must be finite, not negative, and not all zero");
    }
    return choices[this.#bits.weightedIndex(weights)][0];
  }

  /** A copy of the items in a random order. */
  shuffle<T>(items: Iterable<T>): T[] {
    return this.#bits.shuffle([...items]);
  }

  /** Seeded on first use, since most components never draw. */
  get #bits(): BitSource {
    return (this.#source ??= new BitSource(this.#key));
  }
}
