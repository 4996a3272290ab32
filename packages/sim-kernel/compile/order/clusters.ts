// Ordered nodes -> clusters that share one dirty flag. Testing a flag costs a branch that is hard
// to predict, which is more than most drivers cost to evaluate.
import type { DataflowNode } from "./dataflow.js";
import type { Partitions } from "./partitions.js";

export interface Cluster {
  readonly nodes: DataflowNode[];
  cost: number;
  readonly partition?: number;
}

const CLUSTER_COST = 64;

export function singleNodes(nodes: readonly DataflowNode[]): Cluster[] {
  return nodes.map((node) => ({ nodes: [node], cost: node.cost }));
}

export function clusterNodes(nodes: readonly DataflowNode[], partitions: Partitions): Cluster[] {
  const clusters: Cluster[] = [];
  for (const node of nodes) {
    const last = clusters.at(-1);
    const partition = partitions.of(node.scope);
    if (
      last?.partition === partition &&
      last.nodes[0].repeatable &&
      node.repeatable &&
      last.cost + node.cost <= CLUSTER_COST
    ) {
      last.nodes.push(node);
      last.cost += node.cost;
    } else clusters.push({ nodes: [node], cost: node.cost, partition });
  }
  return clusters;
}
