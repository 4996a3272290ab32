// The array manipulation methods (IEEE 1800-2017 7.12), and the comparisons of whole arrays. Each method
// takes a list, and a second one that has for each element the value of the `with` clause.
import {
  type DataType,
  isContainer,
  isPacked,
  type ListType,
  sizeOf,
  widthOf,
} from "../types/data-type.js";
import { Logic } from "../values/logic.js";
import { applyBinary, type BinaryOperator } from "../values/operators.js";
import { bitsToReal, realToBits } from "../values/real.js";
import { elementsIn } from "./arrays.js";
import type { Key } from "./containers.js";
import type { ObjectHeap } from "./heap.js";
import { describer } from "./patterns.js";
import type { Operation, Site } from "./site.js";
import { integerReader, isSameWord, partOf, toLogic, toWord, type Word } from "./words.js";

/** Keeps the elements at the positions that `choose` gives. */
function choosing(choose: (keys: Word[], site: Site) => number[]): Operation {
  return (site) =>
    ([list, keys]) => {
      const { heap } = site;
      const words = heap.list(list).values();
      return heap.addList(choose(heap.list(keys).values(), site).map((at) => words[at]));
    };
}

const positions = (keys: readonly unknown[]): number[] => keys.map((_, at) => at);
const ifFound = (at: number): number[] => (at < 0 ? [] : [at]);

/** Values that `<` puts in the right order. X and Z bits count as 0. */
function ranks(keys: readonly Word[], { heap, types }: Site): Key[] {
  const { element } = types[1] as ListType;
  if (element.kind === "string") return keys.map((key) => heap.text(key));
  if (element.kind === "real") return keys.map((key) => bitsToReal(key as Logic));
  const read = integerReader(element);
  return keys.map((key) =>
    read(typeof key === "number" ? key : new Logic(key.width, key.value & ~key.unknown))!,
  );
}

function sorting(direction: 1 | -1): Operation {
  return choosing((keys, site) => {
    const order = ranks(keys, site);
    return positions(keys).sort(
      (a, b) => direction * (order[a] < order[b] ? -1 : Number(order[a] > order[b])),
    );
  });
}

function extreme(beats: (a: Key, b: Key) => boolean): Operation {
  return choosing((keys, site) => {
    const order = ranks(keys, site);
    return keys.length === 0
      ? []
      : [positions(keys).reduce((best, at) => (beats(order[at], order[best]) ? at : best))];
  });
}

/** As in other simulators, the result for an empty array is 0. */
function reducing(operator: BinaryOperator): Operation {
  return ({ heap, result }) =>
    ([list]) => {
      const values = heap
        .list(list)
        .values()
        .map((word) => toLogic(word, widthOf(result!)));
      if (values.length === 0) return toWord(new Logic(widthOf(result!), 0n));
      if (isPacked(result!))
        return toWord(values.reduce((a, b) => applyBinary(operator, a, b, false, false)));
      return realToBits(
        values.map(bitsToReal).reduce((a, b) => (operator === "+" ? a + b : a * b)),
      );
    };
}

/** Undefined where X or Z bits leave it open. */
type Verdict = boolean | undefined;

function every(count: number, test: (at: number) => Verdict): Verdict {
  let verdict: Verdict = true;
  for (let at = 0; at < count; at++) {
    const each = test(at);
    if (each === false) return false;
    verdict &&= each;
  }
  return verdict;
}

function areEqual(heap: ObjectHeap, a: Word, b: Word, type: DataType, isExact: boolean): Verdict {
  if (type.kind === "real") return bitsToReal(a as Logic) === bitsToReal(b as Logic);
  if (type.kind === "unpacked-struct" && !type.isUnion)
    return every(type.members.length, (at) => {
      const { offset, type: member } = type.members[at];
      return areEqual(heap, partOf(a, offset, member), partOf(b, offset, member), member, isExact);
    });
  if (type.kind === "unpacked-array" || isContainer(type)) {
    const [left, right] = [elementsIn(heap, a, type), elementsIn(heap, b, type)];
    if (left.length !== (type.kind === "unpacked-array" ? sizeOf(type.range) : right.length))
      return false;
    if (
      type.kind === "associative-array" &&
      !heap
        .table(a)
        .keys()
        .every((key) => heap.table(b).entries.has(key))
    )
      return false;
    return every(left.length, (at) => areEqual(heap, left[at], right[at], type.element, isExact));
  }
  if (isExact || (typeof a === "number" && typeof b === "number")) return isSameWord(a, b);
  const width = widthOf(type);
  const equality = applyBinary("==", toLogic(a, width), toLogic(b, width), false, false);
  return equality.isKnown ? equality.value === 1n : undefined;
}

const verdictWord = (verdict: Verdict): Word =>
  verdict === undefined ? Logic.x(1) : Number(verdict);

function comparing(isExact: boolean): Operation {
  return ({ heap, types }) =>
    ([a, b]) =>
      verdictWord(areEqual(heap, a, b, types[0], isExact));
}

/** `==?` between a subject, which is at least as wide, and each value in an array of any depth (11.4.13). */
function holds(site: Site, subject: Word, word: Word, type: DataType): Verdict {
  const {
    heap,
    types: [own],
  } = site;
  if (type.kind === "unpacked-array" || isContainer(type)) {
    const words = elementsIn(heap, word, type);
    const not = (verdict: Verdict): Verdict => (verdict === undefined ? undefined : !verdict);
    return not(every(words.length, (at) => not(holds(site, subject, words[at], type.element))));
  }
  if (!isPacked(own) || !isPacked(type)) return areEqual(heap, subject, word, type, false);
  const { value, unknown } = toLogic(word, type.width).resize(own.width, own.signed);
  const bits = toLogic(subject, own.width);
  if (((bits.value ^ value) & ~unknown & ~bits.unknown) !== 0n) return false;
  return (bits.unknown & ~unknown) === 0n ? true : undefined;
}

export const SEARCH_OPERATIONS = {
  find: choosing((keys) => positions(keys).filter((at) => keys[at] === 1)),
  find_first: choosing((keys) => ifFound(keys.indexOf(1))),
  find_last: choosing((keys) => ifFound(keys.lastIndexOf(1))),
  min: extreme((a, b) => a < b),
  max: extreme((a, b) => a > b),
  unique: choosing((keys, { heap, types }) => {
    const describe = describer(heap, (types[1] as ListType).element, true);
    const firsts = new Map<number | string, number>();
    keys.forEach((key, at) => {
      const text = describe(key);
      if (!firsts.has(text)) firsts.set(text, at);
    });
    return [...firsts.values()];
  }),
  sort: sorting(1),
  rsort: sorting(-1),
  reverse: choosing((keys) => positions(keys).reverse()),
  shuffle: choosing((keys, site) => {
    const order = positions(keys);
    for (let at = order.length - 1; at > 0; at--) {
      const other = site.random(at + 1);
      [order[at], order[other]] = [order[other], order[at]];
    }
    return order;
  }),
  sum: reducing("+"),
  product: reducing("*"),
  and: reducing("&"),
  or: reducing("|"),
  xor: reducing("^"),
  equal: comparing(false),
  identical: comparing(true),
  inside:
    (site) =>
    ([subject, set]) =>
      verdictWord(holds(site, subject, set, site.types[1])),
} satisfies Record<string, Operation>;
