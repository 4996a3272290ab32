// Netlist -> netlist and islands: hands the net bits that need strengths over to model processes.
import type { Connection, Netlist, Signal, SystemCall } from "../../../verilog-parser/index.js";
import { rewrite } from "../netlist/rewrite.js";
import { codeOf } from "../netlist/walk.js";
import { DetachedDrivers } from "./detached-drivers.js";
import { Draft } from "./draft.js";
import type { Extraction } from "./index.js";
import { IslandBuilder, mosSource, type Workshop } from "./island-builder.js";
import { isSupply, needsStrengths, plainPulls, suspectBits } from "./needs.js";
import { NetGraph, type NetNode } from "./net-graph.js";
import { findObservers, Observations } from "./observers.js";

export function extractStrengths(source: Netlist): Extraction {
  const suspects = suspectBits(source);
  const observers = findObservers(codeOf(source));
  if (suspects.length === 0 && observers.size === 0) return { netlist: source, models: [] };

  const draft = new Draft(source);
  const graph = new NetGraph(source);
  const observations = new Observations(draft, graph);
  const workshop = { draft, graph, observations, detached: new DetachedDrivers(draft) };

  // All that is observed must be known before the first island is built.
  const procedures = redirectObservers(source, observers, observations);
  for (const gate of source.gates) {
    const bit = mosSource(workshop, gate);
    if (bit) observations.observe(bit, "strengths");
  }

  const remaining = new Set(observations.outputs.keys());
  const pulls: Connection[] = [];
  for (const node of new Set(suspects.map((bit) => graph.nodeOf(bit)))) {
    if (remaining.has(node) || !needsStrengths(node)) continue;
    const pull = replacePulls(workshop, node);
    if (pull) pulls.push(pull);
    else remaining.add(node);
  }
  for (const node of remaining) {
    const builder = new IslandBuilder(workshop);
    draft.models.push(builder.build(node));
    for (const member of builder.members.keys()) if (!isSupply(member)) remaining.delete(member);
  }

  const { assignments, gates, udps } = workshop.detached.apply(source);
  const netlist = {
    ...source,
    ...procedures,
    signals: draft.signals.map(withoutCharge),
    assignments: [...assignments, ...draft.assignments],
    connections: [...source.connections, ...pulls],
    gates,
    udps,
    switches: [],
  };
  return { netlist, models: draft.models };
}

function redirectObservers(
  { processes, subroutines }: Netlist,
  observers: ReadonlySet<SystemCall>,
  observations: Observations,
): Pick<Netlist, "processes" | "subroutines"> {
  if (observers.size === 0) return { processes, subroutines };
  // A call that holds another has been copied by the time it is seen, but keeps its location.
  const locations = new Set([...observers].map(({ location }) => location));
  return rewrite({ processes, subroutines }, (node) =>
    node.kind === "system" && locations.has(node.location)
      ? observations.redirect(node)
      : undefined,
  );
}

/** Joins the node to a hidden tri0 or tri1 in place of its pulls, if that comes to the same. */
function replacePulls({ draft, detached }: Workshop, node: NetNode): Connection | undefined {
  const plain = plainPulls(node);
  if (!plain) return undefined;
  for (const pull of plain.pulls) detached.discard(pull);
  const { scope, location } = plain.pulls[0].item;
  const inner = draft.addNet({ scope, location }, 1, { type: plain.value === 1 ? "tri1" : "tri0" });
  return { direction: "inout", inner, outer: node.bits[0], scope, location };
}

/** Its island holds a trireg's charge, so what is left is a wire with a rise and a fall delay. */
function withoutCharge(signal: Signal): Signal {
  if (signal.type !== "trireg") return signal;
  return { ...signal, type: "wire", delays: signal.delays?.slice(0, 2) };
}
