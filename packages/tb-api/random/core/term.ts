// Terms: constraints as the solver sees them, flat expressions over integer variables. A term can
// be evaluated on the variables' values, or bounded from their ranges by interval arithmetic.
import { type Int, bitLength, greatest, least, mask, toInt } from "../language/integers.js";
import { ARITHMETIC, type Arithmetic } from "../language/nodes.js";

export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

/** How a variable that stands for a call gets its value. */
export interface Computation {
  readonly inputs: readonly Variable[];
  readonly compute: () => Int;
}

export class Variable {
  /** Its value in the draw under way. */
  value: Int = 0;

  /** @param range Absent for what the solver never chooses: run-time values and calls. */
  constructor(
    readonly name: string,
    readonly range?: Range,
    readonly computation?: Computation,
  ) {}
}

export type Binary = Exclude<Arithmetic, "add" | "sub">;
export type Condition = "isZero" | "nonNegative" | "and" | "or" | "not" | "unique";

/** Every term has a value; conditions are 0 or 1. A constant is a sum of nothing. */
export interface Term {
  readonly op: "variable" | "sum" | "ifElse" | Binary | Condition;
  readonly args: readonly Term[];
  /** A sum is `offset` plus each argument times its factor. */
  readonly factors: readonly bigint[];
  readonly offset: bigint;
  readonly variable: Variable | undefined;
  /** Bounds on its value, where there are any. */
  readonly range: Range | undefined;
  /** Caches. */
  variables: readonly Variable[] | undefined;
  evaluator: (() => Int) | undefined;
}

export const constantOf = (term: Term): bigint | undefined =>
  term.op === "sum" && term.args.length === 0 ? term.offset : undefined;

export function variablesOf(term: Term): readonly Variable[] {
  if (term.variables) return term.variables;
  const found = new Set<Variable>();
  const visit = (each: Term): void => {
    if (each.variable) found.add(each.variable);
    else each.args.forEach(visit);
  };
  visit(term);
  return (term.variables = [...found]);
}

/** The number of operators and operands, as a measure of effort. */
export const sizeOf = (term: Term): number =>
  term.args.reduce((size, arg) => size + sizeOf(arg), 1);

/** The terms that must all hold for this one to. */
export function conjunctsOf(term: Term): readonly Term[] {
  if (term.op === "and") return term.args;
  return constantOf(term) === 1n ? [] : [term];
}

/** The value of a term, from its variables' present values. */
export const evaluate = (term: Term): Int => evaluatorOf(term)();

const evaluatorOf = (term: Term): (() => Int) => (term.evaluator ??= compile(term));

function compile(term: Term): () => Int {
  const { op, variable } = term;
  if (variable) return () => variable.value;
  const args = term.args.map(evaluatorOf);
  const [a, b, c] = args;
  switch (op) {
    case "variable":
    case "sum":
      return compileSum(term, args);
    case "isZero":
      return () => (a() === 0 ? 1 : 0);
    case "nonNegative":
      return () => (a() >= 0 ? 1 : 0);
    case "not":
      return () => (a() ? 0 : 1);
    case "and":
      return () => (args.every((arg) => arg()) ? 1 : 0);
    case "or":
      return () => (args.some((arg) => arg()) ? 1 : 0);
    case "ifElse":
      return () => (a() ? b() : c());
    case "unique":
      return () => (new Set(args.map((arg) => arg())).size === args.length ? 1 : 0);
    default: {
      const apply = ARITHMETIC[op];
      return () => toInt(apply(BigInt(a()), BigInt(b())));
    }
  }
}

/** Adds in doubles, which is exact so long as the magnitudes add up to a safe integer. */
function compileSum({ factors, offset }: Term, args: readonly (() => Int)[]): () => Int {
  const smallFactors = factors.map(Number);
  const smallOffset = Number(offset);
  const exactly = (): Int =>
    toInt(args.reduce((total, arg, i) => total + factors[i] * BigInt(arg()), offset));
  return () => {
    let total = smallOffset;
    let magnitude = Math.abs(total);
    for (let i = 0; i < args.length; i++) {
      const value = args[i]();
      if (typeof value !== "number") return exactly();
      total += smallFactors[i] * value;
      magnitude += Math.abs(smallFactors[i] * value);
    }
    return magnitude <= Number.MAX_SAFE_INTEGER ? total : exactly();
  };
}

export const only = (value: bigint): Range => ({ min: value, max: value });
export const isFixed = (range: Range): boolean => range.min === range.max;
export const contains = (range: Range, value: bigint): boolean =>
  range.min <= value && value <= range.max;
export const magnitudeOf = (range: Range): bigint => greatest(-range.min, range.max);

export const EITHER: Range = { min: 0n, max: 1n };
const NO = only(0n);
const YES = only(1n);

