// One argument of a system call: reads it from the call's frame, and writes it back there.
import {
  integerToReal,
  Logic,
  realToInteger,
  type ValueType,
} from "../../../../verilog-parser/index.js";
import type { ConstantInfo, ValueArgument } from "../../../image/info.js";
import { limbCount } from "../../../image/limbs.js";
import type { Memory } from "../../state/memory.js";

export class Argument implements ValueType {
  readonly width: number;
  readonly signed: boolean;
  readonly real: boolean;
  /** A string literal, which $display takes as a format. */
  readonly isString: boolean;
  readonly isConstant: boolean;
  /** A constant's limbs, laid out as in memory, so that one piece of code reads both. */
  private readonly constantWords: Int32Array | undefined;
  private constantText: string | undefined;
  private textBytes: Buffer | undefined;
  private readonly offset: number;
  private readonly writtenOffset: number;

  constructor(
    private readonly memory: Memory,
    readonly info: ValueArgument,
  ) {
    this.width = info.width;
    this.signed = info.signed;
    this.real = info.real;
    this.isString = info.constant?.isString ?? false;
    this.isConstant = info.constant !== undefined;
    this.constantWords = info.constant && constantLimbs(info.constant);
    this.offset = info.offset;
    this.writtenOffset = info.writtenOffset ?? -1;
  }

  /** A string literal that holds this byte string. */
  static ofText(memory: Memory, text: string): Argument {
    const { width, value } = textToLogic(text);
    const type = { width, signed: false, real: false };
    const constant = { ...type, value, unknown: 0n, isString: true };
    return new Argument(memory, { ...type, kind: "value", offset: 0, constant });
  }

  /** How many characters it has room for. */
  get capacity(): number {
    return this.width >>> 3;
  }

  /** The array that holds the limbs. */
  get words(): Int32Array {
    return this.constantWords ?? this.memory.words;
  }

  /** The index in `words` of the first limb's value half. */
  firstWord(frame: number): number {
    return this.isConstant ? 0 : (frame + this.offset) >>> 2;
  }

  isKnown(frame: number): boolean {
    if (this.real) return true;
    const { words } = this;
    const first = this.firstWord(frame);
    for (let limb = limbCount(this) - 1; limb >= 0; limb--) {
      if (words[first + 2 * limb + 1] !== 0) return false;
    }
    return true;
  }

  /** The bits; a real is rounded to 64 of them. */
  logic(frame: number): Logic {
    if (this.real) return realToInteger(this.number(frame), 64);
    const { constant } = this.info;
    if (constant) return new Logic(this.width, constant.value, constant.unknown);
    return this.memory.read(frame + this.offset, this.width);
  }

  /** The value as a real. X and Z bits count as 0. */
  number(frame: number): number {
    const { words, width } = this;
    const first = this.firstWord(frame);
    if (this.real) {
      return this.isConstant ? new Float64Array(words.buffer)[0] : this.memory.reals[first >>> 1];
    }
    if (width > 64) return integerToReal(this.logic(frame), this.signed);
    const top = width > 32 ? first + 2 : first;
    const spare = -width & 31;
    const known = words[top] & ~words[top + 1];
    const high = this.signed ? (known << spare) >> spare : known >>> 0;
    return width > 32 ? high * 2 ** 32 + ((words[first] & ~words[first + 1]) >>> 0) : high;
  }

  /** The value as assigning it to an `integer` would leave it. X and Z bits count as 0. */
  integer(frame: number): number {
    if (this.real) return Number(BigInt.asIntN(32, this.logic(frame).value));
    if (this.width <= 32) return this.number(frame) | 0;
    const first = this.firstWord(frame);
    return this.words[first] & ~this.words[first + 1];
  }

  /** The byte at `index`, from the least significant. X and Z bits count as 0. */
  byte(frame: number, index: number): number {
    const at = this.firstWord(frame) + 2 * (index >>> 2);
    return ((this.words[at] & ~this.words[at + 1]) >>> (8 * (index & 3))) & 0xff;
  }

  /** The value as a byte string, without the zeros that pad it on the left. */
  text(frame: number): string {
    if (this.constantText !== undefined) return this.constantText;
    const bytes = (this.textBytes ??= Buffer.allocUnsafe((this.width + 7) >>> 3));
    let length = 0;
    for (let index = bytes.length - 1; index >= 0; index--) {
      const byte = this.byte(frame, index);
      if (byte !== 0 || length > 0) bytes[length++] = byte;
    }
    const text = bytes.toString("latin1", 0, length);
    if (this.isConstant) this.constantText = text;
    return text;
  }

