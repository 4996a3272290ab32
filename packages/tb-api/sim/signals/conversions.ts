// Converts between a testbench's values and a signal's bits, and refuses to lose an X, a Z or a digit.
import { inspect } from "node:util";
import { plural } from "../../../support/text.js";
import { Logic, realToBits, type ValueType } from "../../../verilog-parser/index.js";

/** What can be written to a signal. A string is a sized Verilog literal, such as `"8'hzz"`. */
export type SignalValue = number | bigint | boolean | Logic | string;

/** @internal A negative number becomes its two's complement. */
export function encode(value: SignalValue, type: ValueType, path: string, twoState = false): Logic {
  const refuse = (why: string): never => {
    const shown = value instanceof Logic ? value.toString() : inspect(value, { depth: 0 });
    throw new RangeError(`cannot write ${shown} to ${path}: ${why}`);
  };
  const { width } = type;
  const tooWide = (): string => `it does not fit in ${plural(width, "bit")}`;
  if (type.real) return typeof value === "number" ? realToBits(value) : refuse("it holds a real");
  if (typeof value === "string" || value instanceof Logic) {
    const bits = typeof value === "string" ? Logic.parse(value) : value;
    if (twoState && !bits.isKnown) refuse("its type has no X or Z");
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

/** @internal */
export interface Reading {
  readonly bits: Logic;
  /** Says whose bits they are, and when. */
  describe(): string;
  /**
   * Whether they are the sampled value, so that an error suggests `.sampledLogic` and not `.logic`.
   */
  readonly sampled?: boolean;
}

/** @internal */
export function asBigInt({ bits, describe, sampled }: Reading, signed: boolean): bigint {
  if (bits.isKnown) return bits.toBigInt(signed);
  const member = sampled ? "sampledLogic" : "logic";
  throw new RangeError(`${describe()}, which is not a number; .${member} reads X and Z`);
}

/** @internal */
export function asNumber(reading: Reading, signed: boolean): number {
  const value = Number(asBigInt(reading, signed));
  if (Number.isSafeInteger(value)) return value;
  const big = `.${reading.sampled ? "sampledBig" : "big"}`;
  const advice = signed ? `BigInt.asIntN(${reading.bits.width}, signal${big})` : big;
  throw new RangeError(`${reading.describe()}, too large for a number; ${advice} reads any width`);
}
