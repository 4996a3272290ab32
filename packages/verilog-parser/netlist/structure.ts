// What drives and joins nets: continuous assignments, ports, primitives and specify blocks.
import type { SourceLocation } from "../diagnostics/location.js";
import type { BodyInstance } from "./bodies.js";
import type { ScopeId, SignalId } from "./design.js";
import type { Expression } from "./expression.js";
import type { Delay } from "./statement.js";

/** Bits of a net or of a driven variable, or of one word of an array of those. Always within range. */
export interface NetSlice {
  readonly signal: SignalId;
  /** The word's row-major position in the array; 0 for a plain net. */
  readonly word: number;
  readonly offset: number;
  readonly width: number;
}

/** Bits of a driven value that go nowhere, because their select is out of range. */
export interface Discarded {
  readonly signal?: undefined;
  readonly width: number;
}

/** Most significant part first. */
export type NetTarget = readonly (NetSlice | Discarded)[];

/** Levels of IEEE 1364-2005 7.9: highz 0, small 1, medium 2, weak 3, large 4, pull 5, strong 6, supply 7. */
export interface DriveStrength {
  readonly zero: number;
  readonly one: number;
}

/** None, or one to three as written: rise, fall, turn-off. */
export type Delays = readonly Delay[];

interface Item {
  readonly scope: ScopeId;
  readonly instance?: BodyInstance;
  readonly location: SourceLocation;
}

/** Also a pullup or pulldown (a constant at its strength), and any port connection that is not net to net. */
export interface ContinuousAssignment extends Item {
  readonly target: NetTarget;
  readonly value: Expression;
  /** Absent for (strong0, strong1). */
  readonly strength?: DriveStrength;
  readonly delays: Delays;
  readonly origin: "assign" | "port" | "pull";
}

/**
 * Net bits joined through a port. They are one net, whichever side drives (12.3.10). A ref port is an
 * inout that makes a variable another name for the outer one, from that word on.
 */
export interface Connection extends Omit<Item, "instance"> {
  readonly direction: "input" | "output" | "inout";
  readonly inner: NetSlice;
  /** As wide as `inner`. */
  readonly outer: NetSlice;
}

export type GateType =
  | "and"
  | "nand"
  | "or"
  | "nor"
  | "xor"
  | "xnor"
  | "buf"
  | "not"
  | "bufif0"
  | "bufif1"
  | "notif0"
  | "notif1"
  | "nmos"
  | "pmos"
  | "cmos"
  | "rnmos"
  | "rpmos"
  | "rcmos";

/** Every terminal is one bit. An array of gates, or a buf with several outputs, is several gates. */
export interface Gate extends Item {
  readonly type: GateType;
  readonly output: NetSlice;
  /** In source order: data, then controls. */
  readonly inputs: readonly Expression[];
  readonly strength?: DriveStrength;
  readonly delays: Delays;
}

/** tran, tranif0, tranif1 and their resistive forms, between two one-bit slices. */
export interface PassSwitch extends Item {
  readonly resistive: boolean;
  readonly terminals: readonly [NetSlice, NetSlice];
  readonly control?: { readonly value: Expression; readonly conductsOn: 0 | 1 };
  readonly delays: Delays;
}

/** Levels are sets, written as strings of the characters 0, 1 and x: `?` is "01x". */
export interface UdpRow {
  /** For the input that has the edge, the levels after it. */
  readonly inputs: readonly string[];
  /** Shorthands such as `p` become several rows. */
  readonly edge?: { readonly input: number; readonly from: string };
  /** "01x" in a combinational table. */
  readonly state: string;
  readonly next: "0" | "1" | "x" | "-";
}

export interface UdpDefinition {
  readonly name: string;
  readonly sequential: boolean;
  readonly initial: "0" | "1" | "x";
  readonly rows: readonly UdpRow[];
  readonly location: SourceLocation;
}

export interface UdpInstance extends Item {
  /** Instances of one primitive share the object. */
  readonly definition: UdpDefinition;
  readonly output: NetSlice;
  readonly inputs: readonly Expression[];
  readonly strength?: DriveStrength;
  readonly delays: Delays;
}

/** One source-to-destination path of a specify block. Either end may be a variable. */
export interface ModulePath extends Item {
  readonly source: NetSlice;
  readonly destination: NetSlice;
  /** `*>` joins every bit to every bit; `=>` joins them pairwise. */
  readonly full: boolean;
  readonly edge?: "posedge" | "negedge";
  readonly condition?: Expression | "ifnone";
  /** 1, 2, 3, 6 or 12 values, in ticks. */
  readonly delays: readonly bigint[];
}

export interface TimingCheckEvent {
  readonly terminal: NetSlice;
  /** The transitions that count, from "01", "0x", "10", "1x", "x0" and "x1". Absent: any change. */
  readonly edges?: readonly string[];
  readonly condition?: Expression;
}

export interface TimingCheck extends Item {
  /** With its `$`. */
  readonly name: string;
  readonly reference: TimingCheckEvent;
  /** Absent for $width and $period. */
  readonly data?: TimingCheckEvent;
  /** The limits in source order, in ticks; for $width, the limit and the threshold. */
  readonly limits: readonly bigint[];
  readonly notifier?: SignalId;
  readonly stampCondition?: Expression;
  readonly checkCondition?: Expression;
  /** The event-based and remain-active flags of $timeskew and $fullskew. */
  readonly flags?: readonly boolean[];
}
