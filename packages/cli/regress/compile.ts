// Compiles the design for each combination of a sweep, into the cache from which the workers read.
import { describeParameters, type Overrides } from "../../coverage/index.js";
import { compileDesign, type CompiledDesign } from "../../sim-kernel/index.js";
import { getOrAdd } from "../../support/collections.js";
import { CompileError, formatEach } from "../../verilog-parser/index.js";
import { say, sayWarning } from "../common/terminal.js";
import { compileOptionsOf } from "../run/flags.js";
import type { RegressLine } from "./options/flags.js";
import { sourcesWith } from "./worker/protocol.js";

/** Gives the first design. Parameters change neither its files nor its top-level modules. */
export async function compileEach(
  line: RegressLine,
  combinations: readonly (Overrides | undefined)[],
): Promise<CompiledDesign> {
  const options = { ...compileOptionsOf(line), testbench: line.flags["--tb"] !== undefined };
  const warned = new Map<string, string[]>();
  let first: CompiledDesign | undefined;
  for (const parameters of combinations) {
    const label = describeParameters(parameters);
    const sources = sourcesWith(line, parameters);
    const { design, warnings } = await compileDesign(sources, options).catch((error: unknown) => {
      if (label && error instanceof CompileError) say(`with ${label}:`);
      throw error;
    });
    first ??= design;
    for (const text of formatEach(warnings)) getOrAdd(warned, text, () => []).push(label);
  }
  for (const [text, labels] of warned) {
    const others = labels.length > 1 ? `, and ${labels.length - 1} more` : "";
    sayWarning(
      labels.length < combinations.length ? `${text}\n  with ${labels[0]}${others}` : text,
    );
  }
  return first!;
}
