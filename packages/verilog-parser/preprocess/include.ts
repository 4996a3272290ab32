// Finds the file that an `include names.
import { dirname } from "node:path";
import { fromByteString } from "../../support/decode.js";
import type { InputReader } from "../source/inputs.js";

export const QUOTED_FILE_NAME = /"([^"\n]+)"/y;

/** Where a file's includes are looked for: beside it, then in -I, then in the working directory. */
export function searchPath(includer: string, includeDirs: readonly string[]): string[] {
  return [...new Set([dirname(includer), ...includeDirs, "."])];
}

/** `name` is a byte string, as the source has it. */
export function findInclude(
  name: string,
  directories: readonly string[],
  reader: InputReader,
): string | undefined {
  return reader.find(
    directories.map((directory) => reader.pathFrom(directory, fromByteString(name))),
  );
}
