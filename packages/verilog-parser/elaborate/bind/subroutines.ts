// Tasks and functions, and the calls to them (IEEE 1364-2005 clause 10).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Subroutine } from "../../netlist/design.js";
import type { TaskCall } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import type { Routine } from "../scope/symbols.js";
import { bindAssigned } from "./bind.js";
import { resolve, resolveScope } from "./names.js";
import { type Operand, typed } from "./operand.js";
import { bindAccess, bindReference, operandOf, signalSelection } from "./references.js";
import { signalOf } from "./signals.js";
import { bindStatement } from "./statements.js";
import { bindDestination } from "./targets.js";
import { transfersOf } from "./transfers.js";

export function inFunction(scope: Scope): boolean {
  return scope.routine?.declaration.kind === "function";
}

export function forbidInFunction(what: string, location: SourceLocation, scope: Scope): void {
  if (inFunction(scope)) scope.fail(errors.notInFunction(what), location);
}

export function subroutineOf(routine: Routine): Subroutine {
  const { scope, declaration, memo } = routine;
  return (
    memo.value ??
    memo.get(
      () => scope.design.gatheringReads(undefined, () => bindSubroutine(routine)),
      () => scope.fail(errors.circularDefinition(declaration.name), declaration.location),
    )
  );
}

function bindSubroutine({ declaration, scope, automatic, ports, result }: Routine): Subroutine {
  const { kind, name, location } = declaration;
  if (kind === "function") {
    if (ports.length === 0) scope.report(errors.functionWithoutInput(name), location);
    const output = ports.find((symbol) => symbol.port?.direction !== "input");
    if (output) scope.report(errors.functionOutput(output.name), output.location);
  }
  return {
    kind,
    scope: scope.id,
    automatic,
    ports: ports.map(signalOf),
    result: result && signalOf(result),
    body: bindStatement(declaration.body, scope),
    location,
  };
}

function calleeOf(
  { callee, args, location }: Syntax.FunctionCall | Syntax.TaskEnable,
  kind: "task" | "function",
  scope: Scope,
): Routine {
  if (callee.kind === "access") return scope.fail(errors.notCallable("this", kind), location);
  const found = resolveScope(callee, scope);
  const { declared, routine } = found;
  if (found.kind !== kind || !routine) {
    return scope.fail(errors.notCallable(declared.name, kind), location, declared);
  }
  const wanted = routine.ports.length;
  if (args.length !== wanted) {
    scope.fail(
      errors.argumentCount(declared.name, wanted, wanted, args.length),
      location,
      declared,
    );
  }
  return routine;
}

export function bindFunctionCall(syntax: Syntax.FunctionCall, scope: Scope): Operand {
  const { callee, location } = syntax;
  if (callee.kind === "access") return bindAccess(callee, scope, syntax);
  if (
    scope.isSystemVerilog &&
    callee.path.length > 1 &&
    resolve(callee, scope).selectors.at(-1)?.kind === "member"
  )
    return bindReference(callee, scope, syntax);
  const { id, ports, result } = calleeOf(syntax, "function", scope);
  const { signals } = scope.design;
  const { width, signed, real, dataType } = signals[signalOf(result!)];
  const args = syntax.args.map((each, at) =>
    bindAssigned(each.value!, signals[signalOf(ports[at])].dataType, scope),
  );
  return typed({ kind: "call", width, signed, real, location, subroutine: id, args }, dataType);
}

export function bindTaskCall(syntax: Syntax.TaskEnable, scope: Scope): TaskCall {
  const { location } = syntax;
  const routine = calleeOf(syntax, "task", scope);
  forbidInFunction("a task call", location, scope);
  const inputs: TaskCall["inputs"][number][] = [];
  const outputs: TaskCall["outputs"][number][] = [];
  routine.ports.forEach((symbol, at) => {
    const argument = syntax.args[at].value!;
    const port = signalOf(symbol);
    const signal = scope.design.signals[port];
    const direction = symbol.port?.direction;
    if (direction !== "output")
      inputs.push({ port, value: bindAssigned(argument, signal.dataType, scope) });
    if (direction === "input") return;
    const destination = bindDestination(argument, "procedure", scope);
    const operand = operandOf(signalSelection(symbol), argument.location, scope);
    outputs.push(...transfersOf({ destination, operand, location: argument.location }, scope));
  });
  return { kind: "call", subroutine: routine.id, inputs, outputs, location };
}
