// Runs tests in a worker, each as `tsim run` would run it alone.
import {
  type CoverageData,
  describeParameters,
  type Overrides,
  writeCoverage,
} from "../../../coverage/index.js";
import { compileDesign, type CompiledDesign, Status } from "../../../sim-kernel/index.js";
import {
  Design,
  formatFailures,
  readCodeCoverage,
  recordRun,
  type Sim,
  type TestResult,
  TestSource,
} from "../../../tb-api/index.js";
import { formatEach, withName } from "../../../verilog-parser/index.js";
import { UsageError } from "../../common/arguments.js";
import { groupWarnings } from "../../common/causes.js";
import { guardExit } from "../../loader/guard-exit.js";
import { compileOptionsOf, type RunLine, runOptionsOf } from "../../run/flags.js";
import { onInterrupt } from "../../run/interrupt.js";
import { simulateAlone } from "../../run/standalone.js";
import { startWatchdog } from "../../run/watchdog.js";
import { FaultRun } from "./faults.js";
import { FreshLoader } from "./fresh-loader.js";
import { LoadedFiles } from "./loaded-files.js";
import { ProcessState } from "./process-state.js";
import { type Ending, type Reply, type RunRequest, sourcesWith } from "./protocol.js";

/** A stored report is cut to this length. Repeating the run shows all of it. */
const MOST_REPORT_LENGTH = 20_000;
const MOST_MESSAGE_LENGTH = 500;

type Outcome = Pick<TestResult, "status" | "waveform"> & {
  readonly time?: string;
  readonly warnings?: TestResult["warnings"];
  readonly failures: Readonly<TestResult["failures"]>;
};

export class Runner {
  private readonly loader: FreshLoader;
  private readonly interruption = new AbortController();
  private loaded = new LoadedFiles();
  /** That of the last run. A sweep may have more designs than fit in memory. */
  private current: { readonly label: string; readonly design: Design } | undefined;
  private pristine: ProcessState | undefined;
  /** That of a Verilog bench, which `tsim mutate` runs again and again. */
  private alone: CompiledDesign | undefined;
  /** The last that was compiled, without what `compile` adds to its runs. */
  private plain: CompiledDesign | undefined;
  private faultRun: FaultRun | undefined;
  private running: Sim | undefined;

  constructor(
    private readonly line: RunLine,
    private readonly scratch: string,
    private readonly reply: (reply: Reply) => void,
  ) {
    this.loader = new FreshLoader(compileOptionsOf(line).cache);
  }

  async fillCache(parameters: Overrides): Promise<void> {
    const testbench = this.line.flags["--tb"] !== undefined;
    const options = { ...compileOptionsOf(this.line), testbench };
    const { warnings } = await compileDesign(sourcesWith(this.line, parameters), options);
    this.reply({ kind: "compiled", warnings: formatEach(warnings) });
  }

  async list(): Promise<void> {
    const loaded = await this.loader.load(this.line.flags["--tb"]!);
    // Fills the cache, so that no other worker needs to parse the testbenches.
    const { cache = true } = compileOptionsOf(this.line);
    for (const { declaredAt } of loaded) await TestSource.read(declaredAt, cache);
    const tests = loaded.map(({ name, file, skip }) => ({ name, file, skip: Boolean(skip) }));
    this.reply({ kind: "tests", tests, files: this.loader.takeFiles() });
  }

  async run(request: RunRequest): Promise<void> {
    const { "--tb": testbenches } = this.line.flags;
    this.loaded = new LoadedFiles();
    this.faultRun = this.line.faults && new FaultRun(request, this.scratch);
    let coverage: CoverageData | undefined;
    const keep = (data: CoverageData): void => void (coverage = data);
    const outcome = testbenches
      ? await this.runTest(testbenches, request, keep)
      : await this.runAlone(request, keep);
    const measured = saveCoverage(coverage, request.coverageFile);
    this.end(outcome, measured, this.pristine?.isRestored() ?? this.alone !== undefined);
  }

