// Finds the buckets that hold a value, quickly however many there are.
import { getOrAdd } from "../../../support/collections.js";
import { type Normal, type Pattern, Span, ValueSet, normalize } from "./values.js";

/** The most members of a set that are tried one by one. */
const MAX_TRIED = 1 << 16;

interface Entry<T> {
  readonly set: T;
  readonly bucket: number;
}

export class Matcher {
  private readonly singles = new Map<Normal, number[]>();
  /** Ranges that do not overlap, in order, for a binary search. */
  private readonly spans: Entry<Span>[] = [];
  private readonly others: Entry<ValueSet>[] = [];

  constructor(buckets: readonly (readonly Pattern[])[]) {
    const spans: Entry<Span>[] = [];
    for (const [bucket, patterns] of buckets.entries()) {
      for (const set of patterns) {
        if (set instanceof Span) spans.push({ set, bucket });
        else if (set instanceof ValueSet) this.others.push({ set, bucket });
        else getOrAdd(this.singles, normalize(set), () => []).push(bucket);
      }
    }
    spans.sort((a, b) => Number(a.set.low > b.set.low) - Number(a.set.low < b.set.low));
    for (const entry of spans) {
      const last = this.spans.at(-1);
      (last && entry.set.low <= last.set.high ? this.others : this.spans).push(entry);
    }
  }

  /** Each bucket once. */
  match(value: Normal): number[] {
    const found = this.singles.get(value)?.slice() ?? [];
    const span = this.spanAt(value);
    if (span) found.push(span.bucket);
    for (const { set, bucket } of this.others) if (set.has(value)) found.push(bucket);
    return found.length > 1 ? [...new Set(found)] : found;
  }

  /** Whether it matches every value of the pattern. When in doubt it says no. */
  covers(pattern: Pattern): boolean {
    if (!(pattern instanceof ValueSet)) return this.match(normalize(pattern)).length > 0;
    const encloses = ({ set }: Entry<ValueSet>): boolean =>
      set instanceof Span && pattern instanceof Span
        ? set.has(pattern.low) && set.has(pattern.high)
        : String(set) === String(pattern);
    if (this.spans.some(encloses) || this.others.some(encloses)) return true;
    let tried = 0;
    for (const member of pattern.members()) {
      if (++tried > MAX_TRIED || !this.covers(member)) return false;
    }
    return tried > 0;
  }

  private spanAt(value: Normal): Entry<Span> | undefined {
    if (typeof value === "string") return undefined;
    let [low, high] = [0, this.spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.spans[middle].set.high < value) low = middle + 1;
      else high = middle;
    }
    return low < this.spans.length && this.spans[low].set.has(value) ? this.spans[low] : undefined;
  }
}
