// Reads and writes the elements of strings and containers, however deep they lie in a variable
// (IEEE 1800-2017 6.16, 7.4.6, 7.8.6, 7.10.1).
import {
  type AssociativeArrayType,
  BUILT_IN,
  type DataType,
  type DynamicType,
  type ListType,
} from "../types/data-type.js";
import { Logic } from "../values/logic.js";
import { type Key, List, Table } from "./containers.js";
import {
  MOST_ELEMENTS,
  MOST_ENTRIES,
  type Operation,
  type PathStep,
  type Run,
  type Site,
} from "./site.js";
import {
  initialWord,
  integerReader,
  integerWord,
  isSameWord,
  numberReader,
  toLogic,
  toWord,
  type Word,
} from "./words.js";

export interface Accessor {
  /** Gives the default, and `warns`, if there is no such element. */
  get(whole: Word, index: Word, warns: boolean): Word;
  /** Gives the new whole. */
  set(whole: Word, index: Word, word: Word): Word;
}

export function nameIn({ name }: Site): string {
  return name === undefined ? "the array" : `'${name}'`;
}

export function warnOfIndex(site: Site, index: number, size: number, outcome: string): void {
  const shown = Number.isNaN(index) ? "an index with X or Z bits" : `index ${index}`;
  site.warn("bad-index", `${shown} is outside ${nameIn(site)}, whose size is ${size}; ${outcome}`);
}

export function accessorOf(site: Site, type: DynamicType, indexType: DataType): Accessor {
  if (type.kind === "string") return characterAccessor(site, indexType);
  return type.kind === "associative-array"
    ? tableAccessor(site, type, indexType)
    : listAccessor(site, type, indexType);
}

function characterAccessor({ heap }: Site, indexType: DataType): Accessor {
  const position = numberReader(indexType);
  return {
    get: (whole, index) => heap.text(whole)[position(index)]?.charCodeAt(0) ?? 0,
    set(whole, index, word) {
      const [text, at] = [heap.text(whole), position(index)];
      if (word === 0 || !(at >= 0 && at < text.length)) return whole;
      return heap.intern(
        text.slice(0, at) + String.fromCharCode(word as number) + text.slice(at + 1),
      );
    },
  };
}

function listAccessor(site: Site, type: ListType, indexType: DataType): Accessor {
  const { heap } = site;
  const position = numberReader(indexType);
  const initial = initialWord(type.element);
  return {
    get(whole, index, warns) {
      const size = heap.sizeOf(whole);
      const at = position(index);
      if (at >= 0 && at < size) return heap.elementOf(whole, at)!;
      if (warns) warnOfIndex(site, at, size, "the default value is read");
      return initial;
    },
    set(whole, index, word) {
      const list = heap.list(whole);
      const at = position(index);
      if (at >= 0 && at < list.size)
        return isSameWord(word, list.at(at)) ? whole : heap.edited(whole, "replace", at, word);
      if (at === list.size && type.kind === "queue") return inserted(site, type, whole, at, word);
      warnOfIndex(site, at, list.size, "nothing is written");
      return whole;
    },
  };
}

/** A bounded queue that is full loses its last element (7.10.5). */
export function inserted(site: Site, type: ListType, whole: Word, at: number, word: Word): Word {
  const { heap } = site;
  const { size } = heap.list(whole);
  if (size >= MOST_ELEMENTS) return tooMany(site, size + 1, whole);
  const longer = size === 0 ? heap.addList([word]) : heap.edited(whole, "insert", at, word);
  if (type.bound === undefined || size <= type.bound) return longer;
  warnOfBound(site, type.bound);
  return heap.edited(longer, "remove", size);
}

export function warnOfBound(site: Site, bound: number): void {
  site.warn(
    "queue-bound",
    `${site.name ? nameIn(site) : "the queue"} is bounded by [$:${bound}]; what lies beyond is dropped`,
  );
}

export function tooMany(site: Site, size: number, unchanged: Word, limit = MOST_ELEMENTS): Word {
  site.fail(`a size of ${size} is more than tsim's limit of ${limit}`);
  return unchanged;
}

/** Gives undefined, and a warning, for an index with X or Z bits. A wildcard index is unsigned (7.8.1). */
export function keyReader(site: Site, indexType: DataType): (index: Word) => Key | undefined {
  if (indexType.kind === "string") return (index) => site.heap.text(index);
  const read = integerReader(indexType);
  return (index) => {
    const key = read(index);
    if (key === undefined)
      site.warn("bad-index", `an index of ${nameIn(site)} has X or Z bits, and selects nothing`);
    return key;
  };
}

