// Queues: one for work that waits for the bus, and one for what a test may ask for later.
import { type Component, Queue, type Trigger } from "../public.js";

const MOST_UNCLAIMED = 10_000;

/** An array's `shift` takes time in proportion to its length, once that is large. */
export class Fifo<T> {
  #items: T[] = [];
  #head = 0;

  get size(): number {
    return this.#items.length - this.#head;
  }

  get first(): T | undefined {
    return this.#items[this.#head];
  }

  push(item: T): void {
    this.#items.push(item);
  }

  shift(): T | undefined {
    if (this.size === 0) return undefined;
    const item = this.#items[this.#head++];
    if (this.#head * 2 >= this.#items.length) {
      [this.#items, this.#head] = [this.#items.slice(this.#head), 0];
    }
    return item;
  }

  clear(): void {
    [this.#items, this.#head] = [[], 0];
  }
}

/** Keeps what a model has received. It stops if a test only ever listens to the model's port. */
export class Inbox<T> {
  readonly #queue: Queue<T>;
  #state: "unclaimed" | "claimed" | "abandoned" = "unclaimed";

  constructor(private readonly owner: Component) {
    this.#queue = new Queue(owner.sim, owner.path);
  }

  readonly add = (item: T): void => {
    if (this.#state === "unclaimed" && this.#queue.size === MOST_UNCLAIMED) {
      this.#state = "abandoned";
    }
    if (this.#state !== "abandoned") void this.#queue.put(item);
  };

  take(): Trigger<T> {
    if (this.#state === "abandoned") {
      const { path } = this.owner;
      throw new Error(`${path} keeps at most ${MOST_UNCLAIMED} items before it is first asked`);
    }
    this.#state = "claimed";
    return this.#queue.get();
  }
}
