// From the results in a folder to its reports. They depend on nothing else, so they are the same
// however the runs were shared out.
import * as tools from "../../../coverage/tools.js";
import { overallStatus, Status } from "../../../sim-kernel/index.js";
import { plural } from "../../../support/text.js";
import { StoredFileError } from "../../../support/versioned.js";
import { type WarningPolicy } from "../../../verilog-parser/index.js";
import { type CaseResult, writeJunit } from "../../common/junit.js";
import type { RegressLine } from "../options/flags.js";
import { repeatWithWaves } from "../options/repeat.js";
import { type ResultsFolder, runFile } from "../store/folder.js";
import type { Cause, Plan, RunResult, RunSummary, Summary, WarningCause } from "../store/format.js";
import { cleanRunsOf, identityOf, nameOf, type Run, verbOf } from "../store/plan.js";
import { type FailedRun, groupByCause, groupWarningsByCause, type WarnedRun } from "./causes.js";
import { countFaults, gatherFaults, judgeFaults } from "./faults.js";

type Results = ReadonlyMap<Run, RunResult>;

/** Where else the reports are wanted, and how planted faults are judged. */
export type Copies = Pick<
  RegressLine["flags"],
  "--junit" | "--coverage" | "--waivers" | "--fail-under"
>;

export interface Gathered {
  readonly summary: Summary;
  /** Such as `functional 92.5%`; absent if no run that passed measured any. */
  readonly grades?: string;
  /** For `tsim mutate`. */
  readonly mutation?: { readonly report?: tools.Report; readonly waivers: readonly string[] };
}

const NO_RESULT = "this run has no result: it was interrupted, or never started";

export function gather(
  folder: ResultsFolder,
  plan: Plan,
  copies: Copies,
  policy: WarningPolicy,
): Gathered {
  const runs = cleanRunsOf(plan);
  const results = folder.readResults(plan, runs);
  const problems = mixedImports(results);
  const planted = verbOf(plan) === "mutate" ? gatherFaults(folder, plan, problems) : undefined;
  const coverage = mergeCoverage(folder, results, problems, planted?.data);
  const { "--waivers": waiverFiles = [], "--fail-under": least } = copies;
  const waivers = waiverFiles.flatMap((file) => tools.readWaivers(file));
  const isMeasured = coverage.runs.length > 0 || coverage.faults;
  const report = isMeasured ? tools.buildReport(coverage, { waivers }) : undefined;
  // A shard's score is not the score.
  if (report && planted?.missing === 0)
    problems.push(...judgeFaults(report, plan.shard ? undefined : least, policy));
  const faults = planted && countFaults(report, planted.missing);
  const summary = summarize(plan, runs, results, {
    problems,
    coverage: report?.totals ?? {},
    faults,
  });
  const untried = planted?.missing ? [`${plural(planted.missing, "fault")} had no result`] : [];
  const cases = junitCases(plan, runs, results, [...problems, ...untried]);
  if (report) tools.writeCoverage(folder.path("coverage"), coverage);
  writeJunit(folder.path("junit"), cases);
  folder.writeSummary(summary);
  if (copies["--coverage"]) tools.writeCoverage(copies["--coverage"], coverage);
  if (copies["--junit"]) writeJunit(copies["--junit"], cases);
  const mutation = planted && { report, waivers: waiverFiles };
  return { summary, grades: report && tools.totalsLine(report), mutation };
}

