// Lowered design -> the names and addresses that testbenches, waves and system tasks look up.
import { holdsHandles } from "../../../verilog-parser/index.js";
import type { DesignInfo, SignalInfo } from "../../image/info.js";
import { mergeSpans, type SpanIndex } from "../netlist/spans.js";
import type { Program } from "./program.js";
import { describeConstant } from "./system-calls.js";

export function describeDesign(
  { design: { netlist, storage, outsideDrivers }, layout }: Program,
  driven: SpanIndex<undefined>,
): DesignInfo {
  const outsideAt = new Map(
    [...outsideDrivers].map(([net, driver]) => [
      layout.addressOf(storage.spanOfSignal(net)),
      driver,
    ]),
  );

  const signals = netlist.signals.map((signal, id): SignalInfo => {
    const { name, scope, kind, type, dataType, width, signed, real, range, dimensions, location } =
      signal;
    const { direction, automaticIn, hidden, variableType } = signal;
    const { span, frameOffset } = storage.placeOf(id);
    const address = layout.addressOf(span);
    const outsideDriver = hidden ? undefined : outsideAt.get(address);
    const hasDriver =
      kind === "net" && (storage.signals[span.home].kind === "variable" || driven.touches(span));
    const info: { -readonly [Key in keyof SignalInfo]: SignalInfo[Key] } = {
      name,
      scope,
      kind: variableType ? "variable" : kind,
      type: variableType ?? type,
      dataType,
      width,
      signed,
      real,
      range,
      dimensions,
      location,
      address: frameOffset === undefined ? address : -1,
      driven: hasDriver && outsideDriver === undefined,
    };
    // The cache stores every key of every signal, so the rare ones are left out where they can be.
    if (direction) info.direction = direction;
    if (kind === "variable" && driven.touches(span))
      info.drivenBits = mergeSpans(driven.overlapping(span).map((entry) => entry.span)).map(
        ({ low, high }) => ({ low: low - span.low, high: high - span.low }),
      );
    if (signal.isRecord) info.isRecord = true;
    if (signal.assertion) info.assertion = signal.assertion;
    // The bits of a handle would mean nothing in a wave or to a testbench.
    if (hidden || (netlist.heap && dataType && holdsHandles(dataType))) info.hidden = true;
    if (automaticIn !== undefined) info.automaticIn = automaticIn;
    if (outsideDriver !== undefined) info.outsideDriver = outsideDriver;
    return info;
  });
  const scopes = netlist.scopes.map((scope) => ({
    ...scope,
    parameters: scope.parameters.map(({ name, local, value }) => ({
      name,
      local,
      ...describeConstant(value),
    })),
  }));
  return { precision: netlist.precision, scopes, signals };
}
