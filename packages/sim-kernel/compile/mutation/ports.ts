// Finds the bits that a stuck port holds. The wiring is left as it is, since joined nets share their
// storage: an input is stuck wherever it is read, and an output wherever it is assigned.
import { getOrAdd } from "../../../support/collections.js";
import {
  type ContinuousAssignment,
  type Expression,
  isPacked,
  type Netlist,
  type NetSlice,
  type ScopeId,
  type SignalId,
  someNode,
} from "../../../verilog-parser/index.js";
import { sliceOf } from "../netlist/build.js";
import { codeOf, forEachStatement } from "../netlist/walk.js";
import type { Site } from "./table.js";

/** Bits of a signal that one port holds, with its fault for each level. */
export interface Stuck extends Pick<NetSlice, "offset" | "width"> {
  readonly sites: readonly [Site, Site];
}

/** Bits that follow others with no logic between. */
interface Wire {
  readonly from: NetSlice;
  readonly to: NetSlice;
}

export class StuckPorts {
  readonly reads = new Map<SignalId, Stuck[]>();
  readonly writes = new Map<SignalId, Stuck[]>();
  /** Assignments that only copy a signal, and that a switch in them could put in another order. */
  readonly untouched = new Set<ContinuousAssignment>();
  private readonly downstream = new Map<SignalId, Wire[]>();
  private readonly upstream = new Map<SignalId, Wire[]>();
  /** No port that leads to one of these can be held. */
  private readonly barred = new Set<SignalId>();

  /** `moduleOf` gives nothing for a scope that is not part of the design. */
  constructor(
    private readonly netlist: Netlist,
    testbench: boolean,
    moduleOf: (scope: ScopeId) => string | undefined,
  ) {
    this.findWires(testbench);
    netlist.signals.forEach(({ direction, dataType, name, scope, location, width }, signal) => {
      const module = moduleOf(scope);
      if (!module || !dataType || !isPacked(dataType)) return;
      if (direction !== "input" && direction !== "output") return;
      const siteAt = (level: number): Site => {
        const change = `${direction} ${name} is stuck at ${level}`;
        return { kind: "port", tag: `stuck${level}`, change, module, location };
      };
      this.hold({ signal, word: 0, offset: 0, width }, direction, [siteAt(0), siteAt(1)]);
    });
  }

  private hold(port: NetSlice, direction: "input" | "output", sites: Stuck["sites"]): void {
    const [wires, held] =
      direction === "input" ? [this.downstream, this.reads] : [this.upstream, this.writes];
    const slices = new Map([["port", port]]);
    // The loop also visits the slices that it adds.
    for (const slice of slices.values()) {
      const { signal } = slice;
      if (this.barred.has(signal) || this.netlist.signals[signal].dimensions.length > 0) return;
      for (const { from, to } of wires.get(signal) ?? []) {
        const low = Math.max(slice.offset, from.offset);
        const width = Math.min(slice.offset + slice.width, from.offset + from.width) - low;
        const next = { ...to, offset: to.offset + low - from.offset, width };
        if (width > 0) slices.set(JSON.stringify(next), next);
      }
    }
    for (const { signal, offset, width } of slices.values())
      getOrAdd(held, signal, () => []).push({ offset, width, sites });
  }

  private findWires(testbench: boolean): void {
    const { signals, connections, assignments } = this.netlist;
    const join = (from: NetSlice, to: NetSlice): void => {
      getOrAdd(this.downstream, from.signal, () => []).push({ from, to });
      getOrAdd(this.upstream, to.signal, () => []).push({ from: to, to: from });
    };
    for (const { direction, inner, outer } of connections) {
      if (direction === "inout") this.barred.add(inner.signal).add(outer.signal);
      else if (direction === "input") join(outer, inner);
      else join(inner, outer);
    }
    const copies: (Wire & { assignment: ContinuousAssignment })[] = [];
    for (const assignment of assignments) {
      const { target, value, delays, origin } = assignment;
      const [from, to] = [value.kind === "read" && sliceOf(signals, value), target[0]];
      if (!from || to.signal === undefined || target.length > 1 || delays.length > 0) continue;
      if (origin === "port") {
        join(from, to);
        this.untouched.add(assignment);
      } else if (!testbench) copies.push({ from, to, assignment });
    }
    // Without a testbench a copy shares the storage of its source, which a clock or a bench can tell.
    const clocks = edgeSignals(this.netlist);
    const sources = new Map(copies.map(({ from, to }) => [to.signal, from.signal]));
    for (const signal of clocks) {
      for (const { to } of this.upstream.get(signal) ?? []) clocks.add(to.signal);
      clocks.add(sources.get(signal) ?? signal);
    }
    for (const { from, to, assignment } of copies) {
      if (!clocks.has(to.signal) && signals[from.signal].direction !== "input") continue;
      this.untouched.add(assignment);
      this.barred.add(from.signal).add(to.signal);
    }
    for (const signal of [...clocks, ...primitiveTerminals(this.netlist)]) this.barred.add(signal);
  }
}

export function signalsIn(expression: Expression): SignalId[] {
  const signals: SignalId[] = [];
  someNode(expression, (node) => node.kind === "read" && signals.push(node.signal) < 0);
  return signals;
}

/** Clocks and asynchronous resets. */
function edgeSignals(netlist: Netlist): Set<SignalId> {
  const signals = new Set<SignalId>();
  for (const body of codeOf(netlist)) {
    forEachStatement(body, (node) => {
      if (node.kind !== "timed" || node.control.kind !== "events") return;
      for (const { edge, value } of node.control.terms)
        if (edge !== "change") for (const signal of signalsIn(value)) signals.add(signal);
    });
  }
  return signals;
}

function primitiveTerminals({ gates, udps, switches }: Netlist): SignalId[] {
  return [
    ...[...gates, ...udps].flatMap(({ output, inputs }) => [
      output.signal,
      ...inputs.flatMap(signalsIn),
    ]),
    ...switches.flatMap(({ terminals, control }) => [
      ...terminals.map(({ signal }) => signal),
      ...(control ? signalsIn(control.value) : []),
    ]),
  ];
}

/** What the outermost instances that have any outputs can drive. A bench around them has none. */
export function outerPorts({ scopes, signals }: Netlist): SignalId[] {
  const own = scopes.map((): SignalId[] => []);
  signals.forEach(({ scope, hidden, automaticIn }, id) => {
    if (!hidden && automaticIn === undefined) own[scope].push(id);
  });
  const isInside: boolean[] = [];
  const ports = scopes.flatMap(({ parent, interfacePorts = [], isInterface }, id) => {
    const outputs = [
      ...own[id].filter((signal) => (signals[signal].direction ?? "input") !== "input"),
      ...interfacePorts.flatMap((port) => port.scopes.flatMap((scope) => own[scope])),
    ];
    const isNested = parent !== undefined && isInside[parent];
    isInside[id] = isNested || (outputs.length > 0 && !isInterface);
    return isNested ? [] : outputs;
  });
  return [...new Set(ports)];
}
