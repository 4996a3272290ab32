// Ends a testbench that loops without ever awaiting, which would also keep Ctrl-C from being heard.
import { register } from "node:module";
import { Worker } from "node:worker_threads";
import { DEFAULT_STALL_LIMIT, SOLVER_ALLOWANCE, solverClock } from "../../tb-api/index.js";
import { HOOKS_ARE_SYNCHRONOUS } from "../loader/add-hooks.js";
import type { WatchdogData } from "./watchdog-thread.js";

const HEARTBEAT_MILLISECONDS = 100;
const HANDLER = "tsim.blocked";

/** A reference model may really compute for a while, so it gets this many times the stall limit. */
const PATIENCE = 4;

/**
 * Calls `onBlocked` in the middle of whatever runs, once the event loop has not turned for too
 * long. The error's stack shows where that is. That code is then killed, along with the promise
 * jobs that are due, and the event loop goes on. Returns the function that ends the watch.
 */
export function startWatchdog(
  stallLimit: number | undefined,
  onBlocked: (at: Error) => void,
): () => void {
  const seconds = Math.max(1, PATIENCE * (stallLimit ?? DEFAULT_STALL_LIMIT));
  const heartbeat = new Int32Array(new SharedArrayBuffer(4));
  const handler = (): void => {
    // The user's line may lie under many frames of the constraint solver.
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 300;
    const at = new Error();
    Error.stackTraceLimit = limit;
    onBlocked(at);
    forgetCallbacks();
  };
  Object.assign(globalThis, { [Symbol.for(HANDLER)]: handler });
  const timer = setInterval(() => Atomics.add(heartbeat, 0, 1), HEARTBEAT_MILLISECONDS).unref();
  const expression = `globalThis[Symbol.for("${HANDLER}")]()`;
  const solver = { clock: solverClock, allowance: SOLVER_ALLOWANCE };
  const data: WatchdogData = { heartbeat, seconds, solver, expression };
  const program = new URL("watchdog-thread.js", import.meta.url);
  if (HOOKS_ARE_SYNCHRONOUS) {
    // With no flags or environment, so that it does not load what `--import` names.
    new Worker(program, { workerData: data, execArgv: [], env: {} }).unref();
  } else {
    // The thread of the module hooks is there already, and idle. Another would be slow to start.
    register(program, { data });
  }
  return () => {
    clearInterval(timer);
    Atomics.store(heartbeat, 0, -1);
  };
}

/**
 * Node keeps a stack of the callbacks that are running, and aborts if one is killed and so stays
 * on it. Its handling of an uncaught exception is the one thing that empties that stack.
 */
function forgetCallbacks(): void {
  if (process.hasUncaughtExceptionCaptureCallback()) return;
  process.setUncaughtExceptionCaptureCallback(() => {});
  (process as { _fatalException?: (error: Error) => void })._fatalException?.(new Error());
  process.setUncaughtExceptionCaptureCallback(null);
}
