// Floating-point instructions, for Verilog's reals.
import * as i64 from "./i64.js";
import { F64, F64_CONST, I32, I64, type Node, node, type WasmType } from "./node.js";

export function constant(value: number): Node {
  return node(F64_CONST, F64, -1, -1, value);
}

function instruction(op: number, type: WasmType): (a: Node, b?: Node) => Node {
  return (a, b) => node(op, type, type === I32 ? 1 : -1, type === I32 ? 0 : -1, 0, a, b);
}

export const eq = instruction(0x61, I32);
export const ne = instruction(0x62, I32);
export const lt = instruction(0x63, I32);
export const gt = instruction(0x64, I32);
export const le = instruction(0x65, I32);
export const ge = instruction(0x66, I32);
export const neg = instruction(0x9a, F64);
export const trunc = instruction(0x9d, F64);
export const add = instruction(0xa0, F64);
export const sub = instruction(0xa1, F64);
export const mul = instruction(0xa2, F64);
export const div = instruction(0xa3, F64);
export const fromSigned = instruction(0xb9, F64);
export const fromUnsigned = instruction(0xba, F64);
export const toBits = instruction(0xbd, I64);
export const fromBits = instruction(0xbf, F64);
/** These saturate. */
export const toSigned = instruction(0xfc06, I64);
export const toUnsigned = instruction(0xfc07, I64);

/** Rounds half away from zero. It uses `value` several times. */
export function round(value: Node): Node {
  const fraction = sub(value, trunc(value));
  const carry = i64.sub(
    i64.extend(ge(fraction, constant(0.5))),
    i64.extend(le(fraction, constant(-0.5))),
  );
  return add(trunc(value), fromSigned(carry));
}
