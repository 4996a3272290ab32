// Brings failures back to their test from the places where JavaScript would drop them, or would
// report them during some other test: the losers of `Promise.race` and the like, and real timers.
import { userFrames } from "../../support/stack.js";
import { isCancellation, isFailedCheck, TimeoutError } from "../sim/errors.js";
import { faultOfError } from "../sim/run/describe.js";
import { activeRun, actFor, intercept, type Method } from "../sim/run/process-guard.js";
import type { Runtime } from "../sim/run/runtime.js";
import { runPromiseJobs } from "../sim/tasks/promise-jobs.js";
import { Wait } from "../sim/tasks/wait.js";

// Taken now, because a suite may put fake timers in their place.
const { setTimeout: realTimeout } = globalThis;
const timerPromises = process.getBuiltinModule("node:timers/promises");

/** How long the end of a test waits for its timers. */
const GRACE_MILLISECONDS = 1000;
const WATCHDOG_WORDS = /\btimed?.?out|watchdog|too (long|slow)|deadline|\b(hung|hangs?|stuck)\b/i;

interface Timer {
  readonly madeAt: Error;
  /** Infinity for an interval. */
  readonly due: number;
  /** The scheduler's turn in which it was set. */
  readonly turn: number;
  isPending(): boolean;
}

/** @internal */
export class LostFailures {
  private timers: Timer[] = [];
  private timersAfterSweep = 0;
  /** The rejections in the results of `Promise.allSettled` that nothing has looked at. */
  private readonly unread = new Set<unknown>();
  private over = false;

  constructor(private readonly runtime: Runtime) {}

  /** Takes effect until the returned function is called. */
  watch(): () => void {
    const own = (object: object, name: string, around: Around): (() => void) =>
      intercept(object, name, (inner, args) =>
        activeRun() === this.runtime ? around(inner, args) : inner(...args),
      );
    const undo = [
      ...(["race", "any", "all"] as const).map((name) =>
        own(Promise, name, (inner, [members]) => inner(this.watchMembers(name, members))),
      ),
      own(Promise, "allSettled", (inner, args) =>
        (inner(...args) as Promise<Outcomes>).then((outcomes) => this.watchOutcomes(outcomes)),
      ),
      own(globalThis, "setTimeout", (inner, args) => this.setTimer(inner, args, args[1])),
      own(globalThis, "setInterval", (inner, args) => this.setTimer(inner, args, Infinity)),
      own(globalThis, "setImmediate", (inner, args) => this.setTimer(inner, args, 0)),
      own(timerPromises, "setTimeout", (inner, args) => this.sleep(inner, args)),
    ];
    return () => {
      this.over = true;
      for (const restore of undo) restore();
    };
  }

  /** For a test that has passed so far. Timers that are nearly due get to run, and to fail it. */
  async settle(): Promise<void> {
    const { runtime } = this;
    for (const error of this.unread) this.drop(error, "the results of Promise.allSettled");
    const deadline = performance.now() + GRACE_MILLISECONDS;
    const left = this.pendingTimers();
    const isNear = (timer: Timer): boolean => timer.due <= deadline && timer.isPending();
    while (!runtime.failed && this.timers.some(isNear)) {
      await new Promise((resolve) => realTimeout(resolve, 2));
    }
    if (runtime.failed) return;
    for (const timer of left) {
      runtime.warnOnce({
        name: "pending-timer",
        message: "the test ended before this timer, which counts real time and not simulated time",
        location: userFrames(timer.madeAt)[0],
        details: ["await sim.wait() lets simulated time pass; otherwise await or clear the timer"],
      });
    }
  }

  /** Fails the test for an error from a callback, also if the test has ended since. */
  private fail(error: unknown): void {
    const { runtime } = this;
    if (runtime.ended && isWatchdog(error)) return runtime.assertions.excuse(error);
    if (isCancellation(error) || (this.over && runtime.failed)) return;
    if (!this.over) return runtime.fail(error);
    const report = runtime.lateReporter();
    if (!report) throw error;
    report(error);
  }

