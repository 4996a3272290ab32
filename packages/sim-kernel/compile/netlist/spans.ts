// Runs of bits, and an index that finds the ones that overlap.
import { append, remember } from "../../../support/maps.js";

/**
 * The bits from `low` up to but excluding `high` of the signal `home`. Limb `n` of the signal has
 * bits 32n to 32n + 31, and each word of an array starts a limb.
 */
export interface Span {
  readonly home: number;
  readonly low: number;
  readonly high: number;
}

function overlaps(a: Span, b: Span): boolean {
  return a.home === b.home && a.low < b.high && b.low < a.high;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.home === inner.home && outer.low <= inner.low && inner.high <= outer.high;
}

export function firstLimb(span: Span): number {
  return Math.floor(span.low / 32);
}

export function lastLimb(span: Span): number {
  return Math.floor((span.high - 1) / 32);
}

/** The bits of that limb which lie in the span, as a 32-bit integer. */
export function maskInLimb(span: Pick<Span, "low" | "high">, limb: number): number {
  const low = Math.max(span.low - limb * 32, 0);
  const high = Math.min(span.high - limb * 32, 32);
  return high <= low ? 0 : (-1 >>> (32 - high + low)) << low;
}

export function compareSpans(a: Span, b: Span): number {
  return a.home - b.home || a.low - b.low;
}

/** The same bits, as few spans as possible. */
export function mergeSpans(spans: readonly Span[]): Span[] {
  const merged: Span[] = [];
  const isSorted = spans.every((span, at) => at === 0 || compareSpans(spans[at - 1], span) <= 0);
  for (const span of isSorted ? spans : spans.toSorted(compareSpans)) {
    const last = merged.length > 0 ? merged[merged.length - 1] : undefined;
    if (last?.home !== span.home || last.high < span.low) merged.push(span);
    else if (last.high < span.high)
      merged[merged.length - 1] = { home: last.home, low: last.low, high: span.high };
  }
  return merged;
}

/** The bits of `spans` that are in none of `removed`. */
export function withoutSpans(spans: readonly Span[], removed: readonly Span[]): Span[] {
  const index = indexOfSpans(mergeSpans(removed));
  return spans.flatMap((span) => {
    const { home, high } = span;
    const left: Span[] = [];
    let low = span.low;
    for (const hole of index
      .overlapping(span)
      .map((entry) => entry.span)
      .sort(compareSpans)) {
      if (low < hole.low) left.push({ home, low, high: hole.low });
      low = hole.high;
    }
    return low < high ? [...left, { home, low, high }] : left;
  });
}

export interface Entry<T> {
  readonly span: Span;
  readonly value: T;
}

/** For a signal with many entries: the short ones under each of their limbs, and the long ones. */
interface LimbIndex<T> {
  readonly short: Map<number, Entry<T>[]>;
  readonly long: Entry<T>[];
}

/** Up to this many entries, or limbs, a plain search is quicker than an index. */
const FEW = 16;
const NO_ENTRIES: readonly never[] = [];

export class SpanIndex<T> {
  /** All the entries, while there are few. */
  private few: Entry<T>[] | undefined = [];
  /** After that, the entries of each home. */
  private byHome: (Entry<T>[] | undefined)[] = [];
  private byLimb: Map<number, LimbIndex<T>> | undefined;

  /** Give the number of signals if most of them will have entries. */
  constructor(signals = 0) {
    if (signals > 0) [this.few, this.byHome] = [undefined, new Array(signals).fill(undefined)];
  }

  add(span: Span, value: T): void {
    const entry = { span, value };
    if (!this.few) return this.file(entry);
    if (this.few.push(entry) <= FEW) return;
    for (const each of this.few) this.file(each);
    this.few = undefined;
  }

  inHome(home: number): readonly Entry<T>[] {
    return this.few?.filter(({ span }) => span.home === home) ?? this.byHome[home] ?? NO_ENTRIES;
  }

  overlapping(span: Span): Entry<T>[] {
    const found: Entry<T>[] = [];
    this.some(span, (entry) => void found.push(entry));
    return found;
  }

  /** Whether an entry that overlaps the span passes the test. */
  some(span: Span, test: (entry: Entry<T>) => boolean | void): boolean {
    const all = this.few ?? this.byHome[span.home];
    if (!all) return false;
    const isQuicker = all.length > FEW && lastLimb(span) - firstLimb(span) <= all.length;
    const index = isQuicker ? this.byLimb?.get(span.home) : undefined;
    const entries = index ? index.long : all;
    for (let at = 0; at < entries.length; at++)
      if (overlaps(entries[at].span, span) && test(entries[at])) return true;
    if (!index) return false;
    for (let first = firstLimb(span), limb = first; limb <= lastLimb(span); limb++) {
      for (const entry of index.short.get(limb) ?? NO_ENTRIES) {
        const isFirstSight = Math.max(firstLimb(entry.span), first) === limb;
        if (isFirstSight && overlaps(entry.span, span) && test(entry)) return true;
      }
    }
    return false;
  }

  touches(span: Span): boolean {
    return this.some(span, always);
  }

  private file(entry: Entry<T>): void {
    const { home } = entry.span;
    const all = this.byHome[home];
    if (!all) return void (this.byHome[home] = [entry]);
    if (all.push(entry) <= FEW) return;
    const index = remember((this.byLimb ??= new Map()), home, (): LimbIndex<T> => ({
      short: new Map(),
      long: [],
    }));
    for (const each of all.length === FEW + 1 ? all : [entry]) {
      const [first, last] = [firstLimb(each.span), lastLimb(each.span)];
      if (last - first > FEW) index.long.push(each);
      else for (let limb = first; limb <= last; limb++) append(index.short, limb, each);
    }
  }
}

function always(): boolean {
  return true;
}

/** One number for a bit of a signal: a small integer for bit 0, which is quick as a key. */
export function keyOfBit(home: number, bit: number): number {
  return bit === 0 ? home : -(home * 2 ** 28 + bit / 32);
}

/** A map whose keys are equal if they are the same bits. */
export class SpanMap<T> {
  private readonly byStart = new Map<number, Entry<T>[]>();

  /** The value for the span, which `make` gives the first time. */
  obtain(span: Span, make: () => T): T {
    const start = keyOfBit(span.home, span.low);
    const known = this.byStart.get(start)?.find((entry) => entry.span.high === span.high);
    if (known) return known.value;
    const value = make();
    append(this.byStart, start, { span, value });
    return value;
  }
}

export function keyOfSpan({ home, low, high }: Span): string {
  return `${home}:${low}-${high}`;
}

/** The span, cut at the ends of limbs. */
export function limbsOfSpan({ home, low, high }: Span): Span[] {
  const pieces: Span[] = [];
  for (let start = low; start < high; start += 32 - (start % 32))
    pieces.push({ home, low: start, high: Math.min(high, start + 32 - (start % 32)) });
  return pieces;
}

export function indexOfSpans(spans: readonly Span[]): SpanIndex<undefined> {
  const index = new SpanIndex<undefined>();
  for (const span of spans) index.add(span, undefined);
  return index;
}
