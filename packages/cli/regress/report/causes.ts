// Groups failures, and warnings, that have the same cause.
import { formatNotice, isTime, type Notice, Timebase } from "../../../sim-kernel/index.js";
import type { Run } from "../plan.js";
import type { RunFailure, RunResult, RunWarning } from "../store/format.js";

export interface FailedRun {
  readonly run: Run;
  readonly failure: RunFailure;
  readonly time?: string;
}

export interface WarnedRun {
  readonly run: Run;
  readonly warning: RunWarning;
}

/** A run's log has all of its warnings, in full. */
const MOST_WARNING_CAUSES = 100;
const MOST_WARNING_LENGTH = 2000;

/** What differs from seed to seed in a message, and what stands for it. */
const VALUES: readonly (readonly [RegExp, string])[] = [
  [/\d*'s?[bodh][\da-fxz_?]+\b/gi, "#"],
  [/\b0x[\da-f_]+\b/gi, "#"],
  // A word that %h, %b or %d could have printed. Those of a letter or two may also be English.
  [/(?<!\w)[-+]?[\da-fxz_]*\d[\da-fxz_]*(\.\d+)?n?\b|\b([a-fxz]{2,}|[b-fxz])\b/gi, "#"],
  [/\ba\b|\b(true|false)\b|\d+/g, "#"],
  [/# ?[munpf]?s\b/g, "#"],
  [/#([\s,]+#)+/g, "#"],
  [/\s+/g, ""],
];

/** Equal for failures at the same place whose messages differ only in their values. */
export function causeOf({ kind, place, message }: RunFailure): string {
  const pattern = VALUES.reduce(
    (text, [value, mark]) => text.replace(value, mark),
    withoutBrackets(message),
  );
  return JSON.stringify([kind, place, kind === "test" ? pattern : message]);
}

export function causeOfWarning({ name, ...warning }: RunWarning): string {
  return name + causeOf({ ...warning, kind: "test" });
}

/** The warnings of one run, one for each cause. */
export function groupWarnings(notices: readonly Notice[] = []): RunWarning[] {
  const groups = new Map<string, RunWarning>();
  for (const notice of notices) {
    const { name = "", location } = notice;
    const message = notice.message.trim().split("\n")[0].slice(0, MOST_WARNING_LENGTH);
    const place = location && `${location.file}:${location.line}`;
    const warning = { name, message, place, report: "", count: 1 };
    const cause = causeOfWarning(warning);
    const first = groups.get(cause);
    if (first) groups.set(cause, { ...first, count: first.count + 1 });
    else if (groups.size < MOST_WARNING_CAUSES)
      groups.set(cause, { ...warning, report: formatNotice(notice).slice(0, MOST_WARNING_LENGTH) });
  }
  return [...groups.values()];
}

export function describeWarning({ report, count }: RunWarning): string {
  return count > 1 ? `${report}\n  and ${count - 1} more like it` : report;
}

/** The warnings of all runs. The cause that most runs have comes first. */
export function groupWarningsByCause(results: Iterable<readonly [Run, RunResult]>): WarnedRun[][] {
  const groups = new Map<string, WarnedRun[]>();
  for (const [run, { warnings = [] }] of results) {
    for (const warning of warnings) {
      const cause = causeOfWarning(warning);
      if (!groups.has(cause)) groups.set(cause, []);
      groups.get(cause)!.push({ run, warning });
    }
  }
  return [...groups.values()].sort((a, b) => b.length - a.length);
}

/** Lists and objects, from the inside out. */
function withoutBrackets(text: string): string {
  const outer = text.replace(/\[[^[\]]*\]|\{[^{}]*\}/g, "#");
  return outer === text ? text : withoutBrackets(outer);
}

/** The largest group first, and in each the run that fails soonest, which is the easiest to debug. */
export function groupByCause(results: Iterable<readonly [Run, RunResult]>): FailedRun[][] {
  const groups = new Map<string, FailedRun[]>();
  for (const [run, { failure, time }] of results) {
    if (!failure) continue;
    const cause = causeOf(failure);
    if (!groups.has(cause)) groups.set(cause, []);
    groups.get(cause)!.push({ run, failure, time });
  }
  return [...groups.values()]
    .map((group) => group.sort((a, b) => femtoseconds(a) - femtoseconds(b)))
    .sort((a, b) => b.length - a.length);
}

function femtoseconds({ time = "" }: FailedRun): number {
  return isTime(time) ? Number(new Timebase(-15).floor(time)) : Number.MAX_VALUE;
}
