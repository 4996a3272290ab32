// Runs the tests of the testbenches, one after another, each in a fresh simulation.
import { isGrave, Status, Timebase } from "../../sim-kernel/index.js";
import { OutputError } from "../../support/files.js";
import { checkOutputs } from "../../support/outputs.js";
import { Design, type RunOptions, type Sim } from "../../tb-api/index.js";
import type { CaseResult } from "../common/junit.js";
import { outputsOf } from "../common/outputs.js";
import { paint, say, takeWarnings } from "../common/terminal.js";
import { noteInputs } from "../common/watch-list.js";
import { guardExit } from "../loader/guard-exit.js";
import { type LoadedTest, loadTests } from "../loader/load-tests.js";
import { chooseTests } from "./choose-tests.js";
import { compileForRun } from "./compile.js";
import type { CoverageCollector } from "./coverage.js";
import { compileOptionsOf, type RunLine, runOptionsOf } from "./flags.js";
import { onInterrupt } from "./interrupt.js";
import { Progress } from "./progress.js";
import { describeCase, repeatCommand, summarize } from "./reporter.js";
import { startWatchdog } from "./watchdog.js";
import { WaveFiles } from "./wave-files.js";

export async function runTestbenches(
  line: RunLine,
  words: readonly string[],
  coverage?: CoverageCollector,
): Promise<CaseResult[]> {
  const compiled = await compileForRun(line, true);
  noteInputs(compiled.files);
  const outputs = outputsOf(line.flags);
  checkOutputs(outputs, compiled.files);
  const loaded = await loadTests(line.flags["--tb"] ?? [], compileOptionsOf(line));
  const tests = chooseTests(loaded, line.flags);
  const design = new Design(compiled, compileOptionsOf(line).cache);
  const progress = new Progress(new Timebase(compiled.info.precision));
  const common = { ...runOptionsOf(line), ...callbacks(progress), signal: stopSignal() };
  const waves = new WaveFiles(
    common.vcd,
    tests.filter((test) => !test.skip).map(({ name }) => name),
  );
  checkOutputs([...outputs, ...waves.outputs], compiled.files);
  if (line.flags["--seed"]?.drawn) say(`seed ${common.seed}`);

  const compileWarnings = takeWarnings();
  let running: Sim | undefined;
  const stopWatchdog = startWatchdog(common.stallLimit, (at) => running?.runtime.abandon(at));
  const runOne = async ({
    name,
    body,
    timeout,
    file,
    declaredAt,
  }: LoadedTest): Promise<CaseResult> => {
    progress.begin(name);
    const own = { name, timeout: common.timeout ?? timeout, vcd: waves.fileFor(name) };
    const result = await design.runForResult((sim) => body((running = sim)), {
      ...common,
      ...own,
      declaredAt,
      onCoverage: coverage?.add,
      onLateFailure({ status, failures }) {
        Object.assign(told, { status, failures });
        progress.say(describeCase(told));
      },
    });
    const told: CaseResult = {
      ...result,
      suite: file,
      repeat: repeatCommand(words, name, common.seed),
    };
    return told;
  };
  const results = await guardExit(Status.failed, "the tests ran", () =>
    runAll(tests, runOne, progress),
  );
  stopWatchdog();
  Object.assign(results[0], { compileWarnings });
  const lost = common.signal.reason;
  if (lost instanceof OutputError && !results.some(isFinal)) throw lost;
  const wavesLines = waves.finish(results);
  if (!results.some(isQuiet))
    say([summarize(results, common.seed, compileWarnings.length), ...wavesLines].join("\n"));
  return results;
}

async function runAll(
  tests: readonly LoadedTest[],
  runOne: (test: LoadedTest) => Promise<CaseResult>,
  progress: Progress,
): Promise<CaseResult[]> {
  const results: CaseResult[] = [];
  let cutShort = false;
  for (const test of tests) {
    const result: CaseResult = test.skip || cutShort ? skipped(test) : await runOne(test);
    if (!cutShort && !isQuiet(result)) progress.say(describeCase(result));
    cutShort ||= isFinal(result);
    results.push(result);
  }
  await flushStreams();
  return results;
}

function skipped({ name, file }: LoadedTest): CaseResult {
  return { suite: file, name, status: Status.passed, failures: [], seconds: 0, skipped: true };
}

/** Whether the remaining tests are not to be run. */
function isFinal({ status }: CaseResult): boolean {
  return isGrave(status);
}

function callbacks(progress: Progress): RunOptions {
  return {
    output: progress.output,
    onNotice: (text) => progress.say(paint.notices(text)),
    onProgress: (ticks) => progress.update(ticks),
  };
}

/** Aborts on a signal, and when the testbench's own `console.log` cannot be written. */
function stopSignal(): AbortSignal {
  const controller = new AbortController();
  onInterrupt((signal) => controller.abort(signal));
  process.stdout.on("error", (error) =>
    controller.abort(new OutputError("standard output", error)),
  );
  process.stderr.on("error", () => {});
  return controller.signal;
}

function isQuiet({ failures }: CaseResult): boolean {
  return failures.some((failure) => failure.quiet);
}

async function flushStreams(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  }
  await new Promise(setImmediate);
}
