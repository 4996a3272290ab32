// Lowered design and schedule -> design image: the Wasm module, and the data that goes with it.
import { Cell, type KernelFunctions } from "../../image/abi.js";
import type { DesignImage } from "../../image/image.js";
import type { LoweredDesign } from "../lower/index.js";
import type { Schedule } from "../order/index.js";
import type { Callee } from "../wasm/function-builder.js";
import { I32 } from "../wasm/node.js";
import { addInitialValues, defineBoot, drivenBits } from "./boot.js";
import { defineCollectChanges } from "./changes.js";
import { allocateToggles, defineCountToggles } from "./count-toggles.js";
import { describeDesign } from "./info.js";
import { ACTION, Program, takes } from "./program.js";
import { retire, wakeDomain, wakeThreads } from "./queues.js";
import { defineSettle } from "./settle.js";
import { shareCode } from "./shared-code.js";
import { defineSweep } from "./sweeps.js";
import { defineDomain, emitCluster, emitCommit } from "./units.js";
import { buildWakeTable } from "./wake-table.js";

/** Room for deep recursion, beyond one frame of every function. Untouched pages cost nothing. */
const RECURSION_STACK = 16 << 20;

/** A design with more, such as a netlist of gates with delays, has many that are alike. */
const MANY_FUNCTIONS = 2000;

export interface GenerateOptions {
  readonly optimize: boolean;
  readonly coverage?: Pick<NonNullable<DesignImage["coverage"]>, "points" | "counters">;
}

export function generate(
  design: LoweredDesign,
  schedule: Schedule,
  { optimize, coverage }: GenerateOptions,
): DesignImage {
  const program = new Program(design, schedule, optimize, coverage?.counters ?? 0);
  const { module } = program;
  const { storage } = design;
  const counted = coverage && {
    ...coverage,
    address: program.counters,
    toggles: allocateToggles(storage, coverage.points),
    end: storage.allocate(0),
  };
  const countToggles = defineCountToggles(program, counted?.toggles);
  const driven = drivenBits(program);
  addInitialValues(program, driven);
  for (const queue of [Cell.domains, Cell.ready, Cell.primitives, Cell.inactive])
    storage.initialize(queue + 4, queue);
  storage.initialize(Cell.nearEnd, Cell.near);
  for (const domain of schedule.domains) defineDomain(program, domain);
  const boot = defineBoot(program, driven);

  const exports: Record<keyof KernelFunctions, Callee> = {
    settle: defineSettle(
      program,
      defineSweep(program, schedule.dataflow, emitCluster),
      defineSweep(program, schedule.shadows.commits, emitCommit),
      counted && countToggles,
    ),
    invoke: program.helper(takes(I32, I32), (fn) =>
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
  program.writeAll();
  if (optimize && (schedule.tiles.any || module.functions.length > MANY_FUNCTIONS)) {
    shareCode(module, (bytes) => program.addTable(bytes));
  }

  const { bytes, optionalRanges } = module.assemble();
  const { signalsEnd, arraysStart, overridden, touched } = storage;
  const recursive = design.netlist.subroutines.some((_, id) => design.effects.isRecursive(id));
  const stackSize = program.scratchBytes + (recursive ? RECURSION_STACK : 0);
  const { callSites, taskCalls, operations, overrides, places, tables } = program;
  return {
    info: describeDesign(design, driven),
    code: bytes,
    optionalRanges,
    map: {
      signalsEnd,
      arrays: arraysStart,
      overridden,
      touched,
      end: storage.allocate(0),
      stackSize,
    },
    fills: new Int32Array(program.fills),
    cells: new Int32Array(storage.cells),
    wakes: buildWakeTable(program),
    models: design.hosts.map(({ model }) => model),
    coverage: counted,
    boot,
    reapCode,
    tables,
    callSites,
    taskCalls,
    operations,
    overrides,
    places,
  };
}
