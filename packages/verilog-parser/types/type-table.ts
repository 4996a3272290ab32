// Makes the types of one design, each only once: 100,000 signals have a few dozen between them.
import { remember } from "../../support/maps.js";
import {
  BUILT_IN,
  type ContainerType,
  type DataType,
  type EnumType,
  type PackedArrayType,
  type PackedType,
  type Range,
  sizeOf,
  type StructType,
  type UnpackedArrayType,
} from "./data-type.js";
import { areMatching } from "./relations.js";

type RangeKey = number | string;

type ByElement<Type> = Map<DataType, Map<RangeKey, Type>>;

export class TypeTable {
  private readonly vectors: ByElement<PackedArrayType> = new Map();
  private readonly arrays: ByElement<UnpackedArrayType> = new Map();
  /** From a signed type to the unsigned one, and back. */
  private readonly otherSign = new Map<PackedType, PackedType>();
  private readonly declared = new Map<object, Map<string, EnumType | StructType>>();
  private readonly containers: ByElement<ContainerType> = new Map();
  private readonly numbers = new Map<DataType, number>();

  /** Unsigned. */
  packedArray(range: Range, element: PackedType = BUILT_IN.logic): PackedArrayType {
    const vectors = remember(this.vectors, element, () => new Map<RangeKey, PackedArrayType>());
    return remember(vectors, keyOf(range), () => ({
      kind: "packed-array",
      element,
      range,
      width: sizeOf(range) * element.width,
      signed: false,
      ...(element.twoState && { twoState: true }),
    }));
  }

  /** `logic [width-1:0]`, or the same of `bit`. */
  vector(width: number, signed = false, twoState = false): PackedType {
    const element = twoState ? BUILT_IN.bit : BUILT_IN.logic;
    return this.withSign(this.packedArray({ left: width - 1, right: 0 }, element), signed);
  }

  unpackedArray(element: DataType, range: Range): UnpackedArrayType {
    const arrays = remember(this.arrays, element, () => new Map<RangeKey, UnpackedArrayType>());
    return remember(arrays, keyOf(range), () => ({ kind: "unpacked-array", element, range }));
  }

  container<Type extends ContainerType>(type: Type): Type {
    const { kind, element } = type;
    const detail =
      kind === "associative-array" ? type.index && this.numberOf(type.index) : type.bound;
    const alike = remember(this.containers, element, () => new Map<RangeKey, ContainerType>());
    return remember(alike, `${kind} ${detail}`, () => type) as Type;
  }

  withSign(type: PackedType, signed: boolean): PackedType {
    if (type.signed === signed) return type;
    return remember(this.otherSign, type, () => {
      const other = { ...type, signed };
      this.otherSign.set(other, type);
      return other;
    });
  }

  numberOf(type: DataType): number {
    return remember(this.numbers, type, () => this.numbers.size);
  }

  /** The same for all types that match. */
  matchingNumberOf(type: DataType): number {
    return this.numberOf([...this.numbers.keys()].find((each) => areMatching(each, type)) ?? type);
  }

  /**
   * An enum or a struct is known by its declaration. The instances in which that comes out alike get
   * one type, so that they can share a body.
   */
  declare<Type extends EnumType | StructType>(declaration: object, type: Type): Type {
    const key: (string | number)[] =
      type.kind === "enum"
        ? [
            this.numberOf(type.base),
            ...type.members.map(({ name, value, unknown }) => `${name} ${value} ${unknown}`),
          ]
        : type.members.map((member) => this.numberOf(member.type));
    if (type.kind === "unpacked-struct")
      key.push(type.initial.value.toString(32), type.initial.unknown.toString(32));
    const alike = remember(
      this.declared,
      declaration,
      () => new Map<string, EnumType | StructType>(),
    );
    return remember(alike, key.join(), () => type) as Type;
  }
}

/** Most ranges end at 0, and need no string. */
function keyOf({ left, right }: Range): RangeKey {
  return right === 0 ? left : `${left}:${right}`;
}
