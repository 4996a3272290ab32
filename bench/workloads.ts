// The Verilog workloads: their files, and what must be made before they can run.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { assemble, memoryImage } from "./assembler.js";
import { need } from "./settings.js";

/** What a simulator needs to run a workload. It prints one line, `digest` and a number. */
export interface Design {
  readonly files: readonly string[];
  readonly top: string;
  readonly parameters: Readonly<Record<string, number>>;
  /** With their `+`. */
  readonly plusargs: readonly string[];
}

export interface Workload {
  readonly name: string;
  readonly kind: "RTL" | "gate-level" | "behavioural";
  /** The plusarg that sets the length of a run: `+cycles=N` or `+commands=N`. */
  readonly unit: "cycles" | "commands";
  /** A length that takes Icarus about a second. */
  readonly length: number;
  /** Writes what is generated into `directory`. */
  prepare(directory: string): Design;
}

export const DESIGNS = fileURLToPath(new URL("designs", import.meta.url));

const HARNESS = join(DESIGNS, "harness.v");
const PROGRAM_WORDS = 4096;
const CORE_FILES = ["core.v", "datapath.v", "decoder.v"];

const verilogIn = (folder: string): string[] =>
  readdirSync(join(DESIGNS, folder))
    .filter((name) => name.endsWith(".v"))
    .map((name) => join(DESIGNS, folder, name));

function design(files: string[], plusargs: string[] = [], parameters = {}): Design {
  return { files, top: "bench", parameters, plusargs };
}

/** Assembles the RV32I program, and returns the plusarg that loads it. */
function program(directory: string): string {
  const file = join(directory, "program.hex");
  const words = assemble(readFileSync(join(DESIGNS, "rv32i/program.s"), "utf8"));
  writeFileSync(file, memoryImage(words, PROGRAM_WORDS));
  return `+program=${file}`;
}

/** Has Yosys map the RV32I core to gates. */
function gateLevelCore(directory: string): Design {
  need("yosys");
  const netlist = join(directory, "netlist.v");
  const core = CORE_FILES.map((name) => join(DESIGNS, "rv32i", name));
  const script = join(DESIGNS, "gates/synthesize.ys");
  execFileSync("yosys", ["-q", "-s", script, "-b", "verilog -noattr", "-o", netlist, ...core]);
  const around = verilogIn("rv32i").filter((file) => !core.includes(file));
  return design([HARNESS, ...verilogIn("gates"), netlist, ...around], [program(directory)]);
}

function rtl(name: string, length: number, prepare: Workload["prepare"]): Workload {
  return { name, kind: "RTL", unit: "cycles", length, prepare };
}

function meshes(size: number, COLUMNS: number, ROWS: number, busy: number, idle: number) {
  const mesh = (plusargs: string[]) => (): Design =>
    design([HARNESS, ...verilogIn("mesh")], plusargs, { COLUMNS, ROWS });
  return [rtl(`mesh${size}`, busy, mesh([])), rtl(`mesh${size}-idle`, idle, mesh(["+idle"]))];
}

export const WORKLOADS: readonly Workload[] = [
  rtl("rv32i", 30_000, (directory) =>
    design([HARNESS, ...verilogIn("rv32i")], [program(directory)]),
  ),
  rtl("crypto", 3000, () => design([HARNESS, ...verilogIn("crypto")])),
  ...meshes(1, 2, 2, 3000, 10_000),
  ...meshes(10, 5, 8, 200, 1000),
  ...meshes(100, 20, 20, 20, 100),
  { name: "gates", kind: "gate-level", unit: "cycles", length: 1000, prepare: gateLevelCore },
  {
    name: "behavioural",
    kind: "behavioural",
    unit: "commands",
    length: 500,
    prepare: () => design(verilogIn("behavioural")),
  },
];

/** `file` is picorv32.v, which is not part of this repository. */
export function picorv32(file: string): Workload {
  const files = [HARNESS, ...verilogIn("picorv32"), join(DESIGNS, "rv32i/ram.v"), file];
  return rtl("picorv32", 30_000, (directory) => design(files, [program(directory)]));
}

export function plusargsFor({ unit }: Workload, { plusargs }: Design, length: number): string[] {
  return [...plusargs, `+${unit}=${length}`];
}

/** The arguments of the tsim command that say what to compile. */
export function designArguments({ files, top, parameters }: Design): string[] {
  const overrides = Object.entries(parameters).flatMap(([name, value]) => [
    "-P",
    `${name}=${value}`,
  ]);
  return [...files, "--top", top, ...overrides];
}

/** The arguments of the tsim command for a run of this length. */
export function tsimArguments(workload: Workload, design: Design, length: number): string[] {
  return [...designArguments(design), ...plusargsFor(workload, design, length)];
}
