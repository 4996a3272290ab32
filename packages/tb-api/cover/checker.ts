// What coverage needs to know of a temporal check or a scoreboard.

export interface CheckerTally {
  /** Attempts that were really put to the test and held, or items that compared equal. */
  readonly passes: number;
  /** Attempts that held only because their trigger did not occur. */
  readonly vacuous: number;
  readonly failures: number;
}

export interface Checker {
  readonly kind: "check" | "scoreboard";
  /** Its full dotted path. */
  readonly name: string;
  /** The counts so far. */
  tally(): CheckerTally;
}
