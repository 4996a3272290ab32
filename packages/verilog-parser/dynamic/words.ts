// Values as containers keep them, and as the operations on strings and containers pass them.
import { type DataType, isPacked, widthOf } from "../types/data-type.js";
import { initialValueOf } from "../types/relations.js";
import { Logic } from "../values/logic.js";

/**
 * The bits of one value of any type. They are an unsigned number just when there are at most 32 and
 * all are known, which is so for every handle.
 */
export type Word = number | Logic;

export function toWord(bits: Logic): Word {
  return bits.width <= 32 && bits.isKnown ? Number(bits.value) : bits;
}

export function toLogic(word: Word, width: number): Logic {
  return typeof word === "number" ? new Logic(width, BigInt(word)) : word;
}

export function initialWord(type: DataType): Word {
  return toWord(initialValueOf(type));
}

export function isSameWord(a: Word, b: Word | undefined): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && a.equals(b));
}

/** The member or element of this type that lies at `offset`. */
export function partOf(word: Word, offset: number, type: DataType): Word {
  return toWord(toLogic(word, 32).slice(offset, widthOf(type)));
}

/** Reads integers of a type exactly. Gives undefined for one with X or Z bits. */
export function integerReader(type: DataType): (word: Word) => number | bigint | undefined {
  const signed = isPacked(type) && type.signed;
  const spare = signed ? 32 - type.width : 0;
  return (word) => {
    if (typeof word === "number") return signed ? (word << spare) >> spare : word;
    if (!word.isKnown) return undefined;
    const exact = word.toBigInt(signed);
    // Equal integers must be one key of a Map, whatever their width.
    return Number.isSafeInteger(Number(exact)) ? Number(exact) : exact;
  };
}

/** Reads indices and counts of a type. Gives NaN for one with X or Z bits. */
export function numberReader(type: DataType): (word: Word) => number {
  const read = integerReader(type);
  return (word) => Number(read(word) ?? NaN);
}

export function integerWord(value: number | bigint, type: DataType): Word {
  return toWord(new Logic(widthOf(type), BigInt(value)));
}

/** The characters in some bits. X and Z count as 0, and zero bytes are left out (6.16). */
export function textOfBits({ value, unknown }: Logic): string {
  const digits = (value & ~unknown).toString(16);
  const bytes = Buffer.from(digits.length % 2 ? `0${digits}` : digits, "hex");
  return bytes.toString("latin1").replaceAll("\0", "");
}

export function bitsOfText(text: string, width = 8 * text.length): Logic {
  return new Logic(width, BigInt(`0x0${Buffer.from(text, "latin1").toString("hex")}`));
}
