// Written by `tsim types`. Run that again when the design changes.
import type * as tsim from "tsim/tb-api";

export interface Accumulator {
  /** input wire */
  readonly clk: tsim.Signal;
  /** input wire */
  readonly rst: tsim.Signal;
  /** output reg [7:0] [0:3] */
  readonly totals: tsim.Memory;
  /** command_t */
  readonly command: tsim.StructSignal<CommandT>;
  /** reg [7:0] */
  readonly total: tsim.Signal;
  readonly commands: CommandIf;
}

export type OpT = "LOAD" | "ADD" | "SUBTRACT" | "CLEAR_ALL";

export interface CommandT {
  readonly op: tsim.EnumSignal<OpT>;
  readonly lane: tsim.Signal;
  readonly operand: tsim.Signal;
}

export interface CommandIf {
  /** reg */
  readonly valid: tsim.Signal;
  /** reg */
  readonly ready: tsim.Signal;
  /** command_t */
  readonly command: tsim.StructSignal<CommandT>;
}
