// An array that $readmem or $writemem is given as a value: a container, a part of a larger variable, or an
// automatic one (IEEE 1800-2017 21.4.1, 21.5). Its elements are taken out, changed, and put together again.
import {
  type ContainerType,
  dimensionsOf,
  isPacked,
  isTwoState,
  Logic,
  type Range,
  sizeOf,
  typeName,
  type UnpackedArrayType,
  widthOf,
  type Word,
  wordTypeOf,
} from "../../../../verilog-parser/index.js";
import { limbCount } from "../../../image/limbs.js";
import { forEachLimbOf } from "../../state/bits.js";
import { readVector } from "../../state/memory.js";
import type { Argument } from "../call/argument.js";
import type { WordArray } from "../call/array-view.js";
import type { DynamicValues } from "../call/call.js";
import { ImageError } from "./memory-image.js";

type Table = ReturnType<DynamicValues["heap"]["table"]>;

export class ValueArray implements WordArray {
  readonly name: string;
  readonly lowest: number;
  readonly highest: number | bigint;
  readonly stride: number;
  readonly width: number;
  /** Present for an associative array. */
  readonly addresses: readonly bigint[] | undefined;
  origin: bigint | undefined;
  private readonly type: ContainerType | UnpackedArrayType;
  /** The elements: a copy of an associative array, or else a list from the lowest index up. */
  private readonly table: Table | undefined;
  private readonly words: Word[] = [];
  private readonly inner: readonly Range[];
  private readonly isTwoState: boolean;
  private isChanged = false;

  constructor(
    private readonly dynamic: DynamicValues,
    private readonly argument: Argument,
    private readonly frame: number,
  ) {
    const type = (this.type = argument.info.dataType as ContainerType | UnpackedArrayType);
    const whole = dynamic.reader(argument)(frame);
    this.name = typeName(type);
    this.inner = dimensionsOf(type.element);
    this.width = widthOf(wordTypeOf(type.element));
    this.stride = widthOf(type.element) / this.width;
    this.isTwoState = isTwoState({ dataType: type.element });
    if (type.kind === "associative-array") {
      const bits = type.index ? widthOf(type.index) : 64;
      this.table = dynamic.heap.table(whole).copy();
      // A negative index has the address of its bits.
      this.addresses = this.table
        .keys()
        .map(BigInt)
        .map((key) => (key < 0 ? BigInt.asUintN(bits, key) : key));
      this.lowest = 0;
      this.highest = this.addresses.reduce((a, b) => (a > b ? a : b), 2n ** BigInt(bits) - 1n);
      return;
    }
    this.words = this.reordered(dynamic.library.elementsIn(dynamic.heap, whole, type));
    this.lowest = type.kind === "unpacked-array" ? Math.min(type.range.left, type.range.right) : 0;
    this.highest = this.lowest + this.words.length - 1;
  }

  store(position: number, limbs: Int32Array): void {
    const { library } = this.dynamic;
    const read = readVector(limbs, 0, this.width);
    const bits = this.isTwoState ? new Logic(this.width, read.value & ~read.unknown) : read;
    const [element, offset] = this.locate(position);
    const word = library.toWord(
      this.stride === 1 ? bits : this.elementAt(element).replace(offset, bits),
    );
    if (this.table) this.enter(this.table, this.keyOf(element), word);
    else this.words[element] = word;
    this.isChanged = true;
  }

  limbsAt(position: number): Int32Array {
    const [element, offset] = this.locate(position);
    const limbs = new Int32Array(2 * limbCount({ width: this.width, real: false }));
    forEachLimbOf(
      0,
      this.elementAt(element).slice(offset, this.width),
      { real: false },
      (limb, value, unknown, mask) => limbs.set([value & mask, unknown & mask], limb >> 2),
    );
    return limbs;
  }

  /** Assigns what has been stored. */
  finish(): void {
    if (!this.isChanged) return;
    const { type, dynamic, table, words } = this;
    const { heap, library } = dynamic;
    const whole =
      type.kind === "unpacked-array"
        ? library.flattened(this.reordered(words), type.element)
        : table
          ? heap.addStorage(table)
          : heap.addList(words);
    dynamic.writer(this.argument)(this.frame, whole);
  }

  private enter(table: Table, key: number | bigint, word: Word): void {
    const { MOST_ENTRIES } = this.dynamic.library;
    table.apply(table.entries.has(key) ? "replace" : "insert", key, word);
    if (table.size > MOST_ENTRIES)
      throw new ImageError(`an associative array can have at most ${MOST_ENTRIES} entries`);
  }

  /** Between the order from left to right and that of rising indices. */
  private reordered(words: Word[]): Word[] {
    const { type } = this;
    return type.kind === "unpacked-array" && type.range.left > type.range.right
      ? words.toReversed()
      : words;
  }

  /** Of an associative array's element, as `integerReader` would give it. */
  private keyOf(element: number): number | bigint {
    const index = "index" in this.type ? this.type.index : undefined;
    const address = this.origin! + BigInt(element);
    const key =
      index && isPacked(index) && index.signed ? BigInt.asIntN(index.width, address) : address;
    return Number.isSafeInteger(Number(key)) ? Number(key) : key;
  }

  private elementAt(element: number): Logic {
    const { library } = this.dynamic;
    const type = this.type.element;
    const word = this.table ? this.table.at(this.keyOf(element)) : this.words[element];
    return library.toLogic(word ?? library.initialWord(type), widthOf(type));
  }

  /** The element that holds a word, counted from position 0, and where it lies in that. A file has each dimension from its lowest index up. */
  private locate(position: number): [number, number] {
    let [rest, offset, step] = [position, 0, this.width];
    for (const range of this.inner.toReversed()) {
      const size = sizeOf(range);
      const at = rest - size * Math.floor(rest / size);
      offset += step * (range.left > range.right ? at : size - 1 - at);
      [rest, step] = [Math.floor(rest / size), step * size];
    }
    return [rest, offset];
  }
}
