// Installs the module hooks, and keeps what they compile in the cache, which spares starting esbuild.
import { existsSync } from "node:fs";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { CacheEntry } from "../../support/cache.js";
import { addHooks } from "./add-hooks.js";
import * as hooks from "./hooks.js";
import type { Script, Scripts } from "./hooks.js";

const INSTALLED = Symbol.for("tsim.loader");

/** Lets Node import TypeScript from now on. Only the first call counts. */
export function installLoader({ cache = true } = {}): void {
  if (INSTALLED in globalThis) return;
  Object.assign(globalThis, { [INSTALLED]: true });
  const entry = cache ? CacheEntry.for<Scripts>({ kind: "scripts" }) : undefined;
  const scripts = entry?.read() ?? new Map<string, Script>();
  const { port1: received, port2: port } = new MessageChannel();
  process.setSourceMapsEnabled(true);
  addHooks(hooks, "./hooks.js", { scripts, port });
  process.on("exit", () => {
    let changed = false;
    for (let next; (next = receiveMessageOnPort(received)); changed = true) {
      scripts.set(next.message.file, next.message);
    }
    if (changed) entry?.write(new Map([...scripts].filter(([file]) => existsSync(file))));
  });
}
