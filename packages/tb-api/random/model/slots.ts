// The tree of variables that mirrors a struct: how given values are put in it, and how an item is
// read off it.
import { EITHER, Variable } from "../core/term.js";
import {
  type AttachmentField,
  type Field,
  type ListField,
  type ScalarField,
  type StringField,
  checkValue,
  isScalar,
  ordinalOf,
  ordinalRange,
  valueOf,
} from "../language/fields.js";
import { type Int, toInt } from "../language/integers.js";
import {
  type AnyStruct,
  type Item,
  type Layer,
  type Rule,
  type Subtype,
  offsWithin,
  rulesInForce,
} from "../language/rules.js";

export type Slot = ScalarSlot | ListSlot | StructSlot | AttachmentSlot;

export type LayersOf = (struct: AnyStruct) => readonly Layer[];

/** Where a slot is, and what enclosing structs say about it. */
interface Place {
  readonly name: string;
  readonly depth: number;
  /** The constraints inside it that are switched off. */
  readonly off: readonly string[];
  readonly layersOf: LayersOf;
}

export class ScalarSlot {
  readonly variable: Variable;
  /** Holds the value of a field that is not generated. */
  readonly given: Variable | undefined;

  /** @param selects Whether it selects a subtype. If so, it needs a variable even when given. */
  constructor(
    readonly field: ScalarField,
    readonly name: string,
    selects = false,
  ) {
    if (field.given !== undefined) {
      this.given = new Variable(name);
      this.given.value = ordinalOf(field, field.given);
    }
    const [min, max] = ordinalRange(field);
    this.variable = this.given && !selects ? this.given : new Variable(name, { min, max });
  }

  read(): unknown {
    return valueOf(this.field, this.variable.value);
  }
}

class AttachmentSlot {
  given: unknown;

  constructor(
    readonly field: AttachmentField,
    readonly name: string,
  ) {}

  read(): unknown {
    return this.given ?? this.field.initial();
  }
}

/** Told of each struct that is read, innermost first. */
type OnStruct = (slot: StructSlot, item: Item) => void;

export class ListSlot {
  readonly name: string;
  readonly family: string;
  readonly length: Variable;
  /** Stands for all the elements that are solved one by one. */
  readonly suffix: Variable;
  /** Shared by every length, and made as needed. */
  private readonly elements: Slot[] = [];

  constructor(
    readonly field: ListField | StringField,
    private readonly place: Place,
  ) {
    this.name = place.name;
    this.family = familyOf(place.name);
    this.suffix = new Variable(`${place.name}[...]`, EITHER);
    const range = { min: BigInt(field.minLength), max: BigInt(field.maxLength) };
    this.length = new Variable(`${place.name}.length`, range);
    this.length.value = field.minLength;
  }

  get isFixed(): boolean {
    return this.field.minLength === this.field.maxLength;
  }

  /** Whether an element is one variable, of which its type asks no more than a range. */
  get isPlain(): boolean {
    const { element } = this.field;
    if (!isScalar(element) || (element.kind === "int" && element.values)) return false;
    return !element.knob && !element.cyclic && element.given === undefined;
  }

  at(index: number): Slot {
    const { field, place } = this;
    return (this.elements[index] ??= slotFor(field.element, {
      ...place,
      name: `${place.name}[${index}]`,
    }));
  }

  read(onStruct?: OnStruct): unknown {
    const values: unknown[] = [];
    const length = this.length.value as number;
    for (let i = 0; i < length; i++) values.push(this.at(i).read(onStruct));
    return this.field.kind === "string" ? values.join("") : values;
  }
}

/** A subtype, as the value of a variable. */
export interface Case {
  readonly selector: Variable;
  readonly value: Int;
}

export interface MemberSlot {
  readonly key: string;
  readonly slot: Slot;
  readonly when: Case | undefined;
}

export class StructSlot {
  readonly name: string;
  readonly depth: number;
  readonly rules: readonly Rule[];
  readonly members: readonly MemberSlot[];
  /** The fields on which subtypes hang, by name. */
  readonly selectors = new Map<string, ScalarSlot>();

