// Tells waves which limbs changed in a time step. Stores only note their chunk,
// and here the noted chunks are compared with a copy.
import { CHUNK_SHIFT, Feature } from "../../image/abi.js";
import type { MemoryMap } from "../../image/image.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { Instance } from "../state/instance.js";
import type { Memory } from "../state/memory.js";
import type { Heap } from "./heap.js";

type Observer = (changed: Int32Array, count: number) => void;

export class ChangeTracker {
  private readonly observers: Observer[] = [];
  /** How much of memory is covered, and where its copy, its masks and the list of changes lie. */
  private covered = 0;
  private copies = 0;
  private masks = 0;
  private list = 0;
  private changed: Int32Array = new Int32Array(0);
  /** Whether stores may have gone unnoted, by code that had the feature off. */
  private compareAll = false;
  private countsToggles = false;

  constructor(
    private readonly map: MemoryMap,
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly instance: Instance,
  ) {}

  get isObserved(): boolean {
    return this.observers.length > 0;
  }

  observe(observer: Observer): void {
    this.observers.push(observer);
  }

  /** Toggles are counted by generated code, from the same notes, so they need no observer. */
  startCountingToggles(): void {
    this.countsToggles = true;
  }

  track(address: number, limbs: number): void {
    const end = address + limbs * LIMB_BYTES;
    if (end > this.covered)
      this.cover(end <= this.map.arrays ? this.map.arrays : this.map.signalsEnd);
    const { bytes } = this.memory;
    for (let limb = address; limb < end; limb += LIMB_BYTES) {
      if (this.memory.words[(this.masks + limb) >> 2] === 0)
        bytes.copyWithin(this.copies + limb, limb, limb + LIMB_BYTES);
    }
    bytes.fill(0xff, this.masks + address, this.masks + end);
  }

  endStep(): void {
    if (this.countsToggles) this.instance.functions.countToggles(Number(this.covered > 0));
    if (this.observers.length === 0) return;
    const count = this.covered === 0 ? 0 : this.collect();
    for (const observer of this.observers) observer(this.changed, count);
  }

  private collect(): number {
    const { memory, map, covered, list } = this;
    if (this.compareAll) memory.bytes.fill(1, map.touched, map.touched + (covered >> CHUNK_SHIFT));
    this.compareAll = false;
    // Growing the memory empties all views of it.
    if (this.changed.length === 0) this.changed = memory.words.subarray(list >> 2);
    return (
      (this.instance.functions.collectChanges(covered, this.copies, this.masks, list) - list) >> 2
    );
  }

  private cover(size: number): void {
    [this.copies, this.masks] = [this.copies, this.masks].map((plane) => {
      const moved = this.heap.allocate(size);
      this.memory.bytes.copyWithin(moved, plane, plane + this.covered);
      return moved;
    });
    this.list = this.heap.allocate(size / 2 + 4);
    this.changed = new Int32Array(0);
    this.covered = size;
    this.compareAll = true;
    this.instance.enable(Feature.tracking);
  }
}
