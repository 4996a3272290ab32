// A results folder: where each file lies, and reading and writing it.
import * as fs from "node:fs";
import { join } from "node:path";
import { makeFolder, writeAtomically, writing } from "../../../support/files.js";
import { tidyPath } from "../../../support/paths.js";
import { readChecked } from "../../../support/schema.js";
import { StoredFileError } from "../../../support/versioned.js";
import { UsageError } from "../../common/arguments.js";
import type { Plan, RunResult, Summary } from "./format.js";
import { PLAN_FILE, PLAN_SCHEMA, RESULT_FILE, RESULT_SCHEMA, SUMMARY_FILE } from "./format.js";
import { fingerprintOf, identityOf, nameOf, type Run } from "./plan.js";

export const ENTRIES = {
  plan: "regression.json",
  summary: "summary.json",
  junit: "junit.xml",
  coverage: "coverage.json",
  runs: "runs",
  slurm: "slurm",
  previous: "previous",
  /** The compiled design and other files that are needed only while it runs. */
  work: "work",
  lock: "lock",
} as const;

type Entry = keyof typeof ENTRIES;
const REPORTS = ["summary", "junit", "coverage"] as const;
/** The plan comes last, so that a folder that is half cleared is still known to be ours. */
const RESULTS = [...REPORTS, "runs", "slurm", "plan"] as const;

const RUN_FILES = { log: ".log", coverage: ".coverage.json", result: ".result.json" } as const;
type RunFile = keyof typeof RUN_FILES;

/** From the results folder. */
export function runFile({ test, seed }: Run, kind: RunFile): string {
  return `${ENTRIES.runs}/${test.folder}/${seed}${RUN_FILES[kind]}`;
}

export class ResultsFolder {
  readonly root: string;

  constructor(root: string) {
    this.root = root.includes("..") ? tidyPath(root) : root;
  }

  path(entry: Entry, ...names: string[]): string {
    return join(this.root, ENTRIES[entry], ...names);
  }

  pathOf(run: Run, kind: RunFile): string {
    return join(this.root, runFile(run, kind));
  }

  /** Undefined if there is none. Throws a `UsageError` if it cannot be read. */
  readPlan(): Plan | undefined {
    if (!fs.existsSync(this.path("plan"))) return undefined;
    try {
      return readChecked(this.path("plan"), PLAN_FILE, PLAN_SCHEMA);
    } catch (error) {
      throw error instanceof StoredFileError ? new UsageError(error.message) : error;
    }
  }

  /** Removes what says whether the regression passed. Resuming or merging it writes that again. */
  withdrawVerdict(): void {
    this.remove(["summary", "junit"]);
  }

  /** Makes it the folder of this plan. Results stay, and the reports on them go. */
  adopt(plan: Plan): void {
    this.remove(REPORTS);
    writeJson(
      this.path("plan"),
      PLAN_FILE,
      plan,
      plan.tests.some((test) => test.parameters ?? test.fault),
    );
    for (const test of plan.tests.filter(({ skip }) => !skip)) {
      const folder = this.path("runs", test.folder);
      makeFolder(folder);
    }
  }

  /** A file that is damaged, or that comes from other sources or another run, is no result. */
  readResults(plan: Plan, runs: readonly Run[]): Map<Run, RunResult> {
    const fingerprint = fingerprintOf(plan);
    const present = this.listRuns(plan);
    const results = new Map<Run, RunResult>();
    for (const run of runs.filter((run) => present.has(runFile(run, "result")))) {
      const result = this.readResult(run);
      const isOwn = result && nameOf(result) === nameOf(identityOf(run));
      if (isOwn && result.fingerprint === fingerprint) results.set(run, result);
    }
    return results;
  }

  /** The result file is written last, and atomically, so that a run is either whole or missing. */
  writeResult(run: Run, result: RunResult): void {
    if (!result.coverage) this.removeFile(run, "coverage");
    const isNew = Boolean(result.parameters ?? result.trace ?? result.finding);
    writeJson(this.pathOf(run, "result"), RESULT_FILE, result, isNew);
  }

  copyRun(run: Run, result: RunResult, from: ResultsFolder): void {
    for (const kind of ["log", "coverage"] as const) {
      const [source, target] = [from.pathOf(run, kind), this.pathOf(run, kind)];
      if (fs.existsSync(source)) writing(target, () => fs.copyFileSync(source, target));
    }
    this.writeResult(run, result);
  }

  removeFile(run: Run, kind: RunFile): void {
    const file = this.pathOf(run, kind);
    writing(file, () => fs.rmSync(file, { force: true }));
  }

  writeSummary(summary: Summary): void {
    writeJson(
      this.path("summary"),
      SUMMARY_FILE,
      summary,
      Boolean(summary.faults ?? summary.runs[0]?.parameters),
    );
  }

  /** Removes the results. Files that tsim did not put at the top of the folder stay. */
  clear(): void {
    this.remove(RESULTS);
  }

  /** Moves the results to `previous`, which is then a results folder of its own. */
  setAside(): void {
    this.remove(["previous"]);
    writing(this.path("previous"), () => {
      fs.mkdirSync(this.path("previous"));
      for (const entry of RESULTS.filter((entry) => fs.existsSync(this.path(entry)))) {
        fs.renameSync(this.path(entry), this.path("previous", ENTRIES[entry]));
      }
    });
  }

  private remove(entries: readonly Entry[]): void {
    for (const path of entries.map((entry) => this.path(entry))) {
      writing(path, () => fs.rmSync(path, { recursive: true, force: true }));
    }
  }

  /** Listing each test's folder costs a file server much less than looking for each run's file. */
  private listRuns({ tests }: Plan): Set<string> {
    const folders = tests.map(({ folder }) => `${ENTRIES.runs}/${folder}`);
    return new Set(
      folders
        .filter((folder) => fs.existsSync(join(this.root, folder)))
        .flatMap((folder) =>
          fs.readdirSync(join(this.root, folder)).map((name) => `${folder}/${name}`),
        ),
    );
  }

  private readResult(run: Run): RunResult | undefined {
    try {
      const result = readChecked(this.pathOf(run, "result"), RESULT_FILE, RESULT_SCHEMA);
      return result.coverage && !fs.existsSync(this.pathOf(run, "coverage")) ? undefined : result;
    } catch (error) {
      if (error instanceof StoredFileError) return undefined;
      throw error;
    }
  }
}

/** `isNew` says whether the content has anything that version 1 lacks. */
function writeJson(
  file: string,
  kind: { format: string; version: number },
  content: object,
  isNew: boolean,
): void {
  const version = isNew ? kind.version : 1;
  const text = JSON.stringify({ format: kind.format, version, ...content }, null, 2);
  writing(file, () => writeAtomically(file, `${text}\n`));
}
