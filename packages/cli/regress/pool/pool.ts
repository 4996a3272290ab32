// Works through runs on this machine, several at once, and stores each result as it comes.
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeParameters } from "../../../coverage/index.js";
import { groupBy } from "../../../support/collections.js";
import { DEFAULT_WALL_LIMIT, type RegressLine } from "../options/flags.js";
import { repeatWithWaves } from "../options/repeat.js";
import type { ResultsFolder } from "../store/folder.js";
import type { Plan, RunResult } from "../store/format.js";
import { fingerprintOf, identityOf, nameOf, type Run } from "../store/plan.js";
import { SourceWatch } from "./source-watch.js";
import { supervise } from "./supervise.js";
import { WorkerProcess } from "./worker-process.js";

/** A regression that is under way. */
export interface Regression {
  readonly line: RegressLine;
  readonly plan: Plan;
  readonly folder: ResultsFolder;
  /** Stops it. Runs that are under way are left with no result. */
  readonly signal: AbortSignal;
  onResult(result: RunResult): void;
}

/**
 * Slurm signals a task's processes in any order. If a worker got one, we wait this long for ours.
 */
const SIGNAL_MILLISECONDS = 500;

export function runInPool(
  regression: Regression,
  runs: readonly Run[],
  jobs: number,
): Promise<void> {
  return new Pool(regression, runs).run(Math.min(jobs, runs.length));
}

class Pool {
  private readonly queue: Iterator<Run, undefined>;
  private readonly sources: SourceWatch;
  private readonly fingerprint: string;
  private readonly workers = new Set<WorkerProcess>();
  private stopped = false;

  constructor(
    private readonly regression: Regression,
    runs: readonly Run[],
  ) {
    this.queue = inRunningOrder(runs, regression.plan).values();
    this.sources = new SourceWatch(regression.plan.sources);
    this.fingerprint = fingerprintOf(regression.plan);
  }

  async run(jobs: number): Promise<void> {
    const { signal } = this.regression;
    this.stopped = signal.aborted;
    signal.addEventListener("abort", this.stop);
    const lanes = await Promise.allSettled(Array.from({ length: jobs }, () => this.lane()));
    signal.removeEventListener("abort", this.stop);
    for (const lane of lanes) if (lane.status === "rejected") throw lane.reason;
  }

  private readonly stop = (): void => {
    this.stopped = true;
    for (const worker of this.workers) worker.kill();
  };

  /** Runs one worker at a time, and starts another whenever one cannot be used again. */
  private async lane(): Promise<void> {
    try {
      for (let run = this.take(); run;) run = await this.useWorker(run);
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  /** Gives the run that the next worker is to begin with. */
  private async useWorker(first: Run): Promise<Run | undefined> {
    const { line, folder } = this.regression;
    const { "--memory-limit": memoryLimit, "--isolate": isolate } = line.flags;
    const worker = new WorkerProcess(line, folder, memoryLimit);
    this.workers.add(worker);
    try {
      for (let run: Run | undefined = first; run; run = this.take()) {
        const reusable = await this.runOne(worker, run);
        // What earlier runs left on the heap would count against a later one's limit.
        if (!reusable || isolate || memoryLimit || !worker.isAlive) break;
      }
    } catch (error) {
      worker.kill();
      throw error;
    } finally {
      await worker.retire();
      this.workers.delete(worker);
    }
    return this.take();
  }

  private take(): Run | undefined {
    return this.stopped ? undefined : this.queue.next().value;
  }

  /** Returns whether the worker can be used for another run. */
  private async runOne(worker: WorkerProcess, run: Run): Promise<boolean> {
    const { line, plan, folder } = this.regression;
    const { "--wall-limit": seconds = DEFAULT_WALL_LIMIT, "--memory-limit": megabytes } =
      line.flags;
    const identity = identityOf(run);
    const coverageFile = resolve(folder.pathOf(run, "coverage"));
    let stored = false;
    try {
      const { reusable, signalled, ...ending } = await supervise(
        worker,
        { kind: "run", ...identity, coverageFile },
        { seconds, megabytes },
        this.sources,
      );
      if (signalled) await sleep(SIGNAL_MILLISECONDS);
      if (this.stopped) return false;
      const result = { fingerprint: this.fingerprint, ...identity, ...ending };
      worker.moveOutput(folder.pathOf(run, "log"), closingWords(result, plan, run));
      folder.writeResult(run, result);
      stored = true;
      this.regression.onResult(result);
      return reusable;
    } finally {
      // A pattern such as runs/*/*.coverage.json must find only runs that count.
      if (!stored) folder.removeFile(run, "coverage");
    }
  }
}

/**
 * The first seed of everything comes first, so that every test has been tried early on. The rest
 * go by combination and then by seed, so that a worker seldom has to load another design.
 */
function inRunningOrder(runs: readonly Run[], { seeds }: Plan): Run[] {
  const later = runs.filter(({ seed }) => seed !== seeds.first).sort((a, b) => a.seed - b.seed);
  const byDesign = groupBy(later, ({ test }) => describeParameters(test.parameters));
  return [runs.filter(({ seed }) => seed === seeds.first), ...byDesign.values()].flat();
}

function closingWords(result: RunResult, plan: Plan, run: Run): string {
  const { failure } = result;
  if (!failure) return `PASS ${nameOf(result)}`;
  return `FAIL ${nameOf(result)}\n${failure.report}\n\nto repeat: ${repeatWithWaves(plan, run)}`;
}
