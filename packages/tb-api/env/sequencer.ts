// Sequences, and the handle through which they reach a driver.
import type { Pending } from "../../sim-kernel/index.js";
import { refuseUnknownOptions } from "../../support/names.js";
import { OneShot, CallbackTrigger } from "../sim/tasks/callback-trigger.js";
import type { Task } from "../sim/tasks/task.js";
import type { Trigger } from "../sim/tasks/trigger.js";
import type { Requester } from "./arbiter.js";
import type { Objection } from "./objections.js";
import type { Sim } from "./sim.js";

/** Items to send in turn. A generator gets each item's response from its `yield`. */
type Items<Item, Response, Result> =
  Iterable<Item, Result, Response> | AsyncIterable<Item, Result, Response>;

/** An async function that sends through its argument, a generator function, or a list of items. */
export type Sequence<Item, Response = void, Result = void> =
  | ((sequencer: Sequencer<Item, Response>) => PromiseLike<Result> | Items<Item, Response, Result>)
  | Items<Item, Response, Result>
  | readonly Item[];

/** How a sequence competes for the driver. A nested sequence inherits all but `name` and `lock`. */
export interface PlayOptions {
  /** For reports. By default, the function's name. */
  readonly name?: string;
  /** The higher goes first. Default 0. */
  readonly priority?: number;
  /** Its share under random arbitration. Default 1. */
  readonly weight?: number;
  /** Waits for its turn, then keeps the driver to itself and its nested sequences until it ends. */
  readonly lock?: boolean;
  /** Raises no objection, so the test may end while it plays. */
  readonly background?: boolean;
}

/** What a sequence can do with a driver. The driver itself is one too. */
export interface Sequencer<Item, Response = void> {
  /** Queues the item now, and fires with the response once it has been driven. */
  send(item: Item): Trigger<Response>;
  /** Starts a sequence as a task. Await it to nest; start several to run them side by side. */
  play<Result = void>(
    sequence: Sequence<Item, Response, Result>,
    options?: PlayOptions,
  ): Task<Result>;
}

/** @internal What a requester asks of a driver. */
export type Job<Item, Response> =
  | { readonly item: Item; readonly finish: (response: Response) => void }
  | { readonly grantLock: () => void };

/** @internal */
export interface DriverLink<Item, Response> {
  readonly sim: Sim;
  readonly path: string;
  request(requester: Requester, job: Job<Item, Response>): Pending;
  unlock(requester: Requester): void;
  raiseObjection(reason: string): Objection;
}

/** @internal */
export class SequencerHandle<Item, Response> implements Sequencer<Item, Response> {
  constructor(
    private readonly link: DriverLink<Item, Response>,
    private readonly requester: Requester,
  ) {}

  send(item: Item): Trigger<Response> {
    const { link, requester } = this;
    const objection = requester.background ? undefined : link.raiseObjection("sending an item");
    const driven = new OneShot<Response>();
    const finish = (response: Response): void => {
      objection?.drop();
      driven.fire(response);
    };
    const request = link.request(requester, { item, finish });
    return this.waitFor("to drive an item", driven, () => {
      request.cancel();
      objection?.drop();
    });
  }

  play<Result>(
    sequence: Sequence<Item, Response, Result>,
    options: PlayOptions = {},
  ): Task<Result> {
    refuseUnknownOptions("play()", options, ["name", "priority", "weight", "lock", "background"]);
    const { link, requester: parent } = this;
    const { priority = parent.priority, weight = parent.weight } = options;
    const { background = parent.background, lock } = options;
    if (!(weight > 0)) throw new RangeError(`a sequence's weight must be above 0, not ${weight}`);
    const name = options.name ?? ((typeof sequence === "function" && sequence.name) || "sequence");
    const requester = { parent, priority, weight, background };
    const nested = new SequencerHandle(link, requester);
    const objection = background ? undefined : link.raiseObjection(`playing ${name}`);
    const task = link.sim.fork(async () => {
      if (lock) await nested.lock();
      return nested.perform(sequence);
    }, name);
    // Not a `finally`, which a task that is cancelled before its first turn never reaches.
    const end = (): void => {
      if (lock) link.unlock(requester);
      objection?.drop();
    };
    task.arm({ fire: end, fail: end });
    return task;
  }

  private lock(): Trigger {
    const granted = new OneShot<void>();
    const request = this.link.request(this.requester, { grantLock: () => granted.fire() });
    return this.waitFor("to grant a lock", granted, request.cancel);
  }

  private async perform<Result>(sequence: Sequence<Item, Response, Result>): Promise<Result> {
    const started = typeof sequence === "function" ? sequence(this) : sequence;
    const items = Object(started) as Items<Item, Response, Result>;
    let iterator: Iterator<Item, Result, Response> | AsyncIterator<Item, Result, Response>;
    if (Symbol.asyncIterator in items) iterator = items[Symbol.asyncIterator]();
    else if (Symbol.iterator in items) iterator = items[Symbol.iterator]();
    else if (typeof sequence === "function") return await (started as PromiseLike<Result>);
    else
      throw new TypeError("play() takes a function, a generator or a list; send() takes an item");
    try {
      let step = await iterator.next();
      while (!step.done) step = await iterator.next(await this.send(step.value));
      return step.value;
    } finally {
      // Runs a cancelled generator's own `finally` blocks.
      await iterator.return?.();
    }
  }

  /** A wait that is cancelled or times out withdraws its request, unless the driver has begun. */
  private waitFor<T>(what: string, oneShot: OneShot<T>, withdraw: () => void): Trigger<T> {
    const { sim, path } = this.link;
    const arm: Trigger<T>["arm"] = (sink) => {
      const pending = oneShot.arm(sink);
      return {
        cancel() {
          pending.cancel();
          withdraw();
        },
      };
    };
    return new CallbackTrigger(sim.runtime.scheduler, () => `${path} ${what}`, arm, false);
  }
}
