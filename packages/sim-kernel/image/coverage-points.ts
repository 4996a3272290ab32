// What each code-coverage counter stands for. Plain data, so that it can be cached on disk.
import type { ScopeId, SignalId } from "../../verilog-parser/index.js";

/** Counts are exact up to here. Beyond it they may be too low, and those of toggles stop. */
export const EXACT_COUNTS = 100;

export interface CoveragePoints {
  readonly lines: readonly LinePoint[];
  readonly branches: readonly BranchPoint[];
  readonly toggles: readonly TogglePoint[];
  /** The counters of continuous assignments that are read off the changes of these signals. */
  readonly changes: readonly { readonly counter: number; readonly signals: readonly SignalId[] }[];
  /** The counters of the arms of their `?:`. */
  readonly selections: readonly Selection[];
  /** The text of each file that has a point, as it was compiled: it may be edited during a run. */
  readonly sources: readonly { readonly file: string; readonly text: string }[];
}

/** Counts how often a bit of a signal comes to a level. */
export interface Selection {
  readonly counter: number;
  readonly signal: SignalId;
  readonly bit: number;
  readonly level: 0 | 1;
}

export interface CodePlace {
  /** A module instance or a generate block. */
  readonly scope: ScopeId;
  /** An index into `sources`. */
  readonly source: number;
  readonly line: number;
  readonly column: number;
}

/** A signal whose bits are graded, placed at its declaration. */
export interface TogglePoint extends CodePlace {
  readonly signal: SignalId;
}

/** The statements of one straight-line run that start on one line, placed at the first. */
export interface LinePoint extends CodePlace {
  /** Several points may share one. */
  readonly counter: number;
}

export interface BranchPoint extends LinePoint {
  /** The same for all arms of one `if` chain, `case` or `?:`. */
  readonly decision: number;
  readonly arm: Arm;
}

export type Arm =
  | "if"
  | "else if"
  | "else"
  | "implicit else"
  | "case item"
  | "default"
  | "implicit default"
  | "?: true"
  | "?: false";

/** Every signal whose toggles are counted. */
export function watchedSignals({ toggles, selections }: CoveragePoints): SignalId[] {
  return [...new Set([...toggles, ...selections].map(({ signal }) => signal))];
}
