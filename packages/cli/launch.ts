#!/usr/bin/env node
// Starts the command in the quickest way that suits its arguments.
//
// Much of a short run would go into loading modules and compiling their functions. So there is also
// a copy of the command as one script (see scripts/quick-start.js), and V8's bytecode for that
// script is kept in the cache.

/** The flags and verbs that need a module which the copy lacks. The build puts them in. */
declare const LEFT_OUT_WORDS: readonly string[];

interface Bytecode {
  readonly data: Uint8Array;
  /** The CPU time of the run that stored it. */
  readonly microseconds: number;
}

/**
 * V8 compiles a function when it first runs, so bytecode holds only what earlier runs needed. A run
 * that takes this many times as long as the one that stored it has probably needed more.
 */
const LONGER_RUN = 1.5;

async function runQuickCopy(useCache: boolean): Promise<void> {
  const { readFileSync } = process.getBuiltinModule("node:fs");
  const { Script } = process.getBuiltinModule("node:vm");
  const { CacheEntry } = await import("../support/cache.js");
  const source = new URL("quick.js", import.meta.url);
  const entry = useCache ? CacheEntry.forBytecode<Bytecode>(source) : undefined;
  const cached = entry?.read();
  const script = new Script(readFileSync(source, "latin1"), {
    filename: "tsim/dist/quick.js",
    cachedData: cached?.data,
  });
  const stored = script.cachedDataRejected ? undefined : cached;
  process.on("exit", () => {
    const { user, system } = process.cpuUsage();
    const microseconds = user + system;
    if (stored && microseconds < stored.microseconds * LONGER_RUN) return;
    if (!entry?.isWritable()) return;
    const data = script.createCachedData();
    // In a long run V8 drops the bytecode of functions that are no longer called.
    const isLess = stored && data.length < stored.data.length;
    entry.write({ data: isLess ? stored.data : data, microseconds });
  });
  script.runInThisContext()(process.getBuiltinModule, import.meta.url);
}

const words = process.argv.slice(2).map((word) => word.split("=")[0]);
if (!process.getBuiltinModule) {
  console.error(
    `error: tsim needs Node 20.19, or 22.12 or later, and this is ${process.versions.node}`,
  );
  process.exitCode = 2;
} else if (words.some((word) => LEFT_OUT_WORDS.includes(word))) {
  void import("./main.js");
} else {
  void runQuickCopy(!words.includes("--no-cache"));
}
