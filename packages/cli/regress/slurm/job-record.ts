// Remembers the job that writes into a folder, since a job outlives a command that is killed.
// The record goes only once Slurm has said that the job is over.
import { existsSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { writeOutput } from "../../../support/files.js";
import { UsageError } from "../../common/arguments.js";
import type { ResultsFolder } from "../store/folder.js";
import { queued, type QueueEntry, type SlurmJob, SlurmMissing } from "./commands.js";

const recordOf = (folder: ResultsFolder): string => folder.path("work", "slurm-job");

export function recordJob(folder: ResultsFolder, { id, cluster = "" }: SlurmJob): void {
  writeOutput(recordOf(folder), `${id};${cluster};${realpathSync(folder.root)}`);
}

export function hasJob(folder: ResultsFolder): boolean {
  return existsSync(recordOf(folder));
}

export function forgetJob(folder: ResultsFolder): void {
  rmSync(recordOf(folder), { force: true });
}

export async function refuseLiveJob(folder: ResultsFolder): Promise<void> {
  if (!hasJob(folder)) return;
  const [id, cluster, ...path] = readFileSync(recordOf(folder), "utf8").split(";");
  let entries: QueueEntry[];
  try {
    entries = await queued({ id, cluster });
  } catch (error) {
    // No job writes to a copy of the folder on a machine that has no Slurm.
    const isCopy = path.join(";") !== realpathSync(folder.root);
    if (error instanceof SlurmMissing && isCopy) return forgetJob(folder);
    throw new UsageError(
      `cannot tell whether Slurm job ${id} is still writing to ${folder.root}: ${(error as Error).message}\n` +
        `try again, or remove ${recordOf(folder)} if you know that the job has ended`,
    );
  }
  if (entries.length === 0) return forgetJob(folder);
  const [what, remedy] = entries.some(({ held }) => held)
    ? ["is held, and would write", `release it with scontrol release ${id}`]
    : ["is still writing", "wait for it"];
  throw new UsageError(
    `Slurm job ${id} ${what} to ${folder.root}; ${remedy}, or end it with scancel ${id}`,
  );
}
