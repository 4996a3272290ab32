// What the command may use. What users may use is in public.ts.
export * from "./public.js";
export { Design } from "./sim/design.js";
export { TestSource } from "./sim/lint/source.js";
export { faultOfError } from "./sim/run/describe.js";
export type { RunOptions } from "./sim/run/options.js";
export { formatFailures, type TestResult } from "./sim/run/result.js";
export { collectTests, type TestCase } from "./sim/test.js";
export { indexNames, type Member, type Members } from "./sim/signals/names.js";
export { DEFAULT_STALL_LIMIT, SOLVER_ALLOWANCE } from "./sim/run/runtime.js";
export { solverClock } from "./random/solver/clock.js";
export type { CoverageData } from "./coverage/data/format.js";
export { CoverageError } from "./coverage/data/errors.js";
export { writeCoverage } from "./coverage/data/file.js";
export * as shape from "./coverage/data/shape.js";
export { readVersioned } from "./coverage/data/versioned.js";

export type CoverageTools = typeof import("./coverage/tools.js");

/** Reports and their page are large, and most runs need none of them. */
export function loadCoverageTools(): Promise<CoverageTools> {
  return import("./coverage/tools.js");
}
