// `include: finds the file that one names, and inlines them all for `tsim preprocess`.
import { dirname } from "node:path";
import { fromByteString } from "../../support/decode.js";
import { realPath } from "../../support/paths.js";
import { preprocessErrors, preprocessWarnings } from "../diagnostics/catalogue/preprocess.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { fail } from "../diagnostics/compile-error.js";
import type { InputReader } from "../source/inputs.js";
import { MAX_EXPANSION_DEPTH, MAX_EXPANSIONS, MAX_TEXT_SIZE } from "../source/limits.js";
import { MappedText } from "../source/mapped-text.js";
import { elementsOf } from "./elements.js";
import { Scanner } from "./scanner.js";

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

/**
 * A file's text with each `include in place, and every other directive and macro as written. No
 * conditional is settled, so an include in any branch is inlined.
 */
export function inlineIncludes(
  file: string,
  includeDirs: readonly string[],
  reader: InputReader,
  diagnostics: Diagnostics,
): string {
  let result = "";
  let count = 0;
  const inline = (path: string, open: readonly string[]): void => {
    const text = reader.read(path);
    const scanner = new Scanner(MappedText.ofFile(path, text));
    let copied = 0;
    for (const { text: element, start, end, inMacro } of elementsOf(text)) {
      if (element !== "`include" && element !== "/*") continue;
      const location = scanner.source.locate(start);
      if (element === "/*") fail(preprocessErrors.unclosedComment(), location);
      scanner.offset = end;
      const name = scanner.skipBlanksInLine().match(QUOTED_FILE_NAME)?.[1];
      const found = name && !inMacro && findInclude(name, searchPath(path, includeDirs), reader);
      if (!found || open.includes(realPath(found)) || open.length > MAX_EXPANSION_DEPTH) {
        diagnostics.report(preprocessWarnings.includeKept(), location);
        continue;
      }
      if (++count > MAX_EXPANSIONS || result.length > MAX_TEXT_SIZE / 2) {
        fail(preprocessErrors.expansionTooLarge(file, "tsim can hold"), location);
      }
      result += text.slice(copied, start);
      inline(found, [...open, realPath(found)]);
      copied = scanner.offset;
    }
    result += text.slice(copied) + ending(text);
  };
  inline(file, [realPath(file)]);
  return result;
}

/** The line ends to add after a file, so that its last line, even a continued `define, ends there. */
function ending(text: string): string {
  const lineEnd = text.endsWith("\n") ? "" : "\n";
  return /\\[ \t]*\n?$/.test(text) ? `${lineEnd}\n` : lineEnd;
}
