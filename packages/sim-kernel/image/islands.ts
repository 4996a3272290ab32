// An island as plain data: net bits that are joined by pass switches, with all that drives them.
import type { DriveStrength, NetSlice } from "../../verilog-parser/index.js";
import type { StrengthSignal, Wiring } from "./strength.js";

export interface IslandModel {
  readonly kind: "island";
  readonly nodes: readonly NodeModel[];
  readonly switches: readonly SwitchModel[];
}

/** One bit of a net, under all the names that ports give it. */
export interface NodeModel {
  readonly wiring: Wiring;
  readonly sources: readonly SourceModel[];
  /** Where its value goes. Absent for a supply net, which the island only draws on. */
  readonly output?: NetSlice;
  /** Bits whose forced value must reach switches, MOS gates or observers. */
  readonly forcible: readonly NetSlice[];
  /** Bytes that take its `StrengthSignal`. */
  readonly strengthOutputs: readonly NetSlice[];
  /** Words that take what $countdrivers tells: a limb each for forced, and for 0s, 1s and Xs. */
  readonly countOutputs: readonly NetSlice[];
  /** For a trireg. */
  readonly charge?: { readonly level: number; readonly decay?: DelayModel };
}

export interface SwitchModel {
  /** Indices of nodes. */
  readonly ends: readonly [number, number];
  readonly resistive: boolean;
  readonly control?: Control;
}

export interface Control {
  readonly bit: NetSlice;
  readonly on: 0 | 1;
}

export type SourceModel =
  | { readonly kind: "constant"; readonly signal: StrengthSignal }
  /** A four-state bit that is driven with these strengths. */
  | { readonly kind: "bit"; readonly bit: NetSlice; readonly strength: DriveStrength }
  /** One of another node's `strengthOutputs`. */
  | { readonly kind: "strengths"; readonly byte: NetSlice }
  | GateModel;

/** A three-state gate or a MOS switch. It passes its data if any of its controls is on. */
export interface GateModel {
  readonly kind: "gate";
  readonly data: SourceModel;
  readonly resistive?: boolean;
  readonly controls: readonly Control[];
  readonly delays: readonly DelayModel[];
}

/** Like the netlist's `Delay`, with a net in place of the expression. */
export type DelayModel =
  number | { readonly value: NetSlice; readonly unit: number; readonly step: number };
