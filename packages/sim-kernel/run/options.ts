// What a program can choose when it compiles and runs a design, with or without a testbench.
import { OutputError } from "../../support/files.js";
import { checkOutputs } from "../../support/outputs.js";
import { SOURCE_OPTIONS, type SourceOptions } from "../../verilog-parser/index.js";
import type { SimulationOptions } from "../runtime/interfaces/simulation.js";

/** What `simulate` and `compile` share: the sources, and how to build them. */
export interface BuildOptions extends SourceOptions {
  /** False leaves the compile cache unread and unwritten. */
  readonly cache?: boolean;
  /** False turns the optimisations off. Results are the same. */
  readonly optimize?: boolean;
}

/** What `simulate` and `design.run` share. The command's flags have the same names. */
export interface CommonRunOptions {
  /** Seeds all random stimulus but `$random`, whose sequence the standard fixes. Default 1. */
  readonly seed?: number;
  /** The simulated time after which the run fails, such as `"10ms"`. */
  readonly timeout?: string;
  /** Writes every signal to this VCD file. */
  readonly vcd?: string;
  /** Puts memories in that file too. */
  readonly vcdMemories?: boolean;
  /** Such as `["+verbose", "+n=3"]`. The `+` may be left out. */
  readonly plusargs?: readonly string[];
  /** Makes $stop end the run as $finish does. */
  readonly stopOk?: boolean;
  /** CPU seconds that one time step may take before it counts as a zero-delay loop. Default 5. */
  readonly stallLimit?: number;
  /** Takes what the run prints, as it is printed. */
  readonly output?: (text: string) => void;
  /** Ends the run early, as a failure. Waves and reports are closed properly. */
  readonly signal?: AbortSignal;
}

/** @internal */
export const BUILD_OPTIONS = [...SOURCE_OPTIONS, "cache", "optimize"] as const;

/** @internal */
export const COMMON_RUN_OPTIONS = [
  "seed",
  "timeout",
  "vcd",
  "vcdMemories",
  "plusargs",
  "stopOk",
  "stallLimit",
  "output",
  "signal",
] as const;

/** @internal Checks what a JavaScript caller may get wrong, and gives the kernel's share of it. */
export function simulationOptionsOf(
  options: CommonRunOptions,
): SimulationOptions & { seed: number } {
  const { seed = 1, plusargs = [], vcd, vcdMemories, stallLimit, output } = options;
  if (!Number.isSafeInteger(seed)) throw new RangeError(`the seed ${seed} is not an integer`);
  if (!Array.isArray(plusargs) || plusargs.some((plusarg) => typeof plusarg !== "string")) {
    throw new TypeError('plusargs is a list of words, such as ["+verbose", "+n=3"]');
  }
  if (stallLimit !== undefined && !(stallLimit > 0)) {
    throw new RangeError(`stallLimit is a positive number of seconds, not ${stallLimit}`);
  }
  return { seed, plusargs, vcd, vcdMemories, stallLimit, output: output && asText(output) };
}

/** @internal Refuses waves that would cost a source, a file of another kind, or the coverage file. */
export function checkWaveFile(
  { vcd, coverage }: { readonly vcd?: string; readonly coverage?: string },
  sources: readonly string[],
): void {
  if (vcd === undefined) return;
  const others = coverage === undefined ? [] : [{ flag: "the coverage option", file: coverage }];
  checkOutputs([{ flag: "the vcd option", file: vcd, kind: "vcd" }, ...others], sources);
}

function asText(output: (text: string) => void): (bytes: Uint8Array) => void {
  const decoder = new (process.getBuiltinModule("node:string_decoder").StringDecoder)();
  return (bytes) => {
    try {
      output(decoder.write(bytes));
    } catch (error) {
      throw new OutputError("to the output function", error);
    }
  };
}
