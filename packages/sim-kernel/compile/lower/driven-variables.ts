// Netlist -> netlist: a variable whose bits all have a continuous driver becomes a net, so that it can
// share storage as one. It then has no other writer, and is released as a net is (IEEE 1800-2017 10.6.2).
import type { Netlist, SignalId, VariableType } from "../../../verilog-parser/index.js";
import { wordCount } from "../netlist/build.js";

export function drivenVariablesToNets(netlist: Netlist): Netlist {
  const driven = new Map<SignalId, number>();
  for (const { target } of netlist.assignments) {
    for (const { signal, width } of target)
      if (signal !== undefined && netlist.signals[signal].kind === "variable")
        driven.set(signal, (driven.get(signal) ?? 0) + width);
  }
  if (driven.size === 0) return netlist;
  // Only a ref port joins variables, and they must stay so.
  for (const { inner, outer } of netlist.connections)
    for (const { signal } of [inner, outer]) driven.delete(signal);
  const signals = netlist.signals.map((signal, id): typeof signal =>
    driven.get(id) === signal.width * wordCount(signal)
      ? { ...signal, kind: "net", type: "wire", variableType: signal.type as VariableType }
      : signal,
  );
  return { ...netlist, signals };
}
