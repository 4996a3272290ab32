// Keeps what a testbench does to the whole process from passing unnoticed.
import { format, promisify } from "node:util";
import { userFrames } from "../../../support/stack.js";
import type { TestSource } from "../lint/source.js";
import { TestFailure } from "./result.js";
import type { Runtime } from "./runtime.js";

/** @internal */
export interface ProcessHandlers {
  /** A rejection that nothing handled, or an exception in a timer or another callback. */
  stray(error: unknown): void;
  /** Returns if the call is not the test's, and throws otherwise. */
  exit(code: number): void;
  /** Node has nothing left to wait for. */
  drained(): void;
}

const STRAY_EVENTS = ["unhandledRejection", "uncaughtException"] as const;
/** Marks our listeners and methods, for when several simulations run at once. */
const DISPLACED = Symbol.for("tsim.displaced");

type Listener = ((error: unknown, ...rest: unknown[]) => void) & { [DISPLACED]?: Listener[] };
/** @internal */
export type Method = ((...args: unknown[]) => unknown) & { [DISPLACED]?: Method };

// The process is shared, so this file alone knows of all the runs in it.
const running: Runtime[] = [];
let acting: Runtime | undefined;
/** By the place that declares a test: its text, and how to fail its latest run. */
const declared = new Map<string, { source: TestSource; fail?(error: unknown): void }>();

/** @internal Has `fail`, or no one, take the stray errors that come from the text of this test. */
export function claimStrays(source: TestSource, fail?: (error: unknown) => void): void {
  declared.set(JSON.stringify(source.location), { source, fail });
}

/** @internal Node does not say whose a stray error is, but its stack may name another test. */
export function otherOwner(error: unknown, own: TestSource): ((error: unknown) => void) | void {
  const frames = userFrames(error);
  if (own.holdsAny(frames)) return;
  return [...declared.values()].find(({ source }) => source.holdsAny(frames))?.fail;
}

/** @internal The run that the code now running belongs to, if that can be told. */
export function activeRun(): Runtime | undefined {
  if (acting) return acting;
  return running.length === 1 ? running[0] : running.find((run) => run.scheduler.current);
}

/** @internal Does work for a run, which may have ended. `fail` takes what it throws or rejects. */
export function actFor(runtime: Runtime, fail: (error: unknown) => void, work: () => void): void {
  const release = takeOver("unhandledRejection", (error) => fail(error));
  const outer = acting;
  acting = runtime;
  try {
    work();
  } catch (error) {
    fail(error);
  } finally {
    acting = outer;
    release();
  }
}

/** @internal Takes effect until the returned function is called. */
export function guardProcess(runtime: Runtime, handlers: ProcessHandlers): () => void {
  const stray = (error: unknown): void => {
    if (!acting && (activeRun() ?? runtime) === runtime) handlers.stray(error);
  };
  const undo = [
    ...STRAY_EVENTS.map((event) => takeOver(event, stray)),
    intercept(process, "exit", (inner, args) => {
      handlers.exit(Number(args[0] ?? 0));
      return inner(...args);
    }),
    intercept(console, "assert", (_, [condition, ...message]) =>
      throwUnless(condition, ...message),
    ),
  ];
  const drained = (): void => handlers.drained();
  process.on("beforeExit", drained);
  running.push(runtime);
  return () => {
    running.splice(running.indexOf(runtime), 1);
    process.off("beforeExit", drained);
    for (const restore of undo) restore();
  };
}

/**
 * @internal Has `around` called in place of a method, until the returned function is called.
 * Simulations end in any order, so one that has ended stays in the chain until it is outermost.
 */
export function intercept(
  object: object,
  name: string,
  around: (inner: Method, args: unknown[], receiver: unknown, self: Method) => unknown,
): () => void {
  const owner = object as Record<string, Method>;
  const inner = owner[name];
  const guarded: Method = function (this: unknown, ...args) {
    if (guarded[DISPLACED]) return inner.apply(this, args);
    return around((...given) => inner.apply(this, given), args, this, guarded);
  };
  owner[name] = Object.assign(guarded, { [promisify.custom]: Object(inner)[promisify.custom] });
  return () => {
    guarded[DISPLACED] = inner;
    for (let method = owner[name]; method[DISPLACED];) method = owner[name] = method[DISPLACED];
  };
}

/** Node's `console.assert` only prints, and the test would pass. */
function throwUnless(condition: unknown, ...message: unknown[]): void {
  if (!condition)
    throw new Error(`console.assert failed${message.length > 0 ? `: ${format(...message)}` : ""}`);
}

/** Mocha's own listeners would abort the suite, so they rest until the last simulation has ended. */
function takeOver(event: string, take: (error: unknown) => void): () => void {
  const listener: Listener = (error, ...rest) => {
    // The failure of another run, which nothing awaited, is for the test runner to hear of.
    const isForRunner =
      error instanceof TestFailure && listeners().some((other) => other[DISPLACED]?.length !== 0);
    if (!isForRunner) return take(error);
    // Mocha's listener emits the event again.
    if (forwarded.has(error)) return;
    forwarded.add(error);
    for (const other of others) other(error, ...rest);
    for (const run of running) run.exitCode = process.exitCode;
  };
  const forwarded = new WeakSet<object>();
  const emitter: NodeJS.EventEmitter = process;
  const listeners = (): Listener[] => emitter.listeners(event) as Listener[];
  const others = listeners().filter((other) => !other[DISPLACED]);
  for (const other of others) emitter.off(event, other);
  listener[DISPLACED] = others;
  emitter.on(event, listener);
  return () => {
    emitter.off(event, listener);
    const successor = listeners().find((other) => other[DISPLACED]);
    if (successor) successor[DISPLACED]!.push(...others);
    else for (const other of others) emitter.on(event, other);
  };
}
