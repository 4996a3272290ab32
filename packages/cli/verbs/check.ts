// tsim check: parses and elaborates, and runs nothing.
import { Status } from "../../sim-kernel/index.js";
import { plural } from "../../support/text.js";
import { buildNetlist, isTopModule } from "../../verilog-parser/index.js";
import { parseCommandLine, showWarnings } from "../common/sources.js";
import { say } from "../common/terminal.js";

export const FLAGS = {};

export async function main(words: readonly string[]): Promise<number> {
  const { netlist, warnings } = await buildNetlist(parseCommandLine(words, FLAGS).sources);
  showWarnings(warnings);
  const tops = netlist.scopes.filter(isTopModule).map(({ name }) => name);
  say(
    `${tops.join(", ")}: no errors${warnings.length ? `, ${plural(warnings.length, "warning")}` : ""}`,
  );
  return Status.passed;
}
