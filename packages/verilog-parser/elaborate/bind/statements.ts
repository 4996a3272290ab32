// Turns procedural statements into those of the netlist (IEEE 1364-2005 clause 9).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId } from "../../netlist/design.js";
import { constant } from "../../netlist/nodes.js";
import type { Block, Statement } from "../../netlist/statement.js";
import { BIT } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { Logic } from "../../values/logic.js";
import { Failure } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import { bindImmediateAssertion } from "./assertions.js";
import { bindAssignmentStatement } from "./assignment-operators.js";
import { bindAssignment, bindIntraAssignment, bindOverride } from "./assignments.js";
import { forbidAutomaticTarget } from "./automatic.js";
import { bindCondition } from "./bind.js";
import { bindBlock } from "./blocks.js";
import { bindConcurrentAssertion } from "./concurrent-assertions.js";
import { bindCase, bindIf } from "./decisions.js";
import { bindJump, bindLoop, decided } from "./loops.js";
import { lastStep, resolveScope } from "./names.js";
import { bindTaskCall, bindVoidCast, forbidInFunction, inFunction } from "./subroutines.js";
import { bindSystemTask } from "./system-calls.js";
import { targetPart } from "./targets.js";
import { bindDelay, bindEventTerms, namedEvent } from "./timing.js";

export function nothing(location: SourceLocation): Block {
  return { kind: "block", parallel: false, body: [], location };
}

/** A statement with an error is reported, and left out. */
export function bindStatement(syntax: Syntax.Statement, scope: Scope): Statement {
  try {
    return translate(syntax, scope);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    if (!scope.design.inDeadCode) scope.reportFailure(error);
    return nothing(syntax.location);
  }
}

function translate(syntax: Syntax.Statement, scope: Scope): Statement {
  const { location } = syntax;
  switch (syntax.kind) {
    case "null":
      return nothing(location);
    case "blocking":
    case "nonblocking":
      return bindAssignment(syntax, scope);
    case "assign":
    case "force":
    case "deassign":
    case "release":
      return bindOverride(syntax, scope);
    case "begin":
    case "fork":
      return bindBlock(syntax, scope);
    case "if":
      return bindIf(syntax, scope);
    case "case":
      return bindCase(syntax, scope);
    case "forever":
    case "while":
    case "do-while":
    case "for":
    case "foreach":
    case "repeat":
      return bindLoop(syntax, scope);
    case "break":
    case "continue":
    case "return":
      return bindJump(syntax, scope);
    case "expression":
      return syntax.value.kind === "cast"
        ? bindVoidCast(syntax.value, scope)
        : bindAssignmentStatement(syntax.value, scope);
    case "timed":
      return bindTimed(syntax, scope);
    case "wait":
      return bindWait(syntax, scope);
    case "disable":
      return bindDisable(syntax, scope);
    case "trigger":
      return bindTrigger(syntax, scope);
    case "wait-fork":
      forbidInFunction("a wait statement", location, scope);
      return { kind: "wait-fork", location };
    case "disable-fork":
      return { kind: "disable-fork", location };
    case "enable":
      return bindTaskCall(syntax, scope);
    case "system":
      return bindSystemTask(syntax, scope);
    case "concurrent-assertion":
      return bindConcurrentAssertion(syntax, scope);
    case "immediate-assertion":
      return bindImmediateAssertion(syntax, scope);
    case "unsupported":
      return scope.refuse(syntax, location);
  }
}

function bindTimed({ control, body: written, location }: Syntax.Timed, scope: Scope): Statement {
  forbidInFunction("a timing control", location, scope);
  const { design } = scope;
  if (control.kind === "delay") {
    const delay = design.gatheringReads(undefined, () => bindDelay(control.value, scope));
    const body = bindStatement(written, scope);
    return { kind: "timed", control: { kind: "delay", delay }, body, location };
  }
  if (control.terms !== "*") {
    const terms = bindEventTerms(control.terms, scope);
    const body = bindStatement(written, scope);
    return { kind: "timed", control: { kind: "events", terms }, body, location };
  }
  const reads = new Set<SignalId>();
  const body = design.gatheringReads(reads, () => bindStatement(written, scope));
  if (reads.size === 0 && !design.diagnostics.hasErrors) {
    scope.report(warnings.nothingToWaitFor(), location);
  }
  for (const signal of reads) design.implicitReads?.add(signal);
  return { kind: "timed", control: { kind: "implicit", signals: [...reads] }, body, location };
}

function bindWait(syntax: Syntax.Wait, scope: Scope): Statement {
  const { location } = syntax;
  forbidInFunction("a wait statement", location, scope);
  const condition = scope.design.gatheringReads(undefined, () =>
    bindCondition(syntax.condition, scope),
  );
  return {
    kind: "wait",
    condition: decided(condition),
    body: bindStatement(syntax.body, scope),
    location,
  };
}

function bindDisable({ target, location }: Syntax.Disable, scope: Scope): Statement {
  const disabled = resolveScope(target, scope);
  const { kind, declared, routine } = disabled;
  const isOwn = routine === scope.routine;
  if (kind === "module" || kind === "generate" || (inFunction(disabled) && !isOwn)) {
    scope.fail(errors.cannotDisable(declared.name), target.location, declared);
  }
  if (!isOwn) forbidInFunction("a disable of something outside it", location, scope);
  return { kind: "disable", scope: disabled.id, location };
}

function bindTrigger(
  { target: name, nonblocking, control, location }: Syntax.Trigger,
  scope: Scope,
): Statement {
  const event =
    namedEvent(name, scope) ?? scope.fail(errors.notAnEvent(lastStep(name).name), location);
  const target = [targetPart(event)];
  if (!nonblocking) return { kind: "trigger", target, location };
  forbidAutomaticTarget(target, "'->>'", location, scope);
  const value = constant(new Logic(1, 1n), BIT, location);
  return {
    kind: "assign",
    blocking: false,
    target,
    value,
    ...(control && bindIntraAssignment(control, false, scope)),
    location,
  };
}
