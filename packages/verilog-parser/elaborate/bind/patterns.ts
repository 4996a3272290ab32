// Assignment patterns, and the other ways to write out an unpacked array (IEEE 1800-2017 10.9, 10.10).
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import { compound, concatenate, constant } from "../../netlist/nodes.js";
import { valueTypeOf } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type ArrayType,
  type DataType,
  isContainer,
  isList,
  isPacked,
  isStruct,
  type PackedArrayType,
  packedElementOf,
  packedRangeOf,
  type PackedType,
  sizeOf,
  type StructType,
  type UnpackedArrayType,
  widthOf,
  wordTypeOf,
} from "../../types/data-type.js";
import { areEquivalent, areMatching, typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { bind } from "./bind.js";
import { checkWidth, constantInteger } from "./constant.js";
import {
  bindContainerPattern,
  bindListConcatenation,
  convertDynamic,
  queueOf,
} from "./containers.js";
import { asBits, castTo, checkAssignable, fromBits, isUnpacked, padded } from "./conversions.js";
import { asType } from "./data-types.js";
import { arrayOperand, type Operand, selfDetermined, typed } from "./operand.js";
import { emptyOperand } from "./operations.js";
import { operandOf } from "./references.js";
import { wholeOf } from "./selection.js";
import { Prelude } from "./temporaries.js";

/** The items of a pattern that go by type, and that also reach into the members that no key names. */
interface Defaults {
  readonly byType: readonly { readonly type: DataType; readonly value: Syntax.Expression }[];
  readonly otherwise: Syntax.Expression | undefined;
  readonly location: SourceLocation;
}

export function bindPattern(
  syntax: Syntax.Pattern,
  expected: DataType | undefined,
  scope: Scope,
): Operand {
  const { items, location } = syntax;
  const given = syntax.type
    ? (asType(syntax.type, scope) ?? scope.fail(typeErrors.notAType("this"), syntax.type.location))
    : (expected ?? scope.fail(typeErrors.patternWithoutType(), location));
  if (isContainer(given)) {
    const operand = bindContainerPattern(syntax, given, scope);
    return syntax.type ? castTo(operand, given, location, scope) : operand;
  }
  const isKeyed = items[0]?.key !== undefined;
  const type =
    composite(given, scope) ??
    (isKeyed && isPacked(given) ? (scope.design.types.vector(1) as PackedArrayType) : undefined);
  if (!type) return scope.fail(typeErrors.patternForScalar(typeName(given)), location);
  const operand = isKeyed ? keyed(syntax, type, scope) : positional(syntax, type, scope);
  return type === given ? operand : castTo(operand, given, location, scope);
}

type Composite = ArrayType | StructType;

/** An `int` counts as an array of its bits. */
function composite(type: DataType, scope: Scope): Composite | undefined {
  if (type.kind === "unpacked-array" || type.kind === "packed-array") return type;
  if (isStruct(type))
    return type.isUnion && !isPacked(type)
      ? undefined
      : type.isUnion
        ? bitsOfPacked(type as PackedType, scope)
        : type;
  return isPacked(type) && packedRangeOf(type) ? bitsOfPacked(type, scope) : undefined;
}

function bitsOfPacked(type: PackedType, scope: Scope): PackedArrayType {
  return scope.design.types.packedArray(packedRangeOf(type)!, packedElementOf(type));
}

function lengthOf(type: Composite): number {
  return isStruct(type) ? type.members.length : sizeOf(type.range);
}

function typeAt(type: Composite, at: number): DataType {
  return isStruct(type) ? type.members[at].type : type.element;
}

/** The expression as the value of one member or element. */
function bindItem(syntax: Syntax.Expression, type: DataType, scope: Scope): Operand {
  const operand = bind(syntax, scope, type);
  checkAssignable(operand, type, syntax.location, scope);
  return castTo(operand, type, syntax.location, scope);
}

/** `itemAt` takes an expression too if all the items are the same. */
function assemble(
  type: Composite,
  itemAt: (at: number) => Operand,
  isUniform: boolean,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const length = lengthOf(type);
  const build = (): Expression => {
    checkWidth(widthOf(type), location, scope);
    const parts = Array.from({ length: isUniform ? 1 : length }, (_, at) =>
      asBits(selfDetermined(itemAt(at)), scope),
    );
    const bits = concatenate(padded(parts, type), isUniform ? length : 1, location);
    return fromBits(
      bits.kind === "constant" ? { ...bits, isString: undefined } : bits,
      type,
      scope,
    );
  };
  if (type.kind !== "unpacked-array") return typed(build(), type);
  return arrayOperand(type, (at) => itemAt(isUniform ? 0 : (at as number)), isUniform, build);
}

function positional(
  { items, count, location }: Syntax.Pattern,
  type: Composite,
  scope: Scope,
): Operand {
  const given = items.length * (count ? constantInteger(count, scope) : 1);
  if (given !== lengthOf(type))
    scope.fail(typeErrors.patternSize(typeName(type), lengthOf(type), given), location);
  const operands = Array.from({ length: isStruct(type) ? given : items.length }, (_, at) =>
    bindItem(items[at % items.length].value, typeAt(type, at), scope),
  );
  return assemble(
    type,
    (at) => operands[at % operands.length],
    !isStruct(type) && items.length === 1,
    location,
    scope,
  );
}

function keyed({ items, location }: Syntax.Pattern, type: Composite, scope: Scope): Operand {
  const named = new Map<number, Operand>();
  const byType: Defaults["byType"][number][] = [];
  let otherwise: Syntax.Expression | undefined;
  for (const { key, value, location } of items) {
    if (key === "default" || !key) {
      if (otherwise) scope.fail(typeErrors.patternKey("is given twice"), location);
      otherwise = value;
      continue;
    }
    const at = placeOfKey(key, type, scope);
    if (typeof at !== "number") byType.push({ type: at, value });
    else if (named.has(at)) scope.fail(typeErrors.patternKey("is given twice"), location);
    else named.set(at, bindItem(value, typeAt(type, at), scope));
  }
  return filled(type, named, { byType, otherwise, location }, scope);
}

/** The place from the left that a key names, or else the type. */
function placeOfKey(key: Syntax.Expression, type: Composite, scope: Scope): number | DataType {
  const step =
    key.kind === "reference" && key.path.length === 1 && !key.package ? key.path[0] : undefined;
  if (isStruct(type)) {
    const names = type.members.map(({ name }) => name);
    if (step && names.includes(step.name) && step.selects.length === 0)
      return names.indexOf(step.name);
    if (step && scope.lookUp(step.name)?.kind !== "type")
      scope.fail(
        typeErrors.noMember(typeName(type), step.name, didYouMean(step.name, names)),
        key.location,
      );
    return (
      asType(key, scope) ??
      scope.fail(
        typeErrors.patternKey(`must be a member of ${typeName(type)}, or a type`),
        key.location,
      )
    );
  }
  const keyType = asType(key, scope);
  if (keyType) return keyType;
  const { left, right } = type.range;
  const index = constantInteger(key, scope);
  const at = left <= right ? index - left : left - index;
  return at >= 0 && at < lengthOf(type)
    ? at
    : scope.fail(
        typeErrors.patternKey(`is ${index}, which lies outside [${left}:${right}]`),
        key.location,
      );
}

function filled(
  type: Composite,
  named: ReadonlyMap<number, Operand>,
  defaults: Defaults,
  scope: Scope,
): Operand {
  const missing = (at: number): Operand => {
    const what = isStruct(type) ? `'${type.members[at].name}'` : "some elements";
    return (
      byDefault(typeAt(type, at), defaults, scope) ??
      scope.fail(typeErrors.patternIncomplete(what, typeName(type)), defaults.location)
    );
  };
  if (isStruct(type)) {
    const members = type.members.map((_, at) => named.get(at) ?? missing(at));
    return assemble(type, (at) => members[at], false, defaults.location, scope);
  }
  const rest = named.size < lengthOf(type) ? missing(0) : undefined;
  return assemble(type, (at) => named.get(at) ?? rest!, named.size === 0, defaults.location, scope);
}

/** A default goes down into structs and arrays until it meets its own type or a vector of one dimension. */
function byDefault(type: DataType, defaults: Defaults, scope: Scope): Operand | undefined {
  const { byType, otherwise, location } = defaults;
  const match = byType.findLast((each) => areMatching(each.type, type));
  if (match) return bindItem(match.value, type, scope);
  const hasParts = isStruct(type)
    ? !type.isUnion
    : type.kind === "packed-array"
      ? type.element.kind !== "integral"
      : type.kind === "unpacked-array";
  const isPattern = otherwise?.kind === "pattern" && !otherwise.type;
  const operand =
    otherwise &&
    (isPattern && type.kind === "unpacked-array" && !fitsArray(otherwise, type)
      ? undefined
      : bind(otherwise, scope, type));
  const isSame = isPacked(type) ? areMatching : areEquivalent;
  const isWhole = operand?.dataType !== undefined && isSame(operand.dataType, type);
  // `default: 0` leaves a container empty.
  if (isContainer(type) && operand && !isUnpacked(operand.dataType))
    return emptyOperand(type, location);
  if (hasParts && !isWhole) return filled(type as Composite, new Map(), defaults, scope);
  if (operand && isUnpacked(operand.dataType)) checkAssignable(operand, type, location, scope);
  return operand && castTo(operand, type, location, scope);
}

/** Whether a pattern that is a default could be meant for this array, and not for its elements. */
function fitsArray(
  { items: [first, ...others], count }: Syntax.Pattern,
  type: UnpackedArrayType,
): boolean {
  if (first?.key)
    return first.key === "default" || first.key.kind !== "reference" || !isStruct(wordTypeOf(type));
  return count !== undefined || others.length + 1 === sizeOf(type.range);
}

/** `{a, b}` for an unpacked array: each part is an element, or an array of them. */
export function bindArrayConcatenation(
  syntax: Syntax.Concatenation,
  type: UnpackedArrayType,
  scope: Scope,
): Operand {
  const { parts, location } = syntax;
  const isInner = (part: Syntax.Expression): boolean =>
    part.kind === "concat" && !isContainer(type.element);
  const operands = parts.map((part) => bind(part, scope, isInner(part) ? undefined : type.element));
  if (
    operands.some(
      ({ dataType }) =>
        dataType && isList(dataType) && areEquivalent(dataType.element, type.element),
    )
  )
    return convertDynamic(
      bindListConcatenation(syntax, queueOf(type.element, scope), scope),
      type,
      location,
      scope,
    );
  const elements = parts.flatMap((part, at) => {
    const operand = operands[at];
    const { dataType } = operand;
    const isArray = dataType?.kind === "unpacked-array" && !areEquivalent(dataType, type.element);
    return (isArray ? elementsOf(operand, part.location, scope) : [operand]).map((each) => {
      checkAssignable(each, type.element, part.location, scope);
      return castTo(each, type.element, part.location, scope);
    });
  });
  if (elements.length !== lengthOf(type))
    scope.fail(typeErrors.patternSize(typeName(type), lengthOf(type), elements.length), location);
  return assemble(type, (at) => elements[at], false, location, scope);
}

/** The elements of an unpacked array, from left to right. */
export function elementsOf(operand: Operand, location: SourceLocation, scope: Scope): Operand[] {
  const type = operand.dataType as UnpackedArrayType;
  checkWidth(widthOf(type), location, scope);
  const all = (element: NonNullable<Operand["element"]>): Operand[] =>
    Array.from({ length: sizeOf(type.range) }, (_, at) => element(at));
  if (operand.element) return all(operand.element);
  // The first element makes the calls, and the others take what it has left in a temporary.
  const prelude = new Prelude(scope);
  const whole = wholeOf(
    prelude.once(selfDetermined(operand)),
    { name: "this value", location },
    type,
  );
  const [first, ...others] = all(operandOf(whole, location, scope).element!);
  if (prelude.statements.length === 0) return [first, ...others];
  return [typed(compound(prelude.statements, selfDetermined(first), []), type.element), ...others];
}

/** A string literal fills an array of bytes from the left (5.9). Undefined for any other array. */
export function bindByteArray(
  { value, location }: Syntax.StringLiteral,
  type: UnpackedArrayType,
  scope: Scope,
): Operand | undefined {
  const { element } = type;
  if (!isPacked(element) || element.width !== 8 || !element.twoState) return undefined;
  const byteAt = (at: number): Operand =>
    typed(
      constant(new Logic(8, BigInt(value.charCodeAt(at) || 0)), valueTypeOf(element), location),
      element,
    );
  return assemble(type, byteAt, false, location, scope);
}
