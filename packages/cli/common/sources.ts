// What the verbs that read Verilog share: the compile options, and compiling with them.
import { existsSync, readFileSync, statSync } from "node:fs";
import { compileDesign, type CompiledDesign } from "../../sim-kernel/index.js";
import { describeGuess } from "../../support/decode.js";
import type { Flags } from "../../support/flags.js";
import { nearest } from "../../support/names.js";
import {
  COMPILE_FLAGS,
  type Diagnostic,
  formatEach,
  parseCompileArguments,
  type SourceOptions,
  WarningPolicy,
} from "../../verilog-parser/index.js";
import { type FlagValues, parseArguments, UsageError, VERB_NAMES } from "./arguments.js";
import { sayWarning, warnOrRefuse } from "./terminal.js";

export interface CommandLine<Table extends Flags> {
  readonly flags: FlagValues<Table>;
  readonly sources: SourceOptions;
  readonly plusargs: readonly string[];
  /** Every manifest that was read. */
  readonly manifests: readonly string[];
  /** The words after `--`. */
  readonly argv: readonly string[];
}

/** Reads the verb's own flags and the compile options. */
export function parseCommandLine<Table extends Flags>(
  words: readonly string[],
  table: Table,
): CommandLine<Table> {
  const { flags, rest, argv } = parseArguments(words, table, COMPILE_FLAGS);
  const { options: sources, manifests, warnings, plusargs } = parseCompileArguments(rest);
  showWarnings(warnings);
  checkFiles(sources, words[0]);
  return { flags, sources, plusargs, manifests, argv };
}

/** The files that the command line and its manifests name. Only compiling finds the rest. */
export function namedInputs({
  sources,
  manifests,
}: Pick<CommandLine<Flags>, "sources" | "manifests">): string[] {
  return [...manifests, ...(sources.files ?? []), ...(sources.libraryFiles ?? [])];
}

/** For a verb that reads no Verilog: takes the -W flags out of the words that are left. */
export function takeWarningFlags(words: readonly string[]): {
  policy: WarningPolicy;
  rest: string[];
} {
  const isSetting = (word: string, at: number): boolean =>
    word.startsWith("-W") || words[at - 1] === "-W";
  const policy = new WarningPolicy(parseCompileArguments(words.filter(isSetting)).options.warnings);
  return { policy, rest: words.filter((word, at) => !isSetting(word, at)) };
}

/** For testbenches, plans and waivers. Whatever reads them reports one that cannot be read. */
export function warnOfCodePages(policy: WarningPolicy, files: readonly string[]): void {
  for (const file of files) {
    let guess: string | undefined;
    try {
      if (statSync(file).isFile()) guess = describeGuess(file, readFileSync(file));
    } catch {
      continue;
    }
    if (guess) warnOrRefuse(policy, "legacy-encoding", guess);
  }
}

export async function compileSources(
  sources: SourceOptions,
  options: Parameters<typeof compileDesign>[1],
): Promise<CompiledDesign> {
  const { design, warnings } = await compileDesign(sources, options);
  showWarnings(warnings);
  return design;
}

export function showWarnings(warnings: readonly Diagnostic[]): void {
  formatEach(warnings).forEach(sayWarning);
}

function checkFiles(
  { files = [], libraryFiles = [], libraryDirs = [] }: SourceOptions,
  firstWord: string,
): void {
  if (files.length + libraryFiles.length + libraryDirs.length === 0) {
    throw new UsageError("no Verilog file was given; --help shows how");
  }
  const script = files.find((file) => /\.[cm]?[jt]s$/.test(file));
  if (script) throw new UsageError(`${script} is not Verilog; a testbench goes after --tb`);
  const verb = files[0] === firstWord && !existsSync(firstWord) && nearest(firstWord, VERB_NAMES);
  if (verb) throw new UsageError(`there is no file or verb "${firstWord}"; did you mean ${verb}?`);
}
