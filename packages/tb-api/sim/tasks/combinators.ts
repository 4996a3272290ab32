// Triggers made of other triggers.
import type { Pending } from "../../../sim-kernel/index.js";
import { type Sink, Trigger } from "./trigger.js";

type Triggers = readonly Trigger<unknown>[];
type Values<List extends Triggers> = { -readonly [I in keyof List]: Awaited<List[I]> };

/** Which trigger fired first, counting from 0, and what it gave. */
export interface Winner<T> {
  /** Its place among the arguments. */
  readonly index: number;
  /** What awaiting it alone would have given. */
  readonly value: T;
}

/**
 * Fires with the first of the triggers or tasks, and withdraws the other waits, so that a queue
 * loses no item. A task that comes second runs on.
 */
export function first<List extends Triggers>(
  ...triggers: List
): Trigger<Winner<Awaited<List[number]>>> {
  return new First(triggers, "first") as Trigger<Winner<Awaited<List[number]>>>;
}

/** Fires when each of the triggers or tasks has fired, with their values in order. */
export function all<List extends Triggers>(...triggers: List): Trigger<Values<List>> {
  return new All(triggers, "all") as Trigger<unknown> as Trigger<Values<List>>;
}

abstract class Group<T> extends Trigger<T> {
  constructor(
    protected readonly members: Triggers,
    private readonly name: string,
  ) {
    if (members.length === 0 || !members.every((member) => member instanceof Trigger)) {
      throw new TypeError(
        `${name}() takes one or more triggers or tasks; sim.fork makes a task of an async function`,
      );
    }
    super(members[0].scheduler);
    for (const member of members) member.used = true;
  }

  override get timed(): boolean {
    return this.members.some((member) => member.timed);
  }

  override get firesOnClocksAlone(): boolean {
    return this.members.some((member) => member.firesOnClocksAlone);
  }

  override get signals(): readonly object[] {
    return this.members.flatMap((member) => member.signals);
  }

  describe(): string {
    return `${this.name} of (${this.members.map((member) => member.describe()).join("; ")})`;
  }
}

class First extends Group<Winner<unknown>> {
  arm(sink: Sink<Winner<unknown>>): Pending {
    const armed: Pending[] = [];
    let winner = -1;
    const settle = (index: number, tell: () => void): void => {
      if (winner >= 0) return;
      winner = index;
      armed.forEach((pending, at) => at !== index && pending.cancel());
      tell();
    };
    for (const [index, member] of this.members.entries()) {
      if (winner >= 0) break;
      armed[index] = member.arm({
        fire: (value) => settle(index, () => sink.fire({ index, value })),
        fail: (error) => settle(index, () => sink.fail(error)),
      });
    }
    return { cancel: () => (winner < 0 ? armed : [armed[winner]]).forEach((one) => one.cancel()) };
  }
}

class All extends Group<unknown[]> {
  /** The members that have not fired, in the latest wait. */
  private outstanding = new Set<number>();

  override get firesOnClocksAlone(): boolean {
    return [...this.outstanding].some((index) => this.members[index].firesOnClocksAlone);
  }

  arm(sink: Sink<unknown[]>): Pending {
    const outstanding = (this.outstanding = new Set(this.members.keys()));
    const values: unknown[] = [];
    const armed: Pending[] = [];
    let failed = false;
    const cancel = (): void => armed.splice(0).forEach((pending) => pending.cancel());
    for (const [index, member] of this.members.entries()) {
      if (failed) break;
      const fire = (value: unknown): void => {
        values[index] = value;
        if (outstanding.delete(index) && outstanding.size === 0) sink.fire(values);
      };
      const fail = (error: unknown): void => {
        failed = true;
        cancel();
        sink.fail(error);
      };
      armed.push(member.arm({ fire, fail }));
    }
    return { cancel };
  }
}
