// Replaces nodes anywhere in a piece of netlist, for the few passes that change a rare kind of node.
import { type Expression, Logic, type Statement } from "../../../verilog-parser/index.js";

/** Returns what takes a node's place, or nothing to keep it. Its parts have had their turn. */
export type Replacer = (node: Expression | Statement) => Expression | Statement | undefined;

/**
 * The netlist is plain data, so one walk serves every kind of node. It copies only what lies above
 * a change, and all the rest keeps its identity.
 */
export function rewrite<Tree>(tree: Tree, replace: Replacer): Tree {
  if (typeof tree !== "object" || tree === null || tree instanceof Logic) return tree;
  let result = tree;
  for (const key in tree) {
    const part = key === "location" ? tree[key] : rewrite(tree[key], replace);
    if (part === tree[key]) continue;
    if (result === tree) result = (Array.isArray(tree) ? [...tree] : { ...tree }) as typeof tree;
    result[key] = part as (typeof tree)[typeof key];
  }
  const isNode = "kind" in result && "location" in result;
  return (isNode && (replace(result as unknown as Expression | Statement) as Tree)) || result;
}
