// Watches the main thread's heartbeat. Only the inspector can run code in a thread that is busy.
import { workerData } from "node:worker_threads";

const LOOK_MILLISECONDS = 250;

export interface WatchdogData {
  /** The main thread counts it up while its event loop turns. Below 0, the watch is over. */
  readonly heartbeat: Int32Array;
  /** CPU time, so that neither a breakpoint nor a wait for another process counts. */
  readonly seconds: number;
  /** The constraint solver's clock, and the share of its time that does not count. */
  readonly solver: { readonly clock: Float64Array; readonly allowance: number };
  /** What to evaluate in the main thread, before the code that blocks it is killed. */
  readonly expression: string;
}

/** Node calls this if the file is loaded into the thread of the module hooks. */
export function initialize(data: WatchdogData): void {
  watch(data).unref();
}

// Otherwise the file is a worker thread's program.
if (workerData?.heartbeat) watch(workerData);

function watch({ heartbeat, seconds, solver, expression }: WatchdogData): NodeJS.Timeout {
  let last = { beat: -1, cpu: 0 };
  return setInterval(() => {
    const beat = Atomics.load(heartbeat, 0);
    if (beat < 0) return;
    const [now, [solved, since]] = [process.cpuUsage().user / 1e6, solver.clock];
    const cpu = now - solver.allowance * (solved + (since > 0 ? now - since : 0));
    const blocked = beat === last.beat && cpu - last.cpu >= seconds;
    if (blocked || beat !== last.beat) last = { beat, cpu };
    if (blocked && process.features.inspector) interrupt(expression);
  }, LOOK_MILLISECONDS);
}

function interrupt(expression: string): void {
  const session = new (process.getBuiltinModule("node:inspector").Session)();
  session.connectToMainThread();
  session.post("Runtime.evaluate", { expression });
  session.post("Runtime.terminateExecution");
  session.disconnect();
}
