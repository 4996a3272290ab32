// Triggers on a signal's edges and changes.
import type { Edge, Pending } from "../../../sim-kernel/index.js";
import { isHigh, Logic } from "../../../verilog-parser/index.js";
import { NOTHING_PENDING, type Sink, Trigger } from "../tasks/trigger.js";
import type { Signal } from "./signal.js";

/** A signal that must be sampled high, or a function that reads signals and writes none. */
export type EdgeCondition = Signal | (() => unknown);

/** An event or an analysis port. As a condition, true in a cycle if it fired since the one before. */
export abstract class Emitter {
  abstract readonly name: string;
  abstract connect(listener: () => void): void;
}

/** What `posedge`, `negedge` and `change` return. */
export class EdgeTrigger extends Trigger {
  /** @internal */
  declare readonly signal: Signal;
  /** @internal */
  declare readonly edge: Edge;
  declare private readonly count: number;
  declare private readonly condition: EdgeCondition | undefined;

  /** @internal */
  constructor(signal: Signal, edge: Edge, count: number, condition?: EdgeCondition) {
    if (!Number.isSafeInteger(count) || count < 0) {
      throw new RangeError(`cannot wait for ${count} edges of ${signal.path}`);
    }
    super(signal.scheduler);
    this.signal = signal;
    this.edge = edge;
    this.count = count;
    this.condition = condition;
  }

  /** Counts only the edges at which a signal is sampled high, or at which a function gives true. */
  until(condition: EdgeCondition): EdgeTrigger {
    this.used = true;
    if (typeof condition !== "function" && !condition?.kernelProbe) {
      throw new TypeError("until() takes a signal or a function, such as () => a.sampled > 3");
    }
    const earlier = this.condition;
    const both = earlier ? () => holds(earlier) && holds(condition) : condition;
    return new EdgeTrigger(this.signal, this.edge, this.count, both);
  }

  /**
   * @internal Calls `observe` at every edge, with no promise and before any task resumes. It may
   * read signals, fire triggers and throw, which fails the test; it must not write.
   * Unless `wakesTasks`, a test that waits for nothing else still counts as stuck.
   */
  each(observe: () => void, { wakesTasks = false } = {}): Pending {
    this.used = true;
    const { scheduler } = this;
    let watch = NOTHING_PENDING;
    let live = true;
    const accept = (): boolean => {
      try {
        if (this.condition === undefined || holds(this.condition)) observe();
      } catch (error) {
        scheduler.host.fail(error);
      }
      return scheduler.hasWork || scheduler.closed;
    };
    // The kernel goes on by itself for as long as `accept` refuses the edge.
    const arm = (): void => {
      if (live)
        watch = scheduler.kernel.watch(
          this.signal.kernelProbe,
          this.edge,
          this.count,
          { fire: arm },
          accept,
        );
    };
    arm();
    if (wakesTasks) scheduler.wakingObservers++;
    return {
      cancel() {
        if (live && wakesTasks) scheduler.wakingObservers--;
        live = false;
        watch.cancel();
      },
    };
  }

  /** @internal */
  get isEveryEdge(): boolean {
    return this.count === 1 && this.condition === undefined;
  }

  /** @internal */
  override get signals(): readonly Signal[] {
    return typeof this.condition === "object" ? [this.signal, this.condition] : [this.signal];
  }

  /** @internal */
  override get timed(): boolean {
    return true;
  }

  /** @internal */
  override get firesOnClocksAlone(): boolean {
    const { condition, signal } = this;
    if (!signal.followsClock) return false;
    return typeof condition !== "object" || condition.followsClock || holds(condition);
  }

  /** @internal */
  arm(sink: Sink<void>): Pending {
    const { signal, edge, count, condition } = this;
    const { kernel } = this.scheduler;
    if (count === 0) {
      sink.fire();
      return NOTHING_PENDING;
    }
    if (condition === undefined) return kernel.watch(signal.kernelProbe, edge, count, sink);
    return this.armWithCondition(sink, condition);
  }

  private armWithCondition(sink: Sink<void>, condition: EdgeCondition): Pending {
    let fault: { error: unknown } | undefined;
    const accept = (): boolean => {
      try {
        return fault !== undefined || holds(condition);
      } catch (error) {
        fault = { error };
        return true;
      }
    };
    const fire = (): void => (fault ? sink.fail(fault.error) : sink.fire());
    return this.scheduler.kernel.watch(
      this.signal.kernelProbe,
      this.edge,
      this.count,
      { fire },
      accept,
    );
  }

  /** @internal */
  describe(): string {
    const { signal, edge, count, condition } = this;
    const edges = `${count === 1 ? `a ${edge}` : `${count} ${edge}s`} of ${signal.path}`;
    if (condition === undefined) return edges;
    return typeof condition === "function"
      ? `${edges} at which its condition holds`
      : `${edges} with ${condition.path} high (it is ${condition.logic.toString()})`;
  }
}

/** As in Verilog's `if`, X and Z are not high. */
function holds(condition: EdgeCondition): boolean {
  if (typeof condition !== "function") return condition.sampledHigh;
  const result = condition();
  if (result instanceof Logic) return isHigh(result);
  if (
    typeof result === "object" &&
    result !== null &&
    ("then" in result || "kernelProbe" in result)
  ) {
    throw new TypeError("the function in until() must give a value, such as ready.sampled");
  }
  return Boolean(result);
}
