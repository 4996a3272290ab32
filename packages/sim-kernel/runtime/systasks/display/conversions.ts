// What each letter of a format does with its argument.
import { SPACE, ZERO } from "../../../../support/byte-buffer.js";
import { formatExponential, formatFixed, formatGeneral } from "../../../../verilog-parser/index.js";
import {
  justify,
  type Specification,
  STRENGTH_LETTER,
  type Writer,
} from "../../../image/format.js";
import { limbCount } from "../../../image/limbs.js";
import { drive, formatStrength, STRONG } from "../../../image/strength.js";
import type { Argument } from "../call/argument.js";
import { decimalWriter, padAfterSign, radixWriter } from "./integers.js";

type Conversion = (spec: Specification, value: Argument) => Writer;

/** All but %t, which depends on more than its argument. */
export const CONVERSIONS: Readonly<Record<string, Conversion>> = {
  b: (spec, value) => radixWriter(1, spec, value),
  o: (spec, value) => radixWriter(3, spec, value),
  h: (spec, value) => radixWriter(4, spec, value),
  x: (spec, value) => radixWriter(4, spec, value),
  d: decimalWriter,
  e: realConversion(formatExponential),
  f: realConversion(formatFixed),
  g: realConversion(formatGeneral),
  c: characterWriter,
  s: stringWriter,
  u: (_spec, value) => rawWriter(value, false),
  z: (_spec, value) => rawWriter(value, true),
  v: (spec, value) =>
    strengthWriter(spec, value.width, (frame, bit) => {
      const at = value.firstWord(frame) + 2 * (bit >>> 5);
      const half = (index: number): number => (value.words[index] >>> bit) & 1;
      return drive(half(at) | (half(at + 1) << 1), STRONG, STRONG);
    }),
  [STRENGTH_LETTER]: (spec, value) =>
    strengthWriter(spec, value.width / 8, (frame, bit) => value.byte(frame, bit)),
};

function realConversion(format: (real: number, precision: number) => string): Conversion {
  return (spec, value) => (out, frame) => {
    const start = out.length;
    const real = value.number(frame);
    const text = format(real, spec.precision ?? 6);
    if (spec.plus && !text.startsWith("-")) out.text("+");
    out.text(spec.upperCase ? text.toUpperCase() : text);
    if (spec.zero && !spec.left && Number.isFinite(real)) padAfterSign(out, start, spec.width ?? 0);
    else justify(out, start, spec);
  };
}

function characterWriter(spec: Specification, value: Argument): Writer {
  return (out, frame) => {
    out.byte(value.integer(frame) & 0xff);
    justify(out, out.length - 1, spec, spec.width, spec.zero ? ZERO : SPACE);
  };
}

/** Zero bytes print as spaces, except that a field width or `%0s` drops the leading ones. */
function stringWriter(spec: Specification, value: Argument): Writer {
  const count = (value.width + 7) >>> 3;
  const isEmptyLiteral = value.isString && value.width === 8 && value.text(0) === "";
  const width = spec.width ?? (spec.zero || isEmptyLiteral ? 0 : count);
  return (out, frame) => {
    const start = out.length;
    for (let index = count - 1; index >= 0; index--) {
      const byte = value.byte(frame, index);
      if (byte !== 0 || out.length > start) out.byte(byte || SPACE);
    }
    justify(out, start, spec, width);
  };
}

/** Whole 32-bit words, least significant byte first; for %z, each followed by its unknown bits. */
function rawWriter(value: Argument, fourState: boolean): Writer {
  return (out, frame) => {
    const first = value.firstWord(frame);
    const { words } = value;
    for (let at = first; at < first + 2 * limbCount(value); at += 2) {
      out.reserve(8);
      const plain = fourState || value.real ? words[at] : words[at] & ~words[at + 1];
      out.length = out.bytes.writeInt32LE(plain, out.length);
      if (fourState || value.real) out.length = out.bytes.writeInt32LE(words[at + 1], out.length);
    }
  };
}

function strengthWriter(
  spec: Specification,
  bits: number,
  strengthOf: (frame: number, bit: number) => number,
): Writer {
  return (out, frame) => {
    const start = out.length;
    for (let bit = bits - 1; bit >= 0; bit--) {
      out.text(formatStrength(strengthOf(frame, bit)));
      if (bit > 0) out.text("_");
    }
    justify(out, start, spec);
  };
}
