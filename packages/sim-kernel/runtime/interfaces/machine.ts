// The running simulation as system tasks, wave writers and models see it.
import type { Logic, SignalId, SourceLocation } from "../../../verilog-parser/index.js";
import type { DesignInfo } from "../../image/info.js";
import type { Memory } from "../state/memory.js";
import type { Report, SimulationOptions } from "./simulation.js";

export interface Machine {
  readonly design: DesignInfo;
  readonly options: SimulationOptions;
  readonly memory: Memory;
  /** The time in ticks. */
  readonly now: bigint;
  /** The same without allocating; exact below 2 ** 53. */
  readonly nowAsNumber: number;

  /** Writes a signal, or a word of an array, and wakes whatever depends on it. */
  write(signal: SignalId, word: number, value: Logic): void;
  /** The same for the bits under `mask` of the limb at `address`. */
  writeLimb(address: number, value: number, unknown: number, mask: number): void;
  /** The bits of the limb at `address` that are being forced. */
  forcedBits(address: number): number;
  /** Calls `action` in the active region `ticks` from now. */
  schedule(ticks: number | bigint, action: () => void): void;

  /**
   * Calls `observer` at the end of every time step, this one included, when nothing more can change
   * in it. It gets the addresses of the tracked limbs whose value differs from the step before, in
   * ascending order. That includes limbs that only another observer asked for.
   */
  observe(observer: (changed: Int32Array, count: number) => void): void;
  /** Adds limbs to those that observers hear of, counting changes from their present value. */
  track(address: number, limbs: number): void;

  /** Cancels the $fstrobe and $fmonitor calls that write to the files of this descriptor. */
  cancelWritesTo(descriptor: number): void;

  /** Hands on a report, after all that was printed before it. */
  report(report: Report): void;
  /** The task and function calls that led to the $error, $fatal, $warning or $info now running. */
  callChain(): Report["calls"];
  /**
   * $finish and its kin. The calling process stops at once; the rest of the active region
   * still runs.
   */
  finish(
    by: "$finish" | "$stop" | "$fatal" | "$finish_and_return",
    location: SourceLocation,
    status?: number,
  ): void;
}

/** Runs a system task or function on the frame at this address. */
export type SystemCallHandler = (frame: number) => void;
