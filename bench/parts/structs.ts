// What structs and interfaces cost, against the same design in plain vectors.
import { join } from "node:path";
import { medianOf, type Run } from "../measure.js";
import { commonDigest } from "../peers.js";
import { count, seconds, type Section, table, times } from "../report.js";
import { progress, type Settings, tsim } from "../settings.js";
import { DESIGNS } from "../workloads.js";

const MOST = 1.1;

export async function structs(settings: Settings): Promise<Section> {
  const cycles = settings.quick ? 100_000 : 3_000_000;
  const run = (file: string): Promise<Run> => {
    progress(`${file} for ${cycles} cycles`);
    const files = [join(DESIGNS, "harness.v"), join(DESIGNS, "switch", file)];
    return medianOf(settings.runs, () => tsim(settings, [...files, `+cycles=${cycles}`]));
  };
  const [typed, plain] = [await run("switch.sv"), await run("switch.v")];
  commonDigest("switch", { typed, plain });
  const ratio = typed.seconds / plain.seconds;
  const rows = [
    ["Structs and interfaces", count(cycles), seconds(typed.seconds)],
    ["Vectors", count(cycles), seconds(plain.seconds)],
  ];
  const target = {
    what: "Structs and interfaces",
    target: `at most ${MOST}x the same design in vectors`,
    measured: times(ratio),
    met: ratio <= MOST,
  };
  return { markdown: table(["A packet switch in", "Cycles", "Time"], rows), targets: [target] };
}
