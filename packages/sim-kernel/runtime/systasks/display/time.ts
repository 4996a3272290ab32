// %t, and the $timeformat that governs it (17.3.2).
import { type ByteBuffer, SPACE, ZERO } from "../../../../support/byte-buffer.js";
import { formatFixed, withPoint } from "../../../../verilog-parser/index.js";
import { justify, type Specification, type Writer } from "../../../image/format.js";
import type { Argument } from "../call/argument.js";
import type { TimeFormat } from "../resources/state.js";
import { writeDecimal } from "./integers.js";

/** `value` is in the calling module's `timeUnit`. */
export function timeWriter(
  spec: Specification,
  value: Argument,
  timeUnit: number,
  state: { readonly timeFormat: TimeFormat },
): Writer {
  return (out, frame) => {
    const format = state.timeFormat;
    const start = out.length;
    const shift = timeUnit - format.unit;
    const precision = spec.precision ?? format.precision;
    if (value.real) {
      out.text(formatFixed(scaleByTen(value.number(frame), shift), precision));
    } else {
      writeDecimal(out, value, frame);
      movePoint(out, start, shift, precision);
    }
    out.text(format.suffix);
    const width = spec.width ?? (spec.zero ? 0 : format.width);
    justify(out, start, spec, width, spec.zero ? ZERO : SPACE);
  };
}

/** Divides for a negative power, because 10 ** -n is not exact. */
export function scaleByTen(real: number, power: number): number {
  return power >= 0 ? real * 10 ** power : real / 10 ** -power;
}

/**
 * Multiplies the integer that was appended since `start` by `10 ** shift`, and gives it `precision`
 * decimal places. As in Icarus, digits beyond those are dropped and not rounded.
 */
function movePoint(out: ByteBuffer, start: number, shift: number, precision: number): void {
  if (shift >= 0) {
    if (out.bytes[start] !== ZERO) out.padEnd(out.length, shift, ZERO);
    if (precision > 0) out.text(".");
    out.padEnd(out.length, precision, ZERO);
    return;
  }
  const integer = out.bytes.toString("latin1", start, out.length);
  const sign = integer.startsWith("-") ? "-" : "";
  const digits = integer.slice(sign.length).padStart(1 - shift, "0") + "0".repeat(precision);
  out.length = start;
  out.text(sign + withPoint(digits.slice(0, shift), precision));
}
