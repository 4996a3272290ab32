// Drivers and combinational blocks -> nodes in dataflow order. The order only saves work: a node
// that is made dirty after its turn, as in a loop, runs in the next sweep.
import type { Expression, Override, ScopeId } from "../../../verilog-parser/index.js";
import type { Driver } from "../lower/drivers.js";
import { allWrites, blockingSpans, Trait } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import type { CombinationalBlock } from "../lower/processes.js";
import { mergeSpans, type Span, SpanIndex } from "../netlist/spans.js";
import { forEachDelayValue } from "../netlist/walk.js";
import { dependencies, dependenciesFirst } from "./graph.js";
import type { Tiles } from "./tiles.js";

export interface DataflowNode {
  readonly action:
    | { readonly kind: "driver"; readonly driver: Driver }
    | CombinationalBlock
    | { readonly kind: "host"; readonly model: number }
    | Override;
  readonly reads: readonly Span[];
  /** What it changes at once. */
  readonly writes: readonly Span[];
  /** Whether running it when none of its inputs has changed is harmless. */
  readonly repeatable: boolean;
  readonly cost: number;
  readonly scope: ScopeId;
}

/** These are stored once, before any process starts. */
export function isConstantDriver({ source, delays }: Driver): boolean {
  return source.kind === "constant" && delays.length === 0;
}

export function spansDriven(design: LoweredDesign, driver: Driver): Span[] {
  return driver.target.flatMap((part) =>
    part.signal === undefined ? [] : [design.storage.spanOfSlice(part)],
  );
}

export function dataflowNodes(design: LoweredDesign): DataflowNode[] {
  const { storage, effects } = design;
  const nodes = design.drivers
    .filter((driver) => !isConstantDriver(driver))
    .map((driver) => driverNode(design, driver));
  for (const block of design.processes) {
    if (block.kind !== "combinational") continue;
    const writes = mergeSpans(blockingSpans(allWrites(block.effects)));
    nodes.push({
      action: block,
      reads: block.logic.sensitivity,
      writes,
      repeatable: false,
      cost: block.effects.cost,
      scope: block.process.scope,
    });
  }
  design.hosts.forEach(({ inputs, outputs }, model) => {
    const [reads, writes] = [inputs, outputs].map((slices) =>
      mergeSpans(slices.map((slice) => storage.spanOfSlice(slice))),
    );
    nodes.push({
      action: { kind: "host", model },
      reads,
      writes,
      repeatable: false,
      cost: 2,
      scope: 0,
    });
  });
  for (const override of design.overrides) {
    if (!override.value) continue;
    const reads = mergeSpans(effects.readsOf([override.value]));
    const writes = override.target.flatMap((part) => storage.spanOfPart(part) ?? []);
    const { cost } = effects.ofExpressions([override.value]);
    if (reads.length > 0)
      nodes.push({ action: override, reads, writes, repeatable: false, cost, scope: 0 });
  }
  return nodes;
}

function driverNode(design: LoweredDesign, driver: Driver): DataflowNode {
  const { source, delays } = driver;
  const inputs: readonly Expression[] = source.kind === "udp" ? source.inputs : [source];
  const reads = mergeSpans(design.effects.readsOf(inputs));
  const evaluated = [...inputs];
  forEachDelayValue(delays, (value) => evaluated.push(value));
  const effects = design.effects.ofExpressions(evaluated);
  const sequential = source.kind === "udp" && source.definition.sequential;
  const later = sequential || delays.some(({ kind }) => kind === "fixed");
  const sideEffects = effects.readsInCalls.length + effects.writesInCalls.length > 0;
  return {
    action: { kind: "driver", driver },
    scope: driver.scope ?? design.storage.signals[driver.target[0].signal ?? 0]?.scope ?? 0,
    reads,
    writes: later ? [] : spansDriven(design, driver),
    repeatable:
      !sideEffects &&
      (effects.traits & (Trait.impure | Trait.prints | Trait.stateful | Trait.counts)) === 0,
    cost:
      effects.cost +
      1 +
      (delays.length > 0 ? 32 : 0) +
      (sequential ? 8 * inputs.length : 0) +
      16 * effects.calls.size,
  };
}

/**
 * Keeps the nodes of a tile together. They come in phases: those that need nothing from another
 * tile first, then those that need only results of the first phase, and so on.
 */
export function sortByDataflow(nodes: readonly DataflowNode[], tiles: Tiles): DataflowNode[] {
  const writers = new SpanIndex<number>();
  nodes.forEach(({ writes }, index) => writes.forEach((span) => writers.add(span, index)));
  const inputs = dependencies(
    nodes.map(({ reads }) => reads),
    writers,
  );
  const sorted = dependenciesFirst(inputs);
  const nodesAt = (indices: number[]): DataflowNode[] =>
    indices.filter((index) => index < nodes.length).map((index) => nodes[index]);
  if (!tiles.any) return nodesAt(sorted);

  const tile = inputs.map((_, index) => (index < nodes.length ? tiles.of(nodes[index].scope) : -1));
  const phase = new Int32Array(inputs.length).fill(-1);
  for (const index of sorted) {
    phase[index] = inputs[index].reduce(
      (latest, input) => Math.max(latest, phase[input] + Number(tile[input] !== tile[index])),
      0,
    );
  }
  const compare = (a: number, b: number): number => phase[a] - phase[b] || tile[a] - tile[b];
  return nodesAt(
    dependenciesFirst(
      inputs.map((list, index) => list.filter((input) => !compare(input, index))),
    ).sort(compare),
  );
}
