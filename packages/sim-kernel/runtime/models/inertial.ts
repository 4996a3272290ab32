// A value that follows another after a delay, and swallows pulses shorter than that (7.14).
import type { Machine } from "../interfaces/machine.js";

export class Inertial {
  /** Where `value` is heading. */
  private target: number;
  /** When it gets there, or -1. A scheduled action cannot be taken back, so each checks this. */
  private due = -1;

  /** `onChange` is called when `value` changes after a delay. */
  constructor(
    private readonly machine: Machine,
    public value: number,
    private readonly onChange: () => void,
  ) {
    this.target = value;
  }

  /** Heads for `target`, taking the ticks that `delay` gives for that change. May change `value`. */
  follow(target: number, delay: (from: number, to: number) => number): void {
    if (target === this.target) return;
    const now = this.machine.nowAsNumber;
    // A pulse exactly as long as the delay gets through, whichever event the scheduler runs first.
    if (this.due === now) this.value = this.target;
    this.due = -1;
    this.target = target;
    const ticks = target === this.value ? 0 : delay(this.value, target);
    if (ticks <= 0) {
      this.value = target;
      return;
    }
    this.due = now + ticks;
    this.machine.schedule(ticks, this.arrive);
  }

  private readonly arrive = (): void => {
    if (this.due !== this.machine.nowAsNumber) return;
    this.due = -1;
    this.value = this.target;
    this.onChange();
  };
}
