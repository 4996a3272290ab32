// Compiles a design once, and runs any number of tests on it.
import {
  BUILD_OPTIONS,
  type BuildOptions,
  type CompiledDesign,
  compileDesign,
} from "../../sim-kernel/index.js";
import { refuseUnknownOptions } from "../../support/names.js";
import { CompileError, formatDiagnostics } from "../../verilog-parser/index.js";
import type { Sim } from "../env/sim.js";
import { refuseGenerator } from "../sim/errors.js";
import { checkRunOptions, type RunOptions } from "../sim/run/options.js";
import { intercept } from "../sim/run/process-guard.js";
import { TestFailure, type TestResult } from "../sim/run/result.js";
import { Runtime } from "../sim/run/runtime.js";
import type { Scope } from "../sim/signals/hierarchy.js";
import { indexNames, type Members } from "../sim/signals/names.js";
import { type Linting, runTest } from "./run-test.js";
import { UnawaitedRuns, mochaAfter } from "./unawaited-runs.js";

/** The options of `compile`. */
export interface CompileOptions extends BuildOptions {
  /** Counts lines, branches and toggles, for the `coverage` file of each run. */
  readonly codeCoverage?: boolean;
}

/** A compiled design. Each run starts a fresh simulation of it. */
export class Design<Dut = Scope> {
  /** @internal */
  readonly compiled: CompiledDesign;
  /** @internal */
  readonly linting: Linting;
  private readonly names: Members;
  private readonly unawaitedRuns = new UnawaitedRuns();

  /** @internal */
  constructor(compiled: CompiledDesign, cache = true) {
    this.linting = { cache, shown: new Set() };
    this.compiled = compiled;
    this.names = indexNames(compiled.info);
  }

  /**
   * Runs one test and gives what its function returned. Rejects with a `TestFailure` on whatever
   * would make the command exit non-zero.
   */
  async run<T>(body: (sim: Sim<Dut>) => T | PromiseLike<T>, options: RunOptions = {}): Promise<T> {
    refuseGenerator("a test", body);
    checkRunOptions(options);
    const { onLateFailure } = this;
    const runtime = new Runtime(this.compiled, this.names, { ...options, onLateFailure });
    let value: T | undefined;
    const run = runTest(
      runtime,
      async (sim) => (value = await body(sim as Sim<Dut>)),
      this.linting,
    );
    const valueOf = (result: TestResult): T => {
      if (result.status !== 0)
        throw new TestFailure(result, runtime.thrown, this.compiled.parameters);
      return value as T;
    };
    return this.unawaitedRuns.track(runtime, run.then(valueOf));
  }

  private readonly onLateFailure: RunOptions["onLateFailure"] = (verdict, thrown) =>
    void Promise.reject(
      this.unawaitedRuns.follow(new TestFailure(verdict, thrown, this.compiled.parameters)),
    );

  /** @internal Like `run`, but a failure is in the result. Rejects if the run cannot start. */
  async runForResult(body: (sim: Sim) => unknown, options: RunOptions): Promise<TestResult> {
    return runTest(new Runtime(this.compiled, this.names, options), body, this.linting);
  }
}

/** Compiles Verilog for a testbench. Throws a `CompileError`; warnings go to standard error. */
export async function compile<Dut = Scope>(options: CompileOptions): Promise<Design<Dut>> {
  refuseUnknownOptions("compile()", options, [...BUILD_OPTIONS, "codeCoverage"]);
  const { cache, optimize, codeCoverage, ...sources } = options;
  const { design, warnings } = await compileDesign(sources, {
    testbench: true,
    cache,
    optimize,
    codeCoverage,
  }).catch(keepForMocha);
  if (warnings.length > 0) console.error(formatDiagnostics(warnings));
  return new Design(design, cache);
}

/** What `require` says of a sound file that only `import` can load. */
const REQUIRE_FAILED = /ERR_REQUIRE_|MODULE_NOT_FOUND|Top-level await/;

/**
 * When a TypeScript suite throws while it loads, mocha prints another error in its place.
 * `tsim/register` mends that. With another loader, we put ours back as mocha prints.
 */
function keepForMocha(error: unknown): never {
  const after = mochaAfter();
  if (after && error instanceof CompileError && !(Symbol.for("tsim.loader") in globalThis)) {
    const restore = intercept(console, "error", (print, args) => {
      const [heading, shown] = args;
      if (typeof heading !== "string" || !heading.includes("Exception during run"))
        return print(...args);
      const isMask = REQUIRE_FAILED.test(`${Object(shown).code} ${Object(shown).message}`);
      return print(heading, `${error.name}: ${error.message}`, ...(isMask ? [] : ["\n", shown]));
    });
    after(restore);
  }
  throw error;
}
