// A trigger: an immutable description of something to wait for.
import type { Pending } from "../../../sim-kernel/index.js";
import { TimeoutError } from "../errors.js";
import type { Scheduler } from "./scheduler.js";
import type { Duration } from "./timers.js";

/** @internal Hears once from an armed trigger, possibly before `arm` has returned. */
export interface Sink<T> {
  fire(value: T): void;
  fail(error: unknown): void;
}

/** @internal For a trigger that fired at once and has nothing to undo. */
export const NOTHING_PENDING: Pending = { cancel() {} };

/**
 * Something that a task can `await`. The wait starts at the `await`, so a trigger can be kept and
 * awaited again.
 */
export abstract class Trigger<T = void> implements PromiseLike<T> {
  /** @internal Whether anything has awaited it or built on it. */
  declare used: boolean;
  /** @internal Where it was made, if that was recorded. */
  declare madeAt: Error | undefined;
  /** @internal */
  declare readonly scheduler: Scheduler;

  /** @internal Only a trigger that is pointless unless awaited is `lazy`. */
  constructor(scheduler: Scheduler, lazy = true) {
    this.scheduler = scheduler;
    this.used = !lazy;
    this.madeAt = undefined;
    if (lazy) scheduler.unawaited.add(this);
  }

  /**
   * @internal Starts waiting. `cancel` is also called if the trigger fired but no task will get
   * the value, so that an item or a lock can be handed back.
   */
  abstract arm(sink: Sink<T>): Pending;

  /** @internal Completes "waits for ...". */
  abstract describe(): string;

  /** @internal Whether simulated time can fire it, as against another task. */
  get timed(): boolean {
    return false;
  }

  /** @internal Whether it may fire although only the clocks still change. */
  get firesOnClocksAlone(): boolean {
    return this.timed;
  }

  /** @internal The `Signal`s for which it waits, for the plot under a failure. */
  get signals(): readonly object[] {
    return [];
  }

  /** Makes it awaitable. */
  then<A = T, B = never>(
    onFired?: ((value: T) => A | PromiseLike<A>) | null,
    onFailed?: ((error: unknown) => B | PromiseLike<B>) | null,
  ): PromiseLike<A | B> {
    this.used = true;
    return this.scheduler.wait(this, onFired, onFailed) as PromiseLike<A | B>;
  }

  /** Waits, and handles an error such as a timeout. */
  catch<B>(onFailed: (error: unknown) => B | PromiseLike<B>): PromiseLike<T | B> {
    return this.then(undefined, onFailed);
  }

  /** The same trigger, but it throws a `TimeoutError` if it has not fired within the time. */
  timeout(limit: Duration): Trigger<T> {
    return new Timeout(this, this.scheduler.timers.ticks(limit));
  }
}

class Timeout<T> extends Trigger<T> {
  constructor(
    private readonly inner: Trigger<T>,
    private readonly ticks: number | bigint,
  ) {
    super(inner.scheduler);
    inner.used = true;
  }

  override get timed(): boolean {
    return true;
  }

  override get signals(): readonly object[] {
    return this.inner.signals;
  }

  arm(sink: Sink<T>): Pending {
    const { kernel, timers } = this.scheduler;
    let settled = false;
    const settle = (tell: () => void): void => {
      if (settled) return;
      settled = true;
      timer.cancel();
      tell();
    };
    // What fires in the very step of the limit is in time, so expiry waits for that step's tasks.
    const expire = (): void =>
      settle(() => {
        waiting.cancel();
        const limit = timers.format(this.ticks);
        sink.fail(new TimeoutError(`waited ${limit} for ${this.inner.describe()}`));
      });
    const timer = kernel.after(this.ticks, { fire: () => this.scheduler.whenAllWait(expire) });
    const waiting = this.inner.arm({
      fire: (value) => settle(() => sink.fire(value)),
      fail: (error) => settle(() => sink.fail(error)),
    });
    return {
      cancel() {
        settle(() => {});
        waiting.cancel();
      },
    };
  }

  describe(): string {
    return `${this.inner.describe()}, for at most ${this.scheduler.timers.format(this.ticks)}`;
  }
}

/** @internal The trigger behind `sim.wait`. */
export class Delay extends Trigger {
  constructor(
    scheduler: Scheduler,
    private readonly ticks: number | bigint,
  ) {
    super(scheduler);
  }

  override get timed(): boolean {
    return true;
  }

  arm(sink: Sink<void>): Pending {
    return this.scheduler.kernel.after(this.ticks, sink);
  }

  describe(): string {
    return `a delay of ${this.scheduler.timers.format(this.ticks)}`;
  }
}
