// The left side of an assignment -> writes of single limbs.
import {
  type Bits,
  fixedPosition,
  type NetTarget,
  type SignalId,
  type Target,
  type TargetPart,
} from "../../../verilog-parser/index.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import { indicesOfWord } from "../netlist/build.js";
import { maskInLimb, type Span } from "../netlist/spans.js";
import * as i32 from "../wasm/i32.js";
import * as i64 from "../wasm/i64.js";
import { type Address, at, beyond, isConstant, type Node, select } from "../wasm/node.js";
import { forEachLimb, further } from "./in-memory.js";
import { inBothHalves, inMemory, isHuge, slice, type Value, VALUE_HALF } from "./limbs.js";
import { mayOverhang, numberOf, positionOf, referToWord } from "./references.js";
import type { Routine } from "./routine.js";
import { extract } from "./shifts.js";
import type { Sink } from "./stores.js";

/** A part of a target, with its positions evaluated. */
interface Destination {
  readonly span: Span;
  readonly address: Address;
  readonly valid: Node;
  /** The word's first bit, if it is known which word it is. */
  readonly start: number | undefined;
  /** The width of the word, and the bits of it to write. */
  readonly wordWidth: number;
  readonly offset: Node;
  readonly width: number;
  /** Present if some of those may overhang a member: where they start in it, and its width. */
  readonly member?: { readonly offset: Node; readonly width: number };
  readonly automatic: boolean;
}

/** Bits of a value. */
interface Source {
  readonly value: Value;
  readonly total: number;
  readonly from: number;
}

type Part = TargetPart | { readonly signal?: undefined; readonly width: number };

export function wholeSignal(r: Routine, signal: SignalId): Target {
  return [
    {
      signal,
      indices: [],
      offset: fixedPosition(0),
      width: r.storage.signals[signal].width,
    },
  ];
}

export function partsOfNet(r: Routine, target: NetTarget): Part[] {
  const { signals } = r.storage;
  return target.map((part) => {
    if (part.signal === undefined) return part;
    const { signal, word, offset, width } = part;
    return {
      signal,
      indices: indicesOfWord(signals[signal], word),
      offset: fixedPosition(offset),
      width,
    };
  });
}

/** `value` must be pinned, or in memory that the writes cannot change. */
export function writeTarget(r: Routine, target: readonly Part[], value: Value, sink: Sink): void {
  const widths = target.map((part) => storedWidthOf(r, part));
  const destinations = target.map((part, index) =>
    part.signal === undefined ? undefined : resolve(r, part, widths[index]),
  );
  const total = widths.reduce((sum, width) => sum + width, 0);
  let from = 0;
  for (let index = target.length - 1; index >= 0; from += widths[index--]) {
    const destination = destinations[index];
    if (!destination) continue;
    const source = { value, total, from };
    const write = isHuge(destination)
      ? writeInLoop
      : isConstant(destination.offset) && !destination.member
        ? writeFixed
        : writeMovable;
    r.fn.if(destination.valid, () => r.scoped(() => write(r, destination, source, sink)));
  }
}

/** A real or an event is written as one whole limb. */
function storedWidthOf(r: Routine, { signal, width }: Part): number {
  if (signal === undefined) return width;
  const stored = r.storage.placeOf(signal).width;
  return stored === r.storage.signals[signal].width ? width : stored;
}

function resolve(r: Routine, part: TargetPart, width: number): Destination | undefined {
  const { storage } = r;
  const place = storage.placeOf(part.signal);
  const { address, valid, isFixed } = referToWord(r, part.signal, part.indices);
  const { offset, exists, member } = locateBits(r, part, true);
  const span = storage.spanOfPart(part);
  const pinned = isFixed ? address : at(address.offset, address.base && r.fn.pin(address.base));
  const start = isFixed ? storage.spanOf(part.signal, part.indices)?.low : undefined;
  return (
    span && {
      span,
      address: pinned,
      valid: i32.and(valid, exists),
      start,
      offset,
      member,
      width,
      wordWidth: place.width,
      automatic: place.frameOffset !== undefined,
    }
  );
}

/** `exists` is an i32: whether each select lies in the one before it, as far as `member` does not tell. */
function locateBits(
  r: Routine,
  bits: Bits,
  isLast: boolean,
): Pick<Destination, "offset" | "member"> & { exists: Node } {
  if (!bits.within) return { offset: positionOf(r, bits.offset), exists: i32.ONE };
  const { width } = bits.within;
  const outer = locateBits(r, bits.within, false);
  const inner = positionOf(r, bits.offset);
  const offset = r.fn.pin(i64.add(outer.offset, inner));
  return isLast && mayOverhang(bits, width)
    ? { offset, exists: outer.exists, member: { offset: inner, width } }
    : { offset, exists: i32.and(outer.exists, i64.less(inner, i64.constant(width))) };
}

