// Compares what a design gave with what it should have given.
import { Status } from "../../sim-kernel/index.js";
import { refuseUnknownOptions } from "../../support/names.js";
import { userFrames } from "../../support/stack.js";
import type { Observer } from "../sim/plot/history.js";
import { Backlog, type Entry } from "./backlog.js";
import { Component, type Parent } from "./component.js";
import { diffFields, formatData } from "./difference.js";

const MAX_LISTED = 5;

/** The options of a `Scoreboard`. */
export interface ScoreboardOptions<T, Input = T> {
  /** Says what differs, or gives undefined. By default all fields are compared, at any depth. */
  readonly diff?: (expected: T, actual: T) => string | undefined;
  /** Items with different keys, which are numbers or strings, may overtake each other. */
  readonly key?: (item: T) => number | bigint | string;
  /**
   * A reference model: turns each input to `expected` into the item to expect, or into undefined if
   * there is none. If it returns a promise of real I/O, simulated time stands still for it.
   */
  readonly model?: (input: Input) => T | undefined | PromiseLike<T | undefined>;
  /** The first value of the scoreboard's `mayBeEmpty`. */
  readonly mayBeEmpty?: boolean;
}

/**
 * Fails the test on a mismatch, on an item that was not expected by the end of its time step, on
 * expected items left over at the end, and if it compared nothing.
 */
export class Scoreboard<T, Input = T> extends Component {
  /** Lets the test pass although nothing was compared. */
  mayBeEmpty: boolean;
  readonly #options: ScoreboardOptions<T, Input>;
  readonly #madeAt = new Error();
  readonly #expected = new Backlog<T>();
  /** Actual items that came before their prediction, which may still come in the same time step. */
  readonly #early = new Backlog<T>();
  /** Inputs for which the model has yet to answer. */
  readonly #predicting = new Set<unknown>();
  /** The monitor that gave the latest of the early items. */
  #source: Observer | undefined;
  #matched = 0;
  #failures = 0;
  #cleared = 0;

