// Turns what a testbench writes into bits, and refuses what does not fit.
import { inspect } from "node:util";
import { plural } from "../../../support/text.js";
import { Logic, realToBits, type ValueType } from "../../../verilog-parser/index.js";

/** What can be written to a signal. A string is a sized Verilog literal, such as `"8'hzz"`. */
export type SignalValue = number | bigint | boolean | Logic | string;

/** @internal A negative number becomes its two's complement. */
export function encode(value: SignalValue, type: ValueType, path: string): Logic {
  const refuse = (why: string): never => {
    const shown = value instanceof Logic ? value.toString() : inspect(value, { depth: 0 });
    throw new RangeError(`cannot write ${shown} to ${path}: ${why}`);
  };
  const { width } = type;
  const tooWide = (): string => `it does not fit in ${plural(width, "bit")}`;
  if (type.real) return typeof value === "number" ? realToBits(value) : refuse("it holds a real");
  if (typeof value === "string" || value instanceof Logic) {
    const bits = typeof value === "string" ? Logic.parse(value) : value;
    const signed = typeof value === "string" && /'s/i.test(value);
    return (bits.value | bits.unknown) >> BigInt(width) === 0n
      ? bits.resize(width, signed)
      : refuse(tooWide());
  }
  if (typeof value === "number") {
    if (!Number.isInteger(value)) refuse("it is not an integer");
    if (!Number.isSafeInteger(value)) refuse("a number this large is not exact; use a bigint");
  } else if (typeof value !== "bigint" && typeof value !== "boolean") {
    refuse("a signal takes a number, a bigint, a boolean, a Logic or a literal such as 8'hzz");
  }
  const integer = BigInt(value);
  const kept = integer < 0n ? BigInt.asIntN(width, integer) : BigInt.asUintN(width, integer);
  return kept === integer ? new Logic(width, integer) : refuse(tooWide());
}
