// What a worker process is told, and what it answers.
import type { Overrides } from "../../../coverage/index.js";
import type { SourceOptions } from "../../../verilog-parser/index.js";
import type { RunLine } from "../../run/flags.js";
import type { PlannedTest, RunIdentity, RunResult, Source } from "../store/format.js";

export type DeclaredTest = Omit<PlannedTest, "folder">;

export type Request =
  /** Comes first, and has no answer. */
  | { readonly kind: "setup"; readonly line: RunLine; readonly scratch: string }
  /** Fills the cache. Answered by `compiled` or `refused`. */
  | { readonly kind: "compile"; readonly parameters: Overrides }
  /** Answered by `tests` or `refused`. */
  | { readonly kind: "list" }
  /** Answered by `ended`, after `started` if a test had to run, or by `refused`. */
  | RunRequest
  | { readonly kind: "quit" };

export interface RunRequest extends RunIdentity {
  readonly kind: "run";
  /** Absent if its coverage is not wanted. */
  readonly coverageFile?: string;
  /** Where a testbench's run with no fault leaves its tape, for the runs with one. */
  readonly tapeFile?: string;
  /** The planted fault to switch on, and the simulated time and the CPU time of a step that mean a hang. */
  readonly fault?: {
    readonly index: number;
    readonly ticks: number;
    readonly stallSeconds: number;
  };
}

/** What the regression compiles for one combination, and so what a worker asks the cache for. */
export function sourcesWith(
  { sources }: Pick<RunLine, "sources">,
  swept?: Overrides,
): SourceOptions {
  return { ...sources, parameters: { ...sources.parameters, ...swept } };
}

export type Ending = Pick<
  RunResult,
  "status" | "time" | "failure" | "warnings" | "coverage" | "trace"
>;

/** A file that $readmem loaded, as it was then. */
export interface LoadedFile extends Source {
  /** It was written during the run, most likely by the run itself. */
  readonly fresh: boolean;
}

/** `files` are the sources that the worker has read since its last reply. */
export type Reply =
  | { readonly kind: "tests"; readonly tests: DeclaredTest[]; readonly files: string[] }
  | { readonly kind: "compiled"; readonly warnings: string[] }
  | { readonly kind: "refused"; readonly message: string }
  | { readonly kind: "started"; readonly files: string[] }
  | {
      readonly kind: "ended";
      readonly ending: Ending;
      readonly files: string[];
      readonly loaded: LoadedFile[];
      /** Whether another run would find the process as a new one is. */
      readonly reusable: boolean;
    };

/** A testbench's libraries can send on the same channel, so replies are wrapped. */
export interface Envelope {
  readonly tsim?: Reply;
}
