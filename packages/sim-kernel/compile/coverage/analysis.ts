// The questions that instrumentation asks about expressions.
import {
  type Case,
  type Conditional,
  type Expression,
  isCall,
  operandsOf,
  type Read,
  vectorType,
} from "../../../verilog-parser/index.js";

/** The expression and all within it, outermost first, but nothing below a node that is `last`. */
function nodesOf(root: Expression, last?: (node: Expression) => boolean): Expression[] {
  const nodes = [root];
  for (const node of nodes) {
    if (!last?.(node)) for (const operand of operandsOf(node)) nodes.push(operand);
  }
  return nodes;
}

/** Each `?:` in it that is not within another. */
export function choicesOf(value: Expression): Conditional[] {
  const isChoice = (node: Expression): node is Conditional => node.kind === "conditional";
  // A choice after statements cannot be tried before them.
  return nodesOf(value, (node) => isChoice(node) || node.kind === "compound").filter(isChoice);
}

export function negation(operand: Expression): Expression {
  return { kind: "unary", operator: "!", operand, ...vectorType(1), location: operand.location };
}

/** Whether evaluating it one more time is sure to change nothing. */
export function isPure(expression: Expression): boolean {
  return !nodesOf(expression).some(isCall);
}

/** The signals and array words that it reads, each signal once. */
export function readsOf(expression: Expression): Read[] {
  const reads = nodesOf(expression).filter((node) => node.kind === "read");
  const distinct = new Map(reads.map((read) => [read.indices.length ? read : read.signal, read]));
  return [...distinct.values()].filter(isPure);
}

/** The truth of a condition, if parameters alone settle it. */
export function fixedTruth(condition: Expression): boolean | undefined {
  if (condition.kind === "constant") {
    return condition.value.isKnown ? condition.value.value !== 0n : undefined;
  }
  if (condition.kind === "unary" && condition.operator === "!") {
    const truth = fixedTruth(condition.operand);
    return truth === undefined ? undefined : !truth;
  }
  if (condition.kind !== "binary" || !["&&", "||"].includes(condition.operator)) return undefined;
  const decisive = condition.operator === "||";
  const [left, right] = [fixedTruth(condition.left), fixedTruth(condition.right)];
  if (left === decisive || right === decisive) return decisive;
  return left === right ? left : undefined;
}

/** The widest subject whose values are tried one by one. */
const MAX_LISTED_WIDTH = 12;

/** Whether every known value of the subject has an arm, so that only X or Z can miss them all. */
export function isFullCase({ subject, arms, wildcard }: Case): boolean {
  const widened = subject.kind === "resize" && subject.extend === "zero";
  const width = widened ? Math.min(subject.width, subject.operand.width) : subject.width;
  if (width > MAX_LISTED_WIDTH) return false;
  const patterns = arms
    .flatMap((arm) => arm.labels)
    .flatMap((label) => {
      if (label.kind !== "constant") return [];
      const { value, unknown } = label.value;
      const free = { none: 0n, z: unknown & ~value, xz: unknown, label: unknown }[wildcard];
      return free === unknown ? { free, value: value | free } : [];
    });
  for (let value = 0n; value < 1n << BigInt(width); value++) {
    if (!patterns.some((pattern) => (value | pattern.free) === pattern.value)) return false;
  }
  return true;
}

/** The one arm that a case over constants can take (`arms.length` for the default), if it is one. */
export function fixedArm({ subject, arms }: Case): number | undefined {
  const known = (node: Expression): bigint | undefined =>
    node.kind === "constant" && node.value.isKnown ? node.value.value : undefined;
  const value = known(subject);
  if (value === undefined) return undefined;
  for (const [index, arm] of arms.entries()) {
    const labels = arm.labels.map(known);
    if (labels.includes(undefined)) return undefined;
    if (labels.includes(value)) return index;
  }
  return arms.length;
}
