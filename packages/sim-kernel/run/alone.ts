// Runs a design that brings its own Verilog bench, and judges how it went.
import { isFailing, type Notice, noticeOfReport } from "../outcome/notice.js";
import {
  type Failure,
  type Fault,
  faultOfAbort,
  faultOfCrash,
  faultOfStop,
  overallStatus,
  Status,
} from "../outcome/status.js";
import { Timebase } from "../outcome/timebase.js";
import type {
  CompiledDesign,
  Report,
  Simulation,
  SimulationOptions,
} from "../runtime/interfaces/simulation.js";

/** A design may call $error at every cycle. All are told; this many go into the result. */
const MAX_KEPT_FAILURES = 100;

export interface AloneOptions extends Omit<SimulationOptions, "onReport" | "timeLimit"> {
  readonly timeout?: string;
  readonly stopOk?: boolean;
  /** Ends the run soon after its first $error. */
  readonly stopAtFailure?: boolean;
  /** Looked at whenever the event loop has turned. */
  readonly signal?: Pick<AbortSignal, "aborted" | "reason">;
  /** Hears of everything as it happens, failures too. */
  readonly onNotice: (notice: Notice) => void;
  readonly onProgress?: (ticks: bigint) => void;
}

export interface AloneResult {
  readonly status: number;
  readonly failures: Failure[];
  /** The simulated time at its end. */
  readonly time: string;
  /** It is closed, but its counters can be read. */
  readonly simulation: Simulation;
}

/** Rejects only if it cannot start. */
export async function runAlone(
  design: CompiledDesign,
  options: AloneOptions,
): Promise<AloneResult> {
  const { timeout, onNotice } = options;
  const timebase = new Timebase(design.info.precision);
  const failures: Failure[] = [];
  const fail = (fault: Fault | undefined): void => {
    if (!fault || failures.some(({ status }) => status === Status.internal)) return;
    const failure: Failure = { severity: "error", time: timebase.format(simulation.now), ...fault };
    failures.push(failure);
    if (!failure.quiet) onNotice(failure);
  };
  const onReport = (report: Report): void => {
    const notice = noticeOfReport(report, timebase);
    if (isFailing(notice) && failures.length < MAX_KEPT_FAILURES) {
      failures.push({ ...notice, status: Status.failed });
    }
    onNotice(notice);
  };
  const timeLimit = timeout === undefined ? undefined : timebase.floor(timeout);
  const simulation = design.start({ ...options, timeLimit, onReport });
  fail(await runToEnd(simulation, options, failures).catch(faultOfCrash));
  try {
    const stop = simulation.close();
    fail(stop && faultOfStop(stop, options));
  } catch (error) {
    fail(faultOfCrash(error));
  }
  const status = overallStatus(failures.map((failure) => failure.status));
  return { status, failures, time: timebase.format(simulation.now), simulation };
}

async function runToEnd(
  simulation: Simulation,
  options: AloneOptions,
  failures: readonly Failure[],
): Promise<Fault | undefined> {
  const { signal, onProgress } = options;
  while (!signal?.aborted) {
    const stop = simulation.advance();
    if (stop.kind !== "paused" && stop.kind !== "woken") return faultOfStop(stop, options);
    if (options.stopAtFailure && failures.length > 0) return undefined;
    onProgress?.(simulation.now);
    await new Promise(setImmediate);
  }
  return faultOfAbort(signal.reason);
}
