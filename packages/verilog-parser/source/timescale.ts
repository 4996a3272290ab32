// Reads the times of a `timescale directive, and of the option that stands in for one.

/** Powers of ten of a second. */
export interface Timescale {
  readonly unit: number;
  readonly precision: number;
}

const TIME_UNITS = ["s", "ms", "us", "ns", "ps", "fs"];

/** A time such as `10ns`, as a power of ten of a second. */
export function timeExponent(text: string): number | undefined {
  const match = /^1(0{0,2})\s*([munpf]?s)$/.exec(text.trim());
  return match ? match[1].length - 3 * TIME_UNITS.indexOf(match[2]) : undefined;
}

/** Such as `1ns/1ps`. Undefined if it is malformed, or its precision is coarser than its unit. */
export function parseTimescale(text: string): Timescale | undefined {
  const [unit, precision, ...more] = text.split("/").map(timeExponent);
  if (unit === undefined || precision === undefined || more.length > 0) return undefined;
  return precision <= unit ? { unit, precision } : undefined;
}
