// Netlist -> drivers and aliases: the passes on nets, in order.
import type { Netlist, NetSlice, Signal, SignalId } from "../../../verilog-parser/index.js";
import { Aliases, collapseCopies, collapsePorts } from "./aliases.js";
import { directPorts } from "./directed-ports.js";
import { collectDrivers, type Driver } from "./drivers.js";
import { Lags } from "./lags.js";
import { resolveNets } from "./resolution.js";

export interface Nets {
  /** The netlist's, and hidden ones after them. */
  readonly signals: readonly Signal[];
  /** No two drive the same bit. */
  readonly drivers: readonly Driver[];
  readonly aliases: Aliases;
}

/** `forced` lists the signals that the design forces. A testbench may force any. */
export function lowerNets(
  netlist: Netlist,
  modelOutputs: readonly NetSlice[],
  forced: readonly SignalId[],
  testbench: boolean,
): Nets {
  const collected = collectDrivers(netlist);
  const { signals } = collected;
  const aliases = new Aliases(signals);
  const collapsed = collapsePorts(collected, aliases);
  const outputs = modelOutputs.map((slice) => aliases.resolve(slice));
  const resolved = resolveNets(directPorts(collapsed, outputs), outputs);

  const forcedRoots = new Set(forced.map((signal) => aliases.rootOf({ signal, word: 0 }).signal));
  const forcing = {
    byDesign: (net: SignalId): boolean => forcedRoots.has(net),
    byAnyone: (net: SignalId): boolean =>
      !signals[net].hidden && (testbench || forcedRoots.has(net)),
  };
  const lags = new Lags(netlist, aliases);
  const copied = collapseCopies(resolved, aliases, forcing, (source) => lags.mayMatterFor(source));
  if (lags.isEmpty) return { signals, drivers: copied, aliases };
  const drivers = collapseCopies({ ...resolved, drivers: copied }, aliases, forcing, lags.judge());
  return { signals, drivers, aliases };
}
