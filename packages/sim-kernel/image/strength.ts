// A logic value with its strength, and how such values combine (IEEE 1364-2005 7.9 to 7.13).
//
// The standard draws strengths on one scale, from supply 0 through high impedance to supply 1. Here
// it runs from -7 to 7. A signal is a range on that scale: one point if its strength is unambiguous.
import { type Bit, X, Z } from "./limbs.js";

export const [PULL, STRONG, SUPPLY] = [5, 6, 7];

/**
 * A range on the scale, with an end in each half of a byte. Each is counted from where it lies in a
 * strong X, so that a byte that was never written, and reads as 0, stands for that.
 */
export type StrengthSignal = number;

export const STRONG_X: StrengthSignal = 0;
export const HIGH_Z = range(0, 0);

export function range(low: number, high: number): StrengthSignal {
  return (((low + STRONG) & 15) << 4) | ((high - STRONG) & 15);
}

function lowEnd(signal: StrengthSignal): number {
  return (((signal >> 4) - STRONG) << 28) >> 28;
}

function highEnd(signal: StrengthSignal): number {
  return ((signal + STRONG) << 28) >> 28;
}

/** What a driver with these strengths for 0 and 1 puts out. */
export function drive(bit: Bit, zero: number, one: number): StrengthSignal {
  if (bit === X) return range(-zero, one);
  const level = bit === Z ? 0 : bit === 1 ? one : -zero;
  return range(level, level);
}

/** The four-state value. L and H count as X. */
export function valueOf(signal: StrengthSignal): Bit {
  return highEnd(signal) < 0 ? 0 : lowEnd(signal) > 0 ? 1 : signal === HIGH_Z ? Z : X;
}

/** Whether it is Z, or L or H, which may be Z. */
export function mayFloat(signal: StrengthSignal): boolean {
  return lowEnd(signal) === 0 || highEnd(signal) === 0;
}

/** What a gate or a switch lets through, when it is on (1), off (0) or either. */
export function gated(signal: StrengthSignal, on: Bit): StrengthSignal {
  if (on < Z) return on === 1 ? signal : HIGH_Z;
  return range(Math.min(lowEnd(signal), 0), Math.max(highEnd(signal), 0));
}

/** For each level, what is left of it behind a switch (7.11), and behind a resistive one (7.12). */
const BEHIND_SWITCH = [0, 1, 2, 3, 4, 5, 6, 6];
const BEHIND_RESISTOR = [0, 1, 1, 2, 2, 3, 5, 5];

export function reduced(signal: StrengthSignal, resistive: boolean): StrengthSignal {
  const levels = resistive ? BEHIND_RESISTOR : BEHIND_SWITCH;
  const low = lowEnd(signal);
  const high = highEnd(signal);
  return range(low < 0 ? -levels[-low] : levels[low], high < 0 ? -levels[-high] : levels[high]);
}

/** What a net makes of a 0 and a 1 of equal strength: X, 0 or 1. */
export type Wiring = "wire" | "wand" | "wor";

/** The smallest range that holds every result of a point of `a` meeting a point of `b` (7.10). */
export function combine(a: StrengthSignal, b: StrengthSignal, wiring: Wiring): StrengthSignal {
  if (a === b || b === HIGH_Z) return a;
  if (a === HIGH_Z) return b;
  // Levels below the least that one of the two is sure to have can never win.
  const floor = Math.max(weakestLevel(a), weakestLevel(b));
  const low = Math.min(lowEnd(a), lowEnd(b));
  const high = Math.max(highEnd(a), highEnd(b));
  // In wired logic, a level that can at best tie loses to the value that dominates.
  const zeroLosesTie = wiring === "wor" && Math.max(lowEnd(a), lowEnd(b)) === floor;
  const oneLosesTie = wiring === "wand" && Math.min(highEnd(a), highEnd(b)) === -floor;
  return range(
    low < -floor || (low === -floor && !zeroLosesTie) ? low : floor,
    high > floor || (high === floor && !oneLosesTie) ? high : -floor,
  );
}

function weakestLevel(signal: StrengthSignal): number {
  return Math.max(lowEnd(signal), -highEnd(signal), 0);
}

const LEVEL_NAMES = ["Hi", "Sm", "Me", "We", "La", "Pu", "St", "Su"];

/** The three characters of %v (17.1.1.5). */
export function formatStrength(signal: StrengthSignal): string {
  const low = lowEnd(signal);
  const high = highEnd(signal);
  if (low === 0) return high === 0 ? "HiZ" : `${LEVEL_NAMES[high]}H`;
  if (high === 0) return `${LEVEL_NAMES[-low]}L`;
  const value = high < 0 ? "0" : low > 0 ? "1" : "X";
  const [first, second] = (value === "1" ? [high, low] : [low, high]).map(Math.abs);
  return first === second ? LEVEL_NAMES[first] + value : `${first}${second}${value}`;
}
