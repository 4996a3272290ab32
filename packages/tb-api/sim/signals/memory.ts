// An array of the design, whose words are signals.
import { type Range, sizeOf } from "../../../verilog-parser/index.js";
import { guardMembers, isIndex } from "../errors.js";
import type { Signal } from "./signal.js";

/** A memory, or any other array of variables or nets. */
export class Memory<Word extends Signal = Signal> {
  /** Its hierarchical name, such as `top.ram.mem`. */
  readonly path: string;
  /** The number of bits in a word. */
  readonly width: number;
  /** The number of words. */
  readonly length: number;
  /** @internal */
  readonly dimensions: readonly Range[];
  private readonly word: (position: number, path: string) => Signal;

  /** @internal */
  constructor(
    path: string,
    { width, dimensions }: { width: number; dimensions: readonly Range[] },
    word: (position: number, path: string) => Signal,
  ) {
    this.path = path;
    this.width = width;
    this.length = dimensions.reduce((words, range) => words * sizeOf(range), 1);
    this.dimensions = dimensions;
    this.word = word;
  }

  /** The word at an index as the Verilog would write it; one index for each dimension. */
  at(...indices: number[]): Word {
    const { dimensions } = this;
    const path = `${this.path}${indices.map((index) => `[${index}]`).join("")}`;
    const offsets = dimensions.map((range, at) => offsetIn(range, indices[at]));
    if (indices.length !== dimensions.length || offsets.includes(-1)) {
      const declared = dimensions.map(({ left, right }) => `[${left}:${right}]`).join("");
      throw new RangeError(`there is no ${path}: the array is declared ${declared}`);
    }
    const position = offsets.reduce((sum, offset, at) => sum * sizeOf(dimensions[at]) + offset, 0);
    return this.word(position, path) as Word;
  }

  /** @internal Without these, a write to `mem.value` would be lost in silence. */
  get value(): never {
    throw new TypeError(`${this.path} is an array: choose a word with .at(index)`);
  }

  /** @internal */
  set value(_: unknown) {
    void this.value;
  }
}

guardMembers(Memory.prototype, ({ path }, name, writing) =>
  writing || isIndex(name)
    ? `${path} is an array: choose a word with .at(${isIndex(name) ? name : "index"})`
    : undefined,
);

/** Words lie in the order of their indices; -1 outside the range. */
function offsetIn(range: Range, index: number): number {
  const offset = index - Math.min(range.left, range.right);
  return Number.isInteger(offset) && offset >= 0 && offset < sizeOf(range) ? offset : -1;
}
