// What checks cost as assertions, against the same checks as plain RTL.
import { join } from "node:path";
import { medianOf, type Run } from "../measure.js";
import { commonDigest } from "../peers.js";
import { count, seconds, type Section, table, times } from "../report.js";
import { progress, ROOT, type Settings, tsim } from "../settings.js";

/** By the macro that chooses it. */
const VARIANTS = {
  NONE: "None",
  RTL: "Six, as RTL",
  SVA: "The same six, as assertions",
  UNBOUNDED: "One assertion with `##[0:$]`",
};

export async function assertions(settings: Settings): Promise<Section> {
  const cycles = settings.quick ? 50_000 : 2_000_000;
  const design = join(ROOT, "bench/designs/checked_fifos.sv");
  const runs: Record<string, Run> = {};
  for (const macro of Object.keys(VARIANTS)) {
    progress(`FIFOs with ${macro}`);
    runs[macro] = await medianOf(settings.runs, () =>
      tsim(settings, [design, "-D", macro, `+cycles=${cycles}`]),
    );
  }
  commonDigest("checked_fifos", runs);
  const ratioOf = (macro: string): number => runs[macro].seconds / runs.RTL.seconds;
  const rows = Object.entries(VARIANTS).map(([macro, what]) => [
    what,
    count(cycles),
    seconds(runs[macro].seconds),
    times(ratioOf(macro)),
  ]);
  const target = {
    what: "Common assertions",
    target: "at most 1.5x the same checks as RTL",
    measured: times(ratioOf("SVA")),
    met: ratioOf("SVA") <= 1.5,
  };
  return {
    markdown: table(["Checks in each FIFO", "Cycles", "Time", "Against RTL"], rows),
    targets: [target],
  };
}
