// --watch: runs the command in a fresh process whenever a file that it read changes.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Status } from "../../sim-kernel/index.js";
import { tidyPath } from "../../support/paths.js";
import { plural } from "../../support/text.js";
import { withoutFlags } from "../common/arguments.js";
import { paint, say } from "../common/terminal.js";
import { INPUT_LIST } from "../common/watch-list.js";
import { RUN_FLAGS } from "./flags.js";
import { type Interruption, onInterrupt } from "./interrupt.js";

/** Polling sees an editor's save-by-rename and a network disk's changes, which events miss. */
const POLL_MILLISECONDS = 150;

export async function watch(words: readonly string[]): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "tsim-watch-"));
  const files = new WatchedFiles(join(folder, "inputs"));
  const args = [
    ...process.execArgv,
    process.argv[1],
    "run",
    ...withoutFlags(words, RUN_FLAGS, ["--watch"]),
  ];
  const env = { ...process.env, [INPUT_LIST]: files.list };
  let interruption: Interruption | undefined;
  onInterrupt((signal) => (interruption = signal));
  while (!interruption) {
    files.startRun();
    const child = spawn(process.execPath, args, { stdio: "inherit", env });
    const announce = (): void =>
      say(paint.dim(`watching ${plural(files.count(), "file")}; Ctrl-C ends it`));
    child.on("exit", announce);
    let changed: string | undefined;
    while (!interruption && !(changed = files.findChange())) await sleep(POLL_MILLISECONDS);
    child.off("exit", announce);
    await stop(child);
    if (changed) say(paint.dim(`\n${relative(".", changed)} changed`));
  }
  rmSync(folder, { recursive: true });
  return Status[interruption];
}

async function stop(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const force = setTimeout(() => child.kill("SIGKILL"), 2000);
  child.kill("SIGTERM");
  await once(child, "exit");
  clearTimeout(force);
}

class WatchedFiles {
  /** A run that fails early reads few files, so those of earlier runs stay. */
  private readonly stamps = new Map<string, number>();
  private started = 0;

  constructor(readonly list: string) {}

  startRun(): void {
    writeFileSync(this.list, "");
    this.started = Date.now();
    for (const file of this.stamps.keys()) this.stamps.set(file, stampOf(file));
  }

  count(): number {
    this.readList();
    return this.stamps.size;
  }

  findChange(): string | undefined {
    this.readList();
    return [...this.stamps].find(([file, stamp]) => stampOf(file) !== stamp)?.[0];
  }

  private readList(): void {
    for (const path of readFileSync(this.list, "utf8").split("\0").slice(0, -1)) {
      const file = resolve(tidyPath(path));
      if (this.stamps.has(file)) continue;
      // It may have been saved again between being read and being listed.
      const stamp = stampOf(file);
      this.stamps.set(file, stamp > this.started && stamp <= Date.now() ? this.started : stamp);
    }
  }
}

/** When the file last changed in any way; 0 if it is missing. */
function stampOf(file: string): number {
  try {
    return statSync(file).ctimeMs;
  } catch {
    return 0;
  }
}
