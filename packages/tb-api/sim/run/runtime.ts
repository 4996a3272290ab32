// One run of one test: its simulation, its tasks and its failures. `Sim` is its public interface.
import {
  checkWaveFile,
  type CompiledDesign,
  type Failure,
  type Fault,
  faultOfCrash,
  formatNotice,
  isFailing,
  type Notice,
  noticeOfReport,
  type Report,
  type Simulation,
  simulationOptionsOf,
  Status,
  Timebase,
} from "../../../sim-kernel/index.js";
import { OutputError } from "../../../support/files.js";
import { userFrames } from "../../../support/stack.js";
import type { WarningName } from "../../../verilog-parser/index.js";
import { solverSeconds } from "../../random/core/work.js";
import { CancelledError, TimeoutError } from "../errors.js";
import { History, type Observer } from "../plot/history.js";
import { Hierarchy } from "../signals/hierarchy.js";
import type { Members } from "../signals/names.js";
import { Scheduler, type SchedulerHost } from "../tasks/scheduler.js";
import type { Task } from "../tasks/task.js";
import { Assertions } from "./assertions.js";
import { faultOfError } from "./describe.js";
import { FalsePassChecks } from "./false-passes.js";
import type { RunOptions } from "./options.js";
import type { TestResult } from "./result.js";
import { TimeControl, type TimeControlHost } from "./time-control.js";

/**
 * @internal How the rest of the library takes part in the life of a test.
 * Added with `sim.runtime.hooks.push(...)`. Each step runs for all hooks, in the order in
 * which they were added, before the next step. A hook that throws fails the test.
 */
export interface TestHooks {
  /** Awaited in the test's own task after its body returns. The test goes on until it resolves. */
  drain?(): PromiseLike<unknown> | void;
  /** The tasks have stopped and nothing has failed. Signals can still be read. */
  check?(): void;
  /** Runs after a failure too. Signals can still be read, and the test can still be failed. */
  report?(): void;
  /** Always runs, after the simulation has closed. It may add to the result. */
  close?(result: TestResult): void;
  /** More lines for the report of a test that is stuck, timed out or was cut short. */
  describeWaits?(): readonly string[];
}

/** @internal In CPU seconds. */
export const DEFAULT_STALL_LIMIT = 5;
/** @internal The share of the constraint solver's time that does not count towards that limit. */
export const SOLVER_ALLOWANCE = 0.9;

/** @internal */
export class Runtime implements SchedulerHost, TimeControlHost {
  readonly name: string;
  readonly seed: number;
  readonly kernel: Simulation;
  readonly scheduler: Scheduler;
  readonly timeControl: TimeControl;
  readonly hierarchy: Hierarchy;
  readonly history: History;
  readonly assertions = new Assertions(this);
  readonly falsePasses = new FalsePassChecks(this);
  /** Where the test was declared. */
  readonly madeAt: Error;
  readonly hooks: TestHooks[] = [];
  readonly failures: Failure[] = [];
  readonly warnings: Notice[] = [];
  private onAbandoned = (): void => {};
  /** Resolves after `abandon`. Whatever was running then never goes on. */
  readonly abandoned = new Promise<void>((resolve) => (this.onAbandoned = resolve));
  /** What `process.exitCode` is, unless the test has set it. */
  exitCode = process.exitCode;
  /** The first thing that the testbench threw. */
  thrown: unknown;
  /** Whether the test is over, so that time moves no more. */
  ended = false;
  /** The time step in which the stall check last looked, and the CPU time at its second look. */
  private step: { time: number; cpu?: number } = { time: -1 };
  private readonly solverSecondsBefore = solverSeconds();
  private warnedOfIo = false;
  private readonly warnedAt = new Set<string>();

  constructor(
    readonly design: CompiledDesign,
    names: Members,
    readonly options: RunOptions,
  ) {
    const { name = "test", timeout } = options;
    const settings = simulationOptionsOf(options);
    checkWaveFile(options, design.files);
    this.name = name;
    this.madeAt = options.declaredAt ?? new Error();
    this.seed = settings.seed;
    this.kernel = design.start({
      ...settings,
      timeLimit:
        timeout === undefined ? undefined : new Timebase(design.info.precision).floor(timeout),
      onReport: (report) => this.onReport(report),
    });
    this.scheduler = new Scheduler(this.kernel, this);
    this.timeControl = new TimeControl(this.scheduler, this);
    this.hierarchy = new Hierarchy(this.scheduler, names);
    this.history = new History(this.scheduler, this.hierarchy);
  }

  get failed(): boolean {
    return this.failures.length > 0;
  }

  /** A time as tsim prints it; the present one by default. */
  formatTime(ticks?: number | bigint): string {
    return this.scheduler.timers.format(ticks);
  }

  /** Writes a line among what the design prints. */
  print(line: string): void {
    this.kernel.print(`${line}\n`);
    this.kernel.flush();
  }

  /** Calls `action` once, when every task waits and before time next moves. It may throw. */
  beforeTimeMoves(action: () => void): void {
    this.scheduler.whenAllWait(() => this.attempt(action));
  }

