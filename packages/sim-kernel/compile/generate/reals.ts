// Operators on reals, and conversions to and from integers of at most 64 bits.
import type { Binary, BinaryOperator, ValueType } from "../../../verilog-parser/index.js";
import * as f64 from "../wasm/f64.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { F64, type Node } from "../wasm/node.js";
import { fromScalar, toScalar } from "./arithmetic.js";
import { type Limbs, pinLimbs, unknownsOf } from "./limbs.js";

const OPERATORS: Readonly<Partial<Record<BinaryOperator, (a: Node, b: Node) => Node>>> = {
  "+": f64.add,
  "-": f64.sub,
  "*": f64.mul,
  "/": f64.div,
  "==": f64.eq,
  "===": f64.eq,
  "!=": f64.ne,
  "!==": f64.ne,
  "<": f64.lt,
  "<=": f64.le,
  ">": f64.gt,
  ">=": f64.ge,
};

export function asReal([bits]: Limbs): Node {
  return bits.a?.type === F64 && bits.op === f64.toBits(bits.a).op ? bits.a : f64.fromBits(bits);
}

export function fromReal(real: Node): Limbs {
  return [f64.toBits(real)];
}

export function applyRealBinary({ operator }: Binary, a: Limbs, b: Limbs): Limbs {
  const operate = OPERATORS[operator];
  if (!operate) throw new Error(`${operator} was applied to reals`);
  const result = operate(asReal(a), asReal(b));
  return result.type === F64 ? fromReal(result) : [i64.extend(result)];
}

export function integerToReal(
  fn: FunctionBuilder,
  limbs: Limbs,
  { width, signed }: ValueType,
): Limbs {
  const ones = pinLimbs(fn, limbs).map((limb) => i64.andNot(limb, unknownsOf(limb)));
  return fromReal((signed ? f64.fromSigned : f64.fromUnsigned)(toScalar(ones, width, signed)));
}

/** An i32: whether `realToInteger` can convert it. */
export function isSmall(real: Node): Node {
  return i32.and(f64.lt(real, f64.constant(2 ** 63)), f64.gt(real, f64.constant(-(2 ** 63))));
}

export function realToInteger(fn: FunctionBuilder, real: Node, width: number): Limbs {
  return fromScalar(fn, f64.toSigned(f64.round(real)), width);
}
