// What a worker adds to the runs of a design that has planted faults.
import { copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import {
  type Simulation,
  type SimulationOptions,
  type CompiledDesign,
  Timebase,
} from "../../../sim-kernel/index.js";
import type { RunTrace } from "../store/format.js";
import type { RunRequest } from "./protocol.js";

/** The default of --stall-limit. */
const STALL_SECONDS = 5;

/** One run, with one fault on or with none. */
export class FaultRun {
  private simulation: Simulation | undefined;
  private readonly copies = new Map<string, string>();

  /** `scratch` is a folder for this run alone, which need not exist. */
  constructor(
    private readonly fault: RunRequest["fault"],
    private readonly scratch: string,
  ) {}

  start(design: CompiledDesign, options: SimulationOptions): Simulation {
    const own = { fault: this.fault?.index, traceFaults: true, relocate: this.relocate };
    return (this.simulation = design.start({ ...options, ...own }));
  }

  /** The user's limits, or those that bound a hang if they are tighter. */
  limits(
    { info }: CompiledDesign,
    given: { timeout?: string; stallLimit?: number },
  ): { timeout?: string; stallLimit?: number } {
    const { timeout, stallLimit } = given;
    if (!this.fault) return { timeout, stallLimit };
    const timebase = new Timebase(info.precision);
    const ticks = BigInt(this.fault.ticks);
    const isTighter = timeout === undefined || ticks < timebase.floor(timeout);
    return {
      timeout: isTighter ? timebase.format(ticks) : timeout,
      stallLimit: Math.min(stallLimit ?? STALL_SECONDS, this.fault.stallSeconds),
    };
  }

  finish(): RunTrace | undefined {
    if (this.copies.size > 0) rmSync(this.scratch, { recursive: true, force: true });
    const trace = this.simulation?.readFaultTrace();
    return trace && { ...trace, ticks: this.simulation!.nowAsNumber };
  }

  /** What the Verilog writes goes to a copy, so that a wrong design spoils no file and no other run. */
  private readonly relocate: NonNullable<SimulationOptions["relocate"]> = (path, mode) => {
    const absolute = resolve(path);
    const known = this.copies.get(absolute);
    if (known || mode === "r" || absolute.startsWith("/dev/")) return known ?? path;
    const copy = join(this.scratch, `${this.copies.size}-${basename(path)}`);
    mkdirSync(this.scratch, { recursive: true });
    if (!mode.startsWith("w") && existsSync(path)) copyFileSync(path, copy);
    this.copies.set(absolute, copy);
    return copy;
  };
}
