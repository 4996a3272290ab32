// Writes coverage files.
import { COVERAGE_HEAD, headOf, OutputError, writeAtomically } from "../../support/files.js";
import { readVersioned } from "../../support/versioned.js";
import { COVERAGE_FILE, type CoverageData, DESIGN_CHECKERS } from "./format.js";
import { CoverageError, CoverageMerger } from "./merge.js";

/** `tsim --coverage top.v bench.v` must not cost the user a source file. */
function checkCoverageTarget(file: string): void {
  const head = headOf(file);
  if (head === "" || COVERAGE_HEAD.test(head)) return;
  throw new CoverageError(`${file} exists and is not a coverage file, so it is not overwritten`);
}

/** Throws an `OutputError` if it cannot. */
export function writeCoverage(file: string, data: CoverageData, writer?: string): void {
  checkCoverageTarget(file);
  try {
    const { format, version: newest } = COVERAGE_FILE;
    const hasAssertions = data.checkers.some(({ kind }) =>
      DESIGN_CHECKERS.some((each) => each === kind),
    );
    const version =
      hasAssertions || data.faults || data.runs.some((run) => run.parameters) ? newest : 1;
    const content = { format, version, writer, ...data };
    writeAtomically(file, `${JSON.stringify(content)}\n`);
  } catch (error) {
    throw error instanceof OutputError ? error : new OutputError(file, error);
  }
}

/** Adds to what this process wrote to the file, and replaces what any other did. */
export function appendCoverage(file: string, data: CoverageData): void {
  const writer = `${process.pid}@${performance.timeOrigin}`;
  const merger = new CoverageMerger();
  if (headOf(file).includes(`"${writer}"`)) {
    // This very process wrote it, so it needs no check against the schema.
    merger.add(readVersioned(file, COVERAGE_FILE) as unknown as CoverageData, "an earlier run");
  }
  merger.add(data, "this one");
  writeCoverage(file, merger.result(), writer);
}
