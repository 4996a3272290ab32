// tsim types: writes the design's ports, signals and parameters as a TypeScript type.
import { Status } from "../../sim-kernel/index.js";
import { writeOutput } from "../../support/files.js";
import type { Flags } from "../../support/flags.js";
import { checkOutputs } from "../../support/outputs.js";
import { compileSources, parseCommandLine } from "../common/sources.js";
import { print, say } from "../common/terminal.js";
import { designTypes } from "../scaffold/design-types.js";

export const FLAGS = {
  "--out": { value: "FILE", help: "write to this file, in place of standard output" },
} as const satisfies Flags;

export async function main(words: readonly string[]): Promise<number> {
  const { sources, flags, manifests } = parseCommandLine(words, FLAGS);
  const design = await compileSources(sources, { testbench: true });
  const { name, text } = designTypes(design.info);
  const file = flags["--out"];
  if (file === undefined) {
    print(text.trimEnd());
    return Status.passed;
  }
  checkOutputs([{ flag: "--out", file, kind: "types" }], [...manifests, ...design.files]);
  writeOutput(file, text);
  say(`wrote ${file}: use it as test<${name}>(...)`);
  return Status.passed;
}
