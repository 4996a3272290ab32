// Runs a command, and measures its time and peak memory.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";

export interface Cost {
  /** By the clock, for the whole process. */
  readonly seconds: number;
  readonly megabytes: number;
}

export interface Run extends Cost {
  readonly output: string;
}

/** A benchmark could not be run, or gave a wrong result. */
export class BenchError extends Error {}

export class TimeLimitError extends BenchError {}

export interface RunOptions {
  readonly directory: string;
  readonly env?: Readonly<Record<string, string>>;
  /** Seconds after which it is stopped, with all that it started. */
  readonly limit?: number;
  /** The exit statuses that are no error. Default: only 0. */
  readonly statuses?: readonly number[];
}

const TIMED_OUT = 124;

export async function measure(
  command: readonly string[],
  options: RunOptions,
): Promise<Run & { status: number; cpuSeconds: number }> {
  const { directory, env, limit, statuses = [0] } = options;
  const usage = join(directory, "usage.txt");
  const limited = limit === undefined ? command : ["timeout", String(limit), ...command];
  const start = performance.now();
  const child = spawn("time", ["--quiet", "--format=%M %U %S", `--output=${usage}`, ...limited], {
    cwd: directory,
    env: { ...process.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [[status], output, errors] = await Promise.all([
    once(child, "close"),
    text(child.stdout),
    text(child.stderr),
  ]);
  const seconds = (performance.now() - start) / 1000;
  if (limit !== undefined && status === TIMED_OUT) throw new TimeLimitError(`over ${limit} s`);
  if (!statuses.includes(status)) {
    throw new BenchError(
      `${command.join(" ")}\nended with status ${status}:\n${errors.slice(-2000)}`,
    );
  }
  const [kilobytes, user, system] = readFileSync(usage, "utf8").split(" ").map(Number);
  return { seconds, megabytes: kilobytes / 1024, output, status, cpuSeconds: user + system };
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The median time and memory of several runs, which must all print the same. */
export async function medianOf(count: number, run: () => Promise<Run>): Promise<Run> {
  const runs: Run[] = [];
  while (runs.length < count) runs.push(await run());
  const { output } = runs[0];
  const other = runs.find((each) => each.output !== output);
  if (other) throw new BenchError(`two runs differ:\n${output}\n${other.output}`);
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    megabytes: median(runs.map(({ megabytes }) => megabytes)),
    output,
  };
}

/** Maps the items, with `jobs` of them under way at a time. */
export async function inParallel<T, R>(
  jobs: number,
  items: readonly T[],
  work: (item: T) => Promise<R>,
): Promise<R[]> {
  const results: R[] = [];
  const waiting = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of waiting) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: jobs }, worker));
  return results;
}
