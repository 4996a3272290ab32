// The coverage file: what one run, or any number of merged runs, has hit. See docs/coverage.md.
import type { Overrides } from "./parameters.js";

/**
 * Version 2 adds `faults`, `parameters` to runs and groups, and the design's assertions to the
 * checkers. A file that has none of those is written as version 1.
 */
export const COVERAGE_FILE = { what: "coverage file", format: "tsim-coverage", version: 2 };

export interface CoverageData {
  readonly runs: readonly Run[];
  readonly tests: readonly TestActivity[];
  readonly groups: readonly GroupData[];
  readonly checkers: readonly CheckerData[];
  readonly sources: readonly Source[];
  readonly modules: readonly ModuleData[];
  /** Absent unless some were planted. */
  readonly faults?: readonly FaultData[];
}

/** How far a planted fault came: its code never ran, it changed no port, no check saw it, or one did. */
export const VERDICTS = ["unreached", "masked", "unnoticed", "caught"] as const;

/** What the runs found out about a planted fault. */
export interface Finding {
  readonly verdict: (typeof VERDICTS)[number];
  /** A run in which it came that far. Absent if it was never reached. */
  readonly test?: string;
  readonly seed?: number;
  /** If it went unnoticed, the outputs that it changed in that run. */
  readonly ports?: readonly string[];
}

export interface FaultData extends Place, Finding {
  /** What `--fault` takes. */
  readonly id: string;
  readonly kind: string;
  readonly change: string;
  readonly module: string;
  /** For a survivor, the command that runs it. */
  readonly repeat?: string;
}

/** One test on one seed. */
export interface Run {
  /** A digest of all that the run recorded. */
  readonly id: string;
  readonly test: string;
  readonly seed: number;
  /** Absent if none was given. */
  readonly parameters?: Overrides;
  readonly passed: boolean;
  /** How many buckets, checkers and code points it hit. */
  readonly reach: number;
  readonly metrics: readonly Amount[];
}

export type Amount = readonly [name: string, value: number];

/** Which groups were sampled and which checkers fired in a test, over all its seeds. */
export interface TestActivity {
  readonly name: string;
  /** Samples for each group. */
  readonly groups: readonly Amount[];
  /** Real passes and failures for each checker. */
  readonly checkers: readonly Amount[];
}

/** The counts of a row of buckets. */
export interface Hits {
  readonly counts: readonly number[];
  /**
   * For each bucket, some of the runs that hit it, as pairs of an index into `runs` and a count.
   * Absent if there is only one run.
   */
  readonly by?: readonly (readonly number[])[];
  /** The part of each count that came from runs in which nothing checked it. Absent if none did. */
  readonly unwatched?: readonly number[];
}

export interface GroupDefinition {
  readonly name: string;
  readonly weight: number;
  readonly perInstance: boolean;
  readonly items: readonly ItemDefinition[];
}

/** What the runs with one set of parameters have hit in a group. */
export interface GroupData extends GroupDefinition {
  /** Absent if none was given. */
  readonly parameters?: Overrides;
  readonly instances: readonly GroupInstanceData[];
}

export interface GroupInstanceData {
  /** Empty if it was given none. */
  readonly name: string;
  readonly samples: number;
  /** Lacks the items of an extension that this instance never had. */
  readonly items: readonly ItemHits[];
}

/** Samples that landed in no bucket. */
export interface Unbinned {
  /** Had an X or Z. */
  readonly unknown: number;
  readonly illegal: number;
  /** Were neither in a bucket, nor ignored, nor illegal. */
  readonly other: number;
}

export interface ItemHits extends Hits, Unbinned {
  readonly name: string;
}

export type ItemDefinition = ValuesDefinition | TransitionsDefinition | CrossDefinition;

export interface ItemBasics {
  readonly name: string;
  readonly weight: number;
  readonly atLeast: number;
  /** Added by a test, so that other runs of the group may lack it. */
  readonly extension: boolean;
}

interface ListedBuckets extends ItemBasics {
  readonly buckets: readonly string[];
  readonly ignore: readonly string[];
  readonly illegal: readonly string[];
}

export interface ValuesDefinition extends ListedBuckets {
  readonly kind: "values";
  /** What each bucket holds, such as `3`, `2..31`, `'b1??0` or `"GOOD"`. */
  readonly values: readonly (readonly string[])[];
}

export interface TransitionsDefinition extends ListedBuckets {
  readonly kind: "transitions";
  readonly of: string;
}

/** Its cells are in row-major order. Those that are ignored or illegal always count 0. */
export interface CrossDefinition extends ItemBasics {
  readonly kind: "cross";
  readonly of: readonly string[];
  readonly ignore: readonly number[];
  readonly illegal: readonly number[];
}

export const TESTBENCH_CHECKERS = ["check", "scoreboard"] as const;
export const DESIGN_CHECKERS = ["assert", "assume", "cover"] as const;

/** Its one bucket counts the real passes. */
export interface CheckerData extends Hits {
  readonly kind: (typeof TESTBENCH_CHECKERS | typeof DESIGN_CHECKERS)[number];
  readonly name: string;
  /** Attempts that held only because their trigger did not occur. */
  readonly vacuous: number;
  readonly failures: number;
}

export interface Source {
  /** A digest of the text. */
  readonly id: string;
  readonly file: string;
  readonly text: string;
}

export interface Place {
  /** The id of a source. */
  readonly source: string;
  readonly line: number;
  readonly column: number;
}

export interface Branch extends Place {
  /** The same for all arms of one decision. */
  readonly decision: number;
  readonly arm: string;
}

/** Has two buckets for each bit, a rise and a fall, starting with the least significant. */
export interface ToggleSignal extends Place {
  readonly name: string;
  /** `[left, right]` as declared; empty for a scalar. */
  readonly range: readonly number[];
}

export const CODE_KINDS = ["line", "branch", "toggle"] as const;
export type CodeKind = (typeof CODE_KINDS)[number];

/** The code of a module or of a generate block in it. Other parameters may give another one. */
export interface ModuleDefinition {
  readonly name: string;
  readonly lines: readonly Place[];
  readonly branches: readonly Branch[];
  readonly signals: readonly ToggleSignal[];
}

export interface ModuleData extends ModuleDefinition {
  readonly instances: readonly ModuleInstanceData[];
}

export interface ModuleInstanceData extends Readonly<Record<CodeKind, Hits>> {
  readonly path: readonly string[];
}
