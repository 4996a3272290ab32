// Trees of side-effect-free WebAssembly instructions. i32.ts, i64.ts and f64.ts build and fold them.

export const I32 = 0x7f;
export const I64 = 0x7e;
export const F64 = 0x7c;
export type WasmType = typeof I32 | typeof I64 | typeof F64;

export const SELECT = 0x1b;
export const LOCAL_GET = 0x20;
export const I32_CONST = 0x41;
export const I64_CONST = 0x42;
export const F64_CONST = 0x44;

export interface Node {
  /** The opcode; a prefixed one has its prefix in the second byte. */
  readonly op: number;
  readonly type: WasmType;
  /** The bits that may be 1, in two halves. For an integer constant that is its value. */
  readonly low: number;
  readonly high: number;
  /** A local's index, a load's offset or a float's value. */
  readonly immediate: number;
  readonly a: Node | undefined;
  readonly b: Node | undefined;
  readonly c: Node | undefined;
}

/** A place in memory: `offset`, plus `base` if that is only known at run time. */
export interface Address {
  readonly base: Node | undefined;
  readonly offset: number;
}

export function node(
  op: number,
  type: WasmType,
  low: number,
  high: number,
  immediate: number,
  a?: Node,
  b?: Node,
  c?: Node,
): Node {
  return { op, type, low: low | 0, high: high | 0, immediate, a, b, c };
}

export function at(offset: number, base?: Node): Address {
  return base?.op === I32_CONST ? { base: undefined, offset: offset + base.low } : { base, offset };
}

export function beyond(address: Address, bytes: number): Address {
  return { base: address.base, offset: address.offset + bytes };
}

export function isConstant(value: Node): boolean {
  return value.op === I64_CONST || value.op === I32_CONST;
}

export function isZero(value: Node): boolean {
  return value.low === 0 && value.high === 0;
}

/** The same value, with the promise that no other bits than these are 1. */
export function narrowed(value: Node, low: number, high: number): Node {
  if ((value.low & ~low) === 0 && (value.high & ~high) === 0) return value;
  return node(
    value.op,
    value.type,
    value.low & low,
    value.high & high,
    value.immediate,
    value.a,
    value.b,
    value.c,
  );
}

/** Evaluates both values, and has no branch. */
export function select(condition: Node, whenTrue: Node, whenFalse: Node): Node {
  if (isConstant(condition)) return condition.low === 0 ? whenFalse : whenTrue;
  const low = whenTrue.low | whenFalse.low;
  const high = whenTrue.high | whenFalse.high;
  if (low === 0 && high === 0) return whenTrue;
  return node(SELECT, whenTrue.type, low, high, 0, whenTrue, whenFalse, condition);
}

/** Combines a list pairwise, so that the tree stays shallow. */
export function reduce<T>(
  items: readonly T[],
  combine: (a: T, b: T) => T,
  from = 0,
  to = items.length,
): T {
  if (to - from === 1) return items[from];
  const middle = (from + to) >> 1;
  return combine(reduce(items, combine, from, middle), reduce(items, combine, middle, to));
}
