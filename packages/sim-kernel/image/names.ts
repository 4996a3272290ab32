// Hierarchical names, and the names of times, as Verilog writes them.
import type { ScopeId, SignalId } from "../../verilog-parser/index.js";
import type { DesignInfo, ScopeInfo } from "./info.js";

/** `top.core.alu` */
export function scopePath(
  design: { readonly scopes: readonly Pick<ScopeInfo, "name" | "parent" | "isUnnamed">[] },
  scope: ScopeId,
): string {
  const { name, parent, isUnnamed } = design.scopes[scope];
  if (isUnnamed) return scopePath(design, parent!);
  return parent === undefined ? name : `${scopePath(design, parent)}.${name}`;
}

export function signalPath(design: DesignInfo, signal: SignalId): string {
  const { name, scope } = design.signals[signal];
  return `${scopePath(design, scope)}.${name}`;
}

/** The instance of a module that is, or holds, this scope. */
export function enclosingModule(design: DesignInfo, scope: ScopeId): ScopeId {
  const { kind, parent } = design.scopes[scope];
  return kind === "module" || parent === undefined ? scope : enclosingModule(design, parent);
}

/** A power of ten of a second as `timescale writes it: -8 is `10ns`. */
export function timeUnitName(exponent: number): string {
  const thousands = Math.ceil(-exponent / 3);
  return 10 ** (exponent + 3 * thousands) + ["s", "ms", "us", "ns", "ps", "fs"][thousands];
}
