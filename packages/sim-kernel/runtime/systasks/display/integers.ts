// %b, %o, %h and %d, straight from limbs to bytes (17.1.1.3 and 17.1.1.4).
import { type ByteBuffer, SPACE, ZERO } from "../../../../support/byte-buffer.js";
import {
  formatFixed,
  Logic,
  realToInteger,
  type ValueType,
} from "../../../../verilog-parser/index.js";
import { justify, type Specification, type Writer } from "../../../image/format.js";
import type { Argument } from "../call/argument.js";

const DIGITS = Buffer.from("0123456789abcdef");
const [LOWER_X, LOWER_Z, UPPER_X, UPPER_Z, MINUS, PLUS] = Buffer.from("xzXZ-+");

/** Appends all the digits of the vector whose limbs start at `words[first]`. */
export function writeDigits(
  out: ByteBuffer,
  words: Int32Array,
  first: number,
  width: number,
  bitsPerDigit: number,
): void {
  const count = Math.ceil(width / bitsPerDigit);
  out.reserve(count);
  const { bytes } = out;
  let at = (out.length += count);
  let bit = 0;
  // Known limbs of binary or hexadecimal digits, which never straddle two.
  for (let word = first; bitsPerDigit !== 3 && bit < width && words[word + 1] === 0; word += 2) {
    const end = Math.min(bit + 32, width);
    for (let rest = words[word]; bit < end; bit += bitsPerDigit, rest >>= bitsPerDigit) {
      bytes[--at] = DIGITS[rest & ((1 << bitsPerDigit) - 1)];
    }
  }
  for (; bit < width; bit += bitsPerDigit) {
    const size = Math.min(bitsPerDigit, width - bit);
    const mask = (1 << size) - 1;
    const word = first + 2 * (bit >>> 5);
    const shift = bit & 31;
    let value = words[word] >>> shift;
    let unknown = words[word + 1] >>> shift;
    if (shift + size > 32) {
      value |= words[word + 2] << (32 - shift);
      unknown |= words[word + 3] << (32 - shift);
    }
    value &= mask;
    unknown &= mask;
    bytes[--at] = unknown === 0 ? DIGITS[value] : unknownDigit(value & unknown, unknown, mask);
  }
}

/** Lower case if all bits are X or all are Z; otherwise upper case, and X wins. */
function unknownDigit<Bits extends number | bigint>(x: Bits, unknown: Bits, all: Bits): number {
  if (x) return x === all ? LOWER_X : UPPER_X;
  return unknown === all ? LOWER_Z : UPPER_Z;
}

export function radixWriter(bitsPerDigit: number, spec: Specification, value: Argument): Writer {
  const trims = spec.zero && (spec.width === undefined || spec.left);
  const fill = spec.zero ? ZERO : SPACE;
  return (out, frame) => {
    const start = out.length;
    if (value.real) out.text(roundedDigits(value.number(frame), bitsPerDigit));
    else writeDigits(out, value.words, value.firstWord(frame), value.width, bitsPerDigit);
    if (trims) trimZeros(out, start);
    justify(out, start, spec, spec.width, fill);
  };
}

function roundedDigits(real: number, bitsPerDigit: number): string {
  const bits = realToInteger(real, real < 0 ? 64 : 1024);
  return bits.isKnown ? bits.value.toString(2 ** bitsPerDigit) : "x";
}

function trimZeros(out: ByteBuffer, start: number): void {
  const { bytes, length } = out;
  let from = start;
  while (from < length - 1 && bytes[from] === ZERO) from++;
  out.length = start;
  while (from < length) bytes[out.length++] = bytes[from++];
}

export function decimalWriter(spec: Specification, value: Argument): Writer {
  const width = spec.width ?? (spec.zero || value.real ? 0 : decimalWidth(value));
  return (out, frame) => {
    const start = out.length;
    writeDecimal(out, value, frame, spec.plus);
    if (spec.zero && !spec.left) padAfterSign(out, start, width);
    else justify(out, start, spec, width);
  };
}

/** Pads the number that was appended since `start` with zeros. */
export function padAfterSign(out: ByteBuffer, start: number, width: number): void {
  const sign = out.bytes[start] === MINUS || out.bytes[start] === PLUS ? 1 : 0;
  out.padStart(start + sign, width - sign, ZERO);
}

/** Appends the value in as few characters as it takes. */
export function writeDecimal(out: ByteBuffer, value: Argument, frame: number, plus = false): void {
  const number = value.number(frame);
  const known = value.isKnown(frame);
  if (known && number < 0) out.byte(MINUS);
  else if (plus) out.byte(PLUS);

  const size = Math.abs(number);
  if (!known) {
    const { value: bits, unknown } = value.logic(frame);
    out.byte(unknownDigit(bits & unknown, unknown, Logic.x(value.width).unknown));
  } else if (value.real) {
    out.text(formatFixed(Math.round(size), 0));
  } else if (size <= Number.MAX_SAFE_INTEGER) {
    out.decimal(size);
  } else {
    const exact = value.logic(frame).toBigInt(value.signed);
    out.text((exact < 0n ? -exact : exact).toString());
  }
}

/** The characters that the longest value of a type takes. */
function decimalWidth({ width, signed }: ValueType): number {
  const digitsOfPower = (bits: number): number => Math.floor(bits * Math.log10(2)) + 1;
  return signed ? digitsOfPower(width - 1) + 1 : digitsOfPower(width);
}
