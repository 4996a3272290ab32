// Expressions -> limbs.
//
// The limbs that come back are trees that have not run yet. Pin them to use them twice, or after a store.
import {
  type Concatenation,
  type Conversion,
  type Expression,
  hasCalls,
  isCall,
  type Logic,
  type PerInstance,
  type Resize,
  type Select,
  someNode,
} from "../../../verilog-parser/index.js";
import * as f64 from "../wasm/f64.js";
import * as i64 from "../wasm/i64.js";
import { isConstant, narrowed, type Node } from "../wasm/node.js";
import { callFunction } from "./calls.js";
import { evaluateConditional } from "./conditional.js";
import { hold, inMemoryAt, limbBytes, locate, operateOn, operateOnOperands } from "./in-memory.js";
import {
  constantLimbs,
  inBothHalves,
  inMemory,
  isHuge,
  type Limbs,
  limbVariables,
  loadLimbs,
  Packer,
  pinLimbs,
  setLimbs,
  slice,
  storedWidth,
  topBit,
  unknownLimbs,
  type Value,
} from "./limbs.js";
import { applyBinary, applyUnary, isInline } from "./operators.js";
import {
  applyRealBinary,
  asReal,
  fromReal,
  integerToReal,
  isSmall,
  realToInteger,
} from "./reals.js";
import { addressToRead, mayOverhang, numberOf, positionOf } from "./references.js";
import type { Routine } from "./routine.js";
import { extract } from "./shifts.js";
import { tryShortPath } from "./short-path.js";
import { emitStatement } from "./statement.js";
import { callSystemFunction } from "./system-functions.js";

/** The value as limbs, however wide it is. For huge ones, `valueOf` makes much less code. */
export function evaluateAll(r: Routine, expression: Expression): Limbs {
  return limbsOf(valueOf(r, expression), expression);
}

export function limbsOf(value: Value, type: Pick<Expression, "width" | "real">): Limbs {
  return inMemory(value) ? loadLimbs(value, storedWidth(type)) : value;
}

/** Limbs, or an address if the value lies in memory anyway. A huge value always does. */
export function valueOf(r: Routine, expression: Expression): Value {
  const bound = r.bindings.size > 0 ? r.bindings.get(expression) : undefined;
  if (bound) return bound;
  if (expression.kind === "read") return addressToRead(r, expression);
  if (expression.kind === "call") return callFunction(r, expression);
  if (expression.kind === "system") return callSystemFunction(r, expression);
  if (expression.kind === "compound") {
    emitStatement(r, expression.body);
    return hold(r, expression.value);
  }
  if (expression.kind === "per-instance") return perInstance(r, expression);
  if (expression.kind === "conditional") return evaluateConditional(r, expression);
  if (isHuge(expression)) return locate(r, expression);
  return tryShortPath(r, expression) ?? compute(r, expression);
}

/** Evaluates in order: a function that a later one calls cannot change an earlier one. */
export function evaluateEach(r: Routine, expressions: readonly Expression[]): Limbs[] {
  const lastCall = expressions.findLastIndex((each, index) => index > 0 && someNode(each, isCall));
  return expressions.map((each, index) =>
    index < lastCall ? pinLimbs(r.fn, evaluateAll(r, each)) : evaluateAll(r, each),
  );
}

function perInstance(r: Routine, node: PerInstance): Value {
  const { program, family } = r;
  const values = family.counterparts(r.instance).map((instance) => node.values[instance!.ordinal]);
  if (isHuge(node)) {
    const tableOf = (value: Logic): number =>
      program.once("constant", value, () => program.addTable(limbBytes({ value })));
    return r.at(family.operand(values.map(tableOf)));
  }
  const half = (numbers: readonly number[]): Node => {
    const bits = numbers.reduce((all, number) => all | number);
    return narrowed(i64.extend(r.oneOf(numbers.map((number) => number >>> 0))), bits, 0);
  };
  const limbs = values.map((value) =>
    node.real ? [i64.constant(value.value)] : constantLimbs(value),
  );
  return limbs[0].map((_, at) =>
    i64.or(
      half(limbs.map((each) => each[at].low)),
      i64.shl(half(limbs.map((each) => each[at].high)), 32),
    ),
  );
}

