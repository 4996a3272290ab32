// A net, a variable or a word of a memory, as a testbench sees it.
import type { Probe, SignalInfo } from "../../../sim-kernel/index.js";
import { remember } from "../../../support/maps.js";
import { nearest } from "../../../support/names.js";
import {
  bitRangeOf,
  bitsToReal,
  type DataType,
  isHigh,
  isPacked,
  isStruct,
  type Logic,
  type Member,
  valueTypeOf,
  widthOf,
} from "../../../verilog-parser/index.js";
import { guardMembers, isIndex } from "../errors.js";
import type { Scheduler } from "../tasks/scheduler.js";
import { asBigInt, asNumber, encode, type Reading, type SignalValue } from "./conversions.js";
import {
  addParts,
  describeMissingMember,
  elementOf,
  labelled,
  memberOf,
  PROBED_NAMES,
  readLabel,
  typeOf,
} from "./data-types.js";
import { EdgeTrigger } from "./edge.js";
import { rangeOf, selectedBits, selectText } from "./select.js";

// A struct's members become its properties, so the internal ones have names that no member is likely to have.

/** A net, a variable, a word of a memory, or some bits of one of those. */
export class Signal {
  /** Its hierarchical name, such as `top.fifo.count`. */
  readonly path: string;
  /** The number of bits. */
  readonly width: number;
  /** @internal */
  readonly scheduler: Scheduler;
  /** @internal */
  readonly kernelProbe: Probe;
  /** @internal That of its probe, but with the type of the member or element that it is. */
  readonly signalInfo: SignalInfo;
  /** @internal What `bit`, `slice`, `field` and `at` have made of it. Empty for a slice. */
  readonly partSignals = new Map<Probe | string, Signal>();
  /** @internal The signal of which it is a slice, or else itself. */
  readonly wholeSignal: Signal;
  /** @internal The task or component that read it last, and when among all readings. */
  lastReader: unknown = undefined;
  /** @internal */
  readAt = 0;
  /** Where writes go; undefined if only the design drives it. */
  readonly #driver: Probe | undefined;
  readonly #real: boolean;
  #twoState: boolean;
  /** Integers from 0 to below this are written with no further check. */
  readonly #bound: number;

  /** @internal */
  constructor(
    scheduler: Scheduler,
    path: string,
    probe: Probe,
    driver: Probe | undefined,
    whole?: Signal,
    type?: DataType,
  ) {
    this.scheduler = scheduler;
    this.path = path;
    this.kernelProbe = probe;
    this.#driver = driver;
    this.wholeSignal = whole ?? this;
    this.signalInfo = type
      ? {
          ...probe.info,
          ...valueTypeOf(type),
          range: bitRangeOf(type),
          dataType: type,
          dimensions: [],
        }
      : probe.info;
    this.width = this.signalInfo.width;
    this.#real = this.signalInfo.real;
    this.#bound = driver && !this.#real ? 2 ** Math.min(this.width, 53) : 0;
    const declared = typeOf(this);
    this.#twoState = declared !== undefined && isPacked(declared) && declared.twoState === true;
    addParts(this);
  }

  /** Its bits as declared, such as `[3:-4]`. Those of a slice count from 0. A real has none. */
  get range(): { readonly left: number; readonly right: number } | undefined {
    return this.#real ? undefined : { ...rangeOf(this.signalInfo) };
  }

  /** Whether it is declared `signed`. A slice is not. */
  get isSigned(): boolean {
    return this.signalInfo.signed;
  }

  /** The unsigned value now. Throws on X or Z, and from 2^53 on. */
  get value(): number {
    this.#noteRead();
    const value = this.#real ? -1 : this.kernelProbe.readNumber();
    return value >= 0 ? value : this.#toNumber(this.kernelProbe.read(), false);
  }

