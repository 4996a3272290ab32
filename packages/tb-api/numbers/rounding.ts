// Scales a number by a power of two and rounds it, with no error but that of the rounding.
import { inspect } from "node:util";

/**
 * Where a value between two steps goes. `floor` is what dropping low bits does. The `half-` modes
 * go to the nearest step, and differ only in a tie. `exact` throws.
 */
export type Rounding =
  "half-even" | "half-up" | "half-down" | "half-away" | "floor" | "ceil" | "toward-zero" | "exact";

/** Whether to go up from the step below. `side` is negative short of halfway, and 0 in a tie. */
const GOES_UP: Record<Rounding, (side: bigint, below: bigint) => boolean> = {
  "half-even": (side, below) => side > 0n || (side === 0n && below % 2n !== 0n),
  "half-up": (side) => side >= 0n,
  "half-down": (side) => side > 0n,
  "half-away": (side, below) => side > 0n || (side === 0n && below >= 0n),
  floor: () => false,
  ceil: () => true,
  "toward-zero": (_, below) => below < 0n,
  exact: () => false,
};

export function checkRounding(rounding: Rounding): void {
  if (Object.hasOwn(GOES_UP, rounding)) return;
  const known = Object.keys(GOES_UP).join(", ");
  throw new RangeError(`there is no rounding ${inspect(rounding)}; there are ${known}`);
}

/** The value as `integer / 2^places`, with as few places as it needs. */
export function exactly(value: number | bigint): { integer: bigint; places: number } {
  if (typeof value === "bigint") return { integer: value, places: 0 };
  if (!Number.isFinite(value)) throw new RangeError(`${inspect(value)} is not a finite number`);
  let places = 0;
  for (; !Number.isInteger(value); places++) value *= 2;
  return { integer: BigInt(value), places };
}

/** How many steps of `2^-places` the value is. */
export function toSteps(value: number | bigint, places: number, rounding: Rounding): bigint {
  const { integer, places: needed } = exactly(value);
  const dropped = BigInt(needed - places);
  const below = integer >> dropped;
  const rest = dropped > 0n ? integer - (below << dropped) : 0n;
  if (rest === 0n) return below;
  if (rounding === "exact") throw new RangeError(`${value} is not a multiple of ${2 ** -places}`);
  return GOES_UP[rounding](2n * rest - (1n << dropped), below) ? below + 1n : below;
}
