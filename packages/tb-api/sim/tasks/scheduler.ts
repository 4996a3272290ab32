// Gives each ready task its turn, one at a time.
//
// A turn resumes one wait and lasts until no promise job is left. Whatever is awaited during it
// therefore belongs to that task, and nothing need be tracked through promises. The exception is a
// task that awaits a plain promise, one that is not a trigger: it may go on in any turn.
// While there is one, a wait that does not directly follow the resumption is traced by its stack.
import type { Simulation } from "../../../sim-kernel/index.js";
import { inspectAwaiter } from "../../../support/stack.js";
import { outsidePromiseJobs, runPromiseJobs } from "./promise-jobs.js";
import { Task, taskInStack } from "./task.js";
import { Timers } from "./timers.js";
import type { Trigger } from "./trigger.js";
import { Unawaited } from "./unawaited.js";
import { type Handler, Wait } from "./wait.js";

/** Turns between two chances for timers and signal handlers to run. */
const TURNS_IN_A_BURST = 2048;
const WORK_BETWEEN_CHECKS = 1 << 18;

/** @internal What the scheduler needs of the test that it runs. */
export interface SchedulerHost {
  fail(error: unknown, task?: Task<unknown>): void;
  /** The signal may have been awaited, which waits for nothing. */
  onThenOfSignal(path: string): void;
  /** Throws if the present time step has taken too long. */
  checkStall(): void;
  /** A task that had awaited a plain promise since that time went on by itself, after real I/O. */
  resumedOutsideTurn(task: Task<unknown>, since: number, at: Error): void;
}

/** @internal */
export class Scheduler {
  readonly timers: Timers;
  readonly unawaited = new Unawaited(this);
  /** The live tasks, oldest first. */
  readonly tasks = new Set<Task<unknown>>();
  /** The live tasks that wait for no trigger, each with the time since when. */
  readonly onPlainPromise = new Map<Task<unknown>, number>();
  /** The task whose turn it is. */
  current: Task<unknown> | undefined = undefined;
  /** The trigger that began that turn. */
  resumed: Trigger<unknown> | undefined = undefined;
  /** The `Observer` of the component whose callback for a cycle is running. */
  observer: object | undefined = undefined;
  /** Counts the readings of signals. */
  readings = 0;
  /** How many waits simulated time can end. */
  timedWaits = 0;
  /** How many callbacks on edges may wake a task. */
  wakingObservers = 0;
  turns = 0;
  closed = false;
  /** Called when a task does something outside a turn. */
  onActivity: (() => void) | undefined = undefined;

  private readonly ready: (Wait | undefined)[] = [];
  private readyHead = 0;
  private readyTail = 0;
  private readonly deferred: (() => void)[] = [];
  private root: Task<unknown> | undefined;
  private forks = 0;
  private work = 0;
  private followsResumption = false;
  private readonly resolved = Promise.resolve();

  constructor(
    readonly kernel: Simulation,
    readonly host: SchedulerHost,
  ) {
    this.timers = new Timers(kernel);
  }

  get now(): number {
    return this.kernel.nowAsNumber;
  }

  /** Whether something must run before time may move. */
  get hasWork(): boolean {
    return this.readyHead < this.readyTail || this.deferred.length > 0;
  }

  /** The task starts in this time step, after those that are ready now. */
  fork<T>(body: () => T | PromiseLike<T>, name?: string, parent = this.current): Task<T> {
    const id = this.forks++;
    const task = new Task<T>(this, id, name ?? (body.name || `task ${id}`), parent ?? this.root);
    this.root ??= task;
    this.tasks.add(task);
    task.start(body);
    if (this.closed || parent?.cancelled) task.stop();
    return task;
  }

  /** Calls `action` once, when every task waits and before time moves. It must not throw. */
  whenAllWait(action: () => void): void {
    this.deferred.push(action);
  }

  /** Cancels every task, now and from now on. Their `finally` blocks still need turns. */
  close(): void {
    this.closed = true;
    for (const task of this.tasks) task.stop();
  }

