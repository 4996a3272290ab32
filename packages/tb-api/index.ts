// What the command may use. What users may use is in public.ts.
export * from "./public.js";
export { Design } from "./testbench/design.js";
export { TestSource } from "./sim/lint/source.js";
export { faultOfError } from "./sim/run/describe.js";
export type { RunOptions } from "./sim/run/options.js";
export { formatFailures, type TestResult } from "./sim/run/result.js";
export { collectTests, type TestCase } from "./testbench/test.js";
export { indexNames, type Member, type Members } from "./sim/signals/names.js";
export { DEFAULT_STALL_LIMIT, SOLVER_ALLOWANCE } from "./sim/run/runtime.js";
export { solverClock } from "./random/core/work.js";
export { readCodeCoverage } from "./cover/record/code.js";
export { checkersOfDesign, recordRun } from "./cover/record/run.js";
