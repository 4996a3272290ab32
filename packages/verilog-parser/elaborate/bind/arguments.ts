// Passes the arguments of a call to the ports of its task or function (IEEE 1800-2017 13.5).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type { TaskCall } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { Override, Routine, SignalSymbol } from "../scope/symbols.js";
import { withIndicesHeld } from "./assignment-operators.js";
import { bindAssigned } from "./bind.js";
import { operandOf, signalSelection } from "./references.js";
import { signalOf } from "./signals.js";
import { bindDestination } from "./targets.js";
import type { Prelude } from "./temporaries.js";
import { transfersOf } from "./transfers.js";

/** What must run before the call is added to the prelude. */
export function bindCall(routine: Routine, syntax: Syntax.Call, prelude: Prelude): TaskCall {
  const inputs: TaskCall["inputs"][number][] = [];
  const outputs: TaskCall["outputs"][number][] = [];
  const caller = prelude.scope;
  matchArguments(routine, syntax, caller).forEach((actual, at) => {
    const symbol = routine.ports[at];
    const port = signalOf(symbol);
    const { dataType } = caller.design.signals[port];
    const { direction } = symbol.port!;
    const isGiven = actual.scope === caller;
    const value =
      isGiven && direction === "inout" && caller.isSystemVerilog
        ? withIndicesHeld(actual.value, false, prelude)
        : actual.value;
    const scope = isGiven ? prelude.scope : actual.scope;
    if (direction !== "output") inputs.push({ port, value: bindAssigned(value, dataType, scope) });
    if (direction === "input") return;
    const { location } = value;
    const destination = bindDestination(value, "procedure", scope);
    const operand = operandOf(signalSelection(symbol), location, scope);
    for (const each of transfersOf({ destination, operand, location }, scope)) outputs.push(each);
  });
  return { kind: "call", subroutine: routine.id, inputs, outputs, location: syntax.location };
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
  const firstNamed = args.findIndex(({ name }) => name !== undefined);
  if (firstNamed < 0 && (args.length < fewest || args.length > ports.length))
    scope.fail(
      errors.argumentCount(declaration.name, fewest, ports.length, args.length),
      location,
      declaration,
    );
  const given = new Map<SignalSymbol, Syntax.Argument>();
  args.forEach((argument, at) => {
    const { name, location } = argument;
    if (name === undefined && firstNamed >= 0 && at > firstNamed)
      scope.fail(statementErrors.argumentOrder(), location);
    const port = name === undefined ? ports[at] : ports.find((each) => each.name === name);
    if (!port) {
      const problem =
        name === undefined
          ? errors.argumentCount(declaration.name, fewest, ports.length, args.length)
          : statementErrors.unknownArgument(
              declaration.name,
              name,
              didYouMean(
                name,
                ports.map((each) => each.name),
              ),
            );
      return scope.fail(problem, location, declaration);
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
