// Text pieced together from files and macros, which remembers where each piece came from.
import type { Expansion, SourceLocation } from "../diagnostics/location.js";

/** A file's name and the offsets at which its lines start. */
interface Origin {
  readonly file: string;
  readonly lineStarts: readonly number[];
  /** The number of the first line, which `line can change. */
  readonly firstLine: number;
}

/** The text from `start` up to the next span is the origin's text from `offset`. */
interface Span {
  readonly start: number;
  /** Absent for text that is in no file, such as a -D macro's: it lies where it is used. */
  readonly origin: Origin | undefined;
  readonly offset: number;
  readonly via: Expansion | undefined;
}

/** About what a span takes in memory. */
const SPAN_BYTES = 64;

export class MappedText {
  /** Whether locations get a `place`, by which uses and declarations can be put in order. */
  hasPlaces = false;

  constructor(
    readonly text: string,
    readonly spans: readonly Span[],
    private readonly spanStarts = spans.map((span) => span.start),
  ) {}

  static ofFile(file: string, text: string, via?: Expansion): MappedText {
    const lineStarts = [0];
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
      lineStarts.push(at + 1);
    }
    const origin = { file, lineStarts, firstLine: 1 };
    return new MappedText(text, [{ start: 0, origin, offset: 0, via }]);
  }

  static withoutFile(text: string, via?: Expansion): MappedText {
    return new MappedText(text, [{ start: 0, origin: undefined, offset: 0, via }]);
  }

  /** The same text of one file, with the line after `offset` called `line` of `file`. */
  renumbered(offset: number, file: string, line: number): MappedText {
    const spans = this.spans.map((span) => {
      const lineStarts = span.origin?.lineStarts ?? [0];
      const firstLine = line - lastAtOrBefore(lineStarts, offset) - 1;
      return { ...span, origin: { file, lineStarts, firstLine } };
    });
    return new MappedText(this.text, spans);
  }

  spanIndexAt(offset: number): number {
    return lastAtOrBefore(this.spanStarts, offset);
  }

  locate(offset: number): SourceLocation {
    const span = this.spans[this.spanIndexAt(offset)];
    const { origin, via } = span;
    if (!origin) return via?.location ?? { file: "<command line>", line: 1, column: offset + 1 };
    const position = span.offset + offset - span.start;
    const index = lastAtOrBefore(origin.lineStarts, position);
    const { file } = origin;
    const line = index + origin.firstLine;
    const column = position - origin.lineStarts[index] + 1;
    const location = via ? { file, line, column, via } : { file, line, column };
    if (this.hasPlaces) Object.defineProperty(location, "place", { value: { text: this, offset } });
    return location;
  }
}

export class TextBuilder {
  private text = "";
  private readonly spans: Span[] = [];

  get length(): number {
    return this.text.length;
  }

  /** About how many bytes of memory the text takes, with its map. */
  get weight(): number {
    return this.text.length + SPAN_BYTES * this.spans.length;
  }

  /** Adds a part of `source`. With `via`, that is how the part came here. */
  append(source: MappedText, start = 0, end = source.text.length, via?: Expansion): void {
    if (start >= end) return;
    for (let index = source.spanIndexAt(start); index < source.spans.length; index++) {
      const span = source.spans[index];
      if (span.start >= end) break;
      const from = Math.max(span.start, start);
      this.spans.push({
        start: this.text.length + from - start,
        origin: span.origin,
        offset: span.offset + from - span.start,
        via: via ?? span.via,
      });
    }
    this.text += source.text.slice(start, end);
  }

  /** Adds text that stands in for what `source` has at `offset`. */
  substitute(text: string, source: MappedText, offset: number, via?: Expansion): void {
    const span = source.spans[source.spanIndexAt(offset)];
    this.spans.push({
      start: this.text.length,
      origin: span.origin,
      offset: span.offset + offset - span.start,
      via: via ?? span.via,
    });
    this.text += text;
  }

  finish(): MappedText {
    return this.spans.length > 0
      ? new MappedText(this.text, this.spans)
      : MappedText.withoutFile("");
  }
}

/** The index of the last of the ascending numbers that is not above `value`. */
function lastAtOrBefore(numbers: readonly number[], value: number): number {
  let low = 0;
  let high = numbers.length - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (numbers[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
