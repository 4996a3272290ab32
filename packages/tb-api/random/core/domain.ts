// The values that one variable may take, counted and indexed but never listed.
import {
  type Int,
  bitLength,
  ceilDiv,
  floorDiv,
  greatest,
  least,
  toInt,
} from "../language/integers.js";
import type { BitSource } from "./bit-source.js";
import type { Range, Term, Variable } from "./term.js";

export interface Domain extends Range {
  readonly count: bigint;
  /** Equal keys mean equal domains. */
  readonly key: string;
  /** How many of the values are below this one. */
  rank(value: bigint): bigint;
  /** The value of that rank. */
  select(rank: bigint): bigint;
  draw(bits: BitSource): Int;
}

/** A problem after simplification, as the solving methods take it. */
export interface Reduced {
  readonly domains: ReadonlyMap<Variable, Domain>;
  /** The constraints that each variable's domain sums up, beyond its bounds. */
  readonly own: ReadonlyMap<Variable, readonly Term[]>;
  /** What the domains do not ensure. */
  readonly terms: readonly Term[];
}

export function has(domain: Domain, value: Int): boolean {
  const small = domain instanceof Progression && domain.small;
  if (small && typeof value === "number") {
    const rank = (value - small.min) / small.step;
    return rank >= 0 && rank < small.count && (value - small.min) % small.step === 0;
  }
  if (value < domain.min || value > domain.max) return false;
  if (domain instanceof Progression && domain.step === 1n) return true;
  return domain.select(domain.rank(BigInt(value))) === BigInt(value);
}

/** Evenly spaced values: a range, or an aligned one. */
export class Progression implements Domain {
  readonly max: bigint;
  readonly count: bigint;
  /** The same as doubles, if every value and the count fit. */
  readonly small: { min: number; step: number; count: number } | undefined;

  constructor(
    readonly min: bigint,
    limit: bigint,
    readonly step = 1n,
  ) {
    this.count = greatest(0n, floorDiv(limit - min, step) + 1n);
    this.max = this.select(this.count - 1n);
    const fits = [min, this.max, this.max - min].every((value) => typeof toInt(value) === "number");
    if (fits) this.small = { min: Number(min), step: Number(step), count: Number(this.count) };
  }

  get key(): string {
    return `${this.min}..${this.max}/${this.step}`;
  }

  rank(value: bigint): bigint {
    return least(this.count, greatest(0n, ceilDiv(value - this.min, this.step)));
  }

  select(rank: bigint): bigint {
    return this.min + this.step * rank;
  }

  draw(bits: BitSource): Int {
    const { small } = this;
    if (small) return small.min + small.step * bits.below(small.count);
    return toInt(this.select(bits.bigBelow(this.count)));
  }
}

/** The values of a domain that lie in a range. */
export function clip(domain: Domain, { min, max }: Range): Domain {
  if (min <= domain.min && max >= domain.max) return domain;
  const first = domain.rank(min);
  const count = domain.rank(max + 1n) - first;
  const select = (rank: bigint): bigint => domain.select(first + rank);
  if (domain instanceof Progression) {
    return new Progression(select(0n), select(count - 1n), domain.step);
  }
  return {
    min: select(0n),
    max: select(count - 1n),
    count,
    get key() {
      return `${domain.key} in ${min}..${max}`;
    },
    rank: (value) => least(count, greatest(0n, domain.rank(value) - first)),
    select,
    draw: (bits) => toInt(select(bits.bigBelow(count))),
  };
}

/** The base and width that leave a variable's own bits in place, so that masks stay simple. */
export function spanOf({ min, max }: Range): { base: bigint; width: number } {
  if (min < 0n && max >= 0n) {
    const width = Math.max(bitLength(min), bitLength(max));
    return { base: -(1n << BigInt(width)), width: width + 1 };
  }
  const width = bitLength(min ^ max);
  return { base: (min >> BigInt(width)) << BigInt(width), width };
}
