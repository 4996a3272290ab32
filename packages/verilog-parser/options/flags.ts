// The compile options as they are spelled on the command line and in manifests.
import type { Flags } from "../../support/flags.js";

export const COMPILE_FLAGS = {
  "--top": {
    value: "NAME",
    help: "a top-level module (default: all that nothing instantiates)",
  },
  "--sv": { help: "read all files as SystemVerilog, not only .sv and .svh (also -sv, -sverilog)" },
  "-D": { value: "NAME[=VALUE]", help: "define a macro" },
  "-I": { value: "DIR", help: "look here for `include files" },
  "-y": { value: "DIR", help: "look here for missing modules, in files named after them" },
  "-v": { value: "FILE", help: "take missing modules from this library file" },
  "-P": { value: "NAME=VALUE", help: "set a parameter of a top-level module" },
  "-f": { value: "MANIFEST", help: "read files and options; paths start beside it, or here" },
  "-F": { value: "MANIFEST", help: "read files and options; paths start beside it" },
  "+define+": { value: "NAME[=VALUE]", help: "as -D" },
  "+incdir+": { value: "DIR", help: "as -I" },
  "+libext+": { value: ".EXT", help: "an ending of the file names under -y (default: .v, .sv)" },
  "--specify": { help: "apply path delays and timing checks" },
  "--delays": { value: "min|typ|max", help: "which of min:typ:max to use (default: typ)" },
  "--zero-init": { help: "start every variable and memory at 0, in place of X" },
  "--timescale": {
    value: "UNIT/PRECISION",
    help: "for modules that have no `timescale, such as 1ns/1ps",
  },
  "-W": {
    value: "SETTING",
    help: "-Wno-NAME hides a warning; -Werror[=NAME] makes it fail, -Wno-error=NAME not",
  },
} as const satisfies Flags;

export type FlagName = keyof typeof COMPILE_FLAGS;
