// Chooses the rows and columns of the plot under a failure.
import { drawWaveform } from "../../../sim-kernel/index.js";
import { isStruct } from "../../../verilog-parser/index.js";
import { typeOf } from "../signals/data-types.js";
import type { Signal } from "../signals/signal.js";
import type { Scheduler } from "../tasks/scheduler.js";

/** @internal */
export const COLUMNS = 12;
const MAX_ROWS = 32;
const MAX_NAMED = 8;
/** A signal needs this many changes to count as toggling regularly, like a free-running counter. */
const RHYTHM = 8;

/** @internal The last cycles of a clock, each in a slot of the kernel's `keepSample`. */
export interface Cycles {
  /** Completes "sampled ...". */
  readonly when: string;
  /** The clock itself, which is left out of the plot. */
  readonly clock?: Signal;
  readonly columns: readonly { readonly slot: number; readonly time: number }[];
}

/**
 * Exactly those that the test chose; or what the failure is about, and then as many ports as fit.
 */
type Rows =
  | { readonly chosen: readonly Signal[] }
  | { readonly first: readonly Signal[]; readonly ports: readonly Signal[] };

/** @internal Its path below the top-level module. */
export function nameOf({ path }: Signal): string {
  return path.slice(path.indexOf(".") + 1);
}

/** @internal The values in the last cycles. */
export function plotCycles(scheduler: Scheduler, rows: Rows, cycles: Cycles): string[] {
  const { shown, omitted } = choose(rows, cycles.clock);
  const lines = drawCycles(scheduler, shown, cycles);
  return lines.length > 0 ? [...lines, ...omitted] : [];
}

/** @internal When something never came, the last cycles are idle: this shows the last changes. */
export function plotLastChanges(scheduler: Scheduler, rows: Rows, cycles: Cycles): string[] {
  const { timers, now } = scheduler;
  const { shown, omitted } = choose(rows, cycles.clock);
  const signals = [...new Set(shown.map((one) => (typeOf(one) ? one : one.wholeSignal)))].filter(
    (one) => !one.followsClock,
  );
  const logs = signals.map((signal) => ({ signal, log: signal.kernelProbe.readChanges() }));
  const stopped = logs.filter(({ log }) => !keepsChanging(log, now));
  const busy = logs.filter((one) => !stopped.includes(one)).map(({ signal }) => signal);
  if (stopped.length === 0) return plotCycles(scheduler, rows, cycles);

  // The first entry of a log is the starting value, and not a change.
  const changes = stopped.flatMap(({ log }) => log.slice(1).map(({ time }) => time));
  const start = Math.min(...stopped.map(({ log }) => log[0].time));
  const times = [...new Set([start, ...changes])].sort((a, b) => a - b).slice(-COLUMNS);
  const waveform = drawWaveform(
    [...times.map((time) => timers.format(time)), "now"],
    stopped.map(({ signal, log }) => ({
      name: nameOf(signal),
      real: signal.signalInfo.real,
      type: typeOf(signal),
      values: [...times, now].map((at) => log.findLast(({ time }) => time <= at)?.value),
    })),
  );
  const last = timers.format(times.at(-1));
  const what =
    busy.length > 0 ? `these signals last changed at ${last}` : `activity stopped at ${last}`;
  const others = drawCycles(scheduler, busy, cycles);
  return [
    `${what}; the values after each of the last changes, in hex:`,
    ...waveform,
    ...(busy.length > 0 ? ["", `still changing: ${listed(busy)}`, ...others] : []),
    ...omitted,
  ];
}

function drawCycles({ timers }: Scheduler, signals: readonly Signal[], cycles: Cycles): string[] {
  // Nothing is recorded of a signal until the test first looks it up.
  const columns = cycles.columns.filter(({ slot }) =>
    signals.some(({ kernelProbe: probe }) => probe.readSampled(slot)),
  );
  if (columns.length === 0) return [];
  const rows = signals.map((signal) => ({
    name: nameOf(signal),
    real: signal.signalInfo.real,
    type: typeOf(signal),
    values: [
      ...columns.map(({ slot }) => signal.kernelProbe.readSampled(slot)),
      signal.kernelProbe.read(),
    ],
  }));
  const times = columns.map(({ time }) => timers.format(time));
  return [`sampled ${cycles.when}, in hex:`, ...drawWaveform([...times, "now"], rows)];
}

/** A struct is shown member by member. */
function membersOf(signal: Signal): Signal[] {
  const type = typeOf(signal);
  if (!type || !isStruct(type) || type.isUnion) return [signal];
  return type.members.flatMap(({ name }) => membersOf(signal.field(name)));
}

/** `omitted` is a line that names what does not fit, if anything does not. */
function choose(rows: Rows, clock?: Signal): { shown: readonly Signal[]; omitted: string[] } {
  if ("chosen" in rows) return { shown: rows.chosen.flatMap(membersOf), omitted: [] };
  const isClock = ({ kernelProbe: probe, width }: Signal): boolean =>
    width === 1 && probe.position === clock?.kernelProbe.position;
  const all = [...new Set([...rows.first, ...rows.ports].flatMap(membersOf))].filter(
    (signal) => !isClock(signal),
  );
  if (all.length <= MAX_ROWS) return { shown: all, omitted: [] };
  // Of the other ports, those that changed last are the likeliest to matter.
  const first = new Set(rows.first.flatMap(membersOf));
  const rank = (signal: Signal): number =>
    first.has(signal) ? Number.MAX_VALUE : signal.kernelProbe.readChanges().at(-1)!.time;
  const ranks = new Map(all.map((signal) => [signal, rank(signal)]));
  const kept = new Set(all.toSorted((a, b) => ranks.get(b)! - ranks.get(a)!).slice(0, MAX_ROWS));
  const left = all.filter((signal) => !kept.has(signal));
  return {
    shown: all.filter((signal) => kept.has(signal)),
    omitted: [`not shown: ${listed(left)}; sim.plotOnFailure(...) chooses the signals`],
  };
}

/**
 * Whether it still toggles regularly: its last change is recent, going by the gaps between changes.
 */
function keepsChanging(log: readonly { time: number }[], now: number): boolean {
  if (log.length <= RHYTHM) return false;
  const times = log.slice(-RHYTHM).map(({ time }) => time);
  const longestGap = Math.max(...times.slice(1).map((time, at) => time - times[at]));
  return now - times.at(-1)! <= 2 * longestGap;
}

function listed(signals: readonly Signal[]): string {
  const more = signals.length - MAX_NAMED;
  return signals.slice(0, MAX_NAMED).map(nameOf).join(", ") + (more > 0 ? ` and ${more} more` : "");
}
