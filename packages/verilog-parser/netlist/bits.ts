// Which bits of a word a chain of selects leads to, as far as that is known before the simulation.
import type { Bits, Expression, Read } from "./expression.js";

/** The bits from `low` up to but excluding `high`. There are none unless `low` is the lesser. */
export interface StaticBits {
  readonly low: number;
  readonly high: number;
  /** Present if every select is constant: where the bits would start if none were cut off. */
  readonly start?: number;
}

/** The longest static prefix (IEEE 1800-2017 11.5.3): what the selects before a computed one leave. */
export function staticBitsOf({ offset, width, within }: Bits, wordWidth: number): StaticBits {
  const outer = within ? staticBitsOf(within, wordWidth) : { low: 0, high: wordWidth, start: 0 };
  if (outer.start === undefined || offset.value) return { low: outer.low, high: outer.high };
  const start = outer.start + offset.bias;
  return { low: Math.max(outer.low, start), high: Math.min(outer.high, start + width), start };
}

/** Visits the computed offsets, from the outermost select inwards. */
export function forEachOffset({ offset, within }: Bits, visit: (value: Expression) => void): void {
  if (within) forEachOffset(within, visit);
  if (offset.value) visit(offset.value);
}

export function hasComputedOffset({ offset, within }: Bits): boolean {
  return offset.value !== undefined || (within !== undefined && hasComputedOffset(within));
}

/** If the expression does no more than select from a signal, the word and the selects. */
export function selectedBitsOf(node: Expression): { read: Read; bits?: Bits } | undefined {
  if (node.kind === "read") return { read: node };
  const outer = node.kind === "select" ? selectedBitsOf(node.operand) : undefined;
  if (node.kind !== "select" || !outer) return undefined;
  return { read: outer.read, bits: { offset: node.offset, width: node.width, within: outer.bits } };
}
