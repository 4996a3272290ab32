// Values in memory: scratch copies, huge expressions, and the operations that the host computes.
import {
  type Binary,
  type Concatenation,
  type Conditional,
  type Constant,
  type Conversion,
  type Expression,
  forEachOperand,
  type Resize,
  type Select,
  type Unary,
  type ValueType,
} from "../../../verilog-parser/index.js";
import type { Operation } from "../../image/image.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, I32, type Node } from "../wasm/node.js";
import { limbsOf, valueOf } from "./expression.js";
import { inMemory, isHuge, pinLimbs, storeLimbs, type Value } from "./limbs.js";
import { positionOf } from "./references.js";
import type { Routine } from "./routine.js";

type Operated = Unary | Binary | Conversion | Resize | Select | Conditional;
type Sized = Pick<ValueType, "width" | "real">;

export function bytesOf(type: Sized): number {
  return limbCount(type) * LIMB_BYTES;
}

export function typeOf({ width, signed, real }: ValueType): ValueType {
  return { width, signed, real };
}

/** The value's address, after putting it in scratch space if need be. */
export function inMemoryAt(r: Routine, value: Value): Address {
  if (inMemory(value)) return value;
  const address = r.scratch(value.length * LIMB_BYTES);
  storeLimbs(r.fn, address, value);
  return address;
}

/** A loop over the distances of `limbs` limbs from the first. */
export function forEachLimb(r: Routine, limbs: number, body: (distance: Node) => void): void {
  const { fn } = r;
  const distance = fn.temporary(I32, i32.ZERO);
  fn.loop((again) => {
    body(distance);
    fn.set(distance, i32.add(distance, i32.constant(LIMB_BYTES)));
    fn.branchIf(i32.less(distance, i32.constant(limbs * LIMB_BYTES)), again);
  });
}

export function further(address: Address, distance: Node): Address {
  return at(address.offset, address.base ? i32.add(address.base, distance) : distance);
}

export function copyTo(r: Routine, destination: Address, value: Value, type: Sized): void {
  if (!inMemory(value) || !isHuge(type)) return storeLimbs(r.fn, destination, limbsOf(value, type));
  forEachLimb(r, limbCount(type), (distance) =>
    r.fn.store(further(destination, distance), i64.load(further(value, distance))),
  );
}

/** A copy of the value that no later store can change. */
export function detach(r: Routine, value: Value, type: Sized): Value {
  if (!isHuge(type)) return pinLimbs(r.fn, limbsOf(value, type));
  const copy = r.scratch(bytesOf(type));
  copyTo(r, copy, value, type);
  return copy;
}

export function hold(r: Routine, expression: Expression): Value {
  return detach(r, valueOf(r, expression), expression);
}

/** The collector cannot see Wasm's locals, so the handles that they may hold go on the stack too. */
export function exposeHandles(r: Routine): void {
  const held = r.fn.heldLimbs;
  if (held.length > 0) inMemoryAt(r, held);
}

/** Computes a huge expression. */
export function locate(
  r: Routine,
  expression: Exclude<Operated, Conditional> | Constant | Concatenation,
): Address {
  if (expression.kind === "constant")
    return at(
      r.program.once("constant", expression.value, () => r.program.addTable(limbBytes(expression))),
    );
  if (expression.kind === "concat") return concatenate(r, expression);
  if (expression.kind !== "select") return operateOnOperands(r, expression);
  const offset = positionOf(r, expression.offset);
  return operateOn(r, expression, [valueOf(r, expression.operand), [offset]]);
}

export function operateOnOperands(
  r: Routine,
  expression: Exclude<Operated, Select | Conditional>,
): Address {
  const operands: Value[] = [];
  forEachOperand(expression, (operand) => operands.push(inMemoryAt(r, valueOf(r, operand))));
  return operateOn(r, expression, operands);
}

export function operateOn(r: Routine, expression: Operated, operands: readonly Value[]): Address {
  const types: ValueType[] = [];
  forEachOperand(expression, (operand) => types.push(typeOf(operand)));
  const { kind, operator, extend } = expression as Operated &
    Partial<Pick<Binary, "operator"> & Pick<Resize, "extend">>;
  return operate(
    r,
    { kind, operator, extend, result: typeOf(expression), operands: types } as Operation,
    operands,
  );
}

export function operate(
  r: Routine,
  operation: Operation,
  operands: readonly Value[],
  result = r.scratch(bytesOf(operation.result)),
): Address {
  const [a, b = i32.ZERO, c = i32.ZERO] = operands.map((operand) =>
    i32.pointer(inMemoryAt(r, operand)),
  );
  r.callHost("operate", r.program.operations.push(operation) - 1, i32.pointer(result), a, b, c);
  return result;
}

function concatenate(r: Routine, expression: Concatenation): Address {
  const { parts, count, width } = expression;
  const result = r.scratch(bytesOf(expression));
  // The parts cover all but the unused bits of the top limb.
  r.fn.store(at(result.offset + bytesOf(expression) - LIMB_BYTES, result.base), i64.ZERO);
  const stride = width / count;
  let offset = stride;
  for (const part of parts) {
    offset -= part.width;
    const operation: Operation = {
      kind: "insert",
      offset,
      stride,
      count,
      result: typeOf(expression),
      operands: [typeOf(part)],
    };
    r.scoped(() => operate(r, operation, [valueOf(r, part)], result));
  }
  return result;
}

export function limbBytes({ value }: Pick<Constant, "value">): Uint8Array {
  const limbs = limbCount({ width: value.width, real: false });
  const words = new Uint32Array(2 * limbs);
  [value.value, value.unknown].forEach((plane, half) => {
    const bytes = Buffer.from(plane.toString(16).padStart(8 * limbs, "0"), "hex");
    for (let limb = 0; limb < limbs; limb++)
      words[2 * limb + half] = bytes.readUInt32BE(4 * (limbs - 1 - limb));
  });
  return new Uint8Array(words.buffer);
}
