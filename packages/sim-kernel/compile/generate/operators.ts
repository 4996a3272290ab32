// Unary and binary operators on vectors that fit in locals.
import type { Binary, Unary } from "../../../verilog-parser/index.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import type { Node } from "../wasm/node.js";
import { addOrSubtract, divide, lessBit, MOST_PRODUCT_BITS, multiply } from "./arithmetic.js";
import {
  andLimb,
  anyBit,
  invertAll,
  knownOnes,
  notLimb,
  orLimb,
  parityBit,
  unequalBit,
  xorLimb,
} from "./bitwise.js";
import { differ, isHuge, isKnown, type Limbs, pinLimbs } from "./limbs.js";
import type { Routine } from "./routine.js";
import { shift } from "./shifts.js";

/** Whether inline code computes it. The host does the rest. */
export function isInline(expression: Unary | Binary): boolean {
  if (expression.kind === "unary") return !isHuge(expression.operand);
  const { operator, left, right } = expression;
  if (isHuge(left) || isHuge(right) || operator === "**") return false;
  if (left.real) return operator !== "%";
  if (operator === "/" || operator === "%") return left.width <= 64;
  return operator !== "*" || left.width <= MOST_PRODUCT_BITS;
}

/** The four-state forms use their operands several times; the two-state forms of one limb, once. */
export function reusable(r: Routine, limbs: Limbs, ...others: Limbs): Limbs {
  return limbs.length === 1 && isKnown([...limbs, ...others]) ? limbs : pinLimbs(r.fn, limbs);
}

function not(r: Routine, bit: Node): Node {
  return notLimb(reusable(r, [bit])[0], 1);
}

export function truthBit(r: Routine, limbs: Limbs): Node {
  return anyBit(reusable(r, limbs));
}

export function applyUnary(
  r: Routine,
  { operator, operand: { width } }: Unary,
  operand: Limbs,
): Limbs {
  const a = reusable(r, operand);
  switch (operator) {
    case "known":
      return isKnown(a) ? a : a.map(knownOnes);
    case "-":
      return addOrSubtract(
        r.fn,
        "-",
        a.map(() => i64.ZERO),
        a,
        width,
      );
    case "~":
      return invertAll(a, width);
    case "|":
      return [anyBit(a)];
    case "!":
    case "~|":
      return [not(r, anyBit(a))];
    case "&":
      return [not(r, truthBit(r, invertAll(a, width)))];
    case "~&":
      return [truthBit(r, invertAll(a, width))];
    case "^":
      return [parityBit(a)];
    case "~^":
      return [not(r, parityBit(a))];
  }
}

export function applyBinary(r: Routine, expression: Binary, left: Limbs, right: Limbs): Limbs {
  const { fn } = r;
  const { operator } = expression;
  const { width, signed } = expression.left;
  switch (operator) {
    case "<<":
      return shift(r, "left", left, right, width);
    case ">>":
    case ">>>":
      return shift(r, operator === ">>>" && signed ? "arithmetic" : "right", left, right, width);
    case "===":
      return [i64.extend(i32.not(differ(left, right)))];
    case "!==":
      return [i64.extend(differ(left, right))];
    case "&&":
    case "||":
      return bitwise(
        r,
        operator === "&&" ? andLimb : orLimb,
        [truthBit(r, left)],
        [truthBit(r, right)],
      );
    case "&":
      return bitwise(r, andLimb, left, right);
    case "|":
      return bitwise(r, orLimb, left, right);
    case "^":
      return bitwise(r, xorLimb, left, right);
    case "~^":
      return invertAll(reusable(r, bitwise(r, xorLimb, left, right)), width);
  }
  const a = reusable(r, left, ...right);
  const b = reusable(r, right, ...left);
  switch (operator) {
    case "+":
    case "-":
      return addOrSubtract(fn, operator, a, b, width);
    case "*":
      return multiply(fn, a, b, width);
    case "/":
    case "%":
      return divide(fn, operator, a, b, width, signed);
    case "==":
      return [not(r, unequalBit(a, b))];
    case "!=":
      return [unequalBit(a, b)];
    case "<":
    case ">=":
      return [lessBit(a, b, width, signed, operator === ">=")];
    case ">":
    case "<=":
      return [lessBit(b, a, width, signed, operator === "<=")];
    case "**":
      throw new Error("a power is not computed inline");
  }
}

function bitwise(r: Routine, combine: typeof andLimb, a: Limbs, b: Limbs): Limbs {
  return a.map((limb, index) =>
    combine(r.fn, reusable(r, [limb], b[index])[0], reusable(r, [b[index]], limb)[0]),
  );
}
