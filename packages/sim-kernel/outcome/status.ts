// Why a run failed, and the exit status that goes with it.
import { OutputError } from "../../support/files.js";
import type { Stop } from "../runtime/interfaces/simulation.js";
import type { Notice } from "./notice.js";

/** The command's exit statuses. */
export const Status = {
  passed: 0,
  failed: 1,
  cannotStart: 2,
  didNotEnd: 3,
  internal: 70,
  SIGINT: 130,
  SIGTERM: 143,
} as const;

/** A notice that fails the run. */
export interface Failure extends Notice {
  /** The exit status that it calls for. Never 0. */
  readonly status: number;
  /** The reader of the output has gone, as `head` does, and wants no complaint. */
  readonly quiet?: boolean;
}

/** A failure before it is given its time. */
export type Fault = Omit<Failure, "severity" | "time">;

/** What is wrong with a simulation that stopped this way, whatever else was running. */
export function faultOfStop(
  stop: Stop,
  options: { readonly timeout?: string; readonly stopOk?: boolean },
): Fault | undefined {
  if (stop.kind === "time-limit") {
    return { status: Status.didNotEnd, message: `timeout: still running after ${options.timeout}` };
  }
  if (stop.kind === "stalled") {
    return { status: Status.didNotEnd, message: stop.message, location: stop.location };
  }
  if (stop.kind !== "finished") return undefined;
  const { by, status, location } = stop;
  if (by === "$stop" && !options.stopOk) {
    const message = "$stop was called; --stop-ok makes it end the run like $finish";
    return { status: Status.failed, message, location };
  }
  if (by === "$finish_and_return" && status) {
    // The system keeps eight bits, and 256 must not turn into success.
    return { status: status & 255 || Status.failed, message: `${by}(${status})`, location };
  }
  return undefined;
}

/** For what the kernel threw: output that could not be written, or a bug. */
export function faultOfCrash(error: unknown): Fault {
  if (error instanceof OutputError) {
    return { status: Status.internal, message: error.message, quiet: error.code === "EPIPE" };
  }
  const text = error instanceof Error ? error.stack : String(error);
  return { status: Status.internal, message: `a bug in tsim; please report it\n${text}` };
}

/** For a run that was told to stop: by a signal's name, by lost output, or for any other reason. */
export function faultOfAbort(reason: unknown): Fault {
  if (reason instanceof OutputError) return faultOfCrash(reason);
  return { status: reason === "SIGTERM" ? Status.SIGTERM : Status.SIGINT, message: "interrupted" };
}

/** A bug, lost output or an interruption, after which no further test is run. */
export function isGrave(status: number): boolean {
  return status === Status.internal || status === Status.SIGINT || status === Status.SIGTERM;
}

/** One status for several: a grave one, then the user's own, then the first. */
export function overallStatus(statuses: readonly number[]): number {
  const failing = statuses.filter((status) => status !== Status.passed);
  return (
    failing.find(isGrave) ??
    failing.find((status) => status !== Status.failed && status !== Status.didNotEnd) ??
    failing[0] ??
    Status.passed
  );
}
