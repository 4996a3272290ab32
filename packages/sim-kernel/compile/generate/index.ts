// Lowered design and schedule -> design image: the Wasm module, and the data that goes with it.
import { Cell, type KernelFunctions } from "../../image/abi.js";
import type { PlantedFaults } from "../../image/faults.js";
import type { DesignImage } from "../../image/image.js";
import type { Layout } from "../layout/layout.js";
import type { LoweredDesign } from "../lower/index.js";
import type { Schedule } from "../order/index.js";
import type { Callee } from "../wasm/function-builder.js";
import { I32 } from "../wasm/node.js";
import { addInitialValues, defineBoot, defineFinals, drivenBits } from "./boot.js";
import { defineCollectChanges } from "./changes.js";
import { allocateToggles, defineCountToggles } from "./count-toggles.js";
import { describeDesign } from "./info.js";
import { ACTION, Program, takes } from "./program.js";
import { resume, retire, wakeDomain, wakeThreads } from "./queues.js";
import { defineSettle } from "./settle.js";
import { defineSweeps } from "./sweeps.js";
import { CLUSTERS, COMMITS, defineDomains } from "./units.js";
import { buildWakeTable } from "./wake-table.js";

/** Room for deep recursion, beyond one frame of every function. Untouched pages cost nothing. */
const RECURSION_STACK = 16 << 20;

export interface GenerateOptions {
  readonly optimize: boolean;
  readonly coverage?: Pick<NonNullable<DesignImage["coverage"]>, "points" | "counters">;
  /** Its counters come after those of coverage, and it counts both. */
  readonly mutation?: { readonly planted: PlantedFaults; readonly counters: number };
}

export interface Generated {
  readonly image: DesignImage;
  readonly counts: Program["counts"];
}

export function generate(
  design: LoweredDesign,
  schedule: Schedule,
  layout: Layout,
  { optimize, coverage, mutation }: GenerateOptions,
): Generated {
  const counters = (mutation ?? coverage)?.counters ?? 0;
  const program = new Program(design, schedule, layout, optimize, counters);
  const { module } = program;

  const counted = coverage && {
    ...coverage,
    address: program.counters,
    toggles: allocateToggles(program, coverage.points),
    end: layout.allocate(0),
  };
  const countToggles = defineCountToggles(program, counted?.toggles);
  const driven = drivenBits(program);
  addInitialValues(program, driven);
  for (const queue of [Cell.domains, Cell.ready, Cell.primitives, Cell.inactive, Cell.observed])
    layout.initialize(queue + 4, queue);
  layout.initialize(Cell.nearEnd, Cell.near);
  const sample = defineDomains(program);
  const boot = defineBoot(program, driven);
  const finals = defineFinals(program);

  const exports: Record<keyof KernelFunctions, Callee> = {
    settle: defineSettle(
      program,
      defineSweeps(program, [schedule.dataflow], CLUSTERS)[0],
      defineSweeps(program, [schedule.shadows.commits], COMMITS)[0],
      [counted && countToggles, sample].filter((each) => each !== undefined),
    ),
    invoke: program.helper("invoke", takes(I32, I32), (fn) =>
      fn.callIndirect(module.typeOf(ACTION), fn.args[0], [fn.args[1]]),
    ),
    wakeThreads: wakeThreads(program),
    wakeDomain: wakeDomain(program),
    retire: retire(program),
    collectChanges: defineCollectChanges(program),
    countToggles,
  };
  for (const [name, callee] of Object.entries(exports)) module.export(name, callee);
  const reapCode = module.codeOf(retire(program));
  const resumeCode = module.codeOf(resume(program));
  const sampleCode = sample && module.codeOf(sample);
  program.writeAll();

  const { bytes, optionalRanges } = module.assemble();
  const { signalsEnd, arraysStart, overridden, touched } = layout;
  const recursive = design.code.hasRecursion();
  const stackSize = program.scratchBytes + (recursive ? RECURSION_STACK : 0);
  const { callSites, taskCalls, operations, overrides, locations, tables } = program;
  const image = {
    info: describeDesign(program, driven),
    code: bytes,
    optionalRanges,
    map: {
      signalsEnd,
      arrays: arraysStart,
      overridden,
      touched,
      end: layout.allocate(0),
      stackSize,
    },
    fills: new Int32Array(program.fills),
    cells: new Int32Array(layout.cells),
    wakes: buildWakeTable(program),
    models: design.models.map(({ model }) => model),
    coverage: counted,
    heap: design.netlist.heap,
    mutation: mutation && { ...mutation.planted, address: program.counters },
    boot,
    finals,
    reapCode,
    resumeCode,
    sampleCode,
    tables,
    callSites,
    taskCalls,
    operations,
    overrides,
    locations,
  };
  return { image, counts: program.counts };
}
