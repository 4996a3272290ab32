// A clock that a testbench starts, and that then runs with no turn of the testbench.
import type { Pending } from "../interfaces/simulation.js";
import type { Kernel } from "../kernel/kernel.js";
import { Action } from "../scheduler/time-wheel.js";
import type { AnyProbe } from "./probe.js";

export class Clock implements Pending {
  private readonly toggle: Action;

  constructor(
    private readonly kernel: Kernel,
    probe: AnyProbe,
    low: number,
    high: number,
    private level: number,
  ) {
    const holdLevel = (): void =>
      void kernel.agenda.addAction(this.level === 0 ? low : high, this.toggle);
    this.toggle = new Action(() => {
      probe.writeClock((this.level ^= 1));
      holdLevel();
    });
    probe.writeNumber(level);
    holdLevel();
  }

  get isRunning(): boolean {
    return this.toggle.slot !== undefined;
  }

  /** Its level and the ticks until its next edge, as a key to compare. */
  get phase(): string {
    return `${this.level}:${((this.toggle.slot?.low ?? 0) - this.kernel.agenda.low) >>> 0}`;
  }

  cancel(): void {
    this.toggle.cancel();
  }
}
