// Netlist -> design image: the whole back end, stage by stage.
import type { Netlist } from "../../verilog-parser/index.js";
import type { DesignImage } from "../image/image.js";
import { generate } from "./generate/index.js";
import { lower } from "./lower/index.js";
import { unrollLoops } from "./lower/unroll.js";
import { schedule } from "./order/index.js";

export interface ImageOptions {
  /** Whether a testbench may write and force any signal. */
  readonly testbench: boolean;
  readonly codeCoverage: boolean;
  readonly optimize: boolean;
  /** For tests: treats every scope as a tile, however small and rare. */
  readonly allTiles?: boolean;
}

export async function buildImage(source: Netlist, options: ImageOptions): Promise<DesignImage> {
  const { testbench, codeCoverage, optimize } = options;
  const instrumented = codeCoverage
    ? (await import("./coverage/instrument.js")).instrument(source)
    : undefined;
  const coverage = instrumented && { points: instrumented.points, counters: instrumented.counters };
  const netlist = instrumented?.netlist ?? source;
  const design = lower(unrollLoops(netlist), testbench);
  return generate(design, schedule(design, options), { optimize, coverage });
}
