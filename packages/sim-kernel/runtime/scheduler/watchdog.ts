// Generated code calls this about once a millisecond: to let Node's event loop turn now and
// then, and to end a time step that does not end by itself.
import type { SourceLocation } from "../../../verilog-parser/index.js";
import { Cell, NO_PLACE } from "../../image/abi.js";
import type { DesignImage } from "../../image/image.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import { signalPath } from "../../image/names.js";
import type { Memory } from "../state/memory.js";
import type { Agenda } from "./agenda.js";

const FIRST_BUDGET = 4096;
const LARGEST_BUDGET = 1 << 20;
const PAUSE_MILLISECONDS = 30;
const DEFAULT_STALL_SECONDS = 5;
/** How many single passes of a stalled step are watched, to see what takes part. */
const PASSES_WATCHED = 200;
const MOST_SIGNALS_NAMED = 8;

interface LoopTrace {
  readonly before: Int32Array;
  /** The addresses of limbs that changed. */
  readonly changed: Set<number>;
  readonly places: Set<number>;
  passes: number;
}

export class Watchdog {
  /** Whether it is time to let the event loop turn. */
  pauseDue = false;
  /** Set at each turn of the testbench, which is progress just as a new time is. */
  progressed = true;
  /** The last loop or call that was seen running. */
  lastPlace: SourceLocation | undefined;
  private budget = FIRST_BUDGET;
  private lastPoll = 0;
  private lastPause = 0;
  private lastTime = { low: 0, high: 0 };
  private stuckSince: { wall: number; cpu: number } | undefined;
  private trace: LoopTrace | undefined;

  constructor(
    private readonly image: DesignImage,
    private readonly memory: Memory,
    private readonly agenda: Agenda,
    private readonly stallSeconds = DEFAULT_STALL_SECONDS,
  ) {
    memory.words[Cell.budget >> 2] = this.budget;
  }

  poll(place: number): void {
    const now = process.uptime() * 1000;
    const elapsed = now - this.lastPoll;
    this.lastPoll = now;
    this.lastPlace = this.image.locations[place] ?? this.lastPlace;
    this.budget =
      elapsed < 1
        ? Math.min(2 * this.budget, LARGEST_BUDGET)
        : elapsed > 10
          ? Math.max(this.budget >> 2, 16)
          : this.budget;
    if (now - this.lastPause > PAUSE_MILLISECONDS) {
      this.pauseDue = true;
      this.lastPause = now;
      this.agenda.stopRunningAhead();
    }
    this.progressed ||= !this.agenda.isNow(this.lastTime);
    this.lastTime = { low: this.agenda.low, high: this.agenda.high };
    if (this.progressed) this.stuckSince = this.trace = undefined;
    else if (this.trace || this.hasStalled(now)) this.tracePass(place);
    this.progressed = false;
    this.memory.words[Cell.budget >> 2] = this.trace ? 1 : this.budget;
  }

  /** CPU time, so that a busy machine or a blocked pipe is no stall; but not that of other threads. */
  private hasStalled(now: number): boolean {
    const { user, system } = process.cpuUsage();
    const cpu = (user + system) / 1000;
    this.stuckSince ??= { wall: now, cpu };
    return (
      Math.min(now - this.stuckSince.wall, cpu - this.stuckSince.cpu) > 1000 * this.stallSeconds
    );
  }

  private tracePass(place: number): void {
    const { words } = this.memory;
    const end = this.image.map.arrays >> 2;
    this.trace ??= {
      before: words.slice(0, end),
      changed: new Set(),
      places: new Set(),
      passes: 0,
    };
    const { before, changed, places } = this.trace;
    for (let word = Cell.end >> 2; word < end; word++)
      if (words[word] !== before[word]) changed.add((word >> 1) * LIMB_BYTES);
    places.add(place);
    if (++this.trace.passes === PASSES_WATCHED) throw this.loopError(this.trace);
  }

  private loopError({ changed, places }: LoopTrace): Stalled {
    const { info } = this.image;
    const lead = `zero-delay loop: time has stood still for ${this.stallSeconds} s`;
    const loops = [...places]
      .flatMap((place) => this.image.locations[place] ?? [])
      .sort((a, b) => a.line - b.line);
    const changing = info.signals.flatMap((signal, id) => {
      for (let limb = 0; limb < limbCount(signal) && !signal.hidden; limb++)
        if (changed.has(signal.address + limb * LIMB_BYTES)) return [id];
      return [];
    });
    if (!places.has(NO_PLACE) || changing.length === 0)
      return new Stalled(`${lead}, and this loop is still running`, loops[0]);
    const names = changing.slice(0, MOST_SIGNALS_NAMED).map((id) => signalPath(info, id));
    const more =
      changing.length > names.length ? ` and ${changing.length - names.length} more` : "";
    return new Stalled(
      `${lead}, and these keep changing: ${names.join(", ")}${more}`,
      loops[0] ?? info.signals[changing[0]].location,
    );
  }
}

/** Thrown through the generated code, to end a time step that would never end by itself. */
export class Stalled extends Error {
  readonly location: SourceLocation | undefined;

  constructor(message: string, location?: SourceLocation) {
    super(message);
    this.location = location;
  }
}

export function endlessRecursion(location?: SourceLocation): Stalled {
  return new Stalled("tasks or functions call each other without end, or too deeply", location);
}
