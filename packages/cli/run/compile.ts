// Compiles the design of `tsim run`, and shows what `--dump` and `--stats` ask for.
import { loadRecorder, type Recorder } from "../../sim-kernel/index.js";
import { printableLine } from "../../support/text.js";
import { UsageError } from "../common/arguments.js";
import { compileSources } from "../common/sources.js";
import { print, say } from "../common/terminal.js";
import { compileOptionsOf, type RunLine } from "./flags.js";

export async function compileForRun(
  line: RunLine,
  testbench: boolean,
): ReturnType<typeof compileSources> {
  const { "--dump": dumps = [], "--stats": stats } = line.flags;
  const recorder = dumps.length > 0 || stats ? await recorderFor(dumps) : undefined;
  const design = await compileSources(line.sources, {
    ...compileOptionsOf(line),
    testbench,
    recorder,
  });
  if (recorder && stats) say(recorder.formatStats());
  const { "--fault": id } = line.flags;
  if (id === undefined) return design;
  const [fault] = design.planted!.faults;
  if (!fault) throw new UsageError(`the design has no fault ${id}; tsim mutate --list names them`);
  say(printableLine(`with the fault ${id}: ${fault.change}`));
  return design;
}

async function recorderFor(dumps: readonly string[]): Promise<Recorder> {
  const { printableStages, Recorder } = await loadRecorder();
  const stages = printableStages();
  const unknown = dumps.find((stage) => !stages.includes(stage));
  if (unknown !== undefined) {
    throw new UsageError(`--dump has no stage "${unknown}"; it takes one of ${stages.join(", ")}`);
  }
  return new Recorder(dumps, print);
}
