// Procedural assignments, and procedural continuous ones (IEEE 1364-2005 9.2, 9.3).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { Assignment, Override, TimingControl } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { forbidAutomaticReads, forbidAutomaticTarget } from "./automatic.js";
import { bindAssigned, bindValue } from "./bind.js";
import { rounded } from "./operand.js";
import { forbidInFunction } from "./subroutines.js";
import { bindTarget } from "./targets.js";
import { bindDelay, bindEventTerms } from "./timing.js";

export function bindPlainAssignment(
  syntax: Syntax.Assignment,
  scope: Scope,
  blocking = true,
): Assignment {
  const { target, type } = bindTarget(syntax.target, "procedure", scope);
  const value = bindAssigned(syntax.value, type, scope);
  return { kind: "assign", blocking, target, value, location: syntax.location };
}

export function bindAssignment(syntax: Syntax.ProceduralAssignment, scope: Scope): Assignment {
  const { control: written, location } = syntax;
  const blocking = syntax.kind === "blocking";
  const assignment = bindPlainAssignment(syntax, scope, blocking);
  if (!blocking) {
    forbidInFunction("a non-blocking assignment", location, scope);
    forbidAutomaticTarget(assignment.target, "a non-blocking assignment", location, scope);
  }
  if (!written) return assignment;
  forbidInFunction("a timing control", written.location, scope);
  const control = bindControl(written.kind === "repeat" ? written.event : written, scope);
  if (!blocking && control.kind === "events") {
    for (const { value } of control.terms) {
      forbidAutomaticReads(value, "the event control of a non-blocking assignment", scope);
    }
  }
  const repeat = written.kind === "repeat" ? rounded(bindValue(written.count, scope)) : undefined;
  return { ...assignment, control, repeat };
}

function bindControl(
  syntax: Syntax.DelayControl | Syntax.EventControl,
  scope: Scope,
): TimingControl {
  if (syntax.kind === "delay") return { kind: "delay", delay: bindDelay(syntax.value, scope) };
  if (syntax.terms === "*") return scope.fail(errors.implicitEventInAssignment(), syntax.location);
  return { kind: "events", terms: bindEventTerms(syntax.terms, scope) };
}

export function bindOverride(
  syntax: Syntax.ProceduralContinuousAssignment | Syntax.ProceduralRelease,
  scope: Scope,
): Override {
  const { kind, location } = syntax;
  const level = kind === "force" || kind === "release" ? "force" : "assign";
  const { target, type } = bindTarget(syntax.target, level === "force" ? "any" : "assign", scope);
  forbidAutomaticTarget(target, `'${kind}'`, location, scope);
  if (!("value" in syntax)) return { kind: "override", level, target, location };
  const value = bindAssigned(syntax.value, type, scope);
  forbidAutomaticReads(value, `'${kind}'`, scope);
  return { kind: "override", level, target, value, location };
}
