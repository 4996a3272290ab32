// Turns terms into BDDs over the bits of their variables, and chooses the order of those bits, on
// which the size of a BDD depends.
import { constant, equal, substitute, variableTerm } from "../core/build.js";
import { type Domain, type Reduced, spanOf } from "../core/domain.js";
import { type Binary, type Term, type Variable, constantOf, variablesOf } from "../core/term.js";
import { ascending, bitLength } from "../language/integers.js";
import { MAX_SHIFT } from "../language/nodes.js";
import { type Bdd, BddBuilder, FALSE, TRUE, TooLarge } from "./bdd.js";
import {
  Circuits,
  type Vector,
  type WeightedBits,
  bitOf,
  combine,
  compareBits,
  constantVector,
  vectorOf,
} from "./circuits.js";

/** A variable is `base` plus an unsigned number, whose bit `i` is at `levels[i]`. */
export interface Encoding {
  readonly variable: Variable;
  readonly base: bigint;
  readonly levels: number[];
}

/**
 * Interleaving bits of equal weight keeps sums and comparisons of wide values small. One variable
 * after another suits long chains of narrow ones.
 */
export type Order = "interleaved" | "sequential";

/** The algorithms recurse once for each level. */
const MOST_LEVELS = 2500;
/** A variable with this few values acts as a selector: it goes first, and is split into cases. */
const FEW_VALUES = 65n;

/** A variable whose bit 0 counts for about 2^shift where it is used. */
type Use = readonly [Variable, shift: number];

const log2 = (value: bigint): number => bitLength(value < 0n ? -value : value) - 1;

/** The uses within a value. Those within each comparison go to `comparisons`. */
function usesIn(term: Term, shift: number, comparisons: Use[][]): Use[] {
  const { op, args, variable } = term;
  if (variable) return [[variable, shift]];
  const right = args.length === 2 ? constantOf(args[1]) : undefined;
  const drop = right && (op === "shr" ? Number(right) : op === "div" ? log2(right) : 0);
  const uses = args.flatMap((arg, i) =>
    usesIn(arg, shift + (op === "sum" ? log2(term.factors[i]) : -Number(drop ?? 0)), comparisons),
  );
  if (op !== "isZero" && op !== "nonNegative" && op !== "unique") return uses;
  comparisons.push(uses);
  return [];
}

/** How far to move each variable's bits so that those which meet lie together, as in a slice. */
function shiftsOf(terms: readonly Term[]): Map<Variable, number> {
  const comparisons: Use[][] = [];
  for (const term of terms) usesIn(term, 0, comparisons);
  const shifts = new Map<Variable, number>();
  for (const uses of comparisons.filter((each) => each.some(([other]) => other !== each[0][0]))) {
    const [anchor, used] = uses.find(([variable]) => shifts.has(variable)) ?? uses[0];
    const origin = (shifts.get(anchor) ?? 0) - used;
    for (const [variable, shift] of uses) {
      if (!shifts.has(variable)) shifts.set(variable, origin + shift);
    }
  }
  return shifts;
}

export function layOut({ domains, terms }: Reduced, order: Order): Encoding[] {
  const shifts = shiftsOf(terms);
  const encodings: Encoding[] = [];
  const bits: { levels: number[]; bit: number; rank: number }[] = [];
  for (const [variable, domain] of domains) {
    const { base, width } = spanOf(domain);
    if (bits.length + width > MOST_LEVELS) throw new TooLarge();
    const levels = new Array<number>(width);
    const shift = shifts.get(variable) ?? 0;
    const first = order === "sequential" || (domain.count <= FEW_VALUES && shift === 0);
    for (let bit = width - 1; bit >= 0; bit--) {
      bits.push({ levels, bit, rank: first ? Number.MAX_SAFE_INTEGER : bit + shift });
    }
    encodings.push({ variable, base, levels });
  }
  bits.sort((a, b) => b.rank - a.rank).forEach(({ levels, bit }, level) => (levels[bit] = level));
  return encodings;
}

const NON_LINEAR: ReadonlySet<Term["op"]> = new Set(["mul", "div", "mod", "shl", "shr"]);

const widthOf = ({ range }: Term): number =>
  Math.max(bitLength(range!.min), bitLength(range!.max)) + 1;

/** What it gives for values outside the variables' domains is arbitrary. */
export class Encoder {
  readonly bdd: BddBuilder;
  readonly encodings: ReadonlyMap<Variable, Encoding>;
  private readonly circuits: Circuits;
  private readonly vectors = new Map<Term, Vector>();

  constructor(
    private readonly domains: ReadonlyMap<Variable, Domain>,
    encodings: readonly Encoding[],
    mostNodes: number,
  ) {
    this.encodings = new Map(encodings.map((each) => [each.variable, each]));
    this.bdd = new BddBuilder(
      encodings.reduce((n, { levels }) => n + levels.length, 0),
      mostNodes,
    );
    this.circuits = new Circuits(this.bdd);
  }

  /** Where the variable is in its domain's range. */
  inRange(variable: Variable): Bdd {
    const { min, max } = this.domains.get(variable)!;
    const bits = [this.bitsOfVariable(variable)];
    return this.bdd.and(
      compareBits(this.bdd, combine(bits, [1n], -min), "nonNegative"),
      compareBits(this.bdd, combine(bits, [-1n], max), "nonNegative"),
    );
  }

