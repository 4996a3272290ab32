// Compiles the design for each combination of a sweep, into the cache from which the runs read.
import { availableParallelism } from "node:os";
import { describeParameters, type Overrides } from "../../coverage/index.js";
import { compileDesign, type CompiledDesign } from "../../sim-kernel/index.js";
import { getOrAdd } from "../../support/collections.js";
import { CompileError, formatEach } from "../../verilog-parser/index.js";
import { say, sayWarning } from "../common/terminal.js";
import { compileOptionsOf } from "../run/flags.js";
import type { RegressLine } from "./options/flags.js";
import { WorkerProcess } from "./pool/worker-process.js";
import type { ResultsFolder } from "./store/folder.js";
import { sourcesWith } from "./worker/protocol.js";

type Combination = Overrides | undefined;

/** Gives the first design. Parameters change neither its files nor its top-level modules. */
export async function compileEach(
  line: RegressLine,
  folder: ResultsFolder,
  combinations: readonly Combination[],
): Promise<CompiledDesign> {
  const first = await compileHere(line, combinations[0]);
  const compiled = await compileInWorkers(line, folder, combinations.slice(1));
  compiled.set(combinations[0], first.warnings);
  const warned = new Map<string, string[]>();
  for (const parameters of combinations) {
    // What no worker compiled is compiled here, so that an error is always told in the same way.
    const warnings = compiled.get(parameters) ?? (await compileHere(line, parameters)).warnings;
    for (const text of warnings)
      getOrAdd(warned, text, () => []).push(describeParameters(parameters));
  }
  for (const [text, labels] of warned) {
    const others = labels.length > 1 ? `, and ${labels.length - 1} more` : "";
    sayWarning(
      labels.length < combinations.length ? `${text}\n  with ${labels[0]}${others}` : text,
    );
  }
  return first.design;
}

async function compileHere(
  line: RegressLine,
  parameters: Combination,
): Promise<{ design: CompiledDesign; warnings: readonly string[] }> {
  const options = { ...compileOptionsOf(line), testbench: line.flags["--tb"] !== undefined };
  try {
    const { design, warnings } = await compileDesign(sourcesWith(line, parameters), options);
    return { design, warnings: formatEach(warnings) };
  } catch (error) {
    if (parameters && error instanceof CompileError) say(`with ${describeParameters(parameters)}:`);
    throw error;
  }
}

/** Gives the warnings of each that was compiled. It stops at the first failure. */
async function compileInWorkers(
  line: RegressLine,
  folder: ResultsFolder,
  combinations: readonly Combination[],
): Promise<Map<Combination, readonly string[]>> {
  // The machine from which a Slurm job is submitted is usually shared.
  const { "--slurm": slurm, "--jobs": jobs = slurm ? 1 : availableParallelism() } = line.flags;
  const compiled = new Map<Combination, readonly string[]>();
  const queue = [...combinations];
  const lane = async (): Promise<void> => {
    const worker = new WorkerProcess(line, folder);
    for (let parameters; (parameters = queue.shift());) {
      worker.send({ kind: "compile", parameters });
      const reply = await worker.next();
      if (reply.kind === "compiled") compiled.set(parameters, reply.warnings);
      else queue.length = 0;
    }
    await worker.retire();
  };
  const lanes = Math.min(jobs, queue.length);
  if (lanes > 1) await Promise.all(Array.from({ length: lanes }, lane));
  return compiled;
}
