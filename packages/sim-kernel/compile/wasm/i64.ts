// 64-bit integer instructions. Each tracks which bits may be 1, so that needless masks fold away,
// and with them all work on unknown bits that are known to be 0.
import * as i32 from "./i32.js";
import { type Address, I32, I64, I64_CONST, isConstant, isZero, type Node, node } from "./node.js";

const AND = 0x83;
const EXTEND = 0xad;

export function halves(low: number, high: number): Node {
  return node(I64_CONST, I64, low, high, 0);
}

/** From a safe integer or a bigint, of either sign. */
export function constant(value: number | bigint): Node {
  if (typeof value === "number") return halves(value, Math.floor(value / 2 ** 32));
  return halves(Number(BigInt.asIntN(32, value)), Number(BigInt.asIntN(32, value >> 32n)));
}

export const ZERO = constant(0);
export const ONE = constant(1);

function toBigInt(a: Node): bigint {
  return (BigInt(a.high >>> 0) << 32n) | BigInt(a.low >>> 0);
}

/** How many bits the value can need. */
export function bitLength(a: Node): number {
  return a.high === 0 ? 32 - Math.clz32(a.low) : 64 - Math.clz32(a.high);
}

/** The commonest constants are made once. */
const SHIFTS = Array.from({ length: 64 }, (_, by) => halves(by, 0));
const ONES = Array.from({ length: 65 }, (_, bits) => constant((1n << BigInt(bits)) - 1n));

/** The constant whose lowest `bits` bits are 1. */
export function ones(bits: number): Node {
  return ONES[Math.min(bits, 64)];
}

function bounded(op: number, bits: number, a: Node, b?: Node): Node {
  const { low, high } = ones(bits);
  return node(op, I64, low, high, 0, a, b);
}

export function and(a: Node, b: Node): Node {
  const low = a.low & b.low;
  const high = a.high & b.high;
  if (low === 0 && high === 0) return ZERO;
  if (isConstant(a)) return isConstant(b) ? halves(low, high) : and(b, a);
  if (!isConstant(b)) return node(AND, I64, low, high, 0, a, b);
  if (low === a.low && high === a.high) return a;
  const masked = a.op === AND && a.a && a.b && isConstant(a.b) ? a.a : a;
  return node(
    AND,
    I64,
    low,
    high,
    0,
    masked,
    low === b.low && high === b.high ? b : halves(low, high),
  );
}

export function or(a: Node, b: Node): Node {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  const both = isConstant(a) && isConstant(b);
  return both
    ? halves(a.low | b.low, a.high | b.high)
    : node(0x84, I64, a.low | b.low, a.high | b.high, 0, a, b);
}

export function xor(a: Node, b: Node): Node {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  const both = isConstant(a) && isConstant(b);
  return both
    ? halves(a.low ^ b.low, a.high ^ b.high)
    : node(0x85, I64, a.low | b.low, a.high | b.high, 0, a, b);
}

export function andNot(a: Node, b: Node): Node {
  if ((a.low & b.low) === 0 && (a.high & b.high) === 0) return a;
  return and(a, xor(b, halves(-1, -1)));
}

function shifted(op: number, a: Node, by: number, low: number, high: number): Node {
  if (isConstant(a) || (low === 0 && high === 0)) return halves(low, high);
  return node(op, I64, low, high, 0, a, SHIFTS[by]);
}

export function shl(a: Node, by: number): Node {
  if (by === 0) return a;
  if (by >= 32) return shifted(0x86, a, by, 0, a.low << (by - 32));
  return shifted(0x86, a, by, a.low << by, (a.high << by) | (a.low >>> (32 - by)));
}

export function shr(a: Node, by: number): Node {
  if (by === 0) return a;
  if (by >= 32) return shifted(0x88, a, by, a.high >>> (by - 32), 0);
  return shifted(0x88, a, by, (a.low >>> by) | (a.high << (32 - by)), a.high >>> by);
}

/** The shifts by a computed amount take it modulo 64. */
export function shlBy(a: Node, by: Node): Node {
  if (isConstant(by)) return shl(a, by.low & 63);
  return isZero(a) ? ZERO : bounded(0x86, 64, a, by);
}

export function shrBy(a: Node, by: Node): Node {
  if (isConstant(by)) return shr(a, by.low & 63);
  return isZero(a) ? ZERO : bounded(0x88, bitLength(a), a, by);
}

