// Procedural assignments, and procedural continuous ones (IEEE 1364-2005 9.2, 9.3).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { Assignment, Override, Statement, TimingControl } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { forbidAutomatic, forbidAutomaticReads, forbidAutomaticTarget } from "./automatic.js";
import { bindValue } from "./bind.js";
import { unpackDynamic } from "./dynamic-streams.js";
import { assignElement, rootOf, staging, writesElement } from "./element-writes.js";
import { rounded } from "./operand.js";
import { forbidInFunction } from "./subroutines.js";
import { bindTarget, type Writer } from "./targets.js";
import { Prelude } from "./temporaries.js";
import { bindDelay, bindEventTerms } from "./timing.js";
import {
  assignSides,
  bindSides,
  joined,
  sidesOnce,
  type Transfer,
  transfersOf,
} from "./transfers.js";

export function bindPlainAssignment(syntax: Syntax.Assignment, scope: Scope): Statement {
  return (
    unpackDynamic(syntax, true, scope) ??
    assignSides(bindSides(syntax, "procedure", scope), true, scope)
  );
}

/** The assignment as one target and one value, however many words it has. */
export function bindTransfer(syntax: Syntax.Assignment, writer: Writer, scope: Scope): Transfer {
  return joined(
    bindSides(syntax, writer, scope).flatMap((each) => transfersOf(each, scope)),
    syntax.location,
    scope,
  );
}

export function bindAssignment(syntax: Syntax.ProceduralAssignment, scope: Scope): Statement {
  const { control: written, location } = syntax;
  const blocking = syntax.kind === "blocking";
  const unpacking = !written && unpackDynamic(syntax, blocking, scope);
  if (unpacking) return unpacking;
  const sides = bindSides(syntax, "procedure", scope);
  if (!blocking) {
    if (!scope.isSystemVerilog) forbidInFunction("a non-blocking assignment", location, scope);
    for (const { source } of sides.flatMap(({ destination }) => destination.selections.map(rootOf)))
      if (typeof source === "number")
        forbidAutomatic(source, "a non-blocking assignment", location, scope);
  }
  if (!written) return assignSides(sides, blocking, scope);
  const timing = bindIntraAssignment(written, blocking, scope);
  const isSimple = sides.length === 1 && sides[0].destination.selections.length === 1;
  if (!blocking && isSimple && timing.control?.kind === "delay" && writesElement(sides[0]))
    return assignElement(sides[0], false, scope, timing.control);
  const prelude = new Prelude(scope);
  const transfers = sides.flatMap((each) => {
    const destination = blocking ? staging(each.destination, prelude, location) : each.destination;
    return transfersOf(sidesOnce({ ...each, destination }, prelude), scope);
  });
  return prelude.before({
    kind: "assign",
    blocking,
    ...joined(transfers, location, scope),
    ...timing,
    location,
  });
}

export function bindIntraAssignment(
  written: NonNullable<Syntax.ProceduralAssignment["control"]>,
  blocking: boolean,
  scope: Scope,
): Pick<Assignment, "control" | "repeat"> {
  if (blocking || !scope.isSystemVerilog)
    forbidInFunction("a timing control", written.location, scope);
  const bindIt = (): TimingControl =>
    bindControl(written.kind === "repeat" ? written.event : written, scope);
  const control = blocking ? bindIt() : scope.outsideFrames(bindIt);
  if (!blocking && control.kind === "events") {
    for (const { value, iff } of control.terms)
      for (const each of iff ? [value, iff] : [value])
        forbidAutomaticReads(each, "the event control of a non-blocking assignment", scope);
  }
  return {
    control,
    repeat: written.kind === "repeat" ? rounded(bindValue(written.count, scope)) : undefined,
  };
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
  const { target, value }: Partial<Transfer> & Pick<Transfer, "target"> =
    "value" in syntax
      ? scope.outsideFrames(() => bindTransfer(syntax, level, scope))
      : bindTarget(syntax.target, level, scope);
  forbidAutomaticTarget(target, `'${kind}'`, location, scope);
  if (value) forbidAutomaticReads(value, `'${kind}'`, scope);
  return { kind: "override", level, target, value, location };
}
