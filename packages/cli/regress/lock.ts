// Locks a results folder for one command, so that it harms neither a user's files nor another
// regression.
import * as fs from "node:fs";
import { hostname } from "node:os";
import { makeFolder, writing } from "../../support/files.js";
import { UsageError } from "../common/arguments.js";
import { say } from "../common/terminal.js";
import { hasJob, refuseLiveJob } from "./slurm/job-record.js";
import { ENTRIES, type ResultsFolder } from "./store/folder.js";
import type { Plan } from "./store/format.js";
import { runsOf } from "./store/plan.js";

const HEARTBEAT_MILLISECONDS = 5000;
/**
 * Another machine's process cannot be seen, so its lock counts until it goes untouched for this
 * long.
 */
const STALE_MILLISECONDS = 60_000;

/** Calls `work` with the plan that the folder already holds, if any. */
export async function withFolder<T>(
  folder: ResultsFolder,
  work: (earlier: Plan | undefined) => Promise<T>,
): Promise<T> {
  const isNew = !fs.existsSync(folder.root);
  if (!isNew) refuseForeign(folder);
  const unlock = lock(folder);
  try {
    const earlier = folder.readPlan();
    await refuseLiveJob(folder);
    makeFolder(folder.path("work"));
    try {
      return await work(earlier);
    } finally {
      // A job that may still run needs its files, and the next command must find its record.
      if (!hasJob(folder)) tidy(() => fs.rmSync(folder.path("work"), { recursive: true }));
    }
  } finally {
    unlock();
    // This succeeds only if the command could not start, and left it empty.
    if (isNew) tidy(() => fs.rmdirSync(folder.root));
  }
}

/** Empties the folder. Forgetting --resume must not cost hours of results, so those are kept. */
export function discard(folder: ResultsFolder, earlier: Plan): void {
  const runs = runsOf(earlier);
  const finished = folder.readResults(earlier, runs).size;
  if (finished === 0 || finished === runs.length) return folder.clear();
  folder.setAside();
  say(`the unfinished regression in ${folder.root} has moved to ${folder.path("previous")}`);
}

function refuseForeign(folder: ResultsFolder): void {
  if (!fs.statSync(folder.root).isDirectory()) {
    throw new UsageError(`${folder.root} is not a folder; name another with --out`);
  }
  const names = fs.readdirSync(folder.root);
  if (names.length === 0 || folder.readPlan() || holderOf(folder.path("lock"))) return;
  throw new UsageError(
    `${folder.root} holds other files and no ${ENTRIES.plan}; name a new or empty folder with --out`,
  );
}

function lock(folder: ResultsFolder): () => void {
  const file = folder.path("lock");
  const holder = holderOf(file);
  if (holder?.alive) {
    throw new UsageError(
      `${folder.root} is in use by process ${holder.pid} on ${holder.host}; ` +
        `wait for it, name another folder with --out, or remove ${file} if that is no regression`,
    );
  }
  makeFolder(folder.root);
  writing(folder.root, () => {
    if (holder) fs.rmSync(file);
    fs.writeFileSync(file, `tsim ${process.pid} ${hostname()}\n`, { flag: "wx" });
  });
  const beat = (): void => tidy(() => fs.utimesSync(file, new Date(), new Date()));
  const timer = setInterval(beat, HEARTBEAT_MILLISECONDS).unref();
  return () => {
    clearInterval(timer);
    tidy(() => fs.rmSync(file));
  };
}

function holderOf(file: string): { pid: number; host: string; alive: boolean } | undefined {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  const match = stats?.isFile() && /^tsim (\d+) (.*)\n$/.exec(fs.readFileSync(file, "utf8"));
  if (!stats || !match) return undefined;
  const [pid, host] = [Number(match[1]), match[2]];
  const isRecent = Date.now() - stats.mtimeMs < STALE_MILLISECONDS;
  return { pid, host, alive: host === hostname() ? pid !== process.pid && exists(pid) : isRecent };
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Housekeeping whose failure takes nothing from the results. */
function tidy(work: () => void): void {
  try {
    work();
  } catch {
    // The next regression in the folder copes with what is left.
  }
}
