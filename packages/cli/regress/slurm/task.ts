// One task of a job array: works through its share of the runs on a node of the cluster.
import { readFileSync } from "node:fs";
import manifest from "../../../../package.json" with { type: "json" };
import { faultOfCrash, Status } from "../../../sim-kernel/index.js";
import { UsageError } from "../../common/arguments.js";
import { say } from "../../common/terminal.js";
import { type Interruption, onInterrupt } from "../../run/interrupt.js";
import { shareCompileCache } from "../pool/list-tests.js";
import { runInPool } from "../pool/pool.js";
import { RegressionProgress } from "../report/progress.js";
import { ResultsFolder } from "../store/folder.js";
import type { TaskFile } from "./submit.js";

/** A test's failure is in its result. The task fails only if it leaves a run without one. */
async function main(file: string, submission: string, index: number): Promise<number> {
  const { line, plan, tasks, ...task } = JSON.parse(readFileSync(file, "utf8")) as TaskFile;
  if (task.submission !== submission) {
    throw new UsageError(`${task.folder} now belongs to a later job`);
  }
  if (plan.tsim !== manifest.version) {
    throw new UsageError(`this node has tsim ${manifest.version}, and not ${plan.tsim}`);
  }
  const folder = new ResultsFolder(task.folder);
  shareCompileCache(folder);
  const runs = tasks[index].map(([test, seed]) => ({ test: plan.tests[test], seed }));
  // Slurm starts a task again after it was preempted, or its node failed.
  const earlier = folder.readResults(plan, runs);
  const progress = new RegressionProgress(runs.length, [...earlier.values()]);
  const controller = new AbortController();
  const { signal } = controller;
  onInterrupt((name) => controller.abort(name));
  await runInPool(
    { line, plan, folder, signal, onResult: (result) => progress.add(result) },
    runs.filter((run) => !earlier.has(run)),
    line.flags["--jobs"] ?? allottedCpus(),
  );
  return signal.aborted ? Status[signal.reason as Interruption] : Status.passed;
}

/** Slurm sets the first only if the job asked for a number, and not for `--exclusive`, say. */
function allottedCpus(): number {
  const { SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = process.env;
  return Number(SLURM_CPUS_PER_TASK) || Number(SLURM_CPUS_ON_NODE) || 1;
}

function explain(error: unknown): number {
  const { message, status } =
    error instanceof UsageError
      ? { message: error.message, status: Status.cannotStart }
      : faultOfCrash(error);
  say(`error: ${message}`);
  return status;
}

void main(process.argv[2], process.argv[3], Number(process.argv[4]))
  .catch(explain)
  .then((status) => process.exit(status));
