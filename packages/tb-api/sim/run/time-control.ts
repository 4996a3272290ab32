// Moves simulated time whenever all tasks wait, and tells when it can move no further.
import type { Stop } from "../../../sim-kernel/index.js";
import { OneShot, CallbackTrigger } from "../tasks/callback-trigger.js";
import type { Scheduler } from "../tasks/scheduler.js";
import type { Trigger } from "../tasks/trigger.js";

/** @internal Why a test that has not ended cannot go on. */
export type Halt =
  | Exclude<Stop, { kind: "woken" | "paused" | "idle" }>
  | { readonly kind: "stuck"; readonly why: string }
  | { readonly kind: "crashed"; readonly error: unknown };

/** @internal */
export interface TimeControlHost {
  /** Whether the test is over. */
  readonly ended: boolean;
  /** Called when the kernel has woken something, before any task resumes. */
  onWake(): void;
  /** Called between bursts of turns. */
  onPause(): void;
}

/** @internal */
export class TimeControl {
  /** Fires when the design calls $finish. */
  readonly finished = new OneShot<void>();
  /** How the design ended the simulation, or why the kernel cannot go on. */
  halt: Halt | undefined;
  /** Real I/O, oldest first. Each gives the function that hands its result to the task. */
  private readonly io: Promise<() => void>[] = [];
  private stop: Stop["kind"] = "woken";
  private turnsAtLastPause = -1;
  private wake: ((drained: boolean) => void) | undefined;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly host: TimeControlHost,
  ) {}

  /** Runs until the test has ended, or else gives the reason why it cannot. */
  async run(): Promise<Halt | undefined> {
    const { scheduler, host } = this;
    for (;;) {
      await scheduler.burst(this.advance);
      host.onPause();
      if (scheduler.hasWork) continue;
      if (host.ended) return undefined;
      if (this.io.length > 0) {
        if (!(await this.completeOldestIo())) return { kind: "stuck", why: "sim.io() never ends" };
        continue;
      }
      if (this.halt) return this.halt;
      const why = this.whyStuck();
      if (why && !(scheduler.onPlainPromise.size > 0 && (await this.activity())))
        return { kind: "stuck", why };
    }
  }

  /** Lets the design answer the last writes, with no time passing. Returns whether tasks were woken. */
  settle(): boolean {
    return this.halt === undefined && this.runKernel(false);
  }

  /** Holds time still until the promise settles. Results arrive in the order of the requests. */
  hold<T>(work: PromiseLike<T>): Trigger<T> {
    const oneShot = new OneShot<T>();
    const fail = (error: unknown): void =>
      oneShot.awaited ? oneShot.fail(error) : this.scheduler.host.fail(error);
    this.io.push(
      Promise.resolve(work).then(
        (value) => () => oneShot.fire(value),
        (error) => () => fail(error),
      ),
    );
    // V8 ends an async stack at a promise with two listeners. Else an error in the work would seem
    // to come from the line that awaits the whole run.
    void this.io.at(-1)!.then();
    return new CallbackTrigger<T>(
      this.scheduler,
      () => "real I/O",
      oneShot.arm.bind(oneShot),
      false,
    );
  }

  /** Ends a wait for the outside world, because something happened or because nothing can. */
  interrupt(drained = false): void {
    this.wake?.(drained);
  }

  /** Returns whether tasks were woken. */
  private readonly advance = (): boolean => {
    if (this.host.ended || this.halt || this.io.length > 0 || !this.timeMatters) return false;
    return this.runKernel(true);
  };

  private runKernel(timeMoves: boolean): boolean {
    try {
      const { kernel } = this.scheduler;
      const stop = timeMoves ? kernel.advance() : kernel.settle();
      if (timeMoves) this.stop = stop.kind;
      if (stop.kind === "woken") {
        this.host.onWake();
        return true;
      }
      if (stop.kind !== "paused" && stop.kind !== "idle") this.halt = stop;
      if (stop.kind === "finished") this.finished.fire();
    } catch (error) {
      this.halt = { kind: "crashed", error };
    }
    return this.scheduler.hasWork;
  }

  private get timeMatters(): boolean {
    const { timedWaits, wakingObservers } = this.scheduler;
    return timedWaits > 0 || wakingObservers > 0 || this.finished.awaited;
  }

  private whyStuck(): string | undefined {
    const { scheduler, stop } = this;
    this.stop = "woken";
    if (!this.timeMatters) return "no task waits for a signal or for time";
    if (stop === "idle") return "the design has nothing left to do";
    const quiet = stop === "paused" && scheduler.turns === this.turnsAtLastPause;
    this.turnsAtLastPause = scheduler.turns;
    if (!quiet || scheduler.wakingObservers > 0 || !scheduler.kernel.onlyClocksRemain) return;
    const waits = [...scheduler.tasks].flatMap((task) => task.waits);
    return waits.some((wait) => wait.trigger.firesOnClocksAlone)
      ? undefined
      : "nothing changes any more but the clock";
  }

  /** False if it never will complete. */
  private async completeOldestIo(): Promise<boolean> {
    // Not `Promise.race`, which is watched as the testbench's own while a test runs.
    const outcome = await new Promise<boolean | (() => void)>((resolve) => {
      void this.io[0].then(resolve);
      void this.activity().then(resolve);
    });
    this.interrupt();
    if (typeof outcome === "boolean") return outcome;
    void this.io.shift();
    outcome();
    return true;
  }

  /** Waits for a task to go on by itself. False if Node has nothing left that could make it. */
  private activity(): Promise<boolean> {
    return new Promise((resolve) => {
      this.wake = (drained) => {
        this.wake = this.scheduler.onActivity = undefined;
        resolve(!drained);
      };
      this.scheduler.onActivity = () => this.interrupt();
    });
  }
}
