// Lays runs out as a job array, and submits it.
import { randomUUID } from "node:crypto";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { writeOutput } from "../../../support/files.js";
import { plural, shellQuote } from "../../../support/text.js";
import { DEFAULT_RUNS_PER_TASK, type RegressLine } from "../options/flags.js";
import type { Regression } from "../pool/pool.js";
import type { Plan } from "../store/format.js";
import { shareOut, type Run } from "../store/plan.js";
import { mostTasks, type SlurmJob, submit } from "./commands.js";

/** All that a task is told, apart from its number. Only the tsim that wrote it reads it. */
export interface TaskFile {
  /**
   * An id that the job's script holds too. An sbatch that times out may have submitted a job all the same, and
   * that job must not take up the work of a later one.
   */
  readonly submission: string;
  readonly line: RegressLine;
  readonly plan: Plan;
  readonly folder: string;
  /** For each task, its runs as the index of a test and a seed. */
  readonly tasks: readonly (readonly (readonly [test: number, seed: number])[])[];
}

export interface SubmittedArray {
  readonly job: SlurmJob;
  readonly tasks: readonly (readonly Run[])[];
  /** For the user. */
  readonly remarks: readonly string[];
}

export async function submitArray(
  regression: Regression,
  runs: readonly Run[],
): Promise<SubmittedArray> {
  const { flags } = regression.line;
  const wanted = Math.ceil(runs.length / (flags["--runs-per-task"] ?? DEFAULT_RUNS_PER_TASK));
  const tasks = shareOut(runs, Math.min(wanted, await mostTasks()));
  const script = writeScript(regression, tasks);
  const { job, remarks } = await submit([
    "--job-name=tsim-regress",
    `--output=${logPattern(resolve(regression.folder.path("slurm")))}`,
    "--open-mode=append",
    ...(flags["--jobs"] ? [`--cpus-per-task=${flags["--jobs"]}`] : []),
    ...(flags["--slurm-option"] ?? []).flat(),
    `--array=0-${tasks.length - 1}${flags["--max-tasks"] ? `%${flags["--max-tasks"]}` : ""}`,
    script,
  ]);
  const size = `${plural(tasks.length, "task")} of up to ${plural(tasks[0].length, "run")}`;
  const capped = tasks.length < wanted ? ", since this cluster allows no larger array" : "";
  const lines = [remarks, `submitted Slurm job ${job.id}: ${size}${capped}`];
  return { job, tasks, remarks: lines.filter(Boolean) };
}

/**
 * The pattern for sbatch's --output, so that Slurm's own messages, such as that time ran out, go
 * to the task's log.
 * A backslash would turn the pattern off, and has no escape.
 */
function logPattern(folder: string): string {
  return folder.includes("\\") ? "/dev/null" : `${folder.replaceAll("%", "%%")}/%A_%a.log`;
}

function writeScript({ line, plan, folder }: Regression, tasks: readonly Run[][]): string {
  const indexes = new Map(plan.tests.map((test, index) => [test, index]));
  const taskFile = resolve(folder.path("work", "tasks.json"));
  const content: TaskFile = {
    submission: randomUUID(),
    line,
    plan,
    folder: resolve(folder.root),
    tasks: tasks.map((runs) => runs.map(({ test, seed }) => [indexes.get(test)!, seed])),
  };
  writeOutput(taskFile, JSON.stringify(content));
  const program = fileURLToPath(new URL("regress-task.js", import.meta.url));
  const command = [process.execPath, program, taskFile, content.submission]
    .map(shellQuote)
    .join(" ");
  const script = resolve(folder.path("slurm", "task.sh"));
  const lines = [
    "#!/bin/sh",
    `exec >>${shellQuote(dirname(script))}/"$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID".log 2>&1`,
    `cd ${shellQuote(process.cwd())} || exit`,
    `exec ${command} "$SLURM_ARRAY_TASK_ID"`,
  ];
  writeOutput(script, `${lines.join("\n")}\n`);
  return script;
}
