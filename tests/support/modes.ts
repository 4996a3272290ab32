import { expect } from "chai";
import { inspect } from "./stages.js";

const MODES = {
  optimised: {},
  unoptimised: { optimize: false },
  "for a testbench": { testbench: true },
  "in partitions": { partitionAll: true },
  "with code coverage": { codeCoverage: true },
};

/**
 * Asserts what a bench prints, however it is compiled. `counts` has some of those of `--stats`, as they
 * must be when it is optimised: they show that the optimisation under test was applied, or refused.
 */
export async function expectLines(source, lines, counts = {}) {
  for (const [mode, compile] of Object.entries(MODES)) {
    const run = await inspect(source, { compile });
    expect(run.lines, mode).to.deep.equal(lines);
    if (mode === "optimised") expect(run.counts).to.include(counts);
  }
}
