// The code of the three kinds of unit: clusters of dataflow nodes, commits of shadows, and clocked blocks.
import { Activation, Cell } from "../../image/abi.js";
import { Trait } from "../lower/effects.js";
import type { ClockedBlock } from "../lower/processes.js";
import { indexOfSpans } from "../netlist/spans.js";
import type { Cluster } from "../order/clusters.js";
import type { DataflowNode } from "../order/dataflow.js";
import type { Sleepers } from "../order/domains.js";
import { splitByCost } from "../order/flags.js";
import type { Commit } from "../order/shadows.js";
import type { Callee } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { at } from "../wasm/node.js";
import { awakeWhileCounting } from "./count.js";
import { ANY_DEFERRED, asDeferrer } from "./deferred.js";
import { emitDriver } from "./drivers.js";
import { defineShared } from "./families.js";
import { emitLevelLogic } from "./level-logic.js";
import { VALUE_HALF } from "./limbs.js";
import { refreshOverride } from "./overrides.js";
import { ACTION, type Program } from "./program.js";
import { appendTo } from "./queues.js";
import type { Routine } from "./routine.js";
import type { Shape } from "./shapes.js";
import { emitStatement } from "./statement.js";
import { storeLimb } from "./stores.js";
import { defineSweeps, pathOf, type UnitKind } from "./sweeps.js";

export const CLUSTERS: UnitKind<Cluster> = {
  name: "logic",
  scopeOf: (_, { nodes }) => nodes[0].scope,
  describe(shape, { nodes }) {
    shape.add(nodes.length);
    return nodes.every(({ action }) => {
      if (action.kind === "driver") shape.driver(action.driver);
      if (action.kind === "combinational") shape.process(action);
      return action.kind === "driver" || action.kind === "combinational";
    });
  },
  emit(r, { nodes }) {
    nodes.forEach((node, position) => {
      const { action } = node;
      r.marks.running &&= {
        ...r.marks.running,
        position,
        hearsItself: action.kind !== "combinational",
      };
      r.scoped(() => emitAction(r, node));
      r.marks.calledOut ||= action.kind === "model" || action.kind === "override";
      r.scoped(() => r.marks.catchUp());
    });
  },
};

function emitAction(r: Routine, { action, repeatable }: DataflowNode): void {
  switch (action.kind) {
    case "driver":
      if (repeatable) return emitDriver(r, action.driver);
      return asDeferrer(r, r.program.design.code.ofDriver(action.driver).effects, () =>
        emitDriver(r, action.driver),
      );
    case "combinational":
      return r.within(action.process.instance, () =>
        asDeferrer(r, action.effects, () => emitLevelLogic(r, action.logic)),
      );
    case "model":
      return r.callHost("evaluateModel", action.model);
    case "override":
      return refreshOverride(r, action);
  }
}

export const COMMITS: UnitKind<Commit> = {
  name: "commit",
  scopeOf: ({ design }, { limbs }) => design.storage.signals[limbs[0].home].scope,
  describe(shape, { limbs }) {
    shape.add(limbs.length);
    for (const limb of limbs) shape.write(limb);
    return true;
  },
  emit(r, { limbs }) {
    for (const span of limbs) {
      const value = i64.load(r.at(r.family.shadowOf(span)));
      const write = {
        span,
        address: r.addressOf(span),
        isFixed: true,
        value,
        mask: VALUE_HALF,
        used: -1,
        automatic: false,
      };
      r.scoped(() => storeLimb(r, write));
    }
  },
};

const SLEEPERS: UnitKind<Sleepers> = {
  name: "sleeping",
  scopeOf: (_, { blocks }) => blocks[0].process.scope,
  describe: (shape, { blocks }) => describeClocked(shape, blocks),
  emit(r, { blocks }) {
    const counts = blocks.some(({ effects }) => effects.traits & Trait.counts);
    if (counts) awakeWhileCounting(r, () => emitClocked(r, blocks));
    else emitClocked(r, blocks);
    // With the same inputs, a block would make its report again at the next edge.
    if (blocks.some(({ effects }) => effects.traits & Trait.defers))
      r.marks.set([r.marks.running!.flag], r.fn.pin(ANY_DEFERRED));
  },
};

/** Only the instances of one body have blocks in common. */
function describeClocked(shape: Shape, blocks: readonly ClockedBlock[]): boolean {
  if (!blocks.every(({ process }) => process.instance)) return false;
  shape.add(blocks.length);
  for (const block of blocks) shape.process(block);
  return true;
}

function emitClocked(r: Routine, blocks: readonly ClockedBlock[]): void {
  for (const { body, accesses, process, effects } of blocks) {
    r.marks.block = { rewritten: indexOfSpans(accesses.rewritten) };
    r.within(process.instance, () =>
      asDeferrer(r, effects, () => r.stoppable(() => emitStatement(r, body))),
    );
  }
  r.marks.block = undefined;
}

function emitAwake(r: Routine, blocks: readonly ClockedBlock[]): void {
  r.marks.gathering = true;
  r.touchingOnce(() => emitClocked(r, blocks));
}

/** An edge queues an observer's domain like any other, and it then moves itself to the observed region. */
function deferToObserved({ fn, exit }: Routine, activation: number): void {
  const state = at(activation + Activation.state);
  fn.if(i32.eq(i32.load(state), i32.ONE), () => {
    fn.store(state, i32.constant(2));
    appendTo(fn, Cell.observed, i32.constant(activation));
    fn.branch(exit);
  });
}

/**
 * A domain's function runs the blocks that are always awake, and then sweeps those that can sleep.
 * Gives that of the samplers, if there are any.
 */
export function defineDomains(program: Program): Callee | undefined {
  const {
    layout,
    module,
    schedule: { domains, partitions },
  } = program;
  const partitionOf = ({ process }: ClockedBlock): number => partitions.of(process.scope);
  const runs = domains.map(({ awake }) =>
    splitByCost(awake, (block) => ({ cost: block.effects.cost, partition: partitionOf(block) })),
  );
  const inPlace = runs.map((list) =>
    list.length > 0 && partitionOf(list[0][0]) === 0 ? list.shift() : undefined,
  );
  const calls = defineShared(
    program,
    runs.flat(),
    ([{ process }]) => `clocked ${pathOf(program, process.scope)}`,
    (shape, blocks) => partitionOf(blocks[0]) !== 0 && describeClocked(shape, blocks),
    emitAwake,
  );
  const sweeps = defineSweeps(
    program,
    domains.map(({ sleepers }) => sleepers),
    SLEEPERS,
  );

  let sample: Callee | undefined;
  domains.forEach(({ domain }, index) => {
    const activation = layout.cellOf(domain);
    const code = program.routine(
      `domain ${pathOf(program, domain.blocks[0].process.scope)}`,
      ACTION,
      (r) => {
        if (domain.role === "observer") deferToObserved(r, activation);
        r.fn.store(at(activation + Activation.state), i32.ZERO);
        emitAwake(r, inPlace[index] ?? []);
        for (const blocks of runs[index]) calls.get(blocks)!(r.fn);
        sweeps[index].run(r.fn);
      },
    );
    layout.initialize(activation + Activation.code, module.codeOf(code));
    // The state is 1 while the domain is queued, or not yet started.
    layout.initialize(activation + Activation.state, 1);
    layout.initialize(activation + Activation.call, -1);
    if (domain.role === "sampler") sample = code;
  });
  return sample;
}
