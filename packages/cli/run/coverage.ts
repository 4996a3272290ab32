// --coverage and --code-coverage: gathers the coverage of a command's runs.
import type { CoverageData } from "../../coverage/index.js";
import * as tools from "../../coverage/tools.js";
import { type CompiledDesign, type Simulation, Status } from "../../sim-kernel/index.js";
import { checkersOfDesign, readCodeCoverage, recordRun } from "../../tb-api/index.js";
import { type WarningPolicy } from "../../verilog-parser/index.js";
import type { CaseResult } from "../common/junit.js";
import { say, warnAll } from "../common/terminal.js";

const HOLES_SHOWN = 8;

export interface CoverageCollector {
  /** Throws if the run defines a group in another way than an earlier one did. */
  readonly add: (data: CoverageData) => void;
  /** For a run that has no testbench. */
  addStandalone(
    design: CompiledDesign,
    simulation: Simulation,
    run: { test: string; seed: number; passed: boolean },
  ): void;
  /** Writes the file, or if there is none prints the report. Gives a failure if -Werror makes one of it. */
  finish(policy: WarningPolicy): CaseResult[];
}

export function collectCoverage(file: string | undefined): CoverageCollector {
  const merger = new tools.CoverageMerger();
  const add = (data: CoverageData): void => merger.add(data, `test "${data.runs[0].test}"`);
  return {
    add,
    addStandalone: (design, simulation, run) =>
      add(
        recordRun({
          ...run,
          parameters: design.parameters,
          checkers: checkersOfDesign(simulation),
          code: readCodeCoverage(design, simulation),
        }),
      ),
    finish(policy) {
      const data = merger.result();
      if (file !== undefined) {
        tools.writeCoverage(file, data);
        say(`wrote ${file}: tsim cover report reads it`);
        return [];
      }
      const report = tools.buildReport(data);
      say(`\n${tools.reportText(report, HOLES_SHOWN)}`, "");
      const failures = warnAll(policy, report.warnings).map(
        (error) =>
          ({ ...error, severity: "error", time: "the end", status: Status.failed }) as const,
      );
      if (failures.length === 0) return [];
      return [{ suite: "tsim", name: "coverage", status: Status.failed, failures, seconds: 0 }];
    },
  };
}
