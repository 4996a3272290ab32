// `sim`: the root from which everything in a test hangs.
import { barePlusargs } from "../../sim-kernel/index.js";
import { nearest, refuseUnknownOptions } from "../../support/names.js";
import { userFrames } from "../../support/stack.js";
import type { CoverDefinition } from "../cover/groups/builder.js";
import type { Coverage, CoverGroup, CoverOptions } from "../cover/index.js";
import { startCoverage } from "../cover/record/hooks.js";
import type { Checker } from "../cover/record/run.js";
import { DEFAULT_WARNINGS } from "../random/explain.js";
import {
  type Constraint,
  type ExprOf,
  type Fields,
  type NamedConstraints,
  Random,
  type Struct,
} from "../random/index.js";
import { guardMembers, refuseGenerator } from "../sim/errors.js";
import { activeRun } from "../sim/run/process-guard.js";
import type { Runtime } from "../sim/run/runtime.js";
import type { Scope } from "../sim/signals/hierarchy.js";
import type { Signal } from "../sim/signals/signal.js";
import { CallbackTrigger } from "../sim/tasks/callback-trigger.js";
import type { Task } from "../sim/tasks/task.js";
import type { Duration } from "../sim/tasks/timers.js";
import { Delay, type Trigger } from "../sim/tasks/trigger.js";
import type { Operand } from "../temporal/index.js";
import { Check, type CheckOptions } from "./check.js";
import type { Component, ComponentClass } from "./component.js";
import { DesignAssertions } from "./design-assertions.js";
import { formatItem } from "./difference.js";
import { Environment } from "./environment.js";
import { Logger } from "./logger.js";
import type { Objection } from "./objections.js";
import type { SamplingEvent } from "./sampling.js";
import type { Event } from "./sync.js";

/** The options of `sim.clock`. */
export interface ClockOptions {
  /** How long it is high in each period. Half by default. */
  readonly high?: Duration;
  /** The level at which it starts. Default 0. */
  readonly first?: 0 | 1;
}

/** A running clock. */
export interface Clock {
  /** Leaves the signal at its present level. */
  stop(): void;
}

/** One simulation, as one test sees it. `Dut` is the type that `tsim types` writes. */
export class Sim<Dut = Scope> {
  /** The top-level module: its signals, memories, parameters and instances, by name. */
  readonly dut: Dut;
  /** The test's random stream, which depends only on the run's seed and the test's name. */
  readonly random: Random;
  /** The words after `--` on the command line. */
  readonly argv: readonly string[];
  /** Each `+name=value` by its name. A plain `+name` has the value `""`. */
  readonly plusargs: Readonly<Record<string, string | undefined>>;
  /** All of the test's coverage groups: their grade and holes, extensions, and metrics. */
  readonly coverage: Coverage;
  /** @internal */
  readonly runtime: Runtime;
  /** @internal */
  readonly environment: Environment;
  /** Prints with the simulated time, under the path `test`. */
  readonly log: Logger;
  /** @internal Every temporal check and scoreboard, for checker coverage. */
  readonly checkers: Checker[] = [];

  /** @internal */
  constructor(runtime: Runtime) {
    this.runtime = runtime;
    this.environment = new Environment(runtime);
    this.log = new Logger(this.environment.verbosity, "test");
    this.dut = runtime.hierarchy.dut as Dut;
    this.random = new Random(runtime.seed)
      .stream(runtime.name)
      .reportTo((name, message) => warnOfDraw(runtime, name, message));
    this.coverage = startCoverage(runtime, this.checkers);
    this.argv = runtime.options.argv ?? [];
    // As in $value$plusargs, the first of two wins.
    const pairs = barePlusargs(runtime.options.plusargs).map((text) =>
      /^([^=]*)=?(.*)$/s.exec(text)!.slice(1),
    );
    this.plusargs = Object.setPrototypeOf(Object.fromEntries(pairs.reverse()), null);
  }

  /** The simulated time, in ticks of the design's precision. */
  get now(): bigint {
    return this.runtime.kernel.now;
  }

  /** A time in ticks, as `now` counts them. Throws if it lies between two. */
  ticks(duration: Duration): bigint {
    return BigInt(this.runtime.scheduler.timers.ticks(duration));
  }

  /** The run's seed. */
  get seed(): number {
    return this.runtime.seed;
  }

  /** A signal, memory word or slice by its path under the top module, such as `"tile[2].q[7:4]"`. */
  signal(path: string): Signal {
    return this.runtime.hierarchy.signal(path);
  }

  /**
   * The assertions of the design at a path under the top module: a label, or an instance with all that
   * is in it. `*` matches any characters. Without a path, all of them.
   */
  assertions(path = "*"): DesignAssertions {
    return new DesignAssertions(this.runtime, path);
  }

  /** Drives a one-bit signal as a clock, from inside the kernel. It is low for the first half. */
  clock(signal: Signal, period: Duration, options: ClockOptions = {}): Clock {
    refuseUnknownOptions("sim.clock()", options, ["high", "first"]);
    if (signal?.width !== 1) throw new TypeError("a clock is a signal of one bit");
    const { timers } = this.runtime.scheduler;
    const ticks = Number(timers.ticks(period));
    const high = Number(
      options.high === undefined ? Math.floor(ticks / 2) : timers.ticks(options.high),
    );
    if (high < 1 || high >= ticks) {
      throw new RangeError(
        `a clock must be low and high for at least ${timers.format(1)} each, the design's precision`,
      );
    }
    const stop = timers.startClock(signal.writeProbe(), ticks - high, high, options.first ?? 0);
    this.runtime.history.followClock(signal);
    return { stop };
  }

