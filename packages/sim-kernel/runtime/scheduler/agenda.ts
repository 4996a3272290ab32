// The time, and all that is due later: on the time wheel, or among the near events that generated
// code keeps for itself. Those are a short sorted list in Wasm memory, by which `settle` can run
// ahead through many time steps without returning to TypeScript.
import { Cell, NearEvent } from "../../image/abi.js";
import type { Memory } from "../state/memory.js";
import { type Action, type Slot, type Time, TimeWheel, TWO_32 } from "./time-wheel.js";

export class Agenda implements Time {
  readonly wheel = new TimeWheel();
  private readonly soonest = { low: 0, high: 0 };

  constructor(private readonly memory: Memory) {}

  get low(): number {
    return this.memory.words[Cell.now >> 2] >>> 0;
  }

  get high(): number {
    return this.memory.words[(Cell.now >> 2) + 1] >>> 0;
  }

  isNow(time: Time): boolean {
    return time.low === this.low && time.high === this.high;
  }

  moveTo(time: Time): void {
    this.store(Cell.now, time);
  }

  /** The slot that lies a delay ahead, with one more live event. The halves may be signed. */
  add(delayLow: number, delayHigh: number): Slot {
    const sum = this.low + (delayLow >>> 0);
    const low = sum >>> 0;
    const high = this.high + (delayHigh >>> 0) + (sum >= TWO_32 ? 1 : 0);
    this.stopRunningAhead();
    this.moveNearEventsToWheel(low, high);
    return this.wheel.add(low, high);
  }

  /** For a call that does not fit among the near events. Moves them all to the wheel, to make room. */
  addCall(code: number, argument: number, delayLow: number, delayHigh: number): void {
    const { words } = this.memory;
    for (let end = words[Cell.nearEnd >> 2]; end > Cell.near; end -= NearEvent.size) {
      this.copyToWheel((end - NearEvent.size) >> 2);
    }
    words[Cell.nearEnd >> 2] = Cell.near;
    this.add(delayLow, delayHigh).calls.push(code, argument);
  }

  addAction(ticks: number | bigint, action: Action): Action {
    const slot =
      typeof ticks === "number"
        ? this.add(ticks | 0, ticks < TWO_32 ? 0 : Math.floor(ticks / TWO_32))
        : this.add(Number(BigInt.asUintN(32, ticks)), Math.min(Number(ticks >> 32n), TWO_32 - 1));
    slot.actions[slot.actionCount++] = action;
    action.slot = slot;
    return action;
  }

  /** The earliest time with an event. It is valid until the agenda changes. */
  next(): Time | undefined {
    const { soonest, memory } = this;
    const slot = this.wheel.peek();
    const end = memory.words[Cell.nearEnd >> 2];
    if (end === Cell.near) return slot;
    soonest.low = memory.words[(end - NearEvent.size) >> 2] >>> 0;
    soonest.high = memory.words[((end - NearEvent.size) >> 2) + 1] >>> 0;
    return earlier(slot, soonest);
  }

  countEvents(): number {
    const nearBytes = this.memory.words[Cell.nearEnd >> 2] - Cell.near;
    return this.wheel.countEvents() + nearBytes / NearEvent.size;
  }

  /** Lets the next `settle` go on to the near events before `limit` and before all on the wheel. */
  letRunAhead(limit: Time): void {
    if (this.memory.words[Cell.finished >> 2] !== 0) return;
    const horizon = earlier(this.wheel.peek(), limit);
    this.store(Cell.horizon, horizon.high < TWO_32 ? horizon : END_OF_TIME);
  }

  /** Makes `settle` return at the end of this time step. */
  stopRunningAhead(): void {
    const { words } = this.memory;
    words[Cell.horizon >> 2] = words[(Cell.horizon >> 2) + 1] = 0;
  }

  /**
   * At any one time, the wheel's events run before the near events. To keep events in the order of
   * their scheduling, the near events of a time must move to the wheel before a new one is added.
   */
  private moveNearEventsToWheel(low: number, high: number): void {
    const { words } = this.memory;
    const step = NearEvent.size >> 2;
    for (let word = (words[Cell.nearEnd >> 2] >> 2) - step; word >= Cell.near >> 2; word -= step) {
      const ahead = (words[word + 1] >>> 0) - high || (words[word] >>> 0) - low;
      if (ahead > 0) return;
      if (ahead < 0) continue;
      this.copyToWheel(word);
      const end = (words[Cell.nearEnd >> 2] -= NearEvent.size) >> 2;
      for (let i = word; i < end; i++) words[i] = words[i + step];
    }
  }

  private copyToWheel(word: number): void {
    const { words } = this.memory;
    const { calls } = this.wheel.add(words[word] >>> 0, words[word + 1] >>> 0);
    calls.push(words[word + (NearEvent.code >> 2)], words[word + (NearEvent.argument >> 2)]);
  }

  private store(cell: number, { low, high }: Time): void {
    this.memory.words[cell >> 2] = low;
    this.memory.words[(cell >> 2) + 1] = high;
  }
}

const END_OF_TIME: Time = { low: TWO_32 - 1, high: TWO_32 - 1 };

function earlier(a: Time | undefined, b: Time): Time {
  return a && (a.high < b.high || (a.high === b.high && a.low < b.low)) ? a : b;
}
