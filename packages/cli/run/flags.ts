// The flags of `tsim run`, and the options that they stand for.
import { type FaultChoice, isTime } from "../../sim-kernel/index.js";
import type { Flags } from "../../support/flags.js";
import type { RunOptions } from "../../tb-api/index.js";
import type { CommandLine } from "../common/sources.js";

export const RUN_FLAGS = {
  "--tb": { value: "FILE", many: true, help: "a TypeScript testbench; repeatable" },
  "--grep": { value: "TEXT", help: "run only the tests whose name holds this text" },
  "--test": { value: "NAME", many: true, help: "run only the test of this very name; repeatable" },
  "--seed": {
    value: "N|random",
    help: "the seed of all random stimulus (default 1)",
    parse: parseSeed,
    expects: 'a whole number or "random"',
  },
  "--timeout": {
    value: "TIME",
    help: "fail a run that is still going at this simulated time, such as 10ms",
    parse: (text: string) => (isTime(text) ? text : undefined),
    expects: "a time with its unit, such as 10ms",
  },
  "--log": {
    value: "[PATH=]LEVEL",
    many: true,
    help: "what components print: off, info (default), debug or trace; repeatable",
    parse: (text: string) => (/(^|=)(off|info|debug|trace)$/.test(text) ? text : undefined),
    expects: "off, info, debug or trace, or a path and a level such as env.driver=debug",
  },
  "--vcd": { value: "FILE", help: "write every signal to a VCD file" },
  "--vcd-memories": { help: "put memories in the VCD too" },
  "--junit": { value: "FILE", help: "write the results as JUnit XML" },
  "--coverage": { value: "FILE", help: "write the coverage to a file, for tsim cover" },
  "--code-coverage": { help: "count lines, branches and toggles too" },
  "--fault": { value: "ID", help: "plant this one fault, as tsim mutate names it" },
  "--watch": { help: "run again whenever a source, include or testbench changes" },
  "--stop-ok": { help: "let $stop end the run as $finish does" },
  "--stall-limit": {
    value: "SECONDS",
    help: "CPU time after which one time step is a zero-delay loop (default 5)",
    parse: (text: string) => (Number(text) > 0 ? Number(text) : undefined),
    expects: "a positive number of seconds",
  },
  "--no-cache": { help: "neither read nor write the compile cache" },
  "--no-optimize": { help: "turn the optimisations off; results are the same" },
  "--dump": {
    value: "STAGE",
    many: true,
    help: "print a stage of the compiler, such as netlist or wasm; repeatable",
  },
  "--stats": { help: "print the time and memory that each stage of the compiler takes" },
} as const satisfies Flags;

export interface RunLine extends CommandLine<typeof RUN_FLAGS> {
  /** Present for `tsim mutate`. */
  readonly faults?: FaultChoice;
}

export function compileOptionsOf({
  flags,
  faults,
}: RunLine): Record<"cache" | "optimize" | "codeCoverage", boolean> & Pick<RunLine, "faults"> {
  return {
    faults: flags["--fault"] === undefined ? faults : { id: flags["--fault"] },
    cache: !flags["--no-cache"],
    optimize: !flags["--no-optimize"],
    codeCoverage: flags["--code-coverage"] ?? false,
  };
}

export function runOptionsOf({ flags, plusargs, argv }: RunLine): RunOptions & { seed: number } {
  return {
    seed: flags["--seed"]?.seed ?? 1,
    timeout: flags["--timeout"],
    log: flags["--log"],
    vcd: flags["--vcd"],
    vcdMemories: flags["--vcd-memories"],
    stopOk: flags["--stop-ok"],
    stallLimit: flags["--stall-limit"],
    plusargs,
    argv,
  };
}

function parseSeed(text: string): { seed: number; drawn: boolean } | undefined {
  if (text === "random") return { seed: Math.floor(Math.random() * 2 ** 31), drawn: true };
  const seed = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
  return Number.isSafeInteger(seed) ? { seed, drawn: false } : undefined;
}
