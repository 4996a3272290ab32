// What all solving shares: random bits, a limit on effort that does not depend on the clock, and
// the CPU time for which the checks for a zero-delay loop make allowance.
import type { BitSource } from "./bit-source.js";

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
  skipsUniform = false;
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

/**
 * In seconds of the process's CPU time: the total of the solves that have ended, and the start of
 * the one under way, or 0. It is shared memory because the command's watchdog is another thread.
 */
export const solverClock = new Float64Array(new SharedArrayBuffer(16));

const cpuSeconds = (): number => process.cpuUsage().user / 1e6;

/** Ends the timing of a solve, even of one that was killed, and gives the total so far. */
export function solverSeconds(): number {
  if (solverClock[1] > 0) solverClock[0] += cpuSeconds() - solverClock[1];
  solverClock[1] = 0;
  return solverClock[0];
}

export function timed<T>(solve: () => T): T {
  solverClock[1] = cpuSeconds();
  try {
    return solve();
  } finally {
    solverSeconds();
  }
}
