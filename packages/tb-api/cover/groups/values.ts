// The values that buckets hold: single ones, ranges and wildcards.
import { inspect } from "node:util";

/** What an item can sample. */
export type CoverValue = number | bigint | boolean | string;

/** One form for each value, so that `true`, `1` and `1n` land in the same bucket. */
export type Normal = number | bigint | string;

export function isCoverValue(value: unknown): value is CoverValue {
  const type = typeof value;
  return type === "number" || type === "bigint" || type === "boolean" || type === "string";
}

export function normalize(value: CoverValue): Normal {
  if (typeof value === "boolean") return +value;
  if (typeof value !== "bigint") return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

function isInteger(value: unknown): value is number | bigint {
  return typeof value === "bigint" || Number.isInteger(value);
}

/** A range or a wildcard. */
export abstract class ValueSet {
  /** Keeps other objects from passing for one. */
  declare private readonly brand: never;
  /** @internal */
  abstract has(value: Normal): boolean;
  /** @internal Its integers. */
  abstract members(): Iterable<bigint>;
  /** As it appears in reports. */
  abstract toString(): string;
}

/** @internal */
export class Span extends ValueSet {
  constructor(
    readonly low: number | bigint,
    readonly high: number | bigint,
  ) {
    super();
    const numeric = [low, high].every((end) => typeof end === "number" || typeof end === "bigint");
    if (!numeric || !(low <= high)) {
      throw new RangeError(`there is no range from ${inspect(low)} up to ${inspect(high)}`);
    }
  }

  has(value: Normal): boolean {
    return typeof value !== "string" && value >= this.low && value <= this.high;
  }

  *members(): Iterable<bigint> {
    if (!isInteger(this.low) || !isInteger(this.high)) return;
    for (let value = BigInt(this.low); value <= this.high; value++) yield value;
  }

  toString(): string {
    return `${this.low}..${this.high}`;
  }
}

/** @internal */
export class Wildcard extends ValueSet {
  private readonly digits: string;
  private readonly free: bigint;
  private readonly fixed: bigint;

  constructor(pattern: string) {
    super();
    if (!/^[01?][01?_]*$/.test(pattern)) {
      throw new SyntaxError(`${inspect(pattern)} is not a wildcard of 0, 1 and ?, such as "1??0"`);
    }
    this.digits = pattern.replaceAll("_", "");
    this.free = BigInt(`0b${this.digits.replaceAll("1", "0").replaceAll("?", "1")}`);
    this.fixed = BigInt(`0b${this.digits.replaceAll("?", "0")}`);
  }

  has(value: Normal): boolean {
    return isInteger(value) && (BigInt(value) & ~this.free) === this.fixed;
  }

  *members(): Iterable<bigint> {
    let bits = 0n;
    do yield this.fixed | bits;
    while ((bits = (bits - this.free) & this.free) !== 0n);
  }

  toString(): string {
    return `'b${this.digits}`;
  }
}

export type Pattern = CoverValue | ValueSet;

export function checkPattern(pattern: unknown): Pattern {
  if (isCoverValue(pattern) || pattern instanceof ValueSet) return pattern;
  throw new TypeError(
    `${inspect(pattern)} is not a number, bigint, boolean, string, c.range() or c.wildcard()`,
  );
}

/** Tells a string from the number that it may look like. */
export function describePattern(pattern: Pattern): string {
  if (typeof pattern === "string") return JSON.stringify(pattern);
  return String(pattern instanceof ValueSet ? pattern : normalize(pattern));
}

/** At most `count` ranges of near-equal size that make up the integers from `low` to `high`. */
export function split(low: number | bigint, high: number | bigint, count: number): Pattern[] {
  if (!isInteger(low) || !isInteger(high) || low > high || !Number.isInteger(count) || count < 1) {
    throw new RangeError(`cannot split the integers from ${low} to ${high} into ${count} buckets`);
  }
  const size = BigInt(high) - BigInt(low) + 1n;
  const parts = size < count ? size : BigInt(count);
  const start = (part: number): bigint => BigInt(low) + (size * BigInt(part)) / parts;
  return Array.from({ length: Number(parts) }, (_, part) => {
    const [first, last] = [start(part), start(part + 1) - 1n].map(normalize) as (number | bigint)[];
    return first === last ? first : new Span(first, last);
  });
}
