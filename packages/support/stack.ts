// Finds the user's own lines in a JavaScript stack.
import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { storedPath } from "./paths.js";

const FRAME = /^\s+at (?:async )?(?:.*? \()?(.+?):(\d+):(\d+)\)?$/;
/** The folder of the bundle, or of the packages when tsim runs from its source. */
const OWN_FOLDER = fileURLToPath(
  new URL(import.meta.url.endsWith(".ts") ? ".." : ".", import.meta.url),
);

export interface Frame {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** The places in an error's stack that lie outside tsim, Node and node_modules, innermost first. */
export function userFrames(error: unknown): Frame[] {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return stack.split("\n").flatMap((text) => {
    const [, place, line, column] = FRAME.exec(text) ?? [];
    const file = place?.startsWith("file:") ? fileURLToPath(place) : place;
    return file && isUsers(file) ? [{ file: userPath(file), line: +line, column: +column }] : [];
  });
}

export function isUsers(file: string): boolean {
  return isAbsolute(file) && !file.startsWith(OWN_FOLDER) && !/[\\/]node_modules[\\/]/.test(file);
}

/** A path as the user would write it. */
export function userPath(file: string): string {
  const near = storedPath(file);
  return near.startsWith("../..") ? file : near;
}

/**
 * The stack of the async functions that would go on if `resolve` were called, without calling it.
 * V8 builds an async stack by following a promise to whatever awaits it, so we put a promise that
 * never settles in front of `resolve` and look from there. Waiting therefore records nothing.
 */
export function inspectAwaiter(
  resolve: (value: never) => unknown,
  take: (at: Error) => void,
): void {
  const look = (): Promise<never> => {
    const limit = Error.stackTraceLimit;
    Error.stackTraceLimit = 100;
    const at = new Error();
    Error.stackTraceLimit = limit;
    take(at);
    return new Promise(() => {});
  };
  void Promise.resolve().then(look).then(resolve);
}

/** Extends an error's stack with that of `inspectAwaiter`, or failing that with `otherwise`. */
export function addAwaiter(
  error: Error,
  resolve: (value: never) => unknown,
  otherwise: Error | undefined,
  done: () => void,
): void {
  inspectAwaiter(resolve, (awaiter) => {
    const source = userFrames(awaiter).length > 0 ? awaiter : otherwise;
    Reflect.set(error, "stack", error.stack + (source?.stack?.replace(/^.*/, "") ?? ""));
    done();
  });
}