function compute(
  r: Routine,
  expression: Exclude<
    Expression,
    { kind: "read" | "call" | "compound" | "system" | "conditional" | "per-instance" }
  >,
): Value {
  switch (expression.kind) {
    case "constant":
      return expression.real
        ? [i64.constant(expression.value.value)]
        : constantLimbs(expression.value);
    case "select":
      return selectBits(r, expression);
    case "resize":
      return resize(r, expression);
    case "concat":
      return concatenate(r, expression);
    case "convert":
      return convert(r, expression);
    case "unary": {
      if (!isInline(expression)) return operateOnOperands(r, expression);
      const operand = evaluateAll(r, expression.operand);
      return expression.real
        ? fromReal(f64.neg(asReal(operand)))
        : applyUnary(r, expression, operand);
    }
    case "binary": {
      if (!isInline(expression)) return operateOnOperands(r, expression);
      const [left, right] = evaluateEach(r, [expression.left, expression.right]);
      return expression.left.real
        ? applyRealBinary(expression, left, right)
        : applyBinary(r, expression, left, right);
    }
  }
}

function resize(r: Routine, { operand, width, extend }: Resize): Limbs {
  if (width <= operand.width || extend === "zero")
    return slice(r.fn, valueOf(r, operand), operand.width, 0, width, i64.ZERO);
  const limbs = pinLimbs(r.fn, evaluateAll(r, operand));
  return slice(r.fn, limbs, operand.width, 0, width, topBit(limbs, operand.width));
}

function concatenate(r: Routine, { parts, count, width }: Concatenation): Limbs {
  const packer = new Packer(r.fn);
  const values = evaluateEach(r, parts);
  for (let i = parts.length - 1; i >= 0; i--) packer.add(values[i], 0, parts[i].width);
  if (count === 1) return packer.limbs;
  if (width === count) return new Packer(r.fn).fill(packer.limbs[0], count).limbs;
  const once = pinLimbs(r.fn, packer.limbs);
  const repeated = new Packer(r.fn);
  for (let i = 0; i < count; i++) repeated.add(once, 0, width / count);
  return repeated.limbs;
}

function isMemberOfSignal(r: Routine, node: Expression): node is Select {
  if (node.kind !== "select" || node.operand.kind !== "read" || r.bindings.has(node)) return false;
  const { operand, offset, width } = node;
  return (
    !offset.value && offset.bias >= 0 && offset.bias + width <= operand.width && !hasCalls(operand)
  );
}

function selectBits(r: Routine, expression: Select): Limbs {
  const { fn } = r;
  const { operand, width } = expression;
  const offset = positionOf(r, expression.offset);
  if (isConstant(offset))
    return slice(fn, valueOf(r, operand), operand.width, numberOf(offset), width);

  // A wide member of a signal is indexed where it lies, and copied only for a select that overhangs it.
  const member = operand.width > 32 && isMemberOfSignal(r, operand) ? operand : undefined;
  const source = valueOf(r, member?.operand ?? operand);
  const start = member?.offset.bias ?? 0;
  const pinned = inMemory(source) ? source : pinLimbs(fn, source);
  const result = limbVariables(fn, width);
  const inside = (): Limbs => {
    if (operand.width > 32)
      return extract(fn, inMemoryAt(r, pinned), i64.add(offset, i64.constant(start)), width);
    return [i64.and(i64.shrBy(limbsOf(pinned, operand)[0], offset), inBothHalves(i64.ones(width)))];
  };
  const partly = i64.less(
    i64.add(offset, i64.constant(width - 1)),
    i64.constant(operand.width + width - 1),
  );
  const outside = (): void => {
    setLimbs(fn, result, unknownLimbs(width));
    if (!mayOverhang(expression, operand.width)) return;
    fn.if(partly, () => {
      const whole = member ? valueOf(r, member) : pinned;
      setLimbs(fn, result, limbsOf(operateOn(r, expression, [whole, [offset]]), expression));
    });
  };
  if (width > operand.width) outside();
  else
    fn.if(
      i64.less(offset, i64.constant(operand.width - width + 1)),
      () => setLimbs(fn, result, inside()),
      outside,
    );
  return result;
}

function convert(r: Routine, expression: Conversion): Value {
  const { operand, width } = expression;
  if (operand.width > 64 || width > 64) return operateOnOperands(r, expression);
  const limbs = pinLimbs(r.fn, evaluateAll(r, operand));
  if (expression.real) return integerToReal(r.fn, limbs, operand);
  const real = r.fn.pin(asReal(limbs));
  const result = limbVariables(r.fn, width);
  r.fn.if(
    isSmall(real),
    () => setLimbs(r.fn, result, realToInteger(r.fn, real, width)),
    () => setLimbs(r.fn, result, limbsOf(operateOn(r, expression, [limbs]), expression)),
  );
  return result;
}
