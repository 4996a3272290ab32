// Looks out for one kind of edge of one signal, on behalf of all who wait for it.
import { EdgeCode } from "../../image/image.js";
import type { Edge, Pending, Waiter } from "../simulation-api.js";
import { isEdge, levelOf } from "../stores.js";
import type { WakeUp } from "./watchers.js";

/** One wait for a number of edges. */
export class Watcher implements Pending, WakeUp {
  constructor(
    private readonly lookout: Lookout,
    /** Counts up over all waits. */
    readonly order: number,
    public remaining: number,
    public waiter: Waiter | undefined,
    readonly accept: (() => boolean) | undefined,
  ) {}

  cancel(): void {
    if (this.waiter !== undefined && this.remaining > 0) this.lookout.cancelled++;
    this.waiter = undefined;
  }
}

export class Lookout {
  /** Whether it looks after each step. */
  posted = false;
  /** How many of its watchers are. */
  cancelled = 0;
  private readonly watchers: Watcher[] = [];
  private count = 0;
  private counting = false;
  private readonly edge: number;
  /** The bits of the first limb that matter, as last seen, and the other limbs if they do. */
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

  /** Whether its edge has come since it last looked. */
  look(words: Int32Array): boolean {
    if (this.isUpToDate(words)) return false;
    const { word, mask, edge, rest } = this;
    const before = this.level;
    this.value = words[word] & mask;
    this.unknown = words[word + 1] & mask;
    rest?.set(words.subarray(word + 2, word + 2 + rest.length));
    return edge === EdgeCode.change || isEdge(edge, before, this.level);
  }

  /** Puts those whose wait ends with this edge in `due`, from `end` on. Gives its new length. */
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
