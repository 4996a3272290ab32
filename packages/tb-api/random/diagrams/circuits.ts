// Arithmetic on BDDs: vectors of them as a circuit would compute, and sums of weighted bits, which
// can be compared with zero without any adder.
import { ascending } from "../language/integers.js";
import { type Bdd, type BddBuilder, FALSE, TRUE } from "./bdd.js";

/** Two's complement, lowest bit first. The last bit is the sign, and repeats for ever. */
export type Vector = readonly Bdd[];

export const bitOf = (a: Vector, i: number): Bdd => (i < 0 ? FALSE : a[Math.min(i, a.length - 1)]);
const signOf = (a: Vector): Bdd => a[a.length - 1];

export const vectorOf = (width: number, bit: (i: number) => Bdd): Vector =>
  Array.from({ length: width }, (_, i) => bit(i));

export const constantVector = (value: bigint, width: number): Vector =>
  vectorOf(width, (i) => ((value >> BigInt(i)) & 1n ? TRUE : FALSE));

/** Every result is modulo 2 to the `width` asked for. */
export class Circuits {
  constructor(private readonly bdd: BddBuilder) {}

  select(condition: Bdd, a: Vector, b: Vector, width: number): Vector {
    return vectorOf(width, (i) => this.bdd.ifElse(condition, bitOf(a, i), bitOf(b, i)));
  }

  add(a: Vector, b: Vector, width: number, carry = FALSE): Vector {
    const { bdd } = this;
    bdd.charge(width >> 3);
    return vectorOf(width, (i) => {
      const differ = bdd.xor(bitOf(a, i), bitOf(b, i));
      const bit = bdd.xor(differ, carry);
      if (i + 1 < width) carry = bdd.ifElse(differ, carry, bitOf(a, i));
      return bit;
    });
  }

  subtract(a: Vector, b: Vector, width: number): Vector {
    return this.add(
      a,
      b.map((bit) => this.bdd.not(bit)),
      width,
      TRUE,
    );
  }

  multiply(a: Vector, b: Vector, width: number): Vector {
    let total: Vector = [FALSE];
    b.forEach((bit, place) => {
      if (bit === FALSE) return;
      const row = vectorOf(width, (i) => this.bdd.and(bit, bitOf(a, i - place)));
      total =
        place === b.length - 1 ? this.subtract(total, row, width) : this.add(total, row, width);
    });
    return total;
  }

  /** Long division of the magnitudes. Dividing by zero gives 0, and the dividend as remainder. */
  divide(a: Vector, b: Vector): { quotient: Vector; remainder: Vector } {
    const { bdd } = this;
    const [dividend, divisor] = [this.negateIf(signOf(a), a), this.negateIf(signOf(b), b)];
    const width = divisor.length + 1;
    const quotient = dividend.map(() => FALSE);
    const nonZero = b.reduce((any, bit) => bdd.or(any, bit));
    let rest: Vector = [FALSE];
    for (let place = dividend.length - 2; place >= 0; place--) {
      const brought = [dividend[place], ...rest];
      const less = this.subtract(brought, divisor, width);
      quotient[place] = bdd.ifElse(signOf(less), FALSE, nonZero);
      rest = [...this.select(signOf(less), brought, less, width - 2), FALSE];
    }
    return {
      quotient: this.negateIf(bdd.xor(signOf(a), signOf(b)), quotient),
      remainder: this.select(nonZero, this.negateIf(signOf(a), rest), a, a.length),
    };
  }

  /** A barrel shifter: `direction` is 1 for left and -1 for right. A negative amount is none. */
  shift(a: Vector, amount: Vector, direction: 1 | -1, width: number): Vector {
    const size = Math.max(width, a.length);
    let result = a;
    amount.slice(0, -1).forEach((bit, place) => {
      const moved = vectorOf(size, (i) =>
        bitOf(result, i - direction * Math.min(2 ** place, size)),
      );
      result = this.select(bit, moved, result, size);
    });
    return this.select(signOf(amount), a, result, width);
  }

  private negateIf(condition: Bdd, a: Vector): Vector {
    const width = a.length + 1;
    return this.add(
      vectorOf(width, (i) => this.bdd.xor(bitOf(a, i), condition)),
      [FALSE],
      width,
      condition,
    );
  }
}

/** `offset`, plus the weight of each bit that is true. */
export interface WeightedBits {
  readonly offset: bigint;
  readonly weights: ReadonlyMap<Bdd, bigint>;
}

/** `offset` plus each part times its factor. */
export function combine(
  parts: readonly WeightedBits[],
  factors: readonly bigint[],
  offset: bigint,
): WeightedBits {
  const weights = new Map<Bdd, bigint>();
  parts.forEach((part, i) => {
    offset += factors[i] * part.offset;
    for (const [bit, weight] of part.weights) {
      weights.set(bit, (weights.get(bit) ?? 0n) + factors[i] * weight);
    }
  });
  return { offset, weights };
}

/** Where the sum is zero, or at least zero. */
export function compareBits(
  bdd: BddBuilder,
  { offset, weights }: WeightedBits,
  test: "isZero" | "nonNegative",
): Bdd {
  const bits = inTestingOrder(bdd, weights);
  // What the bits from each position on can still add, at least and at most.
  const [lows, highs] = [[0n], [0n]];
  for (const [, weight] of bits.toReversed()) {
    lows.push(lows[lows.length - 1] + (weight < 0n ? weight : 0n));
    highs.push(highs[highs.length - 1] + (weight > 0n ? weight : 0n));
  }
  const verdict = (total: bigint, position: number): Bdd | undefined => {
    const left = bits.length - position;
    if (total + highs[left] < 0n) return FALSE;
    if (test === "nonNegative") return total + lows[left] >= 0n ? TRUE : undefined;
    return total + lows[left] > 0n ? FALSE : left === 0 ? TRUE : undefined;
  };
  const settled = verdict(offset, 0);
  if (settled !== undefined) return settled;

  // Going down, list the running totals that leave the answer open. A row has two entries for
  // each: the verdict that a 0 or a 1 leads to, or, from 2 up, the next total's place.
  let totals = [offset];
  const rows = bits.map(([, weight], position) => {
    bdd.charge(6 * totals.length);
    const places = new Map<bigint, number>();
    const follow = (total: bigint): number => {
      let place = verdict(total, position + 1) ?? places.get(total);
      if (place === undefined) places.set(total, (place = places.size + 2));
      return place;
    };
    const row: number[] = [];
    for (const total of totals) row.push(follow(total), follow(total + weight));
    totals = [...places.keys()];
    return row;
  });
  const top = rows.reduceRight(
    (below, row, position) => {
      const nodes = [FALSE, TRUE];
      for (let i = 0; i < row.length; i += 2) {
        nodes.push(bdd.ifElse(bits[position][0], below[row[i + 1]], below[row[i]]));
      }
      return nodes;
    },
    [FALSE, TRUE],
  );
  return top[2];
}

/** Plain bits go in the diagram's own order; computed ones heaviest first, as in a comparator. */
function inTestingOrder(bdd: BddBuilder, weights: WeightedBits["weights"]): [Bdd, bigint][] {
  const bits = [...weights].filter(([, weight]) => weight !== 0n);
  const plain = bits.every(([bit]) => bdd.low(bit) <= TRUE && bdd.high(bit) <= TRUE);
  const size = (weight: bigint): bigint => (weight < 0n ? -weight : weight);
  return bits.sort(([f, a], [g, b]) =>
    plain ? bdd.level(f) - bdd.level(g) : ascending(size(b), size(a)),
  );
}
