// The results of the runs with planted faults -> coverage data, counts and a verdict.
import type { CoverageData, FaultData } from "../../../coverage/index.js";
import { missedThresholds, type Report } from "../../../coverage/tools.js";
import { Status } from "../../../sim-kernel/index.js";
import { digest } from "../../../support/hash.js";
import { type WarningPolicy, withName } from "../../../verilog-parser/index.js";
import { warn } from "../../common/terminal.js";
import { repeatWithFault } from "../options/repeat.js";
import { type ResultsFolder, runFile } from "../store/folder.js";
import type { Plan, Summary } from "../store/format.js";
import { faultRunsOf } from "../store/plan.js";

/** `missing` counts the faults that have no result. */
export function gatherFaults(
  folder: ResultsFolder,
  plan: Plan,
  problems: string[],
): { data: CoverageData; missing: number } {
  const runs = faultRunsOf(plan);
  const results = folder.readResults(plan, runs);
  const sources = (plan.faultSources ?? []).map(({ file, text }) => ({
    id: digest(text || file),
    file,
    text,
  }));
  const faults = [...results].flatMap(([run, { finding, status, failure }]): FaultData[] => {
    const { name: id, fault } = run.test;
    // A failure of tsim itself says nothing about the checks.
    if (!finding || status === Status.internal || status === Status.cannotStart) {
      const log = `${folder.root}/${runFile(run, "log")}`;
      problems.push(`the fault ${id} has no verdict: ${failure?.message}; see ${log}`);
      return [];
    }
    const { kind, change, module, line, column } = fault!;
    const repeat = finding.verdict === "caught" ? undefined : repeatWithFault(plan, id, finding);
    const source = sources[fault!.source].id;
    return [{ id, kind, change, module, source, line, column, ...finding, repeat }];
  });
  const data = { runs: [], tests: [], groups: [], checkers: [], modules: [], sources, faults };
  return { data, missing: runs.length - results.size };
}

export function countFaults(report: Report | undefined, missing: number): Summary["faults"] {
  const counts = { caught: 0, unnoticed: 0, masked: 0, unreached: 0, waived: 0, missing };
  for (const { verdict, waiver } of report?.mutation?.faults ?? [])
    counts[waiver ? "waived" : verdict]++;
  return counts;
}

/** Warns of waivers that are of no use, and gives what fails the command. `least` is a percentage. */
export function judgeFaults(
  report: Report,
  least: number | undefined,
  policy: WarningPolicy,
): string[] {
  const errors = report.warnings.flatMap(({ name, message }) => {
    if (policy.severityOf(name) === "error") return withName(message, name);
    warn(policy, name, message);
    return [];
  });
  const thresholds =
    least === undefined ? [] : [{ measure: "mutation" as const, percentage: least }];
  return [...errors, ...missedThresholds(report, thresholds)];
}
