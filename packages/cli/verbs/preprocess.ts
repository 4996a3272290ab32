// tsim preprocess: joins the sources into one text that simulates the same.
import { Status } from "../../sim-kernel/index.js";
import { writeOutput } from "../../support/files.js";
import type { Flags } from "../../support/flags.js";
import { checkOutputs } from "../../support/outputs.js";
import { preprocess } from "../../verilog-parser/index.js";
import { namedInputs, parseCommandLine, showWarnings } from "../common/sources.js";
import { printBytes } from "../common/terminal.js";

export const FLAGS = {
  "--out": { value: "FILE", help: "write here, and not to standard output" },
  "--strip-comments": { help: "remove comments, save those that speak to a tool" },
  "--keep-macros": { help: "leave macros and conditionals as they are written" },
  "--header": { value: "FILE", help: "put this file's text first, as a comment" },
} as const satisfies Flags;

export async function main(words: readonly string[]): Promise<number> {
  const line = parseCommandLine(words, FLAGS);
  const { flags } = line;
  const { output, warnings, sources } = await preprocess({
    ...line.sources,
    stripComments: flags["--strip-comments"],
    keepMacros: flags["--keep-macros"],
    header: flags["--header"],
  });
  showWarnings(warnings);
  const out = flags["--out"];
  if (out === undefined) {
    printBytes(output);
  } else {
    checkOutputs(
      [{ flag: "--out", file: out, kind: "verilog" }],
      [...sources, ...namedInputs(line)],
    );
    writeOutput(out, output);
  }
  return Status.passed;
}
