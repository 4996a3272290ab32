// Runs one test in a worker under the time and memory limits, and turns a crash into a failure.
import { Status } from "../../../sim-kernel/index.js";
import type { RunFailure, RunResult } from "../store/format.js";
import type { Ending, Reply, RunRequest } from "../worker/protocol.js";
import type { SourceWatch } from "./source-watch.js";
import type { Death, WorkerProcess } from "./worker-process.js";

export interface Limits {
  readonly seconds: number;
  readonly megabytes?: number;
}

export interface Supervised extends Ending, Pick<RunResult, "seconds" | "imports"> {
  readonly reusable: boolean;
  /** It may have been hit by a signal that is meant for the whole regression. */
  readonly signalled: boolean;
}

/** The extra time allowed before a run starts, so that a worker's start-up never fails a run. */
export const START_SECONDS = 60;
const MEMORY_POLL_MILLISECONDS = 50;
const HEAP_EXHAUSTED =
  /JavaScript heap out of memory|Fatal (process|JavaScript) (OOM|out of memory)/i;

/** Throws `SourceChanged` if the run may have seen other sources than the plan's. */
export async function supervise(
  worker: WorkerProcess,
  request: RunRequest,
  limits: Limits,
  sources: SourceWatch,
): Promise<Supervised> {
  const guard = new LimitGuard(worker, limits);
  try {
    worker.send(request);
    let reply = await worker.next();
    if (reply.kind === "started") {
      sources.check(reply.files);
      guard.startClock();
      reply = await worker.next();
    }
    guard.checkMemory();
    sources.check();
    const ended = reply.kind === "ended" ? reply : undefined;
    const ending = endingOf(reply, guard.breach, worker, limits);
    const signal = reply.kind === "died" ? reply.signal : undefined;
    const loaded = ended?.loaded.flatMap(({ fresh, ...source }) =>
      sources.noteLoad(source, fresh) ? [source] : [],
    );
    const imported = ended?.files.map((file) => sources.add(file));
    return {
      ...ending,
      seconds: guard.seconds(),
      imports: [...(imported ?? []), ...(loaded ?? [])],
      reusable: ended?.reusable === true && !guard.breach && !isInterrupted(ended.ending),
      signalled: signal === "SIGTERM" || signal === "SIGINT" || isInterrupted(ending),
    };
  } finally {
    guard.stop();
  }
}

type Breach = "wall-limit" | "out-of-memory";

class LimitGuard {
  breach: Breach | undefined;
  private started = performance.now();
  private clock: NodeJS.Timeout;
  private readonly poll: NodeJS.Timeout | undefined;

  constructor(
    private readonly worker: WorkerProcess,
    private readonly limits: Limits,
  ) {
    this.clock = this.alarm(limits.seconds + START_SECONDS);
    if (limits.megabytes === undefined) return;
    this.poll = setInterval(() => this.checkMemory(), MEMORY_POLL_MILLISECONDS);
  }

  startClock(): void {
    clearTimeout(this.clock);
    this.started = performance.now();
    this.clock = this.alarm(this.limits.seconds);
  }

  seconds(): number {
    return Math.round(performance.now() - this.started) / 1000;
  }

  checkMemory(): void {
    const { megabytes } = this.limits;
    if (megabytes === undefined || this.worker.peakMemory() <= megabytes) return;
    this.breach ??= "out-of-memory";
    this.worker.kill();
  }

  stop(): void {
    clearTimeout(this.clock);
    clearInterval(this.poll);
  }

  private alarm(seconds: number): NodeJS.Timeout {
    return setTimeout(() => {
      this.breach ??= "wall-limit";
      this.worker.interrupt();
    }, seconds * 1000);
  }
}

function endingOf(
  reply: Reply | Death,
  breach: Breach | undefined,
  worker: WorkerProcess,
  { seconds, megabytes }: Limits,
): Ending {
  if (breach === "wall-limit") {
    // An interrupted test says how far it came, and what each of its tasks waited for.
    const report = reply.kind === "ended" ? reply.ending.failure?.report : undefined;
    const details = report?.replace(/^error: interrupted\n/, "");
    return failed(breach, `still running after ${seconds} s of real time (--wall-limit)`, details);
  }
  if (breach || (reply.kind === "died" && HEAP_EXHAUSTED.test(worker.outputTail()))) {
    const limit = megabytes ? `over ${megabytes} MB (--memory-limit)` : "Node's heap is full";
    return failed("out-of-memory", `out of memory: ${limit}`);
  }
  if (reply.kind === "ended") return reply.ending;
  if (reply.kind === "refused") {
    const [first, ...rest] = reply.message.split("\n");
    return { ...failed("crash", first, rest.join("\n")), status: Status.cannotStart };
  }
  if (reply.kind !== "died") throw new Error(`a worker answered "${reply.kind}" out of turn`);
  const hint = reply.signal === "SIGKILL" ? "  the system does that when memory runs out" : "";
  return failed("crash", `the run's process ${reply.how}`, hint);
}

function failed(kind: RunFailure["kind"], message: string, details = ""): Ending {
  const report = `error: ${message}\n${details}`.trimEnd();
  return { status: Status.didNotEnd, failure: { kind, message, report }, coverage: false };
}

function isInterrupted({ status }: Ending): boolean {
  return status === Status.SIGINT || status === Status.SIGTERM;
}
