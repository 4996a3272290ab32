// What all memory models share: their contents, their errors and their delays.
import { Component, type ComponentClass, type Parent, type Port } from "../public.js";
import type { BusTransaction } from "./bus.js";
import type { Stalls } from "./handshake.js";
import { checkWhole } from "./lanes.js";
import {
  BUS_OPTIONS,
  type BusOptions,
  checkOptions,
  type MappedMonitor,
  pickOptions,
} from "./monitor.js";
import { SparseMemory } from "./sparse-memory.js";

/** Says whether a beat gets an error, and leaves the memory alone. On AXI it may say which error. */
type ErrorChoice = (address: number, kind: BusTransaction["kind"]) => boolean | "SLVERR" | "DECERR";

/** The options that every memory model takes. */
export interface MemoryOptions<Channel extends string = never> extends BusOptions {
  /** The first value of its `stall`. */
  readonly stall?: Stalls<Channel>;
  /** Its contents, which several models may share. By default, a new memory of zeros. */
  readonly memory?: SparseMemory;
  /** The cycles that it adds before each response: a number, or `[min, max]`. Default 0. */
  readonly latency?: number | readonly [number, number];
  /** The first value of its `error`. */
  readonly error?: ErrorChoice;
}

/** @internal A beat as it is asked for. The `data` of a read is not looked at. */
export type Request = Omit<BusTransaction, "error">;

/** Answers a bus from a sparse memory. A reset drops what is under way, and keeps the contents. */
export abstract class MemoryModel<
  Monitor extends MappedMonitor,
  Channel extends string = never,
> extends Component {
  /** How it holds back: a chance for each cycle, or a pattern. Default 0. */
  stall: Stalls<Channel>;
  /** Chooses the beats that get an error, by the address of their word. Default none. */
  error: ErrorChoice | undefined;
  /** Its contents: the back door. */
  readonly memory: SparseMemory;
  /** Checks the protocol on its signals, and offers coverage. */
  readonly monitor: Monitor;
  /** Its monitor's: each beat, when its response comes. */
  readonly transactions: Port<BusTransaction>;
  readonly #latency: readonly [number, number];

  /** @internal */
  constructor(
    parent: Parent,
    name: string,
    options: MemoryOptions<Channel>,
    Type: ComponentClass<Monitor, [BusOptions]>,
    own: { readonly monitor?: readonly string[]; readonly memory?: readonly string[] } = {},
  ) {
    super(parent, name);
    const forMonitor = [...BUS_OPTIONS, ...(own.monitor ?? [])];
    const forMemory = ["stall", "memory", "latency", "error", ...(own.memory ?? [])];
    checkOptions(this, options, [...forMonitor, ...forMemory]);
    const { stall = 0, memory = new SparseMemory(), latency = 0, error } = options;
    if (!(memory instanceof SparseMemory)) throw new TypeError("memory takes a SparseMemory");
    if (error !== undefined && typeof error !== "function") {
      throw new TypeError("error takes a function, such as (address) => address >= 0x1000");
    }
    [this.stall, this.memory, this.error] = [stall, memory, error];
    const [min, max] = typeof latency === "object" ? latency : [latency, latency];
    checkWhole("a latency", min);
    checkWhole("the greatest latency", max, min);
    this.#latency = [min, max];
    this.monitor = this.create(Type, "monitor", pickOptions(options, forMonitor));
    this.transactions = this.monitor.transactions;
    this.monitor.rest("subordinate");
    this.everyCycle(options.clock, () => {
      if (this.monitor.inReset) this.clear();
      else if (!this.monitor.rules.broken) this.drive();
    });
  }

  /** @internal Acts on what the monitor saw at an edge outside reset. */
  protected abstract drive(): void;

  /** @internal Forgets what is under way, and puts the signals at rest. */
  protected abstract clear(): void;

  /** @internal The cycle from which a request that came now may be answered. */
  protected dueCycle(): number {
    const [min, max] = this.#latency;
    return this.monitor.cycle + (min === max ? min : this.random.int(min, max));
  }

  /** @internal The error that a beat gets. `signal` is the one that would carry it. */
  protected errorOf(
    { address, kind }: Pick<Request, "address" | "kind">,
    name: string,
    signal: object | undefined,
  ): "SLVERR" | "DECERR" | undefined {
    const error = this.error?.(address, kind);
    if (!error) return undefined;
    if (!signal) throw new Error(`it cannot answer with an error, as the bus has no ${name}`);
    return error === "DECERR" ? error : "SLVERR";
  }
}
