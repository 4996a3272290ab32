// tsim run: simulates a design, on its own or under testbenches.
import { overallStatus } from "../../sim-kernel/index.js";
import { checkOutputs } from "../../support/outputs.js";
import { WarningPolicy } from "../../verilog-parser/index.js";
import { outputsOf, withdrawReports } from "../common/outputs.js";
import { namedInputs, parseCommandLine, warnOfCodePages } from "../common/sources.js";
import { noteInputs } from "../common/watch-list.js";
import { refuseChoiceWithoutTestbench } from "../run/choose-tests.js";
import { RUN_FLAGS } from "../run/flags.js";
import { runStandalone } from "../run/standalone.js";

export const FLAGS = RUN_FLAGS;

export async function main(words: readonly string[]): Promise<number> {
  withdrawReports(words);
  const line = parseCommandLine(words, FLAGS);
  const { flags } = line;
  const inputs = [...namedInputs(line), ...(flags["--tb"] ?? [])];
  checkOutputs(outputsOf(flags), inputs);
  if (flags["--watch"]) return (await import("../run/watch.js")).watch(words);
  refuseChoiceWithoutTestbench(flags);
  noteInputs(inputs);
  const policy = new WarningPolicy(line.sources.warnings);
  warnOfCodePages(policy, flags["--tb"] ?? []);
  const coverage =
    (flags["--coverage"] ?? flags["--code-coverage"]) === undefined
      ? undefined
      : (await import("../run/coverage.js")).collectCoverage(flags["--coverage"]);
  const results = flags["--tb"]
    ? await (await import("../run/testbench.js")).runTestbenches(line, words, coverage)
    : [await runStandalone(line, coverage)];
  // The design itself may have written one of these files meanwhile.
  checkOutputs(outputsOf({ ...flags, "--vcd": undefined }));
  results.push(...(coverage?.finish(policy) ?? []));
  // The JUnit file is written last, so that it cannot show a pass for a command that then fails.
  if (flags["--junit"]) (await import("../common/junit.js")).writeJunit(flags["--junit"], results);
  return overallStatus(results.map((result) => result.status));
}
