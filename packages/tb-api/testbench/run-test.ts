// The life of a test: body, drain, check, report, close.
import { syncBuiltinESMExports } from "node:module";
import {
  type Fault,
  faultOfAbort,
  faultOfCrash,
  faultOfStop,
  isGrave,
  overallStatus,
  Status,
} from "../../sim-kernel/index.js";
import { userFrames } from "../../support/stack.js";
import { Sim } from "../env/sim.js";
import { isCancellation } from "../sim/errors.js";
import { TestSource } from "../sim/lint/source.js";
import { findLibraries } from "../sim/run/assertions.js";
import { describeAbandoned, describeTasks, describeUnawaited } from "../sim/run/describe.js";
import { claimStrays, guardProcess, otherOwner } from "../sim/run/process-guard.js";
import type { TestResult } from "../sim/run/result.js";
import type { Runtime } from "../sim/run/runtime.js";
import type { Halt } from "../sim/run/time-control.js";
import type { Wait } from "../sim/tasks/wait.js";
import { LostFailures } from "./lost-failures.js";

/** @internal What the tests of one design share when their text is checked. */
export interface Linting {
  readonly cache: boolean;
  /** The warnings about shared code that an earlier test has shown. */
  readonly shown: Set<string>;
}

/** @internal Never rejects: whatever goes wrong is in the result. */
export async function runTest(
  runtime: Runtime,
  body: (sim: Sim) => unknown,
  { cache, shown }: Linting,
): Promise<TestResult> {
  const source = await TestSource.read(runtime.madeAt, cache);
  const libraries = await findLibraries(source);
  const started = performance.now();
  const lost = new LostFailures(runtime);
  const undo = [guard(runtime, source), lost.watch(), runtime.assertions.watch(libraries)];
  // So that `import { setTimeout }` gives what is now in its place.
  syncBuiltinESMExports();
  try {
    runtime.falsePasses.begin(source, shown);
    await new Promise<void>((resolve, reject) => {
      runAndCheck(runtime, body, lost).then(resolve, reject);
      void runtime.abandoned.then(resolve);
    });
  } catch (error) {
    runtime.failWith(faultOfCrash(error));
  } finally {
    for (const restore of undo) restore();
    syncBuiltinESMExports();
  }
  claimStrays(source, runtime.lateReporter());
  return close(runtime, (performance.now() - started) / 1000);
}

async function runAndCheck(
  runtime: Runtime,
  body: (sim: Sim) => unknown,
  lost: LostFailures,
): Promise<void> {
  const sim = new Sim(runtime);
  const left = await runTasks(sim, body);
  if (!runtime.failed) await lost.settle();
  if (!runtime.failed) for (const warning of await describeAbandoned(left)) runtime.warn(warning);
  for (const warning of describeUnawaited(runtime.scheduler)) runtime.warn(warning);
  if (!runtime.failed) for (const hook of runtime.hooks) runtime.attempt(() => hook.check?.());
  if (!runtime.failed) runtime.assertions.warnOfCaught();
  if (!runtime.failed) runtime.falsePasses.conclude(sim.checkers.length > 0);
  for (const hook of runtime.hooks) runtime.attempt(() => hook.report?.());
  if (process.exitCode !== runtime.exitCode && process.exitCode) {
    const message = `the test set process.exitCode to ${process.exitCode}; to fail a test, throw`;
    runtime.failWith({ status: Status.failed, message });
    process.exitCode = runtime.exitCode;
  }
}

/** Gives the waits that the test's own function left behind. */
async function runTasks(sim: Sim, body: (sim: Sim) => unknown): Promise<readonly Wait[]> {
  const { runtime } = sim;
  const { scheduler, timeControl } = runtime;
  // Monitors that woke at the same edge, or that the last write wakes, still get their turn.
  const endWithTheStep = (): void => {
    if (timeControl.settle()) return scheduler.whenAllWait(endWithTheStep);
    runtime.falsePasses.beforeEnd();
    runtime.end();
  };
  const root = scheduler.fork(async () => {
    runtime.falsePasses.onResult(await body(sim));
    for (const hook of runtime.hooks) await hook.drain?.();
    scheduler.whenAllWait(endWithTheStep);
  }, runtime.name);
  const halt = await timeControl.run();
  if (halt) {
    await failWithWaits(runtime, faultOfHalt(halt, runtime));
    await timeControl.run();
  } else {
    timeControl.settle();
    if (timeControl.halt) failOnLastStep(runtime, timeControl.halt);
  }
  return root.cancelled ? [] : root.waits;
}