  condition(term: Term): Bdd {
    const { bdd } = this;
    const { op, args } = term;
    switch (op) {
      case "isZero":
      case "nonNegative": {
        const selector = this.selectorIn(term);
        return selector ? this.byCases(term, selector) : compareBits(bdd, this.bitsOf(args[0]), op);
      }
      case "not":
        return bdd.not(this.condition(args[0]));
      case "and":
        return args.reduce((all, arg) => bdd.and(all, this.condition(arg)), TRUE);
      case "or":
        return args.reduce((any, arg) => bdd.or(any, this.condition(arg)), FALSE);
      case "unique": {
        const differs = (all: Bdd, a: Term, b: Term): Bdd =>
          bdd.ifElse(this.condition(equal(a, b)), FALSE, all);
        return args.reduce(
          (all, a, i) => args.slice(0, i).reduce((f, b) => differs(f, a, b), all),
          TRUE,
        );
      }
      default:
        return this.vectorOf(term)[0];
    }
  }

  /** A variable with few values whose being fixed would bring the term closer to linear. */
  private selectorIn(term: Term): Variable | undefined {
    const inside = (each: Term): readonly Variable[] => {
      if (!NON_LINEAR.has(each.op) || constantOf(each.args[1]) !== undefined)
        return each.args.flatMap(inside);
      return variablesOf(each.op === "mul" ? each : each.args[1]);
    };
    const count = (variable: Variable): bigint => this.domains.get(variable)!.count;
    const few = inside(term).filter((variable) => count(variable) <= FEW_VALUES);
    return few.sort((a, b) => ascending(count(a), count(b)))[0];
  }

  private byCases(term: Term, selector: Variable): Bdd {
    const domain = this.domains.get(selector)!;
    let result = FALSE;
    for (let i = 0n; i < domain.count; i++) {
      this.bdd.charge(200);
      const value = constant(domain.select(i));
      const fixed = substitute(term, (variable) => (variable === selector ? value : undefined));
      const isCase = this.condition(equal(variableTerm(selector), value));
      result = this.bdd.ifElse(isCase, this.condition(fixed), result);
    }
    return result;
  }

  private bitsOfVariable(variable: Variable): WeightedBits {
    const { base, levels } = this.encodings.get(variable)!;
    const weights = levels.map(
      (level, i) => [this.bdd.node(level, FALSE, TRUE), 1n << BigInt(i)] as const,
    );
    return { offset: base, weights: new Map(weights) };
  }

  private bitsOf(term: Term): WeightedBits {
    if (term.variable) return this.bitsOfVariable(term.variable);
    if (term.op === "sum")
      return combine(
        term.args.map((arg) => this.bitsOf(arg)),
        term.factors,
        term.offset,
      );
    const vector = this.vectorOf(term);
    const parts = vector.map((bit) => ({
      offset: bit === TRUE ? 1n : 0n,
      weights: new Map(bit > TRUE ? [[bit, 1n]] : []),
    }));
    return combine(
      parts,
      vector.map((_, i) => (i === vector.length - 1 ? -1n : 1n) << BigInt(i)),
      0n,
    );
  }

  private vectorOf(term: Term): Vector {
    let vector = this.vectors.get(term);
    if (!vector) {
      const width = widthOf(term);
      if (width > Math.min(MOST_LEVELS, Number(MAX_SHIFT))) throw new TooLarge();
      const bits = this.compute(term, width);
      const unsigned = term.range!.min >= 0n;
      vector = vectorOf(width, (i) => (unsigned && i === width - 1 ? FALSE : bitOf(bits, i)));
      this.vectors.set(term, vector);
    }
    return vector;
  }

  private compute(term: Term, width: number): Vector {
    const { circuits } = this;
    const { op, args } = term;
    switch (op) {
      case "variable": {
        const { offset, weights } = this.bitsOfVariable(term.variable!);
        return circuits.add([...weights.keys(), FALSE], constantVector(offset, width), width);
      }
      case "sum":
        return args.reduce(
          (total, arg, i) => {
            const factor = term.factors[i];
            const scale = this.vectorOf(constant(factor < 0n ? -factor : factor));
            const part = circuits.multiply(this.vectorOf(arg), scale, width);
            return factor < 0n
              ? circuits.subtract(total, part, width)
              : circuits.add(total, part, width);
          },
          constantVector(term.offset, width),
        );
      case "ifElse":
        return circuits.select(
          this.condition(args[0]),
          this.vectorOf(args[1]),
          this.vectorOf(args[2]),
          width,
        );
      case "isZero":
      case "nonNegative":
      case "and":
      case "or":
      case "not":
      case "unique":
        return [this.condition(term), FALSE];
      default:
        return this.binary(op, this.vectorOf(args[0]), this.vectorOf(args[1]), width);
    }
  }

  private binary(op: Binary, a: Vector, b: Vector, width: number): Vector {
    const { bdd, circuits } = this;
    if (op === "mul") return circuits.multiply(a, b, width);
    if (op === "div" || op === "mod")
      return circuits.divide(a, b)[op === "div" ? "quotient" : "remainder"];
    if (op === "shl" || op === "shr") return circuits.shift(a, b, op === "shl" ? 1 : -1, width);
    const determinant = ({ bitAnd: "and", bitOr: "or", bitXor: "xor" } as const)[op];
    return vectorOf(width, (i) => bdd[determinant](bitOf(a, i), bitOf(b, i)));
  }
}
