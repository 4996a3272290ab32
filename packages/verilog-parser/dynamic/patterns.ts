// Writes a value of any type as an assignment pattern, as `%p` does (IEEE 1800-2017 21.2.1.7).
import { type DataType, isContainer, isStruct, widthOf } from "../types/data-type.js";
import { type Logic, ones } from "../values/logic.js";
import { formatGeneral } from "../values/real-text.js";
import { bitsToReal } from "../values/real.js";
import { elementsIn } from "./arrays.js";
import type { ObjectHeap } from "./heap.js";
import { enumNamer } from "./strings.js";
import { integerReader, integerWord, partOf, toLogic, type Word } from "./words.js";

/** If it `isExact`, values that differ never read the same. */
export function describer(
  heap: ObjectHeap,
  type: DataType,
  isExact = false,
): (word: Word) => string {
  const braces = (items: readonly string[]): string => `'{${items.join(", ")}}`;
  if (isStruct(type)) {
    // A union is shown as its first member.
    const members = type.members.slice(0, type.isUnion && !isExact ? 1 : undefined);
    const parts = members.map((member) => describer(heap, member.type, isExact));
    return (word) =>
      braces(
        members.map(
          ({ name, type, offset }, at) => `${name}:${parts[at](partOf(word, offset, type))}`,
        ),
      );
  }
  if (type.kind === "associative-array") {
    const { index } = type;
    const element = describer(heap, type.element, isExact);
    const ofIndex = index && describer(heap, index, isExact);
    return (word) => {
      const table = heap.table(word);
      const items = table.keys().map((key) => {
        const shown =
          typeof key === "string" ? `"${key}"` : ofIndex ? ofIndex(integerWord(key, index)) : key;
        return `${shown}:${element(table.entries.get(key)!)}`;
      });
      return braces(items);
    };
  }
  if (type.kind === "unpacked-array" || isContainer(type)) {
    const element = describer(heap, type.element, isExact);
    return (word) => braces(elementsIn(heap, word, type).map((each) => element(each)));
  }
  if (type.kind === "string")
    return (word) => (isExact ? JSON.stringify(heap.text(word)) : `"${heap.text(word)}"`);
  if (type.kind === "chandle") return () => "null";
  if (type.kind === "real")
    return (word) => formatGeneral(bitsToReal(word as Logic), isExact ? 17 : 6);
  const read = integerReader(type);
  const number = (word: Word): string => {
    const known = read(word);
    if (known !== undefined) return String(known);
    const bits = toLogic(word, widthOf(type));
    return isExact ? bits.toBinary() : unknownDigit(bits);
  };
  if (type.kind !== "enum") return number;
  const nameOf = enumNamer(type);
  return (word) => nameOf(word) || number(word);
}

/** As `%d` prints a value with X or Z bits. */
export function unknownDigit({ width, value, unknown }: Logic): string {
  const xs = value & unknown;
  if (xs !== 0n) return xs === ones(width) ? "x" : "X";
  return unknown === ones(width) ? "z" : "Z";
}
