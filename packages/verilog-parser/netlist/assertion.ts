// What is left of an assertion in the netlist. Its checking is ordinary code, which counts in a
// hidden signal and tells the runtime through the calls named here.
import type { DataType } from "../types/data-type.js";
import type { Property } from "./attempts.js";

/** Kept on the assertion's counter: a hidden array with a word for each of `Tally`. */
export interface AssertionInfo {
  readonly verb: "assert" | "assume" | "cover";
  readonly timing: "immediate" | "observed" | "final" | "concurrent";
  /** If so, the counter's scope is the block that the label makes. */
  readonly isLabelled: boolean;
  /** Absent if it has no `else` action. One that may wait is `detached`: it runs as a thread of its own. */
  readonly elseAction?: "in place" | "detached";
  /** The same for all that come from one assertion in the source. */
  readonly serial: number;
  /** As in "posedge of clock". */
  readonly clock?: string;
  /** What it reads. */
  readonly traces: readonly Trace[];
  /** Present if the runtime follows its attempts, and not generated code. */
  readonly threads?: Threads;
  /** It only finds where a sequence ends, for `.triggered`. */
  readonly isHidden?: boolean;
}

export interface Trace {
  readonly name: string;
  readonly width: number;
  readonly real: boolean;
  /** Present for an enum. */
  readonly type?: DataType;
  /** Which argument of `fails` holds it, and from which bit of each word. */
  readonly argument: number;
  readonly offset: number;
}

export interface Threads {
  readonly property: Property;
  /** For each of the property's operations, its bit in the Booleans of `step`, or -1. */
  readonly bits: readonly number[];
  /** Whether an operation does more than assign to local variables. */
  readonly hasEffects: boolean;
}

export const Tally = { passes: 0, vacuous: 1 } as const;

/** How many clock ticks of each signal are kept for a report. */
export const HISTORY_DEPTH = 16;

/** No name in a source can be one of these. The first argument of all but `now` is the counter. */
export const AssertionCall = {
  /** Adds one to a word of the counter, given as a value. The generator puts it in place. */
  count: "$assertion count",
  /** The time in ticks, also in place. */
  now: "$assertion now",
  /**
   * Whether to run the `else` action. An immediate assertion passes the values that it read. A
   * concurrent one passes the attempt's age in ticks, then the arrays of its clock's history: the
   * place of the newest entry, the times, and the values.
   */
  fails: "$assertion fails",
  /** Whether a deferred assertion is on as it is reached. If so, only `$assertkill` stops its report. */
  defers: "$assertion defers",
  /** A detached `else` action starts. */
  handles: "$assertion handles",
  /** The `else` action is over. */
  handled: "$assertion handled",
  /** Whether to run the pass action. It takes the age, the place and the times. */
  passes: "$assertion passes",
  /** The same, for a vacuous success. */
  vacuous: "$assertion vacuous",
  /**
   * Moves the threads on, and gives a `Request`. It is called again until that is `done`. It takes a
   * signal that holds `Open`, a `Step`, the Booleans that read no local
   * variable, the answer to the last request, and the local variables.
   */
  step: "$assertion step",
  /** Has an attempt start at the next tick. It takes that signal, and the local variables to start with. */
  queue: "$assertion queue",
} as const;

/** Whether the runtime has attempts of an assertion. Setting `none` or `starting` drops those that it had. */
export const Open = { none: 0, some: 1, starting: 2 } as const;

/** A tick of the clock, one at which an attempt starts too, or the end of the simulation. */
export const Step = { tick: 0, start: 1, end: 2 } as const;

/** The operation numbered n is `Request.operation + n`. */
export const Request = { done: 0, pass: 1, vacuous: 2, fail: 3, operation: 4 } as const;

export function isAssertionCall(name: string): boolean {
  return name.startsWith("$assertion ");
}
