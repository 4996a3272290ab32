// The router's whole mutation sweep, against compiling and running a sample of its faults one by one.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BenchError, measure } from "../measure.js";
import { count, seconds, type Section, table, times } from "../report.js";
import { freshFolder, ROOT, type Settings } from "../settings.js";

const ROUTER = [join(ROOT, "rtl/router/router.v"), "--tb", join(ROOT, "examples/router/tb.ts")];
const SAMPLE = 20;

export async function mutation(settings: Settings): Promise<Section> {
  const directory = freshFolder(settings);
  const env = { TSIM_CACHE_DIR: join(settings.scratch, "cache") };
  const tsim = (args: readonly string[], statuses?: readonly number[]) =>
    measure([process.execPath, join(ROOT, "dist/cli.js"), ...args], { directory, env, statuses });
  const list = async (...args: string[]): Promise<string[]> => {
    const { output } = await tsim(["mutate", ...ROUTER, "--list", ...args]);
    return output.match(/^.*?(?= {2})/gm) ?? [];
  };

  const sweep = await tsim(["mutate", ...ROUTER, ...(settings.quick ? ["--sample", "4"] : [])]);
  const coverage = readFileSync(join(directory, "tsim-mutation/coverage.json"), "utf8");
  const faults: { id: string; verdict: string }[] = JSON.parse(coverage).faults;
  const sample = await list("--sample", String(settings.quick ? 2 : SAMPLE));
  let sampled = 0;
  for (const id of sample) {
    // The testbench is compiled only once, as it would be for a user who edits the Verilog.
    const run = await tsim([...ROUTER, "--fault", id], [0, 1, 3]);
    const isCaught = faults.find((fault) => fault.id === id)?.verdict === "caught";
    if (isCaught !== (run.status !== 0)) throw new BenchError(`${id} has two verdicts`);
    sampled += run.cpuSeconds;
  }
  const apart = (sampled / sample.length) * faults.length;
  const ratio = sweep.cpuSeconds / apart;
  const rows = [
    ["`tsim mutate`", count(faults.length), seconds(sweep.cpuSeconds)],
    [`Each apart, from a sample of ${sample.length}`, count(faults.length), seconds(apart)],
  ];
  const what = "The router's mutation sweep, against each fault apart";
  return {
    markdown: table(["How", "Faults", "CPU time"], rows),
    targets: [{ what, target: "under 0.1x", measured: times(ratio), met: ratio < 0.1 }],
  };
}
