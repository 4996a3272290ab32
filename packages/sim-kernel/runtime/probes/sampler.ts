// Keeps the values that chosen limbs had before the last step.
import type { Memory } from "../memory.js";
import { ChangeLog } from "./change-log.js";

/** Copies of the first `length` of the chosen words. */
class Sample {
  words = new Int32Array(0);
  length = 0;
  /** How many slots keep it. Until none does, it is not written over. */
  keepers = 0;
}

export class Sampler {
  /** What a testbench sees. */
  shown = new Sample();
  /** Earlier samples, by the slot in which each was kept. */
  readonly kept: Sample[] = [];
  /** Taken before the testbench's own writes; it is shown when its turn is over. */
  private held = new Sample();
  private readonly spares: Sample[] = [];
  private readonly log = new ChangeLog();
  /** The first word of each chosen limb. */
  private readonly chosen: number[] = [];

  constructor(private readonly memory: Memory) {}

  /** Returns where in a sample the limbs will be. */
  add(address: number, limbs: number, now: number): number {
    const { words } = this.memory;
    for (let limb = 0, word = address >> 2; limb < limbs; limb++, word += 2) {
      this.chosen.push(word);
      this.log.addLimb(words[word], words[word + 1], now);
    }
    return 2 * (this.chosen.length - limbs);
  }

  /** `time` is that of the step which has just ended. */
  takeAndShow(time: number): void {
    this.take((this.shown = this.recycleShown()), time);
  }

  /** The last values of the limbs that `add` put at `place`, the present one included. */
  changes(place: number, limbs: number, now: number): ReturnType<ChangeLog["read"]> {
    this.take(new Sample(), now);
    return this.log.read(place / 2, limbs);
  }

  takeAndHold(): void {
    this.take(this.held, -1);
  }

  showHeld(): void {
    const { held } = this;
    this.held = this.recycleShown();
    this.shown = held;
  }

  keepShown(slot: number): void {
    const { shown, kept } = this;
    const old = kept[slot] as Sample | undefined;
    (kept[slot] = shown).keepers++;
    if (old && --old.keepers === 0) this.spares.push(old);
  }

  private recycleShown(): Sample {
    return this.shown.keepers === 0 ? this.shown : (this.spares.pop() ?? new Sample());
  }

  /** With a `time` of -1 the step has not ended, and its values are not logged. */
  private take(sample: Sample, time: number): void {
    const { chosen, log } = this;
    const { words } = this.memory;
    const limbs = chosen.length;
    if (sample.words.length < 2 * limbs) sample.words = new Int32Array(4 * limbs);
    const copies = sample.words;
    const { latest } = log;
    for (let limb = 0; limb < limbs; limb++) {
      const word = chosen[limb];
      const value = (copies[2 * limb] = words[word]);
      const unknown = (copies[2 * limb + 1] = words[word + 1]);
      const changed = (value ^ latest[2 * limb]) | (unknown ^ latest[2 * limb + 1]);
      if (changed !== 0 && time >= 0) log.add(limb, value, unknown, time);
    }
    sample.length = 2 * limbs;
  }
}
