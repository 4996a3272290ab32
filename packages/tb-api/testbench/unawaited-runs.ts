// Runs that a test runner no longer awaits. Its timeout fails a test but leaves the simulation
// going. And when a test forgets to return a run, mocha ignores its rejection and vitest ends first.
import { Status } from "../../sim-kernel/index.js";
import type { TestFailure } from "../sim/run/result.js";
import type { Runtime } from "../sim/run/runtime.js";

const STILL_GOING =
  "a run was still going when mocha finished: its test timed out or did not await it";

/** What vitest knows of the test that is running. */
interface VitestTask {
  readonly type: string;
  readonly result?: { readonly state: string };
  readonly context: { onTestFinished(hook: () => Promise<void>): void };
}

/** @internal Mocha's `after`, if this is mocha. A hook that is declared in a test comes last. */
export function mochaAfter(): ((hook: () => void) => void) | undefined {
  const { after, it } = globalThis as { after?: (hook: () => void) => void; it?: unknown };
  return typeof after === "function" && it ? after : undefined;
}

/** @internal Fails vitest's test or mocha's suite for them. Node's runner does that by itself. */
export class UnawaitedRuns {
  private readonly running = new Set<Runtime>();
  private unhandled: TestFailure | undefined;
  private hooked = false;

  /** Gives the promise that the user gets. */
  async track<T>(runtime: Runtime, run: Promise<T>): Promise<T> {
    if (!this.hooked) mochaAfter()?.(() => this.failSuite());
    this.hooked ||= mochaAfter() !== undefined;
    let taken = false;
    const { __vitest_worker__: worker } = globalThis as {
      __vitest_worker__?: { current?: VitestTask };
    };
    const test = worker?.current;
    if (test?.type === "test") {
      test.context.onTestFinished(async () => {
        if (!this.running.has(runtime)) return;
        taken = true;
        if (test.result?.state !== "fail") return void (await run);
        runtime.failWith({ status: Status.didNotEnd, message: "vitest gave up on its test" });
        await run.catch(() => {});
      });
    }
    this.running.add(runtime);
    try {
      return await run;
    } catch (failure) {
      // Vitest has been told, and would count an unhandled rejection as a second failure.
      if (taken) return new Promise(() => {});
      throw this.follow(failure as TestFailure);
    } finally {
      this.running.delete(runtime);
    }
  }

  /** For a failure that is about to be thrown: notes whether anything takes it. */
  follow(failure: TestFailure): TestFailure {
    if (!this.hooked) return failure;
    const note = (reason: unknown): void => {
      if (reason === failure) this.unhandled ??= failure;
    };
    process.on("unhandledRejection", note);
    setImmediate(() => process.off("unhandledRejection", note));
    return failure;
  }

  private failSuite(): void {
    this.hooked = false;
    for (const runtime of this.running) {
      runtime.failWith({ status: Status.didNotEnd, message: STILL_GOING });
    }
    if (this.unhandled) {
      throw new Error(`a run failed, and its test did not await it:\n${this.unhandled.message}`);
    }
    if (this.running.size > 0) throw new Error(STILL_GOING);
  }
}
