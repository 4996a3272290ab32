// The errors that a testbench may want to catch, and the refusal of mistakes that would otherwise
// pass in silence, since testbenches run without a type check.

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

/** @internal Calling one runs none of its code, so the test would pass with nothing checked. */
export function refuseGenerator(owner: string, body: unknown): void {
  if (!Object.prototype.toString.call(body).endsWith("GeneratorFunction]")) return;
  throw new TypeError(
    `${owner} cannot be a generator: write an async function, with await for yield`,
  );
}

/**
 * @internal Makes a class's objects throw on a member that they lack, for which `explain` gives
 * text. The trap ends the chain of prototypes, so the members that exist cost nothing more.
 */
export function guardMembers<T extends object>(
  prototype: T,
  explain: (object: T, name: string, writing: boolean) => string | undefined,
): void {
  const refuse = (object: T, name: string | symbol, writing: boolean): void => {
    if (typeof name !== "string" || name in Object.prototype) return;
    const message = explain(object, name, writing);
    if (message !== undefined) throw new TypeError(message);
  };
  const trap: ProxyHandler<object> = {
    get(target, name, object) {
      refuse(object, name, false);
      return Reflect.get(target, name, object);
    },
    set(target, name, value, object) {
      refuse(object, name, true);
      return Reflect.set(target, name, value, object);
    },
  };
  Object.setPrototypeOf(prototype, new Proxy({}, trap));
}

/** @internal Whether a member's name is what `object[3]` gives. */
export function isIndex(name: string): boolean {
  return /^-?\d/.test(name);
}
