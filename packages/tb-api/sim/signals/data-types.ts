// What a SystemVerilog type adds to a signal: members, elements and the labels of an enum.
import { nearest } from "../../../support/names.js";
import {
  type DataType,
  elementAt,
  type EnumType,
  isStruct,
  labelOf,
  Logic,
  type Member,
  sizeOf,
  type StructType,
  typeName,
  widthOf,
  wordTypeOf,
} from "../../../verilog-parser/index.js";
import type { Reading } from "./conversions.js";
import type { Signal } from "./signal.js";

/** A signal of an enum type whose values have the names `Label`. */
export interface EnumSignal<Label extends string = string> extends Signal {
  /** The name of its value now, to read or to write. */
  label: Label;
  /** Like `label`, but from before the time step that woke the task. */
  readonly sampledLabel: Label;
}

/** A packed array of several dimensions or of structs, or an array in a struct. */
export interface ArraySignal<Element extends Signal = Signal> extends Signal {
  /** The number of elements. */
  readonly length: number;
  /** The element at an index as the Verilog would write it. */
  at(index: number): Element;
  /** The same, with one index for each dimension. */
  at(index: number, ...further: number[]): Signal;
}

/** A signal of a struct or union type. A member whose name a signal has itself needs `field`. */
export type StructSignal<Members> = {
  field<Name extends keyof Members>(name: Name): Members[Name];
} & Signal &
  Omit<Members, keyof Signal>;

/** @internal What Node, chai and `await` ask of any object. */
export const PROBED_NAMES = new Set([
  "then",
  "toJSON",
  "inspect",
  "constructor",
  "asymmetricMatch",
]);

/** @internal Undefined for some bits of a signal. */
export function typeOf(signal: Signal): DataType | undefined {
  const { dataType, dimensions } = signal.signalInfo;
  return dataType && dimensions.length > 0 ? wordTypeOf(dataType) : dataType;
}

/** @internal Gives a struct its members as properties, and an array its length. */
export function addParts(signal: Signal): void {
  const type = typeOf(signal);
  if (type && "range" in type && (type.kind !== "packed-array" || type.element.width > 1))
    Object.defineProperty(signal, "length", { value: sizeOf(type.range) });
  for (const { name } of type && isStruct(type) ? type.members : []) {
    if (name in signal) guardTakenName(signal, name);
    if (name in signal || PROBED_NAMES.has(name)) continue;
    let member: Signal | undefined;
    const set = (): never => {
      throw new TypeError(`to write ${signal.path}.${name}, assign to its .value`);
    };
    Object.defineProperty(signal, name, { get: () => (member ??= signal.field(name)), set });
  }
}

/** `request.slice.value = 1` would otherwise set a property of a method, and be lost in silence. */
function guardTakenName(signal: Signal, name: string): void {
  const method = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(signal), name)?.value;
  const taken = name === "range" ? signal.range : method?.bind(signal);
  if (!taken || PROBED_NAMES.has(name)) return;
  const refuse = (): never => {
    throw new TypeError(
      `every signal has a "${name}"; the member is ${signal.path}.field("${name}")`,
    );
  };
  for (const key of ["value", "label"])
    Object.defineProperty(taken, key, { get: refuse, set: refuse });
  Object.defineProperty(signal, name, { value: taken });
}

function described(signal: Signal): string {
  const type = typeOf(signal);
  return type ? `${signal.path}, of type ${typeName(type)},` : signal.path;
}

/** @internal */
export function memberOf(signal: Signal, name: string): Member {
  const type = typeOf(signal);
  if (!type || !isStruct(type))
    throw new TypeError(`${described(signal)} is no struct, and has no member "${name}"`);
  const member = type.members.find((each) => each.name === name);
  if (!member) throw new TypeError(describeMissingMember(signal.path, type, name));
  return member;
}

/** @internal */
export function describeMissingMember(path: string, type: StructType, name: string): string {
  const names = type.members.map((member) => member.name);
  const near = nearest(name, names);
  return `${path} has no member "${name}"; ${near ? `did you mean "${near}"?` : `${typeName(type)} has ${names.join(", ")}`}`;
}

/** @internal */
export function elementOf(signal: Signal, index: number): Member {
  const type = typeOf(signal);
  if (!type || !("range" in type))
    throw new TypeError(`${described(signal)} is no array; .bit(${index}) selects a bit`);
  const element = elementAt(type, index);
  if (element) return element;
  throw new RangeError(
    `there is no ${signal.path}[${index}]: the array is declared [${type.range.left}:${type.range.right}]`,
  );
}

/** @internal Verilog's `signal[left:right]`, which counts elements. */
export function elementsOf(signal: Signal, left: number, right: number): Signal {
  const [first, last] = [left, right].map((index) => elementOf(signal, index));
  if (first.offset < last.offset)
    throw new RangeError(`there is no ${signal.path}[${left}:${right}]: write [${right}:${left}]`);
  return signal.slice(first.offset + widthOf(first.type) - 1, last.offset);
}

function enumOf(signal: Signal): EnumType {
  const type = typeOf(signal);
  if (type?.kind === "enum") return type;
  throw new TypeError(`${described(signal)} is no enum, and has no label`);
}

/** @internal */
export function readLabel(signal: Signal, { bits, describe, sampled }: Reading): string {
  const type = enumOf(signal);
  const label = labelOf(type, bits);
  if (label !== undefined) return label;
  throw new RangeError(
    `${describe()}, which is no value of ${typeName(type)}; .${sampled ? "sampledLogic" : "logic"} reads any bits`,
  );
}

/** @internal */
export function labelled(signal: Signal, label: string): Logic {
  const { members, width } = enumOf(signal);
  const member = members.find(({ name }) => name === label);
  if (member) return new Logic(width, member.value, member.unknown);
  const names = members.map(({ name }) => name);
  const near = nearest(String(label), names);
  throw new RangeError(
    `cannot write "${label}" to ${signal.path}: ${near ? `did you mean "${near}"?` : `its labels are ${names.join(", ")}`}`,
  );
}
