// A register and a field of a model, as a test uses them.
import { nearest } from "../../support/names.js";
import type { Lock } from "../public.js";
import type { FieldAccess, ReadOnlyAccess } from "./access.js";
import type { BackDoor } from "./back-door.js";
import type { ArraySpec, BlockSpec, FieldSpec, FieldSpecs, RegisterSpec } from "./declare.js";
import type { FrontDoor } from "./front-door.js";
import {
  type Bits,
  decode,
  encode,
  type FieldLayout,
  insert,
  maskOf,
  type RegisterLayout,
} from "./layout.js";
import type { Mirror } from "./mirror.js";

type Input<Value> = Extract<Value, string> | number | bigint | boolean;

type ValueOf<Field, Whole> =
  Field extends FieldSpec<infer Value> ? (Value extends undefined ? Whole : Value) : never;

type Inputs<Fields, Without = never> = {
  readonly [Key in keyof Fields as Fields[Key] extends { access: Without } ? never : Key]?: Input<
    ValueOf<Fields[Key], number>
  >;
};

type Values<Fields, Whole> = {
  [Key in keyof Fields as Fields[Key] extends { access: "WO" } ? never : Key]: ValueOf<
    Fields[Key],
    Whole
  >;
};

type Inherit<Own, Outer> = [Own] extends [never] ? Outer : Own;

/** The type of a model's `map`, or of a part of it, from the type of the declaration. */
export type RegisterMap<Spec, Width = 32> =
  Spec extends RegisterSpec<infer Fields, infer Own>
    ? Register<Fields, Inherit<Own, Width> extends 8 | 16 | 24 | 32 | 40 | 48 ? number : bigint>
    : Spec extends BlockSpec<infer Members, infer Own>
      ? { readonly [Key in keyof Members]: RegisterMap<Members[Key], Inherit<Own, Width>> }
      : Spec extends ArraySpec<infer Element>
        ? readonly RegisterMap<Element, Width>[]
        : never;

/** @internal One register of a model, with the ways to reach it. */
export class Site {
  readonly layout: RegisterLayout;

  /** The lock keeps the accesses of several tasks apart, so that none undoes another's fields. */
  constructor(
    private readonly currentMirror: () => Mirror,
    readonly frontDoor: FrontDoor,
    readonly backDoor: BackDoor,
    private readonly lock: Lock,
  ) {
    this.layout = this.mirror.layout;
  }

  get mirror(): Mirror {
    return this.currentMirror();
  }

  read(): Promise<bigint> {
    return this.lock.hold(() => this.frontDoor.read(this.mirror));
  }

  /**
   * Writes `data` to the bits of `given`, and to the other fields what leaves them as they are.
   * Gives all that it wrote. With `mayClear`, it may read first although that changes a field.
   */
  write(data: bigint, given: bigint, mayClear = false): Promise<bigint> {
    return this.lock.hold(async () => {
      await this.#refresh(
        this.layout.fields.filter(({ mask }) => !(mask & given)),
        mayClear,
      );
      return this.frontDoor.write(this.mirror, insert(this.idleData(), given, data));
    });
  }

  /** The write that changes nothing, by the mirror. A volatile `WO` field is a command. */
  idleData(): bigint {
    return this.layout.fields.reduce((data, { mask, access, volatile, reset = 0n, idle }) => {
      const own = access === "WO" && volatile ? reset : this.mirror.value;
      return insert(data, mask, idle ?? own);
    }, 0n);
  }

  peek(fields: readonly FieldLayout[]): bigint {
    return fields.reduce((data, field) => data | this.backDoor.peek(this.layout, field), 0n);
  }

  poke(data: bigint, given: bigint): void {
    for (const field of this.layout.fields.filter(({ mask }) => mask & given)) {
      this.backDoor.poke(this.layout, field, data);
      this.mirror.set(field.mask, data);
    }
  }

  mirrored(bits: Bits): unknown {
    if (!(bits.mask & ~this.mirror.known)) return decode(bits, this.mirror.value);
    throw new Error(`${bits.name} has no reset value, and the mirror has not seen it since`);
  }

  /** Reads the register if the mirror cannot say what to write back to one of these fields. */
  async #refresh(kept: readonly FieldLayout[], mayClear: boolean): Promise<void> {
    const stale = kept.find(
      ({ access, volatile, mask }) => access === "RW" && (volatile || mask & ~this.mirror.known),
    );
    if (!stale) return;
    const harmed = this.layout.fields.find(({ afterRead }) => afterRead !== undefined);
    if (!harmed || mayClear) return void (await this.frontDoor.read(this.mirror));
    throw new Error(
      `give ${stale.name} a value too: keeping it takes a read, which would change ${harmed.name}`,
    );
  }
}

/** A register of a model. Its whole value is a number, or a bigint if it has over 53 bits. */
export class Register<Fields = FieldSpecs, Whole = number> {
  /** From the top block down, such as `channel[2].ctrl`. */
  readonly name: string;
  /** The address of its first byte on the bus. */
  readonly address: number;
  /** The number of bits. */
  readonly width: number;
  /** Its fields, by name. */
  readonly fields: { readonly [Key in keyof Fields]: RegisterField<ValueOf<Fields[Key], Whole>> };
  /** @internal */
  readonly site: Site;

