// Remembers the last cycles of every clock, and who read which signal, for the plot under a failure.
import { EdgeTrigger, type Emitter } from "../signals/edge.js";
import { Signal } from "../signals/signal.js";
import type { Scheduler } from "../tasks/scheduler.js";
import type { Task } from "../tasks/task.js";
import { type Trigger } from "../tasks/trigger.js";
import { COLUMNS, type Cycles, nameOf, plotCycles, plotLastChanges } from "./plot.js";

/** Only this many of the signals that a task read last are candidates for the plot. */
const MAX_READINGS = 24;

type Clock = Signal | EdgeTrigger | Emitter;

/** @internal What a failure needs to know of a component. */
export interface Observer {
  readonly madeAt: Error;
  /** Those that it bound, or that its rule names. */
  readonly signals: Set<Signal>;
  /** The clock on which it last ran. */
  track?: ClockHistory;
}

/** @internal The last cycles of one clock. The kernel keeps the values, in numbered slots. */
export class ClockHistory {
  private readonly times = new Float64Array(COLUMNS);
  private recorded = 0;

  constructor(
    private readonly scheduler: Scheduler,
    private readonly firstSlot: number,
    private readonly when: string,
    private readonly clock?: Signal,
  ) {}

  get lastTime(): number {
    return this.times[(this.recorded + COLUMNS - 1) % COLUMNS];
  }

  get cycles(): Cycles {
    const { recorded, when, clock } = this;
    const count = Math.min(recorded, COLUMNS);
    const columns = Array.from({ length: count }, (_, age) => {
      const at = (recorded - count + age) % COLUMNS;
      return { slot: this.firstSlot + at, time: this.times[at] };
    });
    return { when, clock, columns };
  }

  readonly record = (): void => {
    const at = this.recorded++ % COLUMNS;
    this.times[at] = this.scheduler.now;
    this.scheduler.kernel.keepSample(this.firstSlot + at);
  };
}

/** @internal */
export class History {
  /** What the test has chosen to plot, if it has. */
  chosen: readonly Signal[] | undefined;
  /** The component whose `run` each of these tasks is. */
  readonly owners = new WeakMap<Task<unknown>, Observer>();
  /** By the clock's place and edge, so that a clock has one track under all its names. */
  private readonly tracks = new Map<unknown, ClockHistory>();
  /** Until the test starts a clock, each wake-up makes a column. */
  private readonly steps: ClockHistory;
  private main: ClockHistory;
  private focus: { signals: Signal[]; track?: ClockHistory; waiting: boolean } | undefined;

  /** `signals` grows as the test looks them up. */
  constructor(
    private readonly scheduler: Scheduler,
    private readonly design: { ports: readonly Signal[]; signals: readonly Signal[] },
  ) {
    this.main = this.steps = new ClockHistory(scheduler, 0, "before each step of the testbench");
  }

  /** The test's first clock is the one for a failure that has none of its own. */
  followClock(clock: Signal): void {
    const track = this.track(clock);
    if (this.main === this.steps) this.main = track;
  }

  /** Starts to keep the cycles of a clock, unless they are kept already. */
  track(clock: Clock): ClockHistory {
    const key = keyOf(clock);
    let track = this.tracks.get(key);
    if (track) return track;
    const source = clock instanceof Signal ? clock.posedge() : clock;
    const firstSlot = (this.tracks.size + 1) * COLUMNS;
    if (source instanceof EdgeTrigger) {
      const which = source.isEveryEdge ? "each" : "each chosen";
      const when = `at ${which} ${source.edge} of ${nameOf(source.signal)}`;
      const hidden = source.edge === "change" ? undefined : source.signal;
      track = new ClockHistory(this.scheduler, firstSlot, when, hidden);
      source.each(track.record);
    } else {
      track = new ClockHistory(this.scheduler, firstSlot, `at each ${source.name}`);
      source.connect(track.record);
    }
    this.tracks.set(key, track);
    return track;
  }

  onWake(): void {
    const { main, steps, scheduler } = this;
    if (main === steps && steps.lastTime !== scheduler.now) steps.record();
  }

  /** The component that is running now, in a cycle's callback or in one of its tasks. */
  get running(): Observer | undefined {
    if (this.scheduler.observer) return this.scheduler.observer as Observer;
    let task = this.scheduler.current;
    while (task && !this.owners.has(task)) task = task.parent;
    return task && this.owners.get(task);
  }

  /**
   * Aims the plot at the code that is running now, and at the component that it made fail, as a
   * monitor does a scoreboard. Only the first call counts. `waiting`: something never came.
   */
  focusOn(failed?: Observer, waiting = false): void {
    if (this.focus) return;
    const { current, resumed, observer } = this.scheduler;
    const observers = [failed ?? [], this.running ?? []].flat();
    const awaited = current && resumed ? signalsOf(resumed) : [];
    const signals = [
      ...(failed?.signals ?? []),
      ...this.readBy([observer ?? current ?? failed]),
      ...awaited,
      ...observers.flatMap(({ signals }) => [...signals]),
    ];
    const clocks = [...(current && resumed ? [resumed] : []), ...awaited];
    const tracks = [
      failed?.track,
      ...clocks.map((clock) => this.tracks.get(keyOf(clock))),
      this.running?.track,
    ];
    this.focus = { signals, track: tracks.find(Boolean), waiting };
  }

  /** Aims the plot at what the tasks wait for, when the test cannot go on. */
  focusOnWaits(): void {
    const tasks = [...this.scheduler.tasks];
    const awaited = tasks.flatMap((task) => task.waits.flatMap((wait) => signalsOf(wait.trigger)));
    // The function in an until() reads outside any task.
    const signals = [...awaited, ...this.readBy([undefined]), ...this.readBy(tasks)];
    const track = awaited.map((signal) => this.tracks.get(keyOf(signal))).find(Boolean);
    this.focus ??= { signals, track, waiting: true };
  }

  /** Nothing if time has not moved. */
  draw(): string[] | undefined {
    const { chosen, scheduler, focus } = this;
    if (scheduler.now === 0) return undefined;
    const own = focus?.track?.cycles;
    const cycles = own?.columns.length ? own : this.main.cycles;
    const rows = chosen ? { chosen } : { first: focus?.signals ?? [], ports: this.design.ports };
    const lines = (focus?.waiting ? plotLastChanges : plotCycles)(scheduler, rows, cycles);
    return lines.length > 0 ? lines : undefined;
  }

  /** The signals that one of these was the last to read, the latest reading first. */
  private readBy(readers: readonly unknown[]): Signal[] {
    const among = new Set(readers);
    return this.design.signals
      .flatMap((signal) => [signal, ...signal.partSignals.values()])
      .filter((signal) => signal.readAt > 0 && among.has(signal.lastReader))
      .sort((a, b) => b.readAt - a.readAt)
      .slice(0, MAX_READINGS);
  }
}

/** Signals are built on triggers, so a trigger does not know their type. */
function signalsOf(trigger: Trigger<unknown>): readonly Signal[] {
  return trigger.signals as readonly Signal[];
}

function keyOf(clock: unknown): unknown {
  if (clock instanceof Signal) return `${clock.kernelProbe.position} posedge`;
  if (!(clock instanceof EdgeTrigger) || !clock.isEveryEdge) return clock;
  const { position, info } = clock.signal.kernelProbe;
  return `${position} ${clock.edge === "change" ? info.width : clock.edge}`;
}
