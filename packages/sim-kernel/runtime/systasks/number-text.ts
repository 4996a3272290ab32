// Assigns numbers written as text to variables, for $fscanf, $sscanf and $value$plusargs.
import { Logic } from "../../../verilog-parser/index.js";
import type { Argument } from "./argument.js";

/**
 * Assigns an integer in base b, o, d or h. A leading X or Z fills the variable, as in a literal.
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

/** The value of a decimal real such as `-2.5e3`, or nothing if the text is not one. */
export function parseReal(text: string): number | undefined {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : undefined;
}
