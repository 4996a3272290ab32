// The line for each test, and the summary.
import { Status } from "../../sim-kernel/index.js";
import { plural } from "../../support/text.js";
import { formatFailures } from "../../tb-api/index.js";
import { flagWords, tsimCommand, withFlags, withoutFlags } from "../common/arguments.js";
import type { CaseResult } from "../common/junit.js";
import { paint } from "../common/terminal.js";
import { RUN_FLAGS } from "./flags.js";

/** Repeating one test must not overwrite the reports of the whole run. */
const NOT_REPEATED = ["--grep", "--test", "--seed", "--junit", "--coverage", "--dump", "--stats"];

export function describeCase(result: CaseResult): string {
  const { name, status, time, seconds, repeat } = result;
  if (result.skipped) return `${paint.yellow("SKIP")} ${name}`;
  const figures = paint.dim(`(${time} simulated in ${seconds.toFixed(2)} s)`);
  if (status === Status.passed) return `${paint.green("PASS")} ${name} ${figures}`;
  const story = `${paint.notices(formatFailures(result))}\n\nto repeat: ${repeat}`;
  return `${paint.red("FAIL")} ${name} ${figures}\n${story.replace(/^(?=.)/gm, "  ")}\n`;
}

export function summarize(
  results: readonly CaseResult[],
  seed: number,
  compileWarnings: number,
): string {
  const skipped = results.filter((result) => result.skipped).length;
  const failed = results.filter((result) => result.status !== Status.passed).length;
  const passed = results.length - failed - skipped;
  const counts = `${passed} passed, ${failed} failed${skipped ? `, ${skipped} skipped` : ""}`;
  const warnings = results.reduce(
    (sum, result) => sum + (result.warnings?.length ?? 0),
    compileWarnings,
  );
  const warned = warnings > 0 ? paint.yellow(`, ${plural(warnings, "warning")}`) : "";
  return `${(failed ? paint.red : paint.green)(counts)}${warned} (seed ${seed})`;
}

/** The command that runs this test again with the same stimulus. */
export function repeatCommand(words: readonly string[], name: string, seed: number): string {
  const kept = withoutFlags(words, RUN_FLAGS, NOT_REPEATED);
  return tsimCommand(withFlags(kept, [...flagWords("--test", name), "--seed", String(seed)]));
}