  /**
   * Adds constraints to a struct for the rest of this simulation, and for no other. They hold for
   * every stream, wherever the struct is nested, and for structs made from it by `keep` or `when`.
   */
  extend<T, F extends Fields>(
    struct: Struct<T, F>,
    constrain: (p: ExprOf<Struct<T, F>>) => Constraint | NamedConstraints,
  ): void {
    this.random.extend(struct, constrain);
  }

  /** Fires when that much simulated time has passed. */
  wait(duration: Duration): Trigger {
    const { scheduler } = this.runtime;
    return new Delay(scheduler, scheduler.timers.ticks(duration));
  }

  /** Fires when the design calls $finish. The test can then read signals, but wait no more. */
  finished(): Trigger {
    const { scheduler, timeControl } = this.runtime;
    return new CallbackTrigger(
      scheduler,
      () => "$finish",
      (sink) => timeControl.finished.arm(sink),
    );
  }

  /**
   * Runs a function beside the calling task, starting when that next waits. The new task ends with
   * the test, and its failure fails the test.
   */
  fork<T>(body: () => T | PromiseLike<T>, name?: string): Task<T> {
    if (typeof body !== "function") {
      throw new TypeError(
        "sim.fork takes a function: sim.fork(() => drive()), not sim.fork(drive())",
      );
    }
    refuseGenerator("a task", body);
    const task = this.runtime.scheduler.fork(body, name);
    task.mayOweCheck = true;
    return task;
  }

  /** Awaits real I/O, such as a file or another process, while simulated time stands still. */
  io<T>(work: PromiseLike<T> | (() => PromiseLike<T>)): Trigger<T> {
    return this.runtime.timeControl.hold(typeof work === "function" ? work() : work);
  }

  /** Starts an attempt to match `rule` in every cycle of `clock`. One that fails fails the test. */
  check(name: string, clock: SamplingEvent, rule: Operand, options: CheckOptions = {}): Check {
    refuseUnknownOptions("sim.check()", options, ["disable", "parent", "mayBeVacuous"]);
    return new Check(options.parent ?? this, name, clock, rule, options);
  }

  /** Keeps the test running after its function returns, until the objection is dropped. */
  raiseObjection(reason: string): Objection {
    return this.environment.objections.raise("test", reason);
  }

  /** How long the test goes on once its function has returned and nothing objects. Default 0. */
  get drainTime(): Duration {
    return this.environment.objections.drainTime;
  }

  set drainTime(duration: Duration) {
    this.runtime.scheduler.timers.ticks(duration); // A bad time is refused at the user's line.
    this.environment.objections.drainTime = duration;
  }

  /** From now on `create(Original, ...)` makes the subclass, at the paths that match. `*` is any text. */
  replace<C extends Component, Args extends unknown[]>(
    Original: ComponentClass<C, Args>,
    Replacement: ComponentClass<NoInfer<C>, NoInfer<Args>>,
    path = "*",
  ): void {
    this.environment.replacements.add(Original, Replacement, path);
  }

  /** Runs the build and connect phases now, and not when the test next waits. */
  build(): void {
    this.environment.build();
  }

  /** Builds the components, and gives their tree as indented text. */
  tree(): string {
    this.build();
    return this.environment.tree().join("\n");
  }

  /** Shows what an event or a port emits as text in the waves, in the scope `testbench`. */
  show<T>(event: Event<T>, format?: (item: T) => string): void {
    showInWaves(this.runtime, event, format);
  }

  /** Makes a coverage group for samples of type `S`. The function adds its items. */
  cover<S = void>(
    name: string,
    define: CoverDefinition<S>,
    options?: CoverOptions<S>,
  ): CoverGroup<S> {
    return this.coverage.add(name, define, options);
  }

  /** Chooses the signals of the text waveform that a failure prints. */
  plotOnFailure(...signals: Signal[]): void {
    if (!signals.every((signal) => signal?.kernelProbe))
      throw new TypeError("plotOnFailure takes signals");
    for (const signal of signals) signal.kernelProbe.startSampling();
    this.runtime.history.chosen = signals;
  }

  /** Ends the test now, with this exit status. With 0, the end-of-test checks still run. */
  exit(status = 0): never {
    if (!Number.isInteger(status) || status < 0 || status > 255) {
      throw new RangeError(`an exit status is from 0 to 255, not ${status}`);
    }
    return this.runtime.exit(status, `sim.exit(${status})`);
  }
}

guardMembers(Sim.prototype, (_, name, writing) =>
  writing && nearest(name, ["drainTime"])
    ? `sim has no "${name}"; did you mean "drainTime"?`
    : undefined,
);

function warnOfDraw(runtime: Runtime | undefined, name: string, message: string): boolean {
  runtime?.warn({ name, message, location: userFrames(new Error())[0] });
  return runtime !== undefined;
}

// A stream that a test makes for itself obeys the -W flags too.
DEFAULT_WARNINGS.report = (name, message) => warnOfDraw(activeRun(), name, message);

/** Each text starts with a count, so that two equal items in a row can be told apart. */
function showInWaves<T>(runtime: Runtime, event: Event<T>, format?: (item: T) => string): void {
  const write = runtime.kernel.annotate(["testbench", ...event.name.split(".")]);
  let count = 0;
  event.connect((item) => {
    const text = format?.(item) ?? (item === undefined ? "" : formatItem(item));
    write(text === "" ? `#${++count}` : `#${++count}: ${text}`);
  });
}
