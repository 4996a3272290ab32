// The command's own output. Writes are synchronous, so that they keep their order and none is lost.
import { fstatSync } from "node:fs";
import { writeAll } from "../../support/blocking.js";
import { printableLine } from "../../support/text.js";
import { type WarningName, type WarningPolicy, withName } from "../../verilog-parser/index.js";
import { UsageError } from "./arguments.js";

const STDOUT = 1;
const STDERR = 2;

/** Makes way for a line that replaces the one at the cursor. */
export const ERASE_LINE = "\r\x1b[K";

/** Writes a line to standard output. Throws an `OutputError` if it cannot. */
export function print(text: string): void {
  printBytes(Buffer.from(`${text}\n`));
}

/** The same for bytes, to which nothing is added. */
export function printBytes(bytes: Uint8Array): void {
  writeAll(STDOUT, "standard output", bytes);
}

/** Writes a line of tsim's own words to standard error. */
export function say(text: string, end = "\n"): void {
  try {
    writeAll(STDERR, "standard error", Buffer.from(text + end));
  } catch {
    // There is nowhere left to complain, and the exit status still tells the result.
  }
}

const warningsSaid: string[] = [];

/** Writes a warning that belongs to no test, and keeps it for the reports. */
export function sayWarning(text: string): void {
  warningsSaid.push(text);
  say(paint.notices(text));
}

/** Those said since the last call. Before a run, they are the compiler's and the command line's. */
export function takeWarnings(): string[] {
  return warningsSaid.splice(0);
}

/** Gives one of the command's own warnings. Returns whether the policy makes it an error. */
export function warn(policy: WarningPolicy, name: WarningName, message: string): boolean {
  const severity = policy.severityOf(name);
  const text = `${severity}: ${withName(message, name)}`;
  if (severity === "warning") sayWarning(text);
  else if (severity) say(paint.notices(text));
  return severity === "error";
}

/** Gives the warnings, and returns those that the policy makes errors. */
export function warnAll<Warning extends { name: WarningName; message: string }>(
  policy: WarningPolicy,
  warnings: readonly Warning[],
): Warning[] {
  return warnings.filter(({ name, message }) => warn(policy, name, printableLine(message)));
}

/** As `warn`, before anything has run, when an error means that the command cannot start. */
export function warnOrRefuse(policy: WarningPolicy, name: WarningName, message: string): void {
  if (policy.severityOf(name) === "error") throw new UsageError(withName(message, name));
  warn(policy, name, message);
}

/** Whether a person is watching standard error. Touching the stream costs a millisecond or two. */
export function isInteractive(): boolean {
  return (
    fstatSync(STDERR).isCharacterDevice() && process.stderr.isTTY && process.env.TERM !== "dumb"
  );
}

function colour(code: number): (text: string) => string {
  return (text) => {
    const { NO_COLOR, FORCE_COLOR } = process.env;
    const wanted = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : isInteractive());
    return wanted ? `\x1b[${code}m${text}\x1b[0m` : text;
  };
}

/** Colours for standard error. */
export const paint = {
  red: colour(31),
  green: colour(32),
  yellow: colour(33),
  dim: colour(2),
  /** Colours the words `error:` and `warning:` in diagnostics and notices. */
  notices: (text: string): string =>
    text.replace(/(?<=^|^\S.*:\d+: )(error|fatal|warning):/gm, (label) =>
      (label === "warning:" ? paint.yellow : paint.red)(label),
    ),
};
