// Analysis ports: how a monitor tells any number of subscribers what it saw.
import type { Sim } from "./sim.js";
import { Event } from "./sync.js";

/** An event whose items can be filtered and transformed on their way to a subscriber. */
export class Port<T = void> extends Event<T> {
  readonly #sim: Sim;

  /** @internal */
  constructor(sim: Sim, name: string) {
    super(sim, name);
    this.#sim = sim;
  }

  /** A port with only the items that pass the test. */
  filter<S extends T>(test: (item: T) => item is S): Port<S>;
  filter(test: (item: T) => boolean): Port<T>;
  filter(test: (item: T) => boolean): Port<T> {
    const port = new Port<T>(this.#sim, `${this.name}.filter(${test.name})`);
    this.connect((item) => {
      const passes: unknown = test(item);
      if (passes instanceof Promise)
        throw new TypeError("the function in filter() cannot be async");
      if (passes) port.emit(item);
    });
    return port;
  }

  /** A port with what the function makes of each item. */
  map<U>(transform: (item: T) => U): Port<U> {
    return this.flatMap((item) => [transform(item)]);
  }

  /** A port with the items, none or many, that the function makes of each item. */
  flatMap<U>(transform: (item: T) => Iterable<U>): Port<U> {
    const port = new Port<U>(this.#sim, this.name);
    this.connect((item) => {
      for (const result of transform(item)) port.emit(result);
    });
    return port;
  }
}