  /** Calls `action`, and fails the test if it throws. */
  attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.fail(error);
    }
  }

  /** Fails and ends the test. The line comes from the error's stack. It returns to its caller. */
  fail(error: unknown, task: Task<unknown> | undefined = this.scheduler.current): void {
    if (this.failed && error === this.thrown) return;
    if (!this.failed) this.thrown = error;
    if (error instanceof TimeoutError) this.history.focusOn(undefined, true);
    this.failWith(error instanceof OutputError ? faultOfCrash(error) : faultOfError(error, task));
  }

  /**
   * The same, for a failure that is put together by hand. If it has no line, it gets the one that
   * made its component, or else its test.
   */
  failWith(fault: Fault & Partial<Failure>, component?: Observer): void {
    const { history } = this;
    history.focusOn(component);
    const makers = [component?.madeAt, history.running?.madeAt, this.madeAt];
    const isUsers = fault.status === Status.failed || fault.status === Status.didNotEnd;
    const location = fault.location ?? (isUsers ? makers.flatMap(userFrames)[0] : undefined);
    this.failures.push({ severity: "error", time: this.formatTime(), ...fault, location });
    this.end();
  }

  /** Gives a warning, unless the -W flags hide it. If they make it an error, it fails the test. */
  warn(notice: Omit<Notice, "severity" | "time"> & Partial<Notice>): void {
    const given: Notice = { severity: "warning", time: this.formatTime(), ...notice };
    const warning = this.design.warningPolicy.apply(given);
    if (!warning) return;
    if (isFailing(warning)) return this.failWith({ ...warning, status: Status.failed });
    if (warning.severity === "warning") this.warnings.push(warning);
    this.kernel.flush();
    (this.options.onNotice ?? console.error)(formatNotice(warning));
  }

  /** The same, but only once for each name and line, however often that line runs. */
  warnOnce(notice: Omit<Notice, "severity" | "time"> & { name: WarningName }): void {
    const key = `${notice.name} ${notice.location?.file}:${notice.location?.line}`;
    if (this.warnedAt.has(key)) return;
    this.warnedAt.add(key);
    this.warn(notice);
  }

  /**
   * A function that reports what a callback throws after the test's result was given, if anything
   * listens. It may be kept for long, so it does not hold on to the simulation.
   */
  lateReporter(): ((error: unknown) => void) | undefined {
    const { name, seed, failures } = this;
    const { onLateFailure } = this.options;
    const when = { origin: `${name}, after it had ended`, time: this.formatTime() };
    if (!onLateFailure) return undefined;
    return (error) => {
      const failure = { ...faultOfError(error), ...when, severity: "error" } as const;
      failures.push(failure);
      onLateFailure({ name, seed, status: failure.status, failures: [failure] }, error);
    };
  }

  /** Ends the test, and unwinds the calling task. */
  exit(status: number, message: string): never {
    if (status === Status.passed) this.end();
    else this.failWith({ ...faultOfError(new Error(message), this.scheduler.current), status });
    throw new CancelledError(message);
  }

  /** Stops time and cancels every task. */
  end(): void {
    if (this.ended) return;
    this.ended = true;
    this.scheduler.close();
    this.timeControl.interrupt();
  }

  onThenOfSignal(path: string): void {
    this.falsePasses.onThenOfSignal(path);
  }

  onWake(): void {
    this.history.onWake();
  }

  onPause(): void {
    this.options.onProgress?.(this.kernel.now);
    if (!this.ended && this.scheduler.hasWork && this.stalled()) this.failWith(this.stallFault());
  }

  checkStall(): void {
    if (!this.stalled()) return;
    const fault = this.stallFault();
    this.failWith(fault);
    throw new CancelledError(fault.message);
  }

  /** Fails a test whose code is blocked at that place and is about to be killed. */
  abandon(at: Error): void {
    this.failWith({ ...this.stallFault(), location: userFrames(at)[0] });
    setImmediate(this.onAbandoned);
  }

  resumedOutsideTurn(task: Task<unknown>, since: number, at: Error): void {
    if (since === this.scheduler.now || this.warnedOfIo) return;
    this.warnedOfIo = true;
    this.warn({
      name: "real-io",
      message:
        "simulated time ran on while this task awaited real I/O, so the run cannot be repeated; " +
        "await sim.io(promise) holds time still",
      location: userFrames(at)[0],
      origin: task.chain,
    });
  }

  private stalled(): boolean {
    const time = this.scheduler.now;
    if (time !== this.step.time) {
      this.step = { time };
      return false;
    }
    const { user, system } = process.cpuUsage();
    const cpu = (user + system) / 1e6 - SOLVER_ALLOWANCE * solverSeconds();
    return cpu - (this.step.cpu ??= cpu) > (this.options.stallLimit ?? DEFAULT_STALL_LIMIT);
  }

  private stallFault(): Fault {
    const solving = Math.round(solverSeconds() - this.solverSecondsBefore);
    const error = new Error(
      "zero-delay loop: the testbench runs on and never lets time pass (see --stall-limit)" +
        (solving > 0 ? `; gen() has spent ${solving} s of this test on hard constraints` : ""),
    );
    const [next] = [...this.scheduler.tasks].filter((task) =>
      task.waits.some((wait) => wait.state !== "armed"),
    );
    return { ...faultOfError(error, this.scheduler.current ?? next), status: Status.didNotEnd };
  }

  private onReport(report: Report): void {
    const notice = noticeOfReport(report, this.scheduler.timers.timebase);
    if (!isFailing(notice)) return this.warn(notice);
    // The kernel is running, and returns only when it has something to wake.
    if (!this.ended) this.kernel.after(0, { fire() {} });
    this.failWith({ ...notice, status: Status.failed });
  }
}
