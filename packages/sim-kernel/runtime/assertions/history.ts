// Reads what generated code keeps of the last ticks of an assertion's clock. See `AssertionCall`.
import {
  type AssertionInfo,
  HISTORY_DEPTH,
  type Logic,
  sizeOf,
} from "../../../verilog-parser/index.js";
import type { CallSite, SignalInfo } from "../../image/info.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import type { Machine } from "../interfaces/machine.js";
import type { Attempt } from "../interfaces/simulation.js";

const [PLACE, TIMES] = [2, 3];

export class ClockHistory {
  /** `site` is a call of `fails` or `passes`. */
  constructor(
    private readonly machine: Machine,
    private readonly site: CallSite,
  ) {}

  /** Undefined if the clock has not ticked that often. */
  timeAt(age: number): number | undefined {
    const { words } = this.machine.memory;
    const word = this.addressAt(TIMES, age) >> 2;
    return words[word + 1] === 0 ? (words[word] >>> 0) + words[word + 2] * 2 ** 32 : undefined;
  }

  /** The sampled values of all that the assertion reads. */
  waveform(info: AssertionInfo): Pick<Attempt, "ticks" | "signals"> {
    const ages = Array.from({ length: HISTORY_DEPTH }, (_, age) => age)
      .filter((age) => this.timeAt(age) !== undefined)
      .reverse();
    const wordAt = (argument: number, age: number): Logic =>
      this.machine.memory.read(this.addressAt(argument, age), this.signalAt(argument).width);
    return {
      ticks: ages.map((age) => this.timeAt(age)!),
      signals: info.traces.map(({ name, real, type, width, argument, offset }) => ({
        name,
        type,
        real,
        values: ages.map((age) => wordAt(argument, age).slice(offset, width)),
      })),
    };
  }

  private addressAt(argument: number, age: number): number {
    const newest = this.machine.memory.words[this.signalAt(PLACE).address >> 2];
    const ring = this.signalAt(argument);
    return (
      ring.address +
      ((newest - age) & (sizeOf(ring.dimensions[0]) - 1)) * limbCount(ring) * LIMB_BYTES
    );
  }

  private signalAt(argument: number): SignalInfo {
    return signalArgument(this.machine, this.site, argument);
  }
}

export function signalArgument(
  { design }: Machine,
  { args }: CallSite,
  argument: number,
): SignalInfo {
  return design.signals[(args[argument] as { signal: number }).signal];
}
