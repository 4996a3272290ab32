// What a variable with writers that the standard forbids becomes, for users who turn the error down.
import type { Process, SignalId, TypedSignal, VariableType } from "../../netlist/design.js";
import { read, select, sequence } from "../../netlist/nodes.js";
import type { Override } from "../../netlist/statement.js";
import type { NetSlice } from "../../netlist/structure.js";
import { fixedPosition } from "../../netlist/types.js";
import { sizeOf } from "../../types/data-type.js";
import type { Design } from "../scope/design.js";

export function asWire(variable: TypedSignal): TypedSignal {
  const variableType = variable.type as VariableType;
  return { ...variable, kind: "net", type: "wire", variableType, initial: undefined };
}

/**
 * Moves the continuous drivers of the variables to hidden nets. The processes that it gives hold the
 * driven bits to those nets, as a procedural `assign` would, so that other assignments have no effect.
 */
export function letDriversWin(variables: readonly SignalId[], design: Design): Process[] {
  const { signals, assignments } = design;
  const nets = new Map<SignalId | undefined, SignalId>();
  for (const id of variables) {
    const name = `$hidden${signals.length}`;
    const net = { ...asWire(signals[id]), name, hidden: true, direction: undefined };
    nets.set(id, design.addSignal(net));
  }
  const processes: Process[] = [];
  assignments.forEach((assignment, at) => {
    if (!assignment.target.some(({ signal }) => nets.has(signal))) return;
    const { location } = assignment;
    const target = assignment.target.map((part) => {
      const net = nets.get(part.signal);
      if (part.signal === undefined || net === undefined) return part;
      const body = { ...sequence([hold(part, net, design)], location), hidden: true };
      processes.push({ kind: "initial", scope: signals[net].scope, body, location });
      return { ...part, signal: net };
    });
    assignments[at] = { ...assignment, target };
  });
  return processes;
}

function hold(
  { signal, word, width, ...slice }: NetSlice,
  net: SignalId,
  design: Design,
): Override {
  const { dimensions, location } = design.signals[net];
  let stride = dimensions.reduce((words, range) => words * sizeOf(range), 1);
  const indices = dimensions.map((range) => {
    stride /= sizeOf(range);
    return fixedPosition(Math.floor(word / stride) % sizeOf(range));
  });
  const offset = fixedPosition(slice.offset);
  const value = select(read(net, design.signals[net], indices, location), offset, width, location);
  const target = [{ signal, indices, offset, width }];
  return { kind: "override", level: "assign", target, value, location };
}
