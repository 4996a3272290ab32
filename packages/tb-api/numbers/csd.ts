// Canonical signed digits: binary with the digits +1, 0 and -1, of which no two neighbours are
// both non-zero. No form has fewer non-zero digits, and each costs a constant multiplier an adder.
import { inspect } from "node:util";
import { checkRounding, exactly, type Rounding, toSteps } from "./rounding.js";

/** As many as the smallest number has. */
const MOST_PLACES = 1074;

/**
 * The canonical signed digits of a number: 34 is `+000+0`. With `places`, it is rounded to that
 * many digits after the point; without, it gets as many as it needs.
 */
export function toCsd(
  value: number | bigint,
  places: number = exactly(value).places,
  rounding: Rounding = "half-even",
): string {
  if (!Number.isInteger(places) || places < 0 || places > MOST_PLACES) {
    throw new RangeError(`places must be from 0 to ${MOST_PLACES}, not ${inspect(places)}`);
  }
  checkRounding(rounding);
  let digits = "";
  for (let rest = toSteps(value, places, rounding); rest !== 0n; rest >>= 1n) {
    // An odd rest is made a multiple of four, so that the next digit is 0.
    const digit = rest & 1n ? 2n - (rest & 3n) : 0n;
    digits = "-0+"[Number(digit) + 1] + digits;
    rest -= digit;
  }
  digits = digits.padStart(places + 1, "0");
  return places === 0 ? digits : `${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** The number that signed digits stand for, whether or not they are canonical: `+0-.+` is 3.5. */
export function fromCsd(digits: string): number {
  const refuse = (why: string): never => {
    throw new RangeError(`cannot read ${inspect(digits)} as signed digits: ${why}`);
  };
  if (typeof digits !== "string") refuse('they are a string, such as "+0-.0+"');
  const bad = /[^-+0.]/u.exec(digits);
  if (bad) refuse(`character ${bad.index + 1} is ${inspect(bad[0])}, and a digit is +, - or 0`);
  const [whole, fraction = "", ...more] = digits.split(".");
  if (more.length > 0) refuse("there is more than one point");
  if (whole + fraction === "") refuse("there is no digit");
  const significant = fraction.replace(/0+$/, "");
  let steps = 0n;
  for (const digit of whole + significant) steps = 2n * steps + BigInt("-0+".indexOf(digit) - 1);
  const value = Number(steps) * 2 ** -significant.length;
  const isExact = Number.isFinite(value) && toSteps(value, significant.length, "floor") === steps;
  return isExact ? value : refuse("a number cannot hold them exactly");
}
