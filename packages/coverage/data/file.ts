// Reads and writes coverage files.
import { COVERAGE_HEAD, headOf, OutputError, writeAtomically } from "../../support/files.js";
import { CoverageError } from "./errors.js";
import { type CoverageData, FORMAT, VERSION } from "./format.js";
import type { WitnessLimits } from "./hit-sum.js";
import { CoverageMerger } from "./merge.js";
import { coverageShape } from "./schema.js";
import { type Shape, anyObject } from "../../support/shape.js";
import { readVersioned } from "./versioned.js";

const shape: Shape<CoverageData> = (value) => {
  const content = { ...anyObject(value) };
  delete content.writer;
  return coverageShape(content);
};

export function readCoverage(file: string): CoverageData {
  return readVersioned(file, { what: "coverage file", format: FORMAT, version: VERSION, shape });
}

/** Holds only one of the files in memory at a time. */
export function mergeCoverageFiles(files: Iterable<string>, limits?: WitnessLimits): CoverageData {
  const merger = new CoverageMerger(limits);
  for (const file of files) merger.add(readCoverage(file), file);
  return merger.result();
}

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
    const content = { format: FORMAT, version: VERSION, writer, ...data };
    writeAtomically(file, `${JSON.stringify(content)}\n`);
  } catch (error) {
    throw error instanceof OutputError ? error : new OutputError(file, error);
  }
}

/** Adds to what this process wrote to the file, and replaces what any other did. */
export function appendCoverage(file: string, data: CoverageData): void {
  const writer = `${process.pid}@${performance.timeOrigin}`;
  const merger = new CoverageMerger();
  if (headOf(file).includes(`"${writer}"`)) merger.add(readCoverage(file), "an earlier run");
  merger.add(data, "this one");
  writeCoverage(file, merger.result(), writer);
}
