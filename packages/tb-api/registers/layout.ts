// From a declaration to the registers that it stands for, each with its address, masks and names.
import { inspect } from "node:util";
import { plural } from "../../support/text.js";
import { ACCESS_RULES, type AccessRule, type FieldAccess } from "./access.js";
import type { FieldSpec, MemberSpec, RegisterOptions, RegisterSpec } from "./declare.js";

export const MOST_NUMBER_BITS = 53;

/** Some bits that hold one value: a field, or a whole register. */
export interface Bits {
  /** From the top block down, such as `channel[2].ctrl.mode`. */
  readonly name: string;
  readonly lsb: number;
  readonly width: number;
  /** Its bits in the register. */
  readonly mask: bigint;
  readonly big: boolean;
  readonly values?: Readonly<Record<string, number>>;
  /** Of its signal, under the model's binding. */
  readonly path?: string;
}

export interface FieldLayout extends Bits, AccessRule {
  /** Its name in the register. */
  readonly key: string;
  readonly access: FieldAccess;
  readonly readable: boolean;
  readonly volatile: boolean;
  /** In place in the register. Absent if it has none. */
  readonly reset?: bigint;
  readonly isResetGiven: boolean;
}

export interface RegisterLayout extends Bits {
  readonly address: number;
  readonly fields: readonly FieldLayout[];
  /** The bits that are in no field, and must read as 0. */
  readonly zeros: bigint;
}

/** What a declaration gets from the blocks and arrays around it. */
interface Place extends Required<Pick<RegisterOptions, "width" | "reserved">> {
  readonly name: string;
  readonly address: number;
  /** Of the instance, with a dot at its end; or empty. */
  readonly scope: string;
  readonly indices: readonly number[];
}

/** Gives a tree of the declaration's shape, with what `make` gives for each register. */
export function layOut(
  top: MemberSpec,
  base: number,
  make: (register: RegisterLayout) => object,
): object {
  const visit = (spec: MemberSpec, outer: Place): object => {
    if (spec.kind === "array") {
      const placeOf = (index: number): Place => ({
        ...outer,
        name: `${outer.name}[${index}]`,
        address: outer.address + index * spec.stride,
        indices: [...outer.indices, index],
      });
      return Object.freeze(
        Array.from({ length: spec.count }, (_, at) => visit(spec.element, placeOf(at))),
      );
    }
    const { width = outer.width, reserved = outer.reserved } = spec.options;
    const place = { ...outer, width, reserved, address: outer.address + spec.offset };
    if (spec.kind === "register") return make(registerAt(spec, place));
    const instance = pathOf(spec.options, place);
    const scope = instance ? `${instance}.` : outer.scope;
    const members = Object.entries(spec.members).map(([key, member]) => {
      const name = outer.name ? `${outer.name}.${key}` : key;
      return [key, visit(member, { ...place, name, scope })];
    });
    return Object.freeze(Object.fromEntries(members));
  };
  return visit(top, {
    name: "",
    address: base,
    scope: "",
    indices: [],
    width: 32,
    reserved: "zero",
  });
}

function pathOf(
  { path }: Pick<RegisterOptions, "path">,
  { scope, indices }: Place,
): string | undefined {
  return path && scope + (typeof path === "function" ? path(...indices) : path);
}

function registerAt(spec: RegisterSpec, place: Place): RegisterLayout {
  const { name, address, width } = place;
  const fields = Object.entries(spec.fields).map(([key, field]) => fieldAt(key, field, place));
  for (const field of fields) {
    const other = fields.find(({ mask }) => mask & field.mask)!;
    if (other !== field) throw new RangeError(`${field.name} overlaps ${other.name}`);
  }
  const mask = ones(width);
  const zeros = place.reserved === "zero" ? mask & ~maskOf(fields) : 0n;
  const [big, path] = [width > MOST_NUMBER_BITS, pathOf(spec.options, place)];
  return { name, address, lsb: 0, width, mask, big, path, fields, zeros };
}

function fieldAt(key: string, { bits, access, options }: FieldSpec, place: Place): FieldLayout {
  const [msb, lsb] = bits ?? [place.width - 1, 0];
  const [name, width] = [`${place.name}.${key}`, msb - lsb + 1];
  const { values, reset = 0, volatile = false, big = !bits && width > MOST_NUMBER_BITS } = options;
  if (msb >= place.width) {
    throw new RangeError(`${name} has a bit ${msb}, in a register of ${place.width} bits`);
  }
  if (width > MOST_NUMBER_BITS && !big) {
    throw new RangeError(`${name} has ${width} bits, too many for a number: give it { big: true }`);
  }
  const own = { name, lsb, width, mask: ones(width) << BigInt(lsb), big, values };
  for (const value of Object.values(values ?? {})) encode(own, value);
  return {
    ...own,
    ...ACCESS_RULES[access],
    key,
    access,
    path: pathOf(options, place),
    readable: access !== "WO",
    volatile,
    reset: reset === null ? undefined : encode(own, reset),
    isResetGiven: options.reset !== undefined,
  };
}

/** A user's value, in place in the register. Throws if it does not fit. */
export function encode({ name, lsb, width, values }: Bits, value: unknown): bigint {
  const refuse = (why: string): never => {
    throw new RangeError(`${name} cannot be ${inspect(value)}: ${why}`);
  };
  let number = value;
  if (typeof value === "string" && values) {
    const known = `its values are ${Object.keys(values).join(", ")}`;
    number = Object.hasOwn(values, value) ? values[value] : refuse(known);
  }
  if (!Number.isSafeInteger(number) && typeof number !== "bigint" && typeof number !== "boolean") {
    refuse("it takes an exact integer, a bigint or a boolean");
  }
  const integer = BigInt(number as number);
  if (integer >> BigInt(width) !== 0n) refuse(`it has ${plural(width, "bit")}, and no sign`);
  return integer << BigInt(lsb);
}

/** The user's value of some bits of a register. */
export function decode(bits: Bits, register: bigint): number | bigint | string {
  const integer = extract(bits, register);
  if (!bits.values) return bits.big ? integer : Number(integer);
  const named = Object.entries(bits.values).find(([, value]) => BigInt(value) === integer);
  if (named) return named[0];
  const known = Object.keys(bits.values).join(", ");
  throw new RangeError(`${bits.name} is ${hex(integer)}, which is none of its values: ${known}`);
}

export function extract({ mask, lsb }: Bits, register: bigint): bigint {
  return (register & mask) >> BigInt(lsb);
}

/** The bits of `into`, with those under the mask taken from `bits`. */
export function insert(into: bigint, mask: bigint, bits: bigint): bigint {
  return (into & ~mask) | (bits & mask);
}

export function maskOf(fields: readonly Bits[]): bigint {
  return fields.reduce((all, { mask }) => all | mask, 0n);
}

export function ones(width: number): bigint {
  return (1n << BigInt(width)) - 1n;
}

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}
