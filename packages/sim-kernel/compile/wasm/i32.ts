// 32-bit integer instructions: conditions, addresses and flags.
import { type Address, I32, I32_CONST, isConstant, isZero, type Node, node } from "./node.js";

const EQZ = 0x45;

export function constant(value: number): Node {
  return node(I32_CONST, I32, value, 0, 0);
}

export const ZERO = constant(0);
export const ONE = constant(1);

type Binary = (a: Node, b: Node) => Node;

function binary(op: number, fold: (a: number, b: number) => number | boolean, bits = -1): Binary {
  return (a, b) =>
    isConstant(a) && isConstant(b)
      ? constant(Number(fold(a.low, b.low)))
      : node(op, I32, bits, 0, 0, a, b);
}

function skippingZero(operation: Binary): Binary {
  return (a, b) => (isZero(b) ? a : operation(a, b));
}

export const add = skippingZero(binary(0x6a, (a, b) => a + b));
export const sub = skippingZero(binary(0x6b, (a, b) => a - b));
export const mul = binary(0x6c, Math.imul);
export const shl = skippingZero(binary(0x74, (a, b) => a << b));
export const shr = skippingZero(binary(0x76, (a, b) => a >>> b));
export const eq = binary(0x46, (a, b) => a === b, 1);
export const ne = binary(0x47, (a, b) => a !== b, 1);
export const lessSigned = binary(0x48, (a, b) => a < b, 1);
export const less = binary(0x49, (a, b) => a >>> 0 < b >>> 0, 1);

export function and(a: Node, b: Node): Node {
  if ((a.low & b.low) === 0) return ZERO;
  if (isConstant(b) && (a.low & ~b.low) === 0) return a;
  if (isConstant(a)) return isConstant(b) ? constant(a.low & b.low) : and(b, a);
  return node(0x71, I32, a.low & b.low, 0, 0, a, b);
}

export function or(a: Node, b: Node): Node {
  if (isZero(b)) return a;
  if (isConstant(b) && (a.low & ~b.low) === 0) return b;
  if (isConstant(a)) return isConstant(b) ? constant(a.low | b.low) : or(b, a);
  return node(0x72, I32, a.low | b.low, 0, 0, a, b);
}

export function not(a: Node): Node {
  if (isConstant(a)) return a.low === 0 ? ONE : ZERO;
  if (a.op === EQZ && a.a?.low === 1) return a.a;
  return node(EQZ, I32, 1, 0, 0, a);
}

export function load(address: Address): Node {
  return node(0x28, I32, -1, 0, address.offset, address.base ?? ZERO);
}

export function loadByte(address: Address): Node {
  return node(0x2d, I32, 0xff, 0, address.offset, address.base ?? ZERO);
}

/** The address as a value. */
export function pointer(address: Address): Node {
  return address.base ? add(address.base, constant(address.offset)) : constant(address.offset);
}