  constructor(
    readonly struct: AnyStruct,
    place: Place,
    layers = place.layersOf(struct),
  ) {
    this.name = place.name;
    this.depth = place.depth;
    this.rules = rulesInForce(layers).filter((rule) => !place.off.includes(rule.name ?? ""));
    const { members } = struct.definition;
    const nameOf = (key: string): string => (place.name ? `${place.name}.${key}` : key);
    for (const { subtype } of [...members, ...this.rules]) {
      if (!subtype || this.selectors.has(subtype.key)) continue;
      const field = struct.fields[subtype.key] as ScalarField;
      this.selectors.set(subtype.key, new ScalarSlot(field, nameOf(subtype.key), true));
    }
    const off = [...place.off, ...layers.flatMap((layer) => layer.off)];
    this.members = members.map(({ name: key, field, subtype }) => {
      const inner = {
        ...place,
        name: nameOf(key),
        depth: place.depth + 1,
        off: offsWithin(off, key),
      };
      return {
        key,
        slot: this.selectors.get(key) ?? slotFor(field, inner),
        when: this.caseOf(subtype),
      };
    });
  }

  caseOf(subtype: Subtype | undefined): Case | undefined {
    if (!subtype) return undefined;
    const { variable, field } = this.selectors.get(subtype.key)!;
    return { selector: variable, value: ordinalOf(field, subtype.value) };
  }

  read(onStruct?: OnStruct): Item {
    const item: Item = {};
    for (const { key, slot, when } of this.members) {
      if (!when || when.selector.value === when.value) item[key] = slot.read(onStruct);
    }
    onStruct?.(this, item);
    return item;
  }
}

function slotFor(field: Field, place: Place): Slot {
  if (field.kind === "struct") return new StructSlot(field, place);
  if (field.kind === "attachment") return new AttachmentSlot(field, place.name);
  return "element" in field ? new ListSlot(field, place) : new ScalarSlot(field, place.name);
}

/** Whether the variable is the field of this name, or lies inside it. */
export function isWithin({ name }: Variable, field: string): boolean {
  return name.startsWith(field) && (field === "" || /^$|[.[]/.test(name.charAt(field.length)));
}

/** A name without its indices, which the same field has in every element of a list. */
export const familyOf = (name: string): string => name.replace(/\[\d+\]/g, "[]");

export function takesGivens({ definition }: AnyStruct): boolean {
  return (
    definition.beforeHooks.length > 0 ||
    definition.members.some(({ field }) => field.kind === "attachment" || "given" in field)
  );
}

function checkGiven(struct: AnyStruct, key: string, value: unknown): void {
  const field = Object.hasOwn(struct.fields, key) ? struct.fields[key] : undefined;
  if (field?.kind === "attachment") return;
  if (!field || !isScalar(field) || field.given === undefined) {
    throw new TypeError(
      `${struct.name}.${key} is not a given() field or an attachment(), so it cannot be given a value`,
    );
  }
  checkValue(field, value, `${struct.name}.${key}`);
}

export class Givens {
  /** By the path of the struct. Hooks run once a draw, however often the solver backtracks. */
  private byScope: Map<string, Item> | undefined;

  /**
   * @param stream The `Random` that the hooks get.
   * @param fromCaller What `gen` was given. It overrides the hooks of the outermost struct.
   */
  constructor(
    private readonly stream: unknown,
    readonly fromCaller: object | undefined,
  ) {}

  /** Puts the values in a struct's slots. */
  fill(scope: StructSlot): void {
    const values = this.byScope?.get(scope.name) ?? this.gather(scope);
    for (const { key, slot } of scope.members) {
      if (slot instanceof AttachmentSlot) slot.given = values[key];
      if (slot instanceof ScalarSlot && slot.given) {
        slot.given.value = toInt(ordinalOf(slot.field, values[key] ?? slot.field.given) as Int);
      }
    }
  }

  private gather({ struct, name }: StructSlot): Item {
    const values: Item = {};
    const results = struct.definition.beforeHooks.map((hook) => hook(this.stream as never));
    for (const result of name === "" ? [...results, this.fromCaller] : results) {
      if (typeof result === "object") Object.assign(values, result);
    }
    for (const [key, value] of Object.entries(values))
      if (value !== undefined) checkGiven(struct, key, value);
    (this.byScope ??= new Map()).set(name, values);
    return values;
  }
}
