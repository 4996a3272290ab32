// Random data types. In the plain Verilog a value of any type is one vector, with the first member or
// the leftmost element on top. Nothing here comes from tsim's front end, so each checks the other.
import { type Choices, type Range, sizeOf } from "../generator/choices.js";

export interface Member {
  readonly name: string;
  readonly type: Type;
}

export interface Type {
  readonly name: string;
  /** How to write it without its typedef: a name, packed dimensions, and unpacked ones. */
  readonly spelling: readonly [string, string, string];
  readonly width: number;
  readonly signed: boolean;
  readonly packed: boolean;
  /** Has a 1 for each bit that cannot hold X or Z. */
  readonly twoState: bigint;
  /** Of an array, a vector or an `int`. */
  readonly array?: { readonly range: Range; readonly element: Type };
  readonly members?: readonly Member[];
  readonly isUnion?: boolean;
  readonly labels?: readonly { readonly name: string; readonly value: number }[];
}

export const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;

function packedType(name: string, width: number, signed: boolean, isTwoState: boolean): Type {
  const twoState = isTwoState ? ones(width) : 0n;
  return { name, spelling: [name, "", ""], width, signed, packed: true, twoState };
}

export const LOGIC = packedType("logic", 1, false, false);
const BIT = packedType("bit", 1, false, true);

function integer(name: string, width: number, element = BIT): Type {
  const array = { range: { left: width - 1, right: 0 }, element };
  return { ...packedType(name, width, true, element === BIT), array };
}

export const INT = integer("int", 32);
export const INTEGER = integer("integer", 32, LOGIC);
const INTEGERS = [
  INT,
  integer("byte", 8),
  integer("shortint", 16),
  integer("longint", 64),
  INTEGER,
];

const joinedStates = (types: readonly Type[]): bigint =>
  types.reduce((mask, { width, twoState }) => (mask << BigInt(width)) | twoState, 0n);

/** It has no name until it is given a typedef. */
export function arrayOf(element: Type, range: Range, packed: boolean): Type {
  const [name, inner, outer] = element.spelling;
  const dimension =
    !packed && range.left === 0 && range.right > 1
      ? `[${sizeOf(range)}]`
      : `[${range.left}:${range.right}]`;
  return {
    name: "",
    spelling: !packed
      ? [name, inner, dimension + outer]
      : element.signed
        ? [element.name, dimension, ""]
        : [name, dimension + inner, ""],
    width: sizeOf(range) * element.width,
    signed: false,
    packed,
    twoState: joinedStates(Array<Type>(sizeOf(range)).fill(element)),
    array: { range, element },
  };
}

/** Whether it is a bit, or one dimension of bits. */
export function isVector(type: Type): boolean {
  const bit = type.packed ? (type.array?.element ?? type) : type;
  return bit === LOGIC || bit === BIT;
}

/** IEEE 1800-2017 6.22.2. */
export function areEquivalent(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.packed !== b.packed || a.width !== b.width || a.labels || b.labels) return false;
  if (a.packed) return a.signed === b.signed && a.twoState === b.twoState;
  return !!a.array && !!b.array && areEquivalent(a.array.element, b.array.element);
}

/** Its members or elements from left to right: how each is selected, and its lowest bit. */
export function partsOf(type: Type): { select: string; type: Type; offset: number }[] {
  const { array, members = [] } = type;
  const parts = array
    ? Array.from({ length: sizeOf(array.range) }, (_, n) => {
        const { left, right } = array.range;
        return { select: `[${left < right ? left + n : left - n}]`, type: array.element };
      })
    : members.map(({ name, type }) => ({ select: `.${name}`, type }));
  let offset = type.width;
  return parts.map((part) => ({ ...part, offset: type.isUnion ? 0 : (offset -= part.type.width) }));
}

const WIDEST = 300;

/** The types of one program. Each is built from those before it. */
export class Types {
  readonly all: Type[] = [];
  readonly typedefs: string[] = [];

