// Makes, converts and changes queues, dynamic arrays and associative arrays (IEEE 1800-2017 7.5 to 7.10).
import {
  type ContainerType,
  type DataType,
  type ListType,
  sizeOf,
  type UnpackedArrayType,
  widthOf,
} from "../types/data-type.js";
import { typeName } from "../types/relations.js";
import { Logic } from "../values/logic.js";
import { type Key, rankOf, Table } from "./containers.js";
import {
  alongPath,
  changing,
  inserted,
  keyReader,
  keyWord,
  nameIn,
  tooMany,
  warnOfBound,
  warnOfIndex,
} from "./elements.js";
import type { ObjectHeap } from "./heap.js";
import { MOST_ELEMENTS, type Operation, type Site } from "./site.js";
import { initialWord, integerReader, numberReader, toLogic, toWord, type Word } from "./words.js";

/** Cuts bits into words of a width, from the left. Halving keeps that from taking quadratic time. */
export function split(bits: Logic, width: number, words: Word[] = []): Word[] {
  if (bits.width <= width) {
    if (bits.width > 0) words.push(toWord(bits));
    return words;
  }
  const low = width * ((bits.width / width) >> 1);
  split(bits.slice(low, bits.width - low), width, words);
  return split(bits.slice(0, low), width, words);
}

/** The elements of an array of any kind, from left to right. */
export function elementsIn(
  heap: ObjectHeap,
  word: Word,
  type: UnpackedArrayType | ContainerType,
): Word[] {
  if (type.kind === "unpacked-array")
    return split(toLogic(word, widthOf(type)), widthOf(type.element));
  return heap.storage(word)?.values() ?? [];
}

export function flattened(words: readonly Word[], element: DataType): Word {
  const width = widthOf(element);
  return toWord(Logic.concat(words.map((word) => toLogic(word, width))));
}

/** So that `q = {q, x}` and `q = q[1:$]` are as quick as the methods, a few elements are added or dropped by edits. */
const FEW = 4;

function sliced(heap: ObjectHeap, whole: Word, from: number, to: number): Word {
  const { size } = heap.list(whole);
  const [start, end] = [Math.max(from, 0), Math.min(to + 1, size)];
  if (!(start < end)) return 0;
  if (size - (end - start) > FEW) return heap.addList(heap.list(whole).values(start, end));
  let rest = whole;
  for (let at = size - 1; at >= end; at--) rest = heap.edited(rest, "remove", at);
  for (let at = 0; at < start; at++) rest = heap.edited(rest, "remove", 0);
  return rest;
}

function joined(site: Site, lists: readonly Word[]): Word {
  const { heap } = site;
  const sizes = lists.map((each) => heap.list(each).size);
  const total = sizes.reduce((a, b) => a + b, 0);
  if (total > MOST_ELEMENTS) return tooMany(site, total, 0);
  const valuesOf = (some: readonly Word[]): Word[] =>
    some.flatMap((each) => heap.list(each).values());
  const main = sizes.findIndex((size) => size > FEW && total - size <= FEW);
  if (main < 0) return heap.addList(valuesOf(lists));
  const [before, after] = [valuesOf(lists.slice(0, main)), valuesOf(lists.slice(main + 1))];
  let whole = lists[main];
  for (const word of before.reverse()) whole = heap.edited(whole, "insert", 0, word);
  for (const word of after) whole = heap.edited(whole, "insert", heap.list(whole).size, word);
  return whole;
}

function popping(isFront: boolean): Operation {
  return (site) => {
    const { heap } = site;
    const initial = initialWord(site.result!);
    let popped = initial;
    const run = alongPath(site, (whole) => {
      const list = heap.list(whole);
      const at = isFront ? 0 : list.size - 1;
      popped = list.size > 0 ? list.at(at) : initial;
      if (list.size > 0) return heap.edited(whole, "remove", at);
      site.warn(
        "empty-queue",
        `${nameIn(site)} is empty, so there is nothing to pop; the default value is read`,
      );
      return whole;
    });
    return (args) => (run(args), popped);
  };
}

