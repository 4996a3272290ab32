// `simulate`: what `tsim FILES` does, as a function.
import { refuseUnknownOptions } from "../../support/names.js";
import { type Diagnostic, SOURCE_OPTIONS, type SourceOptions } from "../../verilog-parser/index.js";
import { isFailing, type Notice } from "../outcome/notice.js";
import { runAlone } from "./alone.js";
import { compileDesign } from "./compile-design.js";
import {
  BUILD_OPTIONS,
  type BuildOptions,
  checkWaveFile,
  COMMON_RUN_OPTIONS,
  type CommonRunOptions,
  simulationOptionsOf,
} from "./options.js";

/** What to compile, and how to run it. */
export interface SimulateOptions extends BuildOptions, CommonRunOptions {}

/** How a run went. */
export interface SimulateResult {
  /** The status with which the command would have exited; 0 if nothing failed. */
  readonly status: number;
  /** Why it failed. Of the calls of $error, the first hundred. */
  readonly failures: readonly Notice[];
  /** What the design printed. Empty if an `output` function took it. */
  readonly output: string;
  /** The simulated time at its end, such as `65 ns`. */
  readonly time: string;
  /** What $info and $warning said, and tsim's own warnings about the running design. */
  readonly notices: readonly Notice[];
  /** The compiler's warnings. */
  readonly warnings: readonly Diagnostic[];
}

/**
 * Compiles a design that brings its own Verilog bench, and runs it to its end. It prints nothing.
 * A failed run resolves too, so look at `status`. It rejects if it cannot start: with a
 * `CompileError` if the sources are at fault.
 */
export async function simulate(options: SimulateOptions): Promise<SimulateResult> {
  refuseUnknownOptions("simulate()", options, [...BUILD_OPTIONS, ...COMMON_RUN_OPTIONS]);
  const { timeout, stopOk, signal } = options;
  const printed: string[] = [];
  const output = options.output ?? ((text: string): number => printed.push(text));
  const settings = simulationOptionsOf({ ...options, output });
  const { cache, optimize } = options;
  const { design, warnings } = await compileDesign(sourcesOf(options), { cache, optimize });
  checkWaveFile(options, design.files);
  const notices: Notice[] = [];
  const onNotice = (notice: Notice): void => void (isFailing(notice) || notices.push(notice));
  const run = { ...settings, timeout, stopOk, signal, onNotice };
  const { status, failures, time } = await runAlone(design, run);
  return { status, failures, output: printed.join(""), time, notices, warnings };
}

/** The cache goes by these, so another seed must not change them. */
function sourcesOf(options: SimulateOptions): SourceOptions {
  return Object.fromEntries(SOURCE_OPTIONS.map((name) => [name, options[name]]));
}
