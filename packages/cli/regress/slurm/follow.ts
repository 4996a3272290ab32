// Runs a regression on Slurm: submits it, takes results from the shared folder as they come, and
// cancels the job if it cannot see it through.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { writing } from "../../../support/files.js";
import { plural, printable } from "../../../support/text.js";
import { WarningPolicy, withName } from "../../../verilog-parser/index.js";
import { paint } from "../../common/terminal.js";
import type { Regression } from "../pool/pool.js";
import { SourceWatch } from "../pool/source-watch.js";
import type { Run } from "../store/plan.js";
import { cancel, queued, type QueueEntry } from "./commands.js";
import { forgetJob, recordJob } from "./job-record.js";
import { submitArray, type SubmittedArray } from "./submit.js";

/** The controller and the file server serve everyone, so the pauses grow with the job's age. */
const PAUSE = { least: 250, ofAge: 0.05, folder: 3000, queue: 30_000 };
const WIND_DOWN_MILLISECONDS = 10_000;
/** The ordinary reasons for which a job is pending. Any other may mean that it will never start. */
const USUAL_REASONS = /^(None|Priority|Resources|JobArrayTaskLimit|)$/;

/** Returns whether the -W flags made an error of a warning about the cluster. */
export async function runOnSlurm(
  regression: Regression,
  runs: readonly Run[],
  say: (text: string) => void,
): Promise<boolean> {
  const array = await submitArray(regression, runs);
  for (const remark of array.remarks) say(remark);
  const follower = new Follower(regression, array, say);
  await follower.follow();
  return follower.saidError;
}

class Follower {
  saidError = false;
  private readonly started = Date.now();
  private readonly said = new Set<string>();
  private readonly awaited: Set<Run>;
  private readonly sources: SourceWatch;

  constructor(
    private readonly regression: Regression,
    private readonly array: SubmittedArray,
    private readonly say: (text: string) => void,
  ) {
    this.awaited = new Set(array.tasks.flat());
    this.sources = new SourceWatch(regression.plan.sources);
  }

  async follow(): Promise<void> {
    let ended = false;
    try {
      recordJob(this.regression.folder, this.array.job);
      ended = await this.awaitEnd();
    } finally {
      if (!ended) await this.cancel();
    }
    this.refreshListings();
    this.collect();
    if (ended) this.explainMissing();
  }

  /** False if it was interrupted. */
  private async awaitEnd(): Promise<boolean> {
    const { signal } = this.regression;
    for (let askAt = 0; !signal.aborted;) {
      this.collect();
      if (this.awaited.size === 0) {
        await this.windDown();
        return true;
      }
      this.sources.check();
      const pause = Math.max(PAUSE.least, (Date.now() - this.started) * PAUSE.ofAge);
      if (Date.now() >= askAt) {
        if (await this.hasLeftQueue(signal)) return true;
        askAt = Date.now() + Math.min(4 * pause, PAUSE.queue);
      }
      await sleep(Math.min(pause, PAUSE.folder), undefined, { signal }).catch(() => {});
    }
    return false;
  }

  private collect(): void {
    const { folder, plan } = this.regression;
    for (const [run, result] of folder.readResults(plan, [...this.awaited])) {
      this.awaited.delete(run);
      this.regression.onResult(result);
      // Only this process can see that two tasks read different versions of a file.
      for (const source of result.imports) this.sources.noteLoad(source);
    }
  }

  /** A controller that does not answer says nothing about the job, which runs on without it. */
  private async hasLeftQueue(signal: AbortSignal): Promise<boolean> {
    const { job } = this.array;
    let entries: QueueEntry[];
    try {
      entries = await queued(job, signal);
    } catch (error) {
      if (signal.aborted) return false;
      this.warn(`still waiting, though ${(error as Error).message}`);
      return false;
    }
    for (const { state, reason, held } of entries) {
      if (held) {
        this.warn(
          `Slurm job ${job.id} is held (${reason}), and waits for scontrol release ${job.id}`,
        );
      } else if (state === "PENDING" && !USUAL_REASONS.test(reason)) {
        this.sayOnce(`Slurm job ${job.id} is waiting: ${reason}`);
      }
    }
    if (entries.length > 0) return false;
    forgetJob(this.regression.folder);
    return true;
  }

  /** Gives the tasks a moment to let go of the folder. If they do not, the job's record stays. */
  private async windDown(): Promise<void> {
    const deadline = AbortSignal.timeout(WIND_DOWN_MILLISECONDS);
    try {
      while ((await queued(this.array.job, deadline)).length > 0) await sleep(2 * PAUSE.least);
      forgetJob(this.regression.folder);
    } catch {
      // The next command in this folder asks again.
    }
  }

  /** Even as an error it stops nothing, since the job's results are as good as ever. */
  private warn(message: string): void {
    const policy = new WarningPolicy(this.regression.line.sources.warnings);
    const severity = policy.severityOf("slurm");
    if (severity) this.sayOnce(`${severity}: ${withName(message, "slurm")}`);
    this.saidError ||= severity === "error";
  }

  private async cancel(): Promise<void> {
    const { job } = this.array;
    try {
      await cancel(job);
    } catch (error) {
      return this.warn(
        `Slurm job ${job.id} may still run: ${(error as Error).message}; ` +
          `the folder cannot be used until it has ended; try scancel ${job.id}`,
      );
    }
    this.say(`cancelled Slurm job ${job.id}`);
    await this.windDown();
  }

  /** NFS may show an old listing of a folder for a minute, unless this machine has changed it. */
  private refreshListings(): void {
    for (const test of new Set([...this.awaited].map((run) => run.test))) {
      const file = this.regression.folder.path("runs", test.folder, ".refresh");
      writing(file, () => writeFileSync(file, ""));
      rmSync(file);
    }
  }

  private explainMissing(): void {
    const { job, tasks } = this.array;
    tasks.forEach((runs, index) => {
      const missing = runs.filter((run) => this.awaited.has(run)).length;
      if (missing === 0) return;
      const log = this.regression.folder.path("slurm", `${job.id}_${index}.log`);
      const lines = existsSync(log) ? readFileSync(log, "utf8").split("\n") : undefined;
      const reason = lines?.findLast(
        (line) => /error|not found|No such/i.test(line) && !line.startsWith("["),
      );
      const why = lines
        ? `see ${log}${reason ? `\n  ${printable(reason)}` : ""}`
        : "it left no log: it never started, or its node cannot reach the folder";
      this.sayOnce(`error: task ${index} left ${plural(missing, "run")} with no result; ${why}`);
    });
  }

  private sayOnce(text: string): void {
    if (!this.said.has(text)) this.say(paint.notices(text));
    this.said.add(text);
  }
}
