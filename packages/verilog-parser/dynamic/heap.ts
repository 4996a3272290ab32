// Holds the strings and containers of one elaboration or one simulation. The design's variables hold
// only their handles, which are 32 bits each. The handle 0 stands for anything that is empty.
import { Logic } from "../values/logic.js";
import { type Edit, type Key, List, type Storage, Table, Version } from "./containers.js";
import type { Word } from "./words.js";

/** Handles start far from the numbers that designs tend to hold, since the collector cannot tell them apart. */
const FIRST_HANDLE = 0x2b5c0000;

/** Work between two collections, at the least, in small objects made. */
const LEAST_ALLOWANCE = 4096;

/** A string, a container, or the bits of a stream whose size is not fixed. */
type HeapObject = string | Version | Logic;

type PlainWord = number | Pick<Logic, "width" | "value" | "unknown">;

/** The constants of a design as plain data, by their handles. */
export type HeapImage = ReadonlyMap<
  number,
  | string
  | { readonly bits: PlainWord }
  | { readonly list: readonly PlainWord[] }
  | { readonly table: readonly (readonly [Key, PlainWord])[]; readonly fallback?: PlainWord }
>;

export class ObjectHeap {
  private readonly objects: (HeapObject | undefined)[] = [];
  private free: number[] = [];
  /** Equal strings have one handle, so that comparing handles compares strings. */
  private readonly interned = new Map<string, number>();
  private readonly constants = new Set<number>();
  private allowance = LEAST_ALLOWANCE;
  private collections = 0;
  private readonly noList = new List([]);
  private readonly noTable = new Table(new Map());

  constructor(image: HeapImage = new Map()) {
    const revive = (word: PlainWord): Word =>
      typeof word === "number" ? word : new Logic(word.width, word.value, word.unknown);
    for (const [handle, plain] of image) {
      let object: HeapObject;
      if (typeof plain === "string") this.interned.set((object = plain), handle);
      else if ("bits" in plain) object = revive(plain.bits) as Logic;
      else if ("list" in plain) object = new Version(new List(plain.list.map(revive)));
      else {
        const entries = new Map(plain.table.map(([key, word]) => [key, revive(word)]));
        object = new Version(new Table(entries, plain.fallback && revive(plain.fallback)));
      }
      while (this.objects.length < handle - FIRST_HANDLE) this.objects.push(undefined);
      this.objects.push(object);
      this.constants.add(handle);
    }
  }

  text(handle: Word): string {
    return (this.objectOf(handle) as string | undefined) ?? "";
  }

  intern(text: string): number {
    if (text === "") return 0;
    let handle = this.interned.get(text);
    if (handle === undefined) this.interned.set(text, (handle = this.add(text, text.length >> 6)));
    return handle;
  }

  /** It is good until the next edit. */
  list(handle: Word): List {
    return (this.storage(handle) as List | undefined) ?? this.noList;
  }

  table(handle: Word): Table {
    return (this.storage(handle) as Table | undefined) ?? this.noTable;
  }

  storage(handle: Word): Storage | undefined {
    const version = this.objectOf(handle) as Version | undefined;
    if (version?.successor) this.allowance -= version.read().size >> 3;
    return version?.storage;
  }

  sizeOf(handle: Word): number {
    return (this.objectOf(handle) as Version | undefined)?.size ?? 0;
  }

  /** A position in a list must be one that it has. */
  elementOf(handle: Word, key: Key): Word | undefined {
    return (this.objectOf(handle) as Version | undefined)?.at(key);
  }

  addList(words: Word[]): number {
    return words.length === 0 ? 0 : this.addStorage(new List(words));
  }

  addStorage(storage: Storage): number {
    return this.add(new Version(storage), storage.size >> 3);
  }

  /** The handle of the container as the edit leaves it. The old handle keeps its value. */
  edited(handle: Word, edit: Edit, key: Key, word: Word = 0): number {
    return this.add((this.objectOf(handle) as Version).edited(edit, key, word), 0);
  }

  bits(handle: Word): Logic {
    return (this.objectOf(handle) as Logic | undefined) ?? new Logic(0, 0n);
  }

  addBits(bits: Logic): number {
    return this.add(bits, bits.width >> 9);
  }

