// Passes the arguments of a call to the ports of its task or function (IEEE 1800-2017 13.5).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type { Statement, TaskCall } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import { widthOf, wordTypeOf } from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { Override, Routine, SignalSymbol } from "../scope/symbols.js";
import { withIndicesHeld } from "./assignment-operators.js";
import { bindAssigned } from "./bind.js";
import { bindActual, copyFor, isReference, leaveOutCopied, readAtCall } from "./by-reference.js";
import { checkWidth } from "./constant.js";
import { selfDetermined } from "./operand.js";
import { operandOf } from "./references.js";
import { type Selection, wholeOf } from "./selection.js";
import { signalOf } from "./signals.js";
import { bindDestination } from "./targets.js";
import type { Prelude } from "./temporaries.js";
import { assignSides, transfersOf } from "./transfers.js";

/** What must run before the call is added to the prelude, and `after` must run after it. */
export function bindCall(
  routine: Routine,
  syntax: Syntax.Call,
  prelude: Prelude,
): { call: TaskCall; after: Statement[] } {
  const after: Statement[] = [];
  const inputs: TaskCall["inputs"][number][] = [];
  const outputs: TaskCall["outputs"][number][] = [];
  const caller = prelude.scope;
  const values = matchArguments(routine, syntax, caller);
  const passed = new Map<SignalSymbol, Selection>();
  routine.ports.forEach((port, at) => {
    const { value, scope } = values[at];
    if (isReference(port)) passed.set(port, bindActual(port, value, scope));
  });
  leaveOutCopied(passed, routine, syntax.location, caller);
  routine.ports.forEach((symbol, at) => {
    if (passed.has(symbol)) return;
    const actual = values[at];
    const port = signalOf(symbol);
    const { dataType, dimensions } = caller.design.signals[port];
    const { direction, isConst } = symbol.port!;
    const { location } = actual.value;
    if (dimensions.length > 0) checkWidth(widthOf(dataType), location, caller);
    if (wordTypeOf(dataType).kind === "event") return;
    const isGiven = actual.scope === caller;
    const isInput = direction === "input" || isConst;
    const value =
      isGiven && !isInput && direction !== "output" && caller.isSystemVerilog
        ? withIndicesHeld(actual.value, false, prelude)
        : actual.value;
    const scope = isGiven ? prelude.scope : actual.scope;
    if (direction !== "output") inputs.push({ port, value: bindAssigned(value, dataType, scope) });
    if (isInput) return;
    const destination = bindDestination(value, "procedure", scope);
    const operand = operandOf(wholeOf(port, symbol, dataType), location, scope);
    if (destination.selections.every(({ dimensionsLeft, owner }) => dimensionsLeft === 0 && !owner))
      return void outputs.push(...transfersOf({ destination, operand, location }, scope));
    // An element of a container and the words of an array take a statement, and so a temporary.
    const held = prelude.temporary(dataType, location);
    outputs.push({ target: held.target, value: selfDetermined(operand) });
    const copy = operandOf(wholeOf(held.signal, symbol, dataType), location, scope);
    after.push(assignSides([{ destination, operand: copy, location }], true, scope));
  });
  for (const actual of passed.values()) readAtCall(actual, syntax.location, prelude);
  const copy = passed.size > 0 ? copyFor(routine, passed, caller) : undefined;
  routine.isCalledAsItIs ||= !copy;
  const { location } = syntax;
  const subroutine = copy?.subroutine ?? routine.id;
  return {
    call: {
      kind: "call",
      subroutine,
      inputs: [...inputs, ...(copy?.inputs ?? [])],
      outputs,
      location,
    },
    after,
  };
}

function defaultOf({ port, name }: SignalSymbol): Syntax.Expression | undefined {
  return port!.declarators.find((each) => each.name === name)?.value;
}

/** A value for each port. The names in a default are those around the routine's declaration. */
function matchArguments(
  routine: Routine,
  { args, location }: Syntax.Call,
  scope: Scope,
): Override[] {
  const { ports, declaration } = routine;
  const fewest = ports.findLastIndex((port) => !defaultOf(port)) + 1;
  if (args.length > ports.length || (args.length < fewest && args.every(({ name }) => !name)))
    scope.fail(
      errors.argumentCount(declaration.name, fewest, ports.length, args.length),
      location,
      declaration,
    );
  const given = new Map<SignalSymbol, Syntax.Argument>();
  args.forEach((argument, at) => {
    const { name, location } = argument;
    const port = name === undefined ? ports[at] : ports.find((each) => each.name === name);
    if (!port) {
      const hint = didYouMean(
        name!,
        ports.map((each) => each.name),
      );
      return scope.fail(
        statementErrors.unknownArgument(declaration.name, name!, hint),
        location,
        declaration,
      );
    }
    if (given.has(port)) scope.fail(statementErrors.repeatedArgument(port.name), location);
    given.set(port, argument);
  });
  return ports.map((port) => {
    const value = given.get(port)?.value;
    if (value) return { value, scope };
    const otherwise =
      defaultOf(port) ??
      scope.fail(statementErrors.missingArgument(declaration.name, port.name), location, port);
    return { value: otherwise, scope: routine.scope.parent! };
  });
}
