// A testbench's handle on some neighbouring bits of a signal.
import { Logic } from "../../../verilog-parser/index.js";
import type { SignalInfo } from "../../image/info.js";
import type { Edge, Probe } from "../simulation-api.js";
import type { Lookout } from "./lookout.js";
import type { SignalProbe } from "./probe.js";

export class SliceProbe implements Probe {
  readonly info: SignalInfo;
  readonly lookouts: (Lookout | undefined)[] = [undefined, undefined, undefined];

  constructor(
    private readonly whole: SignalProbe,
    private readonly offset: number,
    width: number,
  ) {
    this.info = { ...whole.info, width, signed: false, range: { left: width - 1, right: 0 } };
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

  newLookout(edge: Edge): Lookout {
    return this.whole.newLookout(edge, this.offset, this.info.width);
  }

  read(): Logic {
    return this.whole.read().slice(this.offset, this.info.width);
  }

  readNumber(): number {
    return this.cut(this.whole.readNumber()) ?? numberOf(this.read());
  }

  startSampling(): void {
    this.whole.startSampling();
  }

  readSampled(slot?: number): Logic | undefined {
    return this.whole.readSampled(slot)?.slice(this.offset, this.info.width);
  }

  readSampledNumber(): number {
    return this.cut(this.whole.readSampledNumber()) ?? numberOf(this.readSampled());
  }

  readChanges(): { time: number; value: Logic }[] {
    const { whole, offset, info } = this;
    return whole
      .readChanges()
      .map(({ time, value }) => ({ time, value: value.slice(offset, info.width) }));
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

  /** The quick way, for when the whole signal is a number. */
  private cut(whole: number): number | undefined {
    return whole < 0 ? undefined : Math.floor(whole / 2 ** this.offset) % 2 ** this.info.width;
  }
}

function numberOf(bits: Logic | undefined): number {
  return bits?.isKnown && bits.value < 2n ** 53n ? Number(bits.value) : -1;
}
