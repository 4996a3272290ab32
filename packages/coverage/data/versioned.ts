// Reads a JSON file that carries a version: coverage, a plan or waivers.
import { readFileSync } from "node:fs";
import { decodeText } from "../../support/decode.js";
import { readFailure } from "../../support/files.js";
import { CoverageError } from "./errors.js";
import { type Shape, ShapeError, anyObject } from "../../support/shape.js";

export interface VersionedFormat<T> {
  /** Such as "coverage file". */
  readonly what: string;
  /** The newest version that this tsim reads. */
  readonly version: number;
  /** Checks the content, less its `version`. */
  readonly shape: Shape<T>;
  /** What its `format` key must hold, if it has one. */
  readonly format?: string;
}

function readJson(file: string, what: string): unknown {
  let content: string;
  try {
    content = decodeText(readFileSync(file));
  } catch (error) {
    throw new CoverageError(`cannot read ${what} ${file}: ${readFailure(error)}`);
  }
  try {
    return JSON.parse(content);
  } catch (error) {
    const line = (at: string): number => content.slice(0, Number(at)).split("\n").length;
    const reason = (error as Error).message
      .replace(/position (\d+).*/s, (_, at: string) => `line ${line(at)}`)
      .replace(/\p{Cc}+/gu, " ");
    throw new CoverageError(`${file} is damaged, or is not a ${what}: ${reason}`);
  }
}

export function readVersioned<T>(file: string, expected: VersionedFormat<T>): T {
  const { what } = expected;
  const json = readJson(file, what);
  try {
    const { format, version, ...content } = anyObject(json);
    if (format !== expected.format) throw new CoverageError(`${file} is not a tsim ${what}`);
    if (typeof version === "number" && version > expected.version) {
      throw new CoverageError(
        `${file} is a ${what} of version ${version}, and this tsim reads up to version ` +
          `${expected.version}: install a newer tsim`,
      );
    }
    if (version !== expected.version) {
      throw new ShapeError(`needs "version": ${expected.version}`);
    }
    return expected.shape(content);
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
    const where = error.path.slice(1) || "it";
    throw new CoverageError(`${file} is not a valid ${what}: ${where} ${error.message}`);
  }
}
