// Runs a Verilog bench in this process, or on Icarus, in a scratch folder.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compileDesign } from "../../packages/sim-kernel/index.js";
import { folderWith, root } from "./cli.js";

export function fixture(name) {
  return readFileSync(join(root, "tests/fixtures/systasks", name), "latin1");
}

/** Source with no module in it becomes the body of a module `top`, with the same line numbers. */
function wrap(source) {
  return /\bendmodule\b/.test(source) ? source : `module top; ${source}\nendmodule\n`;
}

/** `files` lie beside the bench. `atStart` gets the simulation before it runs, and `atEnd` before it closes. Other options are the simulation's. */
export async function runBench(
  source,
  {
    files = {},
    specify = false,
    sources = {},
    compile = {},
    atStart = undefined,
    atEnd = undefined,
    ...options
  } = {},
) {
  const folder = folderWith({ "bench.v": wrap(source), ...files });
  const reports = [];
  let printed = "";
  const before = process.cwd();
  process.chdir(folder);
  try {
    const { design, warnings } = await compileDesign(
      { files: ["bench.v"], specify, ...sources },
      { cache: false, ...compile },
    );
    const simulation = design.start({
      output: (bytes) => (printed += Buffer.from(bytes).toString("latin1")),
      onReport: (report) => reports.push(report),
      ...options,
    });
    atStart?.(simulation);
    let stop;
    do stop = simulation.advance();
    while (stop.kind === "paused");
    atEnd?.(simulation);
    simulation.close();
    return {
      printed,
      lines: printed.split("\n").slice(0, -1),
      reports,
      warnings,
      messages: reports.map(({ severity, message }) => `${severity}: ${message}`),
      stop,
      folder,
      read: (name) => readFileSync(join(folder, name), "latin1"),
    };
  } finally {
    process.chdir(before);
  }
}

export function runOnIcarus(source, flags = []) {
  const cwd = folderWith({ "bench.v": wrap(source) });
  execFileSync("iverilog", [...flags, "-o", "bench.vvp", "bench.v"], { cwd, stdio: "pipe" });
  const printed = execFileSync("vvp", ["-n", "bench.vvp"], { cwd, encoding: "latin1" });
  return { printed, read: (name) => readFileSync(join(cwd, name), "latin1") };
}
