// Netlist -> drivers and aliases: the passes on nets, in order.
import type { Netlist, NetSlice, Signal, SignalId } from "../../../verilog-parser/index.js";
import { Aliases, collapseCopies, collapsePorts } from "./aliases.js";
import { directPorts } from "./directed-ports.js";
import { collectDrivers, type Driver } from "./drivers.js";
import { resolveNets } from "./resolution.js";

export interface Nets {
  /** The netlist's, and hidden ones after them. */
  readonly signals: readonly Signal[];
  /** No two drive the same bit. */
  readonly drivers: readonly Driver[];
  readonly aliases: Aliases;
}

/** `forced` lists the signals that the design forces, or is "all" if a testbench may force any. */
export function lowerNets(
  netlist: Netlist,
  modelOutputs: readonly NetSlice[],
  forced: readonly SignalId[] | "all",
): Nets {
  const collected = collectDrivers(netlist);
  const { signals } = collected;
  const aliases = new Aliases(signals);
  const collapsed = collapsePorts(collected, aliases);
  const outputs = modelOutputs.map((slice) => aliases.resolve(slice));
  const resolved = resolveNets(directPorts(collapsed, outputs), outputs);

  const forcedRoots =
    forced === "all"
      ? undefined
      : new Set(forced.map((signal) => aliases.rootOf({ signal, word: 0 }).signal));
  const drivers = collapseCopies(
    resolved,
    aliases,
    (net) => !signals[net].hidden && (forcedRoots?.has(net) ?? true),
  );
  return { signals, drivers, aliases };
}
