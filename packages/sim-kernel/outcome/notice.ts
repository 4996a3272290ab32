// What a run has to say, as plain data and as text.
import {
  formatExcerpt,
  formatLocation,
  type SourceLocation,
  withName,
} from "../../verilog-parser/index.js";
import type { Report } from "../runtime/interfaces/simulation.js";
import type { Timebase } from "./timebase.js";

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
    details: calls.map((call) => `in ${call.name}, called at ${formatLocation(call.location)}`),
  };
}

export function isFailing(notice: Notice): boolean {
  return notice.severity === "error" || notice.severity === "fatal";
}
