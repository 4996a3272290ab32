// Events, locks and queues: the ways in which tasks wait for each other.
import type { Pending } from "../../sim-kernel/index.js";
import { refuseUnknownOptions } from "../../support/names.js";
import { Emitter } from "../sim/signals/edge.js";
import { OneShot, CallbackTrigger } from "../sim/tasks/callback-trigger.js";
import type { Scheduler } from "../sim/tasks/scheduler.js";
import type { Sink, Trigger } from "../sim/tasks/trigger.js";
import type { Sim } from "./sim.js";

/** Something that happens any number of times, each time with a value. */
export class Event<T = void> extends Emitter {
  /** Shown in the report of a stuck test. */
  readonly name: string;
  private readonly sim: Sim<unknown>;
  private upcoming = new OneShot<T>();
  private readonly listeners = new Set<(value: T) => void>();

  constructor(sim: Sim<unknown>, name = "event") {
    super();
    schedulerOf(sim, "Event");
    this.sim = sim;
    this.name = name;
  }

  /** Wakes the tasks that wait now, and calls the listeners. It is not remembered. */
  emit(value: T): void {
    const oneShot = this.upcoming;
    if (oneShot.awaited) {
      this.upcoming = new OneShot();
      oneShot.fire(value);
    }
    for (const listener of this.listeners) listener(value);
  }

  /** Fires at the next `emit`, with its value. */
  next(): Trigger<T> {
    const { scheduler } = this.sim.runtime;
    return new CallbackTrigger(
      scheduler,
      () => `event "${this.name}"`,
      (sink) => this.upcoming.arm(sink),
    );
  }

  /** Calls the function at every `emit`. */
  connect(listener: (value: T) => void): void {
    this.listeners.add(listener);
  }
}

/** Lets one task at a time go on, in the order in which they asked. */
export class Lock {
  /** Shown in the report of a stuck test. */
  readonly name: string;
  private readonly scheduler: Scheduler;
  private holder: Sink<void> | undefined;
  private readonly waiting = new Set<Sink<void>>();

  constructor(sim: Sim<unknown>, name = "lock") {
    this.scheduler = schedulerOf(sim, "Lock");
    this.name = name;
  }

  /** Whether a task holds it. */
  get locked(): boolean {
    return this.holder !== undefined;
  }

  /** Fires when the task holds the lock. */
  acquire(): Trigger {
    const arm = (sink: Sink<void>): Pending => {
      this.waiting.add(sink);
      if (!this.locked) this.handOn();
      return { cancel: () => (this.holder === sink ? this.handOn() : this.waiting.delete(sink)) };
    };
    return new CallbackTrigger(this.scheduler, () => `lock "${this.name}"`, arm);
  }

  /** Hands the lock to the task that has waited longest. Throws if it is not held. */
  release(): void {
    if (!this.locked) throw new Error(`lock "${this.name}" is released but not held`);
    this.handOn();
  }

  /** Runs the function with the lock held, and releases it however the function ends. */
  async hold<T>(body: () => T | PromiseLike<T>): Promise<T> {
    await this.acquire();
    try {
      return await body();
    } finally {
      this.release();
    }
  }

  private handOn(): void {
    [this.holder] = this.waiting;
    if (!this.holder) return;
    this.waiting.delete(this.holder);
    this.holder.fire();
  }
}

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
  private readonly putters = new Map<OneShot<void>, T>();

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
    const admitted = new OneShot<void>();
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
    return new CallbackTrigger(
      this.scheduler,
      () => `room in "${this.name}"`,
      arm,
      !admitted.settled,
    );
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
    return new CallbackTrigger(this.scheduler, () => `an item in "${this.name}"`, arm);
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

/** Testbenches are not type-checked as they run, so a missing `sim` is named here. */
function schedulerOf(sim: Sim<unknown>, className: string): Scheduler {
  if (sim?.runtime) return sim.runtime.scheduler;
  throw new TypeError(`the first argument is the simulation: new ${className}(sim)`);
}
