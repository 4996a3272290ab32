// Durations in ticks, and the clocks that run inside the kernel.
import { type Pending, type Probe, type Simulation, Timebase } from "../../../sim-kernel/index.js";

/** A time with its unit, such as `"10ns"` or `"2.5us"`, or a number of ticks as in `sim.now`. */
export type Duration = string | bigint;

/** A testbench that computes its delays must not fill the memory with them. */
const MAX_REMEMBERED = 1000;

/** @internal */
export class Timers {
  readonly timebase: Timebase;
  /** The signals that a clock drives now. */
  readonly clocks = new Map<Probe, Pending>();
  private readonly parsed = new Map<string, number | bigint>();

  constructor(private readonly kernel: Simulation) {
    this.timebase = new Timebase(kernel.design.precision);
  }

  /** A number whenever that is exact. */
  ticks(duration: Duration): number | bigint {
    if (typeof duration === "bigint") return narrow(duration);
    if (typeof duration !== "string") {
      throw new TypeError(`a time needs a unit, such as "${Number(duration) || 10}ns"`);
    }
    let ticks = this.parsed.get(duration);
    if (ticks === undefined) {
      ticks = narrow(this.timebase.parse(duration));
      if (this.parsed.size < MAX_REMEMBERED) this.parsed.set(duration, ticks);
    }
    return ticks;
  }

  /** The present time, unless another is given. */
  format(ticks: number | bigint = this.kernel.now): string {
    return this.timebase.format(ticks);
  }

  /** Replaces any clock that the signal had. Returns the function that stops the new one. */
  startClock(probe: Probe, low: number, high: number, first: 0 | 1): () => void {
    this.clocks.get(probe)?.cancel();
    const clock = this.kernel.clock(probe, low, high, first);
    this.clocks.set(probe, clock);
    return () => {
      if (this.clocks.get(probe) !== clock) return;
      this.clocks.delete(probe);
      clock.cancel();
    };
  }
}

function narrow(ticks: bigint): number | bigint {
  if (ticks < 0n || ticks >= 2n ** 64n) throw new RangeError(`cannot wait ${ticks} ticks`);
  return ticks <= Number.MAX_SAFE_INTEGER ? Number(ticks) : ticks;
}
