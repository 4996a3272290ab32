// `npm run bench`: runs the parts that are asked for, and prints the figures as Markdown.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { BenchError } from "./measure.js";
import { assertions } from "./parts/assertions.js";
import { growth } from "./parts/growth.js";
import { instances } from "./parts/instances.js";
import { mutation } from "./parts/mutation.js";
import { router } from "./parts/router.js";
import { scale } from "./parts/scale.js";
import { script } from "./parts/script.js";
import { simulate } from "./parts/simulate.js";
import { startup } from "./parts/startup.js";
import { structs } from "./parts/structs.js";
import { waves } from "./parts/waves.js";
import { type Section, type Target, targetTable } from "./report.js";
import { need, progress, type Settings } from "./settings.js";
import { picorv32, type Workload, WORKLOADS } from "./workloads.js";

interface Part {
  readonly name: string;
  readonly title: string;
  run(settings: Settings): Section | Promise<Section>;
}

const PARTS: readonly Part[] = [
  { name: "simulate", title: "Against Icarus and Verilator", run: simulate },
  { name: "waves", title: "Dumping waves", run: waves },
  { name: "assertions", title: "Assertions", run: assertions },
  { name: "structs", title: "Structs and interfaces", run: structs },
  { name: "startup", title: "Start-up", run: startup },
  { name: "growth", title: "Larger designs and longer runs", run: growth },
  { name: "instances", title: "Many instances", run: instances },
  { name: "scale", title: "Very large sources", run: scale },
  { name: "testbench", title: "TypeScript tasks", run: script("testbench.ts") },
  { name: "router", title: "The router's random environment", run: router },
  { name: "generation", title: "Constrained-random generation", run: script("generation.ts") },
  { name: "coverage", title: "Coverage", run: script("coverage.ts") },
  { name: "mutation", title: "Mutation", run: mutation },
];

const USAGE = `Usage: npm run bench -- [PART...] [options]

Parts (default: all):
${PARTS.map(({ name, title }) => `  ${name.padEnd(24)}${title}`).join("\n")}

Options:
  --quick                 short runs of the smaller designs, which settle no target
  --picorv32 FILE         add the picorv32.v of YosysHQ/picorv32 to the workloads
  --only NAME             run only this workload in simulate and waves; repeatable
  --runs N                how many runs a median is taken over (default 3)
  --jobs N                how many of Icarus's long runs go on at once (default 1)
  --verilator-limit S     give up a Verilator build after S seconds (default 90; 0 runs none)

It exits 1 if a part fails or the digests differ, and 0 whether or not the targets are met.`;

function refuse(problem: string): never {
  console.error(`${problem}\n\n${USAGE}`);
  process.exit(2);
}

function readArguments() {
  try {
    return parseArgs({
      allowPositionals: true,
      options: {
        help: { type: "boolean" },
        quick: { type: "boolean", default: false },
        picorv32: { type: "string" },
        only: { type: "string", multiple: true },
        runs: { type: "string" },
        jobs: { type: "string", default: "1" },
        "verilator-limit": { type: "string", default: "90" },
      },
    });
  } catch (error) {
    return refuse((error as Error).message);
  }
}

function wholeNumber(flag: string, text: string, least: number): number {
  if (/^\d+$/.test(text) && Number(text) >= least) return Number(text);
  return refuse(`${flag} takes a whole number from ${least} up, not "${text}"`);
}

function named<T extends { name: string }>(kind: string, all: readonly T[], name: string): T {
  const known = all.map((each) => each.name).join(", ");
  return (
    all.find((each) => each.name === name) ?? refuse(`there is no ${kind} "${name}", only ${known}`)
  );
}

function chooseWorkloads({ picorv32: path, only, quick }: typeof values): Workload[] {
  // npm runs a script in the package's folder, wherever it was called.
  const file = path && resolve(process.env.INIT_CWD ?? ".", path);
  if (file && !existsSync(file)) refuse(`there is no file ${file}`);
  const all = file ? [...WORKLOADS, picorv32(file)] : WORKLOADS;
  if (only) return only.map((name) => named("workload", all, name));
  return all.filter(({ name }) => !(quick && name.startsWith("mesh10")));
}

function machine(): string {
  const version = (command: string, flag: string): string =>
    /\d+\.\d+/.exec(spawnSync(command, [flag], { encoding: "utf8" }).stdout ?? "")?.[0] ?? "absent";
  const peers = `Icarus ${version("iverilog", "-V")}, Verilator ${version("verilator", "--version")}`;
  return `${cpus().length} cores of ${cpus()[0]?.model}; Node ${process.versions.node}, ${peers}`;
}

async function runPart({ name, title, run }: Part, settings: Settings): Promise<readonly Target[]> {
  const start = performance.now();
  try {
    need("time");
    const { markdown, targets } = await run(settings);
    console.log(`## ${title}\n\n${markdown}\n`);
    progress(`${name} took ${Math.round((performance.now() - start) / 1000)} s`);
    return settings.quick ? targets.map((target) => ({ ...target, met: undefined })) : targets;
  } catch (error) {
    if (!(error instanceof BenchError)) throw error;
    console.error(`bench: ${name} failed: ${error.message}`);
    process.exitCode = 1;
    return [{ what: title, target: "-", measured: "it failed", met: false }];
  }
}

const { values, positionals } = readArguments();
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}
const parts =
  positionals.length > 0 ? positionals.map((name) => named("part", PARTS, name)) : PARTS;
const settings: Settings = {
  quick: values.quick,
  runs: wholeNumber("--runs", values.runs ?? (values.quick ? "1" : "3"), 1),
  jobs: wholeNumber("--jobs", values.jobs, 1),
  verilatorLimit: wholeNumber("--verilator-limit", values["verilator-limit"], 0),
  workloads: chooseWorkloads(values),
  scratch: mkdtempSync(join(tmpdir(), "tsim-bench-")),
};
process.on("exit", () => rmSync(settings.scratch, { recursive: true, force: true }));
process.on("SIGINT", () => process.exit(130));

console.log(`# Benchmark\n\n${machine()}. Runs for each median: ${settings.runs}.\n`);
const targets: Target[] = [];
for (const part of parts) targets.push(...(await runPart(part, settings)));
console.log(`## Targets\n\n${targetTable(targets)}`);
