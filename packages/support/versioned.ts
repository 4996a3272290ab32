// Reads a JSON file that carries a version. schema.ts checks what it holds.
import { decodeText } from "./decode.js";
import { readFailure } from "./files.js";

const { readFileSync } = process.getBuiltinModule("node:fs");

/** A stored file, such as a coverage file, a plan or a run's result, cannot be used. */
export class StoredFileError extends Error {
  override readonly name: string = "StoredFileError";
}

export interface VersionedFormat {
  /** Such as "coverage file". */
  readonly what: string;
  /** The newest version that this tsim reads. It reads all from 1 on. */
  readonly version: number;
  /** What its `format` key must hold, if it has one. */
  readonly format?: string;
}

function readJson(file: string, what: string): unknown {
  let content: string;
  try {
    content = decodeText(readFileSync(file));
  } catch (error) {
    throw new StoredFileError(`cannot read ${what} ${file}: ${readFailure(error)}`);
  }
  try {
    return JSON.parse(content);
  } catch (error) {
    const line = (at: string): number => content.slice(0, Number(at)).split("\n").length;
    const reason = (error as Error).message
      .replace(/position (\d+).*/s, (_, at: string) => `line ${line(at)}`)
      .replace(/\p{Cc}+/gu, " ");
    throw new StoredFileError(`${file} is damaged, or is not a ${what}: ${reason}`);
  }
}

export function invalidFile(file: string, what: string, problem: string): StoredFileError {
  return new StoredFileError(`${file} is not a valid ${what}: ${problem}`);
}

/** The content, less its `format` and `version`. Throws a `StoredFileError`. */
export function readVersioned(file: string, expected: VersionedFormat): Record<string, unknown> {
  const { what } = expected;
  const json = readJson(file, what);
  if (typeof json !== "object" || json === null || Array.isArray(json)) {
    throw invalidFile(file, what, "it must be an object");
  }
  const { format, version, ...content } = json as Record<string, unknown>;
  if (format !== expected.format) throw new StoredFileError(`${file} is not a tsim ${what}`);
  if (typeof version === "number" && version > expected.version) {
    throw new StoredFileError(
      `${file} is a ${what} of version ${version}, and this tsim reads up to version ` +
        `${expected.version}: install a newer tsim`,
    );
  }
  if (!Number.isInteger(version) || (version as number) < 1) {
    throw invalidFile(file, what, `it needs "version": ${expected.version}`);
  }
  return content;
}
