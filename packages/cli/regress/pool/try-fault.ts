// Runs the tests that could catch one planted fault, the shortest first, until one fails.
import { resolve } from "node:path";
import { UsageError } from "../../common/arguments.js";
import type { ResultsFolder } from "../store/folder.js";
import type { Finding, Plan, RunTrace } from "../store/format.js";
import { cleanRunsOf, identityOf, type Run } from "../store/plan.js";
import type { RunRequest } from "../worker/protocol.js";
import { START_SECONDS, type Supervised } from "./supervise.js";

/** A run with a fault hangs if it takes this many times as long as it did without. */
const PATIENCE = 10;
/** So that a run in which next to no time passed has some room too. */
const LEAST_TICKS = 1000;
const LEAST_STALL_SECONDS = 1;

export type Attempt = Omit<Supervised, "reusable">;

/** A run of the design with no fault on. */
interface CleanRun {
  readonly run: Run;
  readonly seconds: number;
  readonly tapeFile?: string;
  readonly trace: RunTrace;
  readonly reached: ReadonlySet<number>;
  readonly active: ReadonlySet<number>;
}

/** A Verilog bench has none. */
export function tapeFileOf(folder: ResultsFolder, { test, seed }: Run): string | undefined {
  return test.file && resolve(folder.path("work", `${test.folder}.${seed}.tape`));
}

/** They are ordered by simulated time, so that the same test catches a fault on any machine. */
export function readCleanRuns(folder: ResultsFolder, plan: Plan): CleanRun[] {
  const runs = cleanRunsOf(plan);
  const results = folder.readResults(plan, runs);
  const clean = runs.map((run) => {
    const { trace, seconds = 0 } = results.get(run) ?? {};
    if (!trace) throw new UsageError(`${folder.root} lacks the runs of the design with no fault`);
    const tapeFile = tapeFileOf(folder, run);
    return {
      run,
      seconds,
      tapeFile,
      trace,
      reached: new Set(trace.reached),
      active: new Set(trace.active),
    };
  });
  return clean.sort((a, b) => a.trace.ticks - b.trace.ticks);
}

/** `attempt` carries out one run, within so many seconds of real time. */
export async function tryFault(
  fault: number,
  clean: readonly CleanRun[],
  attempt: (request: RunRequest, seconds: number) => Promise<Attempt>,
): Promise<Attempt & { finding: Finding }> {
  const where = ({ run }: CleanRun): Pick<Finding, "test" | "seed"> => ({
    test: run.test.name,
    seed: run.seed,
  });
  const candidates = clean.filter(({ active }) => active.has(fault));
  const first = candidates[0] ?? clean.find(({ reached }) => reached.has(fault));
  let finding: Finding = first ? { verdict: "masked", ...where(first) } : { verdict: "unreached" };
  let last: Attempt = {
    status: 0,
    coverage: false,
    seconds: 0,
    imports: [],
    signalled: false,
  };
  for (const each of candidates) {
    const { run, seconds, tapeFile, trace } = each;
    const limits = {
      ticks: PATIENCE * trace.ticks + LEAST_TICKS,
      stallSeconds: Math.max(LEAST_STALL_SECONDS, Math.ceil(2 * seconds)),
    };
    const request = {
      kind: "run",
      ...identityOf(run),
      tapeFile,
      fault: { index: fault, ...limits },
    } as const;
    const { trace: seen, ...ending } = await attempt(request, PATIENCE * seconds + START_SECONDS);
    last = { ...ending, seconds: last.seconds + ending.seconds, warnings: undefined };
    if (last.failure) return { ...last, finding: { verdict: "caught", ...where(each) } };
    const ports = Object.keys(trace.ports).filter(
      (port) => seen && seen.ports[port] !== trace.ports[port],
    );
    if (ports.length > 0 && finding.verdict === "masked")
      finding = { verdict: "unnoticed", ...where(each), ports };
  }
  return { ...last, finding };
}
