// Lowered design -> the names and addresses that testbenches, waves and system tasks look up.
import type { DesignInfo, SignalInfo } from "../../image/info.js";
import type { LoweredDesign } from "../lower/index.js";
import type { SpanIndex } from "../netlist/spans.js";
import { describeConstant } from "./system-calls.js";

export function describeDesign(
  { netlist, storage, outsideDrivers }: LoweredDesign,
  driven: SpanIndex<undefined>,
): DesignInfo {
  const outsideAt = new Map(
    [...outsideDrivers].map(([net, driver]) => [storage.places[net].address, driver]),
  );
  const variables = new Set(
    storage.owners
      .filter((id) => storage.signals[id].kind === "variable")
      .map((id) => storage.places[id].home),
  );
  const signals = netlist.signals.map((signal, id): SignalInfo => {
    const {
      name,
      scope,
      kind,
      type,
      width,
      signed,
      real,
      range,
      dimensions,
      direction,
      automaticIn,
      hidden,
      location,
    } = signal;
    const { address, home, frameOffset } = storage.places[id];
    const outsideDriver = hidden ? undefined : outsideAt.get(address);
    const hasDriver =
      kind === "net" && (variables.has(home) || driven.touches(storage.spanOfSignal(id)));
    return {
      name,
      scope,
      kind,
      type,
      width,
      signed,
      real,
      range,
      dimensions,
      direction,
      automaticIn,
      hidden,
      location,
      outsideDriver,
      address: frameOffset === undefined ? address : -1,
      driven: hasDriver && outsideDriver === undefined,
    };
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
