// The CPU time that hard problems take, which the checks for a zero-delay loop make allowance for.

/**
 * In seconds of the process's CPU time: the total of the solves that have ended, and the start of
 * the one under way, or 0. It is shared memory because the command's watchdog is another thread.
 */
export const solverClock = new Float64Array(new SharedArrayBuffer(16));

const cpuSeconds = (): number => process.cpuUsage().user / 1e6;

/** Ends the timing of a solve, even of one that was killed, and gives the total so far. */
export function solverSeconds(): number {
  if (solverClock[1] > 0) solverClock[0] += cpuSeconds() - solverClock[1];
  solverClock[1] = 0;
  return solverClock[0];
}

export function timed<T>(solve: () => T): T {
  solverClock[1] = cpuSeconds();
  try {
    return solve();
  } finally {
    solverSeconds();
  }
}
