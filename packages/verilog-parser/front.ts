// The ways into the front end. Each loads its stages only when it is called, so that a run from
// the compile cache never pays for the lexer, the grammar or the elaborator.
import { refuseUnknownOptions } from "../support/names.js";
import type { BuiltNetlist, NetlistOptions } from "./compile.js";
import type { Diagnostic } from "./diagnostics/diagnostic.js";
import { SOURCE_OPTIONS, type SourceOptions } from "./options/options.js";
import type { PreprocessOptions, PreprocessResult } from "./preprocess/deliver.js";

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

/** @internal */
export type DynamicLibrary = typeof import("./dynamic/index.js");

/** @internal The code for strings and containers, which most designs do not need. */
export function loadDynamicLibrary(): Promise<DynamicLibrary> {
  return import("./dynamic/index.js");
}
