// Declares fields, registers, blocks and arrays. A declaration is plain data, with no simulation
// behind it, so one can serve many tests and stand at many addresses.
import { inspect } from "node:util";
import { refuseUnknownOptions } from "../../support/names.js";
import { ACCESS_RULES, type FieldAccess } from "./access.js";

const MOST_BITS = 1024;
const MOST_ELEMENTS = 65_536;

/** A name in the design. A function gets the index in each array around it, outermost first. */
type BackDoorPath = string | ((...indices: number[]) => string);

type NamedValues = Readonly<Record<string, number>>;

/** The options of `field`. */
export interface RegisterFieldOptions {
  /** Its value after a reset, or `null` if it has none. Default 0. */
  readonly reset?: number | bigint | boolean | string | null;
  /** The design can change it, so reads are not compared with the mirror. */
  readonly volatile?: boolean;
  /** Names for its values, by which it is then read, written and covered. */
  readonly values?: NamedValues;
  /** Reads it as a bigint. A field of over 53 bits needs this. */
  readonly big?: boolean;
  /** For the back door: the signal that holds this field alone. */
  readonly path?: BackDoorPath;
}

/** The options of `register` and `registerBlock`. A block passes `width` and `reserved` on. */
export interface RegisterOptions<Width = number> {
  /** The bits in a register, a multiple of 8. Default 32. */
  readonly width?: Width;
  /** Whether bits that are in no field must read as 0. Default `"zero"`. */
  readonly reserved?: "zero" | "ignore";
  /** For the back door: the signal that holds a register, or the instance that holds a block. */
  readonly path?: BackDoorPath;
}

/** `Value` is undefined for a field that is the whole of its register. */
export interface FieldSpec<Value = unknown, Access = FieldAccess> {
  readonly kind: "field";
  /** Absent for the whole register. */
  readonly bits?: readonly [msb: number, lsb: number];
  readonly access: Access;
  readonly options: RegisterFieldOptions;
  /** Only carries the type. */
  readonly types?: [Value];
}

export type FieldSpecs = Readonly<Record<string, FieldSpec>>;

export interface RegisterSpec<Fields = FieldSpecs, Width = number> {
  readonly kind: "register";
  readonly offset: number;
  readonly fields: Fields;
  readonly options: RegisterOptions<Width>;
}

export interface BlockSpec<Members = MemberSpecs, Width = number> {
  readonly kind: "block";
  readonly offset: number;
  readonly members: Members;
  readonly options: RegisterOptions<Width>;
}

export interface ArraySpec<Element> {
  readonly kind: "array";
  readonly count: number;
  readonly stride: number;
  readonly element: Element;
}

export type MemberSpec = RegisterSpec | BlockSpec | ArraySpec<MemberSpec>;
export interface MemberSpecs {
  readonly [name: string]: MemberSpec;
}

type ValueOf<Options> = Options extends { values: infer Values }
  ? keyof Values & string
  : Options extends { big: true }
    ? bigint
    : number;

/** A field of one bit, or of the bits `[msb, lsb]`. By default it is `"RW"`, and resets to 0. */
export function field<
  Access extends FieldAccess = "RW",
  const Options extends RegisterFieldOptions = RegisterFieldOptions,
>(
  bits: number | readonly [msb: number, lsb: number],
  access?: Access,
  options?: Options,
): FieldSpec<ValueOf<Options>, NoInfer<Access>> {
  const range = typeof bits === "number" ? ([bits, bits] as const) : bits;
  if (!Array.isArray(range) || range.length !== 2 || !range.every(isCount) || range[0] < range[1]) {
    throw new RangeError(`a field's bits are one index or [msb, lsb], not ${inspect(bits)}`);
  }
  refuseUnknownOptions<RegisterFieldOptions>("field()", options ?? {}, [
    "reset",
    "volatile",
    "values",
    "big",
    "path",
  ]);
  return {
    kind: "field",
    bits: range,
    access: checked(access ?? ("RW" as Access)),
    options: options ?? {},
  };
}

