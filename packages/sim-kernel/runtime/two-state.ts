// The common operators on huge vectors with no X or Z, a limb at a time. Going through `Logic`
// gives the same results, but converting to and from bigint costs far more than they do.
import type { Operation } from "../image/image.js";
import { limbCount } from "../image/limbs.js";
import { copyWindow } from "./bits.js";

type Operator = Extract<Operation, { kind: "unary" | "binary" }>;

/** From two unsigned limbs and a carry to a limb, with the next carry above its 32 bits. */
type Step = (a: number, b: number, carry: number) => number;

const STEPS: Readonly<Record<string, { readonly step: Step; readonly carry: number }>> = {
  "binary &": { step: (a, b) => (a & b) >>> 0, carry: 0 },
  "binary |": { step: (a, b) => (a | b) >>> 0, carry: 0 },
  "binary ^": { step: (a, b) => (a ^ b) >>> 0, carry: 0 },
  "binary +": { step: (a, b, carry) => a + b + carry, carry: 0 },
  "binary -": { step: (a, b, carry) => a + (~b >>> 0) + carry, carry: 1 },
  "unary ~": { step: (a) => ~a >>> 0, carry: 0 },
};

/** Tells whether it did the operation. A unary one has its operand in both `a` and `b`. */
export function operateOnKnown(
  words: Int32Array,
  operation: Operator,
  result: number,
  a: number,
  b: number,
): boolean {
  const { kind, operator, operands } = operation;
  const [left, right = left] = operands;
  if (!isZero(words, a + 4, limbCount(left)) || !isZero(words, b + 4, limbCount(right)))
    return false;
  const limbs = limbCount(left);
  const setBit = (holds: boolean): true => (words.set([Number(holds), 0], result >> 2), true);
  if (kind === "unary" && operator === "|") return setBit(!isZero(words, a, limbs));
  if (operator === "==" || operator === "!=") {
    let same = true;
    for (let i = 0; i < 2 * limbs && same; i += 2)
      same = words[(a >> 2) + i] === words[(b >> 2) + i];
    return setBit(same === (operator === "=="));
  }
  if ((operator === "<<" || operator === ">>") && right.width <= 32) {
    const by = words[b >> 2] >>> 0;
    copyWindow(words, result, left.width, a, left.width, operator === "<<" ? -by : by, 0, 0);
    return true;
  }
  const limbwise = STEPS[`${kind} ${operator}`];
  if (!limbwise) return false;
  for (let i = 0, carry = limbwise.carry; i < 2 * limbs; i += 2) {
    const total = limbwise.step(words[(a >> 2) + i] >>> 0, words[(b >> 2) + i] >>> 0, carry);
    carry = total >= 2 ** 32 ? 1 : 0;
    words[(result >> 2) + i] = total;
    words[(result >> 2) + i + 1] = 0;
  }
  words[(result >> 2) + 2 * limbs - 2] &= -1 >>> (32 * limbs - left.width);
  return true;
}

/** Whether one plane is 0 in so many limbs. */
function isZero(words: Int32Array, plane: number, limbs: number): boolean {
  for (let i = 0; i < limbs; i++) if (words[(plane >> 2) + 2 * i] !== 0) return false;
  return true;
}
