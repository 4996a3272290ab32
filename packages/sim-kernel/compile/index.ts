// Netlist -> design image: the whole back end, stage by stage.
import type { Netlist } from "../../verilog-parser/index.js";
import type { FaultChoice } from "../image/faults.js";
import type { DesignImage } from "../image/image.js";
import { generate } from "./generate/index.js";
import type { Recorder } from "./inspect/recorder.js";
import { Layout } from "./layout/layout.js";
import { expandInstances } from "./lower/expand.js";
import { lower } from "./lower/index.js";
import { unrollLoops } from "./lower/unroll.js";
import { schedule } from "./order/index.js";

export interface ImageOptions {
  /** Whether a testbench may write and force any signal. */
  readonly testbench: boolean;
  readonly codeCoverage: boolean;
  readonly faults?: FaultChoice;
  readonly optimize: boolean;
  /** For `--dump` and `--stats`. */
  readonly recorder?: Recorder;
  /** For tests: treats every scope as a partition, however small and rare. */
  readonly partitionAll?: boolean;
}

export async function buildImage(source: Netlist, options: ImageOptions): Promise<DesignImage> {
  const { testbench, codeCoverage, faults, optimize, recorder } = options;
  // Each instance counts its own coverage, and has its own stuck ports.
  const expanded = expandInstances(source, codeCoverage || faults !== undefined);
  const instrumented = codeCoverage
    ? (await import("./coverage/instrument.js")).instrument(expanded)
    : undefined;
  const coverage = instrumented && { points: instrumented.points, counters: instrumented.counters };
  const counted = instrumented?.netlist ?? expanded;
  const mutation =
    faults &&
    (await import("./mutation/plant.js")).plantFaults(counted, faults, {
      testbench,
      counters: coverage?.counters ?? 0,
    });
  const netlist = mutation?.netlist ?? counted;
  const design = lower(unrollLoops(netlist), testbench);
  recorder?.endStage("lowered", design);
  const scheduled = schedule(design, options);
  recorder?.endStage("schedule", { design, schedule: scheduled });
  const layout = new Layout(design.storage, scheduled);
  recorder?.endStage("layout", { design, schedule: scheduled, layout });
  const generated = generate(design, scheduled, layout, { optimize, coverage, mutation });
  recorder?.endStage("wasm", generated);
  return generated.image;
}
