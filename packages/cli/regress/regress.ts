// The life of a regression: plan, run what has no result yet, gather.
import { availableParallelism } from "node:os";
import { Status } from "../../sim-kernel/index.js";
import { plural } from "../../support/text.js";
import { WarningPolicy } from "../../verilog-parser/index.js";
import { UsageError } from "../common/arguments.js";
import { paint, say } from "../common/terminal.js";
import { type Interruption, onInterrupt } from "../run/interrupt.js";
import { discard, withFolder } from "./lock.js";
import type { RegressLine } from "./options/flags.js";
import { type Regression, runInPool } from "./pool/pool.js";
import { digestOf, SourceChanged } from "./pool/source-watch.js";
import { preparePlan } from "./prepare.js";
import { gather } from "./report/gather.js";
import { RegressionProgress } from "./report/progress.js";
import { describeRegression, describeSeeds } from "./report/text.js";
import { runOnSlurm } from "./slurm/follow.js";
import type { ResultsFolder } from "./store/folder.js";
import type { Plan, Source } from "./store/format.js";
import { cleanRunsOf, differenceOf, faultRunsOf, type Run, runsOf } from "./store/plan.js";

/** Gives the exit status. */
export function regress(
  line: RegressLine,
  words: readonly string[],
  folder: ResultsFolder,
): Promise<number> {
  return withFolder(folder, async (earlier) => {
    folder.withdrawVerdict();
    const plan = await settlePlan(line, words, folder, earlier);
    // Ctrl-C is caught only from here on: before, there are no results to save, and a handler
    // would not run until a long compile had finished.
    const controller = new AbortController();
    onInterrupt((signal) => controller.abort(signal));
    const { signal } = controller;
    const { change, isError, refusal } = await runAll({ line, plan, folder, signal });
    const gathered = gather(folder, plan, line.flags, new WarningPolicy(line.sources.warnings));
    say(describeRegression(gathered, folder));
    if (change ?? refusal) throw change ?? refusal;
    if (!signal.aborted)
      return gathered.summary.status || (isError ? Status.failed : Status.passed);
    say(paint.notices("error: interrupted"));
    return Status[signal.reason as Interruption];
  });
}

/**
 * Earlier results are touched only once the design has compiled and the testbenches have loaded.
 */
async function settlePlan(
  line: RegressLine,
  words: readonly string[],
  folder: ResultsFolder,
  earlier: Plan | undefined,
): Promise<Plan> {
  const { "--seed": seed, "--resume": resume } = line.flags;
  const resumed = resume ? earlier : undefined;
  const firstSeed = seed?.drawn && resumed ? resumed.seeds.first : (seed?.seed ?? 1);
  const plan = await preparePlan(line, words, folder, firstSeed);
  const difference = resumed && (differenceOf(resumed, plan) ?? settleImports(plan, folder));
  if (difference) {
    throw new UsageError(
      `cannot resume the regression in ${folder.root}: ${difference}\n` +
        "put it back as it was, or start again without --resume",
    );
  }
  if (earlier && !resumed) discard(folder, earlier);
  folder.adopt(plan);
  return plan;
}

/**
 * Compares the files that finished runs have read with those of today, and says which differs.
 * Tasks on a cluster may have read two versions of one: the results from the other are removed.
 */
function settleImports(plan: Plan, folder: ResultsFolder): string | undefined {
  const results = [...folder.readResults(plan, runsOf(plan))];
  const imports = results.flatMap(([, result]) => result.imports);
  const files = [...new Set(imports.map(({ file }) => file))];
  const digests = new Map(files.map((file) => [file, digestOf(file) ?? ""]));
  const isCurrent = ({ file, digest }: Source): boolean => digests.get(file) === digest;
  const current = new Set(imports.filter(isCurrent).map(({ file }) => file));
  const changed = files.find((file) => !current.has(file));
  if (changed !== undefined) return `${changed} differs`;
  for (const [run, result] of results) {
    if (!result.imports.every(isCurrent)) folder.removeFile(run, "result");
  }
  return undefined;
}

type Work = Omit<Regression, "onResult">;

/** The error if a changed source or a failing design stopped it, and whether a warning counted as an error. */
interface Stopped {
  readonly change?: SourceChanged;
  readonly refusal?: UsageError;
  readonly isError?: boolean;
}

/** Faults are switched on only once every test has passed without one. */
async function runAll(work: Work): Promise<Stopped> {
  const { line, plan, folder, signal } = work;
  const runs = cleanRunsOf(plan);
  const clean = await runMissing(work, runs, describePlan(plan));
  if (!line.faults || clean.change || signal.aborted) return clean;
  const results = [...folder.readResults(plan, runs).values()];
  if (results.some(({ failure }) => failure)) {
    return { refusal: new UsageError("the tests fail with no fault planted, so none was tried") };
  }
  if (results.length < runs.length) return clean;
  const faults = faultRunsOf(plan);
  const faulty = await runMissing(work, faults, plural(faults.length, "fault"));
  return { ...faulty, isError: clean.isError || faulty.isError };
}

async function runMissing(work: Work, runs: readonly Run[], title: string): Promise<Stopped> {
  const { line, plan, folder } = work;
  const { "--slurm": slurm, "--jobs": jobs = availableParallelism() } = line.flags;
  const kept = folder.readResults(plan, runs);
  const missing = runs.filter((run) => !kept.has(run));
  const where = slurm ? "on Slurm" : `${Math.min(jobs, missing.length)} at a time`;
  const rest = missing.length > 0 ? `${missing.length} to run, ${where}` : "nothing to run";
  say(`${title}: ${kept.size > 0 ? `${kept.size} done before, ` : ""}${rest}`);
  if (missing.length === 0) return {};
  const progress = new RegressionProgress(
    runs.length,
    [...kept.values()],
    runs[0].test.fault && "survived",
  );
  const regression = { ...work, onResult: progress.add.bind(progress) };
  try {
    if (slurm)
      return { isError: await runOnSlurm(regression, missing, (text) => progress.say(text)) };
    await runInPool(regression, missing, jobs);
    return {};
  } catch (error) {
    if (error instanceof SourceChanged) return { change: error };
    throw error;
  } finally {
    progress.close();
  }
}

function describePlan({ tests, seeds, shard }: Plan): string {
  const planned = tests.filter((test) => !test.skip && !test.fault);
  const names = new Set(planned.map(({ name }) => name)).size;
  const sweep = planned[0].parameters ? ` in ${plural(planned.length / names, "combination")}` : "";
  return `${plural(names, "test")}${sweep} on ${describeSeeds(seeds)}${shard ? `, shard ${shard.index}/${shard.count}` : ""}`;
}
