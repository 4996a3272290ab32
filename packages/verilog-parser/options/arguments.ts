// Words of the command line and of manifests -> compile options.
import { dirname, extname } from "node:path";
import type { Flag } from "../../support/flags.js";
import { realPath } from "../../support/paths.js";
import { sourceErrors, sourceWarnings } from "../diagnostics/catalogue/source.js";
import { Diagnostics } from "../diagnostics/collector.js";
import { CompileError, fail } from "../diagnostics/compile-error.js";
import type { Diagnostic, Problem } from "../diagnostics/diagnostic.js";
import type { SourceLocation } from "../diagnostics/location.js";
import { unknownWarningIn, WarningPolicy } from "../diagnostics/warnings.js";
import { InputReader, statOf } from "../source/inputs.js";
import { parseTimescale } from "../source/timescale.js";
import { COMPILE_FLAGS, type FlagName } from "./flags.js";
import { type Action, findForeignOption, type Meaning } from "./foreign.js";
import { readManifest, type Word } from "./manifest.js";
import type { SourceOptions } from "./options.js";

export const TIMESCALE = "a unit and a precision that is no coarser, such as 1ns/1ps";

const FLAG_NAMES = Object.keys(COMPILE_FLAGS) as FlagName[];

/** By the ending of a file's name. */
const OTHER_LANGUAGES: Readonly<Record<string, string>> = {
  ".vhd": "VHDL",
  ".vhdl": "VHDL",
  ".c": "C",
  ".cc": "C++",
  ".cpp": "C++",
  ".e": "Specman e",
  ".sdf": "SDF",
  ".so": "a compiled library",
};

export interface CompileArguments {
  /** With every manifest expanded. */
  readonly options: SourceOptions;
  /** Each with its `+`. */
  readonly plusargs: readonly string[];
  /** Every manifest that was read, nested ones too. */
  readonly manifests: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Throws a CompileError for a word that is no file, compile option or plusarg. */
export function parseCompileArguments(words: readonly string[]): CompileArguments {
  const diagnostics = new Diagnostics();
  const reader = new InputReader();
  const parser = new ArgumentParser(reader, diagnostics);
  diagnostics.collecting(() => parser.read(words));
  const { options, plusargs } = parser;
  return { options, plusargs, manifests: reader.files, warnings: diagnostics.all };
}

interface OpenManifest {
  readonly path: string;
  /** Read with -f, whose paths may also start from the working directory. */
  readonly eitherBase: boolean;
}

export class ArgumentParser {
  readonly options = {
    ...({} as { sv?: boolean; zeroInit?: boolean; timescale?: string; timingChecks?: boolean }),
    files: [] as string[],
    top: [] as string[],
    defines: {} as Record<string, string>,
    includeDirs: [] as string[],
    libraryDirs: [] as string[],
    libraryFiles: [] as string[],
    libraryExtensions: [] as string[],
    parameters: {} as Record<string, string>,
    specify: false,
    delays: "typ" as SourceOptions["delays"],
    warnings: [] as string[],
  };
  readonly plusargs: string[] = [];
  private readonly manifests: OpenManifest[] = [];
  /** Warnings wait here, since a -W flag further on may be about them. */
  private readonly pending: [Problem, SourceLocation | undefined][] = [];

