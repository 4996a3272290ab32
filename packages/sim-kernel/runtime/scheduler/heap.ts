// The memory above the stack: activations, and the buffers of events, which double when they are full.
import { Cell, Update, UpdateQueue } from "../../image/abi.js";
import type { Memory } from "../state/memory.js";
import type { IntList } from "./time-wheel.js";
import { Stalled } from "./watchdog.js";

/** Addresses must stay positive as 32-bit integers. */
const MEMORY_LIMIT = 2 ** 31 - 2 ** 16;
const FIRST_BUFFER_BYTES = 64 * Update.size;

export class Heap {
  /** The first free address. */
  end: number;
  private readonly memory: Memory;
  private dueLimit = 0;

  constructor(memory: Memory, start: number) {
    this.memory = memory;
    this.end = start;
  }

  /** Filled with zeros, and never freed. */
  allocate(bytes: number): number {
    const address = this.end;
    if (address + bytes > MEMORY_LIMIT) {
      throw new Stalled(
        "pending events and task calls have used up the simulation's 2 GiB of memory; is there a loop or a recursion that never waits?",
      );
    }
    this.end += Math.ceil(bytes / 8) * 8;
    if (this.end > this.memory.bytes.length)
      this.memory.reserve(Math.min(this.end + (this.end >> 3), MEMORY_LIMIT));
    return address;
  }

  growUpdates(queue: number): void {
    const cell = (queue + UpdateQueue.limit) >> 2;
    const limit = this.grow(queue, queue + UpdateQueue.end, this.memory.words[cell]);
    this.memory.words[cell] = limit;
  }

  appendUpdates(updates: IntList): void {
    const cell = (Cell.updates + UpdateQueue.end) >> 2;
    const limit = (Cell.updates + UpdateQueue.limit) >> 2;
    while (this.memory.words[cell] + 4 * updates.length > this.memory.words[limit])
      this.growUpdates(Cell.updates);
    this.append(cell, updates);
  }

  appendDue(calls: Pick<IntList, "items" | "length">): void {
    const cell = Cell.dueEnd >> 2;
    while (this.memory.words[cell] + 4 * calls.length > this.dueLimit)
      this.dueLimit = this.grow(Cell.due, Cell.dueEnd, this.dueLimit);
    this.append(cell, calls);
  }

  private append(endCell: number, { items, length }: Pick<IntList, "items" | "length">): void {
    const { words } = this.memory;
    const first = words[endCell] >> 2;
    for (let i = 0; i < length; i++) words[first + i] = items[i];
    words[endCell] += 4 * length;
  }

  /** Moves a buffer to one of twice the size, and returns its new limit. */
  private grow(startCell: number, endCell: number, limit: number): number {
    const [start, end] = [this.memory.words[startCell >> 2], this.memory.words[endCell >> 2]];
    const size = Math.max(2 * (limit - start), FIRST_BUFFER_BYTES);
    const moved = this.allocate(size);
    this.memory.bytes.copyWithin(moved, start, end);
    this.memory.words[startCell >> 2] = moved;
    this.memory.words[endCell >> 2] = moved + end - start;
    return moved + size;
  }
}
