// From Verilog sources to a design that can be simulated, through the cache if it can.
import { CacheEntry } from "../../support/cache.js";
import {
  buildNetlist,
  type BuiltNetlist,
  type Diagnostic,
  inputsUnchanged,
  type SourceOptions,
  WarningPolicy,
} from "../../verilog-parser/index.js";
import type { ImageOptions } from "../compile/index.js";
import type { DesignImage } from "../image/image.js";
import type { CompiledDesign } from "../runtime/interfaces/simulation.js";
import { loadExtras } from "../runtime/kernel/extras.js";
import { Kernel } from "../runtime/kernel/kernel.js";
import { KernelSimulation } from "../runtime/simulation.js";
import { Modules } from "../runtime/state/instance.js";

/** A testbench speaks of "10ns", which Verilog's default precision of 1 s cannot express. */
export const TESTBENCH_TIMESCALE = { unit: -9, precision: -12 };

interface Compilation extends Omit<BuiltNetlist, "netlist"> {
  readonly image: DesignImage;
}

export async function compileDesign(
  sources: SourceOptions,
  options: Partial<ImageOptions> & { readonly cache?: boolean },
): Promise<{ design: CompiledDesign; warnings: readonly Diagnostic[] }> {
  const { testbench = false, codeCoverage = false, optimize = true, cache = true } = options;
  const { recorder, faults, partitionAll } = options;
  const settings = { testbench, codeCoverage, optimize, faults, partitionAll };
  const entry = cache && !recorder ? CacheEntry.for<Compilation>({ sources, settings }) : undefined;
  let compilation = entry?.read();
  if (!compilation || !inputsUnchanged(compilation.inputs)) {
    compilation = await compileAfresh(sources, { ...settings, recorder });
    entry?.write(compilation);
  }
  const design = await designOf(compilation, sources, faults?.id === undefined ? undefined : 0);
  return { design, warnings: compilation.warnings };
}

/** For the option `recorder`. Its printers are part of the compiler, which most runs never load. */
export function loadRecorder(): Promise<typeof import("../compile/inspect/recorder.js")> {
  return import("../compile/inspect/recorder.js");
}

async function compileAfresh(sources: SourceOptions, settings: ImageOptions): Promise<Compilation> {
  const defaultTimescale = settings.testbench ? TESTBENCH_TIMESCALE : undefined;
  const { recorder } = settings;
  const onParsed = (): void => recorder?.endStage("parse", undefined);
  const { netlist, ...rest } = await buildNetlist({ ...sources, defaultTimescale, onParsed });
  recorder?.endStage("netlist", netlist);
  const { buildImage } = await import("../compile/index.js");
  return { image: await buildImage(netlist, settings), ...rest };
}

async function designOf(
  { image, inputs, warningFlags }: Compilation,
  { parameters = {} }: SourceOptions,
  fault: number | undefined,
): Promise<CompiledDesign> {
  const modules = new Modules(image);
  const extras = await loadExtras(image);
  const warningPolicy = new WarningPolicy(warningFlags);
  return {
    info: image.info,
    parameters: Object.fromEntries(
      Object.entries(parameters).map(([name, value]) => [name, String(value)]),
    ),
    warningPolicy,
    planted: image.mutation,
    coveragePoints: image.coverage?.points,
    files: inputs.flatMap((input) => (input.kind === "file" ? [input.path] : [])),
    start: (options = {}) =>
      new KernelSimulation(
        new Kernel(image, modules, extras, { fault, ...options, warningPolicy }),
      ),
  };
}
