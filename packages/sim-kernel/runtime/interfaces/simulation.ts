// How a testbench or the command drives a simulation.
import type {
  DataType,
  Logic,
  SignalId,
  SourceLocation,
  WarningName,
  WarningPolicy,
} from "../../../verilog-parser/index.js";
import type { CoveragePoints } from "../../image/coverage-points.js";
import type { PlantedFaults } from "../../image/faults.js";
import type { DesignInfo, SignalInfo } from "../../image/info.js";

export interface SimulationOptions {
  /** Each with or without its `+`. */
  readonly plusargs?: readonly string[];
  /** Seeds $urandom. $random follows the standard's one sequence. */
  readonly seed?: number;
  /** Writes every signal to this VCD file. */
  readonly vcd?: string;
  /** Puts memories in that file too. */
  readonly vcdMemories?: boolean;
  /** Takes what the design prints, in place of standard output. The bytes are valid during the call. */
  readonly output?: (bytes: Uint8Array) => void;
  /** Takes $info, $warning, $error, $fatal, and tsim's own warnings about the running design. */
  readonly onReport?: (report: Report) => void;
  /** Decides which warnings are reported, and which as errors. A design gives its own. */
  readonly warningPolicy?: WarningPolicy;
  /** Hears of each $readmem, with the content of its file, and of each $writemem. */
  readonly onMemoryFile?: (path: string, content: Uint8Array | "unreadable" | "saved") => void;
  /** Gives the file to use in place of one that the design names. `mode` is as for $fopen. */
  readonly relocate?: (path: string, mode: string) => string;
  /** The last tick that may run. */
  readonly timeLimit?: bigint;
  /** CPU seconds that one time step may take before it counts as a zero-delay loop. Default 5. */
  readonly stallLimit?: number;
  /** Which of the design's planted faults is on. */
  readonly fault?: number;
  /** Keeps what `readFaultTrace` gives. */
  readonly traceFaults?: boolean;
  /** With `traceFaults`, keeps what `readTape` gives too. */
  readonly recordTape?: boolean;
}

/** What one run of a design with planted faults has seen. */
export interface FaultTrace {
  /** If no fault was on: those whose code ran, and those that would have changed a value. */
  readonly reached: readonly number[];
  readonly active: readonly number[];
  /** For each output of the design, a digest of its values at the end of every time step. */
  readonly ports: Readonly<Record<string, string>>;
}

export interface Report {
  readonly severity: "info" | "warning" | "error" | "fatal";
  /** Every warning has one, and keeps it if it is made an error. */
  readonly name?: WarningName;
  readonly message: string;
  readonly time: bigint;
  /** The hierarchical name of the scope that it came from. */
  readonly scope: string;
  readonly location: SourceLocation;
  /** Innermost first: each task or function, and where it was called. */
  readonly calls: readonly { readonly name: string; readonly location: SourceLocation }[];
  /** Present if it comes from an assertion's failure. */
  readonly attempt?: Attempt;
}

/** An evaluation of an assertion that failed. Times are in ticks. */
export interface Attempt {
  readonly start: number;
  /** As in "posedge of clock". Absent for an immediate assertion, which has one value of each signal. */
  readonly clock?: string;
  /** The times of the clock's last ticks. */
  readonly ticks: readonly number[];
  readonly signals: readonly {
    readonly name: string;
    readonly real: boolean;
    readonly type?: DataType;
    readonly values: readonly Logic[];
  }[];
}

/** An assertion, an assumption or a cover statement of one instance. */
export interface DesignAssertion {
  /** Its scope's, then its label or one such as `assert@12`. */
  readonly path: string;
  readonly verb: "assert" | "assume" | "cover";
  readonly location: SourceLocation;
  /** Hears when each failing attempt started. If it returns true, the failure has no other effect. */
  onFailure: ((start: number) => boolean) | undefined;
  /** As $asserton, $assertoff and $assertkill do. */
  turn(how: "on" | "off" | "kill"): void;
  tally(): { readonly passes: number; readonly vacuous: number; readonly failures: number };
}

/** Why `advance` returned. After `finished` and `stalled` the simulation cannot go on. */
export type Stop =
  /** Waiters fired, with the design settled. */
  | { readonly kind: "woken" }
  /** Some tens of milliseconds have passed: let the event loop turn, then go on. */
  | { readonly kind: "paused" }
  /** No event is left. */
  | { readonly kind: "idle" }
  /** The next event lies past `timeLimit`. */
  | { readonly kind: "time-limit" }
  | {
      readonly kind: "finished";
      readonly by: "$finish" | "$stop" | "$fatal" | "$finish_and_return";
      readonly status?: number;
      readonly location: SourceLocation;
    }
  /** A zero-delay loop or endless recursion. The message names the signals or the line. */
  | { readonly kind: "stalled"; readonly message: string; readonly location?: SourceLocation };

/** Something that a simulation will do later, until cancelled. */
export interface Pending {
  cancel(): void;
}

/** Whoever waits. An object, so that a wait need not make a closure. */
export interface Waiter {
  fire(value: void): void;
}

