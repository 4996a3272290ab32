// Shifts, and reading bits at an offset that is computed at run time.
import { LIMB_BYTES } from "../../image/limbs.js";
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, beyond, isConstant, type Node, reduce, select } from "../wasm/node.js";
import { fromScalar, toScalar, unknownIf } from "./arithmetic.js";
import {
  hasUnknown,
  inBothHalves,
  isKnown,
  limbMasks,
  type Limbs,
  pinLimbs,
  slice,
  spread,
  storeLimbs,
  topBit,
  unknownLimbs,
  VALUE_HALF,
} from "./limbs.js";
import type { Routine } from "./routine.js";

export type Shift = "left" | "right" | "arithmetic";

export function shift(r: Routine, kind: Shift, operand: Limbs, by: Limbs, width: number): Limbs {
  const { fn } = r;
  const a = kind === "arithmetic" || !by.every(isConstant) ? pinLimbs(fn, operand) : operand;
  const incoming = kind === "arithmetic" ? topBit(a, width) : i64.ZERO;
  const [lowest, ...upper] = pinLimbs(fn, by);
  const unknown = hasUnknown([lowest, ...upper]);
  const limit = i64.constant(width);
  const within = i32.and(i64.less(lowest, limit), i64.eqz(reduce([i64.ZERO, ...upper], i64.or)));
  const count = fn.pin(select(within, i64.and(lowest, i64.ones(i64.bitLength(limit))), limit));
  if (isConstant(unknown) && unknown.low !== 0) return unknownLimbs(width);

  let shifted: Limbs;
  if (isConstant(count))
    shifted = slice(fn, a, width, kind === "left" ? -count.low : count.low, width, incoming);
  else if (width <= 64 && isKnown(a)) shifted = shiftScalar(fn, kind, a, count, width);
  else if (width <= 32) shifted = [shiftLimb(fn, kind, a[0], count, width, incoming)];
  else shifted = shiftThroughMemory(r, kind, a, count, width, incoming);
  return unknownIf(fn, unknown, shifted, width);
}

function shiftScalar(
  fn: FunctionBuilder,
  kind: Shift,
  a: Limbs,
  count: Node,
  width: number,
): Limbs {
  const scalar = toScalar(a, width, kind === "arithmetic");
  const fits = width < 64 ? i32.ONE : i64.less(count, i64.constant(64));
  if (kind === "arithmetic")
    return fromScalar(fn, i64.sarBy(scalar, select(fits, count, i64.constant(63))), width);
  return fromScalar(
    fn,
    select(fits, (kind === "left" ? i64.shlBy : i64.shrBy)(scalar, count), i64.ZERO),
    width,
  );
}

/** Moves both planes at once, and masks off what crossed from one into the other. */
function shiftLimb(
  fn: FunctionBuilder,
  kind: Shift,
  limb: Node,
  count: Node,
  width: number,
  incoming: Node,
): Node {
  const move = kind === "left" ? i64.shlBy : i64.shrBy;
  const all = i64.ones(width);
  const kept = fn.pin(i64.and(move(all, count), all));
  return i64.or(
    i64.and(move(limb, count), inBothHalves(kept)),
    spread(incoming, i64.xor(kept, all)),
  );
}

/** Lays the value beside as many incoming bits, and reads a window of that. */
function shiftThroughMemory(
  r: Routine,
  kind: Shift,
  a: Limbs,
  count: Node,
  width: number,
  incoming: Node,
): Limbs {
  const start = kind === "left" ? a.length * 32 : 0;
  const padded = slice(r.fn, a, width, -start, a.length * 64, r.fn.pin(incoming));
  const address = r.scratch((padded.length + 1) * LIMB_BYTES);
  storeLimbs(r.fn, address, padded);
  return pinLimbs(
    r.fn,
    extract(r.fn, address, kind === "left" ? i64.sub(i64.constant(start), count) : count, width),
  );
}

/** `width` bits from bit `offset` of the value at `address`. It may read one limb too far, and ignores that. */
export function extract(fn: FunctionBuilder, address: Address, offset: Node, width: number): Limbs {
  const position = fn.pin(offset);
  const skipped = i64.wrap(i64.shl(i64.shr(position, 5), 3));
  const first = at(address.offset, fn.pin(address.base ? i32.add(address.base, skipped) : skipped));
  const within = fn.pin(i64.and(position, i64.constant(31)));
  const load = (limb: number): Node => i64.load(beyond(first, limb * LIMB_BYTES));
  const masks = limbMasks(width).map((mask) => i64.halves(mask, mask));
  if (within.low === 0) return masks.map((mask, limb) => i64.and(load(limb), mask));
  if (within.low + width <= 32) return [i64.and(i64.shrBy(load(0), within), masks[0])];

  const kept = fn.pin(inBothHalves(fn.pin(i64.shrBy(VALUE_HALF, within))));
  const rest = fn.pin(i64.sub(i64.constant(32), within));
  return masks.map((mask, limb) => {
    const low = i64.and(i64.shrBy(load(limb), within), kept);
    return i64.and(i64.or(low, i64.andNot(i64.shlBy(load(limb + 1), rest), kept)), mask);
  });
}
