// Declares the nets that a scope uses without declaring them (IEEE 1364-2005 4.5).
import { warnings } from "../../diagnostics/catalogue/elaborate.js";
import { delayedSignalsOf } from "../../syntax/timing-check-forms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import type { DataDeclaration } from "../scope/symbols.js";
import { declareData } from "./declarations.js";

export function declareImplicitNets(scope: Scope): void {
  const type = scope.definition.directives.defaultNettype;
  if (type === "none") return;
  const data: DataDeclaration = { netType: type, dataType: { kind: "implicit", packed: [] } };
  for (const item of scope.items) {
    for (const step of plainNamesIn(placesOf(item))) {
      if (scope.attempt(() => !scope.lookUp(step.name, step.location)) !== true) continue;
      declareData(step, data, [], scope);
      scope.report(warnings.implicitNet(step.name), step.location);
    }
  }
}

/** The operands that are a simple name with no brackets, in source order. */
export function plainNamesIn(
  expressions: readonly (Syntax.Expression | undefined)[],
): Syntax.Name[] {
  const names: Syntax.Name[] = [];
  const pending = expressions.toReversed();
  while (pending.length > 0) {
    const expression = pending.pop();
    if (expression?.kind !== "reference") {
      for (const operand of operandsOf(expression).toReversed()) pending.push(operand);
    } else if (
      !expression.package &&
      expression.path.length === 1 &&
      expression.path[0].selects.length === 0
    ) {
      names.push(expression.path[0]);
    }
  }
  return names;
}

/** The expressions of an item in which a new name is a new net. */
function placesOf(item: Syntax.ModuleItem): (Syntax.Expression | undefined)[] {
  switch (item.kind) {
    case "assign":
      return item.assignments.map((assignment) => assignment.target);
    case "alias":
      return [...item.nets];
    case "gate":
    case "instantiation":
      return item.instances.flatMap((each) =>
        each.connections.map(({ value, implicit }) => (implicit ? undefined : value)),
      );
    case "specify":
      return item.items.flatMap((each) =>
        each.kind === "timing-check" ? delayedSignalsOf(each) : [],
      );
    default:
      return [];
  }
}

function operandsOf(expression: Syntax.Expression | undefined): readonly Syntax.Expression[] {
  switch (expression?.kind) {
    case "unary":
      return [expression.operand];
    case "binary":
      return [expression.left, expression.right];
    case "conditional":
      return [expression.condition, expression.whenTrue, expression.whenFalse];
    case "concat":
    case "replicate":
      return expression.parts;
    default:
      return [];
  }
}