  /** Assigns bits, truncated or extended to fit. */
  setLogic(frame: number, bits: Logic, signed = false): void {
    if (this.real) return this.setNumber(frame, integerToReal(bits, signed));
    this.memory.write(frame + this.offset, bits.resize(this.width, signed));
    this.markWritten(frame);
  }

  /** Assigns a real, which is rounded if the variable is not one. */
  setNumber(frame: number, value: number): void {
    const first = this.firstWord(frame);
    if (this.real) {
      this.memory.reals[first >>> 1] = value;
    } else if (this.width <= 32 && Number.isInteger(value)) {
      this.memory.words[first] = value & (-1 >>> (32 - this.width));
      this.memory.words[first + 1] = 0;
    } else if (this.width > 32 && this.width <= 64 && Number.isSafeInteger(value)) {
      const { words } = this.memory;
      words[first] = value;
      words[first + 2] = Math.floor(value / 2 ** 32) & (-1 >>> (64 - this.width));
      words[first + 1] = words[first + 3] = 0;
    } else {
      this.memory.write(frame + this.offset, realToInteger(value, this.width));
    }
    this.markWritten(frame);
  }

  /** Assigns a byte string, as assigning a string literal would. */
  setText(frame: number, text: string): void {
    if (this.real) return this.setLogic(frame, textToLogic(text));
    const { words, bytes } = this.memory;
    const first = this.firstWord(frame);
    const end = first + 2 * limbCount(this);
    words.fill(0, first, end);
    for (let index = Math.min(text.length, (this.width + 7) >>> 3) - 1; index >= 0; index--) {
      bytes[4 * first + 8 * (index >>> 2) + (index & 3)] = text.charCodeAt(text.length - 1 - index);
    }
    words[end - 2] &= -1 >>> (-this.width & 31);
    this.markWritten(frame);
  }

  private markWritten(frame: number): void {
    if (this.writtenOffset >= 0) this.memory.words[(frame + this.writtenOffset) >>> 2] = 1;
  }
}

function textToLogic(text: string): Logic {
  const digits = Buffer.from(text, "latin1").toString("hex");
  return new Logic(8 * Math.max(text.length, 1), BigInt(`0x0${digits}`));
}

function constantLimbs(constant: ConstantInfo): Int32Array {
  if (constant.real) return new Int32Array(BigUint64Array.of(constant.value).buffer);
  const limbs = limbCount(constant);
  const words = new Int32Array(2 * limbs);
  [constant.value, constant.unknown].forEach((plane, half) => {
    const bytes = Buffer.from(plane.toString(16).padStart(8 * limbs, "0"), "hex");
    for (let limb = 0; limb < limbs; limb++) {
      words[2 * limb + half] = bytes.readInt32BE(4 * (limbs - 1 - limb));
    }
  });
  return words;
}

/**
 * For $fscanf, $sscanf and $value$plusargs: assigns an integer in base b, o, d or h. A leading X
 * or Z fills the variable, as in a literal.
 * Returns false, and assigns nothing, if the text is no such number.
 */
export function assignInteger(
  target: Argument,
  frame: number,
  base: string,
  text: string,
): boolean {
  const negative = text.startsWith("-");
  const digits = text.toLowerCase().replace(/^[-+]|_/g, "");
  const plain = base === "d" ? /^\d{1,15}$/ : base === "h" ? /^[\da-f]{1,13}$/ : undefined;
  if (plain?.test(digits)) {
    const size = parseInt(digits, base === "d" ? 10 : 16);
    target.setNumber(frame, negative ? 0 - size : size);
    return true;
  }
  const bits = Logic.fromDigits(base, digits.replaceAll("?", "x"));
  if (!bits) return false;
  if (!negative) target.setLogic(frame, bits, /^[xz?]/.test(digits));
  else if (bits.isKnown) target.setLogic(frame, new Logic(bits.width + 1, -bits.value), true);
  else target.setLogic(frame, Logic.x(target.width));
  return true;
}

/**
 * To %h, `0x12` is four digits, of which one is unknown. This says so if that digit lands in the
 * variable, unless the text has just as many digits as %h prints for it.
 */
export function misreadPrefix({ width }: Argument, text: string): string | undefined {
  const [digits, room] = [text.replaceAll("_", ""), Math.ceil(width / 4)];
  if (!/^0x[\da-f]+$/i.test(digits) || digits.length === room || digits.length - 2 >= room) return;
  return "%h reads 0x as a zero and an unknown digit; if it is a prefix, write 0x%h in the format";
}

/** The value of a decimal real such as `-2.5e3`, or nothing if the text is not one. */
export function parseReal(text: string): number | undefined {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : undefined;
}
