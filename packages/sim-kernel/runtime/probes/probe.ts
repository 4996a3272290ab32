// A testbench's handle on a signal, on one word of an array, or on some neighbouring bits of either.
import { Logic, realToBits, type SignalId } from "../../../verilog-parser/index.js";
import { Feature } from "../../image/abi.js";
import type { SignalInfo } from "../../image/info.js";
import { LIMB_BYTES, limbCount, planeBits } from "../../image/limbs.js";
import type { Edge, Probe } from "../interfaces/simulation.js";
import type { Kernel } from "../kernel/kernel.js";
import { forEachLimbOf, forEachPiece } from "../state/bits.js";
import { readVector } from "../state/memory.js";
import type { Turn } from "./turn.js";
import { EdgeDetector } from "./watchers.js";

export type AnyProbe = SignalProbe | SliceProbe;

export class SignalProbe implements Probe {
  readonly info: SignalInfo;
  readonly address: number;
  readonly limbs: number;
  /** Where writes go: a shared net has a driver for the testbench. */
  private readonly writeAddress: number;
  /** The newest detector for each of posedge, negedge and change. */
  readonly detectors: (EdgeDetector | undefined)[] = [undefined, undefined, undefined];
  /** Whether only the testbench changes it, so that a read need not settle the design first. */
  private readonly isInput: boolean;
  private readonly clocking: boolean;
  /** The bits that have a continuous driver, counted from this word's first. */
  private readonly driven: readonly { low: number; high: number }[];
  private readonly slices = new Map<string, SliceProbe>();
  private sample = -1;
  private lastWrite = -1;

  constructor(
    private readonly kernel: Kernel,
    private readonly turn: Turn,
    signal: SignalId,
    word: number,
  ) {
    const info = kernel.design.signals[signal];
    this.address = kernel.addressOf(signal, word);
    this.limbs = limbCount(info);
    const first = 32 * this.limbs * word;
    this.driven = info.driven
      ? [{ low: 0, high: Infinity }]
      : (info.drivenBits ?? []).map(({ low, high }) => ({ low: low - first, high: high - first }));
    this.info = info.drivenBits ? { ...info, driven: this.isDriven(0, info.width) } : info;
    this.writeAddress =
      info.outsideDriver === undefined ? this.address : kernel.addressOf(info.outsideDriver, 0);
    this.isInput =
      info.kind === "net" &&
      !info.driven &&
      info.outsideDriver === undefined &&
      kernel.image.overrides.length === 0;
    this.clocking = kernel.stores.isClocking(this.writeAddress);
  }

  get position(): number {
    return (this.address / LIMB_BYTES) * 32;
  }

  isDriven(offset: number, width: number): boolean {
    return this.driven.some(({ low, high }) => low < offset + width && offset < high);
  }

  slice(offset: number, width: number): Probe {
    const key = `${offset}+:${width}`;
    if (!this.slices.has(key)) this.slices.set(key, new SliceProbe(this, offset, width));
    return this.slices.get(key)!;
  }

  /** Reals and event counts fill their limb, whatever their width says. */
  newDetector(edge: Edge, offset = 0, width = 32 * this.limbs): EdgeDetector {
    const masks: number[] = [];
    forEachPiece(0, offset, edge === "change" ? width : 1, (_, mask) => masks.push(mask));
    return new EdgeDetector((this.address >> 2) + 2 * (offset >> 5), masks, edge);
  }

  settle(): void {
    if (!this.isInput) this.turn.settle();
  }

  read(): Logic {
    this.settle();
    return this.logicAt(this.kernel.memory.words, this.address >> 2);
  }

  readNumber(): number {
    this.settle();
    return this.numberAt(this.kernel.memory.words, this.address >> 2);
  }

  startSampling(): void {
    if (this.sample < 0)
      this.sample = this.turn.sampler.add(this.address, this.limbs, this.kernel.nowAsNumber);
  }

