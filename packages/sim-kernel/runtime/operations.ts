// The operations that generated code leaves to the host: those on huge vectors, and rare ones.
import {
  applyBinary,
  applyConditional,
  applyUnary,
  caseMatches,
  integerToReal,
  Logic,
  realToInteger,
} from "../../verilog-parser/index.js";
import type { Operation } from "../image/image.js";
import { bitsAt, copyBits, copyWindow } from "./bits.js";
import type { Memory } from "./memory.js";
import { operateOnKnown } from "./two-state.js";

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