function summarize(
  plan: Plan,
  runs: readonly Run[],
  results: Results,
  { coverage, problems, faults }: Pick<Summary, "coverage" | "problems" | "faults">,
): Summary {
  const groups = groupByCause(results);
  const causes = new Map(groups.flatMap((group, index) => group.map(({ run }) => [run, index])));
  const warned = groupWarningsByCause(results);
  const warningsOf = new Map<Run, number[]>();
  warned.forEach((group, index) => {
    for (const { run } of group) warningsOf.set(run, [...(warningsOf.get(run) ?? []), index]);
  });
  const describeRun = (run: Run): RunSummary => {
    const identity = identityOf(run);
    const result = results.get(run);
    if (!result) return { ...identity, outcome: "missing" };
    const { status, time, seconds, failure } = result;
    const [log, cause] = [runFile(run, "log"), causes.get(run)];
    return {
      ...identity,
      outcome: failure ? "failed" : "passed",
      status,
      time,
      seconds,
      log,
      cause,
      warnings: warningsOf.get(run),
    };
  };
  const counts = {
    passed: results.size - causes.size,
    failed: causes.size,
    missing: runs.length - results.size,
    skipped: plan.tests.filter((test) => test.skip).length,
  };
  const status = overallStatus([
    ...[...results.values()].map((result) => result.status),
    problems.length > 0 ? Status.failed : Status.passed,
    counts.missing + (faults?.missing ?? 0) > 0 ? Status.didNotEnd : Status.passed,
  ]);
  return {
    tsim: plan.tsim,
    status,
    counts,
    seeds: plan.seeds,
    shard: plan.shard,
    coverage,
    faults,
    problems,
    causes: groups.map((group) => describeCause(plan, group)),
    warnings: warned.length > 0 ? warned.map((group) => describeWarnings(plan, group)) : undefined,
    compileWarnings: plan.compileWarnings,
    runs: runs.map(describeRun),
  };
}

function describeCause(plan: Plan, group: readonly FailedRun[]): Cause {
  const [{ run, failure }] = group;
  const example = { ...identityOf(run), log: runFile(run, "log") };
  return { count: group.length, ...failure, ...example, repeat: repeatWithWaves(plan, run) };
}

function describeWarnings(plan: Plan, group: readonly WarnedRun[]): WarningCause {
  const [{ run, warning }] = group;
  const count = group.reduce((sum, one) => sum + one.warning.count, 0);
  const example = { ...identityOf(run), log: runFile(run, "log") };
  return { ...warning, count, runs: group.length, ...example, repeat: repeatWithWaves(plan, run) };
}

/** Only runs that passed count: what a failing run hit was not shown to work. */
function mergeCoverage(
  folder: ResultsFolder,
  results: Results,
  problems: string[],
  faults?: tools.CoverageData,
): tools.CoverageData {
  const merger = new tools.CoverageMerger();
  if (faults?.faults?.length) merger.add(faults, "the faults");
  const refusals: string[] = [];
  for (const [run, { coverage, failure }] of results) {
    if (!coverage || failure) continue;
    try {
      merger.add(tools.readCoverage(folder.pathOf(run, "coverage")), runFile(run, "coverage"));
    } catch (error) {
      if (!(error instanceof StoredFileError)) throw error;
      refusals.push(error.message);
    }
  }
  const more = refusals.length > 1 ? `; ${refusals.length} runs are left out of the coverage` : "";
  if (refusals.length > 0) problems.push(refusals[0] + more);
  return merger.result();
}

/** A file that is imported or loaded during a run can change between shards, or before a resume. */
function mixedImports(results: Results): string[] {
  const imports = [...results.values()].flatMap((result) => result.imports);
  const latest = new Map(imports.map(({ file, digest }) => [file, digest]));
  const mixed = imports.filter(({ file, digest }) => latest.get(file) !== digest);
  return [...new Set(mixed.map(({ file }) => `the runs read different versions of ${file}`))];
}

function junitCases(
  plan: Plan,
  runs: readonly Run[],
  results: Results,
  problems: readonly string[],
): CaseResult[] {
  const blank = { suite: "tsim", status: Status.passed, failures: [], seconds: 0 };
  const stored = (message: string): CaseResult["stored"] => ({ message, report: message });
  const caseOf = (run: Run, index: number): CaseResult => {
    const { status, seconds, failure } = results.get(run) ?? {
      status: Status.didNotEnd,
      seconds: 0,
      failure: stored(NO_RESULT),
    };
    const { file: suite = blank.suite } = run.test;
    const repeat = failure && repeatWithWaves(plan, run);
    return {
      ...blank,
      suite,
      name: nameOf(identityOf(run)),
      status,
      seconds,
      stored: failure,
      compileWarnings: index === 0 ? plan.compileWarnings : undefined,
      storedWarnings: results.get(run)?.warnings,
      repeat,
    };
  };
  return [
    ...runs.map(caseOf),
    ...plan.tests
      .filter((test) => test.skip)
      .map(({ name, file: suite = blank.suite }) => ({ ...blank, suite, name, skipped: true })),
    ...problems.map((problem, index) => ({
      ...blank,
      name: `regression problem ${index + 1}`,
      status: Status.failed,
      stored: stored(problem),
    })),
  ];
}
