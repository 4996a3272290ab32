// Makes the netlist's expression nodes, folding those whose value is already known.
import type { SourceLocation } from "../diagnostics/location.js";
import { Logic } from "../values/logic.js";
import { type BinaryOperator, truthOf, type UnaryOperator } from "../values/operators.js";
import { realToBits } from "../values/real.js";
import type { Signal, SignalId } from "./design.js";
import { type Environment, evaluate, isPureFunction } from "./evaluate.js";
import type {
  Constant,
  Expression,
  PerInstance,
  Position,
  Read,
  Sharers,
  SystemCall,
  Target,
  ValueType,
} from "./expression.js";
import { isCall, operandsOf, someNode } from "./operands.js";
import type { Assignment, Block, Statement } from "./statement.js";
import { BIT, fixedPosition, INTEGER, REAL, vectorType } from "./types.js";

const NO_INPUTS: Environment = {
  valueOf(input) {
    throw new Error(`a ${input.kind} cannot be folded`);
  },
};

export function constant(
  value: Logic,
  { width, signed, real }: ValueType,
  location: SourceLocation,
): Constant {
  return { kind: "constant", width, signed, real, location, value };
}

export function realConstant(value: number, location: SourceLocation): Constant {
  return constant(realToBits(value), REAL, location);
}

/** The node's value if all its operands are constants, or else the node. */
export function folded(node: Expression): Expression {
  const operands = operandsOf(node);
  if (!operands.every(isFixed)) return node;
  const sharers = operands.find((operand) => operand.kind === "per-instance")?.sharers;
  if (!sharers) return constant(evaluate(node, NO_INPUTS), node, node.location);
  return perInstance(sharers, (ordinal) => evaluate(node, { ...NO_INPUTS, ordinal }), node);
}

/** Whether its value is known before the simulation starts. */
export function isFixed(node: Expression): node is Constant | PerInstance {
  return node.kind === "constant" || node.kind === "per-instance";
}

/** A plain constant, if the instances all have the same value. */
export function perInstance(
  sharers: Sharers,
  valueIn: (ordinal: number) => Logic,
  like: Expression,
): Constant | PerInstance {
  const values: Logic[] = [];
  for (const ordinal of sharers.ordinals) values[ordinal] = valueIn(ordinal);
  const { width, signed, real, location } = like;
  if (sharers.ordinals.every((ordinal) => values[ordinal].equals(values[0])))
    return constant(values[0], like, location);
  return { kind: "per-instance", width, signed, real, location, values, sharers };
}

/** Makes a per-instance constant a plain one, for the instances that have the first one's value. */
export function settled(node: Expression): Expression {
  return node.kind === "per-instance"
    ? constant(evaluate(node, NO_INPUTS), node, node.location)
    : node;
}

/**
 * Whether a condition always holds, or never; undefined if that is not known or it is X. Instances
 * for which the answer differs no longer share the body.
 */
export function knownTruth(condition: Expression): boolean | undefined {
  const of = (value: Logic): boolean | undefined => {
    const truth = truthOf(value);
    return truth.isKnown ? truth.value === 1n : undefined;
  };
  if (condition.kind === "constant") return of(condition.value);
  if (condition.kind !== "per-instance") return undefined;
  condition.sharers.agreeOn((ordinal) => of(condition.values[ordinal]));
  return of(condition.values[0]);
}

/** Whether it may do more than give a value. */
export function hasCalls(expression: Expression): boolean {
  return someNode(
    expression,
    (node) =>
      isCall(node) && !(node.kind === "system" && (isPureFunction(node.name) || onlyReads(node))),
  );
}

/** Whether it is an operation on strings or containers that changes nothing. It may still warn. */
export function onlyReads({ dynamic, name, args }: SystemCall): boolean {
  return (
    dynamic !== undefined && name !== "$.shuffle" && args.every(({ kind }) => kind !== "output")
  );
}

export function read(
  id: SignalId,
  { width, signed, real }: Signal,
  indices: readonly Position[],
  location: SourceLocation,
): Read {
  return { kind: "read", width, signed, real, location, signal: id, indices };
}

/** The same bits, to be read as signed or as unsigned. */
export function withSign(expression: Expression, signed: boolean): Expression {
  return expression.signed === signed ? expression : { ...expression, signed };
}

