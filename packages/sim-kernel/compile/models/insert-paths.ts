// Puts a model process between what a module drives and each of its ports at which paths end.
import { append } from "../../../support/maps.js";
import type {
  ContinuousAssignment,
  DriveStrength,
  ModulePath,
  Netlist,
  NetSlice,
  ScopeId,
  SignalId,
} from "../../../verilog-parser/index.js";
import type { Path } from "../../image/specify.js";
import { readSlice } from "../netlist/build.js";
import { rewrite } from "../netlist/rewrite.js";
import type { Draft } from "./draft.js";

/** The two sides of the delay at one port. */
interface Stage {
  /** For a net, a hidden one that takes over its drivers. A variable stands for itself. */
  readonly undelayed: NetSlice;
  readonly delayed: NetSlice;
}

/** Returns the netlist's own items, rewired. What is new goes into `draft`. */
export function insertPathDelays(netlist: Netlist, draft: Draft): Netlist {
  const byPort = new Map<SignalId, ModulePath[]>();
  for (const path of netlist.paths) append(byPort, path.destination.signal, path);
  const nets = new Map<SignalId, Stage>();
  const variables = new Map<SignalId, Stage>();
  for (const [port, paths] of byPort) {
    (netlist.signals[port].kind === "net" ? nets : variables).set(
      port,
      addStage(draft, port, paths),
    );
  }
  const rewired = divertDrivers(netlist, nets, draft);
  const assignments = rewired.assignments.map((item) => readDelayed(netlist, item, variables));
  return { ...rewired, assignments };
}

function addStage(draft: Draft, port: SignalId, written: readonly ModulePath[]): Stage {
  const signal = draft.signals[port];
  const { width, kind, type } = signal;
  const undelayed =
    kind === "net"
      ? draft.addNet(signal, width, { type: type === "wand" || type === "wor" ? type : "wire" })
      : { signal: port, word: 0, offset: 0, width };
  const delayed = draft.addNet(signal, width);
  const paths = written.map((path): Path => {
    const { source, destination, full, edge, condition } = path;
    return {
      source,
      offset: destination.offset,
      width: destination.width,
      full,
      edge,
      condition: typeof condition === "object" ? draft.tap(path, condition) : condition,
      delays: path.delays.map(Number),
    };
  });
  // Conditions are inputs so that they are up to date when a delay is chosen.
  const inputs = paths.flatMap(({ source, condition }) =>
    typeof condition === "object" ? [source, condition] : [source],
  );
  draft.models.push({
    inputs: [undelayed, ...inputs],
    outputs: [delayed],
    model: { kind: "paths", undelayed, delayed, paths },
    location: written[0].location,
  });
  return { undelayed, delayed };
}

/** Moves the module's drivers of each net to the undelayed side, and drives the net from the other. */
function divertDrivers(
  netlist: Netlist,
  nets: ReadonlyMap<SignalId, Stage>,
  draft: Draft,
): Netlist {
  const strengths = new Map<SignalId, (DriveStrength | undefined)[]>();
  const divert = (slice: NetSlice, strength?: DriveStrength): NetSlice => {
    const stage = nets.get(slice.signal);
    if (!stage) return slice;
    append(strengths, slice.signal, strength);
    return { ...slice, signal: stage.undelayed.signal };
  };
  const isInside = ({ origin, value }: ContinuousAssignment, { signal }: NetSlice): boolean => {
    // A pull acts on the net itself, and an inout is also driven from outside through its port.
    if (origin !== "port") return origin !== "pull";
    const fromTestbench = value.kind === "read" && netlist.signals[value.signal].hidden;
    return !(fromTestbench && netlist.signals[signal].direction === "inout");
  };
  const rewired: Netlist = {
    ...netlist,
    assignments: netlist.assignments.map((item) => ({
      ...item,
      target: item.target.map((part) =>
        part.signal !== undefined && isInside(item, part) ? divert(part, item.strength) : part,
      ),
    })),
    gates: netlist.gates.map((item) => ({ ...item, output: divert(item.output, item.strength) })),
    udps: netlist.udps.map((item) => ({ ...item, output: divert(item.output, item.strength) })),
    connections: netlist.connections.map((port) =>
      port.direction === "output" ? { ...port, outer: divert(port.outer) } : port,
    ),
  };
  for (const [port, { delayed }] of nets) {
    const signal = netlist.signals[port];
    // The delayed value keeps its drivers' strength, if they agree on one.
    const [first, ...others] = strengths.get(port) ?? [];
    const agree = others.every((other) => other?.zero === first?.zero && other?.one === first?.one);
    const value = readSlice(draft.signals, delayed, signal.location);
    draft.assign(signal, { ...delayed, signal: port }, value, {
      strength: agree ? first : undefined,
    });
  }
  return rewired;
}

/** An output variable leaves its module through an assignment, which must read the delayed copy. */
function readDelayed(
  { signals, scopes }: Netlist,
  item: ContinuousAssignment,
  variables: ReadonlyMap<SignalId, Stage>,
): ContinuousAssignment {
  if (item.origin !== "port" || variables.size === 0) return item;
  const isWithin = (scope: ScopeId | undefined, module: ScopeId): boolean =>
    scope !== undefined && (scope === module || isWithin(scopes[scope].parent, module));
  const value = rewrite(item.value, (node) => {
    const stage = node.kind === "read" && variables.get(node.signal);
    if (!stage) return undefined;
    const leaves = item.target.some(
      ({ signal }) =>
        signal !== undefined && !isWithin(signals[signal].scope, signals[node.signal].scope),
    );
    return leaves ? { ...node, signal: stage.delayed.signal } : undefined;
  });
  return { ...item, value };
}
