// The testbench's turn: the part of a time step in which its code runs. Its writes are stored at
// once, but the design settles only when the difference could be seen: at a read, before a second
// write to one signal, around a write that may be a clock edge, and at the end of the turn.
import type { Kernel } from "../kernel/kernel.js";
import { endlessRecursion, Stalled } from "../scheduler/watchdog.js";
import { Sampler } from "./sampler.js";

export class Turn {
  readonly sampler: Sampler;
  /** Counts the settles, so that a signal can tell whether it has an unsettled write. */
  private settles = 0;
  /** Time 0 starts unsettled. */
  private unsettled = true;
  /** Whether the design must settle before any further write. */
  private barrier = true;
  private wrote = false;
  private clocked = false;

  constructor(private readonly kernel: Kernel) {
    this.sampler = new Sampler(kernel.memory);
  }

  /** `lastWrite` is what this returned for the same signal before. */
  beforeWrite(clocking: boolean, lastWrite: number): number {
    if (this.barrier || clocking || lastWrite === this.settles) this.settle();
    // Data written before an edge is what the flip-flops take, so it is what monitors see too.
    if (!this.wrote || (clocking && !this.clocked)) this.sampler.takeAndHold();
    this.wrote = this.unsettled = true;
    this.clocked ||= clocking;
    this.barrier = clocking;
    return this.settles;
  }

  settle(): void {
    if (!this.unsettled) return;
    this.unsettled = this.barrier = false;
    this.settles++;
    if (this.kernel.ended) return;
    this.kernel.watchdog.progressed = true;
    try {
      this.kernel.scheduler.settle();
    } catch (error) {
      this.endIfStalled(error);
    }
    this.kernel.tape?.ran("settle");
  }

  end(): void {
    this.settle();
    if (this.wrote) this.sampler.showHeld();
    this.wrote = this.clocked = false;
  }

  /** Ends the simulation for an error from within a step, if it is the design's fault. */
  endIfStalled(error: unknown): void {
    const overflow = error instanceof RangeError && error.message.includes("call stack");
    const stalled = overflow ? endlessRecursion(this.kernel.watchdog.lastPlace) : error;
    if (!(stalled instanceof Stalled)) throw error;
    this.kernel.ended = { kind: "stalled", message: stalled.message, location: stalled.location };
  }
}
