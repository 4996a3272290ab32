// Exact integers that stay cheap while they are small.

/** A `number` whenever that is exact, else a `bigint`, so that equal values are `===`. */
export type Int = number | bigint;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

export function toInt(value: Int): Int {
  // Adding zero turns -0 into 0.
  if (typeof value === "number") return value + 0;
  return value <= MAX_SAFE && value >= -MAX_SAFE ? Number(value) : value;
}

export const isInt = (value: unknown): value is Int =>
  typeof value === "bigint" || Number.isSafeInteger(value);

/** The bits of a value in two's complement, not counting the sign. */
export function bitLength(value: bigint): number {
  const magnitude = value < 0n ? ~value : value;
  return magnitude === 0n ? 0 : magnitude.toString(2).length;
}

export const mask = (width: number): bigint => (1n << BigInt(width)) - 1n;
export const least = (a: bigint, b: bigint): bigint => (a < b ? a : b);
export const greatest = (a: bigint, b: bigint): bigint => (a > b ? a : b);

export function floorDiv(a: bigint, b: bigint): bigint {
  const quotient = a / b;
  return a % b !== 0n && a < 0n !== b < 0n ? quotient - 1n : quotient;
}

export const ceilDiv = (a: bigint, b: bigint): bigint => -floorDiv(-a, b);

/** The remainder that has the sign of `b`. */
export const floorMod = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export const ascending = (a: Int, b: Int): number => (a < b ? -1 : a > b ? 1 : 0);
