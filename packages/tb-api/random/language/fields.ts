// The kinds of field that a struct is made of. Fields are plain, immutable descriptions.
import { type Int, isInt, mask } from "./integers.js";
import type { AnyStruct } from "./rules.js";

interface Scalar<T> {
  /** Its size when packed, in bits. */
  readonly width: number;
  /** Chosen before other fields, and neither packed nor compared. */
  readonly knob?: true;
  /** Takes each of its values before it repeats one. */
  readonly cyclic?: true;
  /** Set on a field that is not generated: its value, unless `gen` or a hook gives another. */
  readonly given?: T;
}

/** An integer field. */
export interface IntField<T extends Int = Int> extends Scalar<T> {
  /** Tells it from the other fields. */
  readonly kind: "int";
  /** Whether it is packed as two's complement. */
  readonly signed: boolean;
  /** The least value. Like `max`, it is a bigint if the field's values are. */
  readonly min: T;
  /** The greatest value. */
  readonly max: T;
  /** Set if only these values are legal, as in `knob([1, 2, 4])`. */
  readonly values?: readonly T[];
}

/** A boolean field. */
export interface BoolField extends Scalar<boolean> {
  /** Tells it from the other fields. */
  readonly kind: "bool";
}

/** A field that holds one of some names. */
export interface EnumField<T extends string = string> extends Scalar<T> {
  /** Tells it from the other fields. */
  readonly kind: "enum";
  /** The names. */
  readonly values: readonly T[];
  /** What each of `values` packs as. */
  readonly codes: readonly number[];
}

export interface Sequence<E> {
  /** The field that each element is. */
  readonly element: E;
  /** The fewest elements. */
  readonly minLength: number;
  /** The most elements. */
  readonly maxLength: number;
}

/** A list of fields of one type. */
export interface ListField<E extends Field = Field> extends Sequence<E> {
  /** Tells it from the other fields. */
  readonly kind: "list";
}

/** A string, packed as a byte a character. */
export interface StringField extends Sequence<EnumField> {
  /** Tells it from the other fields. */
  readonly kind: "string";
}

/** Any value that travels with an item. */
export interface AttachmentField<T = unknown> {
  /** Tells it from the other fields. */
  readonly kind: "attachment";
  /** Makes the value that each new item starts with. */
  readonly initial: () => T;
}

export type ScalarField = IntField | BoolField | EnumField;

/** Any field. Switch on `kind` to look into it. */
export type Field = ScalarField | ListField | StringField | AttachmentField | AnyStruct;

/** Fields by name, in packing order. */
export type Fields = Readonly<Record<string, Field>>;

export const MAX_LENGTH = 2 ** 20;
const KINDS = ["int", "bool", "enum", "list", "string", "attachment", "struct"];

export function checkField(field: Field, what: string): void {
  if (!KINDS.includes(field?.kind)) {
    throw new TypeError(`${what} is not a field: make one with uint(8), bool(), list(...) or such`);
  }
}

export const isScalar = (field: Field): field is ScalarField =>
  field.kind === "int" || field.kind === "bool" || field.kind === "enum";

/** Whether `pack` writes it and `diff` compares it. */
export function isPacked(field: Field): boolean {
  if (field.kind === "list") return isPacked(field.element);
  return field.kind !== "attachment" && !(isScalar(field) && field.knob);
}

/** The integer by which constraints know a value: an enum's is its position, or -1. */
export function ordinalOf(field: ScalarField, value: unknown): Int {
  if (field.kind === "enum") return field.values.indexOf(value as string);
  return field.kind === "bool" ? Number(value) : (value as Int);
}

/** The inverse of `ordinalOf`. */
export function valueOf(field: ScalarField, ordinal: Int): Int | boolean | string {
  if (field.kind === "enum") return field.values[ordinal as number];
  if (field.kind === "bool") return ordinal === 1;
  return typeof field.min === "bigint" ? BigInt(ordinal) : ordinal;
}

/** The least and greatest ordinals of a field. */
export function ordinalRange(field: ScalarField): [bigint, bigint] {
  if (field.kind === "int") return [BigInt(field.min), BigInt(field.max)];
  return [0n, field.kind === "bool" ? 1n : BigInt(field.values.length - 1)];
}

function fits(field: ScalarField, value: unknown): boolean {
  if (field.kind === "bool") return typeof value === "boolean";
  if (field.kind === "enum") return field.values.includes(value as string);
  const limit = 2 ** (field.signed ? field.width - 1 : field.width);
  if (typeof value === "number") {
    return isInt(value) && value < limit && value >= (field.signed ? -limit : 0);
  }
  if (typeof value !== "bigint") return false;
  return (field.signed ? BigInt.asIntN : BigInt.asUintN)(field.width, value) === value;
}

/** Throws unless the field's bits can hold the value. */
export function checkValue(field: ScalarField, value: unknown, where: string): void {
  if (fits(field, value)) return;
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new RangeError(`${where}: ${shown} does not fit ${describeField(field)}`);
}

/** A field's type in a few words. */
export function describeField(field: Field): string {
  if (field.kind === "struct") return field.name;
  if (field.kind === "list") return `list of ${describeField(field.element)}`;
  if (field.kind === "enum") return field.values.join(" | ");
  if (field.kind !== "int") return field.kind;
  if (field.values) return field.values.join(" | ");
  const name = `${typeof field.min === "bigint" ? "big" : ""}${field.signed ? "" : "u"}int`;
  const whole = BigInt(field.max) - BigInt(field.min) === mask(field.width);
  return `${name}(${field.width})${whole ? "" : ` in ${field.min}..${field.max}`}`;
}
