// Items to bytes or bits, and the stream of bits that packing and unpacking share.
import { refuseUnknownOptions } from "../../../support/names.js";
import {
  type Field,
  type ScalarField,
  checkValue,
  describeField,
  isPacked,
  isScalar,
  ordinalOf,
} from "../language/fields.js";
import { type Int, toInt } from "../language/integers.js";
import type { AnyStruct, Item } from "../language/rules.js";
import { membersIn } from "./check.js";
import { formatItem } from "./compare.js";

/** How to lay an item out. */
export interface PackOptions {
  /**
   * "low-first", the default, starts at the lowest bit of the first field and of the first byte.
   * "high-first" starts at the highest of each, as network headers do.
   */
  readonly order?: "low-first" | "high-first";
  /** Gets a line for each field: its bit offset, path, bits and value. */
  readonly trace?: (line: string) => void;
}

export function traceLine(
  offset: number,
  path: string,
  field: ScalarField,
  code: Int,
  value: unknown,
): string {
  const bits = BigInt.asUintN(field.width, BigInt(code)).toString(2).padStart(field.width, "0");
  return `${String(offset).padStart(5)}  ${path} = ${field.width}'b${bits} (${formatItem(field, value)})`;
}

export function packItem(
  struct: AnyStruct,
  item: unknown,
  unit: Unit,
  options: PackOptions = {},
): number[] {
  refuseUnknownOptions("pack()", options, ["order", "trace"]);
  const stream = new BitStream([], unit, options.order);
  const write = (field: Field, value: unknown, path: string): void => {
    if (!isPacked(field)) return;
    if (isScalar(field)) {
      checkValue(field, value, path);
      const ordinal = ordinalOf(field, value);
      const code = field.kind === "enum" ? field.codes[ordinal as number] : ordinal;
      options.trace?.(traceLine(stream.offset, path, field, code, value));
      stream.write(code, field.width);
    } else if (field.kind === "struct" && typeof value === "object" && value !== null) {
      for (const { name, field: part } of membersIn(field, value as Item)) {
        write(part, (value as Item)[name], `${path}.${name}`);
      }
    } else if ("element" in field && (value as unknown[] | undefined)?.length !== undefined) {
      const elements = value as ArrayLike<unknown>;
      for (let i = 0; i < elements.length; i++) write(field.element, elements[i], `${path}[${i}]`);
    } else {
      throw new TypeError(`${path}: ${String(value)} is not a ${describeField(field)}`);
    }
  };
  write(struct, item, struct.name);
  return stream.units;
}

/** The bits in each entry of the array. */
export type Unit = 1 | 8;

/** The widest piece that 32-bit operators handle. */
const PIECE = 24;

/** Reads and writes fields in an array of bytes or of bits, in either order. */
export class BitStream {
  /** How many bits have been read or written. */
  offset = 0;
  private readonly highFirst: boolean;

  constructor(
    readonly units: number[],
    private readonly unit: Unit,
    order = "low-first",
  ) {
    if (order !== "low-first" && order !== "high-first") {
      throw new RangeError(`the order is "low-first" or "high-first", not "${order}"`);
    }
    this.highFirst = order === "high-first";
  }

  get bitsLeft(): number {
    return this.units.length * this.unit - this.offset;
  }

  /** Appends the low `width` bits of a value, in two's complement. */
  write(value: Int, width: number): void {
    if (width <= PIECE) return this.writePiece(Number(value), width);
    for (const [low, size] of this.pieces(width)) {
      this.writePiece(Number(BigInt.asUintN(size, BigInt(value) >> BigInt(low))), size);
    }
  }

  /** The next `width` bits, unsigned. */
  read(width: number): Int {
    if (width <= PIECE) return this.readPiece(width);
    let value = 0n;
    for (const [low, size] of this.pieces(width)) {
      value |= BigInt(this.readPiece(size)) << BigInt(low);
    }
    return toInt(value);
  }

  /** The lowest bit and the size of each piece of a wide field, in the stream's order. */
  private pieces(width: number): [number, number][] {
    const pieces: [number, number][] = [];
    for (let low = 0; low < width; low += PIECE) pieces.push([low, Math.min(PIECE, width - low)]);
    return this.highFirst ? pieces.reverse() : pieces;
  }

  private writePiece(value: number, width: number): void {
    if (this.isWholeUnit(width)) {
      this.offset += width;
      return void this.units.push(value & ((1 << width) - 1));
    }
    for (let i = 0; i < width; i++, this.offset++) {
      if (this.offset % this.unit === 0) this.units.push(0);
      const bit = (value >> this.place(i, width)) & 1;
      this.units[this.units.length - 1] |= bit << this.place(this.offset % this.unit, this.unit);
    }
  }

  private readPiece(width: number): number {
    if (this.isWholeUnit(width)) return this.units[(this.offset += width) / width - 1];
    let value = 0;
    for (let i = 0; i < width; i++, this.offset++) {
      const unit = this.units[Math.floor(this.offset / this.unit)];
      const bit = (unit >> this.place(this.offset % this.unit, this.unit)) & 1;
      value |= bit << this.place(i, width);
    }
    return value;
  }

  private isWholeUnit(width: number): boolean {
    return width === this.unit && this.offset % width === 0;
  }

  /** The significance of the `nth` bit sent of `width`. */
  private place(nth: number, width: number): number {
    return this.highFirst ? width - 1 - nth : nth;
  }
}
