// The functions with which a testbench makes fields: `uint(8)`, `list(...)` and the like.
import { refuseUnknownOptions } from "../../../support/names.js";
import {
  type AttachmentField,
  type BoolField,
  type EnumField,
  type Field,
  type IntField,
  type ListField,
  MAX_LENGTH,
  type ScalarField,
  type Sequence,
  type StringField,
  checkField,
  checkValue,
  describeField,
  isScalar,
  ordinalRange,
} from "./fields.js";
import { type Int, bitLength, isInt, mask } from "./integers.js";

/** Limits on an integer field, both included. No constraint can lift them. */
export interface Bounds<T> {
  /** The least value. By default, the least that the width holds. */
  readonly min?: T;
  /** The greatest value. By default, the greatest that the width holds. */
  readonly max?: T;
}

/** Limits on the length of a list or string: exactly `length`, or a range. */
export interface LengthBounds {
  /** The exact length. */
  readonly length?: number;
  /** The least length. Default 0. */
  readonly minLength?: number;
  /** The greatest length. */
  readonly maxLength?: number;
}

const MAX_CYCLE = 2 ** 20;
const MAX_WIDTH = 2 ** 16;
const NUMBER_WIDTH = 53;

function bigField(name: string, width: number, bounds: Bounds<Int>): IntField<bigint> {
  if (!Number.isInteger(width) || width < 1 || width > MAX_WIDTH) {
    throw new RangeError(`${name}(${width}): the width must be from 1 to ${MAX_WIDTH}`);
  }
  refuseUnknownOptions(`${name}()`, bounds, ["min", "max"]);
  const signed = !name.endsWith("uint");
  const top = mask(signed ? width - 1 : width);
  const bottom = signed ? ~top : 0n;
  const { min = bottom, max = top } = bounds;
  if (!isInt(min) || !isInt(max) || min < bottom || max > top || min > max) {
    throw new RangeError(`${name}(${width}): ${min}..${max} is not a range in ${bottom}..${top}`);
  }
  return { kind: "int", width, signed, min: BigInt(min), max: BigInt(max) };
}

function numberField(name: string, width: number, bounds: Bounds<number>): IntField<number> {
  if (width > NUMBER_WIDTH) {
    throw new RangeError(`${name}(${width}): a number holds 53 bits; use big${name}(${width})`);
  }
  const { min, max, signed } = bigField(name, width, bounds);
  return { kind: "int", width, signed, min: Number(min), max: Number(max) };
}

/** An unsigned integer of up to 53 bits, as a `number`. */
export function uint(width: number, bounds: Bounds<number> = {}): IntField<number> {
  return numberField("uint", width, bounds);
}

/** A two's complement integer of up to 53 bits, as a `number`. */
export function int(width: number, bounds: Bounds<number> = {}): IntField<number> {
  return numberField("int", width, bounds);
}

/** An unsigned integer of any width, as a `bigint`. */
export function biguint(width: number, bounds: Bounds<number | bigint> = {}): IntField<bigint> {
  return bigField("biguint", width, bounds);
}

/** A two's complement integer of any width, as a `bigint`. */
export function bigint(width: number, bounds: Bounds<number | bigint> = {}): IntField<bigint> {
  return bigField("bigint", width, bounds);
}

/** A boolean, packed as one bit. */
export function bool(): BoolField {
  return { kind: "bool", width: 1 };
}

/**
 * One of some names, packed as its position, `enumOf(["READ", "WRITE"])`, or as a code,
 * `enumOf({ LOAD: 0x03, STORE: 0x23 }, 7)`. The width defaults to the least that fits.
 */
export function enumOf<const T extends string>(
  names: readonly T[] | Readonly<Record<T, number>>,
  width?: number,
): EnumField<T> {
  const values = (Array.isArray(names) ? [...names] : Object.keys(names)) as T[];
  const codes = Array.isArray(names) ? values.map((_, i) => i) : (Object.values(names) as number[]);
  const distinct = (items: unknown[]): boolean => new Set(items).size === items.length;
  if (values.length === 0 || !distinct(values) || values.some((v) => typeof v !== "string")) {
    throw new RangeError(`[${values.join(", ")}]: give one or more names, all different`);
  }
  if (!distinct(codes) || codes.some((code) => !isInt(code) || code < 0)) {
    throw new RangeError(`enumOf: the codes ${codes.join(", ")} must be distinct and unsigned`);
  }
  const needed = Math.max(1, bitLength(BigInt(Math.max(...codes))));
  if (width !== undefined && !(Number.isInteger(width) && width >= needed)) {
    throw new RangeError(`enumOf: the codes need ${needed} bits, not ${width}`);
  }
  return { kind: "enum", width: width ?? needed, values, codes };
}

