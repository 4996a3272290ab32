// Items to bytes or bits.
import { refuseUnknownOptions } from "../../../support/names.js";
import type { Int } from "../integers.js";
import {
  type Field,
  type ScalarField,
  checkValue,
  describeField,
  isPacked,
  isScalar,
  ordinalOf,
} from "../language/fields.js";
import type { AnyStruct, Item } from "../language/struct.js";
import { BitStream, type Unit } from "./bit-stream.js";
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
