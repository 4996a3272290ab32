// The coverage library, as the command uses it.
import { type CoverageTools, loadCoverageTools } from "../tb-api/index.js";
import { type WarningName, type WarningPolicy } from "../verilog-parser/index.js";
import { UsageError } from "./arguments.js";
import { warn } from "./terminal.js";

/** A file that cannot be read or merged ends the command with status 2. */
export async function withCoverageTools<T>(work: (tools: CoverageTools) => T): Promise<T> {
  const tools = await loadCoverageTools();
  try {
    return work(tools);
  } catch (error) {
    if (!(error instanceof tools.CoverageError)) throw error;
    throw new UsageError(tools.printable(error.message));
  }
}

/** Gives the warnings, and returns those that the policy makes errors. */
export function warnAll<Warning extends { name: WarningName; message: string }>(
  tools: CoverageTools,
  policy: WarningPolicy,
  warnings: readonly Warning[],
): Warning[] {
  return warnings.filter(({ name, message }) => warn(policy, name, tools.printable(message)));
}
