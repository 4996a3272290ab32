// An array that $readmem or $writemem is given as a value: a container, a part of a larger variable, or an
// automatic one (IEEE 1800-2017 21.4.1, 21.5). Its elements are taken out, changed, and put together again.
import {
  type ContainerType,
  type DataType,
  dimensionsOf,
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

export class ValueArray implements WordArray {
  readonly name: string;
  readonly lowest: number;
  readonly highest: number;
  readonly stride: number;
  readonly width: number;
  /** Present for an associative array. */
  readonly addresses: readonly number[] | undefined;
  private readonly type: ContainerType | UnpackedArrayType;
  private readonly elements: Map<number, Word>;
  private readonly inner: readonly Range[];
  private readonly isTwoState: boolean;
  private isChanged = false;

  constructor(
    private readonly dynamic: DynamicValues,
    private readonly argument: Argument,
    private readonly frame: number,
  ) {
    const type = (this.type = argument.info.dataType as ContainerType | UnpackedArrayType);
    const words = dynamic.library.elementsIn(dynamic.heap, this.whole, type);
    this.name = typeName(type);
    this.inner = dimensionsOf(type.element);
    this.width = widthOf(wordTypeOf(type.element));
    this.stride = widthOf(type.element) / this.width;
    this.isTwoState = isTwoState({ dataType: type.element });
    if (type.kind === "associative-array") {
      const bits = type.index ? widthOf(type.index) : Infinity;
      // A negative index has the address of its bits.
      const addresses = dynamic.heap
        .table(this.whole)
        .keys()
        .map((key) => (Number(key) < 0 ? Number(key) + 2 ** bits : Number(key)));
      this.elements = new Map(addresses.map((address, at) => [address, words[at]]));
      this.addresses = addresses;
      [this.lowest, this.highest] = [
        0,
        Math.min(2 ** bits, Math.floor(Number.MAX_SAFE_INTEGER / this.stride)) - 1,
      ];
      return;
    }
    const { left, right } =
      type.kind === "unpacked-array" ? type.range : { left: 0, right: Infinity };
    this.elements = new Map(words.map((word, at) => [left > right ? left - at : left + at, word]));
    this.lowest = Math.min(left, right);
    this.highest = this.lowest + words.length - 1;
  }

  store(position: number, limbs: Int32Array): void {
    const { library } = this.dynamic;
    const read = readVector(limbs, 0, this.width);
    const bits = this.isTwoState ? new Logic(this.width, read.value & ~read.unknown) : read;
    const [address, offset] = this.locate(position);
    this.elements.set(
      address,
      library.toWord(this.stride === 1 ? bits : this.elementAt(address).replace(offset, bits)),
    );
    this.isChanged = true;
  }

  limbsAt(position: number): Int32Array {
    const [address, offset] = this.locate(position);
    const limbs = new Int32Array(2 * limbCount({ width: this.width, real: false }));
    forEachLimbOf(
      0,
      this.elementAt(address).slice(offset, this.width),
      { real: false },
      (limb, value, unknown, mask) => limbs.set([value & mask, unknown & mask], limb >> 2),
    );
    return limbs;
  }

  /** Assigns what has been stored. */
  finish(): void {
    if (!this.isChanged) return;
    const { type, dynamic, elements } = this;
    const { heap, library } = dynamic;
    const assign = (word: Word): void => dynamic.writer(this.argument)(this.frame, word);
    if (type.kind === "unpacked-array")
      return assign(library.flattened([...elements.values()], type.element));
    if (type.kind !== "associative-array") return assign(heap.addList([...elements.values()]));
    const table = heap.table(this.whole).copy();
    const index: DataType | undefined = type.index;
    const half = index && "signed" in index && index.signed ? 2 ** (index.width - 1) : Infinity;
    for (const [address, word] of elements)
      if (address <= this.highest)
        table.entries.set(address < half ? address : address - 2 * half, word);
    assign(heap.addStorage(table));
  }

  private get whole(): Word {
    return this.dynamic.reader(this.argument)(this.frame);
  }

  private elementAt(address: number): Logic {
    const { library } = this.dynamic;
    const { element } = this.type;
    return library.toLogic(
      this.elements.get(address) ?? library.initialWord(element),
      widthOf(element),
    );
  }

  /** The address of a word, and where it lies in that element. A file has each dimension from its lowest index up. */
  private locate(position: number): [number, number] {
    let [rest, offset, step] = [position, 0, this.width];
    for (const range of this.inner.toReversed()) {
      const size = sizeOf(range);
      offset += step * (range.left > range.right ? rest % size : size - 1 - (rest % size));
      [rest, step] = [Math.floor(rest / size), step * size];
    }
    return [this.lowest + rest, offset];
  }
}
