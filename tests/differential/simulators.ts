// Runs generated programs in tsim and in Icarus, and gives their output in one form.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileDesign } from "../../packages/sim-kernel/index.js";
import { render } from "./generator/code.js";
import type { Program } from "./generator/program.js";
import { poke } from "./poke.js";

/** The lines printed, sorted by time and then by scope; or why there are none. */
export type Outcome = { readonly lines: readonly string[] } | { readonly error: string };

/** Modules print in no defined order. Each line starts with its time, padded to one width. */
const sortedLines = (text: string): string[] => text.split("\n").filter(Boolean).sort();

function writeSource(directory: string, programs: readonly Program[]): string {
  const file = join(directory, "program.v");
  writeFileSync(file, programs.map((program) => render(program.source)).join(""));
  return file;
}

/** The ways to compile a design, none of which may change what it prints. */
export const MODES = {
  optimised: {},
  unoptimised: { optimize: false },
  "for a testbench": { testbench: true },
  "in partitions": { testbench: true, partitionAll: true },
  "with code coverage": { codeCoverage: true },
  "with faults that are off": { testbench: true, faults: {} },
} as const;

/** The modes in which a testbench meddles with the design. They must agree with each other. */
export const POKED_MODES = {
  poked: { testbench: true },
  "poked, unoptimised": { testbench: true, optimize: false },
} as const;

export type Mode = keyof typeof MODES | keyof typeof POKED_MODES;

export async function runTsim(directory: string, program: Program, mode: Mode): Promise<Outcome> {
  try {
    const files = [writeSource(directory, [program])];
    const { design } = await compileDesign(
      { files, top: program.name },
      { ...{ ...MODES, ...POKED_MODES }[mode], cache: false },
    );
    let text = "";
    const simulation = design.start({
      output: (bytes) => (text += Buffer.from(bytes).toString("latin1")),
      onReport: () => {},
      traceFaults: true,
    });
    if (mode in POKED_MODES) poke(simulation);
    let stop = simulation.advance();
    while (stop.kind === "paused" || stop.kind === "woken") stop = simulation.advance();
    simulation.close();
    return stop.kind === "idle" || stop.kind === "finished"
      ? { lines: sortedLines(text) }
      : { error: `it ended as ${stop.kind}` };
  } catch (error) {
    return { error: error instanceof Error ? (error.stack ?? error.message) : String(error) };
  }
}

function runTogether(directory: string, programs: readonly Program[]): Outcome {
  const compiled = join(directory, "program.vvp");
  const tops = programs.flatMap(({ name }) => ["-s", name]);
  // Without the flag Icarus widens expressions with unsized numbers, so that they cannot overflow.
  const build = ["-gstrict-expr-width", "-o", compiled, ...tops, writeSource(directory, programs)];
  // Asked politely to stop, vvp exits with status 0.
  const limits = { maxBuffer: 2 ** 28, timeout: 8000, killSignal: "SIGKILL" } as const;
  const options = { encoding: "latin1", ...limits } as const;
  const built = spawnSync("iverilog", build, options);
  const ran = built.status === 0 ? spawnSync("vvp", ["-n", compiled], options) : built;
  if (ran.status === 0) return { lines: sortedLines(ran.stdout) };
  const complaint = ran.stderr.split("\n").find((line) => /error|sorry|assert/i.test(line));
  return { error: complaint ?? String(ran.error ?? ran.signal ?? `status ${ran.status}`) };
}

/** Runs the programs side by side in one simulation, or in halves if Icarus fails on one. */
export function runIcarus(directory: string, programs: readonly Program[]): Outcome[] {
  const outcome = runTogether(directory, programs);
  if (programs.length === 1) return [outcome];
  if ("error" in outcome) {
    const halves = [programs.slice(0, programs.length >> 1), programs.slice(programs.length >> 1)];
    return halves.flatMap((half) => runIcarus(directory, half));
  }
  const lines = new Map(programs.map(({ name }): [string, string[]] => [name, []]));
  for (const line of outcome.lines) lines.get(/p\d+/.exec(line)?.[0] ?? "")?.push(line);
  return [...lines.values()].map((own) => ({ lines: own }));
}
