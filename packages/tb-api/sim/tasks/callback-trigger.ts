// Triggers that another task fires: the base of events, queues, locks and tasks.
import type { Pending } from "../../../sim-kernel/index.js";
import type { Scheduler } from "./scheduler.js";
import { NOTHING_PENDING, type Sink, Trigger } from "./trigger.js";

/** @internal A trigger whose way of waiting is given as a function. */
export class CallbackTrigger<T> extends Trigger<T> {
  constructor(
    scheduler: Scheduler,
    readonly describe: () => string,
    readonly arm: (sink: Sink<T>) => Pending,
    lazy = true,
  ) {
    super(scheduler, lazy);
  }
}

/** @internal Something that happens once; later waits fire at once. */
export class OneShot<T> {
  private readonly sinks = new Set<Sink<T>>();
  private tell: ((sink: Sink<T>) => void) | undefined;

  get settled(): boolean {
    return this.tell !== undefined;
  }

  get awaited(): boolean {
    return this.sinks.size > 0;
  }

  arm(sink: Sink<T>): Pending {
    if (this.tell) {
      this.tell(sink);
      return NOTHING_PENDING;
    }
    this.sinks.add(sink);
    return { cancel: () => void this.sinks.delete(sink) };
  }

  fire(value: T): void {
    this.settle((sink) => sink.fire(value));
  }

  fail(error: unknown): void {
    this.settle((sink) => sink.fail(error));
  }

  private settle(tell: (sink: Sink<T>) => void): void {
    if (this.tell) return;
    this.tell = tell;
    this.sinks.forEach(tell);
    this.sinks.clear();
  }
}
