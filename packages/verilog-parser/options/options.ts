// What a compilation is given.

/** Which Verilog to read, and how. Relative paths start from the working directory. */
export interface SourceOptions {
  /** Verilog source files, in order: macros and directives carry over from one to the next. */
  readonly files?: readonly string[];
  /** Manifests (`-f`), whose files come before `files`. The options given here override theirs. */
  readonly manifests?: readonly string[];
  /** Read every file as SystemVerilog (`--sv`), and not only those that end in `.sv` or `.svh`. */
  readonly sv?: boolean;
  /** The top-level modules (`--top`). By default, every module that nothing instantiates. */
  readonly top?: string | readonly string[];
  /** Macros and their text (`-D`). */
  readonly defines?: Readonly<Record<string, string | number>>;
  /** Where `` `include `` looks, after the including file's own directory (`-I`). */
  readonly includeDirs?: readonly string[];
  /** Directories searched for a file named after each module that is missing (`-y`). */
  readonly libraryDirs?: readonly string[];
  /** Files whose modules are used only where they are instantiated (`-v`). */
  readonly libraryFiles?: readonly string[];
  /** The endings of file names in `libraryDirs` (`+libext+`). By default, `.v` and `.sv`. */
  readonly libraryExtensions?: readonly string[];
  /**
   * Values for parameters of the top-level modules (`-P`), by `NAME` or `top.NAME`. A string is a
   * Verilog constant expression: `"8'hff"`, or `'"text"'` for a Verilog string.
   */
  readonly parameters?: Readonly<Record<string, string | number>>;
  /** Apply the path delays and timing checks of specify blocks (`--specify`). */
  readonly specify?: boolean;
  /** Which of `min:typ:max` to use (`--delays`). By default, `typ`. */
  readonly delays?: "min" | "typ" | "max";
  /** Start every variable and memory at 0 in place of X, as a two-state simulator does (`--zero-init`). */
  readonly zeroInit?: boolean;
  /** The time unit and precision of modules under no `` `timescale ``, such as `"1ns/1ps"` (`--timescale`). */
  readonly timescale?: string;
  /** @internal False, for a manifest's `+notimingchecks`, leaves `specify` only its path delays. */
  readonly timingChecks?: boolean;
  /**
   * What to do about warnings, while compiling and in every run: flags such as `"-Werror"`,
   * `"-Werror=NAME"`, `"-Wno-error=NAME"` and `"-Wno-NAME"`. The `-W` may be left out.
   */
  readonly warnings?: readonly string[];
}

/** @internal */
export const SOURCE_OPTIONS = [
  "files",
  "manifests",
  "sv",
  "top",
  "defines",
  "includeDirs",
  "libraryDirs",
  "libraryFiles",
  "libraryExtensions",
  "parameters",
  "specify",
  "delays",
  "zeroInit",
  "timescale",
  "warnings",
] as const satisfies readonly (keyof SourceOptions)[];