  private async runTest(
    testbenches: readonly string[],
    { test: name, parameters, seed, coverageFile }: RunRequest,
    onCoverage: (data: CoverageData) => void,
  ): Promise<Outcome> {
    const design = await this.designFor(parameters);
    const common = runOptionsOf(this.line);
    if (this.faultRun) {
      const { stallLimit } = this.faultRun.limits(design.compiled, common);
      const settings = { seed, plusargs: common.plusargs, stallLimit };
      if (this.faultRun.goesUnseen(this.plain!, settings))
        return { status: Status.passed, failures: [] };
    }
    const test = (await this.loader.load(testbenches)).find((test) => test.name === name);
    if (!test) throw new UsageError(`the testbench no longer declares the test "${name}"`);
    this.reply({ kind: "started", files: [...design.compiled.files, ...this.loader.takeFiles()] });
    const timeout = common.timeout ?? test.timeout;
    const limits = this.faultRun?.limits(design.compiled, { ...common, timeout });
    const own = { name, seed, timeout, declaredAt: test.declaredAt, ...limits };
    const options = { ...common, ...own, onCoverage: coverageFile ? onCoverage : undefined };
    design.linting.shown.clear();
    return guardExit(Status.failed, "the test ran", async () => {
      const result = await design.runForResult((sim) => test.body((this.running = sim)), {
        ...options,
        signal: this.interruption.signal,
      });
      this.running = undefined;
      // A rejection that the test left unhandled comes to light here.
      await new Promise(setImmediate);
      return result;
    });
  }

  private async runAlone(
    { test, parameters, seed }: RunRequest,
    onCoverage: (data: CoverageData) => void,
  ): Promise<Outcome> {
    const design = this.alone ?? (await this.compile(false, parameters));
    if (this.faultRun && !this.alone) {
      this.alone = design;
      onInterrupt((signal) => this.interruption.abort(signal));
    }
    this.reply({ kind: "started", files: [...design.files] });
    const flags = { ...this.line.flags, "--seed": { seed, drawn: false } };
    return simulateAlone(
      design,
      { ...this.line, flags },
      flags["--code-coverage"] && {
        addStandalone(_design, simulation, { passed }) {
          const code = readCodeCoverage(design, simulation);
          onCoverage(recordRun({ test, seed, parameters: design.parameters, passed, code }));
        },
      },
      this.faultRun && {
        ...this.faultRun.limits(design, runOptionsOf(this.line)),
        stopAtFailure: true,
        signal: this.interruption.signal,
      },
    );
  }

  private async designFor(parameters?: Overrides): Promise<Design> {
    const label = describeParameters(parameters);
    if (this.current?.label === label) return this.current.design;
    const design = new Design(
      await this.compile(true, parameters),
      compileOptionsOf(this.line).cache,
    );
    if (!this.current) this.setUp();
    this.current = { label, design };
    return design;
  }

  private setUp(): void {
    onInterrupt((signal) => this.interruption.abort(signal));
    startWatchdog(runOptionsOf(this.line).stallLimit, (at) => this.giveUp(at));
    this.loader.install();
    this.pristine = new ProcessState();
  }

  /** The regression has filled the cache, and has shown the warnings. */
  private async compile(testbench: boolean, parameters?: Overrides): Promise<CompiledDesign> {
    const options = { ...compileOptionsOf(this.line), testbench };
    const { design } = await compileDesign(sourcesWith(this.line, parameters), options);
    this.plain = design;
    return {
      ...design,
      start: (settings) => {
        const noted = { ...settings, onMemoryFile: this.loaded.note };
        return this.faultRun?.start(design, noted) ?? design.start(noted);
      },
    };
  }

  /** A process in which code has been killed is not used again. */
  private giveUp(at: Error): void {
    this.pristine = undefined;
    this.running?.runtime.abandon(at);
  }

  private end(outcome: Outcome, coverage: boolean, reusable: boolean): void {
    const ending = { ...describe(outcome), coverage, trace: this.faultRun?.finish() };
    this.reply({
      kind: "ended",
      ending,
      files: this.loader.takeFiles(),
      loaded: this.loaded.list(),
      reusable,
    });
  }
}

/** Gives whether anything was measured. */
function saveCoverage(data: CoverageData | undefined, file: string | undefined): boolean {
  if (!data || !file || data.groups.length + data.checkers.length + data.modules.length === 0)
    return false;
  writeCoverage(file, data);
  return true;
}

function describe(outcome: Outcome): Omit<Ending, "coverage"> {
  const { status, time, failures } = outcome;
  const grouped = groupWarnings(outcome.warnings);
  const warnings = grouped.length > 0 ? grouped : undefined;
  if (status === Status.passed) return { status, time, warnings };
  const [{ name, message, location, time: failedAt }] = failures;
  const failure = {
    kind: "test",
    message: withName(message.trim().split("\n")[0].slice(0, MOST_MESSAGE_LENGTH), name),
    place: location && `${location.file}:${location.line}`,
    report: formatFailures(outcome).slice(0, MOST_REPORT_LENGTH),
  } as const;
  return { status, time: failedAt, failure, warnings };
}
