// How stream and bus models are told to hold back: by chance, or by a pattern that repeats.
import { inspect } from "node:util";

/** A step for each cycle, over and over. A 1 or `true` stalls. */
export type StallPattern = readonly (number | boolean)[];
/** The chance of a stall in each cycle, from 0 to 1, or a pattern such as `[1, 1, 0]`. */
export type Stall = number | StallPattern;

export function checkStall(stall: unknown): void {
  const isStep = (step: unknown): boolean => step === 0 || step === 1 || typeof step === "boolean";
  if (typeof stall === "number" && stall >= 0 && stall <= 1) return;
  if (Array.isArray(stall) && stall.length > 0 && stall.every(isStep)) return;
  throw new RangeError(
    `a stall is a chance from 0 to 1, or a pattern such as [1, 1, 0], not ${inspect(stall)}`,
  );
}

/** Goes round a pattern, and starts again when it is given another. */
export class PatternCursor {
  private pattern: StallPattern | undefined;
  private step = 0;

  next(pattern: StallPattern): boolean {
    if (pattern !== this.pattern) {
      checkStall(pattern);
      [this.pattern, this.step] = [pattern, 0];
    }
    return Boolean(pattern[this.step++ % pattern.length]);
  }
}
