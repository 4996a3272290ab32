// Module paths and timing checks as plain data. All times are in ticks.
import type { NetSlice, ScopeId, SourceLocation } from "../../verilog-parser/index.js";

/** All the paths that end at one port. */
export interface PathModel {
  readonly kind: "paths";
  /** What the module drives, and the same after the paths' delays. */
  readonly undelayed: NetSlice;
  readonly delayed: NetSlice;
  readonly paths: readonly Path[];
}

export interface Path {
  readonly source: NetSlice;
  /** The bits of the port that it ends at. */
  readonly offset: number;
  readonly width: number;
  readonly full: boolean;
  readonly edge?: "posedge" | "negedge";
  readonly condition?: NetSlice | "ifnone";
  /** 1, 2, 3, 6 or 12 values. */
  readonly delays: readonly number[];
}

export interface TimingCheckModel {
  readonly kind: "timing check";
  readonly name: string;
  readonly reference: CheckEvent;
  /** For $width and $period, this is the edge that ends the pulse or the period. */
  readonly data: CheckEvent;
  /** For $nochange, the edge that ends the level. */
  readonly closing?: CheckEvent;
  readonly limits: readonly number[];
  readonly flags: readonly boolean[];
  readonly stampCondition?: CheckCondition;
  readonly checkCondition?: CheckCondition;
  readonly notifier?: NetSlice;
  readonly scope: ScopeId;
  readonly location: SourceLocation;
}

export interface CheckEvent {
  readonly terminal: NetSlice;
  /** As in the netlist. Absent: any change. */
  readonly edges?: readonly string[];
  readonly condition?: CheckCondition;
}

export interface CheckCondition {
  readonly bit: NetSlice;
  /** True for a comparison with `==` or `!=` (15.6). */
  readonly holdsIfUnknown: boolean;
}