  constructor(parent: Parent, name: string, options: ScoreboardOptions<T, Input> = {}) {
    super(parent, name);
    // A subclass may pass its own options on. Naming this class here would make the bundler rename it.
    if (Object.getPrototypeOf(new.target) === Component) {
      refuseUnknownOptions("a Scoreboard", options, ["diff", "key", "model", "mayBeEmpty"]);
    }
    this.#options = options;
    this.mayBeEmpty = options.mayBeEmpty ?? false;
    this.sim.checkers.push({
      kind: "scoreboard",
      name: this.path,
      tally: () => ({ passes: this.#matched, vacuous: 0, failures: this.#failures }),
    });
  }

  /** How many items have compared equal. */
  get matched(): number {
    return this.#matched;
  }

  /** Takes what should come out, or the model's input. Call it, or connect a port to it. */
  readonly expected = (input: Input): void => {
    const { model } = this.#options;
    if (!model) return this.#admit(input as unknown as T);
    const prediction = model(input);
    if (isPromise(prediction) || this.#predicting.size > 0) this.#admitLater(prediction);
    else if (prediction !== undefined) this.#admit(prediction);
  };

  /** Takes what did come out. Call it, or connect a port to it. */
  readonly actual = (item: T): void => {
    const { runtime } = this.sim;
    const key = this.#options.key?.(item);
    const expected = this.#expected.take(key);
    if (expected) return this.#compare(expected, item);
    this.#early.add(key, item, runtime.scheduler.now);
    this.#source = runtime.history.running;
    runtime.beforeTimeMoves(() => this.#refuseUnexpected());
  };

  /** Forgets the items that are still expected, as after a reset. */
  clear(): void {
    this.#cleared += this.#expected.list().length + this.#predicting.size;
    this.#expected.clear();
    this.#predicting.clear();
  }

  override check(): void {
    const missing = this.#expected.list();
    if (this.#predicting.size > 0) {
      this.#fail("was still waiting for its model when the test ended", []);
    } else if (this.#early.list().length > 0) {
      this.#refuseUnexpected();
    } else if (missing.length > 0) {
      this.sim.runtime.history.focusOn(this.sim.environment.observerOf(this), true);
      const items = missing.length === 1 ? "item" : "items";
      this.#fail(`still expects ${missing.length} ${items} that never came`, this.#list(missing));
    } else if (this.#matched === 0 && !this.mayBeEmpty) {
      this.#fail("compared nothing", ["if that is intended, set its mayBeEmpty"]);
    }
  }

  override report(): void {
    const counts = {
      failed: this.#failures,
      outstanding: this.#expected.list().length,
      cleared: this.#cleared,
    };
    const others = Object.entries(counts).map(([what, n]) => (n > 0 ? `, ${n} ${what}` : ""));
    this.log.counts(`${this.#matched} matched${others.join("")}`);
  }

  #admit(item: T): void {
    const time = this.sim.runtime.scheduler.now;
    const key = this.#options.key?.(item);
    const actual = this.#early.take(key);
    if (actual) this.#compare({ item, time }, actual.item);
    else this.#expected.add(key, item, time);
  }

  /** `sim.io` gives results in the order of the requests, so predictions keep theirs. */
  #admitLater(prediction: T | undefined | PromiseLike<T | undefined>): void {
    const { runtime, environment } = this.sim;
    const answer = this.sim.io(Promise.resolve(prediction));
    const objection = this.raiseObjection("waiting for its model");
    this.#predicting.add(answer);
    const admit = (item: T | undefined): void => {
      objection.drop();
      if (this.#predicting.delete(answer) && item !== undefined) this.#admit(item);
      runtime.beforeTimeMoves(() => this.#refuseUnexpected());
    };
    answer.arm({
      fire: (item) => environment.attempt(this, () => admit(item)),
      fail: (error) => environment.fail(this, error),
    });
  }

  #compare(expected: Entry<T>, actual: T): void {
    const difference = (this.#options.diff ?? diffFields)(expected.item, actual);
    if (difference === undefined) {
      this.#matched++;
      if (expected.item === actual && this.#matched === 1) this.#warnOfSelfMatch(actual);
      this.log.debug(() => `matched ${formatData(actual)}`);
      return;
    }
    if (typeof difference !== "string") {
      return this.#fail(`needs text or undefined from its diff, not ${formatData(difference)}`, []);
    }
    this.#fail(`found a mismatch in item ${this.#matched + 1}`, [
      ...difference.split("\n"),
      `expected: ${formatData(expected.item)}, made at ${this.sim.runtime.formatTime(expected.time)}`,
      `actual:   ${formatData(actual)}`,
    ]);
  }

  /** An item was compared with itself, as when one monitor feeds both sides of the scoreboard. */
  #warnOfSelfMatch(item: T): void {
    // Numbers, strings and frozen constants may rightly be the same on both sides.
    if (Object.isFrozen(item) && item !== undefined) return;
    const what = item === undefined ? "undefined" : "an object";
    this.sim.runtime.warnOnce({
      name: "constant-condition",
      message: `scoreboard ${this.path} compared ${what} with itself, which cannot fail`,
      location: userFrames(this.#madeAt)[0],
    });
  }

  #refuseUnexpected(): void {
    if (this.#predicting.size > 0) return;
    const [unexpected] = this.#early.list();
    if (!unexpected) return;
    this.#early.clear();
    const details = [
      `actual: ${formatData(unexpected.item)}`,
      ...this.#list(this.#expected.list()),
    ];
    this.sim.runtime.history.focusOn(this.#source);
    this.#fail("got an unexpected item", details);
  }

  #list(entries: Entry<T>[]): string[] {
    const { runtime } = this.sim;
    const lines = entries
      .slice(0, MAX_LISTED)
      .map(
        ({ item, time }) => `expected: ${formatData(item)}, made at ${runtime.formatTime(time)}`,
      );
    const more = entries.length - lines.length;
    return more > 0 ? [...lines, `and ${more} more`] : lines;
  }

  #fail(what: string, details: string[]): void {
    this.#failures++;
    const message = `scoreboard ${this.path} ${what}`;
    const [location] = userFrames(this.#madeAt);
    this.sim.environment.failWith(this, { status: Status.failed, message, location, details });
  }
}

function isPromise<T>(value: T | PromiseLike<T>): value is PromiseLike<T> {
  return typeof (value as PromiseLike<T> | undefined)?.then === "function";
}
