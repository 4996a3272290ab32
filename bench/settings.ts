// What the parts of one run of the benchmark share: its options and its scratch folder.
import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { BenchError, measure, type Run } from "./measure.js";
import type { Workload } from "./workloads.js";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export interface Settings {
  /** Short runs, which show that the benchmark works and settle no target. */
  readonly quick: boolean;
  /** How many runs a median is taken over. */
  readonly runs: number;
  /** How many of Icarus's long runs go on at once. */
  readonly jobs: number;
  /** The seconds that Verilator may take to build a design; 0 leaves Verilator out. */
  readonly verilatorLimit: number;
  readonly workloads: readonly Workload[];
  readonly scratch: string;
}

export const freshFolder = ({ scratch }: Settings): string => mkdtempSync(join(scratch, "run-"));

export const progress = (text: string): void => console.error(`bench: ${text}`);

export function need(command: string, debianPackage = command): void {
  if (spawnSync("which", [command]).status === 0) return;
  throw new BenchError(`${command} is not installed (Debian package ${debianPackage})`);
}

/**
 * Runs the tsim command. A compiled design belongs to its working directory, so it is compiled anew
 * unless the folder of an earlier run is given. tsim's own bytecode is kept, as it is for a user.
 */
export function tsim(
  settings: Settings,
  args: readonly string[],
  directory = freshFolder(settings),
): Promise<Run> {
  const env = { TSIM_CACHE_DIR: join(settings.scratch, "cache") };
  return measure([process.execPath, join(ROOT, "dist/cli.js"), ...args], { directory, env });
}
