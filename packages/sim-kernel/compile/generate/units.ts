// The code of the three kinds of unit: clusters of dataflow nodes, clock domains, and commits of shadows.
import { Activation } from "../../image/abi.js";
import { Trait } from "../lower/effects.js";
import type { ClockedBlock } from "../lower/processes.js";
import { indexOfSpans } from "../netlist/spans.js";
import type { Cluster } from "../order/clusters.js";
import type { ScheduledDomain } from "../order/domains.js";
import { splitByCost } from "../order/flags.js";
import type { Commit } from "../order/shadows.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at } from "../wasm/node.js";
import { awakeWhileCounting } from "./count.js";
import { emitDriver } from "./drivers.js";
import { emitLevelLogic } from "./level-logic.js";
import { VALUE_HALF } from "./limbs.js";
import { refreshOverride } from "./overrides.js";
import { ACTION, type Program, takes } from "./program.js";
import { fieldOf } from "./queues.js";
import type { Routine } from "./routine.js";
import { emitStatement } from "./statement.js";
import { storeLimb } from "./stores.js";
import { defineSweep } from "./sweeps.js";

export function emitCluster(r: Routine, { nodes }: Cluster): void {
  nodes.forEach(({ action }, position) => {
    r.marks.running &&= {
      ...r.marks.running,
      position,
      hearsItself: action.kind !== "combinational",
    };
    r.scoped(() => {
      switch (action.kind) {
        case "driver":
          return emitDriver(r, action.driver);
        case "combinational":
          return emitLevelLogic(r, action.logic);
        case "host":
          return r.callHost("evaluateModel", action.model);
        case "override":
          return refreshOverride(r, action);
      }
    });
    r.marks.calledOut ||= action.kind === "host" || action.kind === "override";
    r.scoped(() => r.marks.catchUp());
  });
}

export function emitCommit(r: Routine, { limbs }: Commit): void {
  for (const { home, address } of limbs) {
    const shadow = at(address + (r.program.schedule.shadows.distances.get(home) as number));
    const span = { home, low: address * 4, high: address * 4 + 32 };
    r.scoped(() =>
      storeLimb(r, {
        span,
        address: at(address),
        value: i64.load(shadow),
        mask: VALUE_HALF,
        used: -1,
        automatic: false,
      }),
    );
  }
}

function emitClocked(r: Routine, blocks: readonly ClockedBlock[]): void {
  for (const { body, accesses } of blocks) {
    r.marks.block = { rewritten: indexOfSpans(accesses.rewritten) };
    r.stoppable(() => emitStatement(r, body));
  }
  r.marks.block = undefined;
}

export function defineDomain(
  program: Program,
  { address, awake, sleepers }: ScheduledDomain,
): void {
  const emitAwake = (r: Routine, blocks: readonly ClockedBlock[]): void => {
    r.marks.gathering = true;
    r.touchingOnce(() => emitClocked(r, blocks));
  };
  const sweep = defineSweep(program, sleepers, (r, { blocks }) => {
    const counts = blocks.some(({ effects }) => effects.traits & Trait.counts);
    if (counts) awakeWhileCounting(r, () => emitClocked(r, blocks));
    else emitClocked(r, blocks);
  });
  const [first = [], ...rest] = splitByCost(awake, ({ effects, process }) => ({
    cost: effects.cost,
    tile: program.schedule.tiles.of(process.scope),
  }));
  const code = program.routine(ACTION, (r) => {
    r.fn.store(fieldOf(i32.constant(address), "state"), i32.ZERO);
    emitAwake(r, first);
    for (const blocks of rest)
      r.fn.call(program.routine(takes(), (inner) => emitAwake(inner, blocks)));
    sweep.run(r.fn);
  });
  const { storage } = program.design;
  storage.initialize(address + Activation.code, program.module.codeOf(code));
  storage.initialize(address + Activation.state, 1);
  storage.initialize(address + Activation.call, -1);
}
