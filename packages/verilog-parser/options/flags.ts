// The compile options as they are spelled on the command line and in manifests.

export interface CompileFlag {
  /** One that starts with `+` has its values joined to it, each after a `+`. */
  readonly flag: string;
  /** What its value is called in the help; absent if it takes none. */
  readonly value?: string;
  readonly help: string;
}

export const COMPILE_FLAGS = [
  {
    flag: "--top",
    value: "NAME",
    help: "a top-level module (default: all that nothing instantiates)",
  },
  { flag: "-D", value: "NAME[=VALUE]", help: "define a macro" },
  { flag: "-I", value: "DIR", help: "look here for `include files" },
  { flag: "-y", value: "DIR", help: "look here for missing modules, in files named after them" },
  { flag: "-v", value: "FILE", help: "take missing modules from this library file" },
  { flag: "-P", value: "NAME=VALUE", help: "set a parameter of a top-level module" },
  { flag: "-f", value: "MANIFEST", help: "read files and options; paths start beside it, or here" },
  { flag: "-F", value: "MANIFEST", help: "read files and options; paths start beside it" },
  { flag: "+define+", value: "NAME[=VALUE]", help: "as -D" },
  { flag: "+incdir+", value: "DIR", help: "as -I" },
  { flag: "+libext+", value: ".EXT", help: "an ending of the file names under -y (default: .v)" },
  { flag: "--specify", help: "apply path delays and timing checks" },
  { flag: "--delays", value: "min|typ|max", help: "which of min:typ:max to use (default: typ)" },
  {
    flag: "--timescale",
    value: "UNIT/PRECISION",
    help: "for modules that have no `timescale, such as 1ns/1ps",
  },
  {
    flag: "-W",
    value: "SETTING",
    help: "-Wno-NAME hides a warning; -Werror[=NAME] makes it fail, -Wno-error=NAME not",
  },
] as const satisfies readonly CompileFlag[];

export type FlagName = (typeof COMPILE_FLAGS)[number]["flag"];
