// Integer arithmetic and comparison. One X or Z makes the whole result X.
// Operands must be pinned, unless they are known and one limb wide.
import type { FunctionBuilder } from "../wasm/function-builder.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Node, select } from "../wasm/node.js";
import { hasUnknown, limbMasks, type Limbs, unknownLimbs, VALUE_HALF, X_BIT } from "./limbs.js";

/** Wider products are left to the host. */
export const MOST_PRODUCT_BITS = 256;

const valueOf = (limb: Node): Node => i64.and(limb, VALUE_HALF);

/** The value plane of the lowest 64 bits, as one integer. */
export function toScalar(limbs: Limbs, width: number, signed = false): Node {
  const scalar = i64.or(valueOf(limbs[0]), i64.shl(limbs[1] ?? i64.ZERO, 32));
  return signed && width < 64 ? i64.signExtend(scalar, width) : scalar;
}

export function fromScalar(fn: FunctionBuilder, scalar: Node, width: number): Limbs {
  if (width <= 32) return [i64.and(scalar, i64.ones(width))];
  const pinned = fn.pin(scalar);
  return [valueOf(pinned), i64.and(i64.shr(pinned, 32), i64.ones(width - 32))];
}

export function unknownIf(
  fn: FunctionBuilder,
  condition: Node,
  limbs: Limbs,
  width: number,
): Limbs {
  const pinned = limbs.length > 1 ? fn.pin(condition) : condition;
  return unknownLimbs(width).map((unknown, index) => select(pinned, unknown, limbs[index]));
}

export function addOrSubtract(
  fn: FunctionBuilder,
  operator: "+" | "-",
  a: Limbs,
  b: Limbs,
  width: number,
): Limbs {
  const unknown = hasUnknown([...a, ...b]);
  if (width <= 64) {
    const scalar = (operator === "+" ? i64.add : i64.sub)(toScalar(a, width), toScalar(b, width));
    return unknownIf(fn, unknown, fromScalar(fn, scalar, width), width);
  }
  let carry = operator === "+" ? i64.ZERO : i64.ONE;
  const sum = limbMasks(width).map((mask, index) => {
    const addend = i64.xor(valueOf(b[index]), operator === "+" ? i64.ZERO : VALUE_HALF);
    const total = fn.pin(i64.add(i64.add(valueOf(a[index]), addend), carry));
    carry = i64.shr(total, 32);
    return i64.and(total, i64.halves(mask, 0));
  });
  return unknownIf(fn, unknown, sum, width);
}

export function multiply(fn: FunctionBuilder, a: Limbs, b: Limbs, width: number): Limbs {
  const unknown = hasUnknown([...a, ...b]);
  if (width <= 64)
    return unknownIf(
      fn,
      unknown,
      fromScalar(fn, i64.mul(toScalar(a, width), toScalar(b, width)), width),
      width,
    );
  const product = a.map(() => i64.ZERO);
  a.forEach((limb, i) => {
    let carry = i64.ZERO;
    for (let k = i; k < product.length; k++) {
      const total = fn.pin(
        i64.add(i64.add(i64.mul(valueOf(limb), valueOf(b[k - i])), product[k]), carry),
      );
      product[k] = valueOf(total);
      carry = i64.shr(total, 32);
    }
  });
  return unknownIf(
    fn,
    unknown,
    limbMasks(width).map((mask, index) => i64.and(product[index], i64.halves(mask, 0))),
    width,
  );
}

/** For at most 64 bits. */
export function divide(
  fn: FunctionBuilder,
  operator: "/" | "%",
  a: Limbs,
  b: Limbs,
  width: number,
  signed: boolean,
): Limbs {
  const dividend = fn.pin(toScalar(a, width, signed));
  const divisor = fn.pin(toScalar(b, width, signed));
  const byZero = i64.eqz(divisor);
  // Wasm traps where Verilog wraps: on the most negative number over -1.
  const negates = signed ? i64.eq(divisor, i64.constant(-1)) : i32.ZERO;
  const safe = select(i32.or(byZero, negates), i64.ONE, divisor);
  const scalar =
    operator === "%"
      ? (signed ? i64.remSigned : i64.rem)(dividend, safe)
      : (signed ? i64.divSigned : i64.div)(
          select(negates, i64.sub(i64.ZERO, dividend), dividend),
          safe,
        );
  return unknownIf(
    fn,
    i32.or(byZero, hasUnknown([...a, ...b])),
    fromScalar(fn, scalar, width),
    width,
  );
}

/** One four-state bit: `a < b`, or with `negated`, `a >= b`. */
export function lessBit(
  a: Limbs,
  b: Limbs,
  width: number,
  signed: boolean,
  negated: boolean,
): Node {
  let less: Node;
  if (width <= 64)
    less = (signed ? i64.lessSigned : i64.less)(
      toScalar(a, width, signed),
      toScalar(b, width, signed),
    );
  else {
    // With the sign bit flipped, signed numbers order like unsigned ones.
    const sign = i64.halves(signed ? 1 << (width - 1) : 0, 0);
    less = a.reduce((below, limb, index) => {
      const flip = index === a.length - 1 ? sign : i64.ZERO;
      return select(
        i64.eq(limb, b[index]),
        below,
        i64.less(i64.xor(limb, flip), i64.xor(b[index], flip)),
      );
    }, i32.ZERO);
  }
  return select(hasUnknown([...a, ...b]), X_BIT, i64.extend(negated ? i32.not(less) : less));
}