export function sarBy(a: Node, by: Node): Node {
  return a.high >= 0 ? shrBy(a, by) : bounded(0x87, 64, a, by);
}

/** Repeats bit `width - 1` upwards. No higher bit of `a` may be set. */
export function signExtend(a: Node, width: number): Node {
  if (width === 64 || bitLength(a) < width) return a;
  if (isConstant(a)) return constant(BigInt.asIntN(width, toBigInt(a)));
  return width === 32 ? bounded(0xc4, 64, a) : sarBy(shl(a, 64 - width), constant(64 - width));
}

export function add(a: Node, b: Node): Node {
  if (isZero(a) || isZero(b)) return isZero(a) ? b : a;
  if (isConstant(a) && isConstant(b)) return constant(toBigInt(a) + toBigInt(b));
  return bounded(0x7c, Math.max(bitLength(a), bitLength(b)) + 1, a, b);
}

export function sub(a: Node, b: Node): Node {
  if (isZero(b)) return a;
  return isConstant(a) && isConstant(b)
    ? constant(toBigInt(a) - toBigInt(b))
    : bounded(0x7d, 64, a, b);
}

export function mul(a: Node, b: Node): Node {
  if (isZero(a) || isZero(b)) return ZERO;
  if (isConstant(a)) return isConstant(b) ? constant(toBigInt(a) * toBigInt(b)) : mul(b, a);
  if (isConstant(b) && b.high === 0 && (b.low & (b.low - 1)) === 0)
    return shl(a, 31 - Math.clz32(b.low));
  return bounded(0x7e, bitLength(a) + bitLength(b), a, b);
}

/** These trap on a zero divisor, and the signed quotient on overflow. */
export const divSigned = (a: Node, b: Node): Node => bounded(0x7f, 64, a, b);
export const div = (a: Node, b: Node): Node => bounded(0x80, bitLength(a), a, b);
export const remSigned = (a: Node, b: Node): Node => bounded(0x81, 64, a, b);
export const rem = (a: Node, b: Node): Node =>
  bounded(0x82, Math.min(bitLength(a), bitLength(b)), a, b);

export const popCount = (a: Node): Node => (isZero(a) ? ZERO : bounded(0x7b, 7, a));
export const trailingZeros = (a: Node): Node => bounded(0x7a, 7, a);

export function eqz(a: Node): Node {
  if (isConstant(a) || isZero(a)) return isZero(a) ? i32.ONE : i32.ZERO;
  return a.op === EXTEND && a.a ? i32.not(a.a) : node(0x50, I32, 1, 0, 0, a);
}

export function nonZero(a: Node): Node {
  return i32.not(eqz(a));
}

export function eq(a: Node, b: Node): Node {
  if (isConstant(b)) {
    if (isZero(b)) return eqz(a);
    if ((b.low & ~a.low) !== 0 || (b.high & ~a.high) !== 0) return i32.ZERO;
    if (isConstant(a)) return a.low === b.low && a.high === b.high ? i32.ONE : i32.ZERO;
    if (a.low === 1 && a.high === 0) return nonZero(a);
  } else if (isConstant(a)) return eq(b, a);
  return node(0x51, I32, 1, 0, 0, a, b);
}

export function ne(a: Node, b: Node): Node {
  return isConstant(a) || isConstant(b) ? i32.not(eq(a, b)) : node(0x52, I32, 1, 0, 0, a, b);
}

export function less(a: Node, b: Node): Node {
  if (isConstant(b)) {
    if (toBigInt(a) < toBigInt(b)) return i32.ONE;
    if (isConstant(a)) return i32.ZERO;
  }
  return node(0x54, I32, 1, 0, 0, a, b);
}

export function lessSigned(a: Node, b: Node): Node {
  return a.high >= 0 && b.high >= 0 ? less(a, b) : node(0x53, I32, 1, 0, 0, a, b);
}

/** From an unsigned i32. */
export function extend(a: Node): Node {
  return isConstant(a) ? halves(a.low, 0) : node(EXTEND, I64, a.low, 0, 0, a);
}

/** The low half, as an i32. */
export function wrap(a: Node): Node {
  if (isConstant(a) || a.low === 0) return i32.constant(a.low);
  return a.op === EXTEND && a.a ? a.a : node(0xa7, I32, a.low, 0, 0, a);
}

/** `mask` has the bits of each half that can be set in memory there. */
export function load(address: Address, mask = -1): Node {
  return node(0x29, I64, mask, mask, address.offset, address.base ?? i32.ZERO);
}