/** Truncates, or extends as `signed` says, which is also the result's signedness. */
export function resize(operand: Expression, width: number, signed: boolean): Expression {
  if (operand.width === width) return withSign(operand, signed);
  const { location } = operand;
  const extend = signed ? "sign" : "zero";
  return folded({ kind: "resize", width, signed, real: false, location, operand, extend });
}

/** From an integer to a real, or back. */
export function convert(operand: Expression, { width, signed, real }: ValueType): Expression {
  return folded({ kind: "convert", width, signed, real, location: operand.location, operand });
}

export function select(
  operand: Expression,
  offset: Position,
  width: number,
  location: SourceLocation,
): Expression {
  const inside = !offset.value && offset.bias >= 0 && offset.bias + width <= operand.width;
  if (inside && width === operand.width && !isFixed(operand)) {
    return withSign(operand, false);
  }
  if (inside && operand.kind === "select" && !operand.offset.value) {
    const combined = fixedPosition(operand.offset.bias + offset.bias);
    return select(operand.operand, combined, width, location);
  }
  return folded({ kind: "select", width, signed: false, real: false, location, operand, offset });
}

export function concatenate(
  parts: readonly Expression[],
  count: number,
  location: SourceLocation,
): Expression {
  if (parts.length === 1 && count === 1) return withSign(parts[0], false);
  const width = count * totalWidth(parts);
  const node = folded({
    kind: "concat",
    width,
    signed: false,
    real: false,
    location,
    parts,
    count,
  });
  const allStrings = parts.every((part) => part.kind === "constant" && part.isString);
  return node.kind === "constant" && allStrings ? { ...node, isString: true } : node;
}

export function totalWidth(parts: readonly { readonly width: number }[]): number {
  return parts.reduce((sum, part) => sum + part.width, 0);
}

export function unary(
  operator: UnaryOperator,
  operand: Expression,
  { width, signed, real }: ValueType,
  location: SourceLocation,
): Expression {
  return folded({ kind: "unary", width, signed, real, location, operator, operand });
}

export function binary(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  { width, signed, real }: ValueType,
  location: SourceLocation,
): Expression {
  if (operator === "&&" || operator === "||") {
    const decisive = operator === "||";
    if (knownTruth(left) === decisive || (knownTruth(right) === decisive && !hasCalls(left))) {
      return constant(new Logic(1, BigInt(decisive)), vectorType(1, signed), location);
    }
  }
  return folded({ kind: "binary", width, signed, real, location, operator, left, right });
}

/** The two choices have one type. */
export function conditional(
  condition: Expression,
  whenTrue: Expression,
  whenFalse: Expression,
  location: SourceLocation,
): Expression {
  const truth = knownTruth(condition);
  if (truth !== undefined) return truth ? whenTrue : whenFalse;
  const { width, signed, real } = whenTrue;
  return folded({
    kind: "conditional",
    width,
    signed,
    real,
    location,
    condition,
    whenTrue,
    whenFalse,
  });
}

/** An expression fit to be tested for truth: a real is compared with zero. */
export function tested(value: Expression): Expression {
  const { real, location } = value;
  return real ? binary("!=", value, realConstant(0, location), BIT, location) : value;
}

export function integer(value: number, location: SourceLocation): Constant {
  return constant(new Logic(INTEGER.width, BigInt(value)), INTEGER, location);
}

/** Joins terms of one type with an operator, in a tree that is shallow however many they are. */
export function anyOf(operator: "|" | "||" | "+", terms: readonly Expression[]): Expression {
  if (terms.length === 1) return terms[0];
  const middle = terms.length >> 1;
  const [left, right] = [
    anyOf(operator, terms.slice(0, middle)),
    anyOf(operator, terms.slice(middle)),
  ];
  return binary(operator, left, right, left, left.location);
}

/** `begin ... end`. With no statements, it is the null statement. */
export function sequence(body: readonly Statement[], location: SourceLocation): Block {
  return { kind: "block", parallel: false, body, location };
}

export function blockingAssignment(
  target: Target,
  value: Expression,
  location = value.location,
): Assignment {
  return { kind: "assign", blocking: true, target, value, location };
}

/** The value, after the statements have run. */
export function compound(
  statements: readonly Statement[],
  value: Expression,
  temporaries: readonly SignalId[],
): Expression {
  if (statements.length === 0) return value;
  const { width, signed, real, location } = value;
  const body = statements.length === 1 ? statements[0] : sequence(statements, location);
  return { kind: "compound", width, signed, real, location, body, value, temporaries };
}
