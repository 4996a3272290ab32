// Makes terms in a normal form: constants folded, sums flat, comparisons against zero.
import { bitLength, floorDiv, gcd } from "../language/integers.js";
import { ARITHMETIC } from "../language/nodes.js";
import {
  type Binary,
  EITHER,
  type Range,
  type Term,
  type Variable,
  constantOf,
  isFixed,
  only,
  rangeOf,
} from "./term.js";

const NONE: readonly never[] = [];
const CONDITIONS: ReadonlySet<Term["op"]> = new Set([
  "isZero",
  "nonNegative",
  "and",
  "or",
  "not",
  "unique",
]);

function term(
  op: Term["op"],
  args: readonly Term[],
  factors: readonly bigint[],
  offset: bigint,
  range: Range | undefined,
  variable?: Variable,
): Term {
  return { op, args, factors, offset, variable, range, variables: undefined, evaluator: undefined };
}

export const constant = (value: bigint): Term => term("sum", NONE, NONE, value, only(value));
export const truth = (holds: boolean): Term => constant(holds ? 1n : 0n);

export function variableTerm(variable: Variable, range = variable.range): Term {
  if (range && isFixed(range)) return constant(range.min);
  return term("variable", NONE, NONE, 0n, range, variable);
}

function make(
  op: Term["op"],
  args: readonly Term[],
  factors: readonly bigint[] = NONE,
  offset = 0n,
): Term {
  const ranges = args.map((arg) => arg.range);
  const range = ranges.every((each) => each !== undefined)
    ? rangeOf({ op, factors, offset }, ranges)
    : CONDITIONS.has(op)
      ? EITHER
      : undefined;
  return range && isFixed(range) ? constant(range.min) : term(op, args, factors, offset, range);
}

/** `offset` plus each term times its factor, by default 1. */
export function sum(terms: readonly Term[], factors?: readonly bigint[], offset = 0n): Term {
  const merged = new Map<Term | Variable, [Term, bigint]>();
  const add = (part: Term, factor: bigint): void => {
    if (part.op === "sum") {
      offset += factor * part.offset;
      return part.args.forEach((arg, i) => add(arg, factor * part.factors[i]));
    }
    const key = part.variable ?? part;
    merged.set(key, [part, factor + (merged.get(key)?.[1] ?? 0n)]);
  };
  terms.forEach((part, i) => add(part, factors?.[i] ?? 1n));
  const parts = [...merged.values()].filter(([, factor]) => factor !== 0n);
  if (parts.length === 1 && parts[0][1] === 1n && offset === 0n) return parts[0][0];
  return make(
    "sum",
    parts.map(([part]) => part),
    parts.map(([, factor]) => factor),
    offset,
  );
}

export const difference = (a: Term, b: Term): Term => sum([a, b], [1n, -1n]);

/** Any term, as a sum. */
export const asSum = (value: Term): Pick<Term, "args" | "factors" | "offset"> =>
  value.op === "sum" ? value : { args: [value], factors: [1n], offset: 0n };

/** Divides out the factors' common divisor, which also shows that `2x == 1` is false. */
function compareWithZero(op: "isZero" | "nonNegative", value: Term): Term {
  const { args, factors, offset } = asSum(value);
  const divisor = factors.reduce(gcd, 0n);
  if (divisor <= 1n) return make(op, [value]);
  if (op === "isZero" && offset % divisor !== 0n) return truth(false);
  return make(op, [
    sum(
      args,
      factors.map((factor) => factor / divisor),
      floorDiv(offset, divisor),
    ),
  ]);
}

export const isCondition = ({ range }: Term): boolean =>
  !!range && range.min >= 0n && range.max <= 1n;

function isZero(value: Term): Term {
  // A condition compared with a constant is that condition, or its opposite.
  const { args, factors, offset } = asSum(value);
  if (args.length === 1 && CONDITIONS.has(args[0].op)) {
    if (offset === 0n) return not(args[0]);
    return offset + factors[0] === 0n ? args[0] : truth(false);
  }
  return compareWithZero("isZero", value);
}

