// Drivers and combinational blocks -> nodes in dataflow order. The order only saves work: a node
// that is made dirty after its turn, as in a loop, runs in the next sweep.
import { type Override, type ScopeId, signalIn } from "../../../verilog-parser/index.js";
import type { Driver } from "../lower/drivers.js";
import { allWrites, blockingSpans, Trait } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import type { CombinationalBlock } from "../lower/processes.js";
import { mergeSpans, type Span, SpanIndex } from "../netlist/spans.js";
import { isSwitchedConstant } from "../netlist/switches.js";
import { dependencies, dependenciesFirst } from "./graph.js";
import { countCopies, type Partitions } from "./partitions.js";

export interface DataflowNode {
  readonly action:
    | { readonly kind: "driver"; readonly driver: Driver }
    | CombinationalBlock
    | { readonly kind: "model"; readonly model: number }
    | Override;
  readonly reads: readonly Span[];
  /** What it changes at once. */
  readonly writes: readonly Span[];
  /** Whether running it when none of its inputs has changed is harmless. */
  readonly repeatable: boolean;
  /** Whether it would be, but that it would make its deferred reports again. */
  readonly onlyDefers?: boolean;
  readonly cost: number;
  readonly scope: ScopeId;
}

/** These are stored once, before any process starts. */
export function isConstantDriver({ source, delays }: Driver): boolean {
  if (source.kind === "udp" || delays.length > 0) return false;
  return source.kind === "per-instance" || isSwitchedConstant(source);
}

export function spansDriven(design: LoweredDesign, driver: Driver): Span[] {
  const spans: Span[] = [];
  for (const part of driver.target)
    if (part.signal !== undefined) spans.push(design.storage.spanOfSlice(part));
  return spans;
}

export function dataflowNodes(design: LoweredDesign): DataflowNode[] {
  const { storage } = design;
  const effects = design.code.of(undefined);
  const copies = countCopies(design.netlist);
  const nodes = design.drivers
    .filter((driver) => !isConstantDriver(driver))
    .map((driver) => driverNode(design, driver, scopeOfDriver(design, driver, copies)));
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
  design.models.forEach(({ inputs, outputs }, model) => {
    const [reads, writes] = [inputs, outputs].map((slices) =>
      mergeSpans(slices.map((slice) => storage.spanOfSlice(slice))),
    );
    nodes.push({
      action: { kind: "model", model },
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

/** With fewer instances of a module, the drivers of all their ports are quicker to run together. */
const MANY_INSTANCES = 64;

/** The driver of a port belongs with the instance whose port it is, if that is one of many. */
function scopeOfDriver(
  { storage: { signals }, netlist }: LoweredDesign,
  driver: Driver,
  copies: readonly number[],
): ScopeId {
  const { source, target, port, instance } = driver;
  const driven = signals[target[0].signal ?? 0]?.scope ?? 0;
  const scope = driver.scope ?? driven;
  if (!port) return scope;
  const read = source.kind === "read" ? signals[signalIn(instance, source.signal)].scope : driven;
  return (
    [driven, read].find(
      (side) => netlist.scopes[side].parent === scope && copies[side] >= MANY_INSTANCES,
    ) ?? scope
  );
}

function driverNode(design: LoweredDesign, driver: Driver, scope: ScopeId): DataflowNode {
  const { source, delays } = driver;
  const { reads, effects, reachesOut } = design.code.ofDriver(driver);
  const sequential = source.kind === "udp" && source.definition.sequential;
  const later = sequential || delays.some(({ kind }) => kind === "fixed");
  const isPure =
    !reachesOut &&
    (effects.traits & (Trait.impure | Trait.prints | Trait.stateful | Trait.counts)) === 0;
  const defers = (effects.traits & Trait.defers) !== 0;

  return {
    action: { kind: "driver", driver },
    scope,
    reads,
    writes: later
      ? []
      : spansDriven(design, driver).flatMap((span) => [span, ...design.storage.mirrorsOf(span)]),
    repeatable: isPure && !defers,
    onlyDefers: isPure && defers,
    cost:
      effects.cost +
      1 +
      (delays.length > 0 ? 32 : 0) +
      (sequential ? 8 * source.inputs.length : 0) +
      16 * effects.calls.size,
  };
}

/**
 * Keeps the nodes of a partition together. They come in phases: those that need nothing from another
 * partition first, then those that need only results of the first phase, and so on.
 */
export function sortByDataflow(
  { storage }: LoweredDesign,
  nodes: readonly DataflowNode[],
  partitions: Partitions,
): DataflowNode[] {
  const writers = new SpanIndex<number>(storage.signals.length);
  nodes.forEach(({ writes }, index) => writes.forEach((span) => writers.add(span, index)));
  const inputs = dependencies(
    nodes.map(({ reads }) => reads),
    writers,
  );
  const sorted = dependenciesFirst(inputs);
  const nodesAt = (indices: number[]): DataflowNode[] =>
    indices.filter((index) => index < nodes.length).map((index) => nodes[index]);
  if (!partitions.any) return nodesAt(sorted);

  const partition = inputs.map((_, index) =>
    index < nodes.length ? partitions.of(nodes[index].scope) : -1,
  );
  const phase = new Int32Array(inputs.length).fill(-1);
  for (const index of sorted) {
    phase[index] = inputs[index].reduce(
      (latest, input) =>
        Math.max(latest, phase[input] + Number(partition[input] !== partition[index])),
      0,
    );
  }
  const compare = (a: number, b: number): number =>
    phase[a] - phase[b] || partition[a] - partition[b];
  return nodesAt(
    dependenciesFirst(
      inputs.map((list, index) => list.filter((input) => !compare(input, index))),
    ).sort(compare),
  );
}
