// The contents of queues, dynamic arrays and associative arrays.
//
// A container is a value: it never changes, so that assigning or passing one only copies its handle.
// An edit still takes constant time, because the new version takes over the old one's storage. The old
// one keeps the edit that would undo it, and gets storage of its own only if it is ever read again.
import type { Word } from "./words.js";

/** An index of an associative array, or a position in a list. */
export type Key = number | bigint | string;

export type Edit = "replace" | "insert" | "remove";

const UNDO = { replace: "replace", insert: "remove", remove: "insert" } as const;

/** A queue or a dynamic array, in a ring. */
export class List {
  size: number;
  /** How many edits it has had, and the last collection that found it in use. */
  edits = 0;
  seen = 0;
  private head = 0;

  constructor(private ring: Word[]) {
    this.size = ring.length;
  }

  at(position: number): Word {
    return this.ring[this.slot(position)];
  }

  values(from = 0, to = this.size): Word[] {
    const [start, end] = [this.head + from, this.head + to];
    const { ring } = this;
    if (end <= ring.length) return ring.slice(start, end);
    return ring
      .slice(start)
      .concat(ring.slice(Math.max(start - ring.length, 0), end - ring.length));
  }

  copy(): List {
    return new List(this.values());
  }

  forEach(visit: (word: Word) => void): void {
    for (let position = 0; position < this.size; position++) visit(this.at(position));
  }

  /** Gives the word that was replaced or removed. It moves the shorter side, so both ends are quick. */
  apply(edit: Edit, key: Key, word: Word): Word {
    const position = key as number;
    const before = edit === "insert" ? 0 : this.at(position);
    const isNearFront = position < this.size >> 1;
    if (edit === "insert") {
      if (this.size === this.ring.length) this.grow();
      this.size++;
      if (isNearFront) this.head = this.slot(this.ring.length - 1);
      this.shift(isNearFront ? 0 : this.size - 1, position);
    }
    if (edit !== "remove") this.ring[this.slot(position)] = word;
    else {
      this.shift(position, isNearFront ? 0 : this.size - 1);
      if (isNearFront) this.head = this.slot(1);
      this.size--;
    }
    return before;
  }

  private slot(position: number): number {
    const slot = this.head + position;
    return slot < this.ring.length ? slot : slot - this.ring.length;
  }

  /** Moves a gap from one position to another. */
  private shift(from: number, to: number): void {
    const step = from < to ? 1 : -1;
    for (let at = from; at !== to; at += step) this.ring[this.slot(at)] = this.at(at + step);
  }

  private grow(): void {
    const ring = this.values();
    for (let spare = this.size + 4; spare > 0; spare--) ring.push(0);
    this.ring = ring;
    this.head = 0;
  }
}

/** The order of the keys is dropped after this many changes, unless it has been asked for again. */
const MOST_UNASKED_CHANGES = 32;

/** An associative array. */
export class Table {
  edits = 0;
  seen = 0;
  private sorted: Key[] | undefined;
  private unaskedChanges = 0;

  constructor(
    readonly entries: Map<Key, Word>,
    /** What its pattern gave as `default:`. */
    readonly fallback?: Word,
  ) {}

  get size(): number {
    return this.entries.size;
  }

  at(key: Key): Word | undefined {
    return this.entries.get(key);
  }

  /** In ascending order. */
  keys(): readonly Key[] {
    this.unaskedChanges = 0;
    return (this.sorted ??= [...this.entries.keys()].sort((a, b) => (a < b ? -1 : 1)));
  }

  values(): Word[] {
    return this.keys().map((key) => this.entries.get(key)!);
  }

  copy(): Table {
    return new Table(new Map(this.entries), this.fallback);
  }

  forEach(visit: (word: Word) => void): void {
    this.entries.forEach((word) => visit(word));
    if (this.fallback !== undefined) visit(this.fallback);
  }

  apply(edit: Edit, key: Key, word: Word): Word {
    const before = this.entries.get(key) ?? 0;
    if (edit === "remove") this.entries.delete(key);
    else this.entries.set(key, word);
    if (edit === "replace" || !this.sorted) return before;
    if (++this.unaskedChanges > MOST_UNASKED_CHANGES) this.sorted = undefined;
    else if (edit === "insert") this.sorted.splice(rankOf(this.sorted, key), 0, key);
    else this.sorted.splice(rankOf(this.sorted, key), 1);
    return before;
  }
}

/** How many of the sorted keys are less than this one. */
export function rankOf(keys: readonly Key[], key: Key): number {
  let [low, high] = [0, keys.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return low;
}

export type Storage = List | Table;

const MOST_EDITS_FOLLOWED = 8;

/** One value that a container has had. */
export class Version {
  readonly size: number;
  storage: Storage | undefined;
  seen = 0;
  /** Once it has given its storage away: who took it, and the edit that leads back from there. */
  successor: Version | undefined = undefined;
  word: Word = 0;
  private edit: Edit = "replace";
  private key: Key = 0;

  constructor(storage: Storage) {
    this.storage = storage;
    this.size = storage.size;
  }

  /**
   * One element. A list must have it, and a table may give undefined. A version that is only a few edits old needs no
   * storage for this, which matters to an assertion that samples a long queue at every clock.
   */
  at(key: Key): Word | undefined {
    if (this.storage) return this.storage.at(key as number);
    const recent: Version[] = [this];
    let newest = this.successor!;
    for (; !newest.storage && recent.length < MOST_EDITS_FOLLOWED; newest = newest.successor!)
      recent.push(newest);
    if (!newest.storage) return this.read().at(key as number);
    let place = key as number;
    for (const { edit, key: edited, word } of recent) {
      if (edited === place && edit !== "remove") return word;
      if (newest.storage instanceof Table) {
        if (edited === place) return undefined;
      } else if (edit !== "replace" && (edited as number) <= place)
        place += edit === "insert" ? -1 : 1;
    }
    return newest.storage.at(place);
  }

  read(): Storage {
    return this.storage ?? this.restore();
  }

  edited(edit: Edit, key: Key, word: Word): Version {
    const storage = this.read();
    // An old version keeps all its successors alive. A fresh start now and then bounds their number.
    if (++storage.edits > storage.size + 256) {
      const fresh = storage.copy();
      fresh.apply(edit, key, word);
      return new Version(fresh);
    }
    this.word = storage.apply(edit, key, word);
    this.edit = UNDO[edit];
    this.key = key;
    this.storage = undefined;
    return (this.successor = new Version(storage));
  }

  private restore(): Storage {
    const chain: Version[] = [this];
    let newest = this.successor!;
    for (; !newest.storage; newest = newest.successor!) chain.push(newest);
    const storage = newest.storage.copy();
    for (const { edit, key, word } of chain.reverse()) storage.apply(edit, key, word);
    this.successor = undefined;
    return (this.storage = storage);
  }
}
