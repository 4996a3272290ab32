// Works through runs on this machine, several at once, and stores each result as it comes.
import { resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describeParameters } from "../../../coverage/index.js";
import { groupBy } from "../../../support/collections.js";
import { writeOutput } from "../../../support/files.js";
import { DEFAULT_WALL_LIMIT, type RegressLine } from "../options/flags.js";
import { repeatWithFault, repeatWithWaves } from "../options/repeat.js";
import type { ResultsFolder } from "../store/folder.js";
import type { Plan, RunResult } from "../store/format.js";
import { fingerprintOf, identityOf, nameOf, type Run } from "../store/plan.js";
import type { RunRequest } from "../worker/protocol.js";
import { SourceWatch } from "./source-watch.js";
import { supervise } from "./supervise.js";
import { type Attempt, readCleanRuns, tapeFileOf, tryFault } from "./try-fault.js";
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

interface Lane {
  worker?: WorkerProcess;
  reusable?: boolean;
}

class Pool {
  private readonly queue: Iterator<Run, undefined>;
  private readonly sources: SourceWatch;
  private readonly fingerprint: string;
  private readonly workers = new Set<WorkerProcess>();
  private clean: ReturnType<typeof readCleanRuns> | undefined;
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

  /** Has one worker at a time. */
  private async lane(): Promise<void> {
    const lane: Lane = {};
    try {
      for (let run; (run = this.take());) await this.runOne(lane, run);
    } catch (error) {
      this.stop();
      throw error;
    } finally {
      await this.retire(lane);
    }
  }

  private take(): Run | undefined {
    return this.stopped ? undefined : this.queue.next().value;
  }

  private async runOne(lane: Lane, run: Run): Promise<void> {
    const { plan, folder } = this.regression;
    let stored = false;
    try {
      const { signalled, ...ending } = await this.carryOut(lane, run);
      if (signalled) await sleep(SIGNAL_MILLISECONDS);
      if (this.stopped) return;
      const result = { fingerprint: this.fingerprint, ...identityOf(run), ...ending };
      const [log, closing] = [folder.pathOf(run, "log"), closingWords(result, plan, run)];
      if (lane.worker) lane.worker.moveOutput(log, closing);
      else writeOutput(log, `${closing}\n`);
      folder.writeResult(run, result);
      stored = true;
      this.regression.onResult(result);
    } finally {
      // A pattern such as runs/*/*.coverage.json must find only runs that count.
      if (!stored) folder.removeFile(run, "coverage");
    }
  }

  private carryOut(lane: Lane, run: Run): Promise<Attempt> {
    const { plan, folder } = this.regression;
    if (!run.test.fault) {
      const coverageFile = resolve(folder.pathOf(run, "coverage"));
      const tapeFile = this.regression.line.faults && tapeFileOf(folder, run);
      return this.attempt(lane, { kind: "run", ...identityOf(run), coverageFile, tapeFile });
    }
    const clean = (this.clean ??= readCleanRuns(folder, plan));
    return tryFault(run.test.fault.index, clean, (...args) => this.attempt(lane, ...args));
  }

  /** Starts another worker if the lane's cannot be used again. */
  private async attempt(lane: Lane, request: RunRequest, most = Infinity): Promise<Attempt> {
    const { line, folder } = this.regression;
    const { "--wall-limit": limit = DEFAULT_WALL_LIMIT, "--memory-limit": megabytes } = line.flags;
    if (!lane.reusable || !lane.worker?.isAlive) await this.retire(lane);
    const worker = (lane.worker ??= new WorkerProcess(line, folder, megabytes));
    this.workers.add(worker);
    if (this.stopped) worker.kill();
    const seconds = Math.min(limit, Math.ceil(most));
    const { reusable, ...ending } = await supervise(
      worker,
      request,
      { seconds, megabytes },
      this.sources,
    );
    // What earlier runs left on the heap would count against a later one's limit.
    lane.reusable = reusable && !line.flags["--isolate"] && !megabytes;
    return ending;
  }

  private async retire(lane: Lane): Promise<void> {
    if (!lane.worker) return;
    await lane.worker.retire();
    this.workers.delete(lane.worker);
    lane.worker = undefined;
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
  const { failure, finding } = result;
  if (finding) {
    const repeat = `to run it: ${repeatWithFault(plan, run.test.name, finding)}`;
    return [`${finding.verdict} ${run.test.name}`, failure?.report, repeat]
      .filter(Boolean)
      .join("\n");
  }
  if (!failure) return `PASS ${nameOf(result)}`;
  return `FAIL ${nameOf(result)}\n${failure.report}\n\nto repeat: ${repeatWithWaves(plan, run)}`;
}
