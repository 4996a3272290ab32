// An automatic variable is gone when its call returns, so nothing that outlasts the call may use
// it (IEEE 1364-2005 10.2.3).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression, Target } from "../../netlist/expression.js";
import { operandsOf } from "../../netlist/operands.js";
import type { Scope } from "../scope/scope.js";

export function forbidAutomatic(
  id: SignalId,
  use: string,
  location: SourceLocation,
  scope: Scope,
): void {
  const signal = scope.design.signals[id];
  if (!signal.isAutomatic) return;
  scope.fail(errors.automaticOutlived(signal.name, use), location, signal);
}

export function forbidAutomaticTarget(
  target: Target,
  use: string,
  location: SourceLocation,
  scope: Scope,
): void {
  for (const part of target) forbidAutomatic(part.signal, use, location, scope);
}

export function forbidAutomaticReads(value: Expression, use: string, scope: Scope): void {
  if (value.kind === "read") forbidAutomatic(value.signal, use, value.location, scope);
  for (const operand of operandsOf(value)) forbidAutomaticReads(operand, use, scope);
}
