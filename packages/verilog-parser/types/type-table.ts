// Makes the types of one design, each only once: 100,000 signals have a few dozen between them.
import { remember } from "../../support/maps.js";
import {
  type DataType,
  LOGIC,
  type PackedArrayType,
  type PackedType,
  type Range,
  sizeOf,
  type UnpackedArrayType,
} from "./data-type.js";

type RangeKey = number | string;

export class TypeTable {
  private readonly vectors = new Map<RangeKey, PackedArrayType>();
  private readonly arrays = new Map<DataType, Map<RangeKey, UnpackedArrayType>>();
  /** From a signed type to the unsigned one, and back. */
  private readonly otherSign = new Map<PackedType, PackedType>();

  /** An unsigned `logic [left:right]`. */
  packedArray(range: Range): PackedArrayType {
    return remember(this.vectors, keyOf(range), () => ({
      kind: "packed-array",
      element: LOGIC,
      range,
      width: sizeOf(range),
      signed: false,
    }));
  }

  /** `logic [width-1:0]`. */
  vector(width: number, signed = false): PackedType {
    return this.withSign(this.packedArray({ left: width - 1, right: 0 }), signed);
  }

  unpackedArray(element: DataType, range: Range): UnpackedArrayType {
    const arrays = remember(this.arrays, element, () => new Map<RangeKey, UnpackedArrayType>());
    return remember(arrays, keyOf(range), () => ({ kind: "unpacked-array", element, range }));
  }

  withSign(type: PackedType, signed: boolean): PackedType {
    if (type.signed === signed) return type;
    return remember(this.otherSign, type, () => {
      const other = { ...type, signed };
      this.otherSign.set(other, type);
      return other;
    });
  }
}

/** Most ranges end at 0, and need no string. */
function keyOf({ left, right }: Range): RangeKey {
  return right === 0 ? left : `${left}:${right}`;
}
