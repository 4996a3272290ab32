// Calls monitors and then temporal checks in each cycle, without a task or a promise.
import type { Observer, ClockHistory } from "../sim/plot/history.js";
import type { Runtime } from "../sim/run/runtime.js";
import { EdgeTrigger, type Emitter } from "../sim/signals/edge.js";
import { Signal } from "../sim/signals/signal.js";
import { truncate } from "../temporal/threads.js";
import { Event } from "./sync.js";

/** What makes a cycle: a signal's rising edge, a trigger such as `clk.negedge()`, or an event. */
export type SamplingEvent = Signal | EdgeTrigger | Emitter;

interface Callback {
  readonly call: () => void;
  readonly observer: Observer;
  readonly track: ClockHistory;
}

/** @internal */
export class Sampling {
  readonly monitors: Stage;
  readonly checks: Stage;
  private readonly watched = new Set<SamplingEvent>();

  constructor(runtime: Runtime) {
    this.monitors = new Stage(runtime, (clock) => {
      this.watch(clock);
      // A monitor may wake a task at any edge, so a test that waits for one is not stuck.
      if (!(clock instanceof Event)) runtime.scheduler.wakingObservers++;
    });
    this.checks = new Stage(runtime, (clock) => this.watch(clock));
  }

  private watch(clock: SamplingEvent): void {
    if (this.watched.has(clock)) return;
    const tick = (): void => {
      this.monitors.tick(clock);
      this.checks.tick(clock);
    };
    if (clock instanceof Signal) clock.posedge().each(tick);
    else if (clock instanceof EdgeTrigger) clock.each(tick);
    else if (clock instanceof Event) clock.connect(tick);
    else throw new TypeError("a clock is a signal, an edge such as clk.negedge(), or an event");
    this.watched.add(clock);
  }
}

/** Callbacks that run together, whichever of their clocks ticked in the time step. */
class Stage {
  private readonly callbacks = new Map<SamplingEvent, Callback[]>();
  private readonly due: Callback[][] = [];
  private scheduled = false;

  constructor(
    private readonly runtime: Runtime,
    private readonly watch: (clock: SamplingEvent) => void,
  ) {}

  /** The callback must not throw. Its first cycle is the clock's next. */
  add(clock: SamplingEvent, observer: Observer, call: () => void): void {
    this.watch(clock);
    const callback = { call, observer, track: this.runtime.history.track(clock) };
    observer.track = callback.track;
    // A new list, since the old one may already be queued for this cycle.
    this.callbacks.set(clock, [...(this.callbacks.get(clock) ?? []), callback]);
  }

  /** Schedules the stage even if no callback is due, so that monitors always run before checks. */
  tick(clock: SamplingEvent): void {
    const callbacks = this.callbacks.get(clock);
    if (callbacks) this.due.push(callbacks);
    if (!this.scheduled) this.runtime.scheduler.whenAllWait(this.run);
    this.scheduled = true;
  }

  private readonly run = (): void => {
    const { runtime } = this;
    for (const callbacks of this.due) {
      for (const { call, observer, track } of callbacks) {
        observer.track = track;
        runtime.scheduler.observer = observer;
        if (!runtime.failed) call();
      }
    }
    runtime.scheduler.observer = undefined;
    truncate(this.due, 0);
    this.scheduled = false;
  };
}
