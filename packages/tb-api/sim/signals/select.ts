// Bit-selects and part-selects: from declared indices to offsets above the lowest bit, and back.
import type { SignalInfo } from "../../../sim-kernel/index.js";
import type { Range } from "../../../verilog-parser/index.js";

/** @internal Verilog reads X outside the range, and ignores a write there; a testbench is told. */
export function selectedBits(
  info: SignalInfo,
  msb: number,
  lsb: number,
  path: string,
  select: string,
): { offset: number; width: number } {
  const refuse = (why: string): never => {
    throw new RangeError(`there is no ${path}${select}: ${why}`);
  };
  if (info.real || info.type === "event")
    refuse(`${info.real ? "a real" : "an event"} has no bits`);
  if (!Number.isInteger(msb) || !Number.isInteger(lsb)) {
    refuse("write .bit(index) or .slice(msb, lsb), with whole numbers");
  }
  const { left, right } = rangeOf(info);
  const [high, low] = [msb, lsb].map((index) => (left < right ? right - index : index - right));
  const declared = `its bits are [${left}:${right}]`;
  if (Math.min(high, low) < 0 || Math.max(high, low) >= info.width) refuse(declared);
  if (high < low) refuse(`${declared}, so write .slice(${lsb}, ${msb})`);
  return { offset: low, width: high - low + 1 };
}

/** @internal Such as `[3]` or `[7:4]`. */
export function selectText(info: SignalInfo, offset: number, width: number): string {
  const { left, right } = rangeOf(info);
  const index = (bit: number): number => (left < right ? right - bit : right + bit);
  return width === 1 ? `[${index(offset)}]` : `[${index(offset + width - 1)}:${index(offset)}]`;
}

/** @internal */
export function rangeOf({ range, width }: SignalInfo): Range {
  return range ?? { left: width - 1, right: 0 };
}