/** For an operator that is monotonic in each operand, the extremes are at the corners. */
export function corners(apply: (a: bigint, b: bigint) => bigint, a: Range, b: Range): Range {
  const values = [
    apply(a.min, b.min),
    apply(a.min, b.max),
    apply(a.max, b.min),
    apply(a.max, b.max),
  ];
  return { min: values.reduce(least), max: values.reduce(greatest) };
}

function quotientRange(a: Range, b: Range): Range {
  if (!contains(b, 0n)) return corners(ARITHMETIC.div, a, b);
  const most = magnitudeOf(a);
  return { min: a.min >= 0n && b.min >= 0n ? 0n : -most, max: most };
}

function remainderRange(a: Range, b: Range): Range {
  if (isFixed(b) && b.min > 0n && a.min >= 0n && a.min / b.min === a.max / b.min) {
    return { min: a.min % b.min, max: a.max % b.min };
  }
  const most = contains(b, 0n) ? magnitudeOf(a) : magnitudeOf(b) - 1n;
  return { min: least(0n, greatest(a.min, -most)), max: greatest(0n, least(a.max, most)) };
}

/** Works from the leading bits that all values of each operand share. */
function bitwiseRange(op: "bitAnd" | "bitOr" | "bitXor", a: Range, b: Range): Range {
  const straddles = (range: Range): boolean => range.min < 0n && range.max >= 0n;
  const caps = op === "bitAnd" ? [a, b].filter((range) => range.min >= 0n) : [];
  const capped = (max: bigint): bigint => caps.reduce((m, range) => least(m, range.max), max);
  if (straddles(a) || straddles(b)) {
    const top = mask(Math.max(...[a.min, a.max, b.min, b.max].map(bitLength)));
    return { min: caps.length > 0 ? 0n : ~top, max: capped(top) };
  }
  const [looseA, looseB] = [a, b].map((range) => mask(bitLength(range.min ^ range.max)));
  if (op === "bitXor") {
    const loose = looseA | looseB;
    return { min: (a.min ^ b.min) & ~loose, max: (a.min ^ b.min) | loose };
  }
  const apply = ARITHMETIC[op];
  return {
    min: apply(a.min & ~looseA, b.min & ~looseB),
    max: capped(apply(a.min | looseA, b.min | looseB)),
  };
}

function binaryRange(op: Binary, a: Range, b: Range): Range {
  if (isFixed(a) && isFixed(b)) return only(ARITHMETIC[op](a.min, b.min));
  if (op === "mul" || op === "shl" || op === "shr") return corners(ARITHMETIC[op], a, b);
  if (op === "div") return quotientRange(a, b);
  return op === "mod" ? remainderRange(a, b) : bitwiseRange(op, a, b);
}

function sumRange({ factors, offset }: Shape, args: readonly Range[]): Range {
  let [min, max] = [offset, offset];
  for (let i = 0; i < args.length; i++) {
    const rising = factors[i] > 0n;
    min += factors[i] * (rising ? args[i].min : args[i].max);
    max += factors[i] * (rising ? args[i].max : args[i].min);
  }
  return { min, max };
}

export const hullOf = (ranges: readonly Range[]): Range =>
  ranges.reduce((a, b) => ({ min: least(a.min, b.min), max: greatest(a.max, b.max) }));

function uniqueRange(args: readonly Range[]): Range {
  if (args.length < 2) return YES;
  const fixed = args.filter(isFixed);
  const { min, max } = hullOf(args);
  const repeats = new Set(fixed.map((range) => range.min)).size < fixed.length;
  if (repeats || max - min + 1n < args.length) return NO;
  return fixed.length === args.length ? YES : EITHER;
}

export type Shape = Pick<Term, "op" | "factors" | "offset">;

/** The bounds on an operator's value. They are exact when every operand is fixed. */
export function rangeOf(shape: Shape, args: readonly Range[]): Range {
  const [a, b] = args;
  switch (shape.op) {
    case "variable":
    case "sum":
      return sumRange(shape, args);
    case "isZero":
      return !contains(a, 0n) ? NO : isFixed(a) ? YES : EITHER;
    case "nonNegative":
      return a.min >= 0n ? YES : a.max < 0n ? NO : EITHER;
    case "not":
      return !isFixed(a) ? EITHER : a.min ? NO : YES;
    case "and":
      return args.some((arg) => arg.max === 0n) ? NO : args.every(isFixed) ? YES : EITHER;
    case "or":
      return args.some((arg) => arg.min === 1n) ? YES : args.every(isFixed) ? NO : EITHER;
    case "ifElse":
      return isFixed(a) ? args[a.min ? 1 : 2] : hullOf(args.slice(1));
    case "unique":
      return uniqueRange(args);
    default:
      return binaryRange(shape.op, a, b);
  }
}
