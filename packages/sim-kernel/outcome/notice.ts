// What a run has to say, as plain data and as text.
import {
  formatExcerpt,
  formatLocation,
  outsideMacros,
  type SourceLocation,
  withName,
} from "../../verilog-parser/index.js";
import type { Attempt, Report } from "../runtime/interfaces/simulation.js";
import type { Timebase } from "./timebase.js";
import { drawWaveform, textOf } from "./waveform.js";

/** Something said about a running simulation. */
export interface Notice {
  /** The last two fail the run. */
  readonly severity: "info" | "warning" | "error" | "fatal";
  /** What the -W flags call a warning, such as `timing-violation`. It stays if that is made an error. */
  readonly name?: string;
  /** Without its name, place and time. */
  readonly message: string;
  /** The simulated time, such as `65 ns`. */
  readonly time: string;
  /** The line of Verilog or of the testbench. */
  readonly location?: SourceLocation;
  /** The instance, or the chain of tasks, that it came from. */
  readonly origin?: string;
  /** Further lines: callers, or what each task waits for. */
  readonly details?: readonly string[];
}

/** A notice as tsim prints it, with no final newline. */
export function formatNotice(notice: Notice): string {
  const { severity, name, message, time, location, origin, details = [] } = notice;
  return [
    `${location ? `${formatLocation(location)}: ` : ""}${severity}: ${withName(message, name)}`,
    location && severity !== "info" ? formatExcerpt(location) : "",
    `  at ${time}${origin ? ` in ${origin}` : ""}`,
    ...details.map((line) => `  ${line}`),
  ]
    .filter((line) => line !== "")
    .join("\n");
}

/** What $error and its kin said. */
export function noticeOfReport(report: Report, timebase: Timebase): Notice {
  const { severity, name, message, location, scope, calls } = report;
  return {
    severity,
    ...(name && { name }),
    message,
    location,
    time: timebase.format(report.time),
    origin: scope,
    details: [
      ...(location?.via?.kind === "macro"
        ? [`in a macro, used at ${formatLocation(outsideMacros(location))}`]
        : []),
      ...calls.map((call) => `in ${call.name}, called at ${formatLocation(call.location)}`),
      ...(report.attempt ? describeAttempt(report.attempt, timebase) : []),
    ],
  };
}

function describeAttempt({ start, clock, ticks, signals }: Attempt, timebase: Timebase): string[] {
  if (!clock) {
    const values = signals.map(({ name, real, values }) => `${name} = ${textOf(values[0], real)}`);
    return values.length > 0 ? [`in hex: ${values.join(", ")}`] : [];
  }
  const started = `the attempt started at ${timebase.format(start)}`;
  if (signals.length === 0) return [started];
  const times = ticks.map((time) => timebase.format(time));
  return [started, `sampled at each ${clock}, in hex:`, ...drawWaveform(times, signals)];
}

export function isFailing(notice: Notice): boolean {
  return notice.severity === "error" || notice.severity === "fatal";
}
