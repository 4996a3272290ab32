// The assertions that are written in the design, as a test sees them.
import { type DesignAssertion, Status } from "../../sim-kernel/index.js";
import { sum } from "../../support/collections.js";
import { glob, nearest } from "../../support/names.js";
import { userFrames } from "../../support/stack.js";
import type { Runtime } from "../sim/run/runtime.js";

/** What hears of the failures of each assertion that a test expects to fail. */
const expectations = new WeakMap<DesignAssertion, Set<() => void>>();

/** Some of the design's `assert`, `assume` and `cover` statements. `sim.assertions` gives them. */
export class DesignAssertions {
  readonly #runtime: Runtime;
  readonly #pattern: string;
  readonly #chosen: readonly DesignAssertion[];

  /** @internal */
  constructor(runtime: Runtime, pattern: string) {
    if (typeof pattern !== "string")
      throw new TypeError('sim.assertions() takes a path, such as "fifo.no_overflow"');
    const all = runtime.kernel.assertions;
    const belowTop = ({ path }: DesignAssertion): string => path.slice(path.indexOf(".") + 1);
    const tests = [glob(pattern), glob(`${pattern}.*`)];
    this.#runtime = runtime;
    this.#pattern = pattern;
    this.#chosen = all.filter((each) =>
      tests.some((test) => test(belowTop(each)) || test(each.path)),
    );
    if (this.#chosen.length > 0 || pattern === "*") return;
    const similar =
      nearest(pattern, all.map(belowTop)) ?? all.map(belowTop).find(glob(`*.${pattern}`));
    throw new RangeError(
      `the design has no assertion at "${pattern}"${similar ? `; did you mean "${similar}"?` : ""}`,
    );
  }

  /** The full path of each. One with no label ends in its keyword and line, as in `assert@12`. */
  get paths(): string[] {
    return this.#chosen.map(({ path }) => path);
  }

  /** Attempts that were put to the test and held, and the hits of cover statements. */
  get passes(): number {
    return sum(this.#chosen, (each) => each.tally().passes);
  }

  /** Attempts that failed, those that were expected to included. */
  get failures(): number {
    return sum(this.#chosen, (each) => each.tally().failures);
  }

  /** Turns them off, and drops the attempts that are under way. */
  off(): void {
    for (const each of this.#chosen) each.turn("kill");
  }

  /** Turns them on again. */
  on(): void {
    for (const each of this.#chosen) each.turn("on");
  }

  /**
   * From now on their failures do not fail the test, and run no `else` action. The test fails if none
   * of them has failed when it ends.
   */
  expectFailure(): void;
  /** The same, but only while `during` runs. It rejects if none of them failed in that time. */
  expectFailure(during: () => unknown): Promise<void>;
  expectFailure(during?: () => unknown): Promise<void> | void {
    if (during !== undefined && typeof during !== "function")
      throw new TypeError(
        "expectFailure takes a function: expectFailure(() => drive()), not expectFailure(drive())",
      );
    const runtime = this.#runtime;
    const error = new Error(
      `the assertion at "${this.#pattern}" was expected to fail, and did not`,
    );
    let hasFailed = false;
    const stop = this.#listen(() => (hasFailed = true));
    const judge = (): void => {
      if (!hasFailed && !runtime.failed)
        runtime.failWith({
          status: Status.failed,
          message: error.message,
          location: userFrames(error)[0],
        });
    };
    // What must happen eventually fails only as the simulation closes. Coverage is recorded after this.
    runtime.hooks.unshift({ close: judge });
    if (!during) return;
    return (async () => {
      try {
        await during();
      } finally {
        stop();
      }
      if (hasFailed) return;
      hasFailed = true;
      throw error;
    })();
  }

  /** Gives the function that ends it. */
  #listen(listener: () => void): () => void {
    const sets = this.#chosen.map((assertion) => {
      const listeners = expectations.get(assertion) ?? new Set();
      expectations.set(assertion, listeners.add(listener));
      assertion.onFailure = (): boolean => {
        for (const each of listeners) each();
        return listeners.size > 0;
      };
      return listeners;
    });
    return () => sets.forEach((listeners) => listeners.delete(listener));
  }
}
