// Runs generated programs in tsim, Icarus and Verilator, and gives their output in one form.
import { spawnSync, type SpawnSyncReturns } from "node:child_process";
import { mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compileDesign } from "../../packages/sim-kernel/index.js";
import { render } from "./generator/code.js";
import type { Program } from "./generator/program.js";
import { poke } from "./poke.js";
import { CYCLES } from "./systemverilog/program.js";

/** The lines printed, sorted by time and then by scope; or why there are none. */
export type Outcome = { readonly lines: readonly string[] } | { readonly error: string };

/** Modules print in no defined order. Each line starts with its time, padded to one width. */
const sortedLines = (text: string): string[] => text.split("\n").filter(Boolean).sort();

function writeSource(directory: string, programs: readonly Program[], asPlain = false): string {
  const file = join(
    directory,
    programs[0].isSystemVerilog && !asPlain ? "program.sv" : "program.v",
  );
  writeFileSync(file, programs.map((program) => render(program.source, asPlain)).join(""));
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

/** Runs the Verilog that the generator gives as the meaning of a SystemVerilog program. */
export const PLAIN = "as plain Verilog";

export type Mode = keyof typeof MODES | keyof typeof POKED_MODES | typeof PLAIN;

export async function runTsim(directory: string, program: Program, mode: Mode): Promise<Outcome> {
  try {
    const files = [writeSource(directory, [program], mode === PLAIN)];
    const { design } = await compileDesign(
      { files, top: program.name },
      { ...{ ...MODES, ...POKED_MODES, [PLAIN]: {} }[mode], cache: false },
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
function runIcarus(directory: string, programs: readonly Program[]): Outcome[] {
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

/** C++ that clocks the program which it is asked for. It is one file, so that headers are read once. */
function verilatorMain(names: readonly string[], files: readonly string[]): string {
  const own = files.filter(
    (file) => file.endsWith(".cpp") && names.includes(/p\d+/.exec(file)![0]),
  );
  return `${["verilated.cpp", "verilated_threads.cpp", ...own].map((file) => `#include "${file}"`).join("\n")}
    double sc_time_stamp() { return 0; }
    template <class Model> void run() {
      Model model;
      for (int edge = 0; edge < ${2 * CYCLES}; edge++) { model.clock = edge % 2; model.eval(); }
    }
    int main(int, char** args) {
      ${names.map((name) => `if (!strcmp(args[1], "${name}")) run<V${name}>();`).join("\n")}
    }`;
}

/** Translates each program by itself, since Verilator fails on some, and builds the rest together. */
function runVerilator(directory: string, programs: readonly Program[]): Outcome[] {
  const cwd = mkdtempSync(join(directory, "verilator-"));
  const run = (command: string): SpawnSyncReturns<string> => {
    const [file, ...args] = command.split(" ");
    return spawnSync(file, args, { cwd, encoding: "latin1", maxBuffer: 2 ** 28, timeout: 600_000 });
  };
  const complaint = ({ stderr, error, signal, status }: SpawnSyncReturns<string>): string =>
    /.*error.*/i.exec(stderr)?.[0] ?? String(error ?? signal ?? `status ${status}`);
  const errors = new Map<string, string>();
  for (const { name, source } of programs) {
    writeFileSync(join(cwd, `${name}.sv`), render(source));
    const flags = "--cc --no-timing -Wno-fatal -Wno-lint -Wno-ENUMVALUE --Mdir .";
    const translated = run(
      `verilator ${flags} --prefix V${name} --top-module ${name}_clocked ${name}.sv`,
    );
    if (translated.status !== 0) errors.set(name, complaint(translated));
  }
  const headers = join(run("verilator --getenv VERILATOR_ROOT").stdout.trim(), "include");
  for (;;) {
    const names = programs.map(({ name }) => name).filter((name) => !errors.has(name));
    if (names.length === 0) break;
    writeFileSync(join(cwd, "main.cc"), verilatorMain(names, readdirSync(cwd)));
    const built = run(`g++ -O0 -w -pthread -I${headers} -I${headers}/vltstd main.cc`);
    if (built.status === 0) break;
    // It writes C++ that does not compile for some.
    const faults = [...built.stderr.matchAll(/^V(p\d+)\S* error: .*/gm)];
    for (const [line, name] of faults) errors.set(name, line);
    if (faults.length === 0) for (const name of names) errors.set(name, complaint(built));
  }
  return programs.map(({ name }) => {
    if (errors.has(name)) return { error: errors.get(name)! };
    const ran = run(`./a.out ${name}`);
    return ran.status === 0 ? { lines: sortedLines(ran.stdout) } : { error: complaint(ran) };
  });
}

/** The other simulators. Each runs many programs at once. */
export const PEERS = { Icarus: runIcarus, Verilator: runVerilator };

export type Peer = keyof typeof PEERS;