  constructor(readonly choose: Choices) {
    for (let left = choose.int(2, 3); left > 0; left--) this.all.push(this.vector());
    if (choose.chance(0.6)) this.all.push(choose.pick(INTEGERS));
    if (choose.chance(0.3)) this.all.push(choose.pick([LOGIC, BIT]));
    if (choose.chance(0.6)) this.all.push(this.#enumeration());
    for (let left = choose.int(3, 7); left > 0; left--) {
      const type = choose.oneOf(
        [3, () => this.#array(true)],
        [4, () => this.#array(false)],
        [3, () => this.#struct(true)],
        // Verilator 5.006 packs every struct, or else cannot print or compare it.
        [choose.portable ? 0 : 3, () => this.#struct(false)],
        [1, () => this.#union()],
      );
      this.all.push(type);
    }
  }

  /** Later types, which are the more involved, come up more often. */
  pick(fits: (type: Type) => boolean = () => true): Type {
    const fitting = this.all.filter(fits);
    return fitting.length > 0
      ? this.choose.weighted(fitting.map((type, n) => [type, n + 1] as const))
      : LOGIC;
  }

  vector(width = Math.min(this.choose.width(), 70), signed = this.choose.chance(0.3)): Type {
    const type = arrayOf(this.choose.pick([LOGIC, LOGIC, BIT]), this.#range(width), true);
    const [name, dimension] = type.spelling;
    return this.#named({
      ...type,
      signed,
      spelling: [signed ? `${name} signed` : name, dimension, ""],
    });
  }

  #named(type: Type): Type {
    const name = `${this.choose.name("t")}_t`;
    const [head, packed, unpacked] = type.spelling;
    this.typedefs.push(`typedef ${head} ${packed} ${name} ${unpacked};`);
    return { ...type, name, spelling: type.array ? type.spelling : [name, "", ""] };
  }

  #range(size: number): Range {
    const { choose } = this;
    const low = choose.chance(0.6) ? 0 : choose.int(choose.portable ? 0 : -3, 4);
    const high = low + size - 1;
    return choose.chance(0.6) ? { left: high, right: low } : { left: low, right: high };
  }

  #enumeration(): Type {
    const { choose } = this;
    const base = choose.chance(0.3) ? INT : this.vector(choose.int(3, 5), false);
    const values = choose.shuffle([0, 1, 2, 3, 4, 5, 6, 7]).slice(0, choose.int(1, 6));
    const labels = values.map((value) => ({ name: choose.name("E"), value }));
    const list = labels.map(({ name, value }, n) =>
      value === (values[n - 1] ?? -1) + 1 ? name : `${name} = ${value}`,
    );
    return this.#named({
      ...base,
      array: undefined,
      labels,
      spelling: [`enum ${base.name} {${list.join(", ")}}`, "", ""],
    });
  }

  #array(packed: boolean): Type {
    const { choose } = this;
    // Verilator 5.006 reads every element of a packed array as unsigned.
    const canPack = (type: Type): boolean =>
      !INTEGERS.includes(type) && !(choose.portable && type.signed);
    const element = this.pick(
      (type) => type.width <= WIDEST / 2 && (!packed || (type.packed && canPack(type))),
    );
    // tsim copies more than 32 words in a loop.
    const size = !packed && choose.chance(0.1) ? 36 : choose.int(1, 4);
    const range = this.#range(Math.min(size, Math.floor(WIDEST / element.width)));
    return this.#named(arrayOf(element, range, packed));
  }

  #struct(packed: boolean): Type {
    const pick = (): Type =>
      this.pick((type) => type.width <= WIDEST / 3 && (type.packed || !packed));
    return this.#withMembers(this.choose.several(1, 3, pick), packed, false);
  }

  #union(): Type {
    const first = this.pick(({ packed }) => packed);
    const other = this.pick(({ packed, width }) => packed && width === first.width);
    return this.#withMembers([first, this.vector(first.width), other], true, true);
  }

  #withMembers(types: readonly Type[], packed: boolean, isUnion: boolean): Type {
    const members = types.map((type) => ({ name: this.choose.name("m"), type }));
    const width = isUnion ? types[0].width : types.reduce((sum, type) => sum + type.width, 0);
    const signed = packed && this.choose.chance(0.2);
    // One member with four states gives them to all of a packed struct (7.2.1).
    const twoState = !packed
      ? joinedStates(types)
      : types.every((type) => type.twoState)
        ? ones(width)
        : 0n;
    const list = members.map(({ name, type }) => `${type.name} ${name};`).join(" ");
    const head = `${isUnion ? "union" : "struct"}${packed ? " packed" : ""}${signed ? " signed" : ""} { ${list} }`;
    return this.#named({
      name: "",
      spelling: [head, "", ""],
      width,
      signed,
      packed,
      twoState,
      members,
      isUnion,
    });
  }
}
