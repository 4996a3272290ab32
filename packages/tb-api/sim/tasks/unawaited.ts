// Finds triggers that were made and never awaited.
//
// Recording a stack costs more than a whole clock cycle, so only the first few hundred triggers
// of a test get one, and a few more after each trigger that seems to have been forgotten.
import type { Trigger } from "./trigger.js";

const FIRST_STACKS = 500;
const STACKS_AFTER_A_MISS = 200;
const MAX_MISSES = 10;
/** A trigger may be awaited long after it is made. This many are kept until the test ends. */
const MAX_UNUSED = 1000;

/** @internal */
export interface UnusedTrigger {
  readonly trigger: Trigger<unknown>;
  readonly time: number;
  /** Where the next trigger was made, for one whose own line is not known. */
  readonly before?: Error;
}

/** @internal */
export class Unawaited {
  private latest: Trigger<unknown> | undefined;
  private latestTime = 0;
  private unused: UnusedTrigger[] = [];
  private stacksLeft = FIRST_STACKS;
  private missesLeft = MAX_MISSES;

  constructor(private readonly scheduler: { now: number; countWork(): void }) {}

  add(trigger: Trigger<unknown>): void {
    if (this.latest !== undefined && !this.latest.used) this.keepUnused(this.latest);
    this.latest = trigger;
    this.latestTime = this.scheduler.now;
    if (this.stacksLeft > 0) {
      this.stacksLeft--;
      trigger.madeAt = new Error();
    }
  }

  /** The triggers that nothing has used so far. */
  list(): UnusedTrigger[] {
    const latest = this.latest ? [{ trigger: this.latest, time: this.latestTime }] : [];
    return [...this.unused, ...latest].filter(({ trigger }) => !trigger.used);
  }

  private keepUnused(trigger: Trigger<unknown>): void {
    this.scheduler.countWork();
    if (this.unused.length === MAX_UNUSED) {
      this.unused = this.unused.filter((old) => !old.trigger.used).slice(0, MAX_UNUSED / 2);
    }
    // Triggers for `first` or `Promise.all` come here too, and must not keep stacks switched on.
    const missed = !trigger.madeAt && this.missesLeft-- > 0;
    if (missed) this.stacksLeft = STACKS_AFTER_A_MISS;
    this.unused.push({
      trigger,
      time: this.latestTime,
      before: missed ? new Error() : undefined,
    });
  }
}
