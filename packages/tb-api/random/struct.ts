// Structs: named fields with constraints, subtypes and hooks.
import { refuseUnknownOptions } from "../../support/names.js";
import { brokenRules } from "./items/check.js";
import { diffItems, formatItem } from "./items/compare.js";
import { type PackOptions, packItem } from "./items/pack.js";
import { type UnpackOptions, unpackItem } from "./items/unpack.js";
import { type ConstraintInfo, listConstraints } from "./language/errors.js";
import {
  type Field,
  type Fields,
  checkField,
  checkValue,
  describeField,
  isScalar,
} from "./language/fields.js";
import { referTo } from "./language/references.js";
import {
  type AnyStruct,
  type Constrain,
  type Definition,
  type Item,
  type Member,
  StructInfo,
  type Subtype,
  checkLayer,
  describeRule,
  layerOf,
  rulesInForce,
} from "./language/rules.js";
import type { FieldExprs, FieldValues, NamedConstraints, WithSubtype } from "./language/types.js";
import type { Random } from "./random.js";

/**
 * A type of item: `T` is the item, and `F` the fields. A struct never changes: `keep`, `when` and
 * the hooks give a new one, to which the extensions of the old one also apply.
 */
export class Struct<T, F extends Fields = Fields> implements AnyStruct {
  /** Tells it from the other fields, as a struct can be one. */
  readonly kind = "struct";
  /** What messages call it. */
  readonly name: string;
  /** Its fields by name, those of subtypes included. */
  readonly fields: F;
  /** Only for type inference; never set. */
  declare readonly itemType?: [T];
  /** @internal */
  readonly definition: Definition;
  /** @internal The stand-in that constraint callbacks get. */
  readonly reference: unknown;

  #info: StructInfo | undefined;

  /** @internal */
  constructor(name: string, definition: Definition) {
    this.name = name;
    this.definition = definition;
    this.fields = Object.fromEntries(definition.members.map((m) => [m.name, m.field])) as F;
    this.reference = referTo(this, []);
  }

  /** Adds named constraints. The callback runs now: pass run-time values to `gen`, or `call`. */
  keep(constrain: (p: FieldExprs<F>) => NamedConstraints): Struct<T, F> {
    return this.constrained(constrain);
  }

  /**
   * Adds a subtype: fields and constraints that exist only when the enum or boolean `key` has this
   * value. The fields are packed last, or following the field named by `after`.
   */
  when<K extends keyof T & string, const V extends T[K] & (string | boolean), G extends Fields>(
    key: K,
    value: V,
    fields: G,
    constrain?: (p: FieldExprs<F & G>) => NamedConstraints,
    options: {
      /** The field that the new ones follow when packed. By default they come last. */
      readonly after?: keyof F & string;
    } = {},
  ): Struct<WithSubtype<T, K, V, FieldValues<G>>, F & G> {
    refuseUnknownOptions("when()", options, ["after"]);
    const subtype = { key, value };
    const members = withSubtype(this, subtype, fields, options.after);
    const wider = this.derived<WithSubtype<T, K, V, FieldValues<G>>, F & G>({ members });
    return constrain ? wider.constrained(constrain, subtype) : wider;
  }

  /** Adds a hook that runs before an item is generated. It may return values for `given` fields. */
  beforeGen(hook: (random: Random) => Partial<T> | void): Struct<T, F> {
    return this.derived({ beforeHooks: [...this.definition.beforeHooks, hook] });
  }

  /** Adds a hook that may change each generated item, so long as the hard constraints still hold. */
  afterGen(hook: (item: T, random: Random) => void): Struct<T, F> {
    return this.derived({ afterHooks: [...this.definition.afterHooks, hook] });
  }

  /** The item as bytes. By default the first field is in the lowest bits of the first byte. */
  readonly pack = (item: T, options?: PackOptions): number[] => packItem(this, item, 8, options);

  /** The item as bits, in the order in which they would be sent. */
  readonly packBits = (item: T, options?: PackOptions): number[] =>
    packItem(this, item, 1, options);

  /** The item that these bytes hold. Throws `UnpackError` if there are too few or too many. */
  readonly unpack = (bytes: ArrayLike<number>, options?: UnpackOptions<T>): T =>
    unpackItem(this, bytes, 8, options) as T;

  /** The item that these bits hold. */
  readonly unpackBits = (bits: ArrayLike<number>, options?: UnpackOptions<T>): T =>
    unpackItem(this, bits, 1, options) as T;

