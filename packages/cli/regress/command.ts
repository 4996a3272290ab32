// Reads the command line of `tsim regress` or `tsim mutate`, and starts, resumes or merges.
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
import { merge, refuseOtherVerb } from "./merge.js";
import {
  ALL_FLAGS,
  DEFAULT_FOLDERS,
  MUTATE_FLAGS,
  REGRESS_FLAGS,
  type RegressLine,
  SLURM_FLAGS,
} from "./options/flags.js";
import { regress } from "./regress.js";
import { ENTRIES, ResultsFolder } from "./store/folder.js";
import type { Verb } from "./store/plan.js";
import { refuseChoiceWithoutTestbench } from "../run/choose-tests.js";

const MERGE_FLAGS = ["--out", "--junit", "--coverage", "--waivers", "--fail-under"];

/** `complete` adds what the verb makes of its own flags. */
export async function runCommand(
  verb: Verb,
  given: readonly string[],
  complete = (line: RegressLine): RegressLine => line,
): Promise<number> {
  const table = (verb === "mutate" ? MUTATE_FLAGS : REGRESS_FLAGS) as typeof ALL_FLAGS;
  withdrawReports(given);
  const { flags, rest } = parseArguments(given, table, COMPILE_FLAGS);
  const { "--out": out, "--shard": shard } = flags;
  const folder = new ResultsFolder(out ?? DEFAULT_FOLDERS[verb] + (shard ? `-${shard.index}` : ""));
  checkCopies(flags, folder);
  if (given[0] === "merge") {
    const foreign = Object.keys(flags).find((flag) => !MERGE_FLAGS.includes(flag));
    if (foreign) throw new UsageError(`${foreign} is not an option of tsim ${verb} merge`);
    const { policy, rest: roots } = takeWarningFlags(rest.slice(1));
    return merge(verb, roots, folder, flags, policy);
  }
  const isBare = flags["--resume"] && takeWarningFlags(rest).rest.length === 0;
  const words = isBare ? withStoredCommand(verb, given, folder) : given;
  if (words !== given) withdrawReports(words);
  const line = complete(parseCommandLine(words, table));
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
function withStoredCommand(verb: Verb, given: readonly string[], folder: ResultsFolder): string[] {
  const plan = folder.readPlan();
  if (!plan) throw new UsageError(`there is no regression to resume in ${folder.root}`);
  refuseOtherVerb(verb, plan, folder);
  return withFlags(plan.command, given);
}

function refuseContradictions({ flags }: RegressLine): void {
  refuseChoiceWithoutTestbench(flags);
  const forSlurm = Object.keys(SLURM_FLAGS).find((flag) => flag in flags);
  if (forSlurm && !flags["--slurm"]) throw new UsageError(`${forSlurm} needs --slurm`);
  if (flags["--shard"] && flags["--seed"]?.drawn) {
    throw new UsageError("shards must agree on their seeds: give --seed a number, not random");
  }
}