/** `first`, `last`, `next` and `prev` give 1, 0 for no such entry, or -1 if the variable is too narrow (7.9.8). */
function traversing(
  place: (keys: readonly Key[], from: () => Key | undefined) => number,
): Operation {
  return (site) => {
    const [{ index }, variable] = site.types as [ContainerType & { index: DataType }, DataType];
    const read = keyReader(site, variable);
    const asIndex = integerReader(index);
    const found = widthOf(variable) < widthOf(index) ? -1 >>> 0 : 1;
    const from = (word: Word): Key | undefined => {
      const key = read(word);
      return key === undefined || typeof key === "string"
        ? key
        : asIndex(keyWord(site, key, index));
    };
    return (args) => {
      const keys = site.heap.table(args[0]).keys();
      const key = keys[place(keys, () => from(args[1]))];
      if (key === undefined) return 0;
      args[1] = keyWord(site, key, variable);
      return found;
    };
  };
}

function extremeKey(at: 0 | -1): Operation {
  return (site) =>
    ([whole]) => {
      const key = site.heap.table(whole).keys().at(at);
      return key === undefined ? initialWord(site.result!) : keyWord(site, key, site.result!);
    };
}

export const ARRAY_OPERATIONS = {
  size:
    ({ heap }) =>
    (args) =>
      heap.sizeOf(args[0]),
  list:
    ({ heap }) =>
    (args) =>
      heap.addList([...args]),
  join: (site) => (args) => joined(site, args),
  repeat(site) {
    const countOf = numberReader(site.types[0]);
    return ([count, list]) => {
      const [times, words] = [Math.max(countOf(count), 0) || 0, site.heap.list(list).values()];
      const length = times * words.length;
      if (length > MOST_ELEMENTS) return tooMany(site, length, 0);
      return site.heap.addList(Array.from({ length }, (_, at) => words[at % words.length]));
    };
  },
  /** A handle in which an unknown condition has left X bits stands for nothing. */
  known:
    () =>
    ([handle]) =>
      typeof handle === "number" ? handle : 0,
  /** `q[a:b] = list`. It takes the list, the slice's present size and its first index. */
  overwrite: changing((site) => {
    const { heap } = site;
    const position = numberReader(site.types[2]);
    return (whole, [list, size, first]) => {
      const words = heap.list(list).values();
      if (words.length !== size)
        site.fail(`an array of size ${words.length} cannot be assigned to a slice of size ${size}`);
      const start = Math.max(position(first), 0);
      return words.length === size
        ? words.reduce((sofar, word, at) => heap.edited(sofar, "replace", start + at, word), whole)
        : whole;
    };
  }),
  slice({ heap, types }) {
    const [first, last] = [numberReader(types[1]), numberReader(types[2])];
    return ([whole, from, to]) => sliced(heap, whole, first(from), last(to));
  },
  /** `new[size](from)` */
  new(site) {
    const { heap } = site;
    const sizeIn = numberReader(site.types[0]);
    const initial = initialWord((site.result as ListType).element);
    return ([count, from]) => {
      const size = sizeIn(count);
      if (size > MOST_ELEMENTS) return tooMany(site, size, 0);
      if (!(size >= 0))
        site.fail(`new[] is given a size that ${size < 0 ? `is ${size}` : "has X or Z bits"}`);
      const words = heap.list(from).values(0, Math.min(size >= 0 ? size : 0, heap.list(from).size));
      while (words.length < size) words.push(initial);
      return heap.addList(words);
    };
  },
  /** The elements of any array, as a list. */
  values:
    ({ heap, types }) =>
    ([whole]) =>
      heap.addList(elementsIn(heap, whole, types[0] as ContainerType)),
  /** The indices of a container, or of a list that is counted from `first` by `step`. */
  indices(site) {
    const {
      heap,
      types: [type],
    } = site;
    if (type.kind === "associative-array")
      return ([whole]) =>
        heap.addList(
          heap
            .table(whole)
            .keys()
            .map((key) => keyWord(site, key, (site.result as ListType).element)),
        );
    return ([whole, first, step]) =>
      heap.addList(
        Array.from(
          { length: heap.list(whole).size },
          (_, at) => (Number(first) + at * (Number(step) | 0)) >>> 0,
        ),
      );
  },
  /** A list as a fixed array. */
  fixed(site) {
    const type = site.result as UnpackedArrayType;
    return ([whole]) => {
      const words = site.heap.list(whole).values();
      if (words.length === sizeOf(type.range)) return flattened(words, type.element);
      site.fail(`an array of size ${words.length} cannot be assigned to ${typeName(type)}`);
      return initialWord(type);
    };
  },
  bounded:
    (site) =>
    ([whole]) => {
      const bound = (site.result as ListType).bound!;
      if (site.heap.list(whole).size <= bound + 1) return whole;
      warnOfBound(site, bound);
      return sliced(site.heap, whole, 0, bound);
    },
  /** Pairs of index and value, and after them the default, if there is one. */
  table(site) {
    const readers = site.types.map((type, at) => (at % 2 ? undefined : keyReader(site, type)));
    return (args) => {
      const entries = new Map<Key, Word>();
      for (let at = 0; at + 1 < args.length; at += 2) {
        const key = readers[at]!(args[at]);
        if (key !== undefined) entries.set(key, args[at + 1]);
      }
      return site.heap.addStorage(new Table(entries, args.length % 2 ? args.at(-1) : undefined));
    };
  },
  exists(site) {
    const keyOf = keyReader(site, site.types[1]);
    return ([whole, index]) =>
      Number(site.heap.elementOf(whole, keyOf(index) ?? NaN) !== undefined);
  },
  lowest: extremeKey(0),
  highest: extremeKey(-1),
  first: traversing(() => 0),
  last: traversing((keys) => keys.length - 1),
  next: traversing((keys, from) => {
    const key = from();
    const rank = key === undefined ? -1 : rankOf(keys, key);
    return rank >= 0 && keys[rank] === key ? rank + 1 : rank;
  }),
  prev: traversing((keys, from) => {
    const key = from();
    return key === undefined ? -1 : rankOf(keys, key) - 1;
  }),
  push_back: changing(
    (site) => (whole, args) =>
      inserted(site, site.subject as ListType, whole, site.heap.list(whole).size, args[0]),
  ),
  push_front: changing(
    (site) => (whole, args) => inserted(site, site.subject as ListType, whole, 0, args[0]),
  ),
  pop_back: popping(false),
  pop_front: popping(true),
  insert: changing((site) => {
    const position = numberReader(site.types[0]);
    return (whole, [index, word]) => {
      const [at, { size }] = [position(index), site.heap.list(whole)];
      if (at >= 0 && at <= size) return inserted(site, site.subject as ListType, whole, at, word);
      warnOfIndex(site, at, size, "nothing is inserted");
      return whole;
    };
  }),
  remove: changing((site) => {
    const { heap } = site;
    const [position, keyOf] = [numberReader(site.types[0]), keyReader(site, site.types[0])];
    if (site.subject!.kind === "associative-array")
      return (whole, [index]) => {
        const key = keyOf(index);
        return key !== undefined && heap.table(whole).entries.has(key)
          ? heap.edited(whole, "remove", key)
          : whole;
      };
    return (whole, [index]) => {
      const [at, { size }] = [position(index), heap.list(whole)];
      if (at >= 0 && at < size) return heap.edited(whole, "remove", at);
      warnOfIndex(site, at, size, "nothing is deleted");
      return whole;
    };
  }),
  /** An associative array keeps its default. */
  clear: changing(({ heap }) => (whole) => {
    const storage = heap.storage(whole);
    if (!storage?.size) return whole;
    const fallback = storage instanceof Table ? storage.fallback : undefined;
    return fallback === undefined ? 0 : heap.addStorage(new Table(new Map(), fallback));
  }),
} satisfies Record<string, Operation>;