export const equal = (a: Term, b: Term): Term => isZero(difference(a, b));
export const atMost = (a: Term, b: Term): Term => compareWithZero("nonNegative", difference(b, a));
export const nonZero = (value: Term): Term => (isCondition(value) ? value : not(isZero(value)));

export function not(condition: Term): Term {
  const { op, args } = condition;
  if (op === "not") return args[0];
  if (op === "nonNegative") return make(op, [sum(args, [-1n], -1n)]);
  if (op === "and" || op === "or") return connect(op === "and" ? "or" : "and", args.map(not));
  return make("not", [condition]);
}

function connect(op: "and" | "or", conditions: readonly Term[]): Term {
  const neutral = op === "and" ? 1n : 0n;
  const args = conditions
    .flatMap((each) => (each.op === op ? each.args : each))
    .filter((each) => constantOf(each) !== neutral);
  return args.length === 1 ? args[0] : make(op, args);
}

export const and = (conditions: readonly Term[]): Term => connect("and", conditions);
export const or = (conditions: readonly Term[]): Term => connect("or", conditions);
export const unique = (values: readonly Term[]): Term => make("unique", values);

export function implies(condition: Term, consequence: Term): Term {
  return constantOf(condition) === 1n ? consequence : or([not(condition), consequence]);
}

export function ifElse(condition: Term, ifTrue: Term, ifFalse: Term): Term {
  const known = constantOf(condition);
  if (known === undefined) return make("ifElse", [condition, ifTrue, ifFalse]);
  return known ? ifTrue : ifFalse;
}

export function binary(op: Binary, a: Term, b: Term): Term {
  const [left, right] = [constantOf(a), constantOf(b)];
  const commutes = op === "mul" || op.startsWith("bit");
  if (commutes && left !== undefined && right === undefined) return binary(op, b, a);
  if (right === undefined) return make(op, [a, b]);
  if (op === "mul" || op === "shl") return sum([a], [ARITHMETIC[op](1n, right)]);
  if (right > 0n && (right & (right - 1n)) === 0n && a.range && a.range.min >= 0n) {
    if (op === "div") return binary("shr", a, constant(BigInt(bitLength(right) - 1)));
    if (op === "mod") return binary("bitAnd", a, constant(right - 1n));
  }
  return op === "shr" && right === 0n ? a : make(op, [a, b]);
}

/** The term with some variables replaced, simplified again. */
export function substitute(value: Term, replace: (variable: Variable) => Term | undefined): Term {
  if (value.variable) return replace(value.variable) ?? value;
  return withArgs(
    value,
    value.args.map((arg) => substitute(arg, replace)),
  );
}

/** The same operator on other operands. */
export function withArgs(value: Term, args: readonly Term[]): Term {
  if (args.every((arg, i) => arg === value.args[i])) return value;
  const [a, b, c] = args;
  switch (value.op) {
    case "variable":
    case "sum":
      return sum(args, value.factors, value.offset);
    case "isZero":
      return isZero(a);
    case "nonNegative":
      return compareWithZero(value.op, a);
    case "not":
      return not(a);
    case "and":
    case "or":
      return connect(value.op, args);
    case "ifElse":
      return ifElse(a, b, c);
    case "unique":
      return unique(args);
    default:
      return binary(value.op, a, b);
  }
}

/** The modulus, if the term is a remainder by a constant: `x % m`, or `x` masked to its low bits. */
export function modulusOf({ op, args }: Term): bigint | undefined {
  const right = op === "mod" || op === "bitAnd" ? constantOf(args[1]) : undefined;
  if (right === undefined || right <= 0n) return undefined;
  if (op === "mod") return right;
  return (right & (right + 1n)) === 0n ? right + 1n : undefined;
}
