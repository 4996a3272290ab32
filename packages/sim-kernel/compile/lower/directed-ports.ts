// Wiring -> wiring: a port between parts of nets becomes a driver, if values can only flow one way.
import type { Connection, NetSlice, Signal } from "../../../verilog-parser/index.js";
import { readSlice } from "../netlist/build.js";
import { type Span, SpanIndex } from "../netlist/spans.js";
import { plainDriver, type Wiring } from "./drivers.js";

/** Numbers the bits of a signal through all its words. */
export function spanOfSlice(signals: readonly Signal[], slice: NetSlice): Span {
  const low = slice.word * signals[slice.signal].width + slice.offset;
  return { home: slice.signal, low, high: low + slice.width };
}

/** `otherDrivers` are bits that something outside the wiring drives. */
export function directPorts(wiring: Wiring, otherDrivers: readonly NetSlice[]): Wiring {
  const { signals, connections } = wiring;
  if (connections.length === 0) return wiring;
  const span = (slice: NetSlice): Span => spanOfSlice(signals, slice);
  const sinkOf = (port: Connection): NetSlice =>
    port.direction === "input" ? port.inner : port.outer;
  const sourceOf = (port: Connection): NetSlice =>
    port.direction === "input" ? port.outer : port.inner;

  const driven = new SpanIndex<Connection | undefined>(signals.length);
  for (const slice of otherDrivers) driven.add(span(slice), undefined);
  for (const { target } of wiring.drivers) {
    for (const part of target) if (part.signal !== undefined) driven.add(span(part), undefined);
  }
  for (const port of connections) driven.add(span(sinkOf(port)), port);

  const isWire = ({ signal }: NetSlice): boolean =>
    signals[signal].type === "wire" || signals[signal].type === "uwire";
  const twoWay = new Set(
    connections.filter(
      (port) =>
        port.direction === "inout" ||
        !isWire(port.inner) ||
        !isWire(port.outer) ||
        driven.some(span(sinkOf(port)), ({ value }) => value !== port),
    ),
  );
  // A two-way port may drive its source as well. The loop also visits the ports that it adds.
  for (const port of twoWay) {
    for (const { value } of driven.overlapping(span(sourceOf(port)))) if (value) twoWay.add(value);
  }

  const copies = connections
    .filter((port) => !twoWay.has(port))
    .map((port) =>
      plainDriver(
        sinkOf(port),
        readSlice(signals, sourceOf(port), port.location),
        port.location,
        true,
      ),
    );
  return { signals, drivers: [...wiring.drivers, ...copies], connections: [...twoWay] };
}
