// What a worker adds to the runs of a design that has planted faults.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { deflateSync, inflateSync } from "node:zlib";
import {
  type Simulation,
  type SimulationOptions,
  type CompiledDesign,
  Timebase,
} from "../../../sim-kernel/index.js";
import { writing } from "../../../support/files.js";
import type { RunTrace } from "../store/format.js";
import type { RunRequest } from "./protocol.js";

/** The default of --stall-limit. */
const STALL_SECONDS = 5;

/** One run, with one fault on or with none. */
export class FaultRun {
  private simulation: Simulation | undefined;
  private readonly copies = new Map<string, string>();

  private readonly fault: RunRequest["fault"];
  private readonly tapeFile: string | undefined;

  /** `scratch` is a folder for this run alone, which need not exist. */
  constructor(
    { fault, tapeFile }: RunRequest,
    private readonly scratch: string,
  ) {
    this.fault = fault;
    this.tapeFile = tapeFile;
  }

  /** Whether the tape of the clean run shows that the fault changes nothing that the test can see. */
  goesUnseen(design: CompiledDesign, options: SimulationOptions): boolean {
    const tape = this.fault && this.readTape();
    if (!tape) return false;
    let reported = false;
    const simulation = design.start({
      ...options,
      fault: this.fault.index,
      relocate: this.relocate,
      output: () => {},
      onReport: ({ severity }) => void (reported ||= severity !== "info"),
    });
    const matches = simulation.matchesTape(tape);
    this.removeCopies();
    return matches && !reported;
  }

  start(design: CompiledDesign, options: SimulationOptions): Simulation {
    const own = { fault: this.fault?.index, traceFaults: true, relocate: this.relocate };
    const recordTape = !this.fault && this.tapeFile !== undefined;
    return (this.simulation = design.start({ ...options, ...own, recordTape }));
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
    this.removeCopies();
    const tape = this.simulation?.readTape();
    if (tape)
      writing(this.tapeFile!, () => writeFileSync(this.tapeFile!, deflateSync(tape, { level: 1 })));
    const trace = this.simulation?.readFaultTrace();
    return trace && { ...trace, ticks: this.simulation!.nowAsNumber };
  }

  /** A resumed command has none. */
  private readTape(): Int32Array | undefined {
    try {
      const bytes = inflateSync(readFileSync(this.tapeFile!), { chunkSize: 1 << 18 });
      return new Int32Array(new Uint8Array(bytes).buffer);
    } catch {
      return undefined;
    }
  }

  private removeCopies(): void {
    if (this.copies.size > 0) rmSync(this.scratch, { recursive: true, force: true });
    this.copies.clear();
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