/** A signal, a word of an array, or bits of one. A real is the 64 bits of its IEEE 754 form. */
export interface Probe {
  readonly info: SignalInfo;
  /** Where its bit 0 lies among all bits. Signals that share their storage have the same. */
  readonly position: number;
  /** `width` of its bits, from `offset` above the lowest. The same bits give the same object. */
  slice(offset: number, width: number): Probe;
  /** Reads settle the design first if a write is pending. */
  read(): Logic;
  /** The unsigned value, or -1 if it has an X or Z or is not below 2 ** 53. */
  readNumber(): number;
  /** Starts keeping the value from before each step. Until the next step, none is kept. */
  startSampling(): void;
  /**
   * The value before the step that last woke the testbench, or that in a slot of `keepSample`.
   * Undefined if it was not being sampled.
   */
  readSampled(slot?: number): Logic | undefined;
  /** Like `readNumber`; -1 also if it was not kept. */
  readSampledNumber(): number;
  /**
   * Starts sampling, and gives its last values since that began, oldest first, each with the time
   * from which it held. A slice has those among the last changes of the whole signal.
   */
  readChanges(): { time: number; value: Logic }[];
  /** The value has the signal's width. Must not be called if `info.driven`. */
  write(value: Logic): void;
  /** The same for a non-negative safe integer that fits. */
  writeNumber(value: number): void;
  force(value: Logic): void;
  release(): void;
}

export type Edge = "posedge" | "negedge" | "change";

export interface Simulation {
  readonly design: DesignInfo;
  /** The time in ticks. */
  readonly now: bigint;
  /** The same without allocating; exact below 2 ** 53. */
  readonly nowAsNumber: number;
  /** `word` is a row-major position in an array. The same arguments give the same object. */
  probe(signal: SignalId, word?: number): Probe;
  /** Drives a one-bit signal to `first` now, then holds it low and high for these ticks in turn. */
  clock(probe: Probe, low: number, high: number, first: 0 | 1): Pending;
  /** Fires the waiter once the design has settled `ticks` from now. */
  after(ticks: number | bigint, waiter: Waiter): Pending;
  /**
   * Fires the waiter once, when the design has settled after the `count`th edge of bit 0, or change.
   * Only settled values are compared, so a pulse of no width is no edge. With `accept`, an edge
   * counts only if that returns true; it may read sampled values and must not write.
   * Waiters that are due together fire in the order in which they were registered.
   */
  watch(probe: Probe, edge: Edge, count: number, waiter: Waiter, accept?: () => boolean): Pending;
  /**
   * Settles pending writes, then runs time forward. The design's own start at time 0 comes before
   * the first read or write. Throws `OutputError` if output fails.
   */
  advance(): Stop;
  /** Like `advance`, but time stays where it is. Gives `idle` if nothing was woken or ended. */
  settle(): Stop;
  /** Keeps all sampled values in a numbered slot, in place of what that held. */
  keepSample(slot: number): void;
  /** Whether anything but clocks made by `clock` can still make something change. */
  readonly onlyClocksRemain: boolean;
  /** Writes text to the design's output, in order with what the design prints. */
  print(text: string): void;
  /** Hands on buffered output. `advance` does this before it returns. */
  flush(): void;
  /**
   * Adds a text variable to the waves, and returns the function that sets it at the current time.
   * It may be called at any time, and does nothing if no waves are written.
   */
  annotate(path: readonly string[]): (text: string) => void;
  readonly assertions: readonly DesignAssertion[];
  /** The code-coverage counters; none unless the design was compiled with them. */
  readCounters(): Float64Array;
  /** The rises and the falls of each bit in turn, for one of `coveragePoints.toggles`. */
  readToggles(signal: SignalId): Uint8Array;
  /** Absent unless the design has planted faults. */
  readFaultTrace(): FaultTrace | undefined;
  /** All that the testbench did, and a hash of what it could see. Absent if that cannot be played back. */
  readTape(): Int32Array | undefined;
  /**
   * Plays a tape in place of a testbench, to a simulation in which nothing has run, and closes it.
   * Tells whether the testbench would have seen the same. What the design reports is not compared.
   */
  matchesTape(tape: Int32Array): boolean;
  /**
   * Ends the time step, runs the `final` procedures, and closes waves and files. Safe to call twice.
   * Tells of a $stop or the like that came in doing so.
   */
  close(): Stop | undefined;
}

export interface CompiledDesign {
  /** Present if it was compiled for code coverage. */
  readonly coveragePoints?: CoveragePoints;
  /** Present if it was compiled with faults. */
  readonly planted?: PlantedFaults;
  readonly info: DesignInfo;
  /** Every file that was read to compile it. */
  readonly files: readonly string[];
  /** The values that its options gave to top-level parameters, as Verilog text. */
  readonly parameters: Readonly<Record<string, string>>;
  /** What the -W flags ask for. Its simulations obey it, and so must whatever else warns of a run. */
  readonly warningPolicy: WarningPolicy;
  /** A fresh simulation at time 0, in which nothing has run yet. */
  start(options?: SimulationOptions): Simulation;
}