export function keyWord({ heap }: Site, key: Key, type: DataType): Word {
  return typeof key === "string" ? heap.intern(key) : integerWord(key, type);
}

function tableAccessor(site: Site, type: AssociativeArrayType, indexType: DataType): Accessor {
  const { heap } = site;
  const keyOf = keyReader(site, indexType);
  const initial = initialWord(type.element);
  return {
    get(whole, index, warns) {
      const key = keyOf(index);
      const word =
        (key === undefined ? undefined : heap.elementOf(whole, key)) ?? heap.table(whole).fallback;
      if (word === undefined && key !== undefined && warns) {
        const shown = typeof key === "string" ? `"${key}"` : key;
        site.warn(
          "missing-entry",
          `${nameIn(site)} has no entry at ${shown}; the default value is read`,
        );
      }
      return word ?? initial;
    },
    set(whole, index, word) {
      const key = keyOf(index);
      if (key === undefined) return whole;
      if (!heap.storage(whole)) return heap.addStorage(new Table(new Map([[key, word]])));
      const { entries } = heap.table(whole);
      const before = entries.get(key);
      if (isSameWord(word, before)) return whole;
      if (before === undefined && entries.size >= MOST_ENTRIES)
        return tooMany(site, entries.size + 1, whole, MOST_ENTRIES);
      return heap.edited(whole, before === undefined ? "insert" : "replace", key, word);
    },
  };
}

function bitsAccessor(
  step: Exclude<PathStep, { container: DynamicType }>,
  indexType: DataType,
): Accessor {
  const position = numberReader(indexType);
  const { scale, bias, width, outerWidth } = step;
  return {
    get(whole, index) {
      const offset = scale * position(index) + bias;
      return Number.isNaN(offset)
        ? Logic.x(width)
        : toWord(toLogic(whole, outerWidth).slice(offset, width));
    },
    set(whole, index, word) {
      const offset = scale * position(index) + bias;
      if (Number.isNaN(offset)) return whole;
      return toWord(toLogic(whole, outerWidth).replace(offset, toLogic(word, width)));
    },
  };
}

/** Gives what the subject becomes. */
export type Change = (subject: Word, args: Word[]) => Word;

/**
 * Applies a change at the end of the site's path, and leaves the variable's new value in the last
 * argument. Unless it `creates`, a change that does nothing adds no entry to an associative array.
 */
export function alongPath(site: Site, change: Change, creates = false): (args: Word[]) => void {
  const { path = [], types } = site;
  const last = types.length - 1;
  const changeWhole = path.reduceRight((inner: Change, step, depth): Change => {
    const at = last - path.length + depth;
    const accessor =
      "container" in step
        ? accessorOf(site, step.container, types[at])
        : bitsAccessor(step, types[at]);
    if (creates && depth === path.length - 1)
      return (whole, args) => accessor.set(whole, args[at], inner(0, args));
    return (whole, args) => {
      const before = accessor.get(whole, args[at], false);
      const after = inner(before, args);
      return after === before && !creates ? whole : accessor.set(whole, args[at], after);
    };
  }, change);
  return (args) => void (args[last] = changeWhole(args[last], args));
}

/** An operation that changes a variable, and gives nothing. */
export function changing(bind: (site: Site) => Change, creates = false): Operation {
  return (site) => {
    const run = alongPath(site, bind(site), creates);
    return (args) => (run(args), 0);
  };
}

/** A non-blocking assignment to an element. As a list of its arguments, it keeps them from being collected. */
class Patch extends List {
  constructor(
    args: Word[],
    readonly run: (args: Word[]) => void,
  ) {
    super(args);
  }
}

function reading(warns: boolean): Operation {
  return (site): Run => {
    const accessor = accessorOf(site, site.types[0] as DynamicType, site.types[1]);
    return (args) => accessor.get(args[0], args[1], warns);
  };
}

export const ELEMENT_OPERATIONS = {
  get: reading(true),
  /** For an element that is about to be written, and so need not exist (7.8.7). */
  peek: reading(false),
  set: changing(() => (_, args) => args[0], true),
  putc: changing((site) => {
    const characters = characterAccessor(site, BUILT_IN.int);
    return (whole, [index, character]) => characters.set(whole, index, character);
  }),
  /** Takes what `set` takes, and gives a handle that `patch` carries out. */
  "set-later"(site) {
    const run = alongPath(site, (_, args) => args[0], true);
    return (args) => site.heap.addStorage(new Patch([...args], run));
  },
  patch:
    ({ heap }) =>
    ([patch, whole]) => {
      const later = heap.list(patch) as Patch;
      const args = later.values().with(-1, whole);
      later.run(args);
      return args[args.length - 1];
    },
} satisfies Record<string, Operation>;