/** A register of these fields, at an offset in bytes from the start of its block. */
export function register<Fields extends FieldSpecs, const Width extends number = never>(
  offset: number,
  fields: Fields,
  options?: RegisterOptions<Width>,
): RegisterSpec<Fields, NoInfer<Width>>;
/** A register that is all one field, named `value`. */
export function register<Access extends FieldAccess, const Width extends number = never>(
  offset: number,
  access: Access,
  options?: RegisterOptions<Width> & Pick<RegisterFieldOptions, "reset" | "volatile">,
): RegisterSpec<{ value: FieldSpec<undefined, Access> }, NoInfer<Width>>;
export function register(
  offset: number,
  fields: FieldSpecs | FieldAccess,
  options: RegisterOptions & RegisterFieldOptions = {},
): RegisterSpec {
  if (typeof fields === "string") {
    const { reset, volatile, ...rest } = options;
    const value = { kind: "field", access: checked(fields), options: { reset, volatile } } as const;
    return register(offset, { value }, rest);
  }
  checkPlace("register()", offset, options);
  checkParts("register()", fields, ["field"], "field()");
  return { kind: "register", offset, fields, options };
}

/** Registers, arrays and other blocks by name, at an offset in bytes from the block around them. */
export function registerBlock<Members extends MemberSpecs, const Width extends number = never>(
  offset: number,
  members: Members,
  options: RegisterOptions<Width> = {},
): BlockSpec<Members, NoInfer<Width>> {
  checkPlace("registerBlock()", offset, options);
  checkParts("registerBlock()", members, MEMBER_KINDS, MEMBER_MAKERS);
  return { kind: "block", offset, members, options };
}

/** `count` copies of a register, a block or an array, `stride` bytes apart from its own offset on. */
export function registerArray<Element extends MemberSpec>(
  count: number,
  stride: number,
  element: Element,
): ArraySpec<Element> {
  if (!isCount(count) || count > MOST_ELEMENTS || !isCount(stride)) {
    throw new RangeError(
      `registerArray() takes a count of up to ${MOST_ELEMENTS} and a stride in bytes, ` +
        `not ${inspect(count)} and ${inspect(stride, { depth: -1 })}`,
    );
  }
  checkParts("registerArray()", { element }, MEMBER_KINDS, MEMBER_MAKERS);
  return { kind: "array", count, stride, element };
}

const MEMBER_KINDS = ["register", "block", "array"];
const MEMBER_MAKERS = "register(), registerBlock() or registerArray()";

export function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function checked<Access extends FieldAccess>(access: Access): Access {
  if (Object.hasOwn(ACCESS_RULES, access)) return access;
  const known = Object.keys(ACCESS_RULES).join(", ");
  throw new RangeError(`there is no access ${inspect(access)}; there are ${known}`);
}

function checkPlace(taker: string, offset: number, options: RegisterOptions): void {
  if (!isCount(offset)) {
    throw new RangeError(
      `${taker} takes an offset in bytes first, not ${inspect(offset, { depth: -1 })}`,
    );
  }
  refuseUnknownOptions(taker, options, ["width", "reserved", "path"]);
  const { width = 8, reserved = "zero" } = options;
  if (!isCount(width) || width === 0 || width % 8 !== 0 || width > MOST_BITS) {
    throw new RangeError(
      `width must be a multiple of 8, up to ${MOST_BITS}, not ${inspect(width)}`,
    );
  }
  if (reserved !== "zero" && reserved !== "ignore") {
    throw new RangeError(`reserved must be "zero" or "ignore", not ${inspect(reserved)}`);
  }
}

function checkParts(taker: string, parts: object, kinds: readonly string[], makers: string): void {
  const entries = Object.entries(parts ?? {});
  if (entries.length === 0) throw new TypeError(`${taker} needs parts by name, from ${makers}`);
  const stray = entries.find(([, part]) => !kinds.includes(part?.kind));
  if (stray) throw new TypeError(`${taker}: "${stray[0]}" must come from ${makers}`);
}
