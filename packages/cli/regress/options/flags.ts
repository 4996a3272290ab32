// The flags of `tsim regress` and `tsim mutate`.
import type { Flags } from "../../../support/flags.js";
import { UsageError } from "../../common/arguments.js";
import type { CommandLine } from "../../common/sources.js";
import { RUN_FLAGS, type RunLine } from "../../run/flags.js";
import type { Shard } from "../store/format.js";
import { parseSweep } from "./sweep.js";

export const DEFAULT_FOLDERS = { regress: "tsim-results", mutate: "tsim-mutation" };
export const DEFAULT_WALL_LIMIT = 3600;
export const DEFAULT_RUNS_PER_TASK = 50;
const MOST = 1_000_000;

const COUNT = { value: "N", parse: parseCount, expects: `a whole number from 1 to ${MOST}` };

/** The flags that mean the same to `tsim run`, and so go into the command that repeats a run. */
const SHARED_FLAGS = {
  "--tb": RUN_FLAGS["--tb"],
  "--grep": RUN_FLAGS["--grep"],
  "--test": RUN_FLAGS["--test"],
  "--timeout": RUN_FLAGS["--timeout"],
  "--log": RUN_FLAGS["--log"],
  "--code-coverage": RUN_FLAGS["--code-coverage"],
  "--stop-ok": RUN_FLAGS["--stop-ok"],
  "--stall-limit": RUN_FLAGS["--stall-limit"],
  "--no-optimize": RUN_FLAGS["--no-optimize"],
} as const satisfies Flags;

export const SLURM_FLAGS = {
  "--slurm-option": {
    value: "OPTION",
    many: true,
    help: "an option for sbatch, such as partition=short; repeatable",
    parse: parseSlurmOption,
    expects: "one option of sbatch, such as partition=short",
  },
  "--runs-per-task": {
    ...COUNT,
    help: `the most runs in one task of the array (default ${DEFAULT_RUNS_PER_TASK})`,
  },
  "--max-tasks": { ...COUNT, help: "the most tasks of the array that run at once" },
} as const satisfies Flags;

export const OWN_FLAGS = {
  "--seeds": { ...COUNT, help: "run each test on this many seeds (default 1)" },
  "--seed": { ...RUN_FLAGS["--seed"], help: "the first seed; the others follow it (default 1)" },
  "--sweep": {
    value: "NAME=A,B",
    many: true,
    help: "run with each value of a top-level parameter; several give every combination",
    parse: parseSweep,
    expects: "a parameter and its values, such as WIDTH=8,16",
  },
  "--jobs": { ...COUNT, help: "runs at once (default: one a core); with --slurm, in each task" },
  "--out": { value: "DIR", help: `the results folder (default ${DEFAULT_FOLDERS.regress})` },
  "--resume": { help: "keep the results in that folder, and run only what is missing" },
  "--wall-limit": {
    value: "SECONDS",
    help: `fail a run that takes longer in real time (default ${DEFAULT_WALL_LIMIT})`,
    parse: (text: string) => (Number(text) > 0 && Number(text) <= MOST ? Number(text) : undefined),
    expects: `a positive number of seconds, up to ${MOST}`,
  },
  "--memory-limit": {
    value: "MB",
    help: "fail a run whose process takes more memory; implies --isolate",
    parse: parseCount,
    expects: "a whole number of megabytes",
  },
  "--isolate": { help: "start a new process for every run" },
  "--junit": { value: "FILE", help: "write the JUnit XML to this file too" },
  "--coverage": { value: "FILE", help: "write the merged coverage to this file too" },
  "--shard": {
    value: "I/N",
    help: "run only the Ith of N parts; tsim regress merge DIRS... joins them",
    parse: parseShard,
    expects: "a part and the number of parts, from 1/4 to 4/4 for example",
  },
  "--slurm": { help: "run on a Slurm cluster, as a job array" },
  ...SLURM_FLAGS,
} as const satisfies Flags;

export const REGRESS_FLAGS = { ...SHARED_FLAGS, ...OWN_FLAGS };

export const FAULT_FLAGS = {
  "--only": {
    value: "PATTERN",
    many: true,
    help: "plant faults only in this file, folder or module; * is any text; repeatable",
  },
  "--exclude": { value: "PATTERN", many: true, help: "plant none in this one; repeatable" },
  "--sample": { ...COUNT, help: "plant only this many of the faults, drawn by --seed" },
  "--list": { help: "print the faults, and run nothing" },
  "--waivers": { value: "FILE", many: true, help: "excuse the survivors that this file lists" },
  "--fail-under": {
    value: "N",
    help: "exit 1 if less than N% of the faults are caught",
    parse: (text: string) =>
      /^\d+(\.\d+)?%?$/.test(text) && parseFloat(text) <= 100 ? parseFloat(text) : undefined,
    expects: "a percentage, such as 90",
  },
} as const satisfies Flags;

// A design has other faults for each combination of a sweep.
const UNSWEPT_FLAGS = Object.fromEntries(
  Object.entries(REGRESS_FLAGS).filter(([name]) => name !== "--sweep"),
) as Omit<typeof REGRESS_FLAGS, "--sweep">;

export const MUTATE_FLAGS = {
  ...FAULT_FLAGS,
  ...UNSWEPT_FLAGS,
  "--seed": {
    ...RUN_FLAGS["--seed"],
    help: "the first seed, which also draws the sample (default 1)",
  },
  "--out": { value: "DIR", help: `the results folder (default ${DEFAULT_FOLDERS.mutate})` },
} as const satisfies Flags;

/** For reading a stored command, which may be of either verb. */
export const ALL_FLAGS = { ...FAULT_FLAGS, ...REGRESS_FLAGS };

export type RegressLine = CommandLine<typeof ALL_FLAGS> & Pick<RunLine, "faults">;

function parseCount(text: string): number | undefined {
  return /^\d+$/.test(text) && +text >= 1 && +text <= MOST ? +text : undefined;
}

function parseShard(text: string): Shard | undefined {
  const [index, count, ...more] = text.split("/").map(parseCount);
  return index && count && index <= count && more.length === 0 ? { index, count } : undefined;
}

/** With one of these, the job would not be the array that the regression waits for. */
const RESERVED_SLURM_OPTIONS = /^(--(array|wrap|wait|test-only)(=|$)|-[aW])/;

/** Takes `partition=short`, `--partition=short` or `-p short`, and gives words for sbatch. */
export function parseSlurmOption(text: string): string[] | undefined {
  const match = /^(-{0,2})([a-z][\w-]*)(?:(=|\s+)([^]*))?$/i.exec(text);
  if (!match) return undefined;
  const [, given, name, , value] = match;
  const dashes = given || (name.length === 1 ? "-" : "--");
  if (RESERVED_SLURM_OPTIONS.test(dashes + name)) {
    throw new UsageError(
      `--slurm-option cannot be ${text}: tsim lays out the array and waits for it`,
    );
  }
  if (value === undefined) return [dashes + name];
  return dashes === "-" ? [dashes + name, value] : [`--${name}=${value}`];
}
