// The edges and changes that a testbench waits for. After each time step, the signals that it
// waits on are compared with their values from the step before.
//
// Waits for the same edge share one detector, so a quiet signal costs the same however many wait
// for it. That matters because the loser of a `Promise.race` goes on waiting.
import { EdgeCode } from "../../image/image.js";
import type { Edge, Pending, Waiter } from "../interfaces/simulation.js";
import type { Memory } from "../state/memory.js";
import { isEdge, levelOf } from "../state/stores.js";
import type { AnyProbe } from "./probe.js";

/** A wait that can be cancelled until it has fired. */
export interface WakeUp {
  waiter: Waiter | undefined;
}

export class Watchers {
  /** The active detectors. One that has no watcher left is dropped at the next step. */
  private readonly detectors: EdgeDetector[] = [];
  private count = 0;
  private added = 0;

  constructor(private readonly memory: Memory) {}

  get isEmpty(): boolean {
    return this.count === 0;
  }

  add(probe: AnyProbe, edge: Edge, count: number, waiter: Waiter, accept?: () => boolean): Pending {
    const { words } = this.memory;
    const slot = edge === "posedge" ? 0 : edge === "negedge" ? 1 : 2;
    let detector = probe.detectors[slot];
    // An edge that the testbench has just made must wake earlier waits and not this one, which
    // therefore gets a detector that starts from the new value.
    if (detector === undefined || (detector.active && !detector.isUpToDate(words))) {
      detector = probe.detectors[slot] = probe.newDetector(edge);
    }
    if (!detector.active) {
      detector.detect(words);
      detector.active = true;
      this.detectors[this.count++] = detector;
    }
    return detector.add(new Watcher(detector, this.added++, count, waiter, accept));
  }

  /** Adds those whose wait is over to `due`, in the order in which they began. Gives its new length. */
  collectDue(due: WakeUp[], first: number): number {
    const { detectors } = this;
    let end = first;
    let edges = 0;
    let kept = 0;
    // `accept` may add watchers, which then see nothing in this step.
    for (let i = 0; i < this.count; i++) {
      const detector = detectors[i];
      if (detector.isIdle) {
        detector.active = false;
        continue;
      }
      if (kept++ !== i) detectors[kept - 1] = detector;
      if (!detector.detect(this.memory.words)) continue;
      const before = end;
      end = detector.countEdge(due, end);
      if (end > before) edges++;
    }
    this.count = kept;
    if (edges > 1) {
      const sorted = (due.slice(first, end) as Watcher[]).sort((a, b) => a.order - b.order);
      sorted.forEach((watcher, at) => (due[first + at] = watcher));
    }
    return end;
  }

  /** How many edges all waits still need, so that a change of it shows that one has come nearer. */
  countRemaining(): number {
    return this.detectors.slice(0, this.count).reduce((sum, one) => sum + one.countRemaining(), 0);
  }
}

/** One wait for a number of edges. */
class Watcher implements Pending, WakeUp {
  constructor(
    private readonly detector: EdgeDetector,
    /** Its place among all waits, in the order in which they began. */
    readonly order: number,
    public remaining: number,
    public waiter: Waiter | undefined,
    readonly accept: (() => boolean) | undefined,
  ) {}

  cancel(): void {
    if (this.waiter !== undefined && this.remaining > 0) this.detector.cancelled++;
    this.waiter = undefined;
  }
}

/** Detects one kind of edge of one signal, for all the watchers that wait for it. */
export class EdgeDetector {
  /** Whether it is in the list that is checked after each step. */
  active = false;
  /** How many of its watchers have been cancelled, and are still in its list. */
  cancelled = 0;
  private readonly watchers: Watcher[] = [];
  private count = 0;
  private counting = false;
  private readonly edge: number;
  /** The watched bits of the first limb, then their last value, and that of any further limbs. */
  private readonly mask: number;
  private value = 0;
  private unknown = 0;
  private readonly rest: Int32Array | undefined;

  /** `masks` has the bits that matter in each limb from `word` on: for an edge, one bit. */
  constructor(
    private readonly word: number,
    private readonly masks: readonly number[],
    edge: Edge,
  ) {
    this.edge = EdgeCode[edge];
    this.mask = masks[0];
    this.rest = masks.length > 1 ? new Int32Array(2 * masks.length - 2) : undefined;
  }

  get isIdle(): boolean {
    return this.count === this.cancelled;
  }

  add(watcher: Watcher): Watcher {
    if (2 * this.cancelled > this.count && !this.counting) this.dropCancelled();
    return (this.watchers[this.count++] = watcher);
  }

  /** Whether the signal is as it last saw it. */
  isUpToDate(words: Int32Array): boolean {
    const { word, mask, rest } = this;
    if (this.value !== (words[word] & mask) || this.unknown !== (words[word + 1] & mask))
      return false;
    for (let i = 0; rest && i < rest.length; i++) {
      if (((rest[i] ^ words[word + 2 + i]) & this.masks[1 + (i >> 1)]) !== 0) return false;
    }
    return true;
  }

  /** Whether the edge has come since the last call. */
  detect(words: Int32Array): boolean {
    if (this.isUpToDate(words)) return false;
    const { word, mask, edge, rest } = this;
    const before = this.level;
    this.value = words[word] & mask;
    this.unknown = words[word + 1] & mask;
    rest?.set(words.subarray(word + 2, word + 2 + rest.length));
    return edge === EdgeCode.change || isEdge(edge, before, this.level);
  }

  /** Puts the watchers whose wait ends with this edge in `due`, from `end` on. Gives the new end. */
  countEdge(due: WakeUp[], end: number): number {
    const { watchers, count: present } = this;
    let kept = 0;
    this.counting = true;
    for (let i = 0; i < this.count; i++) {
      const watcher = watchers[i];
      const counts = i < present && watcher.waiter !== undefined && (watcher.accept?.() ?? true);
      if (watcher.waiter === undefined) this.cancelled--;
      else if (counts && --watcher.remaining === 0) due[end++] = watcher;
      else if (kept++ !== i) watchers[kept - 1] = watcher;
    }
    this.counting = false;
    this.count = kept;
    return end;
  }

  countRemaining(): number {
    return this.live().reduce((sum, { remaining }) => sum + remaining, 0);
  }

  private get level(): number {
    return levelOf(this.value === 0 ? 0 : 1, this.unknown === 0 ? 0 : 1);
  }

  private live(): Watcher[] {
    return this.watchers.slice(0, this.count).filter(({ waiter }) => waiter !== undefined);
  }

  private dropCancelled(): void {
    const live = this.live();
    live.forEach((watcher, at) => (this.watchers[at] = watcher));
    this.count = live.length;
    this.cancelled = 0;
  }
}
