// Evaluates expressions of the netlist on `Logic`, for folding and for constant functions.
import { Logic } from "../values/logic.js";
import { CONVERSION_FUNCTIONS, REAL_FUNCTIONS, realPower } from "../values/math.js";
import {
  applyBinary,
  applyConditional,
  applyUnary,
  type BinaryOperator,
  caseMatches,
  truthOf,
  type Wildcard,
} from "../values/operators.js";
import { bitsToReal, integerToReal, realToBits, realToInteger } from "../values/real.js";
import type * as Netlist from "./expression.js";

/** Whatever has a value that the expression alone does not give. */
export type Input =
  Netlist.Read | Netlist.FunctionCall | Netlist.SystemFunctionCall | Netlist.Compound;

export interface Environment {
  /** The instance to evaluate for. Without it, all that share the body must agree on each value. */
  readonly ordinal?: number;
  valueOf(input: Input): Logic;
}

/** The operators that take reals (table 5-2), but for `!`, `&&` and `||`, which test them first. */
export const REAL_OPERATORS: Partial<
  Record<BinaryOperator, (a: number, b: number) => number | boolean>
> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": realPower,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export function isPureFunction(name: string): boolean {
  return name in REAL_FUNCTIONS || name in CONVERSION_FUNCTIONS;
}

export function evaluate(node: Netlist.Expression, environment: Environment): Logic {
  switch (node.kind) {
    case "constant":
      return node.value;
    case "per-instance": {
      const { values, sharers } = node;
      if (environment.ordinal === undefined)
        sharers.agreeOn((ordinal) => `${values[ordinal].value}/${values[ordinal].unknown}`);
      return values[environment.ordinal ?? 0];
    }
    case "read":
    case "call":
    case "compound":
      return environment.valueOf(node);
    case "system":
      return isPureFunction(node.name) ? callPure(node, environment) : environment.valueOf(node);
    case "select": {
      const whole = evaluate(node.operand, environment);
      const offset = evaluatePosition(node.offset, environment);
      return offset === undefined ? Logic.x(node.width) : whole.slice(offset, node.width);
    }
    case "resize":
      return evaluate(node.operand, environment).resize(node.width, node.extend === "sign");
    case "concat":
      return Logic.concat(node.parts.map((part) => evaluate(part, environment))).repeat(node.count);
    case "unary": {
      const value = evaluate(node.operand, environment);
      return node.real ? realToBits(-bitsToReal(value)) : applyUnary(node.operator, value);
    }
    case "binary":
      return evaluateBinary(node, environment);
    case "conditional":
      return evaluateConditional(node, environment);
    case "convert": {
      const value = evaluate(node.operand, environment);
      return node.real
        ? realToBits(integerToReal(value, node.operand.signed))
        : realToInteger(bitsToReal(value), node.width);
    }
  }
}

/** Undefined if it is X or Z. */
export function evaluatePosition(
  { value, scale, bias }: Netlist.Position,
  environment: Environment,
): number | undefined {
  if (!value) return bias;
  const index = evaluate(value, environment);
  return index.isKnown ? scale * Number(index.toBigInt(value.signed)) + bias : undefined;
}

export function casesMatch(
  wildcard: Wildcard,
  type: Netlist.ValueType,
  subject: Logic,
  label: Logic,
): boolean {
  if (type.real) return bitsToReal(subject) === bitsToReal(label);
  return caseMatches(wildcard, subject, label);
}

function evaluateBinary(
  { operator, left, right }: Netlist.Binary,
  environment: Environment,
): Logic {
  const a = evaluate(left, environment);
  const b = evaluate(right, environment);
  const onReals = left.real && REAL_OPERATORS[operator];
  if (!onReals) return applyBinary(operator, a, b, left.signed, right.signed);
  const result = onReals(bitsToReal(a), bitsToReal(b));
  return typeof result === "number" ? realToBits(result) : new Logic(1, BigInt(result));
}

function evaluateConditional(node: Netlist.Conditional, environment: Environment): Logic {
  const truth = truthOf(evaluate(node.condition, environment));
  if (truth.isKnown) return evaluate(truth.value ? node.whenTrue : node.whenFalse, environment);
  const a = evaluate(node.whenTrue, environment);
  const b = evaluate(node.whenFalse, environment);
  if (node.real) return a.equals(b) ? a : realToBits(0);
  return applyConditional(truth, a, b);
}

function callPure({ name, args }: Netlist.SystemFunctionCall, environment: Environment): Logic {
  const operands = args.flatMap((each) => (each.kind === "value" ? [each.value] : []));
  const values = operands.map((operand) => evaluate(operand, environment));
  if (name in CONVERSION_FUNCTIONS)
    return CONVERSION_FUNCTIONS[name](values[0], operands[0].signed);
  const [x, y] = values.map(bitsToReal);
  return realToBits(REAL_FUNCTIONS[name](x, y));
}