  /** An error that nothing will hear of. */
  private drop(error: unknown, where: string): void {
    if (isCancellation(error) || isWatchdog(error)) return this.runtime.assertions.excuse(error);
    if (isFailedCheck(error) || this.over) return this.fail(error);
    const { message, location } = faultOfError(error);
    // A library may race promises of its own.
    if (!location && error instanceof Error) return;
    this.runtime.warnOnce({
      name: "lost-error",
      message: `an error was lost in ${where}: ${message}`,
      location,
    });
  }

  /** Each promise must end up with one `then` only, or V8 leaves it out of async stack traces. */
  private watchMembers(kind: "race" | "any" | "all", given: unknown): unknown {
    if (!(Symbol.iterator in Object(given))) return given;
    const members = [...(given as Iterable<unknown>)];
    if (kind === "race") {
      // A timer that is set for a race is its time limit, and is meant to lose.
      this.timers = this.timers.filter((timer) => timer.turn !== this.runtime.scheduler.turns);
    }
    if (!members.some((member) => member instanceof Promise || member instanceof Wait)) {
      return members;
    }
    let decided = false;
    const passed = (value: unknown): unknown => {
      decided ||= kind === "race";
      return value;
    };
    const failed = (error: unknown): never => {
      if (decided || kind === "any") this.drop(error, `Promise.${kind}`);
      decided = true;
      throw error;
    };
    return members.map((member) => Promise.resolve(member).then(passed, failed));
  }

  private watchOutcomes(outcomes: Outcomes): Outcomes {
    for (const outcome of outcomes) {
      if (outcome.status === "fulfilled") continue;
      const { reason } = outcome;
      this.unread.add(reason);
      for (const [key, value] of Object.entries(outcome)) {
        const get = (): unknown => {
          this.unread.delete(reason);
          this.runtime.assertions.excuse(reason);
          return value;
        };
        Object.defineProperty(outcome, key, { get });
      }
    }
    return outcomes;
  }

  private setTimer(set: Method, [callback, ...rest]: unknown[], delay: unknown): unknown {
    if (typeof callback !== "function") return set(callback, ...rest);
    const guarded = (...args: unknown[]): void => this.call(() => callback.apply(handle, args));
    const handle = set(guarded, ...rest) as NodeJS.Timeout & { _destroyed?: boolean };
    this.track(delay, () => handle._destroyed === false && handle.hasRef());
    return handle;
  }

  private sleep(sleep: Method, args: unknown[]): Promise<unknown> {
    let pending = Object(args[2]).ref !== false;
    this.track(args[0], () => pending);
    return new Promise((resolve, reject) => {
      const end = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
        pending = false;
        if (!this.over) settle(outcome);
        else realTimeout(() => this.call(() => settle(outcome)));
      };
      (sleep(...args) as Promise<unknown>).then(end(resolve), end(reject));
    });
  }

  /** Runs a timer's callback, and the promise jobs that it leaves, as part of this test. */
  private call(callback: () => void): void {
    actFor(
      this.runtime,
      (error) => this.fail(error),
      () => {
        callback();
        runPromiseJobs();
      },
    );
  }

  private track(delay: unknown, isPending: () => boolean): void {
    if (this.timers.length > 2 * this.timersAfterSweep) {
      this.timers = this.timers.filter((timer) => timer.isPending());
      this.timersAfterSweep = this.timers.length;
    }
    const due = performance.now() + (Number(delay) || 0);
    this.timers.push({ madeAt: new Error(), due, turn: this.runtime.scheduler.turns, isPending });
  }

  /** Those of the test runner, which may be set while a run is going, are not the test's. */
  private pendingTimers(): Timer[] {
    this.timers = this.timers.filter(
      (timer) => timer.isPending() && userFrames(timer.madeAt).length > 0,
    );
    return [...this.timers];
  }
}

type Around = (inner: Method, args: unknown[]) => unknown;
type Outcomes = PromiseSettledResult<unknown>[];

/**
 * Whether it is a timeout and not a failed comparison. A timeout that loses its race is harmless.
 */
function isWatchdog(error: unknown): boolean {
  if (error instanceof TimeoutError) return true;
  const { actual, expected, message = error } = Object(error) as Record<string, unknown>;
  const compared = actual !== undefined || expected !== undefined;
  return !compared && typeof message === "string" && WATCHDOG_WORDS.test(message);
}
