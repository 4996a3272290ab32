// The commonest constraints, solved with no set-up however the run-time values change: those that
// compare one variable with values that are already known.
import type { BitSource } from "../core/bit-source.js";
import { asSum, sum } from "../core/build.js";
import { type Term, type Variable, evaluate, variablesOf } from "../core/term.js";
import { type Int, floorMod, toInt } from "../language/integers.js";

const mentions = (term: Term, variable: Variable): boolean => variablesOf(term).includes(variable);

/** Writes a sum as `sign * (operand - value)`, where only `operand` mentions the variable. */
function separate(
  total: Term,
  variable: Variable,
): { operand: Term; sign: bigint; value: Term } | undefined {
  const { args, factors, offset } = asSum(total);
  const at = args.findIndex((arg) => mentions(arg, variable));
  const [sign, others] = [factors[at], args.toSpliced(at, 1)];
  if ((sign !== 1n && sign !== -1n) || others.some((arg) => mentions(arg, variable))) return;
  const otherFactors = factors.toSpliced(at, 1).map((factor) => -sign * factor);
  return { operand: args[at], sign, value: sum(others, otherFactors, -sign * offset) };
}

/** The same, where the operand is the variable itself. */
export function isolate(total: Term, variable: Variable): ReturnType<typeof separate> {
  const parts = separate(total, variable);
  return parts?.operand.variable ? parts : undefined;
}

/** What gives the values for which a condition holds, if it is made of plain comparisons. */
function spansOf(term: Term, variable: Variable): (() => Spans) | undefined {
  const { op, args } = term;
  if (!mentions(term, variable)) return () => (evaluate(term) ? EVERYTHING : NOTHING);
  if (term.variable) return () => [1, 1];
  if (op === "isZero" || op === "nonNegative") {
    const { sign, value } = isolate(args[0], variable) ?? {};
    if (!value) return undefined;
    if (op === "isZero") return () => ((only) => [only, only])(evaluate(value));
    return sign === 1n ? () => [evaluate(value), Infinity] : () => [-Infinity, evaluate(value)];
  }
  if (op !== "not" && op !== "and" && op !== "or") return undefined;
  const parts = args.map((arg) => spansOf(arg, variable));
  if (!parts.every((part) => part !== undefined)) return undefined;
  return op === "not" ? () => complement(parts[0]()) : combined(parts, op);
}

/** Combines by halves, so that a long list of values to avoid does not take quadratic time. */
function combined(parts: readonly (() => Spans)[], op: "and" | "or"): () => Spans {
  if (parts.length === 1) return parts[0];
  const half = parts.length >> 1;
  const [a, b] = [combined(parts.slice(0, half), op), combined(parts.slice(half), op)];
  if (op === "and") return () => intersection(a(), b());
  return () => {
    const first = a();
    return first === EVERYTHING ? first : union(first, b());
  };
}

/** What gives the alignment that `x % m == r` or `x & mask == r` asks for, if it is one. */
function alignmentOf(term: Term, variable: Variable): (() => Alignment | undefined) | undefined {
  const parts = term.op === "isZero" ? separate(term.args[0], variable) : undefined;
  if (!parts) return undefined;
  const { op, args } = parts.operand;
  if ((op !== "mod" && op !== "bitAnd") || !args[0].variable || mentions(args[1], variable)) return;
  return () => {
    const right = BigInt(evaluate(args[1]));
    const modulus = op === "mod" ? right : right + 1n;
    const valid = modulus > 0n && (op === "mod" || (right & modulus) === 0n);
    return valid ? { modulus, remainder: BigInt(evaluate(parts.value)) } : undefined;
  };
}

/** Draws one variable from a set that holds all that its own constraints allow. */
export class Limits {
  /** The constraints that a value so drawn may yet break. */
  readonly unmet: Term[] = [];
  private readonly spans: () => Spans;
  private readonly alignment: ReturnType<typeof alignmentOf>;

