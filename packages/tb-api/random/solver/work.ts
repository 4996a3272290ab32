// What all solving shares: random bits, and a limit on effort that does not depend on the clock.
import type { BitSource } from "../bit-source.js";

/** "none" is a proof that there is no solution; "unknown" is not. */
export type Outcome = "solved" | "none" | "unknown";

/** Thrown when one draw has used up its effort. */
export class Exhausted extends Error {}

export class Work {
  /** Effort spent on this draw. A unit is about that of evaluating one operator. */
  spent = 0;
  /** The effort that Z3 may still spend on this draw, which is counted apart. */
  smtLeft = 0;
  /** Whether to leave out the costly uniform methods, as the draw cannot afford them. */
  hurried = false;
  /** A rough count of the objects that caches have taken on. */
  retained = 0;
  private limit = 0;

  constructor(readonly bits: BitSource) {}

  /** Allows this much more effort. */
  allow(effort: number): void {
    this.limit = this.spent + effort;
    this.smtLeft = 3 * effort;
  }

  spend(units: number): void {
    this.spent += units;
    if (this.spent > this.limit) throw new Exhausted();
  }
}
