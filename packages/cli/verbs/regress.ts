// tsim regress: runs every test on many seeds, on this machine or on a cluster.
import { checkOutputs } from "../../support/outputs.js";
import { COMPILE_FLAGS, WarningPolicy } from "../../verilog-parser/index.js";
import { parseArguments, UsageError, withFlags } from "../common/arguments.js";
import { outputsOf, withdrawReports } from "../common/outputs.js";
import {
  namedInputs,
  parseCommandLine,
  takeWarningFlags,
  warnOfCodePages,
} from "../common/sources.js";
import { merge } from "../regress/merge.js";
import {
  DEFAULT_FOLDER,
  REGRESS_FLAGS,
  type RegressLine,
  SLURM_FLAGS,
} from "../regress/options/flags.js";
import { regress } from "../regress/regress.js";
import { ENTRIES, ResultsFolder } from "../regress/store/folder.js";
import { refuseChoiceWithoutTestbench } from "../run/choose-tests.js";

export const FLAGS = REGRESS_FLAGS;

const MERGE_FLAGS = ["--out", "--junit", "--coverage"];

export async function main(given: readonly string[]): Promise<number> {
  withdrawReports(given);
  const { flags, rest } = parseArguments(given, FLAGS, COMPILE_FLAGS);
  const { "--out": out, "--shard": shard } = flags;
  const folder = new ResultsFolder(out ?? DEFAULT_FOLDER + (shard ? `-${shard.index}` : ""));
  checkCopies(flags, folder);
  if (given[0] === "merge") {
    const foreign = Object.keys(flags).find((flag) => !MERGE_FLAGS.includes(flag));
    if (foreign) throw new UsageError(`${foreign} is not an option of tsim regress merge`);
    const { policy, rest: roots } = takeWarningFlags(rest.slice(1));
    return merge(roots, folder, flags, policy);
  }
  const isBare = flags["--resume"] && takeWarningFlags(rest).rest.length === 0;
  const words = isBare ? withStoredCommand(given, folder) : given;
  if (words !== given) withdrawReports(words);
  const line = parseCommandLine(words, FLAGS);
  refuseContradictions(line);
  const testbenches = line.flags["--tb"] ?? [];
  checkCopies(line.flags, folder, [...namedInputs(line), ...testbenches]);
  warnOfCodePages(new WarningPolicy(line.sources.warnings), testbenches);
  return regress(line, words, folder);
}

/** --junit and --coverage may name the folder's own report of their kind, and nothing else of the folder's. */
function checkCopies(
  flags: RegressLine["flags"],
  folder: ResultsFolder,
  inputs: readonly string[] = [],
): void {
  const copies = outputsOf(flags);
  checkOutputs(copies, inputs);
  for (const copy of copies) {
    const entries = (Object.keys(ENTRIES) as (keyof typeof ENTRIES)[]).filter(
      (entry) => entry !== copy.kind,
    );
    const taken = [folder.root, ...entries.map((entry) => folder.path(entry))];
    checkOutputs([...taken.map((file) => ({ flag: "the results folder", file })), copy]);
  }
}

/** `--resume` with no files stands for the folder's own command. Flags beside it override that. */
function withStoredCommand(given: readonly string[], folder: ResultsFolder): string[] {
  const command = folder.readPlan()?.command;
  if (!command) throw new UsageError(`there is no regression to resume in ${folder.root}`);
  return withFlags(command, given);
}

function refuseContradictions({ flags }: RegressLine): void {
  refuseChoiceWithoutTestbench(flags);
  const forSlurm = Object.keys(SLURM_FLAGS).find((flag) => flag in flags);
  if (forSlurm && !flags["--slurm"]) throw new UsageError(`${forSlurm} needs --slurm`);
  if (flags["--shard"] && flags["--seed"]?.drawn) {
    throw new UsageError("shards must agree on their seeds: give --seed a number, not random");
  }
}
