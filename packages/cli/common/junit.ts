// Writes results as JUnit XML, which CI servers read.
import { type Failure, formatNotice, type Notice, Status } from "../../sim-kernel/index.js";
import { writeOutput } from "../../support/files.js";
import { escapeAttribute, escapeMarkup } from "../../support/text.js";
import { describeWarning, groupWarnings, type RunWarning } from "./causes.js";

/** One test, or one run of a design with no testbench. */
export interface CaseResult {
  /** The testbench's file. */
  readonly suite: string;
  readonly name: string;
  readonly status: number;
  readonly failures: readonly Failure[];
  /** Stands for `failures` in a result that was stored as text. */
  readonly stored?: { readonly message: string; readonly report: string };
  readonly warnings?: readonly Notice[];
  /** Stands for `warnings` in a result that was stored. */
  readonly storedWarnings?: readonly RunWarning[];
  /** Those given before any test ran. The first case carries them, and they are its suite's. */
  readonly compileWarnings?: readonly string[];
  readonly seconds: number;
  readonly skipped?: boolean;
  /** The simulated time at its end. */
  readonly time?: string;
  readonly waveform?: readonly string[];
  /** The command that runs it again. */
  readonly repeat?: string;
}

export function writeJunit(file: string, results: readonly CaseResult[]): void {
  const suites = [...new Set(results.map((result) => result.suite))].flatMap((suite) => {
    const cases = results.filter((result) => result.suite === suite);
    const start = `  <testsuite name="${escapeAttribute(suite)}" ${totals(cases)}>`;
    const warnings = cases.flatMap((result) => result.compileWarnings ?? []);
    const stderr = warnings.length > 0 ? [`    ${systemErr(warnings)}`] : [];
    return [start, ...cases.map(testCase), ...stderr, "  </testsuite>"];
  });
  const header = '<?xml version="1.0" encoding="UTF-8"?>';
  const lines = [header, `<testsuites name="tsim" ${totals(results)}>`, ...suites, "</testsuites>"];
  writeOutput(file, `${lines.join("\n")}\n`);
}

function totals(cases: readonly CaseResult[]): string {
  const failures = cases.filter(({ status }) => status !== Status.passed).length;
  const skipped = cases.filter((result) => result.skipped).length;
  const seconds = cases.reduce((sum, result) => sum + result.seconds, 0).toFixed(3);
  return `tests="${cases.length}" failures="${failures}" errors="0" skipped="${skipped}" time="${seconds}"`;
}

function testCase(result: CaseResult): string {
  const { suite, name, status, seconds, skipped } = result;
  const start = `    <testcase classname="${escapeAttribute(suite)}" name="${escapeAttribute(name)}" time="${seconds.toFixed(3)}"`;
  if (skipped) return `${start}><skipped/></testcase>`;
  const warnings = (result.storedWarnings ?? groupWarnings(result.warnings)).map(describeWarning);
  const parts = [
    status !== Status.passed && failureOf(result),
    warnings.length > 0 && systemErr(warnings),
  ].filter(Boolean);
  if (parts.length === 0) return `${start}/>`;
  return `${start}>\n      ${parts.join("\n      ")}\n    </testcase>`;
}

function systemErr(warnings: readonly string[]): string {
  return `<system-err>${escapeMarkup(warnings.join("\n"))}</system-err>`;
}

function failureOf({ status, failures, stored, repeat }: CaseResult): string {
  const reports = stored ? [stored.report] : failures.map(formatNotice);
  const story = [...reports, ...(repeat ? [`to repeat: ${repeat}`] : [])];
  const message = escapeAttribute((stored ?? failures[0])?.message.split("\n")[0] ?? "failed");
  return `<failure type="status ${status}" message="${message}">${escapeMarkup(story.join("\n"))}</failure>`;
}
