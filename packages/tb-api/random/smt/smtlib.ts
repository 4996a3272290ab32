// Writes a problem in SMT-LIB, the language that Z3 reads, with its arithmetic kept exact.
//
// Z3 leaves an unknown at zero where it can. So each variable has a random target, and what Z3
// solves for is the variable's difference from that target.
import { asSum, constant, modulusOf, sum } from "../core/build.js";
import { spanOf } from "../core/domain.js";
import { type Range, type Term, type Variable, constantOf } from "../core/term.js";
import { bitLength, greatest, least } from "../language/integers.js";
import { ARITHMETIC, MAX_SHIFT } from "../language/nodes.js";

export interface Unknown {
  readonly name: string;
  readonly range: Range;
  readonly target: bigint;
}

/** A problem in one of Z3's theories. */
export abstract class Script {
  /** False if the theory cannot express the problem, or Z3 could not hold it. */
  fits = true;
  readonly lines: string[] = [];

  constructor(protected readonly unknowns: ReadonlyMap<Variable, Unknown>) {}

  assert(term: Term): void {
    this.lines.push(`(assert ${this.condition(term)})`);
  }

  /** Declares the unknown, and gives conditions which together keep its variable on target. */
  abstract declare(unknown: Unknown): string[];
  /** The variable's value, from the unknown's as Z3 prints it. */
  abstract read(unknown: Unknown, text: string): bigint;
  protected abstract compare(relation: "=" | ">=" | "distinct", terms: readonly Term[]): string;

  protected condition(term: Term): string {
    const { op, args } = term;
    if (op === "and" || op === "or" || op === "not") {
      return `(${op} ${args.map((arg) => this.condition(arg)).join(" ")})`;
    }
    if (op === "unique") return this.compare("distinct", args);
    if (op !== "isZero" && op !== "nonNegative") return this.compare("=", [term, constant(1n)]);
    // With the negative factors moved to the other side, nothing has to be negated.
    const total = asSum(args[0]);
    const sides = [1n, -1n].map((sign) => {
      const positive = (value: bigint): bigint => greatest(0n, sign * value);
      return sum(total.args, total.factors.map(positive), positive(total.offset));
    });
    return this.compare(op === "isZero" ? "=" : ">=", sides);
  }
}

const numeral = (value: bigint): string => (value < 0n ? `(- ${-value})` : String(value));

/** Linear arithmetic on integers, in which Z3 reasons well about sums and bounds. */
export class IntegerScript extends Script {
  declare({ name, range, target }: Unknown): string[] {
    const [min, max] = [range.min - target, range.max - target].map(numeral);
    this.lines.push(`(declare-const ${name} Int) (assert (<= ${min} ${name} ${max}))`);
    return [`(<= ${name} 0)`, `(>= ${name} 0)`];
  }

  read({ target }: Unknown, text: string): bigint {
    return target + BigInt(text.replace(/[()\s]/g, ""));
  }

  protected compare(relation: string, terms: readonly Term[]): string {
    this.fits &&= terms.length ** 2 <= MOST_GATES;
    return `(${relation} ${terms.map((term) => this.integer(term)).join(" ")})`;
  }

  private integer(term: Term): string {
    const { op, args, variable } = term;
    const [a, b, c] = args;
    const unknown = variable && this.unknowns.get(variable);
    if (unknown) return `(+ ${unknown.name} ${numeral(unknown.target)})`;
    if (op === "sum") {
      const parts = args.map((arg, i) => `(* ${numeral(term.factors[i])} ${this.integer(arg)})`);
      return `(+ 0 ${numeral(term.offset)} ${parts.join(" ")})`;
    }
    if (op === "ifElse") return `(ite ${this.condition(a)} ${this.integer(b)} ${this.integer(c)})`;
    if (!(op in ARITHMETIC)) return `(ite ${this.condition(term)} 1 0)`;
    const right = constantOf(b) ?? 0n;
    const quotient = op === "div" ? right : op === "shr" && right <= MAX_SHIFT && 1n << right;
    const divisor = quotient || modulusOf(term);
    // SMT-LIB rounds down, which is towards zero only if the dividend is not negative.
    this.fits &&= right > 0n && divisor !== undefined && a.range!.min >= 0n;
    return `(${quotient ? "div" : "mod"} ${this.integer(a)} ${divisor})`;
  }
}

/** Z3's limit on effort does not cover building the circuit, so a larger one is not attempted. */
const MOST_GATES = 500_000;
const MODULAR = { mul: "bvmul", bitAnd: "bvand", bitOr: "bvor", bitXor: "bvxor" } as const;

const literal = (value: bigint, width: number): string =>
  `(_ bv${BigInt.asUintN(width, value)} ${width})`;

/** The width that holds all these terms' values: in two's complement if any can be negative. */
function formatOf(terms: readonly Term[]): { signed: boolean; width: number } {
  const ends = terms.flatMap(({ range }) => [range!.min, range!.max]);
  const signed = ends.some((end) => end < 0n);
  return { signed, width: ends.reduce((most, end) => Math.max(most, bitLength(end)), 1) + +signed };
}

