// Four-state bitwise operators, reductions and equality. Operands must be pinned unless known.
import type { Wildcard } from "../../../verilog-parser/index.js";
import type { NetFunction } from "../netlist/build.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { isConstant, type Node, reduce, select } from "../wasm/node.js";
import {
  hasUnknown,
  inBothHalves,
  isKnown,
  limbMasks,
  type Limbs,
  unknownsOf,
  VALUE_HALF,
  X_BIT,
} from "./limbs.js";

/** The bits that are 1, X or Z. The upper half is to be ignored. */
function maybeOnes(limb: Node): Node {
  return i64.or(limb, unknownsOf(limb));
}

export function knownOnes(limb: Node): Node {
  return i64.and(i64.andNot(limb, unknownsOf(limb)), VALUE_HALF);
}

export function notLimb(limb: Node, mask: number): Node {
  return i64.or(i64.xor(limb, i64.halves(mask, 0)), unknownsOf(limb));
}

export function andLimb(fn: FunctionBuilder, a: Node, b: Node): Node {
  if (isKnown([a, b])) return i64.and(a, b);
  if (isConstant(b) && b.high === 0) return maybeOnes(fn.pin(i64.and(a, inBothHalves(b))));
  const value = fn.pin(i64.and(i64.and(maybeOnes(a), maybeOnes(b)), VALUE_HALF));
  return i64.or(value, i64.and(i64.or(a, b), i64.shl(value, 32)));
}

export function orLimb(fn: FunctionBuilder, a: Node, b: Node): Node {
  if (isKnown([a, b])) return i64.or(a, b);
  const ones = i64.or(knownOnes(a), knownOnes(b));
  return maybeOnes(fn.pin(i64.andNot(i64.or(a, b), i64.shl(ones, 32))));
}

export function xorLimb(fn: FunctionBuilder, a: Node, b: Node): Node {
  return i64.or(i64.xor(a, b), inBothHalves(fn.pin(unknownsOf(i64.or(a, b)))));
}

/** What `?:` gives under an unknown condition. */
export function mergeLimb(fn: FunctionBuilder, a: Node, b: Node): Node {
  const differing = fn.pin(i64.and(i64.or(i64.xor(a, b), unknownsOf(i64.or(a, b))), VALUE_HALF));
  return i64.or(a, inBothHalves(differing));
}

/** An i32: whether some bit is 1. */
export function hasOne(limbs: Limbs): Node {
  if (limbs.length === 1 && ((limbs[0].low | limbs[0].high) & ~1) === 0)
    return i64.eq(limbs[0], i64.ONE);
  return i64.nonZero(reduce(limbs.map(knownOnes), i64.or));
}

/** One four-state bit: the OR of all. */
export function anyBit(limbs: Limbs): Node {
  if (isKnown(limbs)) return i64.extend(hasOne(limbs));
  if (limbs.length === 1 && ((limbs[0].low | limbs[0].high) & ~1) === 0) return maybeOnes(limbs[0]);
  return select(hasOne(limbs), i64.ONE, select(hasUnknown(limbs), X_BIT, i64.ZERO));
}

export function invertAll(limbs: Limbs, width: number): Limbs {
  return limbMasks(width).map((mask, index) => notLimb(limbs[index], mask));
}

export function parityBit(limbs: Limbs): Node {
  const parity = i64.and(i64.popCount(reduce(limbs, i64.xor)), i64.ONE);
  return select(hasUnknown(limbs), X_BIT, parity);
}

/** One four-state bit: `a != b`. */
export function unequalBit(a: Limbs, b: Limbs): Node {
  if (a.length === 1 && isKnown([...a, ...b])) return i64.extend(i64.ne(a[0], b[0]));
  const knownDifferences = a.map((limb, i) =>
    i64.and(i64.andNot(i64.xor(limb, b[i]), unknownsOf(i64.or(limb, b[i]))), VALUE_HALF),
  );
  const certainly = i64.nonZero(reduce(knownDifferences, i64.or));
  if (isKnown([...a, ...b])) return i64.extend(certainly);
  return select(certainly, i64.ONE, select(hasUnknown([...a, ...b]), X_BIT, i64.ZERO));
}

/** The bits that are Z. */
function floating(limb: Node): Node {
  return i64.andNot(unknownsOf(limb), limb);
}

/** An i32: whether a case label matches. */
export function matches(wildcard: Wildcard, a: Limbs, b: Limbs): Node {
  const ignored = (limb: Node): Node => (wildcard === "z" ? floating(limb) : unknownsOf(limb));
  const limbMatches = (limb: Node, index: number): Node => {
    if (wildcard === "none") return i64.eq(limb, b[index]);
    const own = wildcard === "label" ? i64.ZERO : ignored(limb);
    const mask = inBothHalves(i64.or(own, ignored(b[index])));
    return i64.eqz(i64.andNot(i64.xor(limb, b[index]), mask));
  };
  return reduce(a.map(limbMatches), i32.and);
}

/** Tables 4-2 to 4-6: a Z gives way to the other driver, or to the pull. */
export function netFunctionLimb(fn: FunctionBuilder, name: NetFunction, a: Node, b: Node): Node {
  const aFloats = fn.pin(floating(a));
  if (name === "tri0") return i64.andNot(a, i64.shl(aFloats, 32));
  if (name === "tri1") return i64.xor(a, inBothHalves(aFloats));
  const bFloats = fn.pin(floating(b));
  const choose = (mask: Node, where: Node, elsewhere: Node): Node =>
    i64.or(i64.and(where, inBothHalves(mask)), i64.andNot(elsewhere, inBothHalves(mask)));
  const conflict = { wire: mergeLimb, wand: andLimb, wor: orLimb }[name](fn, a, b);
  return choose(aFloats, b, choose(bFloats, a, conflict));
}
