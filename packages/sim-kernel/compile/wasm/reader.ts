// Reads back the instructions that a FunctionBuilder wrote.
import { F64_CONST, I32_CONST, I64_CONST, LOCAL_GET, SELECT } from "./node.js";

export const CALL = 0x10;
export const LOCAL_SET = 0x21;

export const isLoad = (op: number): boolean => op >= 0x28 && op <= 0x35;
export const isStore = (op: number): boolean => op >= 0x36 && op <= 0x3e;

export class InstructionReader {
  op = 0;
  /** The instruction lies from `start` up to `end`. */
  start = 0;
  end = 0;
  /** Its last integer immediate, in halves: an index, an offset or a constant. */
  low = 0;
  high = 0;

  constructor(readonly code: Uint8Array) {}

  /** Moves to the next instruction, and tells whether there is one. */
  next(): boolean {
    this.start = this.end;
    if (this.start === this.code.length) return false;
    const op = (this.op = this.code[this.end++]);
    if (op === I32_CONST || op === I64_CONST) this.readInteger(true);
    else if (op === F64_CONST) this.end += 8;
    else for (let count = this.countImmediates(); count > 0; count--) this.readInteger(false);
    return true;
  }

  /** The depth of the stack after the instruction. A statement leaves it empty. */
  depthAfter(before: number): number {
    const { op } = this;
    if (op === LOCAL_GET || (op >= I32_CONST && op <= F64_CONST)) return before + 1;
    if (op === SELECT) return before - 2;
    if (op < I32_CONST) return isLoad(op) ? before : 0;
    const unary =
      op === 0x45 ||
      op === 0x50 ||
      (op >= 0x67 && op <= 0x69) ||
      (op >= 0x79 && op <= 0x7b) ||
      (op >= 0x99 && op <= 0x9f) ||
      op >= 0xa7;
    return unary ? before : before - 1;
  }

  private countImmediates(): number {
    const { op } = this;
    if (op > F64_CONST) return op === 0xfc ? 1 : 0;
    if (isLoad(op) || isStore(op) || op === 0x11) return 2;
    if (op !== 0x0e) return op === 0x05 || op === 0x0b || op === 0x0f || op === SELECT ? 0 : 1;
    this.readInteger(false);
    return this.low + 1;
  }

  private readInteger(signed: boolean): void {
    let [low, high, shift, byte] = [0, 0, 0, 0x80];
    for (; byte & 0x80; shift += 7) {
      byte = this.code[this.end++];
      if (shift < 32) low |= (byte & 0x7f) << shift;
      if (shift >= 28) high |= shift < 32 ? (byte & 0x7f) >> 4 : (byte & 0x7f) << (shift - 32);
    }
    if (signed && byte & 0x40 && shift < 64) {
      if (shift < 32) low |= -1 << shift;
      high |= -1 << Math.max(shift - 32, 0);
    }
    this.low = low;
    this.high = high;
  }
}
