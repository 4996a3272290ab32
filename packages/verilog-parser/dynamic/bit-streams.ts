// Streams and bit-stream casts whose size is known only when they run (IEEE 1800-2017 6.24.3, 11.4.14).
import {
  bitsOf,
  type DataType,
  isContainer,
  isDynamic,
  isPacked,
  sizeOf,
  slotWidth,
  widthOf,
} from "../types/data-type.js";
import { holdsHandles, typeName } from "../types/relations.js";
import { Logic } from "../values/logic.js";
import { elementsIn, flattened, split } from "./arrays.js";
import type { ObjectHeap } from "./heap.js";
import type { Operation, Site } from "./site.js";
import {
  bitsOfText,
  initialWord,
  numberReader,
  partOf,
  textOfBits,
  toLogic,
  toWord,
  type Word,
} from "./words.js";

export function bitsIn(heap: ObjectHeap, word: Word, type: DataType): Logic {
  if (type.kind === "string") return bitsOfText(heap.text(word));
  if (!holdsHandles(type)) return toLogic(word, widthOf(type));
  if (type.kind === "unpacked-struct")
    return Logic.concat(
      type.members.map(({ type, offset }) => bitsIn(heap, partOf(word, offset, type), type)),
    );
  if (type.kind !== "unpacked-array" && !isContainer(type)) throw new Error("a handle has no type");
  return Logic.concat(elementsIn(heap, word, type).map((each) => bitsIn(heap, each, type.element)));
}

/** The bits that each element takes of the first string or list in a type. */
function stepOf(type: DataType): number {
  if (isDynamic(type))
    return type.kind === "string" ? 8 : bitsOf(type.element) || stepOf(type.element);
  if (type.kind === "unpacked-array") return stepOf(type.element);
  return type.kind === "unpacked-struct"
    ? (type.members.map((each) => stepOf(each.type)).find(Boolean) ?? 0)
    : 0;
}

const known = ({ width, value, unknown }: Logic): Logic => new Logic(width, value & ~unknown);

/** The bits must fit. The first string or list takes all that the fixed parts leave, and the others are empty. */
function unpacked(heap: ObjectHeap, bits: Logic, type: DataType): Word {
  if (type.kind === "string") return heap.intern(textOfBits(bits));
  if (isPacked(type)) return toWord(type.twoState ? known(bits) : bits);
  if (isContainer(type)) {
    const width = bitsOf(type.element) || bits.width;
    return heap.addList(
      split(bits, width).map((word) => unpacked(heap, toLogic(word, width), type.element)),
    );
  }
  let [top, spare] = [bits.width, bits.width - bitsOf(type)];
  const take = (part: DataType): Word => {
    let width = bitsOf(part);
    if (holdsHandles(part)) [width, spare] = [width + spare, 0];
    return unpacked(heap, width > 0 ? bits.slice((top -= width), width) : new Logic(0, 0n), part);
  };
  if (type.kind === "unpacked-array")
    return flattened(
      Array.from({ length: sizeOf(type.range) }, () => take(type.element)),
      type.element,
    );
  if (type.kind !== "unpacked-struct" || type.isUnion) return toWord(bits);
  const isPadded = holdsHandles(type);
  return toWord(
    Logic.concat(
      type.members.map(({ type }) =>
        toLogic(take(type), widthOf(type)).resize(slotWidth(type, isPadded)),
      ),
    ),
  );
}

/** The least number of bits, from `width` up, that a value of the type can have. Undefined if there is none. */
function fittingWidth(width: number, type: DataType): number | undefined {
  const [fixed, step] = [bitsOf(type), stepOf(type)];
  if (width <= fixed) return fixed;
  return step > 0 ? fixed + Math.ceil((width - fixed) / step) * step : undefined;
}

function padded(bits: Logic, width: number): Logic {
  return Logic.concat([bits, new Logic(width - bits.width, 0n)]);
}

function misfit(site: Site, width: number): Word {
  site.fail(`a stream of ${width} bits does not fit in ${typeName(site.result!)}`);
  return initialWord(site.result!);
}

/** Packing cuts slices from the right, so that a short one ends up at the right. Unpacking undoes that. */
function reversing(isUnpacking: boolean): Operation {
  return ({ heap }) =>
    ([stream, slice]) => {
      const [bits, size] = [heap.bits(stream), slice as number];
      const short = bits.width % size;
      const [rest, odd] = isUnpacking
        ? [bits.slice(short, bits.width - short), bits.slice(0, short)]
        : [bits.resize(bits.width - short), bits.slice(bits.width - short, short)];
      const slices = split(rest, size)
        .reverse()
        .map((word) => toLogic(word, size));
      return heap.addBits(Logic.concat(isUnpacking ? [odd, ...slices] : [...slices, odd]));
    };
}

export const STREAM_OPERATIONS = {
  bits:
    ({ heap, types }) =>
    ([word]) =>
      bitsIn(heap, word, types[0]).width,

  pack:
    ({ heap, types }) =>
    (args) =>
      heap.addBits(
        Logic.concat(
          args.map((word, at) =>
            types[at].kind === "bit-stream" ? heap.bits(word) : bitsIn(heap, word, types[at]),
          ),
        ),
      ),
  "reverse-packing": reversing(false),
  "reverse-unpacking": reversing(true),
  /** A stream fills its target from the left. */
  fill:
    (site) =>
    ([stream]) => {
      const bits = site.heap.bits(stream);
      const width = fittingWidth(bits.width, site.result!);
      return width === undefined
        ? misfit(site, bits.width)
        : unpacked(site.heap, padded(bits, width), site.result!);
    },
  /** A cast needs just the right number of bits. */
  "cast-bits":
    (site) =>
    ([stream]) => {
      const bits = site.heap.bits(stream);
      return fittingWidth(bits.width, site.result!) === bits.width
        ? unpacked(site.heap, bits, site.result!)
        : misfit(site, bits.width);
    },
  /**
   * Takes one target's bits off the left of the stream, which is the last argument. A string or a list
   * takes as many elements as the first argument says, or if that is negative, all but so many bits.
   */
  take(site) {
    const { heap } = site;
    const type = site.result!;
    const countOf = numberReader(site.types[0]);
    return (args) => {
      const [bits, count] = [heap.bits(args[2]), countOf(args[0])];
      const available = Math.max(bits.width - (args[1] as number), 0);
      const width =
        count >= 0 ? bitsOf(type) + count * stepOf(type) : fittingWidth(available, type)!;
      const taken = count >= 0 || available < bitsOf(type) ? width : available;
      if (taken > bits.width) {
        site.fail(`the stream has ${bits.width} bits left, too few for ${typeName(type)}`);
        return initialWord(type);
      }
      args[2] = heap.addBits(bits.resize(bits.width - taken));
      return unpacked(heap, padded(bits.slice(bits.width - taken, taken), width), type);
    };
  },
} satisfies Record<string, Operation>;
