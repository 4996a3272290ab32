// Checks that no bit of a `uwire` has two drivers (IEEE 1364-2005 4.6.5).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { NetTarget } from "../../netlist/structure.js";
import { ones } from "../../values/logic.js";
import type { Design } from "../scope/design.js";

export function checkUnresolvedNets(design: Design): void {
  if (!design.signals.some((signal) => signal.type === "uwire")) return;
  /** The bits with a driver so far, for each word of each net. */
  const driven = new Map<string, bigint>();
  const claim = (slice: NetTarget[number], location: SourceLocation): void => {
    if (slice.signal === undefined) return;
    const signal = design.signals[slice.signal];
    if (signal.type !== "uwire") return;
    const key = `${slice.signal} ${slice.word}`;
    const before = driven.get(key) ?? 0n;
    const bits = ones(slice.width) << BigInt(slice.offset);
    if (before & bits) {
      design.scopes[signal.scope].report(errors.uwireDrivers(signal.name), location, signal);
    }
    driven.set(key, before | bits);
  };
  for (const { target, location } of design.assignments) {
    for (const slice of target) claim(slice, location);
  }
  for (const { output, location } of [...design.gates, ...design.udps]) claim(output, location);
  for (const { direction, inner, outer, location } of design.connections) {
    if (direction !== "inout") claim(direction === "input" ? inner : outer, location);
  }
}
