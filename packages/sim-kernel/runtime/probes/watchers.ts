// The edges and changes that a testbench waits for. They are looked for after each step.
//
// Waits for the same edge share one lookout, so a quiet signal costs the same however many wait
// for it. That matters because the loser of a `Promise.race` goes on waiting.
import type { Memory } from "../memory.js";
import type { Edge, Pending, Waiter } from "../simulation-api.js";
import { type Lookout, Watcher } from "./lookout.js";
import type { AnyProbe } from "./probe.js";

/** A wait that can be cancelled until it has fired. */
export interface WakeUp {
  waiter: Waiter | undefined;
}

export class Watchers {
  /** Those that had a watcher when they last looked, or have been given one since. */
  private readonly lookouts: Lookout[] = [];
  private count = 0;
  private added = 0;

  constructor(private readonly memory: Memory) {}

  get isEmpty(): boolean {
    return this.count === 0;
  }

  add(probe: AnyProbe, edge: Edge, count: number, waiter: Waiter, accept?: () => boolean): Pending {
    const { words } = this.memory;
    const slot = edge === "posedge" ? 0 : edge === "negedge" ? 1 : 2;
    let lookout = probe.lookouts[slot];
    // An edge that the testbench has just made is for those who were waiting already.
    if (lookout === undefined || (lookout.posted && !lookout.isUpToDate(words))) {
      lookout = probe.lookouts[slot] = probe.newLookout(edge);
    }
    if (!lookout.posted) {
      lookout.look(words);
      lookout.posted = true;
      this.lookouts[this.count++] = lookout;
    }
    return lookout.add(new Watcher(lookout, this.added++, count, waiter, accept));
  }

  /** Adds those whose wait is over to `due`, in the order in which they began. Gives its new length. */
  collectDue(due: WakeUp[], first: number): number {
    const { lookouts } = this;
    let end = first;
    let edges = 0;
    let kept = 0;
    // `accept` may add watchers, which then see nothing in this step.
    for (let i = 0; i < this.count; i++) {
      const lookout = lookouts[i];
      if (lookout.isIdle) {
        lookout.posted = false;
        continue;
      }
      if (kept++ !== i) lookouts[kept - 1] = lookout;
      if (!lookout.look(this.memory.words)) continue;
      const before = end;
      end = lookout.countEdge(due, end);
      if (end > before) edges++;
    }
    this.count = kept;
    if (edges > 1) {
      const sorted = (due.slice(first, end) as Watcher[]).sort((a, b) => a.order - b.order);
      sorted.forEach((watcher, at) => (due[first + at] = watcher));
    }
    return end;
  }

  /** Goes down with every edge that counts. */
  countRemaining(): number {
    return this.lookouts.slice(0, this.count).reduce((sum, one) => sum + one.countRemaining(), 0);
  }
}
