// Replaces nodes anywhere in a piece of netlist, for the few passes that change a rare kind of node.
import {
  type Expression,
  Logic,
  type Netlist,
  type Process,
  type Statement,
  type Subroutine,
} from "../../../verilog-parser/index.js";

/** The fields of nodes and items that hold no node. */
export const OPAQUE: ReadonlySet<string> = new Set([
  "location",
  "instance",
  "definition",
  "values",
  "sharers",
  "dataType",
  "dynamic",
]);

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
    const part = OPAQUE.has(key) ? tree[key] : rewrite(tree[key], replace);
    if (part === tree[key]) continue;
    if (result === tree) result = (Array.isArray(tree) ? [...tree] : { ...tree }) as typeof tree;
    result[key] = part as (typeof tree)[typeof key];
  }
  const isNode = "kind" in result && "location" in result;
  return (isNode && (replace(result as unknown as Expression | Statement) as Tree)) || result;
}

/** Changes the code of the processes and subroutines. Code that several share is changed once. */
export function changeCode(
  netlist: Netlist,
  change: (item: Process | Subroutine) => Statement,
): Netlist {
  const known = new Map<Statement, Statement>();
  const changed = <Item extends Process | Subroutine>(item: Item): Item => {
    const body = known.get(item.body) ?? change(item);
    if (item.instance) known.set(item.body, body);
    return body === item.body ? item : { ...item, body };
  };
  return {
    ...netlist,
    processes: netlist.processes.map(changed),
    subroutines: netlist.subroutines.map(changed),
  };
}
