// Finds the parts that a large design has many of, such as its cores or routers. The scheduling
// passes keep each such partition's work apart, so that all come out alike and can share their code.
import type { Netlist, ScopeId } from "../../../verilog-parser/index.js";
import type { LoweredDesign } from "../lower/index.js";

export interface Partitions {
  readonly any: boolean;
  /** The innermost partition around a scope, or 0. */
  of(scope: ScopeId): number;
}

export const NO_PARTITIONS: Partitions = { any: false, of: () => 0 };
export const EVERY_SCOPE: Partitions = { any: true, of: (scope) => scope };

/** A design of less cost fits in the processor's caches, and is quicker with fixed addresses. */
const LEAST_DESIGN_COST = 6000;
/** Smaller partitions would lose more to calls than they gain. */
const LEAST_PARTITION_COST = 150;
/** Outside those, a smaller part is a partition too if its copies together cost as much as a large design. */
const LEAST_SMALL_PARTITION_COST = 24;

export function findPartitions(
  design: LoweredDesign,
  nodes: readonly { readonly scope: ScopeId; readonly cost: number }[],
): Partitions {
  const { scopes } = design.netlist;
  const costs = new Float64Array(scopes.length);
  for (const { scope, cost } of nodes) costs[scope] += cost;
  for (const { kind, process, effects } of design.processes) {
    if (kind !== "combinational") costs[process.scope] += effects.cost;
  }
  if (costs.reduce((sum, cost) => sum + cost, 0) < LEAST_DESIGN_COST) return NO_PARTITIONS;

  const copies = countCopies(design.netlist);

  const partitions = new Int32Array(scopes.length);
  const choose = (isPartition: (cost: number, copies: number) => boolean): void => {
    // From the leaves up: what is not in a partition counts towards the scope around it.
    const left = costs.map((cost, scope) => (partitions[scope] === 0 ? cost : 0));
    for (let scope = scopes.length - 1; scope > 0; scope--) {
      const { parent } = scopes[scope];
      if (isPartition(left[scope], copies[scope])) partitions[scope] = scope;
      else if (parent !== undefined) left[parent] += left[scope];
    }
    scopes.forEach(
      ({ parent }, scope) => (partitions[scope] ||= parent === undefined ? 0 : partitions[parent]),
    );
  };
  choose((cost, count) => count > 1 && cost >= LEAST_PARTITION_COST);
  choose(
    (cost, count) =>
      count > 1 && cost >= LEAST_SMALL_PARTITION_COST && cost * count >= LEAST_DESIGN_COST,
  );
  return { any: partitions.some((partition) => partition !== 0), of: (scope) => partitions[scope] };
}

/** For each scope, how many the design has of its module or generate block. */
export function countCopies({ scopes }: Netlist): number[] {
  const kinds = scopes.map(({ module, location }) => module ?? location);
  const copies = new Map<unknown, number>();
  for (const kind of kinds) copies.set(kind, (copies.get(kind) ?? 0) + 1);
  return kinds.map((kind) => copies.get(kind) as number);
}
