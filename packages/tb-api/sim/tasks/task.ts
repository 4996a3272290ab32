// A task: an async function that runs beside the others.
import type { Pending } from "../../../sim-kernel/index.js";
import { CancelledError, isCancellation } from "../errors.js";
import { OneShot, CallbackTrigger } from "./callback-trigger.js";
import type { Scheduler } from "./scheduler.js";
import { NOTHING_PENDING, type Sink, Trigger } from "./trigger.js";
import type { Wait } from "./wait.js";

/** What `sim.fork` returns. Awaiting it gives the function's result. */
export class Task<T = void> extends Trigger<T> {
  /** Shown in failures, and in the report of a stuck test. */
  readonly name: string;
  /** @internal The task that forked it. */
  readonly parent: Task<unknown> | undefined;
  /** @internal */
  readonly id: number;
  /** @internal Usually one; several under `Promise.all`. */
  readonly waits: Wait[] = [];
  /** @internal */
  cancelled = false;
  /** @internal False for a driver and its sequences, which may be cut short at any point. */
  mayOweCheck = false;
  /** @internal Whether the `CancelledError` has been thrown in it. */
  unwinding = false;
  /** Those of the tasks that it forked that are live, or have a live descendant. */
  private children: Set<Task<unknown>> | undefined;
  private readonly outcome = new OneShot<T>();

  /** @internal */
  constructor(scheduler: Scheduler, id: number, name: string, parent?: Task<unknown>) {
    super(scheduler, false);
    this.id = id;
    this.name = name;
    this.parent = parent;
    this.joinFamily();
  }

  /** Whether it has returned, thrown or been cancelled. */
  get done(): boolean {
    return this.outcome.settled;
  }

  /**
   * Stops it, and the tasks that it forked. Its `await` throws a `CancelledError`, so that its
   * `finally` blocks run; it cannot wait again.
   */
  cancel(): void {
    const family: Task<unknown>[] = [this];
    for (const task of family) for (const child of task.children ?? []) family.push(child);
    for (const task of family.sort((a, b) => a.id - b.id)) task.stop();
  }

  /** @internal Its name after those of the tasks that led to it. */
  get chain(): string {
    const names = [this.name];
    for (let task = this.parent; task; task = task.parent) names.push(task.name);
    return names.reverse().join(" > ");
  }

  /** @internal Runs the function in a turn of its own, so that its waits are known as its own. */
  start(body: () => T | PromiseLike<T>): void {
    // The function's name shows in async stacks, which is how `taskInStack` finds the task.
    const name = `task#${this.id}`;
    const { [name]: run } = {
      [name]: async (): Promise<void> => {
        try {
          this.outcome.fire(await body());
        } catch (error) {
          if (!this.cancelled || !isCancellation(error)) this.scheduler.host.fail(error, this);
          this.outcome.fail(error);
        }
        this.retire();
      },
    };
    const turn = new CallbackTrigger<void>(
      this.scheduler,
      () => "its first turn",
      fireAtOnce,
      false,
    );
    this.scheduler.waitAs(this, turn, run, () => {});
  }

  /** @internal Cancels this task alone. */
  stop(): void {
    if (this.done) return;
    this.cancelled = true;
    this.unwinding = this.waits.length > 0;
    this.retire();
    const error = this.cancellation();
    for (const wait of this.waits) wait.abort(error);
    this.outcome.fail(error);
  }

  /** @internal */
  cancellation(): CancelledError {
    return new CancelledError(`task "${this.name}" was cancelled`);
  }

  /** @internal */
  addWait(wait: Wait): void {
    wait.task = this;
    wait.index = this.waits.push(wait) - 1;
  }

  /** @internal */
  removeWait(wait: Wait): void {
    const last = this.waits.pop()!;
    if (last === wait) return;
    last.index = wait.index;
    this.waits[wait.index] = last;
  }

  /** @internal */
  arm(sink: Sink<T>): Pending {
    return this.outcome.arm(sink);
  }

  /** @internal */
  describe(): string {
    return `the end of task "${this.name}"`;
  }

  /** Links it into the task tree. An ancestor that had ended and was unlinked is linked again. */
  private joinFamily(): void {
    for (let task = this as Task<unknown>; task.parent; task = task.parent) {
      const siblings = (task.parent.children ??= new Set());
      if (siblings.has(task)) return;
      siblings.add(task);
    }
  }

  private retire(): void {
    this.scheduler.retire(this);
    let task = this as Task<unknown>;
    while (!this.scheduler.tasks.has(task) && !task.children?.size && task.parent) {
      if (!task.parent.children?.delete(task)) return;
      task = task.parent;
    }
  }
}

/** @internal The task whose function is in an async stack. */
export function taskInStack(at: Error, tasks: Iterable<Task<unknown>>): Task<unknown> | undefined {
  const id = Number(/ at async task#(\d+) /.exec(at.stack ?? "")?.[1]);
  return [...tasks].find((task) => task.id === id);
}

function fireAtOnce(sink: Sink<void>): Pending {
  sink.fire();
  return NOTHING_PENDING;
}