  /** @internal */
  constructor(site: Site) {
    const { name, address, width, fields } = site.layout;
    this.name = name;
    this.address = address;
    this.width = width;
    this.site = site;
    const entries = fields.map((field) => [field.key, new RegisterField(site, field)]);
    this.fields = Object.freeze(Object.fromEntries(entries));
    Object.freeze(this);
  }

  /** What it should hold. Throws if a field has no reset value, and has not been accessed. */
  get mirror(): Whole {
    return this.site.mirrored(this.site.layout) as Whole;
  }

  /** Reads it over the bus, and compares it with the mirror. */
  async read(): Promise<Whole> {
    return decode(this.site.layout, await this.site.read()) as Whole;
  }

  /** Like `read`, but gives each field that can be read. */
  async readFields(): Promise<Values<Fields, Whole>> {
    const data = await this.site.read();
    const fields = this.site.layout.fields.filter(({ readable }) => readable);
    return Object.fromEntries(fields.map((field) => [field.key, decode(field, data)])) as Values<
      Fields,
      Whole
    >;
  }

  /** Writes it over the bus: all its bits, or some fields, leaving the others as they are. */
  async write(value: number | bigint | Inputs<Fields, ReadOnlyAccess>): Promise<void> {
    const { data, given, named } = this.#encode(value);
    named.forEach(refuseReadOnly);
    await this.site.write(data, given);
  }

  /** Its value in the design, through the back door. The mirror stays as it is. */
  peek(): Whole {
    const { layout } = this.site;
    return decode(layout, this.site.peek(layout.fields)) as Whole;
  }

  /** Sets it, or some fields, through the back door, whatever their access. The mirror follows. */
  poke(value: number | bigint | Inputs<Fields>): void {
    const { data, given } = this.#encode(value);
    this.site.poke(data, given);
  }

  /** Tells the mirror that the design has changed it, or some fields. */
  predict(value: number | bigint | Inputs<Fields>): void {
    const { data, given } = this.#encode(value);
    this.site.mirror.set(given, data);
  }

  #encode(value: unknown): { data: bigint; given: bigint; named: FieldLayout[] } {
    const { layout } = this.site;
    if (Object.getPrototypeOf(value ?? 0) !== Object.prototype) {
      return { data: encode(layout, value), given: layout.mask, named: [] };
    }
    let data = 0n;
    const named = Object.entries(value as object).map(([key, part]) => {
      const field = layout.fields.find((field) => field.key === key) ?? this.#refuseField(key);
      data |= encode(field, part);
      return field;
    });
    return { data, given: maskOf(named), named };
  }

  #refuseField(key: string): never {
    const keys = Object.keys(this.fields);
    const near = nearest(key, keys);
    const hint = near ? `did you mean ${near}?` : `it has ${keys.join(", ")}`;
    throw new RangeError(`${this.name} has no field "${key}"; ${hint}`);
  }
}

/** A field of a model's register. `Value` is a number, a bigint, or the names of its values. */
export class RegisterField<Value = number> {
  /** From the top block down, such as `channel[2].ctrl.mode`. */
  readonly name: string;
  /** What writes and reads do to it. */
  readonly access: FieldAccess;
  /** Its lowest bit in the register. */
  readonly lsb: number;
  /** The number of bits. */
  readonly width: number;
  /** @internal */
  readonly layout: FieldLayout;
  readonly #site: Site;

  /** @internal */
  constructor(site: Site, layout: FieldLayout) {
    this.name = layout.name;
    this.access = layout.access;
    this.lsb = layout.lsb;
    this.width = layout.width;
    this.layout = layout;
    this.#site = site;
    Object.freeze(this);
  }

  /** What it should hold. Throws if it has no reset value, and has not been accessed. */
  get mirror(): Value {
    return this.#site.mirrored(this.layout) as Value;
  }

  /** Reads its whole register over the bus, and gives this field. */
  async read(): Promise<Value> {
    if (!this.layout.readable) throw new Error(`cannot read ${this.name}: it is write-only`);
    return decode(this.layout, await this.#site.read()) as Value;
  }

  /** Writes it over the bus, leaving the other fields of its register as they are. */
  async write(value: Input<Value>): Promise<void> {
    refuseReadOnly(this.layout);
    await this.#site.write(encode(this.layout, value), this.layout.mask);
  }

  /** Its value in the design, through the back door. The mirror stays as it is. */
  peek(): Value {
    return decode(this.layout, this.#site.peek([this.layout])) as Value;
  }

  /** Sets it through the back door, whatever its access. The mirror follows. */
  poke(value: Input<Value>): void {
    this.#site.poke(encode(this.layout, value), this.layout.mask);
  }

  /** Tells the mirror that the design has changed it. */
  predict(value: Input<Value>): void {
    this.#site.mirror.set(this.layout.mask, encode(this.layout, value));
  }
}

function refuseReadOnly({ name, access, write }: FieldLayout): void {
  if (!write) throw new Error(`cannot write ${name}: it is ${access}`);
}
