// Tells which failures, and which warnings, have the same cause although their values differ.
import { formatNotice, type Notice } from "../../sim-kernel/index.js";

/**
 * The warnings of one run that have the same cause, described by the first. Regressions store it.
 */
export interface RunWarning {
  /** What the -W flags call it. */
  readonly name: string;
  /** One line. */
  readonly message: string;
  /** `file:line`. */
  readonly place?: string;
  /** All that `tsim run` would say of it. */
  readonly report: string;
  readonly count: number;
}

/** Limits on what is stored. A run's log has all of its warnings, in full. */
const MOST_WARNING_CAUSES = 100;
const MOST_WARNING_LENGTH = 2000;

/** What differs from seed to seed in a message, and what stands for it. */
const VALUES: readonly (readonly [RegExp, string])[] = [
  [/\d*'s?[bodh][\da-fxz_?]+\b/gi, "#"],
  [/\b0x[\da-f_]+\b/gi, "#"],
  // A word that %h, %b or %d could have printed, even one such as "be" that is English too.
  [/(?<!\w)[-+]?[\da-fxz_]*\d[\da-fxz_]*(\.\d+)?n?\b|\b([a-fxz]{2,}|[b-fxz])\b/gi, "#"],
  [/\ba\b|\b(true|false)\b|\d+/g, "#"],
  [/# ?[munpf]?s\b/g, "#"],
  [/#([\s,]+#)+/g, "#"],
  [/\s+/g, ""],
];

/** Equal for failures at the same place whose messages differ only in their values. */
export function causeOf({
  kind,
  place,
  message,
}: {
  kind: string;
  place?: string;
  message: string;
}): string {
  const pattern = VALUES.reduce(
    (text, [value, mark]) => text.replace(value, mark),
    withoutBrackets(message),
  );
  return JSON.stringify([kind, place, kind === "test" ? pattern : message]);
}

/** Replaces each printed list or object by `#`, from the inside out. */
function withoutBrackets(text: string): string {
  const outer = text.replace(/\[[^[\]]*\]|\{[^{}]*\}/g, "#");
  return outer === text ? text : withoutBrackets(outer);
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
