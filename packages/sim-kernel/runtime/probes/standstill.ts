// Proves that nothing but a testbench's clocks will ever happen again: the whole state has come
// round to what it was, with the clocks in the same phase, and nothing outside it took part.
import { Cell } from "../../image/abi.js";
import type { Kernel } from "../kernel.js";
import type { Clock } from "./clock.js";
import type { Watchers } from "./watchers.js";

/** A state that takes longer than this to come round is taken to be alive. */
const MOST_STEPS = 4096;

interface Start {
  readonly phase: string;
  readonly remaining: number;
  readonly state: Buffer[];
  steps: number;
}

export class Standstill {
  proved = false;
  /** Present while a proof is being tried. */
  start: Start | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly clocks: readonly Clock[],
    private readonly watchers: Watchers,
  ) {}

  /** The testbench has run, and may have changed anything. */
  forget(): void {
    this.proved = false;
    this.start = undefined;
  }

  tryToProve(): void {
    if (this.start || this.proved || !this.hasOnlyClocks()) return;
    this.kernel.calledOut = false;
    this.kernel.memory.words[Cell.timeWasRead >> 2] = 0;
    const state = this.state().map((part) => Buffer.from(part));
    this.start = {
      phase: this.phase(),
      remaining: this.watchers.countRemaining(),
      state,
      steps: 0,
    };
  }

  afterStep(start: Start): void {
    const { calledOut, memory } = this.kernel;
    const closed =
      !calledOut &&
      memory.words[Cell.timeWasRead >> 2] === 0 &&
      this.watchers.countRemaining() === start.remaining;
    if (!closed || !this.hasOnlyClocks() || ++start.steps > MOST_STEPS) return this.forget();
    if (
      this.phase() !== start.phase ||
      !this.state().every((part, index) => start.state[index].equals(part))
    )
      return;
    this.proved = true;
    this.start = undefined;
  }

  private hasOnlyClocks(): boolean {
    return (
      this.kernel.agenda.countEvents() === this.clocks.filter(({ isRunning }) => isRunning).length
    );
  }

  private phase(): string {
    return this.clocks.map((clock) => (clock.isRunning ? clock.phase : "")).join();
  }

  /** All of memory but the fixed cells and the code-coverage counters. */
  private state(): Uint8Array[] {
    const { image, memory, heap } = this.kernel;
    const { address = Cell.end, end = Cell.end } = image.coverage ?? {};
    return [memory.bytes.subarray(Cell.end, address), memory.bytes.subarray(end, heap.end)];
  }
}