  /** Keeps for good whatever these bits may hold the handles of. */
  keep(word: Word): void {
    forEachHandle(word, (handle) => this.objectOf(handle) && this.constants.add(handle));
  }

  /** What has been kept, and all that it holds. */
  image(): HeapImage {
    const plain = (word: Word): PlainWord => {
      this.keep(word);
      return typeof word === "number" ? word : { ...word };
    };
    const image: [number, HeapImage extends ReadonlyMap<number, infer Plain> ? Plain : never][] =
      [];
    // The loop also visits the constants that it adds.
    for (const handle of this.constants) {
      const object = this.objectOf(handle)!;
      const storage = object instanceof Version ? object.read() : undefined;
      if (storage instanceof List) image.push([handle, { list: storage.values().map(plain) }]);
      else if (storage) {
        const table = [...storage.entries].map(([key, word]) => [key, plain(word)] as const);
        image.push([handle, { table, fallback: storage.fallback && plain(storage.fallback) }]);
      } else image.push([handle, object instanceof Logic ? { bits: { ...object } } : `${object}`]);
    }
    return new Map(image.sort(([a], [b]) => a - b));
  }

  /** How many objects there are, whether or not they are still in use. */
  get count(): number {
    return this.objects.length - this.free.length;
  }

  get isDueForCollection(): boolean {
    return this.allowance < 0;
  }

  /**
   * Frees what neither the roots nor the constants lead to. Any number in the roots may be a handle, so
   * a chance match keeps an object for a while, and does no other harm.
   */
  collect(roots: Iterable<Int32Array>): void {
    const { objects } = this;
    const stamp = ++this.collections;
    const marks = new Uint8Array(objects.length);
    const pending: HeapObject[] = [];
    let work = 0;
    const mark = (handle: number): void => {
      const at = handle - FIRST_HANDLE;
      if (at < 0 || at >= marks.length || marks[at]) return;
      marks[at] = 1;
      if (objects[at] !== undefined) pending.push(objects[at]);
    };
    const markIn = (word: Word): void => forEachHandle(word, mark);
    this.constants.forEach(mark);
    for (const words of roots) {
      for (let at = 0; at < words.length; at++) if (words[at] >= FIRST_HANDLE) mark(words[at]);
      work += words.length >> 5;
    }
    for (let object = pending.pop(); object !== undefined; object = pending.pop()) {
      work++;
      if (!(object instanceof Version) || object.seen === stamp) continue;
      object.seen = stamp;
      const { storage, successor } = object;
      if (successor) {
        markIn(object.word);
        pending.push(successor);
      } else if (storage && storage.seen !== stamp) {
        storage.seen = stamp;
        storage.forEach(markIn);
        work += storage.size >> 2;
      }
    }
    objects.length = marks.lastIndexOf(1) + 1;
    this.free = [];
    for (let at = objects.length - 1; at >= 0; at--) {
      if (marks[at] && objects[at] !== undefined) continue;
      objects[at] = undefined;
      this.free.push(at);
    }
    for (const [text, handle] of this.interned)
      if (!marks[handle - FIRST_HANDLE]) this.interned.delete(text);
    this.allowance = LEAST_ALLOWANCE + work + (objects.length >> 2);
  }

  private objectOf(handle: Word): HeapObject | undefined {
    return typeof handle === "number" && handle >= FIRST_HANDLE
      ? this.objects[handle - FIRST_HANDLE]
      : undefined;
  }

  /** `bulk` is its size, beyond that of a small object. */
  private add(object: HeapObject, bulk: number): number {
    const at = this.free.pop() ?? this.objects.length;
    this.objects[at] = object;
    this.allowance -= 1 + bulk;
    return FIRST_HANDLE + at;
  }
}

/** A type that holds handles keeps each at a multiple of 32 bits, and is as wide as one. */
function forEachHandle(word: Word, visit: (handle: number) => void): void {
  if (typeof word === "number") return visit(word);
  if (word.width % 32 !== 0) return;
  const bytes = Buffer.from(word.value.toString(16).padStart(word.width / 4, "0"), "hex");
  for (let at = 0; at < bytes.length; at += 4) visit(bytes.readUInt32BE(at));
}
