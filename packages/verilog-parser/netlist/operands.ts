// Walks over the expressions of the netlist.
import type { Expression, Position, SystemArgument } from "./expression.js";

/** Visits the expressions directly below one, its indices included, in the order of execution. */
export function forEachOperand(expression: Expression, visit: (operand: Expression) => void): void {
  switch (expression.kind) {
    case "constant":
    case "per-instance":
      return;
    case "read":
      return forEachIndex(expression.indices, visit);
    case "select":
      visit(expression.operand);
      return expression.offset.value && visit(expression.offset.value);
    case "resize":
    case "unary":
    case "convert":
      return visit(expression.operand);
    case "concat":
      return expression.parts.forEach((part) => visit(part));
    case "binary":
      visit(expression.left);
      return visit(expression.right);
    case "conditional":
      visit(expression.condition);
      visit(expression.whenTrue);
      return visit(expression.whenFalse);
    case "call":
      return expression.args.forEach((arg) => visit(arg));
    case "system":
      return forEachValue(expression.args, visit);
  }
}

/** The same expressions, as a list. */
export function operandsOf(expression: Expression): Expression[] {
  const operands: Expression[] = [];
  forEachOperand(expression, (operand) => void operands.push(operand));
  return operands;
}

/** Whether an expression, or any part of it, passes a test. */
export function someNode(expression: Expression, test: (node: Expression) => boolean): boolean {
  let found = test(expression);
  if (!found) forEachOperand(expression, (operand) => (found ||= someNode(operand, test)));
  return found;
}

export function forEachIndex(
  indices: readonly Position[],
  visit: (index: Expression) => void,
): void {
  for (const index of indices) if (index.value) visit(index.value);
}

export function forEachValue(
  args: readonly SystemArgument[],
  visit: (value: Expression) => void,
): void {
  for (const arg of args) if (arg.kind === "value" || arg.kind === "output") visit(arg.value);
}