  /** Writes it. Throws if the value does not fit. An inout resolves it with the design's drivers. */
  set value(value: SignalValue) {
    const number = typeof value === "boolean" ? +value : value;
    if (typeof number === "number" && number >= 0 && number < this.#bound && number % 1 === 0) {
      this.#driver!.writeNumber(number);
    } else {
      this.writeProbe().write(encode(value, this.signalInfo, this.path, this.#twoState));
    }
  }

  /** The unsigned value at any width. Throws on X or Z. */
  get big(): bigint {
    return asBigInt(this.#reading(this.logic), false);
  }

  /** The value read as two's complement. Throws on X or Z, and beyond 2^53. */
  get signed(): number {
    return this.#real ? this.value : asNumber(this.#reading(this.logic), true);
  }

  /** The four-state bits. */
  get logic(): Logic {
    this.#noteRead();
    return this.kernelProbe.read();
  }

  /** Like `value`, but from before the time step that woke the task: what a flip-flop saw. */
  get sampled(): number {
    this.#noteRead();
    const value = this.#real ? -1 : this.kernelProbe.readSampledNumber();
    return value >= 0 ? value : this.#toNumber(this.sampledLogic, true);
  }

  /** Like `big`, but from before the time step that woke the task. */
  get sampledBig(): bigint {
    return asBigInt(this.#reading(this.sampledLogic, true), false);
  }

  /** Like `signed`, but from before the time step that woke the task. */
  get sampledSigned(): number {
    return this.#real ? this.sampled : asNumber(this.#reading(this.sampledLogic, true), true);
  }

  /** Like `logic`, but from before the time step that woke the task. */
  get sampledLogic(): Logic {
    this.#noteRead();
    const bits = this.kernelProbe.readSampled();
    if (bits) return bits;
    this.kernelProbe.startSampling();
    throw new Error(
      `${this.path} has no sampled value at ${this.scheduler.timers.format()}: ` +
        "look the signal up before waiting, and read .sampled after",
    );
  }

  /** One bit as a signal, by its declared index: Verilog's `signal[index]`. */
  bit(index: number): Signal {
    return this.#select(index, index, `[${index}]`);
  }

  /** Verilog's `signal[msb:lsb]` as a signal. Its own bits count from 0, the least significant. */
  slice(msb: number, lsb: number): Signal {
    return this.#select(msb, lsb, `[${msb}:${lsb}]`);
  }

  /** A member of a struct or a union. `signal.name` is the same, unless a signal has that name itself. */
  field(name: string): Signal {
    return this.#part(memberOf(this, name));
  }

  /** An element of a packed array, or of an array in a struct; one index for each dimension. */
  at(index: number, ...further: number[]): Signal {
    const element = this.#part(elementOf(this, index));
    return further.reduce((array, next) => array.at(next), element);
  }

  /** The name of an enum's value now. Throws if the enum has no such value. */
  get label(): string {
    return readLabel(this, this.#reading(this.logic));
  }

  /** Writes the value of an enum that has this name. */
  set label(label: string) {
    this.value = labelled(this, label);
  }

  /** Like `label`, but from before the time step that woke the task. */
  get sampledLabel(): string {
    return readLabel(this, this.#reading(this.sampledLogic, true));
  }

  /** Overrides whatever drives or assigns it, until `release`. */
  force(value: SignalValue): void {
    this.kernelProbe.force(encode(value, this.signalInfo, this.path, this.#twoState));
  }

  /** Ends a `force`. A net follows its drivers again; a variable keeps the value until assigned. */
  release(): void {
    this.kernelProbe.release();
  }

  /** Fires at the next rising edge of bit 0, or at the `count`th. */
  posedge(count = 1): EdgeTrigger {
    return new EdgeTrigger(this, "posedge", count);
  }

  /** Fires at the next falling edge of bit 0, or at the `count`th. */
  negedge(count = 1): EdgeTrigger {
    return new EdgeTrigger(this, "negedge", count);
  }

  /** Fires at the next change of any bit, or at the `count`th. */
  change(count = 1): EdgeTrigger {
    return new EdgeTrigger(this, "change", count);
  }

  /** @internal Whether some sampled bit is 1. */
  get sampledHigh(): boolean {
    const value = this.kernelProbe.readSampledNumber();
    if (value >= 0) return value !== 0;
    return isHigh(this.sampledLogic);
  }

  /** @internal Whether it shares its storage with a signal that `sim.clock` drives. */
  get followsClock(): boolean {
    const { address } = (this.#driver ?? this.kernelProbe).info;
    return [...this.scheduler.timers.clocks.keys()].some((clock) => clock.info.address === address);
  }

  /** @internal The probe that takes writes. Throws if there is none. */
  writeProbe(): Probe {
    if (this.#driver) return this.#driver;
    throw new Error(`cannot write ${this.path}: the design drives it; force() overrides that`);
  }

  /** @internal `ready === 1` cannot be caught, but `count + 1` and `count > 3` can. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === "string") return this.path;
    throw new TypeError(`${this.path} is a signal, not a number: read its .value`);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return `Signal ${this.path} = ${this.logic.toString()}`;
  }

  /** A failure plots first what the failing code read. */
  #noteRead(): void {
    const { scheduler } = this;
    this.lastReader = scheduler.observer ?? scheduler.current;
    this.readAt = ++scheduler.readings;
    scheduler.countWork();
  }

  #select(msb: number, lsb: number, text: string): Signal {
    const { wholeSignal: whole, kernelProbe: probe } = this;
    const { offset, width } = selectedBits(this.signalInfo, msb, lsb, this.path, text);
    const part = probe.slice(offset, width);
    // The bits of a member are named after the member, and those of a slice after the whole signal.
    const named = this.signalInfo === probe.info ? whole : this;
    const path = (): string =>
      named.path + selectText(named.signalInfo, part.position - named.kernelProbe.position, width);
    return remember(whole.partSignals, named === whole ? part : path(), () => {
      const slice = new Signal(this.scheduler, path(), part, this.#driverOf(offset, width), whole);
      slice.#twoState = this.#twoState;
      return slice;
    });
  }

  /** The design may drive some bits of a variable, and leave others to be written. */
  #driverOf(offset: number, width: number): Probe | undefined {
    const part = (this.#driver ?? this.kernelProbe).slice(offset, width);
    return this.#driver || !part.info.driven ? part : undefined;
  }

  #part({ name, type, offset }: Member): Signal {
    const { scheduler, wholeSignal: whole } = this;
    const path = this.path + (name.startsWith("[") ? name : `.${name}`);
    const width = widthOf(type);
    return remember(
      whole.partSignals,
      path,
      () =>
        new Signal(
          scheduler,
          path,
          this.kernelProbe.slice(offset, width),
          this.#driverOf(offset, width),
          whole,
          type,
        ),
    );
  }

  #toNumber(bits: Logic, sampled: boolean): number {
    return this.#real ? bitsToReal(bits) : asNumber(this.#reading(bits, sampled), false);
  }

  #reading(bits: Logic, sampled = false): Reading {
    const { path, scheduler } = this;
    const describe = (): string =>
      `${sampled ? "sampled " : ""}${path} is ${bits.toString()} at ${scheduler.timers.format()}`;
    return { bits, describe, sampled };
  }
}

const READINGS = [
  "value",
  "big",
  "signed",
  "logic",
  "sampled",
  "sampledBig",
  "sampledSigned",
  "sampledLogic",
  "width",
];

guardMembers(Signal.prototype, (signal, name, writing) => {
  const { path, scheduler, signalInfo: info } = signal;
  if (name === "then") scheduler?.host.onThenOfSignal(path);
  const type = info && typeOf(signal);
  if (isIndex(name)) {
    const isArray = type && "element" in type && widthOf(type.element) > 1;
    return `${path}[${name}]: a signal cannot be indexed; use .${isArray ? "at" : "bit"}(${name})${writing ? ".value = ..." : ""}`;
  }
  if (writing) return `${path} has no "${name}"; to write it, assign to its .value`;
  if (type && isStruct(type) && !PROBED_NAMES.has(name))
    return describeMissingMember(path, type, name);
  const near = name === "val" ? "value" : nearest(name, READINGS);
  return near && `${path} has no "${name}"; did you mean "${near}"?`;
});
