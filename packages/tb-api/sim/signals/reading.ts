// Turns bits into numbers, and refuses to lose an X, a Z or a digit.
import type { Logic } from "../../../verilog-parser/index.js";

/** @internal */
export interface Reading {
  readonly bits: Logic;
  /** Says whose bits they are, and when. */
  describe(): string;
  /** Whether they are from before the time step. Advice must name a member on the same side of it. */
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
