// What the monitors of clocked buses share. Managers and memories act on what their monitor decodes.
import { refuseUnknownOptions } from "../../support/names.js";
import {
  Component,
  type CoverBuilder,
  type CoverGroup,
  type CoverOptions,
  type Logic,
  type Parent,
  type Port,
  type Signal,
} from "../public.js";
import type { BusMonitor, BusTransaction } from "./bus.js";
import { type Lanes, MAX_NUMBER_WIDTH, sample, sampleFlags, UNKNOWN, type Word } from "./lanes.js";
import { resetOf } from "./reset.js";
import { describeValue, type Rule, type RuleOptions, Rules } from "./rules.js";
import { type BusBinding, isSignal, type Side, Wiring } from "./wiring.js";

/** The options that every model of a clocked bus takes. */
export interface BusOptions extends RuleOptions {
  /** The bus moves at its rising edges. */
  readonly clock: Signal;
  /** True during reset. For one that is active low: `() => !aresetn.sampled`. */
  readonly reset?: Signal | (() => boolean);
  /** Where its signals are in the design, such as `"s_axi_"`. By default, where its parent's are. */
  readonly bind?: BusBinding;
}

/** The options of `sim.cover`, but for those that say what is sampled. */
export type GroupOptions = Omit<CoverOptions<unknown>, "on" | "when">;

/** A test may well end in mid-transfer. A bus that has stood still for longer is likely stuck. */
const LEAST_STUCK_CYCLES = 20;

export const BUS_OPTIONS = ["clock", "reset", "bind", "waive"] as const;

/** Watches a bus at each edge of its clock. */
export abstract class ClockedMonitor extends Component {
  /** @internal */
  readonly rules: Rules;
  /** @internal Whether the latest edge came during reset. */
  inReset = false;
  /** @internal Counts the edges. */
  cycle = 0;
  /** @internal For signals whose X or Z would make a transfer meaningless. */
  readonly controlKnown: Rule;
  readonly #wirings: Wiring[] = [];
  readonly #warnsIfStuck: boolean;
  #edgeAt = -1n;
  /** For how many cycles a transfer has been open while nothing moved, and the most before that. */
  #still = 0;
  #longestStill = 0;

  /** @internal */
  constructor(parent: Parent, name: string, options: BusOptions, more: readonly string[] = []) {
    super(parent, name);
    checkOptions(this, options, [...BUS_OPTIONS, ...more]);
    if (!isSignal(options.clock)) throw new TypeError(`${this.path} needs a signal as its clock`);
    const isReset = resetOf(options.reset);
    this.rules = new Rules(this, options.clock, options.waive);
    this.controlKnown = this.rules.add("control signals are known");
    this.#warnsIfStuck = this.rules.isWanted("every transfer ends");
    this.everyCycle(options.clock, () => {
      this.cycle++;
      this.#edgeAt = this.sim.now;
      // A synchronous reset shows its effect one edge late.
      if (this.inReset) this.sampleAfterReset();
      this.inReset = isReset();
      if (this.inReset) this.clear();
      else this.sample();
      if (!this.inReset && this.isWaiting) this.#still++;
      else if (this.#still > 0) {
        this.#longestStill = Math.max(this.#longestStill, this.#still);
        this.#still = 0;
      }
    });
  }

