// Future events, grouped in slots by time. Slots are reused, so the steady state allocates nothing.
//
// A small wheel, hashed by time, finds the slot to add to; a heap finds the earliest. If two times
// share a spoke, one of them just gets a second slot, and `order` keeps its events in sequence.
import type { Pending } from "../interfaces/simulation.js";

const SPOKE_BITS = 8;
export const TWO_32 = 2 ** 32;

/** A growing list of 32-bit integers. */
export class IntList {
  items: Int32Array = new Int32Array(8);
  length = 0;

  push(a: number, b: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(this.length * 4);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = a;
    this.items[this.length++] = b;
  }
}

/** Something for the host to do at a later time. It can be scheduled again once it has run. */
export class Action implements Pending {
  readonly run: () => void;
  /** Where it waits, until it runs or is cancelled. */
  slot: Slot | undefined;

  constructor(run: () => void) {
    this.run = run;
  }

  cancel(): void {
    if (this.slot) this.slot.live--;
    this.slot = undefined;
  }
}

/** A time in ticks, as unsigned halves. */
export interface Time {
  readonly high: number;
  readonly low: number;
}

export class Slot implements Time {
  high = 0;
  low = 0;
  order = 0;
  /** How many of its events are not cancelled. */
  live = 0;
  /** Pairs of code and argument. */
  readonly calls = new IntList();
  /** Non-blocking updates, laid out as in memory. */
  readonly updates = new IntList();
  readonly actions: (Action | undefined)[] = [];
  actionCount = 0;
}

export class TimeWheel {
  private readonly heap: Slot[] = [];
  private readonly spokes = new Array<Slot | undefined>(1 << SPOKE_BITS).fill(undefined);
  private readonly spare: Slot[] = [];
  private made = 0;

  /** The slot for a time, with one more live event. */
  add(low: number, high: number): Slot {
    const spoke = spokeOf(low);
    let slot = this.spokes[spoke];
    if (slot === undefined || slot.low !== low || slot.high !== high) {
      slot = this.spare.pop() ?? new Slot();
      slot.low = low;
      slot.high = high;
      slot.order = this.made++;
      this.spokes[spoke] = slot;
      this.insert(slot);
    }
    slot.live++;
    return slot;
  }

  /** The earliest slot with something to do. What lies beyond 64 bits of time never comes. */
  peek(): Slot | undefined {
    while (this.heap.length > 0 && this.heap[0].live === 0) this.recycle(this.take());
    return this.heap.length > 0 && this.heap[0].high < TWO_32 ? this.heap[0] : undefined;
  }

  /** Removes the earliest slot. Give it back with `recycle`. */
  take(): Slot {
    const { heap } = this;
    const first = heap[0];
    const last = heap.pop() as Slot;
    if (this.spokes[spokeOf(first.low)] === first) this.spokes[spokeOf(first.low)] = undefined;
    if (last === first) return first;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * child + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
  }

  recycle(slot: Slot): void {
    for (let i = 0; i < slot.actionCount; i++) slot.actions[i] = undefined;
    slot.live = slot.actionCount = slot.calls.length = slot.updates.length = 0;
    this.spare.push(slot);
  }

  get size(): number {
    return this.heap.length;
  }

  /** Takes out the calls that `drops` picks. It is asked about the latest ones first. */
  dropCalls(drops: (code: number, argument: number) => boolean): void {
    const slots = this.heap.splice(0).sort((a, b) => (precedes(a, b) ? 1 : -1));
    for (const slot of slots) {
      const { calls } = slot;
      const { items, length } = calls;
      calls.length = 0;
      for (let at = 0; at < length; at += 2)
        if (drops(items[at], items[at + 1])) slot.live--;
        else calls.push(items[at], items[at + 1]);
      if (slot.live > 0) this.heap.push(slot);
      else {
        if (this.spokes[spokeOf(slot.low)] === slot) this.spokes[spokeOf(slot.low)] = undefined;
        this.recycle(slot);
      }
    }
    // A sorted array is a heap.
    this.heap.reverse();
  }

  /** The non-blocking updates of all slots. */
  allUpdates(): Int32Array[] {
    return this.heap.map(({ updates }) => updates.items.subarray(0, updates.length));
  }

  countEvents(): number {
    return this.heap.reduce((count, { live }) => count + live, 0);
  }

  private insert(slot: Slot): void {
    const { heap } = this;
    let at = heap.push(slot) - 1;
    for (; at > 0 && precedes(slot, heap[(at - 1) >> 1]); at = (at - 1) >> 1)
      heap[at] = heap[(at - 1) >> 1];
    heap[at] = slot;
  }
}

function spokeOf(low: number): number {
  return Math.imul(low, 0x9e3779b1) >>> (32 - SPOKE_BITS);
}

function precedes(a: Slot, b: Slot): boolean {
  return a.high !== b.high ? a.high < b.high : a.low !== b.low ? a.low < b.low : a.order < b.order;
}
