// The operations that generated code leaves to the host: those on huge vectors, and rare ones.
import {
  applyBinary,
  applyConditional,
  applyUnary,
  caseMatches,
  integerToReal,
  Logic,
  realToInteger,
} from "../../../verilog-parser/index.js";
import type { Operation } from "../../image/image.js";
import { limbCount } from "../../image/limbs.js";
import { bitsAt, copyBits, copyWindow } from "../state/bits.js";
import type { Memory } from "../state/memory.js";

/** See `HostFunctions.operate`. */
export function operate(
  memory: Memory,
  operation: Operation,
  result: number,
  a: number,
  b: number,
  c: number,
): void {
  const { words, reals } = memory;
  const { result: type, operands } = operation;
  const read = (address: number, operand: number): Logic =>
    memory.read(address, operands[operand].width);
  switch (operation.kind) {
    case "insert":
      for (let i = 0; i < operation.count; i++)
        copyBits(words, result, operation.offset + i * operation.stride, a, 0, operands[0].width);
      return;
    case "select":
      return copyWindow(
        words,
        result,
        type.width,
        a,
        operands[0].width,
        words[(b >> 2) + 1] * 2 ** 32 + (words[b >> 2] >>> 0),
        -1,
        -1,
      );
    case "resize": {
      const { width } = operands[0];
      const top = (plane: 0 | 1): number =>
        operation.extend === "sign" ? -(bitsAt(words, a, plane, width - 1) & 1) : 0;
      return copyWindow(words, result, type.width, a, width, 0, top(0), top(1));
    }
    case "convert":
      if (type.real) reals[result >> 3] = integerToReal(read(a, 0), operands[0].signed);
      else memory.write(result, realToInteger(reals[a >> 3], type.width));
      return;
    case "conditional":
      return memory.write(result, applyConditional(Logic.x(1), read(b, 1), read(c, 2)));
    case "match":
      return memory.write(
        result,
        new Logic(1, BigInt(caseMatches(operation.wildcard, read(a, 0), read(b, 1)))),
      );
    case "unary":
      if (operateOnKnown(words, operation, result, a, a)) return;
      return memory.write(result, applyUnary(operation.operator, read(a, 0)));
    case "binary":
      if (type.real)
        reals[result >> 3] =
          operation.operator === "%"
            ? reals[a >> 3] % reals[b >> 3]
            : power(reals[a >> 3], reals[b >> 3]);
      else if (!operateOnKnown(words, operation, result, a, b)) {
        memory.write(
          result,
          applyBinary(
            operation.operator,
            read(a, 0),
            read(b, 1),
            operands[0].signed,
            operands[1].signed,
          ),
        );
      }
  }
}

/** As C's `pow`, which differs from JavaScript's for a base of 1 or -1. */
function power(base: number, exponent: number): number {
  return base === 1 || (base === -1 && Math.abs(exponent) === Infinity) ? 1 : base ** exponent;
}

type Operator = Extract<Operation, { kind: "unary" | "binary" }>;

/** From two unsigned limbs and a carry to a limb, with the next carry above its 32 bits. */
type Step = (a: number, b: number, carry: number) => number;

const STEPS: Readonly<Record<string, { readonly step: Step; readonly carry: number }>> = {
  "binary &": { step: (a, b) => (a & b) >>> 0, carry: 0 },
  "binary |": { step: (a, b) => (a | b) >>> 0, carry: 0 },
  "binary ^": { step: (a, b) => (a ^ b) >>> 0, carry: 0 },
  "binary +": { step: (a, b, carry) => a + b + carry, carry: 0 },
  "binary -": { step: (a, b, carry) => a + (~b >>> 0) + carry, carry: 1 },
  "unary known": { step: (a) => a, carry: 0 },
  "unary ~": { step: (a) => ~a >>> 0, carry: 0 },
};

/**
 * Does the common operators on huge vectors with no X or Z, a limb at a time, and tells whether it
 * did. `Logic` gives the same results, but converting to and from bigint costs far more than they do.
 * A unary operator has its operand in both `a` and `b`.
 */
function operateOnKnown(
  words: Int32Array,
  operation: Operator,
  result: number,
  a: number,
  b: number,
): boolean {
  const { kind, operator, operands } = operation;
  const [left, right = left] = operands;
  if (!isZero(words, a + 4, limbCount(left)) || !isZero(words, b + 4, limbCount(right)))
    return false;
  const limbs = limbCount(left);
  const setBit = (holds: boolean): true => (words.set([Number(holds), 0], result >> 2), true);
  if (kind === "unary" && operator === "|") return setBit(!isZero(words, a, limbs));
  if (operator === "==" || operator === "!=") {
    let same = true;
    for (let i = 0; i < 2 * limbs && same; i += 2)
      same = words[(a >> 2) + i] === words[(b >> 2) + i];
    return setBit(same === (operator === "=="));
  }
  if ((operator === "<<" || operator === ">>") && right.width <= 32) {
    const by = words[b >> 2] >>> 0;
    copyWindow(words, result, left.width, a, left.width, operator === "<<" ? -by : by, 0, 0);
    return true;
  }
  const limbwise = STEPS[`${kind} ${operator}`];
  if (!limbwise) return false;
  for (let i = 0, carry = limbwise.carry; i < 2 * limbs; i += 2) {
    const total = limbwise.step(words[(a >> 2) + i] >>> 0, words[(b >> 2) + i] >>> 0, carry);
    carry = total >= 2 ** 32 ? 1 : 0;
    words[(result >> 2) + i] = total;
    words[(result >> 2) + i + 1] = 0;
  }
  words[(result >> 2) + 2 * limbs - 2] &= -1 >>> (32 * limbs - left.width);
  return true;
}

/** Whether one plane is 0 in so many limbs. */
function isZero(words: Int32Array, plane: number, limbs: number): boolean {
  for (let i = 0; i < limbs; i++) if (words[(plane >> 2) + 2 * i] !== 0) return false;
  return true;
}
