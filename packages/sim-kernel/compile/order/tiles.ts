// Finds the parts that a large design has many of, such as its cores or routers. The scheduling
// passes keep each such tile's work apart, so that all come out alike and can share their code.
import type { ScopeId } from "../../../verilog-parser/index.js";
import type { LoweredDesign } from "../lower/index.js";
import type { DataflowNode } from "./dataflow.js";

export interface Tiles {
  readonly any: boolean;
  /** The innermost tile around a scope, or 0. */
  of(scope: ScopeId): number;
}

export const NO_TILES: Tiles = { any: false, of: () => 0 };
export const ALL_TILES: Tiles = { any: true, of: (scope) => scope };

/** A design of less cost fits in the processor's caches, and is quicker with fixed addresses. */
const LEAST_DESIGN_COST = 6000;
/** Smaller tiles would lose more to calls than they gain. */
const LEAST_TILE_COST = 150;
/** Outside those, a smaller part is a tile too if its copies together cost as much as a large design. */
const LEAST_SMALL_TILE_COST = 24;

export function findTiles(design: LoweredDesign, nodes: readonly DataflowNode[]): Tiles {
  const { scopes } = design.netlist;
  const costs = new Float64Array(scopes.length);
  for (const { scope, cost } of nodes) costs[scope] += cost;
  for (const { kind, process, effects } of design.processes) {
    if (kind !== "combinational") costs[process.scope] += effects.cost;
  }
  if (costs.reduce((sum, cost) => sum + cost, 0) < LEAST_DESIGN_COST) return NO_TILES;

  const kinds = scopes.map(({ module, location }) => module ?? location);
  const copies = new Map<unknown, number>();
  for (const kind of kinds) copies.set(kind, (copies.get(kind) ?? 0) + 1);

  const tiles = new Int32Array(scopes.length);
  const choose = (isTile: (cost: number, copies: number) => boolean): void => {
    // From the leaves up: what is not in a tile counts towards the scope around it.
    const left = costs.map((cost, scope) => (tiles[scope] === 0 ? cost : 0));
    for (let scope = scopes.length - 1; scope > 0; scope--) {
      const { parent } = scopes[scope];
      if (isTile(left[scope], copies.get(kinds[scope])!)) tiles[scope] = scope;
      else if (parent !== undefined) left[parent] += left[scope];
    }
    scopes.forEach(
      ({ parent }, scope) => (tiles[scope] ||= parent === undefined ? 0 : tiles[parent]),
    );
  };
  choose((cost, count) => count > 1 && cost >= LEAST_TILE_COST);
  choose(
    (cost, count) =>
      count > 1 && cost >= LEAST_SMALL_TILE_COST && cost * count >= LEAST_DESIGN_COST,
  );
  return { any: tiles.some((tile) => tile !== 0), of: (scope) => tiles[scope] };
}
