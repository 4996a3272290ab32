// Graphs of who depends on whom, as a list of edges for each node. Nothing here recurses, since a
// path may be as long as the design.
import { type Span, type SpanIndex, SpanMap } from "../netlist/spans.js";

export type Graph = readonly (readonly number[])[];

/** Bits with more writers than this get a node of their own. */
const FEW_WRITERS = 8;

/**
 * Links each reader to the writers of what it reads. Many readers of a vector with many writers
 * would need an edge for each pair, so they go through an extra node, numbered after the readers.
 */
export function dependencies(
  reads: readonly (readonly Span[])[],
  writers: SpanIndex<number>,
): Graph {
  const extra: number[][] = [];
  const known = new SpanMap<number[]>();
  const writersOf = (span: Span): number[] => {
    const found = writers.overlapping(span).map(({ value }) => value);
    return found.length > FEW_WRITERS ? [reads.length + extra.push(found) - 1] : found;
  };
  const edges = reads.map((spans) => {
    const found: number[] = [];
    for (const span of spans) {
      if (writers.inHome(span.home).length <= FEW_WRITERS)
        writers.some(span, ({ value }) => void found.push(value));
      else found.push(...known.obtain(span, () => writersOf(span)));
    }
    return found;
  });
  return edges.concat(extra);
}

/** Depth first from each root in turn, listing a node after all that it leads to. `onTree` hears where each root's nodes start. */
function depthFirst(
  graph: Graph,
  roots: Iterable<number>,
  onTree?: (start: number) => void,
): number[] {
  const seen = new Uint8Array(graph.length);
  const nextEdge = new Int32Array(graph.length);
  const sorted: number[] = [];
  const path: number[] = [];
  for (const root of roots) {
    if (seen[root]) continue;
    seen[root] = 1;
    onTree?.(sorted.length);
    for (path.push(root); path.length > 0;) {
      const current = path[path.length - 1];
      if (nextEdge[current] === graph[current].length) {
        sorted.push(path.pop() as number);
        continue;
      }
      const next = graph[current][nextEdge[current]++];
      if (!seen[next]) path.push(next);
      seen[next] = 1;
    }
  }
  return sorted;
}

/** Starts from the nodes that nothing depends on, which keeps each cone of logic together. */
export function dependenciesFirst(graph: Graph): number[] {
  const isNeeded = new Uint8Array(graph.length);
  for (const edges of graph) for (const node of edges) isNeeded[node] = 1;
  const all = [...graph.keys()];
  return depthFirst(graph, all.filter((node) => !isNeeded[node]).concat(all));
}

/** The sets of nodes that all lead to each other, by Kosaraju's algorithm. */
export function stronglyConnected(graph: Graph): number[][] {
  const reversed = graph.map((): number[] => []);
  graph.forEach((edges, from) => edges.forEach((to) => reversed[to].push(from)));
  const starts: number[] = [];
  const nodes = depthFirst(reversed, depthFirst(graph, graph.keys()).reverse(), (start) =>
    starts.push(start),
  );
  return starts.map((start, at) => nodes.slice(start, starts[at + 1]));
}
