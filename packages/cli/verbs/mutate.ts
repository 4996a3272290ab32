// tsim mutate: plants small faults in the design, and finds those that no check catches.
import { readWaivers } from "../../coverage/tools.js";
import { compileDesign, type FaultChoice, Status } from "../../sim-kernel/index.js";
import { checkOutputs } from "../../support/outputs.js";
import { printableLine } from "../../support/text.js";
import { StoredFileError } from "../../support/versioned.js";
import { COMPILE_FLAGS } from "../../verilog-parser/index.js";
import { parseArguments, UsageError, withFlags, withoutFlags } from "../common/arguments.js";
import { outputsOf } from "../common/outputs.js";
import { parseCommandLine, showWarnings } from "../common/sources.js";
import { print } from "../common/terminal.js";
import { runCommand } from "../regress/command.js";
import { MUTATE_FLAGS, type RegressLine } from "../regress/options/flags.js";
import { faultsOf } from "../regress/prepare.js";

export const FLAGS = MUTATE_FLAGS;

export async function main(given: readonly string[]): Promise<number> {
  const { "--seed": seed, "--list": list } = parseArguments(given, FLAGS, COMPILE_FLAGS).flags;
  // The seed draws the sample too, so the command that is stored for --resume must hold the number.
  const words = seed?.drawn
    ? withFlags(withoutFlags(given, FLAGS, ["--seed"]), ["--seed", String(seed.seed)])
    : given;
  if (seed?.drawn && given.some((word) => /^--(shard|resume)\b/.test(word)))
    throw new UsageError("--shard and --resume need the same faults: give --seed a number");
  try {
    if (list) return await listFaults(withFaults(parseCommandLine(words, FLAGS)));
    return await runCommand("mutate", words, withFaults);
  } catch (error) {
    throw error instanceof StoredFileError ? new UsageError(printableLine(error.message)) : error;
  }
}

function withFaults(line: RegressLine): RegressLine {
  const { "--only": only, "--exclude": exclude, "--sample": size, "--seed": seed } = line.flags;
  const waivers = line.flags["--waivers"] ?? [];
  checkOutputs(outputsOf(line.flags), waivers);
  // A mistake in one must not come to light only after all the runs.
  for (const file of waivers) readWaivers(file);
  const sample = size === undefined ? undefined : { size, seed: seed?.seed ?? 1 };
  return { ...line, faults: { only, exclude, sample } satisfies FaultChoice };
}

async function listFaults({ sources, flags, faults }: RegressLine): Promise<number> {
  const testbench = flags["--tb"] !== undefined;
  const { design, warnings } = await compileDesign(sources, { testbench, faults });
  showWarnings(warnings);
  const rows = faultsOf(design, flags).map(({ id, change }) => printableLine(`${id}  ${change}`));
  print(rows.join("\n"));
  return Status.passed;
}
