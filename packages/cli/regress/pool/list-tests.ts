// Asks a worker for the tests. The regression's own process never runs a user's code.
import { resolve } from "node:path";
import { Status } from "../../../sim-kernel/index.js";
import { UsageError } from "../../common/arguments.js";
import type { Interruption } from "../../run/interrupt.js";
import { DEFAULT_WALL_LIMIT, type RegressLine } from "../options/flags.js";
import type { ResultsFolder } from "../store/folder.js";
import type { DeclaredTest } from "../worker/protocol.js";
import { START_SECONDS } from "./supervise.js";
import { WorkerProcess } from "./worker-process.js";

/** From here on this process and its workers, on any machine, find the design compiled in the folder. */
export function shareCompileCache(folder: ResultsFolder): void {
  process.env.TSIM_CACHE_DIR = resolve(folder.path("work", "cache"));
}

export async function listTests(
  line: RegressLine,
  folder: ResultsFolder,
): Promise<{ tests: DeclaredTest[]; files: string[] }> {
  const worker = new WorkerProcess(line, folder);
  // A testbench that loops as it loads would not notice that this process has gone.
  const interrupt = (signal: Interruption): never => {
    worker.kill();
    return process.exit(Status[signal]);
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  const seconds = (line.flags["--wall-limit"] ?? DEFAULT_WALL_LIMIT) + START_SECONDS;
  let overdue: string | undefined;
  const timer = setTimeout(() => {
    overdue = `was still loading it after ${seconds} s`;
    worker.kill();
  }, seconds * 1000);
  try {
    worker.send({ kind: "list" });
    const reply = await worker.next();
    if (reply.kind === "tests") return reply;
    if (reply.kind === "refused") throw new UsageError(reply.message);
    const how = reply.kind === "died" ? (overdue ?? reply.how) : "gave no list of tests";
    throw new UsageError(
      `the testbench does not load: its process ${how}\n${worker.outputTail()}`.trimEnd(),
    );
  } finally {
    clearTimeout(timer);
    await worker.retire();
    process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  }
}
