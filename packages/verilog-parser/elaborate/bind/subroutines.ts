// Tasks and functions, and the calls to them (IEEE 1364-2005 clause 10).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Subroutine } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import { blockingAssignment, read, sequence } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Design } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import type { Routine, SignalSymbol } from "../scope/symbols.js";
import { bindCall } from "./arguments.js";
import { bind } from "./bind.js";
import { initializeAutomatics } from "./blocks.js";
import { withActuals } from "./by-reference.js";
import { labelled, withJumps } from "./loops.js";
import { bindMethodStatement } from "./methods.js";
import { namesScope, resolve, resolveScope } from "./names.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { bindAccess, bindReference } from "./references.js";
import type { Selection } from "./selection.js";
import { signalOf } from "./signals.js";
import { bindStatement } from "./statements.js";
import { Prelude, temporary } from "./temporaries.js";

export function inFunction(scope: Scope): boolean {
  return scope.routine?.declaration.kind === "function" && !scope.isDetached;
}

export function forbidInFunction(what: string, location: SourceLocation, scope: Scope): void {
  if (inFunction(scope)) scope.fail(errors.notInFunction(what), location);
}

export function subroutineOf(routine: Routine): Subroutine {
  const { scope, declaration, memo } = routine;
  return (
    memo.value ??
    memo.get(
      () => bindSubroutine(routine),
      () => scope.fail(errors.circularDefinition(declaration.name), declaration.location),
    )
  );
}

/** `actuals` are what its `ref` ports stand for, in a copy that is made for some calls. */
export function bindSubroutine(
  routine: Routine,
  actuals?: ReadonlyMap<SignalSymbol, Selection>,
): Subroutine {
  const { scope } = routine;
  return scope.design.gatheringReads(undefined, () =>
    withJumps({}, scope, () => withActuals(routine, actuals, () => translate(routine))),
  );
}

function translate(routine: Routine): Subroutine {
  const { declaration, scope, automatic, ports, result, refusals } = routine;
  const { kind, name, location } = declaration;
  const head = { kind, scope: scope.id, automatic, location };
  if (refusals.length > 0) return { ...head, ports: [], body: sequence([], location) };
  if (kind === "function" && !scope.isSystemVerilog) {
    if (ports.length === 0) scope.report(errors.functionWithoutInput(name), location);
    const output = ports.find((symbol) => symbol.port?.direction !== "input");
    if (output) scope.report(errors.functionOutput(output.name), output.location);
  }
  const entry = initializeAutomatics(declaration.declarations, scope);
  const body = labelled("return", scope, () => bindStatement(declaration.body, scope));
  return {
    ...head,
    ports: ports.map(signalOf),
    result: result && signalOf(result),
    body: entry.length > 0 ? sequence([...entry, body], location) : body,
  };
}

/** Reports what is not supported in the tasks and functions that a call can reach. */
export function reportRefusals({ routines, diagnostics }: Design): void {
  for (const routine of routines) {
    if (routine.refusals.length === 0) continue;
    // The loop also visits the callers that it adds.
    const callers = new Set(routine.callers);
    for (const caller of callers) for (const next of caller?.callers ?? []) callers.add(next);
    if (!callers.has(undefined)) continue;
    for (const { problem, location, details } of routine.refusals)
      diagnostics.report(problem, location, details);
  }
}

function calleeOf(
  { callee, location }: Syntax.Call,
  wanted: "task" | "function",
  scope: Scope,
): Routine {
  if (callee.kind === "access") return scope.fail(errors.notCallable("this", wanted), location);
  const { kind, declared, routine } = resolveScope(callee, scope);
  const isCallable = kind === wanted || (kind === "function" && scope.isSystemVerilog);
  if (!isCallable || !routine)
    return scope.fail(errors.notCallable(declared.name, wanted), location, declared);
  if (!scope.design.inDeadCode) routine.callers.add(scope.routine);
  return routine;
}

function isMethod(callee: Syntax.Reference, scope: Scope): boolean {
  return (
    scope.isSystemVerilog &&
    callee.path.length > 1 &&
    resolve(callee, scope).selectors.at(-1)?.kind === "member"
  );
}

export function bindFunctionCall(syntax: Syntax.FunctionCall, scope: Scope): Operand {
  const { callee, location } = syntax;
  if (callee.kind === "access") return bindAccess(callee, scope, syntax);
  if (isMethod(callee, scope)) return bindReference(callee, scope, syntax);
  const routine = calleeOf(syntax, "function", scope);
  const { result, declaration } = routine;
  if (!result)
    return scope.fail(statementErrors.voidResult(declaration.name), location, declaration);
  const signal = scope.design.signals[signalOf(result)];
  const { width, signed, real, dataType } = signal;
  const prelude = new Prelude(scope);
  const { call, after } = bindCall(routine, syntax, prelude);
  if (call.subroutine === routine.id && call.outputs.length === 0) {
    const args = call.inputs.map(({ value }) => value);
    const value: Expression = {
      kind: "call",
      width,
      signed,
      real,
      location,
      subroutine: call.subroutine,
      args,
    };
    return typed(prelude.giving(value), dataType);
  }
  const { target, value } = prelude.temporary(dataType, location);
  const outputs = [
    ...call.outputs,
    { target, value: read(signalOf(result), signal, [], location) },
  ];
  prelude.statements.push({ ...call, outputs }, ...after);
  return typed(prelude.giving(value), dataType);
}

/** A call as a statement. Unless it `isCastToVoid`, a result that it drops is worth a warning. */
export function bindTaskCall(syntax: Syntax.Call, scope: Scope, isCastToVoid = false): Statement {
  const { callee, location } = syntax;
  if (callee.kind === "access" || isMethod(callee, scope))
    return bindMethodStatement(syntax, scope) ?? discarded({ ...syntax, kind: "call" }, scope);
  const routine = calleeOf(syntax, "task", scope);
  const { kind, name } = routine.declaration;
  if (kind === "task") forbidInFunction("a task call", location, scope);
  if (isCastToVoid && !routine.result) scope.fail(statementErrors.voidCast(), location);
  if (routine.result && !isCastToVoid) scope.report(warnings.resultIgnored(name), location);
  const prelude = new Prelude(scope);
  const { call, after } = bindCall(routine, syntax, prelude);
  return prelude.before(
    after.length > 0
      ? sequence([call, { ...sequence(after, location), hidden: true }], location)
      : call,
  );
}

/** `void'(f(x))` */
export function bindVoidCast({ operand }: Syntax.Cast, scope: Scope): Statement {
  if (operand.kind === "call") return bindTaskCall(operand, scope, true);
  if (operand.kind === "reference" && namesScope(operand, scope))
    return bindTaskCall({ callee: operand, args: [], location: operand.location }, scope, true);
  return discarded(operand, scope);
}

function discarded(syntax: Syntax.Expression, scope: Scope): Statement {
  const value = selfDetermined(bind(syntax, scope));
  return blockingAssignment(
    temporary(value, scope, syntax.location).target,
    value,
    syntax.location,
  );
}