  /** Undefined if the packed fields agree, else a line for each path that differs. */
  readonly diff = (expected: T, actual: T): string | undefined => diffItems(this, expected, actual);

  /** The item on one line, for a log. */
  readonly format = (item: T): string => formatItem(this, item);

  /** The names of the struct's hard constraints that the item breaks. */
  readonly violations = (item: T): string[] =>
    brokenRules(this, item as Item).map(({ rule, scope }) => `${scope}${scope && "."}${rule.name}`);

  /** Its constraints, in order. */
  get constraints(): ConstraintInfo[] {
    return rulesInForce(this.definition.layers).map((rule) => describeRule(rule));
  }

  /** @internal */
  get info(): StructInfo {
    return (this.#info ??= new StructInfo(this));
  }

  /** Its fields and constraints, a line each. */
  toString(): string {
    const fields = this.definition.members.map(describeMember).join("");
    return `struct ${this.name}${fields}\nconstraints${listConstraints(this.constraints)}`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  private constrained(constrain: Constrain, subtype?: Subtype): Struct<T, F> {
    const layer = layerOf(this, constrain, "struct", subtype);
    checkLayer(layer, this, (each) => each.definition.layers);
    return this.derived({ layers: [...this.definition.layers, layer] });
  }

  private derived<U, G extends Fields>(changes: Partial<Definition>): Struct<U, G> {
    return new Struct(this.name, { ...this.definition, ...changes, parent: this });
  }
}

/** Defines a type of item. The fields are packed in the order given. */
export function struct<F extends Fields>(name: string, fields: F): Struct<FieldValues<F>, F> {
  if (typeof name !== "string") throw new TypeError("struct() takes a name, then the fields");
  const members = membersOf(name, fields);
  return new Struct(name, { members, layers: [], beforeHooks: [], afterHooks: [] });
}

export function checkStruct(value: unknown, user: string): void {
  if (!(value instanceof Struct)) throw new TypeError(`${user}() takes a struct, made by struct()`);
}

function membersOf(owner: string, fields: Fields, subtype?: Subtype): Member[] {
  return Object.entries(fields).map(([name, field]) => {
    checkField(field, `${owner}.${name}`);
    return { name, field, subtype };
  });
}

function withSubtype(base: AnyStruct, subtype: Subtype, fields: Fields, after?: string): Member[] {
  const { members } = base.definition;
  const where = `${base.name}.when("${subtype.key}")`;
  const keyAt = members.findIndex((member) => member.name === subtype.key && !member.subtype);
  const key = members[keyAt]?.field;
  if (key?.kind !== "enum" && key?.kind !== "bool") {
    throw new TypeError(
      `${where}: a subtype hangs on an enum, knob or boolean that all items have`,
    );
  }
  checkValue(key, subtype.value, where);
  const added = membersOf(base.name, fields, subtype);
  for (const member of added) {
    if (members.some((other) => clashes(member, other))) {
      throw new TypeError(`${where}: there is already a field ${member.name}`);
    }
  }
  const at = after ? members.findLastIndex(({ name }) => name === after) + 1 : members.length;
  if (at === 0) throw new TypeError(`${where}: there is no field ${after} to pack after`);
  if (at <= keyAt && !key.knob) {
    throw new TypeError(`${where}: its fields must be packed after ${subtype.key}`);
  }
  return members.toSpliced(at, 0, ...added);
}

/** A name may recur only in subtypes that exclude each other, and for the same sort of value. */
function clashes(a: Member, b: Member): boolean {
  if (a.name !== b.name) return false;
  const exclusive = a.subtype?.key === b.subtype?.key && a.subtype?.value !== b.subtype?.value;
  const sortOf = (field: Field): string =>
    describeField(field).replace(/u?int\(\d+\)( in \S+)?/, "int");
  return !exclusive || sortOf(a.field) !== sortOf(b.field);
}

function describeMember({ name, field, subtype }: Member): string {
  const marks = (["knob", "cyclic", "given"] as const).filter(
    (mark) => isScalar(field) && field[mark] !== undefined,
  );
  const notes = subtype ? [...marks, `when ${subtype.key} is ${String(subtype.value)}`] : marks;
  return `\n  ${name}: ${describeField(field)}${notes.length ? `  (${notes.join(", ")})` : ""}`;
}
