// The errors that a testbench may want to catch.

/** Thrown inside a task that is cancelled, at its `await`, and by awaiting such a task. */
export class CancelledError extends Error {
  override readonly name = "CancelledError";
}

/** Thrown by a trigger that did not fire within its `timeout`. */
export class TimeoutError extends Error {
  override readonly name = "TimeoutError";
}

/** @internal Whether the error is that of an assertion of chai, Node or vitest. */
export function isFailedCheck(error: unknown): boolean {
  return error instanceof Error && /AssertionError/.test(`${error.name} ${error.constructor.name}`);
}

/** @internal Whether the error is a cancellation, or wraps one. */
export function isCancellation(error: unknown): boolean {
  return (
    error instanceof CancelledError ||
    (error instanceof Error && error.cause instanceof CancelledError)
  );
}
