// Netlist -> netlist: gives an instance code of its own, in its own ids, in place of a shared body.
// The passes for rare constructs then need not know of bodies.

import {
  type BodyInstance,
  constant,
  type Expression,
  Logic,
  type Netlist,
  type Position,
  scopeIn,
  type SignalId,
  signalIn,
  type Statement,
  type Subroutine,
  subroutineIn,
} from "../../../verilog-parser/index.js";
import { isOrdinary } from "../models/needs.js";
import { findObservers } from "../models/observers.js";
import { OPAQUE } from "../netlist/rewrite.js";
import { forEachStatement } from "../netlist/walk.js";
import { foldPosition } from "./unroll.js";

export function expandInstances(netlist: Netlist, all: boolean): Netlist {
  if (netlist.instances.length === 0) return netlist;
  const chosen =
    all || netlist.paths.length > 0 ? new Set(netlist.instances) : instancesToExpand(netlist);
  if (chosen.size === 0) return netlist;

  const expand = <Item extends { readonly instance?: BodyInstance }>(
    items: readonly Item[],
    fields: readonly (keyof Item)[],
  ): Item[] =>
    items.map((item) => {
      const { instance } = item;
      if (!instance || !chosen.has(instance)) return item;
      const own = { ...item, instance: undefined } as { -readonly [Key in keyof Item]: Item[Key] };
      for (const field of fields) own[field] = inOwnIds(item[field], field as string, instance);
      return own;
    });
  return {
    ...netlist,
    instances: netlist.instances.filter((instance) => !chosen.has(instance)),
    processes: expand(netlist.processes, ["body"]),
    subroutines: expand(netlist.subroutines, ["body", "scope", "ports", "result"]),
    assignments: expand(netlist.assignments, ["value", "delays"]),
    gates: expand(netlist.gates, ["inputs", "delays"]),
    udps: expand(netlist.udps, ["inputs", "delays"]),
  };
}

/** The system tasks that a pass rewrites, or that are known by the one place where they stand. */
const RARE_TASKS = /^\$(f?(monitor|strobe)[bho]?$|async\$|dumpvars)/;

function instancesToExpand(netlist: Netlist): Set<BodyInstance> {
  const { instances, processes, subroutines, assignments, gates, udps } = netlist;
  const forced = new Set<SignalId>();
  const isRare = new Map<Statement, boolean>();
  const chosen = new Set(instances.filter(({ isEntered }) => isEntered));
  for (const { body, instance } of [...processes, ...subroutines]) {
    if (!isRare.has(body)) {
      let rare = instance !== undefined && findObservers([body]).size > 0;
      forEachStatement(body, (node) => {
        if (node.kind === "override") for (const { signal } of node.target) forced.add(signal);
        rare ||= node.kind === "override" || (node.kind === "system" && RARE_TASKS.test(node.name));
      });
      isRare.set(body, rare);
    }
    if (instance && isRare.get(body)) chosen.add(instance);
  }
  // The code of a package's function is generated as a part of its caller's.
  if (
    subroutines.some(
      (each) => isInPackage(each, netlist) && (isRare.get(each.body) || startsThreads(each)),
    )
  )
    return new Set(instances);
  for (const item of [...assignments, ...gates, ...udps])
    if (item.instance && !isOrdinary(item)) chosen.add(item.instance);
  // A forced loop counter keeps its loop from being unrolled.
  const isForced = (id: SignalId): boolean =>
    forced.has(id) && netlist.signals[id].kind === "variable";
  for (const instance of forced.size > 0 ? instances : [])
    if (instance.signals.some(isForced)) chosen.add(instance);
  return chosen;
}

function isInPackage({ scope, instance }: Subroutine, { scopes }: Netlist): boolean {
  return !instance && scopes[scopes[scope].parent!].kind === "package";
}

function startsThreads({ kind, body }: Subroutine): boolean {
  let found = false;
  forEachStatement(
    body,
    (node) =>
      (found ||= (node.kind === "block" && node.parallel) || ("control" in node && !!node.control)),
  );
  return found && kind === "function";
}

/** The fields that hold an id, or a list of them. */
const IDS: Readonly<Record<string, typeof signalIn>> = {
  signal: signalIn,
  signals: signalIn,
  port: signalIn,
  ports: signalIn,
  result: signalIn,
  temporaries: signalIn,
  scope: scopeIn,
  frame: scopeIn,
  subroutine: subroutineIn,
};

function inOwnIds<Tree>(tree: Tree, field: string, instance: BodyInstance): Tree {
  if (typeof tree === "number") return field in IDS ? (IDS[field](instance, tree) as Tree) : tree;
  if (typeof tree !== "object" || tree === null || tree instanceof Logic || OPAQUE.has(field))
    return tree;
  if (Array.isArray(tree)) return tree.map((item) => inOwnIds(item, field, instance)) as Tree;
  const node = tree as unknown as Expression;
  if (node.kind === "per-instance")
    return constant(node.values[instance.ordinal], node, node.location) as Tree;
  const own = { ...tree };
  for (const key in own) own[key] = inOwnIds(own[key], key, instance);
  // A switch passes on the strength of `bus[ID]` only if it is known which bit that is.
  return field === "offset" ? (foldPosition(own as unknown as Position) as Tree) : own;
}
