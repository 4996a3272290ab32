// tsim init: writes a testbench that runs at once, the design's types and a tsconfig.json.
import { dirname, join } from "node:path";
import { Status, TESTBENCH_TIMESCALE } from "../../sim-kernel/index.js";
import { writeOutput } from "../../support/files.js";
import type { Flags } from "../../support/flags.js";
import { checkOutputs } from "../../support/outputs.js";
import { tidyPath } from "../../support/paths.js";
import { buildNetlist, isTopModule } from "../../verilog-parser/index.js";
import { tsimCommand, UsageError, withoutFlags } from "../common/arguments.js";
import { compileSources, parseCommandLine } from "../common/sources.js";
import { say } from "../common/terminal.js";
import { designTypes } from "../scaffold/design-types.js";
import { firstTestbench } from "../scaffold/first-testbench.js";
import { findResets } from "../scaffold/resets.js";

export const FLAGS = {
  "--tb": { value: "FILE", help: "the testbench to write (default tb.ts)" },
} as const satisfies Flags;

/** tsim runs every .ts file as an ES module, whatever package.json says; this checks it as one. */
const TSCONFIG = {
  compilerOptions: {
    target: "ES2022",
    module: "ESNext",
    moduleResolution: "Bundler",
    strict: true,
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
  },
};

export async function main(words: readonly string[]): Promise<number> {
  const { sources, flags } = parseCommandLine(words, FLAGS);
  const { info, files } = await compileSources(sources, { testbench: true });
  const tops = info.scopes.filter(isTopModule).map(({ name }) => name);
  if (tops.length > 1) {
    throw new UsageError(`choose the module to test with --top: ${tops.join(", ")}`);
  }
  const testbench = flags["--tb"] ?? "tb.ts";
  const stem = `${tops[0].replace(/\W/g, "_")}.types`;
  const types = designTypes(info);
  const command = tsimCommand([...withoutFlags(words, FLAGS, ["--tb"]), "--tb", testbench]);
  const { netlist } = await buildNetlist({ ...sources, defaultTimescale: TESTBENCH_TIMESCALE });
  const resets = findResets(netlist);
  const parts = { typeName: types.name, typesModule: `./${stem}.js`, command, resets };
  const typesFile = join(dirname(tidyPath(testbench)), `${stem}.ts`);
  const tb = { flag: "--tb", file: testbench };
  checkOutputs([tb], files);
  checkOutputs([
    tb,
    ...[typesFile, "tsconfig.json"].map((file) => ({ flag: "init itself", file })),
  ]);
  const texts = {
    [testbench]: firstTestbench(info, parts),
    [typesFile]: types.text,
    "tsconfig.json": `${JSON.stringify(TSCONFIG, undefined, 2)}\n`,
  };
  for (const [file, text] of Object.entries(texts)) {
    say(writeOutput(file, text, { keep: true }) ? `wrote ${file}` : `kept ${file}, which exists`);
  }
  say(`run it with: ${command}`);
  return Status.passed;
}