  /** @param terms Constraints in which every other variable is known. */
  constructor(
    private readonly variable: Variable,
    terms: readonly Term[],
  ) {
    const whole = [toInt(variable.range!.min), toInt(variable.range!.max)];
    const parts: (() => Spans)[] = [() => whole];
    for (const term of terms) {
      const part = spansOf(term, variable);
      if (part) parts.push(part);
      else this.unmet.push(term);
    }
    this.alignment = this.unmet.map((term) => alignmentOf(term, variable)).find(Boolean);
    const spans = combined(parts, "and");
    const fixed = terms.every((term) => variablesOf(term).length === 1) ? spans() : undefined;
    this.spans = fixed ? () => fixed : spans;
  }

  /** False if there is no such value. */
  draw(bits: BitSource): boolean {
    const value = drawFrom(this.spans(), bits, this.alignment?.());
    if (value !== undefined) this.variable.value = value;
    return value !== undefined;
  }
}

/** The least and greatest value of each run, in rising order. The ends may be infinite. */
export type Spans = readonly Int[];

/** Only the values that leave this remainder. */
export interface Alignment {
  readonly modulus: bigint;
  readonly remainder: bigint;
}

const EVERYTHING: Spans = [-Infinity, Infinity];
const NOTHING: Spans = [];

function beside(value: Int, side: 1 | -1): Int {
  const isSmall = typeof value === "number" && Math.abs(value) !== Number.MAX_SAFE_INTEGER;
  return isSmall ? value + side : toInt(BigInt(value) + BigInt(side));
}

function complement(spans: Spans): Spans {
  const ends = [-Infinity, ...spans.map((end, i) => beside(end, i % 2 ? 1 : -1)), Infinity];
  return ends.slice(spans[0] === -Infinity ? 2 : 0, spans.at(-1) === Infinity ? -2 : undefined);
}

function intersection(a: Spans, b: Spans): Spans {
  if (a === EVERYTHING || b === EVERYTHING) return a === EVERYTHING ? b : a;
  const both: Int[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const min = a[i] > b[j] ? a[i] : b[j];
    const endsFirst = a[i + 1] < b[j + 1];
    const max = endsFirst ? a[i + 1] : b[j + 1];
    if (min <= max) both.push(min, max);
    if (endsFirst) i += 2;
    else j += 2;
  }
  return both;
}

function union(a: Spans, b: Spans): Spans {
  if (a === EVERYTHING || b.length === 0) return a;
  if (b === EVERYTHING || a.length === 0) return b;
  return complement(intersection(complement(a), complement(b)));
}

/** One of the values of finite spans, each as likely. Undefined if there is none. */
function drawFrom(spans: Spans, bits: BitSource, alignment?: Alignment): Int | undefined {
  if (spans.length === 0) return undefined;
  if (spans.length === 2 && !alignment) return bits.between(spans[0], spans[1]);
  const isSmall = spans[0] > -(2 ** 51) && spans[spans.length - 1] < 2 ** 51;
  if (!isSmall || alignment) return drawWide(spans.map(BigInt), bits, alignment);
  const ends = spans as readonly number[];
  let count = 0;
  for (let i = 0; i < ends.length; i += 2) count += ends[i + 1] - ends[i] + 1;
  for (let i = 0, rank = bits.below(count); ; i += 2) {
    if (rank <= ends[i + 1] - ends[i]) return ends[i] + rank;
    rank -= ends[i + 1] - ends[i] + 1;
  }
}

function drawWide(
  ends: readonly bigint[],
  bits: BitSource,
  { modulus, remainder }: Alignment = { modulus: 1n, remainder: 0n },
): Int | undefined {
  const runs: { first: bigint; count: bigint }[] = [];
  for (let i = 0; i < ends.length; i += 2) {
    const first = ends[i] + floorMod(remainder - ends[i], modulus);
    if (first <= ends[i + 1]) runs.push({ first, count: (ends[i + 1] - first) / modulus + 1n });
  }
  if (runs.length === 0) return undefined;
  let rank = bits.bigBelow(runs.reduce((total, { count }) => total + count, 0n));
  let at = 0;
  while (rank >= runs[at].count) rank -= runs[at++].count;
  return toInt(runs[at].first + rank * modulus);
}
