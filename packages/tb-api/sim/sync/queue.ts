// A first-in, first-out queue between tasks.
import type { Pending } from "../../../sim-kernel/index.js";
import { refuseUnknownOptions } from "../../../support/names.js";
import type { Sim } from "../sim.js";
import type { Scheduler } from "../tasks/scheduler.js";
import { Latch, Occurrence } from "../triggers/occurrence.js";
import type { Sink, Trigger } from "../triggers/trigger.js";
import { schedulerOf } from "./owner.js";

/** The options of a `Queue`. */
export interface QueueOptions {
  /** The most items that it holds. No limit by default. */
  readonly capacity?: number;
}

/** Hands items from tasks to tasks, in order. */
export class Queue<T> {
  /** Shown in the report of a stuck test. */
  readonly name: string;
  /** The most items that it holds. */
  readonly capacity: number;
  private readonly scheduler: Scheduler;
  /** The items are those from `head` on: shifting a long array takes time in proportion. */
  private items: T[] = [];
  private head = 0;
  private readonly getters = new Set<(item: T) => void>();
  private readonly putters = new Map<Latch<void>, T>();

  constructor(sim: Sim<unknown>, name = "queue", options: QueueOptions = {}) {
    this.scheduler = schedulerOf(sim, "Queue");
    refuseUnknownOptions("a Queue", options, ["capacity"]);
    const { capacity = Infinity } = options;
    if (typeof name !== "string" || !(capacity >= 1)) {
      throw new RangeError(
        'a bounded queue holds one or more: new Queue(sim, "name", { capacity })',
      );
    }
    this.name = name;
    this.capacity = capacity;
  }

  /** How many items it holds. */
  get size(): number {
    return this.items.length - this.head;
  }

  /** Adds the item, at once if there is room. Fires when the item is in. */
  put(item: T): Trigger {
    const admitted = new Latch<void>();
    this.putters.set(admitted, item);
    this.flow();
    const arm = (sink: Sink<void>): Pending => {
      const pending = admitted.arm(sink);
      return {
        cancel: () => {
          pending.cancel();
          this.putters.delete(admitted);
        },
      };
    };
    return new Occurrence(this.scheduler, () => `room in "${this.name}"`, arm, !admitted.settled);
  }

  /** Takes the oldest item, when there is one. */
  get(): Trigger<T> {
    const arm = (sink: Sink<T>): Pending => {
      let taken: T[] = [];
      const getter = (item: T): void => {
        taken = [item];
        sink.fire(item);
      };
      this.getters.add(getter);
      this.flow();
      return {
        cancel: () => {
          this.getters.delete(getter);
          this.items.splice(this.head, 0, ...taken.splice(0));
          this.flow();
        },
      };
    };
    return new Occurrence(this.scheduler, () => `an item in "${this.name}"`, arm);
  }

  /** Takes the oldest item without waiting; undefined if there is none. */
  tryGet(): T | undefined {
    if (this.size === 0) return undefined;
    const item = this.take();
    this.flow();
    return item;
  }

  private take(): T {
    const item = this.items[this.head++];
    if (this.head * 2 >= this.items.length) {
      this.items = this.items.slice(this.head);
      this.head = 0;
    }
    return item;
  }

  /** Serves those who wait, on both sides, in the order in which they came. */
  private flow(): void {
    for (;;) {
      if (this.size > 0 && this.getters.size > 0) {
        const [getter] = this.getters;
        this.getters.delete(getter);
        getter(this.take());
      } else if (this.size < this.capacity && this.putters.size > 0) {
        const [[admitted, item]] = this.putters;
        this.putters.delete(admitted);
        this.items.push(item);
        admitted.fire();
      } else {
        return;
      }
    }
  }
}
