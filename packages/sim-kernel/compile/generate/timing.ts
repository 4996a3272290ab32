// Delays, counts and the current time, as 64-bit integers.
import type { Delay, Expression } from "../../../verilog-parser/index.js";
import { Cell } from "../../image/abi.js";
import * as f64 from "../wasm/f64.js";
import * as i64 from "../wasm/i64.js";
import { at, type Node, select } from "../wasm/node.js";
import { toScalar } from "./arithmetic.js";
import { evaluateAll } from "./expression.js";
import { hasUnknown, pinLimbs } from "./limbs.js";
import { asReal } from "./reals.js";
import { smallInteger } from "./references.js";
import type { Routine } from "./routine.js";

export const NOW = i64.load(at(Cell.now));

/** The host takes a time as two 32-bit arguments. */
export function halvesOf(ticks: Node): [Node, Node] {
  return [i64.wrap(ticks), i64.wrap(i64.shr(ticks, 32))];
}

/** Pinned. */
export function ticksOf(r: Routine, delay: Delay): Node {
  if (delay.kind === "fixed") return i64.constant(delay.ticks);
  const { fn } = r;
  const { value, unit, step } = delay;
  const limbs = pinLimbs(fn, evaluateAll(r, value));
  if (!value.real) {
    return fn.pin(
      select(
        hasUnknown(limbs),
        i64.ZERO,
        i64.mul(toScalar(limbs, value.width, value.signed), i64.constant(unit)),
      ),
    );
  }
  const steps = fn.pin(
    f64.round(fn.pin(f64.mul(asReal(limbs), f64.constant(Number(unit / step))))),
  );
  const whole = select(f64.lt(steps, f64.constant(0)), f64.toSigned(steps), f64.toUnsigned(steps));
  return fn.pin(i64.mul(whole, i64.constant(step)));
}

/** A repeat count, signed: an unknown one is 0 (9.6). */
export function countOf(r: Routine, count: Expression): Node {
  return smallInteger(r, count, i64.ZERO, i64.ones(62));
}
