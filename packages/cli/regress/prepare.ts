// From a command line to a plan: compiles the design, and asks the testbenches for their tests.
import manifest from "../../../package.json" with { type: "json" };
import { describeParameters, type Overrides } from "../../coverage/index.js";
import type { CompiledDesign, PlantedFault } from "../../sim-kernel/index.js";
import { KEEP_ALL } from "../../support/cache.js";
import { writeOutput } from "../../support/files.js";
import { digest } from "../../support/hash.js";
import { checkOutputs } from "../../support/outputs.js";
import { storedPath } from "../../support/paths.js";
import { UsageError, withoutFlags } from "../common/arguments.js";
import { outputsOf } from "../common/outputs.js";
import { takeWarnings } from "../common/terminal.js";
import { chooseTests } from "../run/choose-tests.js";
import { compileOptionsOf, runOptionsOf } from "../run/flags.js";
import { standaloneName } from "../run/standalone.js";
import { compileEach } from "./compile.js";
import { ALL_FLAGS, type RegressLine } from "./options/flags.js";
import { combinationsOf } from "./options/sweep.js";
import { shareCompileCache, listTests } from "./pool/list-tests.js";
import { sourceOf } from "./pool/source-watch.js";
import type { ResultsFolder } from "./store/folder.js";
import type { Plan, PlannedTest } from "./store/format.js";
import type { DeclaredTest } from "./worker/protocol.js";

const MOST_RUNS = 1_000_000;
const FOLDER_NAME_LENGTH = 60;

export async function preparePlan(
  line: RegressLine,
  words: readonly string[],
  folder: ResultsFolder,
  firstSeed: number,
): Promise<Plan> {
  const { flags } = line;
  const testbench = flags["--tb"] !== undefined;
  shareCompileCache(folder);
  // A sweep may have more designs than a cache holds.
  writeOutput(folder.path("work", "cache", KEEP_ALL), "");
  const combinations = combinationsOf(flags["--sweep"]);
  const design = await compileEach(line, folder, combinations);
  checkOutputs(outputsOf(flags), design.files);
  const faults = line.faults ? faultsOf(design, flags) : [];
  const { tests, files } = testbench
    ? await listTests(line, folder)
    : { tests: [{ name: standaloneName(design), skip: false }], files: [] };
  const chosen = withCombinations(chooseTests(withFolders(tests), flags), combinations);
  const seeds = { first: firstSeed, count: flags["--seeds"] ?? 1 };
  if (!Number.isSafeInteger(seeds.first + seeds.count)) {
    throw new UsageError(`--seed ${seeds.first} leaves no room for ${seeds.count} seeds`);
  }
  if (chosen.length * seeds.count > MOST_RUNS) {
    throw new UsageError(`${chosen.length * seeds.count} runs are too many: ${MOST_RUNS} at most`);
  }
  const warnings = takeWarnings();
  return {
    tsim: manifest.version,
    command: withoutFlags(words, ALL_FLAGS, ["--out", "--resume"]),
    // What a fault comes to depends on all the tests and seeds that were run with it.
    options: line.faults
      ? digest([digestOptions(line), line.faults, chosen.map(({ name }) => name), seeds])
      : digestOptions(line),
    sources: [...design.files, ...files.toSorted()].map(sourceOf),
    tests: [...chosen, ...plannedFaults(faults)],
    seeds,
    shard: flags["--shard"],
    compileWarnings: warnings.length > 0 ? warnings : undefined,
    faultSources: design.planted?.sources.map(({ file, text }) => ({
      file: storedPath(file),
      text,
    })),
  };
}

/** Throws a `UsageError` if there are none. */
export function faultsOf(
  design: CompiledDesign,
  flags: RegressLine["flags"],
): readonly PlantedFault[] {
  const { faults, unmatched } = design.planted!;
  if (unmatched.length > 0) {
    throw new UsageError(
      `--only ${unmatched[0]} matches no file or module in which a fault can go`,
    );
  }
  if (faults.length > 0) return faults;
  const why =
    (flags["--only"] ?? flags["--exclude"])
      ? "--only and --exclude leave no file or module that has logic"
      : flags["--tb"]
        ? "the design has no logic"
        : "with no --tb the top-level modules are the bench, and there is no logic below them";
  throw new UsageError(`no fault can be planted: ${why}`);
}

/** No test's folder has two dashes in a row. */
function plannedFaults(faults: readonly PlantedFault[]): PlannedTest[] {
  return faults.map(({ id, ...fault }, index) => ({
    name: id,
    folder: `fault--${index + 1}`,
    skip: false,
    fault: { index, ...fault },
  }));
}

function digestOptions(line: RegressLine): string {
  const {
    top,
    defines,
    parameters,
    sv,
    specify,
    delays,
    timescale,
    timingChecks,
    zeroInit,
    warnings = [],
  } = line.sources;
  const { timeout, stopOk, stallLimit, plusargs, argv } = runOptionsOf(line);
  const { codeCoverage, optimize } = compileOptionsOf(line);
  return digest([
    [top, defines, parameters, specify, delays, codeCoverage, optimize],
    [timeout, stopOk, stallLimit, plusargs, argv],
    // These enter the digest only when given. Older releases lacked them, and their folders must
    // still resume.
    ...[...warnings, timescale, timingChecks, sv && "sv", zeroInit && "zero-init"].filter(
      (option) => option !== undefined,
    ),
  ]);
}

function withFolders(tests: readonly DeclaredTest[]): PlannedTest[] {
  const taken = new Set<string>();
  return tests.map((test) => ({ ...test, folder: unique(plainName(test.name), taken) }));
}

/** Each test for each combination. A test that is skipped is listed once. */
function withCombinations(
  tests: PlannedTest[],
  combinations: readonly (Overrides | undefined)[],
): PlannedTest[] {
  if (!combinations[0]) return tests;
  const taken = new Set<string>();
  const swept = combinations.flatMap((parameters) => {
    const suffix = plainName(describeParameters(parameters).replaceAll("=", "_"));
    return tests
      .filter((test) => !test.skip)
      .map((test) => ({ ...test, parameters, folder: unique(`${test.folder}-${suffix}`, taken) }));
  });
  return [...swept, ...tests.filter((test) => test.skip)];
}

/** A name that any file system and any CI server's archive can hold. */
function plainName(text: string): string {
  return (text.toLowerCase().match(/\w+/g) ?? ["test"]).join("-").slice(0, FOLDER_NAME_LENGTH);
}

function unique(stem: string, taken: Set<string>): string {
  let name = stem;
  for (let count = 2; taken.has(name); count++) name = `${stem}-${count}`;
  taken.add(name);
  return name;
}
