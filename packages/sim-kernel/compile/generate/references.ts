// Positions, and the addresses of signals and of the words of arrays.
import {
  type Bits,
  type Expression,
  type Position,
  type Read,
  type SignalId,
  signalIn,
  sizeOf,
} from "../../../verilog-parser/index.js";
import { Activation } from "../../image/abi.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, type Node, reduce, select } from "../wasm/node.js";
import { toScalar } from "./arithmetic.js";
import { evaluateAll } from "./expression.js";
import { differ, hasUnknown, pinLimbs, slice, topBit } from "./limbs.js";
import type { Routine } from "./routine.js";

/** Stands for a position that is unknown or absurd. Adding a bias leaves it out of every range. */
const FAR = i64.constant(2 ** 50);

/** The integer as an i64; `unknown` if it has an X or Z, and `tooLarge` if it needs over 48 bits. */
export function smallInteger(r: Routine, value: Expression, unknown: Node, tooLarge: Node): Node {
  const { width, signed } = value;
  const limbs = pinLimbs(r.fn, evaluateAll(r, value));
  if (width <= 48) return select(hasUnknown(limbs), unknown, toScalar(limbs, width, signed));
  const low = pinLimbs(r.fn, slice(r.fn, limbs, width, 0, 48));
  const extended = slice(r.fn, low, 48, 0, width, signed ? topBit(low, 48) : i64.ZERO);
  return select(
    hasUnknown(limbs),
    unknown,
    select(differ(limbs, extended), tooLarge, toScalar(low, 48, signed)),
  );
}

/** A signed i64, which is far out of range if it is unknown. */
export function positionOf(r: Routine, { value, scale, bias }: Position): Node {
  if (!value) return i64.constant(bias);
  // In a short unsigned limb, the unknown half alone makes the number large enough.
  const plain = !value.signed && value.width <= 28 && Math.abs(bias) < 2 ** 30;
  const index = plain ? evaluateAll(r, value)[0] : smallInteger(r, value, FAR, FAR);
  if (scale === 1) return r.fn.pin(i64.add(index, i64.constant(bias)));
  if (scale === -1) return r.fn.pin(i64.sub(i64.constant(bias), index));
  // The product of a far index could wrap around into range.
  const pinned = r.fn.pin(index);
  const isNear = plain
    ? i64.less(pinned, i64.constant(2 ** 32))
    : i64.less(i64.add(pinned, i64.constant(2 ** 32)), i64.constant(2 ** 33));
  const product = i64.mul(pinned, i64.constant(scale));
  return r.fn.pin(select(isNear, i64.add(product, i64.constant(bias)), FAR));
}

/** The value of a position that is constant. */
export function numberOf({ high, low }: Node): number {
  return high * 2 ** 32 + (low >>> 0);
}

/** Whether the bits could lie partly inside `room` bits. Those of an array's element cannot. */
export function mayOverhang(
  { offset: { value, scale, bias }, width }: Bits,
  room: number,
): boolean {
  if (!value) return (bias < 0 && bias + width > 0) || (bias < room && bias + width > room);
  const step = Math.abs(scale);
  return room % step !== 0 || (((bias % step) + step) % step) + width > step;
}

export interface WordReference {
  readonly address: Address;
  /** An i32: whether every index is in range. */
  readonly valid: Node;
  /** Whether it is known which word of static memory it is. */
  readonly isFixed: boolean;
}

export function referToWord(
  r: Routine,
  signal: SignalId,
  indices: readonly Position[],
): WordReference {
  const { storage } = r;
  const { frameOffset, limbs } = storage.placeOf(signal);
  const span = storage.spanOf(signal, indices);
  const isStatic = frameOffset === undefined;
  const start = isStatic
    ? span
      ? r.addressOf(span)
      : at(0)
    : at(frameOffset, frameHolding(r, signal));
  if (indices.length === 0 || (isStatic && span && indices.every(({ value }) => !value)))
    return { address: start, valid: i32.ONE, isFixed: isStatic };

  let word = i64.ZERO;
  const checks = indices.map((index, dimension) => {
    const size = i64.constant(sizeOf(storage.signals[signal].dimensions[dimension]));
    const position = positionOf(r, index);
    word = i64.add(i64.mul(word, size), position);
    return i64.less(position, size);
  });
  const distance = i64.wrap(i64.mul(word, i64.constant(limbs * LIMB_BYTES)));
  return {
    address: at(start.offset, start.base ? i32.add(start.base, distance) : distance),
    valid: reduce(checks, i32.and),
    isFixed: false,
  };
}

/** A word that is out of range is read from a stand-in, which saves a branch. */
export function addressToRead(r: Routine, { signal, indices, width, real }: Read): Address {
  const { address, valid, isFixed } = referToWord(r, signal, indices);
  if (indices.length === 0 || isFixed) return address;
  const { program } = r;
  const standIn = program.once("stand-in", real ? 0 : width, () =>
    real ? program.layout.allocate(LIMB_BYTES) : program.allocateUnknown(width),
  );
  return at(0, r.fn.pin(select(valid, i32.pointer(address), i32.constant(standIn))));
}

function frameHolding(r: Routine, signal: SignalId): Node {
  const distance = r.frames.indexOf(r.storage.signals[signalIn(r.instance, signal)].automaticIn!);
  if (distance < 0) throw new Error("an automatic variable is used outside its frame");
  return frameAt(r, distance);
}

/** The address of one of `r.frames`. Each leads to the one around it. */
export function frameAt(r: Routine, distance: number): Node {
  return distance === 0 ? r.variables! : r.fn.pin(i32.load(outerFrameOf(frameAt(r, distance - 1))));
}

/** A frame that has one around it lies just after the fields of an activation. */
export function outerFrameOf(variables: Node): Address {
  return at(Activation.outer, i32.sub(variables, i32.constant(Activation.size)));
}
