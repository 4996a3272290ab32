// Proves that a design has reached a steady state, in which a waiting testbench would wait for ever.
// It takes a snapshot of memory, and compares later steps with it. The proof holds if the same state
// returns with the testbench's clocks in the same phase, and meanwhile the design made no system
// call, did not read the time, and gave no edge that the testbench waits for.
import { sizeOf } from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Clock } from "./clock.js";
import type { Watchers } from "./watchers.js";

/** The proof is given up if the state has not repeated after this many time steps. */
const MOST_STEPS = 4096;

interface Snapshot {
  readonly phase: string;
  readonly remaining: number;
  readonly state: Buffer[];
  steps: number;
}

export class SteadyState {
  proved = false;
  /** Present while a proof is being tried. */
  snapshot: Snapshot | undefined;
  /** The starts and ends of the parts of memory that are no part of the state. */
  private gaps: number[][] | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly clocks: readonly Clock[],
    private readonly watchers: Watchers,
  ) {}

  /** Drops the proof, as when the testbench has run and may have changed anything. */
  forget(): void {
    this.proved = false;
    this.snapshot = undefined;
  }

  tryToProve(): void {
    if (this.snapshot || this.proved || !this.hasOnlyClocks()) return;
    this.kernel.madeSystemCall = false;
    this.kernel.memory.words[Cell.timeWasRead >> 2] = 0;
    const state = this.state().map((part) => Buffer.from(part));
    this.snapshot = {
      phase: this.phase(),
      remaining: this.watchers.countRemaining(),
      state,
      steps: 0,
    };
  }

  afterStep(snapshot: Snapshot): void {
    const { madeSystemCall, memory } = this.kernel;
    const undisturbed =
      !madeSystemCall &&
      memory.words[Cell.timeWasRead >> 2] === 0 &&
      this.watchers.countRemaining() === snapshot.remaining;
    if (!undisturbed || !this.hasOnlyClocks() || ++snapshot.steps > MOST_STEPS)
      return this.forget();
    if (
      this.phase() !== snapshot.phase ||
      !this.state().every((part, index) => snapshot.state[index].equals(part))
    )
      return;
    this.proved = true;
    this.snapshot = undefined;
  }

  private hasOnlyClocks(): boolean {
    return (
      this.kernel.agenda.countEvents() === this.clocks.filter(({ isRunning }) => isRunning).length
    );
  }

  private phase(): string {
    return this.clocks.map((clock) => (clock.isRunning ? clock.phase : "")).join();
  }

  /** All of memory but the fixed cells, the code-coverage counters and what assertions record. */
  private state(): Uint8Array[] {
    const { image, memory, heap } = this.kernel;
    const { address = Cell.end, end = Cell.end } = image.coverage ?? {};
    this.gaps ??= image.info.signals
      .filter(({ isRecord }) => isRecord)
      .map((signal) => {
        const words = signal.dimensions.reduce((count, range) => count * sizeOf(range), 1);
        return [signal.address, signal.address + words * limbCount(signal) * LIMB_BYTES];
      })
      .concat([[address, end]])
      .sort(([a], [b]) => a - b);
    const bounds = [Cell.end, ...this.gaps.flat(), heap.end];
    return bounds.flatMap((from, at) =>
      at % 2 === 0 ? memory.bytes.subarray(from, bounds[at + 1]) : [],
    );
  }
}
