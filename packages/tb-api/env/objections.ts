// Keeps a test running while anything objects, and for a drain time after.
import type { Runtime } from "../sim/run/runtime.js";
import { OneShot, CallbackTrigger } from "../sim/tasks/callback-trigger.js";
import { first } from "../sim/tasks/combinators.js";
import type { Duration } from "../sim/tasks/timers.js";
import { Delay, NOTHING_PENDING, type Trigger } from "../sim/tasks/trigger.js";

const MAX_LISTED = 20;

/** A reason for the test to go on after its function has returned. */
export interface Objection {
  /** Withdraws it. A second call does nothing. */
  drop(): void;
}

interface Raised {
  readonly who: string;
  readonly why: string;
  readonly since: number;
}

/** @internal */
export class Objections {
  drainTime: Duration = 0n;
  private readonly raised = new Set<Raised>();
  /** Fires when the first objection is raised, or the last dropped. */
  private change: OneShot<void> | undefined;

  constructor(private readonly runtime: Runtime) {}

  raise(who: string, why: string): Objection {
    const objection = { who, why, since: this.runtime.scheduler.now };
    if (this.raised.add(objection).size === 1) this.change?.fire();
    return {
      drop: () => {
        if (this.raised.delete(objection) && this.raised.size === 0) this.change?.fire();
      },
    };
  }

  /** Resolves once nothing has objected for the drain time. */
  async drained(): Promise<void> {
    const { scheduler, timeControl } = this.runtime;
    for (;;) {
      // Components that have yet to start, or to take their turn in this step, may still object.
      await this.everyTaskWaits();
      if (this.raised.size > 0) {
        await this.nextChange("every objection to be dropped");
        continue;
      }
      const ticks = scheduler.timers.ticks(this.drainTime);
      if (Number(ticks) === 0 || timeControl.finished.settled) return;
      const { index } = await first(new Delay(scheduler, ticks), this.nextChange("an objection"));
      await this.everyTaskWaits();
      if (index === 0 && !this.change?.settled) return;
    }
  }

  describe(): string[] {
    const lines = [...this.raised]
      .slice(0, MAX_LISTED)
      .map(
        ({ who, why, since }) => `${who} objects since ${this.runtime.formatTime(since)}: ${why}`,
      );
    const more = this.raised.size - lines.length;
    return more > 0 ? [...lines, `and ${more} more objections`] : lines;
  }

  private nextChange(what: string): Trigger {
    const change = (this.change = new OneShot<void>());
    return new CallbackTrigger(this.runtime.scheduler, () => what, change.arm.bind(change));
  }

  private everyTaskWaits(): Trigger {
    const { scheduler } = this.runtime;
    return new CallbackTrigger<void>(
      scheduler,
      () => "the other tasks",
      (sink) => {
        scheduler.whenAllWait(() => sink.fire());
        return NOTHING_PENDING;
      },
    );
  }
}
