// Coverage, graded and ready to show. Plain data: the text, the exports and the page all read it.
import type {
  CheckerData,
  CodeKind,
  FaultData,
  Hits,
  ItemDefinition,
  Run,
  Source,
  Unbinned,
  TestActivity,
} from "../data/format.js";
import type { Score } from "./score.js";

export type Measure = "functional" | "checker" | CodeKind | "mutation" | "plan";

export interface Warning {
  readonly name: "bad-waiver" | "failed-run" | "repeated-run" | "unmapped-plan" | "unused-waiver";
  readonly message: string;
}

export interface Report {
  readonly runs: readonly Run[];
  readonly tests: readonly TestActivity[];
  readonly metrics: readonly Metric[];
  /** Only what was measured. */
  readonly totals: Partial<Record<Measure, Score>>;
  /** The weighted mean of all items' grades, from 0 to 1. */
  readonly mean: number;
  readonly groups: readonly GroupReport[];
  readonly checkers: readonly CheckerData[];
  readonly code: CodeReport;
  readonly mutation?: MutationReport;
  readonly plan?: PlanSectionReport;
  readonly warnings: readonly Warning[];
}

export interface Metric {
  readonly name: string;
  readonly runs: number;
  readonly min: number;
  readonly max: number;
  readonly total: number;
}

/** One instance of a group, or all of them added up. */
export interface GroupView {
  /** `group`, or `group@instance`. */
  readonly name: string;
  readonly samples: number;
  readonly items: readonly ItemReport[];
  readonly score: Score;
  readonly mean: number;
}

export interface GroupReport extends GroupView {
  /** Its `name` without the parameters that tell one variant of a group from another. */
  readonly declaredName: string;
  readonly weight: number;
  readonly perInstance: boolean;
  /** Empty if there is just one, with no name. */
  readonly instances: readonly GroupView[];
}

export interface ItemReport extends Hits, Unbinned {
  readonly definition: ItemDefinition;
  readonly axes: readonly (readonly string[])[];
  readonly score: Score;
}

export interface CodeReport {
  readonly sources: readonly Source[];
  /** Parents come right before their children. */
  readonly instances: readonly CodeUnit[];
  /** A point counts as hit if any instance of the module hit it. */
  readonly modules: readonly CodeUnit[];
  readonly waivers: readonly WaiverReport[];
}

export interface CodeUnit {
  /** An instance's path, or a module's name alone. */
  readonly path: readonly string[];
  readonly module: string;
  readonly points: readonly CodePoint[];
  /** For an instance, with all below it. Waived points are left out. */
  readonly scores: Readonly<Record<CodeKind, Score>>;
}

export interface CodePoint {
  readonly kind: CodeKind;
  /** An index into `sources`. */
  readonly source: number;
  readonly line: number;
  readonly column: number;
  /** A branch's arm, or a toggle's bit. */
  readonly label: string;
  /**
   * Groups the arms of one decision, or the toggles of one signal. For toggles, the signal's name.
   */
  readonly family: string;
  readonly edge?: "rise" | "fall";
  readonly count: number;
  /** Pairs of a run and a count. */
  readonly by: readonly number[];
  /** An index into `waivers`, if it was never hit and is excused. */
  readonly waiver?: number;
}

export interface WaiverReport {
  readonly origin: string;
  readonly reason: string;
  /** How many points it excuses. */
  readonly waived: number;
}

export interface MutationReport {
  /** The faults that were caught, of all but the waived ones. */
  readonly score: Score;
  readonly modules: readonly { readonly name: string; readonly score: Score }[];
  readonly faults: readonly FaultPoint[];
}

export interface FaultPoint extends Omit<FaultData, "source"> {
  /** An index into the code's `sources`. */
  readonly source: number;
  /** Present if it survived and is excused. */
  readonly waiver?: Pick<WaiverReport, "origin" | "reason">;
}

export interface PlanSectionReport {
  readonly title: string;
  readonly description: string;
  readonly score: Score;
  readonly patterns: readonly { readonly pattern: string; readonly matches: PlanMatch[] }[];
  readonly sections: readonly PlanSectionReport[];
}

export interface PlanMatch {
  readonly kind: "group" | "check" | CodeKind;
  /** A group and an item; a checker; or an instance's dotted path. */
  readonly names: readonly string[];
  readonly score: Score;
}
