// The ways in which one node of an expression is made wrong.
import {
  type Binary,
  type BinaryOperator,
  constant,
  type Constant,
  type Expression,
  Logic,
  type Unary,
  type UnaryOperator,
  withSign,
} from "../../../verilog-parser/index.js";
import type { Site } from "./table.js";

export interface Change extends Pick<Site, "kind" | "tag" | "change"> {
  /** What takes the node's place. It has the same type. */
  readonly wrong: Expression;
}

/** Each operator becomes the one that it is most easily mistaken for. */
const BINARY: Partial<Record<BinaryOperator, BinaryOperator>> = {
  "+": "-",
  "-": "+",
  "*": "+",
  "/": "*",
  "%": "/",
  "&": "|",
  "|": "&",
  "^": "|",
  "~^": "^",
  "<<": ">>",
  ">>": "<<",
  ">>>": ">>",
  "==": "!=",
  "!=": "==",
  "===": "!==",
  "!==": "===",
  "<": "<=",
  "<=": "<",
  ">": ">=",
  ">=": ">",
  "&&": "||",
  "||": "&&",
};

const REDUCTIONS: Partial<Record<UnaryOperator, UnaryOperator>> = {
  "&": "|",
  "|": "&",
  "~&": "~|",
  "~|": "~&",
  "^": "~^",
  "~^": "^",
};

const OTHER_SPELLINGS: Readonly<Record<string, string>> = { "<<<": "<<", "^~": "~^" };

export function isSpelling(token: string, { operator }: Binary | Unary): boolean {
  return (OTHER_SPELLINGS[token] ?? token) === operator;
}

export function changesOfOperator(node: Binary | Unary): Change[] {
  const as = (wrong: Expression, what: string): Change[] => [
    { kind: "operator", tag: "operator", change: `${node.operator} ${what}`, wrong },
  ];
  if (node.kind === "binary") {
    const operator = BINARY[node.operator];
    if (!operator || (node.operator === ">>>" && !node.left.signed)) return [];
    return as({ ...node, operator }, `becomes ${operator}`);
  }
  const { operand } = node;
  const operator = REDUCTIONS[node.operator];
  if (operator) return operand.width > 1 ? as({ ...node, operator }, `becomes ${operator}`) : [];
  const isTest = node.operator === "!" && operand.width > 1;
  return as(isTest ? { ...node, operator: "|" } : withSign(operand, node.signed), "is dropped");
}

/** `token` is how the source spells it. A folded expression has the place of its operator. */
export function changesOfConstant(node: Constant, token: string): Change[] {
  const { value, width, location } = node;
  if (!value.isKnown || node.real || node.isString) return [];
  const isFolded = !/^[\w']/.test(token);
  const name = isFolded ? `the result of ${token}` : token;
  const by = (step: bigint, tag: string, what: string): Change => ({
    kind: "constant",
    tag,
    change: `${name} ${what}`,
    wrong: constant(new Logic(width, value.value + step), node, location),
  });
  if (width === 1) return [by(1n, "invert", "is inverted")];
  const same = isFolded ? "itself" : token;
  return [by(1n, "plus1", `becomes ${same} + 1`), by(-1n, "minus1", `becomes ${same} - 1`)];
}

/** `whose` is `if` or `?:`. */
export function changesOfCondition(node: Expression, whose: string): Change[] {
  return [true, false].map((truth) => ({
    kind: "condition",
    tag: String(truth),
    change: `the condition of ${whose} is always ${truth}`,
    wrong: constant(new Logic(node.width, BigInt(truth)), node, node.location),
  }));
}

/** The value with the bits of the mask held at a level. */
export function stuckAt(value: Expression, mask: bigint, level: 0 | 1): Expression {
  const { width, signed, real, location } = value;
  const right = constant(new Logic(width, level ? mask : ~mask), value, location);
  if (BigInt.asUintN(width, ~mask) === 0n) return right;
  const operator = level ? "|" : "&";
  return { kind: "binary", operator, left: value, right, width, signed, real, location };
}
