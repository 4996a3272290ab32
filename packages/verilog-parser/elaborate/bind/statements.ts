// Turns procedural statements into those of the netlist (IEEE 1364-2005 clause 9).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import { knownTruth } from "../../netlist/nodes.js";
import type { Block, Statement } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import { Failure } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import { bindImmediateAssertion } from "./assertions.js";
import { bindAssignment, bindOverride, bindPlainAssignment } from "./assignments.js";
import { bindCondition, bindValue } from "./bind.js";
import { bindCase, bindIf } from "./decisions.js";
import { lastStep, resolveScope } from "./names.js";
import { rounded } from "./operand.js";
import { bindTaskCall, forbidInFunction, inFunction } from "./subroutines.js";
import { wholeSignal } from "./system-arguments.js";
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
    const { diagnostics, inDeadCode } = scope.design;
    if (!inDeadCode) diagnostics.report(error.problem, error.location, error.details);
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
      return { kind: "loop", body: bindStatement(syntax.body, scope), location };
    case "while": {
      const condition = decided(bindCondition(syntax.condition, scope));
      return { kind: "loop", condition, body: bindStatement(syntax.body, scope), location };
    }
    case "for":
      return bindFor(syntax, scope);
    case "repeat": {
      const count = decided(rounded(bindValue(syntax.count, scope)));
      return { kind: "repeat", count, body: bindStatement(syntax.body, scope), location };
    }
    case "timed":
      return bindTimed(syntax, scope);
    case "wait":
      return bindWait(syntax, scope);
    case "disable":
      return bindDisable(syntax, scope);
    case "trigger": {
      const event = namedEvent(syntax.target, scope);
      if (!event) return scope.fail(errors.notAnEvent(lastStep(syntax.target).name), location);
      return { kind: "trigger", target: [targetPart(event)], location };
    }
    case "enable":
      return bindTaskCall(syntax, scope);
    case "system":
      return bindSystemTask(syntax, scope);
    case "immediate-assertion":
      return bindImmediateAssertion(syntax, scope);
    case "unsupported":
      return scope.refuse(syntax, location);
    default:
      return scope.refuse({ what: syntax.kind }, location);
  }
}

/** Whether an `always` can wait depends on it, so the instances of a body must agree on its truth. */
function decided(condition: Expression): Expression {
  knownTruth(condition);
  return condition;
}

function bindBlock(syntax: Syntax.Block, outer: Scope): Statement {
  const symbol = syntax.name && outer.symbols.get(syntax.name.name);
  // If another declaration took the name, that has been reported.
  if (symbol && symbol.location !== syntax.name?.location) return nothing(syntax.location);
  const scope = symbol?.kind === "scope" ? symbol.scope : undefined;
  return {
    kind: "block",
    // Nothing in a function can wait, so running in turn is running side by side.
    parallel: syntax.kind === "fork" && !inFunction(outer),
    scope: scope?.id,
    body: syntax.statements.map((statement) => bindStatement(statement, scope ?? outer)),
    location: syntax.location,
  };
}

/**
 * As in Icarus, an `@*` does not wait for the counter of a `for` inside it. Blocks often share one
 * `integer i`, and would wake each other without end.
 */
function bindFor(syntax: Syntax.For, scope: Scope): Statement {
  const { design } = scope;
  // A loop can only be unrolled if its bounds are the same for all instances of the body.
  const bound = <T>(work: () => T): T => (design.sharing ? design.sharing.pinning(work) : work());
  const {
    initial: [initial],
    steps: [next],
  } = syntax;
  if (syntax.initial.length !== 1 || syntax.steps.length !== 1 || !syntax.condition)
    scope.refuse({ what: "this loop" }, syntax.location);
  const start = bound(() => bindPlainAssignment(initial, scope));
  const counter = wholeSignal(initial.target, scope);
  const wasRead = counter !== undefined && design.implicitReads?.has(counter);
  const condition = bound(() => bindCondition(syntax.condition!, scope));
  const step = bound(() => translate(next, scope));
  const body = bindStatement(syntax.body, scope);
  if (counter !== undefined && !wasRead) design.implicitReads?.delete(counter);
  return { kind: "loop", start, condition, step, body, location: syntax.location };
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
