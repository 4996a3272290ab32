// Expressions -> i32 conditions. `if` only asks whether a value is true, and asking that of each
// operand needs no four-state algebra: `a && !b` is "a is 1, and b is 0".
import { type Binary, type Expression, isCall, someNode } from "../../../verilog-parser/index.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Node, reduce } from "../wasm/node.js";
import { hasOne } from "./bitwise.js";
import { evaluateAll } from "./expression.js";
import { differ, isHuge, type Limbs } from "./limbs.js";
import { reusable } from "./operators.js";
import type { Routine } from "./routine.js";

export function isTrue(r: Routine, expression: Expression): Node {
  return is(r, true, expression);
}

/** A value that has the expression's truth, and is never huge. */
export function evaluateForTruth(r: Routine, operand: Expression): Limbs {
  if (!isHuge(operand)) return evaluateAll(r, operand);
  const { location } = operand;
  return evaluateAll(r, {
    kind: "unary",
    operator: "|",
    operand,
    width: 1,
    signed: false,
    real: false,
    location,
  });
}

/** Whether the expression is certainly true, or certainly false. An X is neither. */
function is(r: Routine, truth: boolean, expression: Expression): Node {
  if (r.program.optimize && !r.bindings.has(expression)) {
    const oneBit = expression.width === 1;
    if (
      expression.kind === "unary" &&
      (expression.operator === "!" || (oneBit && expression.operator === "~"))
    ) {
      return is(r, !truth, expression.operand);
    }
    const simplified = expression.kind === "binary" && isBinary(r, truth, expression);
    if (simplified) {
      r.program.counts.splitConditions++;
      return simplified;
    }
  }
  const limbs = evaluateForTruth(r, expression);
  if (!truth) return i64.eqz(reduce(limbs, i64.or));
  return expression.width === 1 ? i64.eq(limbs[0], i64.ONE) : hasOne(reusable(r, limbs));
}

function isBinary(
  r: Routine,
  truth: boolean,
  { operator, left, right, width }: Binary,
): Node | undefined {
  const and = operator === "&&" || (width === 1 && operator === "&");
  if (and || operator === "||" || (width === 1 && operator === "|")) {
    const first = is(r, truth, left);
    const calls = someNode(right, isCall);
    return (and === truth ? i32.and : i32.or)(calls ? r.fn.pin(first) : first, is(r, truth, right));
  }
  const asksEqual = operator === (truth ? "==" : "!=");
  if (
    asksEqual &&
    right.kind === "constant" &&
    right.value.isKnown &&
    !left.real &&
    !isHuge(left)
  ) {
    return i32.not(differ(evaluateAll(r, left), evaluateAll(r, right)));
  }
  return undefined;
}