  readSampled(slot?: number): Logic | undefined {
    const { shown, kept } = this.turn.sampler;
    const { words, length } = slot === undefined ? shown : kept[slot];
    return this.sample >= 0 && this.sample < length ? this.logicAt(words, this.sample) : undefined;
  }

  readSampledNumber(): number {
    const { words, length } = this.turn.sampler.shown;
    return this.sample >= 0 && this.sample < length ? this.numberAt(words, this.sample) : -1;
  }

  /** Like `readNumber`, for up to 32 of its bits. */
  readBits(offset: number, width: number): number {
    this.settle();
    return bitsAt(this.kernel.memory.words, this.address >> 2, offset, width);
  }

  readSampledBits(offset: number, width: number): number {
    const { words, length } = this.turn.sampler.shown;
    return this.sample >= 0 && this.sample < length
      ? bitsAt(words, this.sample, offset, width)
      : -1;
  }

  readChanges(): { time: number; value: Logic }[] {
    this.settle();
    this.startSampling();
    return this.turn.sampler
      .changes(this.sample, this.limbs, this.kernel.nowAsNumber)
      .map(({ time, words }) => ({ time, value: this.logicAt(words, 0) }));
  }

  write(bits: Logic, offset = 0): void {
    this.beforeWrite();
    // Writing an event triggers it, whatever the value.
    if (this.info.type === "event") this.kernel.noteTrigger(this.address);
    if (this.info.type === "event")
      return this.kernel.writeLimb(
        this.address,
        this.kernel.memory.words[this.address >> 2] + 1,
        0,
        -1,
      );
    forEachLimbOf(this.writeAddress, bits, this.info, (...limb) => this.writeLimb(...limb), offset);
  }

  writeNumber(value: number): void {
    const { width, real, type } = this.info;
    if (real || type === "event") return this.write(realToBits(value));
    if (this.limbs === 1) return this.writeOnlyLimb(value | 0);
    this.beforeWrite();
    for (let limb = 0, rest = value; limb < this.limbs; limb++, rest = Math.floor(rest / 2 ** 32)) {
      this.writeLimb(
        this.writeAddress + limb * LIMB_BYTES,
        rest | 0,
        0,
        (-1 >>> Math.max(32 * limb + 32 - width, 0)) | 0,
      );
    }
  }

  /** A clock's write, which comes within a time step and not in the testbench's turn. */
  writeClock(level: number, offset = 0): void {
    const limb = this.writeAddress + (offset >> 5) * LIMB_BYTES;
    this.kernel.tape?.write("clock", limb, level << offset, 0, 1 << offset);
    this.kernel.writeLimb(limb, level << offset, 0, 1 << offset);
  }

  force(bits: Logic, offset = 0): void {
    this.beforeOverride();
    this.kernel.instance.enable(Feature.forcing);
    forEachLimbOf(
      this.address,
      bits,
      this.info,
      (...limb) => this.kernel.overrides.hold("force", ...limb),
      offset,
    );
  }

  release(offset = 0, width = 32 * this.limbs): void {
    this.beforeOverride();
    const release = (low: number, high: number, isNet: boolean): void =>
      forEachPiece(this.address, low, high - low, (limb, mask) =>
        this.kernel.overrides.release("force", limb, mask, isNet),
      );
    // Bits that have a driver follow it again, and the rest of a variable keeps its value.
    for (const { low, high } of this.driven) {
      const [from, to] = [Math.max(low, offset), Math.min(high, offset + width)];
      if (from < to) release(from, to, true);
    }
    release(offset, offset + width, this.info.kind === "net");
  }

  /** A testbench mostly writes the value that an input has already, and then nothing need settle. */
  private writeOnlyLimb(value: number): void {
    const { kernel, address } = this;
    const { words } = kernel.memory;
    const same = words[address >> 2] === value && words[(address >> 2) + 1] === 0;
    if (same && this.isInput && !this.clocking && kernel.overrides.isEmpty) return;
    this.beforeWrite();
    this.writeLimb(this.writeAddress, value, 0, (-1 >>> (32 - this.info.width)) | 0);
  }