  constructor(
    private readonly reader: InputReader,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Reads a whole command line, and gives the diagnostics the policy of its -W flags. */
  read(words: readonly string[]): void {
    try {
      this.parse(words.map((text) => ({ text })));
    } finally {
      this.diagnostics.policy = new WarningPolicy(this.options.warnings);
      for (const [problem, location] of this.pending) this.diagnostics.report(problem, location);
    }
  }

  private parse(words: readonly Word[]): void {
    const rest = words.toReversed();
    for (let word = rest.pop(); word; word = rest.pop()) {
      const { text, location } = word;
      // -INCDIR, -DEFINE and -Wall would otherwise be read as -I, -D and -W with a value.
      const isForeign = location && /^-[DIPW]../.test(text) && findForeignOption(text);
      const known = !isForeign && FLAG_NAMES.find((flag) => startsWithFlag(text, flag));
      if (known) for (const value of valuesOf(known, word, rest)) this.apply(known, value);
      else if (text.startsWith("-")) this.foreignOption(word, rest);
      else if (text.startsWith("+")) this.plusarg(word);
      else for (const each of this.expand(word)) this.source(each);
    }
  }

  /** `rest` has the words that follow, from the last to the next. */
  private foreignOption(word: Word, rest: Word[]): void {
    const { text, location } = word;
    if (text === "-sv" || text === "-sverilog") return void this.apply("--sv", word);
    if (!location) fail(sourceErrors.unknownOption(text));
    const next = (): Word =>
      rest.pop() ?? fail(sourceErrors.missingOptionValue(text, "VALUE"), location);
    if (text === "-c") return this.manifest(next(), true);
    const { meaning, value, isOptional } = findForeignOption(text) ?? {};
    if (!meaning) return void this.pending.push([sourceWarnings.unknownOption(text), location]);
    if (value !== undefined) return this.follow(meaning, word, value);
    if (isOptional && !isBareValue(rest.at(-1))) return this.follow(meaning, word, "");
    const given = next();
    // To Icarus this names a library, and to the others a log.
    if (text === "-l" && /\.(s?v|vl|vlib)$/.test(given.text)) this.apply("-v", given);
    else this.follow(meaning, { text: `${text} ${given.text}`, location }, given.text);
  }

  /** Another tool's option stays a plusarg too, as it does there: the design may test for it. */
  private plusarg(word: Word): void {
    this.plusargs.push(word.text);
    const { meaning, value = "" } = findForeignOption(word.text) ?? {};
    if (!meaning) return;
    if (word.location) return this.follow(meaning, word, value);
    // On the command line it may be the user's own plusarg, which must not stop the run.
    try {
      if (meaning.kind === "obey") this.follow(meaning, word, value);
      else if (meaning.kind === "refuse") this.follow({ ...meaning, kind: "skip" }, word, value);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      this.follow({ kind: "skip", reason: error.diagnostics[0].message }, word, value);
    }
  }

  private follow(meaning: Meaning, { text, location }: Word, value: string): void {
    if (meaning.kind === "choose") return this.follow(meaning.by(value), { text, location }, value);
    if (meaning.kind === "obey") {
      for (const each of meaning.values(value))
        this.apply(meaning.action, { text: each, location });
      return;
    }
    const { ignoredOption, unsupportedOption } = sourceWarnings;
    const problem = meaning.kind === "skip" ? ignoredOption : unsupportedOption;
    this.pending.push([problem(text, meaning.reason), location]);
  }

  /** Xcelium and Questa take `rtl/*.v` in a manifest. With no match, it is a file that is missing. */
  private expand(word: Word): Word[] {
    const manifest = this.manifests.at(-1);
    if (!manifest || !word.text.includes("*")) return [word];
    for (const base of [dirname(manifest.path), ...(manifest.eitherBase ? ["."] : [])]) {
      const names = this.reader.matching(this.reader.pathFrom(base, word.text));
      const folder = word.text.replace(/[^/\\]*$/, "");
      if (names.length > 0) return names.map((name) => ({ ...word, text: folder + name }));
    }
    return [word];
  }

  private source(word: Word): void {
    const { text, location } = word;
    const path = this.file(word);
    const ending = extname(path).toLowerCase();
    if (location && (ending === ".vlt" || statOf(path)?.isDirectory())) {
      const what =
        ending === ".vlt"
          ? "it configures Verilator"
          : "it is a directory, which -y or -I would search";
      this.pending.push([sourceWarnings.ignoredOption(text, what), location]);
    } else if (location && Object.hasOwn(OTHER_LANGUAGES, ending)) {
      const reason = `it is ${OTHER_LANGUAGES[ending]}, and tsim reads only Verilog`;
      this.pending.push([sourceWarnings.unsupportedOption(text, reason), location]);
    } else this.options.files.push(path);
  }

  private apply(flag: Action, value: Word): unknown {
    const { options } = this;
    switch (flag) {
      case "--sv":
        return (options.sv = true);
      case "--top":
        return options.top.push(value.text);
      case "-D":
      case "+define+":
        return Object.assign(options.defines, setting(flag, value, "1"));
      case "-P":
        return Object.assign(options.parameters, setting(flag, value));
      case "-I":
      case "+incdir+":
        return options.includeDirs.push(this.path(value));
      case "-y":
        return options.libraryDirs.push(this.path(value));
      case "-v":
        return options.libraryFiles.push(this.file(value));
      case "+libext+":
        return options.libraryExtensions.push(value.text);
      case "-f":
      case "-F":
        return this.manifest(value, flag === "-f");
      case "--specify":
        return (options.specify = true);
      case "--zero-init":
        return (options.zeroInit = true);
      case "no-specify":
        return (options.specify = false);
      case "no-timing-checks":
        return (options.timingChecks = false);
      case "--timescale":
        if (parseTimescale(value.text)) return (options.timescale = value.text);
        return fail(
          sourceErrors.badOptionValue(flag, TIMESCALE, `'${value.text}'`),
          value.location,
        );
      case "--delays":
        return (options.delays = delaySelection(value));
      case "-W":
        return this.warningFlag(value);
    }
  }

  /** A manifest may show or hide another tool's warnings. But a misspelt -Werror=NAME would let a run pass. */
  private warningFlag({ text, location }: Word): void {
    const flag = `-W${text}`;
    const unknown = unknownWarningIn(flag);
    if (!unknown) return void this.options.warnings.push(flag);
    const problem = sourceErrors.unknownWarning(unknown.name, unknown.near);
    if (!location || text.startsWith("error=") || unknown.near === "error") fail(problem, location);
    this.pending.push([sourceWarnings.ignoredOption(flag, problem.message), location]);
  }

  private manifest(word: Word, eitherBase: boolean): void {
    const path = this.path(word);
    if (this.manifests.some((open) => realPath(open.path) === realPath(path))) {
      fail(sourceErrors.recursiveManifest(path), word.location);
    }
    this.manifests.push({ path, eitherBase });
    this.parse(readManifest(path, this.reader, word.location));
    this.manifests.pop();
  }

  /** A manifest's missing file is reported here, where its line is still known. */
  private file(word: Word): string {
    const path = this.path(word);
    if (word.location && !statOf(path)) {
      fail(sourceErrors.unreadableFile(path, "no such file"), word.location);
    }
    return path;
  }

  private path({ text, location }: Word): string {
    const manifest = this.manifests.at(-1);
    if (!manifest) return text;
    const beside = this.reader.pathFrom(dirname(manifest.path), text);
    const here = this.reader.pathFrom(".", text);
    if (!manifest.eitherBase || !statOf(here) || realPath(beside) === realPath(here)) return beside;
    if (!this.reader.exists(beside)) return here;
    this.pending.push([sourceWarnings.ambiguousPath(beside, here), location]);
    return beside;
  }
}

/** `-Ddebug`, `+incdir+rtl` and `--top=chip` hold their values; a word such as `-verbose` does not. */
function startsWithFlag(text: string, flag: FlagName): boolean {
  if (text === flag) return true;
  if (flag.startsWith("--")) return "value" in COMPILE_FLAGS[flag] && text.startsWith(`${flag}=`);
  return /^(?:\+|-[DIPWy])/.test(flag) && text.startsWith(flag);
}

/** Such as `all`, `4` or `1ns/1ps`: no option, and no file's name. */
function isBareValue(word: Word | undefined): boolean {
  return word !== undefined && /^\w[^.]*$/.test(word.text);
}

function valuesOf(flag: FlagName, word: Word, rest: Word[]): Word[] {
  const { value }: Flag = COMPILE_FLAGS[flag];
  if (value === undefined) return [word];
  const joined = word.text.slice(flag.length);
  let texts: readonly string[];
  if (flag.startsWith("+")) texts = joined.match(/(?:"[^"]*"|[^+])+/g) ?? [];
  else if (joined) texts = [flag.startsWith("--") ? joined.slice(1) : joined];
  else {
    const next = rest.pop();
    if (next) return [next];
    texts = [];
  }
  if (!texts[0]) fail(sourceErrors.missingOptionValue(flag, value), word.location);
  return texts.map((text) => ({ text, location: word.location }));
}

/** `NAME=VALUE` as an object. */
function setting(
  flag: string,
  { text, location }: Word,
  fallback?: string,
): Record<string, string> {
  const [, name, value = fallback] = /^([a-zA-Z_][\w$.]*)(?:=([^]*))?$/.exec(text) ?? [];
  if (name === undefined || value === undefined) {
    fail(sourceErrors.badOptionValue(flag, "NAME=VALUE", `'${text}'`), location);
  }
  return { [name]: value };
}

function delaySelection({ text, location }: Word): SourceOptions["delays"] {
  if (text === "min" || text === "typ" || text === "max") return text;
  return fail(sourceErrors.badOptionValue("--delays", "min, typ or max", `'${text}'`), location);
}