  override build(): void {
    this.rules.refuseUnknownWaivers();
    for (const wiring of this.#wirings) wiring.refuseUnusedNames();
  }

  /** Warns if the test ends while the bus is stuck in a transfer. */
  override check(): void {
    const isStuck = this.#still > Math.max(LEAST_STUCK_CYCLES, 2 * this.#longestStill);
    if (!isStuck || !this.#warnsIfStuck) return;
    this.log.warn(
      `the test ended with a transfer open, and nothing has moved for ${this.#still} cycles; ` +
        'if that is meant, waive "every transfer ends"',
    );
  }

  /** @internal Whether it has sampled an edge in this time step, and that was not in reset. */
  get atLiveEdge(): boolean {
    return !this.inReset && this.#edgeAt === this.sim.now;
  }

  /** @internal Sets all that one end drives to 0. */
  rest(side: Side): void {
    for (const { signals } of this.#wirings) for (const signal of signals[side]) signal.value = 0;
  }

  /** @internal The sampled value of a signal that must be known, or `absent` if there is none. */
  control(signal: Signal | undefined, absent = 0): number {
    if (!signal) return absent;
    const value = sample(signal);
    if (value !== UNKNOWN) return value;
    this.controlKnown.judge(describeValue(signal), [signal]);
    return 0;
  }

  /** @internal The same, but a `bigint` if it has over 53 bits. */
  wideControl(signal: Signal | undefined): number | bigint {
    if (!signal || signal.width <= MAX_NUMBER_WIDTH) return this.control(signal);
    const bits = signal.sampledLogic;
    this.controlKnown.judge(!bits.isKnown && describeValue(signal), [signal]);
    return bits.isKnown ? bits.toBigInt() : 0n;
  }

  /** @internal The same for strobes, as a flag for each lane. */
  controlFlags(signal: Signal | undefined, count: number): boolean[] {
    this.wideControl(signal);
    return sampleFlags(signal, count);
  }

  /** @internal The enabled lanes, which by this rule must be known. */
  knownWord(lanes: Lanes, enabled: boolean[], rule: Rule): Word {
    const word = lanes.sample(enabled);
    const { data, strobes } = lanes;
    const lane = word.unknown?.indexOf(true) ?? -1;
    if (lane < 0) rule.judge(false);
    else rule.judge(`${describeValue(data)}, and lane ${lane} carries data`, [data, strobes]);
    return word;
  }

  /** @internal */
  protected wire(bind: BusBinding | undefined): Wiring {
    const wiring = new Wiring(modelPath(this), (path) => this.signal(path), bind);
    this.#wirings.push(wiring);
    return wiring;
  }

  /** @internal Makes a group that is named after the model, and samples what the port emits. */
  protected group<S>(
    on: Port<S>,
    options: GroupOptions,
    define: (c: CoverBuilder<S>) => void,
  ): CoverGroup<S> {
    return this.sim.cover<S>(modelPath(this), define, { ...options, on });
  }

  /** @internal Whether a transfer is open, and the latest edge brought it no further. */
  protected abstract readonly isWaiting: boolean;

  /** @internal An edge outside reset. */
  protected abstract sample(): void;

  /** @internal An edge in reset: forgets what is under way. */
  protected abstract clear(): void;

  /** @internal An edge that follows one in reset. */
  protected sampleAfterReset(): void {}
}

/** Watches a bus that has addresses. */
export abstract class MappedMonitor extends ClockedMonitor implements BusMonitor {
  /** Each beat, when its response comes. Its `data` has a byte for each lane of the bus. */
  readonly transactions: Port<BusTransaction> = this.port("transactions");
  /** @internal */
  readonly writeDataKnown = this.rules.add("write data is known");

  /** The width of the data, in bytes. */
  abstract readonly lanes: number;

  /** @internal The first address that the bus cannot carry. Throws if it cannot do this kind. */
  abstract limitOf(kind: BusTransaction["kind"]): number;
}

/** Some signals as they were at one edge, for a rule that they stay so. */
export class Snapshot {
  readonly signals: Signal[];
  #values: Logic[] = [];
  #data: { readonly lanes: Lanes; readonly bits: Logic } | undefined;

  constructor(signals: readonly (Signal | undefined)[]) {
    this.signals = signals.filter((signal) => signal !== undefined);
  }

  take(lanes?: Lanes): void {
    this.#values = this.signals.map((signal) => signal.sampledLogic);
    this.#data = lanes && { lanes, bits: lanes.data.sampledLogic };
  }

  /** Of the data, only the lanes that are `enabled` must stay. */
  judge(rule: Rule, enabled: () => readonly boolean[]): void {
    const [values, data] = [this.#values, this.#data];
    const at = this.signals.findIndex((signal, at) => !signal.sampledLogic.equals(values[at]));
    if (at < 0 && (!data || data.lanes.holds(data.bits, enabled))) return rule.judge(false);
    const [signal, was] = at < 0 ? [data!.lanes.data, data!.bits] : [this.signals[at], values[at]];
    rule.judge(`${describeValue(signal)}, and was ${was.toString()}`, [signal, ...this.signals]);
  }
}

/** Judges that a signal is 0, and not X either. */
export function judgeLow(rule: Rule, signal: Signal): void {
  rule.judge(sample(signal) !== 0 && describeValue(signal), [signal]);
}

/** A monitor that belongs to a model speaks in that one's name. */
export function modelPath(monitor: Component): string {
  return monitor.path.replace(/\.monitor$/, "");
}

export function checkOptions(model: Component, options: object, known: readonly string[]): void {
  refuseUnknownOptions(model.constructor.name, options as Record<string, unknown>, known);
}

/** Those of a manager's or a memory's options that its monitor takes. */
export function pickOptions<Options>(options: Options, names: readonly string[]): Options {
  return Object.fromEntries(names.map((name) => [name, Object(options)[name]])) as Options;
}
