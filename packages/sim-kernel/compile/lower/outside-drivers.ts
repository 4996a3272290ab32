// Netlist -> netlist: gives each net that a testbench may share with the design a driver of its own.
import type { ContinuousAssignment, Netlist, SignalId } from "../../../verilog-parser/index.js";
import { addHiddenNet, readSlice } from "../netlist/build.js";

export interface WithOutsideDrivers {
  readonly netlist: Netlist;
  /** From each shared net to the hidden net that a testbench writes in its place. */
  readonly outsideDrivers: ReadonlyMap<SignalId, SignalId>;
}

export function addOutsideDrivers(netlist: Netlist): WithOutsideDrivers {
  const signals = [...netlist.signals];
  const assignments: ContinuousAssignment[] = [...netlist.assignments];
  const outsideDrivers = new Map<SignalId, SignalId>();
  for (const id of sharedNets(netlist)) {
    const { width, scope, location } = signals[id];
    const outside = addHiddenNet(signals, id, width);
    const target = [{ signal: id, word: 0, offset: 0, width }];
    assignments.push({
      target,
      value: readSlice(signals, outside, location),
      delays: [],
      origin: "port",
      scope,
      location,
    });
    outsideDrivers.set(id, outside.signal);
  }
  return { netlist: { ...netlist, signals, assignments }, outsideDrivers };
}

/** The outermost net of each bidirectional or pulled bus. */
function sharedNets({ signals, scopes, connections, assignments, switches }: Netlist): SignalId[] {
  const shared = new Set<SignalId>();
  signals.forEach(({ direction, type }, id) => {
    if (direction === "inout" || type === "tri0" || type === "tri1") shared.add(id);
  });
  for (const { origin, target } of assignments) {
    if (origin === "pull" && target[0].signal !== undefined) shared.add(target[0].signal);
  }
  for (const { terminals } of switches)
    for (const terminal of terminals) shared.add(terminal.signal);
  const outerNets = new Map(connections.map(({ inner, outer }) => [inner.signal, outer.signal]));
  // A set's iterator also visits what is added meanwhile, so this climbs to the top.
  for (const id of shared) shared.add(outerNets.get(id) ?? id);
  return [...shared].filter((id) => {
    const { kind, real, dimensions, direction, scope } = signals[id];
    const outermost =
      !outerNets.has(id) || (direction !== undefined && scopes[scope].parent === undefined);
    return outermost && kind === "net" && !real && dimensions.length === 0;
  });
}
