// The ways into the front end. Each loads its stages only when it is called, so that a run from
// the compile cache never pays for the lexer, the grammar or the elaborator.
import { refuseUnknownOptions } from "../support/names.js";
import type { NetlistOptions, BuiltNetlist } from "./compile.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { SOURCE_OPTIONS, type SourceOptions } from "./options/options.js";
import type { PreprocessResult, PreprocessOptions } from "./preprocess/deliver.js";

/** @internal Reads, preprocesses, parses and elaborates. Throws a CompileError. */
export async function buildNetlist(options: NetlistOptions): Promise<BuiltNetlist> {
  const { compileNetlist } = await import("./compile.js");
  return compileNetlist(options);
}

/** Parses and elaborates a design, as `tsim check` does. Gives its warnings, or throws a CompileError. */
export async function check(options: SourceOptions): Promise<readonly Diagnostic[]> {
  refuseUnknownOptions("check()", options, SOURCE_OPTIONS);
  return (await buildNetlist(options)).warnings;
}

/** Joins source files into one text, as `tsim preprocess` does. Throws a CompileError. */
export async function preprocess(options: PreprocessOptions): Promise<PreprocessResult> {
  refuseUnknownOptions(
    "preprocess()",
    options,
    [...SOURCE_OPTIONS, "stripComments", "keepMacros", "header"],
    ["timingChecks"],
  );
  const { deliver } = await import("./preprocess/deliver.js");
  return deliver(options);
}