  private writeLimb(address: number, value: number, unknown: number, mask: number): void {
    this.kernel.tape?.write("write", address, value, unknown, mask);
    this.kernel.writeLimb(address, value, unknown, mask);
  }

  private beforeWrite(): void {
    this.lastWrite = this.turn.beforeWrite(this.clocking, this.lastWrite);
  }

  /** Earlier writes must reach this signal first: they decide its value after a release. */
  private beforeOverride(): void {
    this.kernel.tape?.abandon();
    this.turn.settle();
    this.lastWrite = this.turn.beforeWrite(
      this.kernel.stores.isClocking(this.address),
      this.lastWrite,
    );
  }

  private logicAt(words: Int32Array, first: number): Logic {
    const { real, width, type } = this.info;
    if (real)
      return new Logic(64, (BigInt(words[first + 1] >>> 0) << 32n) | BigInt(words[first] >>> 0));
    return type === "event" ? new Logic(1, 0n) : readVector(words, first, width);
  }

  private numberAt(words: Int32Array, first: number): number {
    if (this.info.real || this.info.type === "event") return -1;
    if (words[first + 1] !== 0) return -1;
    if (this.limbs === 1) return words[first] >>> 0;
    for (let i = 3; i < 2 * this.limbs; i++) if (words[first + i] !== 0) return -1;
    return words[first + 2] >>> 21 === 0 ? words[first + 2] * 2 ** 32 + (words[first] >>> 0) : -1;
  }
}

export class SliceProbe implements Probe {
  readonly info: SignalInfo;
  readonly detectors: (EdgeDetector | undefined)[] = [undefined, undefined, undefined];

  constructor(
    private readonly whole: SignalProbe,
    private readonly offset: number,
    width: number,
  ) {
    this.info = {
      ...whole.info,
      width,
      signed: false,
      range: { left: width - 1, right: 0 },
      dataType: undefined,
      driven: whole.isDriven(offset, width),
    };
  }

  get position(): number {
    return this.whole.position + this.offset;
  }

  slice(offset: number, width: number): Probe {
    return this.whole.slice(this.offset + offset, width);
  }

  settle(): void {
    this.whole.settle();
  }

  newDetector(edge: Edge): EdgeDetector {
    return this.whole.newDetector(edge, this.offset, this.info.width);
  }

  read(): Logic {
    return this.whole.read().slice(this.offset, this.info.width);
  }

  readNumber(): number {
    const { whole, offset, info } = this;
    return info.width <= 32 ? whole.readBits(offset, info.width) : numberOf(this.read());
  }

  startSampling(): void {
    this.whole.startSampling();
  }

  readSampled(slot?: number): Logic | undefined {
    return this.whole.readSampled(slot)?.slice(this.offset, this.info.width);
  }

  readSampledNumber(): number {
    const { whole, offset, info } = this;
    return info.width <= 32
      ? whole.readSampledBits(offset, info.width)
      : numberOf(this.readSampled());
  }

  readChanges(): { time: number; value: Logic }[] {
    const { whole, offset, info } = this;
    return whole
      .readChanges()
      .map(({ time, value }) => ({ time, value: value.slice(offset, info.width) }))
      .filter(({ value }, at, log) => at === 0 || !value.equals(log[at - 1].value));
  }

  write(bits: Logic): void {
    this.whole.write(bits, this.offset);
  }

  writeNumber(value: number): void {
    this.write(new Logic(this.info.width, BigInt(value)));
  }

  writeClock(level: number): void {
    this.whole.writeClock(level, this.offset);
  }

  force(bits: Logic): void {
    this.whole.force(bits, this.offset);
  }

  release(): void {
    this.whole.release(this.offset, this.info.width);
  }
}

function numberOf(bits: Logic | undefined): number {
  return bits?.isKnown && bits.value < 2n ** 53n ? Number(bits.value) : -1;
}

function bitsAt(words: Int32Array, first: number, offset: number, width: number): number {
  return planeBits(words, first + 1, offset, width) === 0
    ? planeBits(words, first, offset, width) >>> 0
    : -1;
}
