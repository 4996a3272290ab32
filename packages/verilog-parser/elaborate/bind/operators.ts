// The type that each operator gives its operands and its result (IEEE 1364-2005 table 5-22, 5.5).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { REAL_OPERATORS } from "../../netlist/evaluate.js";
import type { Expression } from "../../netlist/expression.js";
import { binary, conditional, tested, unary } from "../../netlist/nodes.js";
import { BIT } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { BinaryOperator } from "../../values/operators.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import { commonType, contextual, type Operand, primary, selfDetermined } from "./operand.js";

const COMPARISONS: ReadonlySet<string> = new Set(["==", "!=", "===", "!==", "<", "<=", ">", ">="]);
/** These take their type from the left operand alone. */
const LEFT_SIZED: ReadonlySet<string> = new Set(["<<", ">>", ">>>", "**"]);

function above(depth: number, location: SourceLocation, scope: Scope): number {
  if (depth >= LIMITS.expressionDepth) {
    scope.fail(errors.expressionTooDeep(LIMITS.expressionDepth), location);
  }
  return depth + 1;
}

export function asCondition(operand: Operand): Expression {
  return tested(selfDetermined(operand));
}

export function unaryOperation(
  { operator, location }: Syntax.Unary,
  operand: Operand,
  scope: Scope,
): Operand {
  if (operator === "+") return operand;
  const depth = above(operand.depth, location, scope);
  if (operator === "!") return primary(unary("!", asCondition(operand), BIT, location), depth);
  if (operand.real && operator !== "-") scope.fail(errors.realOperand(operator), location);
  if (operator === "-" || operator === "~") {
    return contextual(operand, depth, (type) =>
      unary(operator, operand.build(type), type, location),
    );
  }
  return primary(unary(operator, selfDetermined(operand), BIT, location), depth);
}

export function binaryOperation(
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const depth = above(Math.max(left.depth, right.depth), location, scope);
  if (operator === "&&" || operator === "||") {
    return primary(binary(operator, asCondition(left), asCondition(right), BIT, location), depth);
  }
  const common = commonType(left, right);
  if (common.real && !REAL_OPERATORS[operator]) scope.fail(errors.realOperand(operator), location);
  if (COMPARISONS.has(operator)) {
    return primary(binary(operator, left.build(common), right.build(common), BIT, location), depth);
  }
  if (LEFT_SIZED.has(operator) && !common.real) {
    return contextual(left, depth, (type) =>
      binary(operator, left.build(type), selfDetermined(right), type, location),
    );
  }
  return contextual(common, depth, (type) =>
    binary(operator, left.build(type), right.build(type), type, location),
  );
}

export function conditionalOperation(
  condition: Operand,
  whenTrue: Operand,
  whenFalse: Operand,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const depth = above(Math.max(condition.depth, whenTrue.depth, whenFalse.depth), location, scope);
  return contextual(commonType(whenTrue, whenFalse), depth, (type) =>
    conditional(asCondition(condition), whenTrue.build(type), whenFalse.build(type), location),
  );
}