  /**
   * Lets the event loop turn. Then runs turns, calling `advance` when no task is ready, until that
   * returns false or for a while.
   */
  async burst(advance: () => boolean): Promise<void> {
    await outsidePromiseJobs(() => {
      for (let turn = 0; this.findWork(advance) && turn < TURNS_IN_A_BURST; turn++) {
        this.beginTurn();
        if (!runPromiseJobs()) return;
        this.endTurn();
      }
    });
    this.endTurn();
  }

  wait(trigger: Trigger<unknown>, onFired: Handler, onFailed: Handler): Wait {
    const task = this.current ?? this.onPlainPromise.keys().next().value ?? this.root!;
    if (this.onPlainPromise.size === 0 || this.followsResumption || !onFired) {
      return this.waitAs(task, trigger, onFired, onFailed);
    }
    return this.waitAsFoundInStack(task, trigger, onFired, onFailed);
  }

  /** `task` is the guess that stands if the stack tells nothing. */
  private waitAsFoundInStack(
    task: Task<unknown>,
    trigger: Trigger<unknown>,
    onFired: NonNullable<Handler>,
    onFailed: Handler,
  ): Wait {
    const wait = new Wait(task, trigger, onFired, onFailed, this.now, trigger.timed);
    const outsideTurn = this.current === undefined;
    inspectAwaiter(onFired, (at) => {
      const owner = taskInStack(at, this.tasks) ?? task;
      const since = this.onPlainPromise.get(owner);
      if (outsideTurn && since !== undefined) this.host.resumedOutsideTurn(owner, since, at);
      this.onPlainPromise.delete(owner);
      this.begin(owner, wait);
    });
    return wait;
  }

  waitAs(
    task: Task<unknown>,
    trigger: Trigger<unknown>,
    onFired: Handler,
    onFailed: Handler,
  ): Wait {
    const wait = new Wait(task, trigger, onFired, onFailed, this.now, trigger.timed);
    this.begin(task, wait);
    return wait;
  }

  makeReady(wait: Wait): void {
    this.ready[this.readyTail++] = wait;
    this.onActivity?.();
  }

  retire(task: Task<unknown>): void {
    this.tasks.delete(task);
    this.onPlainPromise.delete(task);
    this.onActivity?.();
  }

  /** Counts something that a loop with no `await` in it would do without end. */
  countWork(): void {
    if (++this.work < WORK_BETWEEN_CHECKS) return;
    this.work = 0;
    this.host.checkStall();
  }

  private begin(task: Task<unknown>, wait: Wait): void {
    // A cancelled task that waits again is left hanging. If it got another CancelledError, a loop
    // that catches everything would never end.
    if (task.unwinding || (this.closed && !task.cancelled)) return;
    task.addWait(wait);
    if (wait.timed) this.timedWaits++;
    if (task.cancelled) {
      task.unwinding = true;
      wait.fail(task.cancellation());
    } else {
      wait.pending = wait.trigger.arm(wait);
    }
    this.onActivity?.();
  }

  /** Returns whether a task is ready. */
  private findWork(advance: () => boolean): boolean {
    while (this.readyHead === this.readyTail) {
      if (this.deferred.length > 0) this.deferred.shift()!();
      else if (!advance()) return false;
    }
    return true;
  }

  private beginTurn(): void {
    const wait = this.ready[this.readyHead]!;
    this.ready[this.readyHead++] = undefined;
    if (this.readyHead === this.readyTail) this.readyHead = this.readyTail = 0;
    this.turns++;
    this.current = wait.task;
    this.resumed = wait.trigger;
    wait.task.removeWait(wait);
    if (wait.timed) this.timedWaits--;
    wait.resume();
    if (this.onPlainPromise.size > 0) void this.resolved.then(this.markResumption);
  }

  private endTurn(): void {
    const task = this.current;
    this.current = undefined;
    if (task !== undefined && task.waits.length === 0 && !task.done)
      this.onPlainPromise.set(task, this.now);
  }

  /** Runs after the resumed function has reached its next `await`, and before that calls `then`. */
  private readonly markResumption = (): void => {
    this.followsResumption = true;
    void this.resolved.then(() => (this.followsResumption = false));
  };
}
