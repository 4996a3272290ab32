// Warns of a test that passes, but has probably not checked what its author meant it to.
import { inspectAwaiter, userFrames } from "../../../support/stack.js";
import type { TestSource } from "../lint/source.js";
import { runPromiseJobs } from "../tasks/promise-jobs.js";
import type { Task } from "../tasks/task.js";
import type { Runtime } from "./runtime.js";

/** A stack costs more than a clock cycle, so each kind of mistake is looked up only so often. */
const MOST_STACKS = 100;

/** @internal */
export class FalsePassChecks {
  /** The temporal patterns that are part of no other pattern or check, and where each was made. */
  readonly unusedRules = new Map<object, Error>();
  private source: TestSource | undefined;
  private stacksLeft = MOST_STACKS;
  /** The stacks of the forked tasks that still waited when the test ended. */
  private readonly cutShort: [Task<unknown>, Error][] = [];

  constructor(private readonly runtime: Runtime) {}

  /** These come before the test runs, as they may be why it never ends. */
  begin(source: TestSource, shown: Set<string>): void {
    const { runtime } = this;
    this.source = source;
    for (const { shared, ...mistake } of source.mistakes()) {
      const key = JSON.stringify(mistake);
      const isError = runtime.design.warningPolicy.severityOf(mistake.name) === "error";
      if (isError || !shown.has(key)) runtime.warnOnce(mistake);
      if (shared) shown.add(key);
    }
  }

  /** Something asked a signal for its `then`. `await` does, but so does an async `return`. */
  onThenOfSignal(path: string): void {
    if (!this.source?.hasAwait("value") || this.stacksLeft-- <= 0) return;
    const [location] = userFrames(new Error());
    if (!location || !this.source.hasAwait("value", location)) return;
    const message = `await does not wait for the signal ${path}: await an edge, such as its posedge()`;
    this.runtime.warnOnce({ name: "not-a-trigger", message, location });
  }

  /** Takes what the test's function returned. */
  onResult(result: unknown): void {
    if (!this.source?.call?.resultUnused) return;
    const { location } = this.source;
    if (result === false || result instanceof Error) {
      const message = `the test returned ${result ? "an error" : "false"}, which does not fail it: throw, or use expect()`;
      this.runtime.warnOnce({ name: "ignored-failure", message, location });
    } else if (typeof result === "function") {
      const message = "the test returned a function, and nothing calls it";
      this.runtime.warnOnce({ name: "no-effect", message, location });
    }
  }

  /** Call it outside promise jobs, just before the tasks of a passing test are cancelled. */
  beforeEnd(): void {
    if (!this.source?.hasAwait("before a check")) return;
    const forked = [...this.runtime.scheduler.tasks].filter((task) => task.mayOweCheck);
    for (const task of forked.slice(0, MOST_STACKS)) {
      const onFired = task.waits[0]?.onFired;
      if (onFired) inspectAwaiter(onFired, (at) => this.cutShort.push([task, at]));
    }
    runPromiseJobs();
  }

  /** For a test that has passed. `hasCheckers`: whether it has a temporal check or a scoreboard. */
  conclude(hasCheckers: boolean): void {
    const { runtime } = this;
    const source = this.source!;
    for (const madeAt of this.unusedRules.values()) {
      const message = "this rule is never checked: give it to sim.check(name, clock, rule)";
      runtime.warnOnce({ name: "unused-rule", message, location: userFrames(madeAt)[0] });
    }
    let explained = runtime.warnings.length > 0;
    for (const [task, at] of this.cutShort) {
      const frames = userFrames(at);
      const location = frames.find((frame) => source.hasAwait("before a check", frame));
      if (!location || frames.some((frame) => source.hasAwait("endless", frame))) continue;
      explained = true;
      runtime.warnOnce({
        name: "check-not-reached",
        message:
          "the test ended while this task waited here, so its check never ran: await it, or raise an objection",
        location,
        origin: task.chain,
      });
    }
    const assertion = source.call?.assertion;
    if (!assertion || explained || runtime.assertions.count > 0 || hasCheckers) return;
    runtime.warnOnce({
      name: "check-not-reached",
      message: "the test passed, but none of its assertions ran",
      location: { file: source.location!.file, ...assertion },
    });
  }
}
