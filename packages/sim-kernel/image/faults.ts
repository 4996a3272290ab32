// The faults that are planted in a design, and the counters that switch and watch them. Plain data.
import type { SignalId } from "../../verilog-parser/index.js";
import type { CoveragePoints } from "./coverage-points.js";

/** Which of a design's possible faults to plant. */
export interface FaultChoice {
  /** Just this one, which is then always on. */
  readonly id?: string;
  /** Patterns for a file or a module. */
  readonly only?: readonly string[];
  readonly exclude?: readonly string[];
  readonly sample?: { readonly size: number; readonly seed: number };
}

/** One small change of the source, and so of every instance of its module. */
export interface PlantedFault {
  /** `file:line:column:tag`. It does not depend on which other faults are chosen. */
  readonly id: string;
  readonly kind: "operator" | "condition" | "constant" | "assignment" | "reset" | "port";
  /** Such as `== becomes !=`. */
  readonly change: string;
  readonly module: string;
  /** An index into `sources`. */
  readonly source: number;
  readonly line: number;
  readonly column: number;
}

export interface PlantedFaults {
  /** In the order of the source. */
  readonly faults: readonly PlantedFault[];
  readonly sources: CoveragePoints["sources"];
  /** The patterns of `only` that match no fault. */
  readonly unmatched: readonly string[];
  /** The outputs of the design as a whole, at which a fault may show. */
  readonly ports: readonly SignalId[];
  /** The counter that is 1 while the probes are to run. Those of each fault follow it. */
  readonly probing: number;
}

/**
 * `on` is 1 to switch the fault on. The probes set `reached` once its code has run, and `active` once
 * it would have made that code give another value. Until then it can have had no effect.
 */
export type FaultCounters = Readonly<Record<"on" | "reached" | "active", number>>;

export function countersOfFault(probing: number, index: number): FaultCounters {
  const on = probing + 1 + 3 * index;
  return { on, reached: on + 1, active: on + 2 };
}
