// The base class of components that turn items into activity on signals.
import { CallbackTrigger } from "../sim/tasks/callback-trigger.js";
import type { Task } from "../sim/tasks/task.js";
import { NOTHING_PENDING, type Sink, type Trigger } from "../sim/tasks/trigger.js";
import { Arbiter, type Arbitration } from "./arbiter.js";
import { Component } from "./component.js";
import { formatItem } from "./difference.js";
import type { Port } from "./port.js";
import {
  type Job,
  SequencerHandle,
  type PlayOptions,
  type Sequence,
  type Sequencer,
} from "./sequencer.js";

type ItemJob<Item, Response> = Extract<Job<Item, Response>, { item: Item }>;

/** Drives one item at a time, for any number of sequences, and objects while they have more. */
export abstract class Driver<Item, Response = void>
  extends Component
  implements Sequencer<Item, Response>
{
  /** How it chooses among sequences of the same priority. */
  arbitration: Arbitration = "fifo";
  /** Emits each item as the driver begins it. */
  readonly started: Port<Item> = this.port("started");
  readonly #arbiter = new Arbiter<Job<Item, Response>>(this.random.stream("arbitration"));
  readonly #root = new SequencerHandle<Item, Response>(
    {
      sim: this.sim,
      path: this.path,
      raiseObjection: (reason) => this.raiseObjection(reason),
      request: (requester, payload) => {
        this.#arbitrateSoon();
        return this.#arbiter.add({ requester, payload });
      },
      unlock: (requester) => {
        this.#arbitrateSoon();
        this.#arbiter.unlock(requester);
      },
    },
    { priority: 0, weight: 1, background: false },
  );
  /** Set while `run` waits for an item. */
  #ready: Sink<ItemJob<Item, Response>> | undefined;
  #resting = true;

  /** Puts one item on the signals. What it returns is the sender's response. */
  protected abstract drive(item: Item): PromiseLike<Response>;

  /** Puts the signals at rest. Called at the start, and when no item follows the last at once. */
  protected idle(): void {}

  send(item: Item): Trigger<Response> {
    return this.#root.send(item);
  }

  play<Result = void>(
    sequence: Sequence<Item, Response, Result>,
    options?: PlayOptions,
  ): Task<Result> {
    return this.#root.play(sequence, options);
  }

  /** A subclass that overrides this must call it. */
  override async run(): Promise<void> {
    const nextJob = new CallbackTrigger<ItemJob<Item, Response>>(
      this.sim.runtime.scheduler,
      () => "an item to drive",
      (sink) => {
        this.#ready = sink;
        this.#arbitrateSoon();
        return NOTHING_PENDING;
      },
    );
    this.idle();
    for (;;) {
      const { item, finish } = await nextJob;
      this.#resting = false;
      this.log.debug(() => `driving ${formatItem(item)}`);
      this.started.emit(item);
      finish(await this.drive(item));
    }
  }

  /**
   * Waits for the end of the time step, so that the sequence that just had its response can
   * compete.
   */
  #arbitrateSoon(): void {
    if (this.#ready) this.sim.runtime.beforeTimeMoves(() => this.#arbitrate());
  }

  #arbitrate(): void {
    const ready = this.#ready;
    if (!ready || this.sim.runtime.ended) return;
    const request = this.#arbiter.take(this.arbitration);
    if (!request) {
      if (!this.#resting) this.sim.environment.attempt(this, () => this.idle(), "idle");
      this.#resting = true;
    } else if ("grantLock" in request.payload) {
      this.#arbiter.lock(request.requester);
      request.payload.grantLock();
      this.#arbitrateSoon();
    } else {
      this.#ready = undefined;
      ready.fire(request.payload);
    }
  }
}
