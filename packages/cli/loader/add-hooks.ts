// Adds module hooks in the way that this Node wants, and helps to write hooks that suit both ways.
//
// `register` runs hooks in a thread of their own, where `next` gives promises. Its successor,
// `registerHooks`, runs them in this thread, where they must not give promises. That one also
// serves `require`, with which mocha loads a suite, and Node 26 warns of the other.
import Module, { type LoadHook, type ResolveHook } from "node:module";
import type { MessagePort } from "node:worker_threads";

/** One for each major version. In earlier releases `registerHooks` fails when `require` loads an ES module. */
const FIRST_SOUND_RELEASES = ["22.22.3", "24.11.1", "25.1.0"];

export const HOOKS_ARE_SYNCHRONOUS = hasSoundRegisterHooks(process.versions.node);

function hasSoundRegisterHooks(version: string): boolean {
  const [major, minor, patch] = numbersOf(version);
  const first = FIRST_SOUND_RELEASES.map(numbersOf).find((release) => release[0] === major);
  return first ? (minor - first[1] || patch - first[2]) >= 0 : major >= 26;
}

function numbersOf(version: string): number[] {
  return version.split(".").map((part) => parseInt(part));
}

interface Hooks {
  readonly resolve: ResolveHook;
  readonly load: LoadHook;
}

/** `file` is the same module as `hooks`, in dist/. Hooks that are added later run first. */
export function addHooks<Data extends { readonly port: MessagePort }>(
  hooks: Hooks & { initialize(data: Data): unknown },
  file: string,
  data: Data,
): void {
  if (HOOKS_ARE_SYNCHRONOUS) {
    hooks.initialize(data);
    const { resolve, load } = hooks;
    (Module as unknown as { registerHooks(hooks: Hooks): void }).registerHooks({ resolve, load });
  } else {
    Module.register(file, import.meta.url, { data, transferList: [data.port] });
  }
}

export type MaybePromise<T> = T | Promise<T>;

/** Like `then`, but it gives a promise only if it is given one. */
export function andThen<T, U>(value: MaybePromise<T>, use: (value: T) => U): MaybePromise<U> {
  return value instanceof Promise ? value.then(use) : use(value);
}

/** Like `catch`, in the same way. */
export function orElse<T>(
  work: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  try {
    const value = work();
    return value instanceof Promise ? value.catch(recover) : value;
  } catch (error) {
    return recover(error);
  }
}

/** Whether a hook was called for `require`, which the hooks leave as Node has it. */
export function isRequire({ conditions }: { readonly conditions?: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes("require");
}
