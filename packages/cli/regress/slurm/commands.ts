// Slurm's own commands: sbatch, squeue, scancel and scontrol.
import { spawn } from "node:child_process";
import { UsageError } from "../../common/arguments.js";

export interface SlurmJob {
  readonly id: string;
  /** If a site option sent it to another cluster. */
  readonly cluster?: string;
}

/** One line of the queue: a task, or all the tasks that have not started. */
export interface QueueEntry {
  readonly state: string;
  readonly reason: string;
  /** It will not start until somebody releases it. */
  readonly held: boolean;
}

/** Slurm's default. */
const USUAL_ARRAY_SIZE = 1001;
const COMMAND_SECONDS = 300;
/** States and reasons such as `REQUEUE_HOLD`, `JobHeldAdmin` and `launch failed requeued held`. */
const HELD = /held|_hold|special_exit/i;
/**
 * A user's own filters could hide the job from squeue, or spare it from scancel. And if tsim runs
 * inside a job, its tasks would inherit that job's number of CPUs.
 */
const WITHHELD_VARIABLES = /^(SQUEUE_|SCANCEL_|SLURM_CPUS_PER_TASK$)/;

/** A command of Slurm's is missing, or has refused. */
class SlurmError extends UsageError {}

/** This machine does not have the command. */
export class SlurmMissing extends SlurmError {}

export async function submit(args: readonly string[]): Promise<{ job: SlurmJob; remarks: string }> {
  const { stdout, stderr } = await call("sbatch", ["--parsable", ...args]);
  // A site's wrapper may print other lines around it.
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(stdout) ?? [];
  if (id) return { job: { id, cluster }, remarks: stderr.trim() };
  throw new SlurmError(`sbatch gave no job number:\n${stdout}${stderr}`.trimEnd());
}

/** Empty only if Slurm says that the job has ended. Throws if it does not answer. */
export async function queued(job: SlurmJob, signal?: AbortSignal): Promise<QueueEntry[]> {
  const args = [...clusterOf(job), "--noheader", `--jobs=${job.id}`, "--format=%T|%r"];
  try {
    const { stdout, stderr } = await call("squeue", args, signal);
    const lines = [...stdout.matchAll(/^(\w+)\|(.*)$/gm)];
    if (lines.length === 0) refuseErrors("squeue", stderr);
    return lines.map(([line, state, reason]) => ({ state, reason, held: HELD.test(line) }));
  } catch (error) {
    // Slurm forgets a job some minutes after its end.
    if (/invalid job id/i.test((error as Error).message)) return [];
    throw error;
  }
}

export async function cancel(job: SlurmJob): Promise<void> {
  const { stderr } = await call("scancel", [...clusterOf(job), job.id]);
  refuseErrors("scancel", stderr);
}

/** The most tasks that an array may have here. */
export async function mostTasks(): Promise<number> {
  const { stdout } = await call("scontrol", ["show", "config"]).catch(() => ({ stdout: "" }));
  const size = Number(/^MaxArraySize\s*=\s*(\d+)/m.exec(stdout)?.[1]) || USUAL_ARRAY_SIZE;
  return Math.min(size, Number(/\bmax_array_tasks=(\d+)/.exec(stdout)?.[1]) || size);
}

/** These commands, or a site's wrappers of them, can report an error and still exit with 0. */
function refuseErrors(command: string, stderr: string): void {
  if (/error|timed out/i.test(stderr)) throw failure(command, stderr);
}

function failure(command: string, stderr: string): SlurmError {
  return new SlurmError(`${command} failed:\n${stderr}`.trimEnd());
}

function clusterOf({ cluster }: SlurmJob): string[] {
  return cluster ? [`--clusters=${cluster}`] : [];
}

/** `signal` stops the wait for an answer. */
function call(
  command: string,
  args: string[],
  signal?: AbortSignal,
): Promise<{ stdout: string; stderr: string }> {
  const env = Object.entries(process.env).filter(([name]) => !WITHHELD_VARIABLES.test(name));
  const child = spawn(command, args, {
    env: Object.fromEntries(env),
    stdio: ["ignore", "pipe", "pipe"],
    // Ctrl-C must not end sbatch between submitting the job and telling its number.
    detached: true,
    signal,
    timeout: COMMAND_SECONDS * 1000,
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text: string) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text: string) => (output.stderr += text));
  return new Promise((resolve, reject) => {
    child.on("error", ({ code, message }: NodeJS.ErrnoException) => {
      const cannot = `cannot run Slurm's ${command}`;
      if (code === "ENOENT") reject(new SlurmMissing(`${cannot}: it is not on the PATH`));
      else reject(new SlurmError(`${cannot}: ${message}`));
    });
    // The children of a wrapper that was killed may keep its output open.
    child.on("exit", () => {
      if (child.killed) reject(failure(command, `no answer in ${COMMAND_SECONDS} s`));
    });
    child.on("close", (status) => {
      if (status === 0) resolve(output);
      else reject(failure(command, output.stderr));
    });
  });
}
