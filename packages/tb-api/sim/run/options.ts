// What can be chosen for one run of a test.
import type { CoverageData } from "../../../coverage/index.js";
import { COMMON_RUN_OPTIONS, type CommonRunOptions } from "../../../sim-kernel/index.js";
import { refuseUnknownOptions } from "../../../support/names.js";
import type { Verdict } from "./result.js";

/** The options of `design.run`. The command's flags have the same names. */
export interface RunOptions extends CommonRunOptions {
  /** With the seed, it decides the test's random stream. Default `"test"`. */
  readonly name?: string;
  /** Writes coverage to this file, also after a failure. The runs of one process add up in it. */
  readonly coverage?: string;
  /** Becomes `sim.argv`. */
  readonly argv?: readonly string[];
  /** What components print: `LEVEL` or `PATH=LEVEL` rules, such as `["off", "env.driver=debug"]`. */
  readonly log?: readonly string[];
  /** @internal Where the test was declared, if that is not where it is run. */
  readonly declaredAt?: Error;
  /** @internal Takes tsim's own warnings, in place of standard error. */
  readonly onNotice?: (text: string) => void;
  /** @internal Takes a failure that comes after the run has ended, from a timer that it set. */
  readonly onLateFailure?: (verdict: Verdict, thrown: unknown) => void;
  /** @internal Takes the run's coverage when it ends. If it throws, the test fails. */
  readonly onCoverage?: (data: CoverageData) => void;
  /** @internal Called now and then while the test runs, with the simulated time. */
  readonly onProgress?: (ticks: bigint) => void;
}

/** @internal */
export function checkRunOptions(options: RunOptions): void {
  const known = [...COMMON_RUN_OPTIONS, "name", "coverage", "argv", "log"] as const;
  refuseUnknownOptions("run()", options, known, ["onNotice", "onCoverage", "onProgress"]);
}
