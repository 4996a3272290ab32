// The table of verbs. Each is loaded only when it is used.
import type { Flags } from "../support/flags.js";
import { VERB_NAMES, type VerbName } from "./common/arguments.js";

/** What the file of a verb exports. */
export interface VerbModule {
  /** Its own flags, for --help. */
  readonly FLAGS: Flags;
  /** Takes the words after the verb, and gives the exit status. */
  main(words: readonly string[]): Promise<number>;
}

export interface Verb {
  /** What follows the verb on the command line. */
  readonly usage: string;
  readonly summary: string;
  /** Whether it takes the compile options. */
  readonly compiles: boolean;
  load(): Promise<VerbModule>;
}

export const VERBS: Readonly<Record<VerbName, Verb>> = {
  run: {
    usage: "FILES... [options] [+plusargs] [-- args for the testbench]",
    summary: "simulate, on its own or under a testbench (the default verb)",
    compiles: true,
    load: () => import("./verbs/run.js"),
  },
  check: {
    usage: "FILES... [options]",
    summary: "parse and elaborate, run nothing",
    compiles: true,
    load: () => import("./verbs/check.js"),
  },
  preprocess: {
    usage: "FILES... [options]",
    summary: "join the sources into one text, with or without comments and macros",
    compiles: true,
    load: () => import("./verbs/preprocess.js"),
  },
  regress: {
    usage:
      "FILES... [options] [+plusargs] [-- args for the testbench]\n       tsim regress merge DIRS... [--out DIR] [--junit FILE] [--coverage FILE]",
    summary: "run every test on many seeds, on all cores or on a Slurm cluster",
    compiles: true,
    load: () => import("./verbs/regress.js"),
  },
  mutate: {
    usage:
      "FILES... [options] [+plusargs] [-- args for the testbench]\n       tsim mutate merge DIRS... [--out DIR] [--waivers FILE] [--fail-under N] [--junit FILE] [--coverage FILE]",
    summary: "plant small faults in the design, and list those that no check catches",
    compiles: true,
    load: () => import("./verbs/mutate.js"),
  },
  cover: {
    usage: "report|merge|rank FILES... [options]",
    summary: "report on coverage files, add them up, or find the runs that matter",
    compiles: false,
    load: () => import("./verbs/cover.js"),
  },
  init: {
    usage: "FILES... [options]",
    summary: "write a first testbench, the design's types and a tsconfig.json",
    compiles: true,
    load: () => import("./verbs/init.js"),
  },
  types: {
    usage: "FILES... [options]",
    summary: "write the design's names as a TypeScript type",
    compiles: true,
    load: () => import("./verbs/types.js"),
  },
};

export function chooseVerb(words: readonly string[]): {
  name: VerbName;
  verb: Verb;
  rest: readonly string[];
} {
  const named = VERB_NAMES.find((name) => name === words[0]);
  const name = named ?? "run";
  return { name, verb: VERBS[name], rest: named ? words.slice(1) : words };
}