function resize(vector: string, from: number, to: number, signed: boolean): string {
  if (to < from) return `((_ extract ${to - 1} 0) ${vector})`;
  return to > from ? `((_ ${signed ? "sign" : "zero"}_extend ${to - from}) ${vector})` : vector;
}

/** Bit-vectors, which can express anything. An unknown has a 1 where its target's bit is wrong. */
export class VectorScript extends Script {
  private gates = 0;
  /** The names of the vectors written so far, by their text. */
  private readonly names = new Map<string, string>();

  declare({ name, range, target }: Unknown): string[] {
    const { base } = spanOf(range);
    const width = spanOf(range).width || 1;
    const [min, max, aim] = [range.min, range.max, target].map((v) => literal(v - base, width));
    this.lines.push(`(declare-const ${name} (_ BitVec ${width}))
      (define-fun ${name}.bits () (_ BitVec ${width}) (bvxor ${name} ${aim}))
      (assert (and (bvule ${min} ${name}.bits) (bvule ${name}.bits ${max})))`);
    return Array.from({ length: width }, (_, i) => `(= ((_ extract ${i} ${i}) ${name}) #b0)`);
  }

  read({ range, target }: Unknown, text: string): bigint {
    const { base } = spanOf(range);
    return base + ((target - base) ^ BigInt(text.replace("#", "0")));
  }

  protected compare(relation: string, terms: readonly Term[]): string {
    const { signed, width } = formatOf(terms);
    const operands = terms.map((term) => this.vector(term, width));
    this.fits &&= (this.gates += (width * terms.length ** 2) / 4) <= MOST_GATES;
    return `(${relation === ">=" ? (signed ? "bvsge" : "bvuge") : relation} ${operands.join(" ")})`;
  }

  /** The low bits of a term's value. Only those are computed, so a wrapped product stays narrow. */
  private vector(term: Term, width: number): string {
    const own = formatOf([term]);
    if (width > own.width)
      return resize(this.vector(term, own.width), own.width, width, own.signed);
    const text = this.compute(term, width);
    if (!this.names.has(text)) {
      this.lines.push(`(define-fun t${this.names.size} () (_ BitVec ${width}) ${text})`);
      this.names.set(text, `t${this.names.size}`);
      this.gates += width * (term.op === "mul" ? width : term.args.length);
    }
    return this.names.get(text)!;
  }

  private compute(term: Term, width: number): string {
    const { op, args, factors } = term;
    const [a, b, c] = args;
    const low = (operand: Term): string => this.vector(operand, width);
    switch (op) {
      case "variable": {
        const { name, range } = this.unknowns.get(term.variable!)!;
        const bits = resize(`${name}.bits`, spanOf(range).width || 1, width, false);
        return `(bvadd ${bits} ${literal(spanOf(range).base, width)})`;
      }
      case "sum": {
        const parts = args.map((arg, i) => `(bvmul ${literal(factors[i], width)} ${low(arg)})`);
        return `(bvadd ${literal(term.offset, width)} ${parts.join(" ")})`;
      }
      case "ifElse":
        return `(ite ${this.condition(a)} ${low(b)} ${low(c)})`;
      case "mul":
      case "bitAnd":
      case "bitOr":
      case "bitXor":
        return `(${MODULAR[op]} ${low(a)} ${low(b)})`;
      case "div":
      case "mod":
      case "shl":
      case "shr":
        return this.atFullWidth(op, term, width);
      default:
        return `(ite ${this.condition(term)} ${literal(1n, width)} ${literal(0n, width)})`;
    }
  }

  /** Division and shifts, whose low bits depend on all the bits of their operands. */
  private atFullWidth(op: "div" | "mod" | "shl" | "shr", term: Term, wanted: number): string {
    const { signed, width } = formatOf([term, ...term.args]);
    const [a, b] = term.args.map((arg) => this.vector(arg, width));
    const [zero, kind] = [literal(0n, width), signed ? "s" : "u"];
    // A shift out of range and a zero divisor give what ARITHMETIC gives.
    const amount = signed ? `(ite (bvslt ${b} ${zero}) ${zero} ${b})` : b;
    const most = literal(least(MAX_SHIFT, greatest(0n, term.args[1].range!.max)), width);
    const results = {
      div: `(ite (= ${b} ${zero}) ${zero} (bv${kind}div ${a} ${b}))`,
      mod: `(bv${kind}rem ${a} ${b})`,
      shl: `(bvshl ${a} (ite (bvugt ${amount} ${most}) ${most} ${amount}))`,
      shr: `(bv${signed ? "a" : "l"}shr ${a} ${amount})`,
    };
    if (op === "mod") {
      // That a remainder is smaller than its divisor is hard to see in a divider's gates.
      const size = (x: string): string =>
        signed ? `(ite (bvslt ${x} ${zero}) (bvneg ${x}) ${x})` : x;
      this.lines.push(`(assert (or (= ${b} ${zero}) (bvult ${size(results.mod)} ${size(b)})))`);
    }
    this.gates += width * (op === "div" || op === "mod" ? width : Math.log2(width));
    return resize(results[op], width, wanted, signed);
  }
}
