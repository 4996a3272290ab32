// The outer loop of IEEE 1364-2005 11.4: moves time on, and runs the regions of each time step.
// The inner loop, over the active, inactive and NBA regions, is `settle`, in generate/settle.ts.
import type { Instance } from "../state/instance.js";
import type { Agenda } from "./agenda.js";
import type { ChangeTracker } from "./changes.js";
import type { DeferredBlocks } from "./deferred.js";
import type { Heap } from "./heap.js";
import type { MonitorRegion } from "./monitor-region.js";
import type { Time } from "./time-wheel.js";

export class Scheduler {
  constructor(
    private readonly heap: Heap,
    private readonly instance: Instance,
    private readonly agenda: Agenda,
    private readonly monitors: MonitorRegion,
    private readonly changes: ChangeTracker,
    private readonly deferred: DeferredBlocks,
    private readonly sampleCode: number | undefined,
  ) {}

  /**
   * Runs the step at `next`, the earliest time with an event. Given a `limit`, it may go on with
   * later steps up to that time, for as long as they need nothing but generated code.
   */
  step(next: Time, limit?: Time): void {
    const { agenda, changes } = this;
    if (!agenda.isNow(next)) {
      changes.endStep();
      if (this.sampleCode !== undefined) this.instance.functions.invoke(this.sampleCode, 0);
      agenda.moveTo(next);
    }
    this.activateDue();
    if (limit && !changes.isObserved && this.monitors.isIdle) agenda.letRunAhead(limit);
    this.settle();
    this.report();
  }

  /** What waits until the design has settled: deferred blocks, and then the monitor region. */
  report(): void {
    while (this.deferred.run()) this.settle();
    this.monitors.run();
  }

  /** Runs until nothing is left for this time but the monitor region. */
  settle(): void {
    do {
      this.instance.functions.settle();
      this.agenda.stopRunningAhead();
    } while (this.activateDue());
  }

  /** Moves the events of the current time from the wheel to their regions. Tells whether there were any. */
  private activateDue(): boolean {
    const { agenda, heap } = this;
    const { wheel } = agenda;
    let any = false;
    for (let next = wheel.peek(); next !== undefined && agenda.isNow(next); next = wheel.peek()) {
      const slot = wheel.take();
      if (slot.calls.length > 0) heap.appendDue(slot.calls);
      if (slot.updates.length > 0) heap.appendUpdates(slot.updates);
      for (let i = 0; i < slot.actionCount; i++) {
        const action = slot.actions[i];
        if (action?.slot !== slot) continue;
        action.slot = undefined;
        action.run();
      }
      wheel.recycle(slot);
      any = true;
    }
    return any;
  }
}