/** The test ended in the very step in which the design stopped. */
function failOnLastStep(runtime: Runtime, halt: Halt): void {
  const fault =
    halt.kind === "finished" ? faultOfStop(halt, runtime.options) : faultOfHalt(halt, runtime);
  if (fault) runtime.failWith(fault);
  // What the test read from a design that never settled means nothing, so this is the cause.
  if (halt.kind === "stalled") runtime.failures.unshift(runtime.failures.pop()!);
}

function faultOfHalt(halt: Halt, runtime: Runtime): Fault {
  if (halt.kind === "crashed") return faultOfCrash(halt.error);
  if (halt.kind === "stuck") {
    return { status: Status.didNotEnd, message: `the test is stuck: ${halt.why}` };
  }
  const location = halt.kind === "finished" ? halt.location : undefined;
  const message = "the design called $finish while the test was still waiting";
  return faultOfStop(halt, runtime.options) ?? { status: Status.failed, message, location };
}

async function failWithWaits(runtime: Runtime, fault: Fault): Promise<void> {
  runtime.history.focusOnWaits();
  const others = runtime.hooks.flatMap((hook) => hook.describeWaits?.() ?? []);
  const tasks = fault.status === Status.internal ? [] : await describeTasks(runtime.scheduler);
  // The test's own function comes first, and its line is the one to show.
  const location = fault.location ?? tasks[0]?.place;
  runtime.failWith({ ...fault, location, details: [...others, ...tasks.map(({ text }) => text)] });
}

function guard(runtime: Runtime, source: TestSource): () => void {
  const { signal } = runtime.options;
  const abort = (): void => void failWithWaits(runtime, faultOfAbort(signal?.reason));
  if (signal?.aborted) abort();
  signal?.addEventListener("abort", abort);
  const fail = (error: unknown): void => runtime.fail(error);
  claimStrays(source, fail);
  const unguard = guardProcess(runtime, {
    stray(error) {
      // An async function that a task called and did not await is cancelled along with that task.
      if (!isCancellation(error)) (otherOwner(error, source) ?? fail)(error);
    },
    exit(code) {
      // Mocha's own exit, after it has given up on a test, must get through.
      if (!runtime.scheduler.current && userFrames(new Error()).length === 0) return;
      const message = `process.exit(${code}) was called inside a test; sim.exit() ends one properly`;
      runtime.exit(code & 255 || Status.failed, message);
    },
    drained: () => runtime.timeControl.interrupt(true),
  });
  return () => {
    signal?.removeEventListener("abort", abort);
    unguard();
  };
}

function close(runtime: Runtime, seconds: number): TestResult {
  const { name, seed, failures, warnings } = runtime;
  const time = runtime.formatTime();
  const status = (): number => overallStatus(failures.map((failure) => failure.status));
  let waveform: string[] | undefined;
  try {
    if (runtime.failed && !isGrave(status())) waveform = runtime.history.draw();
    // A test that was cut short has left them no time to finish.
    if (runtime.failed) for (const assertion of runtime.kernel.assertions) assertion.turn("kill");
    const stop = runtime.kernel.close();
    const fault = stop && faultOfStop(stop, runtime.options);
    if (fault) runtime.failWith(fault);
  } catch (error) {
    if (status() !== Status.internal) runtime.failWith(faultOfCrash(error));
  }
  const result: TestResult = {
    name,
    seed,
    status: status(),
    failures,
    warnings,
    time,
    seconds,
    waveform,
  };
  for (const hook of runtime.hooks) runtime.attempt(() => hook.close?.(result));
  result.status = status();
  return result;
}