/** Of the 32 bits from bit `done` of the value on, those that lie in the member. */
function maskInMember(r: Routine, member: NonNullable<Destination["member"]>, done: Node): Node {
  const start = r.fn.pin(i64.add(member.offset, done));
  const below = (position: Node): Node => {
    const count = r.fn.pin(position);
    const beyond = select(i64.nonZero(i64.shr(count, 63)), i64.ZERO, VALUE_HALF);
    const some = i64.sub(i64.shlBy(i64.ONE, i64.and(count, i64.constant(31))), i64.ONE);
    return select(i64.less(count, i64.constant(32)), some, beyond);
  };
  const end = below(i64.sub(i64.constant(member.width), start));
  return i64.andNot(end, below(i64.sub(i64.ZERO, start)));
}

function writeFixed(
  r: Routine,
  destination: Destination,
  { value, total, from }: Source,
  sink: Sink,
): void {
  const { span, start, wordWidth, automatic } = destination;
  const offset = numberOf(destination.offset);
  const written = {
    low: Math.max(offset, 0),
    high: Math.min(offset + destination.width, wordWidth),
  };
  for (let low = written.low; low < written.high; low = (low | 31) + 1) {
    const limb = low >> 5;
    const count = Math.min(written.high, (low | 31) + 1) - low;
    const address = beyond(destination.address, limb * LIMB_BYTES);

    r.scoped(() =>
      sink({
        span:
          start === undefined
            ? span
            : { home: span.home, low: start + low, high: start + low + count },
        address,
        isFixed: start !== undefined,
        value: i64.shl(slice(r.fn, value, total, from + low - offset, count)[0], low & 31),
        mask: i64.halves(maskInLimb(written, limb), 0),
        used: maskInLimb({ low: 0, high: wordWidth }, limb),
        automatic,
      }),
    );
  }
}

function writeMovable(
  r: Routine,
  destination: Destination,
  { value, total, from }: Source,
  sink: Sink,
): void {
  for (let done = 0; done < destination.width; done += 32) {
    const count = Math.min(32, destination.width - done);
    r.scoped(() => {
      const [bits] = slice(r.fn, value, total, from + done, count);
      writePiece(r, destination, i64.constant(done), bits, i64.ones(count), sink);
    });
  }
}

function writeInLoop(r: Routine, destination: Destination, source: Source, sink: Sink): void {
  const { value, from } = source;
  if (!inMemory(value)) return writeMovable(r, destination, source, sink);
  const limbs = (destination.width + 31) >>> 5;
  forEachLimb(r, limbs, (distance) => {
    const done = r.fn.pin(i64.shl(i64.extend(distance), 2));
    const last = i32.eq(distance, i32.constant((limbs - 1) * LIMB_BYTES));
    const mask = r.fn.pin(select(last, i64.ones(destination.width - 32 * (limbs - 1)), VALUE_HALF));
    const [bits] = extract(r.fn, value, i64.add(done, i64.constant(from)), 32);
    writePiece(r, destination, done, bits, mask, sink);
  });
}

/** Writes up to 32 bits, from bit `done` of the value on. They may fall in two limbs, or outside the word. */
function writePiece(
  r: Routine,
  destination: Destination,
  done: Node,
  piece: Node,
  wholeMask: Node,
  sink: Sink,
): void {
  const { fn } = r;
  const { span, wordWidth, member, automatic } = destination;
  const pieceMask = member ? i64.and(wholeMask, maskInMember(r, member, done)) : wholeMask;
  const limbs = (wordWidth + 31) >>> 5;
  const top = i64.ones(wordWidth - 32 * (limbs - 1));
  const start = fn.pin(i64.add(destination.offset, done));
  const bits = fn.pin(piece);
  const within = fn.pin(i64.and(start, i64.constant(31)));
  const first = fn.pin(i64.sarBy(start, i64.constant(5)));
  const masks = fn.pin(i64.shlBy(pieceMask, within));
  const write = (limb: Node, value: Node, wanted: Node): void =>
    fn.if(i32.and(i64.less(limb, i64.constant(limbs)), i64.nonZero(wanted)), () => {
      const single = limbs === 1;
      const mask = fn.pin(
        i64.and(
          wanted,
          single ? top : select(i64.eq(limb, i64.constant(limbs - 1)), top, VALUE_HALF),
        ),
      );
      const { base, offset } = further(
        destination.address,
        single ? i32.ZERO : i64.wrap(i64.shl(limb, 3)),
      );
      const isFixed = single && destination.start !== undefined;
      sink({
        span,
        address: isFixed ? destination.address : at(offset, base && fn.pin(base)),
        isFixed,
        value: i64.and(value, inBothHalves(mask)),
        mask,
        used: single ? top.low : -1,
        automatic,
      });
    });
  write(first, i64.shlBy(bits, within), i64.and(masks, VALUE_HALF));
  if (within.low + i64.bitLength(pieceMask) <= 32) return;
  write(
    i64.add(first, i64.ONE),
    i64.shrBy(bits, i64.sub(i64.constant(32), within)),
    i64.shr(masks, 32),
  );
}