function numberChoice(choices: readonly number[]): IntField<number> {
  if (!choices.every(isInt)) throw new RangeError(`knob: ${choices.join(", ")} must be integers`);
  const [min, max] = [Math.min(...choices), Math.max(...choices)];
  const width = Math.max(bitLength(BigInt(min)), bitLength(BigInt(max)), 1) + (min < 0 ? 1 : 0);
  return { kind: "int", width, signed: min < 0, min, max, values: [...new Set(choices)] };
}

function checkScalar(name: string, field: Field): void {
  checkField(field, `the argument of ${name}()`);
  if (!isScalar(field)) {
    throw new TypeError(`${name}() takes an integer, boolean or enum field, not a ${field.kind}`);
  }
}

/**
 * A field that steers generation: it is chosen first, evenly among the values that have a
 * solution, and is neither packed nor compared. Takes names, numbers or a field.
 */
export function knob<const T extends string>(names: readonly T[]): EnumField<T>;
export function knob(values: readonly number[]): IntField<number>;
export function knob<F extends ScalarField>(field: F): F;
export function knob(of: readonly string[] | readonly number[] | ScalarField): ScalarField {
  if (Array.isArray(of)) return knob(typeof of[0] === "number" ? numberChoice(of) : enumOf(of));
  checkScalar("knob", of as Field);
  return { ...(of as ScalarField), knob: true };
}

/** A field that, within one stream, takes every value that has a solution before it repeats. */
export function cyclic<F extends ScalarField>(field: F): F {
  checkScalar("cyclic", field);
  const [min, max] = ordinalRange(field);
  if (max - min >= MAX_CYCLE && !(field as IntField).values) {
    throw new RangeError(`cyclic(${describeField(field)}): a cycle has at most 2^20 values`);
  }
  return { ...field, cyclic: true };
}

/**
 * A field that is not generated. It holds `initial`, unless `gen` or a `beforeGen` hook gives it
 * another value. Constraints can read it, and it is packed.
 */
export function given<F extends ScalarField>(field: F, initial: NonNullable<F["given"]>): F {
  checkScalar("given", field);
  checkValue(field, initial, "given()");
  return { ...field, given: initial };
}

/** Any value that travels with an item: not generated, constrained, packed or compared. */
export function attachment<T>(initial: () => T): AttachmentField<T> {
  return { kind: "attachment", initial };
}

function sequenceOf<E>(element: E, bounds: LengthBounds): Sequence<E> {
  const { length, minLength = length ?? 0, maxLength = length ?? MAX_LENGTH } = bounds;
  const whole = Number.isInteger(minLength) && Number.isInteger(maxLength);
  if (!whole || minLength < 0 || minLength > maxLength || maxLength > MAX_LENGTH) {
    throw new RangeError(`lengths ${minLength}..${maxLength} are not a range in 0..${MAX_LENGTH}`);
  }
  return { element, minLength, maxLength };
}

/** A list. If nothing limits its length, it is at most 32 longer than it must be. */
export function list<E extends Field>(element: E, bounds: LengthBounds = {}): ListField<E> {
  checkField(element, "the argument of list()");
  if (typeof bounds !== "object") throw new TypeError(`write list(..., { length: ${bounds} })`);
  refuseUnknownOptions("list()", bounds, ["length", "minLength", "maxLength"]);
  return { kind: "list", ...sequenceOf(element, bounds) };
}

/** A string of the characters in `alphabet`, by default printable ASCII. */
export function string(
  options: LengthBounds & {
    /** The characters that it may hold. */
    readonly alphabet?: string;
  } = {},
): StringField {
  refuseUnknownOptions("string()", options, ["length", "minLength", "maxLength", "alphabet"]);
  const printable = Array.from({ length: 95 }, (_, i) => String.fromCharCode(32 + i));
  const values = [...new Set(options.alphabet ?? printable)];
  const codes = values.map((character) => character.charCodeAt(0));
  if (values.length === 0 || codes.some((code) => code > 0xff)) {
    throw new RangeError("string(): the alphabet needs one or more characters, all in Latin-1");
  }
  return { kind: "string", ...sequenceOf({ kind: "enum", width: 8, values, codes }, options) };
}
