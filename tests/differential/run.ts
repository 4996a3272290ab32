// `npm run test:differential`: compares the simulators on as many random programs as asked.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BATCH, compareSeeds, minimize, SIMULATORS } from "./compare.js";
import { render } from "./generator/code.js";
import { generateProgram } from "./generator/program.js";
import { PLAIN } from "./simulators.js";
import { generateSystemVerilog } from "./systemverilog/program.js";

const USAGE = `Usage: npm run test:differential -- [options] [SEED...]
  --count N     how many programs to run (default 1000)
  --from N      the first seed (default 1)
  --sv          write SystemVerilog, and compare it with its plain Verilog in place of Icarus
  --verilator   the same, in two states, and also compare it with Verilator
  --no-icarus   compare only tsim's modes with each other, also on programs that race
  --mode NAME   run only this mode beside the optimised one; repeatable
  --no-modes    compare only optimised tsim with Icarus, or with the plain Verilog and Verilator
  --reduce      shrink each program that shows a disagreement, and print it
  --keep DIR    where to write those programs (default: tsim-differential in the temporary directory)`;

function fail(problem: string): never {
  console.error(`${problem}\n${USAGE}`);
  process.exit(2);
}

function wholeNumber(text: string): number {
  return /^\d+$/.test(text) ? Number(text) : fail(`"${text}" is not a whole number`);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        count: { type: "string", default: "1000" },
        from: { type: "string", default: "1" },
        sv: { type: "boolean", default: false },
        verilator: { type: "boolean", default: false },
        "no-icarus": { type: "boolean", default: false },
        "no-modes": { type: "boolean", default: false },
        mode: { type: "string", multiple: true },
        reduce: { type: "boolean", default: false },
        keep: { type: "string", default: join(tmpdir(), "tsim-differential") },
      },
    });
  } catch (error) {
    return fail((error as Error).message);
  }
}

const { values, positionals } = readArguments();
const seeds =
  positionals.length > 0
    ? positionals.map(wholeNumber)
    : Array.from({ length: wholeNumber(values.count) }, (_, n) => wholeNumber(values.from) + n);
const sv = values.sv || values.verilator;
const peer = values.verilator ? "Verilator" : sv || values["no-icarus"] ? undefined : "Icarus";
const unknown = values.mode?.find((name) => !SIMULATORS.some((known) => known === name));
if (unknown) fail(`there is no mode "${unknown}", only ${SIMULATORS.join("; ")}`);
const simulators = SIMULATORS.filter((simulator) =>
  simulator === "Icarus" || simulator === "Verilator"
    ? simulator === peer
    : simulator === PLAIN
      ? sv
      : simulator === "optimised" ||
        (!values["no-modes"] && (values.mode?.includes(simulator) ?? true)),
);
if (simulators.length < 2) fail("that leaves nothing to compare");
const command = peer && { Icarus: "iverilog", Verilator: "verilator" }[peer];
if (command && spawnSync(command, ["-V"]).error) fail(`${command} is not installed`);
const directory = mkdtempSync(join(tmpdir(), "tsim-programs-"));
process.on("exit", () => rmSync(directory, { recursive: true, force: true }));

let [disagreements, refused, lines] = [0, 0, 0];
for (let start = 0; start < seeds.length; start += BATCH) {
  const batch = seeds.slice(start, start + BATCH);
  const tally = await compareSeeds(
    directory,
    batch,
    simulators,
    sv ? generateSystemVerilog : generateProgram,
  );
  for (const [name, complaint] of tally.refused) {
    console.log(`${name}: ${peer} could not run it: ${complaint}`);
  }
  for (const found of tally.disagreements) {
    const { program, summary } = values.reduce ? await minimize(directory, found) : found;
    const file = join(values.keep, `${program.name}.${sv ? "sv" : "v"}`);
    mkdirSync(values.keep, { recursive: true });
    writeFileSync(file, render(program.source));
    if (sv) writeFileSync(file.replace(/sv$/, "v"), render(program.source, true));
    console.log(`${file}\n${summary}\n${values.reduce ? render(program.source) : ""}`);
  }
  disagreements += tally.disagreements.length;
  refused += tally.refused.size;
  lines += tally.lines;
  const done = start + batch.length;
  if (done % 1000 === 0 && done < seeds.length) console.log(`${done} programs so far`);
}
console.log(
  `${seeds.length} programs, ${lines} lines of output: ${disagreements} disagreements` +
    (peer ? `; ${peer} could not run ${refused}` : ""),
);
process.exitCode = disagreements > 0 ? 1 : 0;
