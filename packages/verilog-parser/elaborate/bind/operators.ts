// The type that each operator gives its operands and its result (IEEE 1364-2005 table 5-22, 5.5).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { REAL_OPERATORS } from "../../netlist/evaluate.js";
import type { Expression } from "../../netlist/expression.js";
import { binary, conditional, constant, hasCalls, tested, unary } from "../../netlist/nodes.js";
import { someNode } from "../../netlist/operands.js";
import { BIT } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { isDynamic } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import { chooseUnpacked, compareUnpacked, wildcardEqual } from "./comparisons.js";
import { chooseDynamic } from "./containers.js";
import { isUnpacked, numeric } from "./conversions.js";
import { commonType, contextual, type Operand, primary, selfDetermined } from "./operand.js";
import { compareStrings, isString } from "./strings.js";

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
  if (operator !== "!" || operand.dataType?.kind !== "chandle") numeric(operand, location, scope);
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
  operator: Syntax.Binary["operator"],
  left: Operand,
  right: Operand,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const depth = above(Math.max(left.depth, right.depth), location, scope);
  const ofStrings =
    (isString(left) || isString(right)) && compareStrings(operator, left, right, location, scope);
  if (ofStrings) return primary(ofStrings, depth);
  if (isUnpacked(left.dataType) || isUnpacked(right.dataType)) {
    if (operator === "==" || operator === "!=" || operator === "===" || operator === "!==")
      return primary(compareUnpacked(operator, left, right, location, scope), depth);
    for (const operand of [left, right]) numeric(operand, location, scope);
  }
  const not = (value: Expression): Expression => unary("!", value, BIT, location);
  switch (operator) {
    case "&&":
    case "||":
      return primary(
        logical(operator, asCondition(left), asCondition(right), location, scope),
        depth,
      );
    case "->":
      return primary(
        logical("||", not(asCondition(left)), asCondition(right), location, scope),
        depth,
      );
    case "<->":
      return primary(
        binary("==", not(asCondition(left)), not(asCondition(right)), BIT, location),
        depth,
      );
    case "==?":
    case "!=?": {
      if (left.real || right.real) scope.fail(errors.realOperand(operator), location);
      const isEqual = wildcardEqual(left, right, location, scope);
      return primary(operator === "==?" ? isEqual : not(isEqual), depth);
    }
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

/** In SystemVerilog, a right operand that cannot change the result is not evaluated (11.3.5). */
function logical(
  operator: "&&" | "||",
  left: Expression,
  right: Expression,
  location: SourceLocation,
  scope: Scope,
): Expression {
  const mayWarn = (node: Expression): boolean =>
    node.kind === "system" && node.dynamic?.name !== undefined;
  if (!scope.isSystemVerilog || !(hasCalls(right) || someNode(right, mayWarn)))
    return binary(operator, left, right, BIT, location);
  const truth = unary("|", right, BIT, location);
  const decided = constant(new Logic(1, BigInt(operator === "||")), BIT, location);
  return operator === "&&"
    ? conditional(left, truth, decided, location)
    : conditional(left, decided, truth, location);
}

export function conditionalOperation(
  condition: Operand,
  whenTrue: Operand,
  whenFalse: Operand,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const depth = above(Math.max(condition.depth, whenTrue.depth, whenFalse.depth), location, scope);
  if (isDynamic(whenTrue.dataType) || isDynamic(whenFalse.dataType))
    return {
      ...chooseDynamic(asCondition(condition), whenTrue, whenFalse, location, scope),
      depth,
    };
  if (isUnpacked(whenTrue.dataType) || isUnpacked(whenFalse.dataType))
    return chooseUnpacked(asCondition(condition), whenTrue, whenFalse, location, scope);
  const result = contextual(commonType(whenTrue, whenFalse), depth, (type) =>
    conditional(asCondition(condition), whenTrue.build(type), whenFalse.build(type), location),
  );
  // A choice between two values of an enum is one too.
  const [first, second] = whenTrue.isFill ? [whenFalse, whenTrue] : [whenTrue, whenFalse];
  const isAlike =
    scope.isSystemVerilog && (second.isFill ? !first.signed : first.dataType === second.dataType);
  return isAlike ? { ...result, dataType: first.dataType } : result;
}
