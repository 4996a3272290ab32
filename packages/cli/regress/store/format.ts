// The files of a results folder. docs/regression.md describes them, and they must always open.
import * as v from "valibot";
import { type Finding, type Overrides, VERDICTS } from "../../../coverage/index.js";
import type { FaultTrace } from "../../../sim-kernel/index.js";
import { count, number, object, type Schema } from "../../../support/schema.js";
import type { RunWarning } from "../../common/causes.js";

export type { Finding };

/** Version 2 adds what sweeps and mutation need. The files of other regressions are written as 1. */
const VERSION = 2;

/** What a regression is to run, and on what. */
export interface Plan {
  /** The version of tsim. */
  readonly tsim: string;
  /** The words after the verb. */
  readonly command: readonly string[];
  /** A digest of the options that can change a result. */
  readonly options: string;
  readonly sources: readonly Source[];
  readonly tests: readonly PlannedTest[];
  readonly seeds: { readonly first: number; readonly count: number };
  readonly shard?: Shard;
  /** Those of the compiler and the command line, as they were printed. Absent if there were none. */
  readonly compileWarnings?: readonly string[];
  /** Present for `tsim mutate`: the files that have faults. */
  readonly faultSources?: readonly { readonly file: string; readonly text: string }[];
}

export interface Source {
  readonly file: string;
  /** The SHA-256 of its content; empty if a run could not read it. */
  readonly digest: string;
}

/** In a sweep, a test that is not skipped is planned once for each combination. */
export interface PlannedTest {
  readonly name: string;
  /** The combination of a sweep. */
  readonly parameters?: Overrides;
  /** Its testbench. A Verilog bench has none. */
  readonly file?: string;
  /** Under `runs/`. */
  readonly folder: string;
  readonly skip: boolean;
  /** If present, this stands for the runs of all tests with one fault on. Its name is the fault's id. */
  readonly fault?: PlannedFault;
}

export interface PlannedFault {
  /** Among the faults of the compiled design. */
  readonly index: number;
  readonly kind: string;
  readonly change: string;
  readonly module: string;
  /** An index into `faultSources`. */
  readonly source: number;
  readonly line: number;
  readonly column: number;
}

export interface RunTrace extends FaultTrace {
  /** The simulated time at its end. */
  readonly ticks: number;
}

/** Counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What tells one run from another. */
export interface RunIdentity extends Pick<PlannedTest, "parameters"> {
  readonly test: string;
  readonly seed: number;
}

/** How one test went on one seed. */
export interface RunResult extends RunIdentity {
  /** A digest of the version of tsim, the options and the sources that gave it. */
  readonly fingerprint: string;
  readonly status: number;
  /** Wall-clock time. */
  readonly seconds: number;
  /** The simulated time of its failure, or else of its end, if that is known. */
  readonly time?: string;
  readonly failure?: RunFailure;
  /** Absent if there were none. */
  readonly warnings?: readonly RunWarning[];
  /** Whether a coverage file lies beside it. */
  readonly coverage: boolean;
  /** What the plan cannot know: modules first imported while the test ran, and $readmem files. */
  readonly imports: readonly Source[];
  /** For `tsim mutate`: the first for a run with no fault on, the second for a fault. */
  readonly trace?: RunTrace;
  readonly finding?: Finding;
}

const FAILURE_KINDS = ["test", "crash", "out-of-memory", "wall-limit"] as const;

export interface RunFailure {
  readonly kind: (typeof FAILURE_KINDS)[number];
  /** One line. */
  readonly message: string;
  /** `file:line`. */
  readonly place?: string;
  /** All that `tsim run` would say of it. */
  readonly report: string;
}

export interface Summary {
  readonly tsim: string;
  /** 0 only if every run has a result, every result is a pass, and there is no problem. */
  readonly status: number;
  readonly counts: Readonly<Record<Outcome | "skipped", number>>;
  readonly seeds: Plan["seeds"];
  readonly shard?: Shard;
  /** By measure, such as `functional` or `line`. */
  readonly coverage: Readonly<Record<string, { readonly hit: number; readonly total: number }>>;
  /** For `tsim mutate`, how many faults came to what. `counts` and `runs` are of the clean design. */
  readonly faults?: Readonly<Record<Finding["verdict"] | "waived" | "missing", number>>;
  /** What is wrong with the results as a whole. */
  readonly problems: readonly string[];
  readonly causes: readonly Cause[];
  /** Absent if there were none. */
  readonly warnings?: readonly WarningCause[];
  readonly compileWarnings?: Plan["compileWarnings"];
  readonly runs: readonly RunSummary[];
}

export type Outcome = "passed" | "failed" | "missing";

/** Failures that are alike, told by the one that came soonest. */
export interface Cause extends RunFailure, RunIdentity {
  readonly count: number;
  readonly log: string;
  readonly repeat: string;
}

/** Warnings that are alike, told by the first run that gave one. `count` is over all runs. */
export interface WarningCause extends RunWarning, RunIdentity, Pick<Cause, "log" | "repeat"> {
  readonly runs: number;
}

export interface RunSummary
  extends RunIdentity, Partial<Pick<RunResult, "status" | "seconds" | "time">> {
  readonly outcome: Outcome;
  readonly log?: string;
  /** An index into `causes`. */
  readonly cause?: number;
  /** Indices into the summary's `warnings`. */
  readonly warnings?: readonly number[];
}

export const PLAN_FILE = {
  what: "regression plan",
  format: "tsim-regression-plan",
  version: VERSION,
};
export const RESULT_FILE = { what: "run result", format: "tsim-regression-run", version: VERSION };
export const SUMMARY_FILE = { format: "tsim-regression-summary", version: VERSION };

const text = v.string();
const sources = v.array(object({ file: text, digest: text }));
const parameters = v.optional(v.record(text, text));
const notice = { message: text, place: v.optional(text), report: text };

export const PLAN_SCHEMA: Schema<Plan> = object({
  tsim: text,
  command: v.array(text),
  options: text,
  sources,
  tests: v.array(
    object({
      name: text,
      parameters,
      file: v.optional(text),
      folder: v.pipe(text, v.regex(/^[\w-]+$/, "must be a plain name")),
      skip: v.boolean(),
      fault: v.optional(
        object({
          index: count,
          kind: text,
          change: text,
          module: text,
          source: count,
          line: count,
          column: count,
        }),
      ),
    }),
  ),
  seeds: object({ first: count, count }),
  shard: v.optional(object({ index: count, count })),
  compileWarnings: v.optional(v.array(text)),
  faultSources: v.optional(v.array(object({ file: text, text }))),
});

export const RESULT_SCHEMA: Schema<RunResult> = v.pipe(
  object({
    fingerprint: text,
    test: text,
    parameters,
    seed: count,
    status: count,
    seconds: number,
    time: v.optional(text),
    failure: v.optional(object({ kind: v.picklist(FAILURE_KINDS), ...notice })),
    warnings: v.optional(v.array(object({ name: text, ...notice, count }))),
    coverage: v.boolean(),
    imports: sources,
    trace: v.optional(
      object({
        reached: v.array(count),
        active: v.array(count),
        ports: v.record(text, text),
        ticks: number,
      }),
    ),
    finding: v.optional(
      object({
        verdict: v.picklist(VERDICTS),
        test: v.optional(text),
        seed: v.optional(count),
        ports: v.optional(v.array(text)),
      }),
    ),
  }),
  v.check(
    ({ status, failure }) => (status === 0) === !failure,
    "needs either status 0 or a failure",
  ),
);
