// Gives a value the data type of what it is assigned or cast to (IEEE 1800-2017 6.22, 6.24).
import { plural } from "../../../support/text.js";
import { dynamicErrors, dynamicWarnings } from "../../diagnostics/catalogue/dynamic.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors, typeWarnings } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import {
  concatenate,
  constant,
  folded,
  isFixed,
  resize,
  select,
  unary,
  withSign,
} from "../../netlist/nodes.js";
import { operandsOf } from "../../netlist/operands.js";
import { SIGNATURES } from "../../netlist/system-signatures.js";
import { fixedPosition, valueTypeOf, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type ArrayType,
  BIT_STREAM,
  type DataType,
  isDynamic,
  isPacked,
  isStruct,
  type Member,
  sizeOf,
  slotWidth,
  widthOf,
  wordTypeOf,
} from "../../types/data-type.js";
import { areEquivalent, holds, holdsHandles, typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindInteger } from "./bind.js";
import { bindConstCast } from "./concurrent-assertions.js";
import { checkWidth, constantInteger } from "./constant.js";
import { convertDynamic, isAssignable } from "./containers.js";
import { asType, typeOfOperand } from "./data-types.js";
import { castBits } from "./dynamic-streams.js";
import { assigned, type Operand, primary, selfDetermined, typed } from "./operand.js";
import { isInside } from "./selection.js";
import { isString } from "./strings.js";
import { Prelude } from "./temporaries.js";

/** Strings, containers and `chandle` count too. */
export function isUnpacked(type: DataType | undefined): boolean {
  return type !== undefined && !isPacked(type) && type.kind !== "real" && type.kind !== "event";
}

/** The operand, which must be something that operators take. */
export function numeric(operand: Operand, location: SourceLocation, scope: Scope): Operand {
  const { dataType } = operand;
  if (!dataType || !isUnpacked(dataType)) return operand;
  const isArray = "element" in dataType || dataType.kind === "unpacked-struct";
  return scope.fail(
    isArray
      ? typeErrors.unpackedOperand(typeName(dataType))
      : dynamicErrors.notANumber(dataType.kind),
    location,
  );
}

/** Fails unless the operand may be assigned to the type. */
export function checkAssignable(
  operand: Operand,
  type: DataType,
  location: SourceLocation,
  scope: Scope,
): void {
  if (
    operand.isStream ||
    (!isUnpacked(type) && !isUnpacked(operand.dataType) && type.kind !== "enum")
  )
    return;
  const from = typeOfOperand(operand, scope);
  if (areEquivalent(from, type)) return;
  if ((isDynamic(from) || isDynamic(type)) && isAssignable(from, type)) {
    // A constant is let through, since a `parameter string` often takes the place of a plain one.
    if (from.kind === "string" && !isFixed(selfDetermined(operand)) && !scope.design.inDeadCode)
      scope.report(dynamicWarnings.stringAssignment(typeName(type)), location);
    return;
  }
  if ((isUnpacked(type) || isUnpacked(from)) && !differInEnums(from, type))
    scope.fail(typeErrors.incompatibleTypes(typeName(from), typeName(type)), location);
  if (wordTypeOf(type).kind !== "enum") return;
  if (!operand.isFill && !scope.design.inDeadCode)
    scope.report(typeWarnings.enumAssignment(typeName(from), typeName(type)), location);
}

/** Whether two arrays would be equivalent, were their enums plain vectors. Other tools assign those. */
function differInEnums(a: DataType, b: DataType): boolean {
  if (a.kind === "unpacked-array" && b.kind === "unpacked-array")
    return sizeOf(a.range) === sizeOf(b.range) && differInEnums(a.element, b.element);
  const plain = (type: DataType): DataType => (type.kind === "enum" ? type.base : type);
  return areEquivalent(plain(a), plain(b));
}

/** The operand as the right side of an assignment to something of this type. */
export function assignedAs(
  operand: Operand,
  type: DataType,
  location: SourceLocation,
  scope: Scope,
): Expression {
  checkAssignable(operand, type, location, scope);
  return converted(operand, type, location, scope);
}

function converted(
  operand: Operand,
  type: DataType,
  location: SourceLocation,
  scope: Scope,
): Expression {
  if (operand.isStream && (operand.dataType === BIT_STREAM || holdsHandles(type)))
    return selfDetermined(castBits(operand, type, location, scope));
  if (operand.isStream) return streamedInto(selfDetermined(operand), type, scope);
  if (isDynamic(type) || isDynamic(operand.dataType))
    return selfDetermined(convertDynamic(operand, type, location, scope));
  if (isUnpacked(type)) {
    checkWidth(widthOf(type), location, scope);
    return selfDetermined(operand);
  }
  const value = assigned(operand, valueTypeOf(type));
  if (type.kind === "real" && type.isShort)
    return pureCall("$bitstoshortreal", pureCall("$shortrealtobits", value, scope), scope);
  return withoutUnknowns(value, type, scope);
}

/** A stream fills its target from the left (11.4.14). */
function streamedInto(bits: Expression, type: DataType, scope: Scope): Expression {
  const { location } = bits;
  const spare = widthOf(type) - bits.width;
  if (spare < 0) scope.fail(typeErrors.streamWidth(bits.width, widthOf(type)), location);
  const parts =
    spare > 0 ? [bits, constant(new Logic(spare, 0n), vectorType(spare), location)] : [bits];
  return fromBits(withoutUnknowns(concatenate(parts, 1, location), type, scope), type, scope);
}

export function bindCast({ to, operand: written, location }: Syntax.Cast, scope: Scope): Operand {
  if (to === "const") return bindConstCast(bind(written, scope), scope);
  if (typeof to === "string")
    return primary(withSign(bindInteger(written, scope), to === "signed"));
  const type = asType(to, scope);
  if (type) return castTo(bind(written, scope, type), type, location, scope);
  const width = constantInteger(to, scope);
  const given = bind(written, scope);
  if (isString(given) && width > 0)
    return castTo(given, scope.design.types.vector(width), location, scope);
  const operand = numeric(given, location, scope);
  if (operand.real) scope.fail(errors.realNotAllowed(), written.location);
  if (width <= 0 && !scope.design.inDeadCode)
    scope.fail(
      typeErrors.badCast(typeName(typeOfOperand(operand, scope)), plural(width, "bit"), ""),
      location,
    );
  checkWidth(width, location, scope);
  return primary(assigned(operand, vectorType(Math.max(width, 1), operand.signed)));
}

/** A cast to or from an unpacked type keeps the bits as they are (6.24.3). */
export function castTo(
  operand: Operand,
  type: DataType,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const from = typeOfOperand(operand, scope);
  if (type.kind === "event") scope.fail(typeErrors.badCast(typeName(from), "event", ""), location);
  if (operand.isStream || (!isUnpacked(type) && !isUnpacked(from)))
    return typed(converted(operand, type, location, scope), type);
  if ((isDynamic(from) || isDynamic(type)) && isAssignable(from, type))
    return convertDynamic(operand, type, location, scope);
  if (areEquivalent(from, type)) return { ...operand, dataType: type };
  if (holdsHandles(from) || holdsHandles(type)) return castBits(operand, type, location, scope);
  if (holdsReal(from) || holdsReal(type) || widthOf(from) !== widthOf(type)) {
    const why =
      holdsReal(from) || holdsReal(type)
        ? ""
        : `: the one has ${plural(widthOf(from), "bit")}, and the other ${widthOf(type)}`;
    scope.fail(typeErrors.badCast(typeName(from), typeName(type), why), location);
  }
  return typed(streamedInto(selfDetermined(operand), type, scope), type);
}

export function holdsReal(type: DataType): boolean {
  return holds(type, ({ kind }) => kind === "real");
}

/** A call of a system function that folds. */
export function pureCall(name: string, value: Expression, scope: Scope): Expression {
  const { width, signed, real } = SIGNATURES.get(name)!.result!;
  const { location } = value;
  return folded({
    kind: "system",
    width,
    signed,
    real,
    name,
    args: [{ kind: "value", value }],
    scope: scope.id,
    location,
  });
}

/** A value as it lies in a struct or an array that is one word. */
export function asBits(value: Expression, scope: Scope): Expression {
  return value.real ? pureCall("$realtobits", value, scope) : value;
}

export function fromBits(bits: Expression, type: DataType, scope: Scope): Expression {
  if (type.kind === "real") return bits.real ? bits : pureCall("$bitstoreal", bits, scope);
  return withSign(bits, isPacked(type) && type.signed);
}

/** The value with 0 for each X or Z in a place where the type has two states. */
export function withoutUnknowns(value: Expression, type: DataType, scope: Scope): Expression {
  if (!hasTwoStateBits(type) || !mayBeUnknown(value, scope)) return value;
  const { location } = value;
  if (wordTypeOf(type).kind !== "unpacked-struct") return unary("known", value, value, location);
  if (value.kind === "system" && value.dynamic?.result === type) return value;
  return evaluatedOnce(value, scope, (whole) => {
    const parts = membersOf(type).map((member) =>
      withoutUnknowns(
        select(whole, fixedPosition(member.offset), widthOf(member.type), location),
        member.type,
        scope,
      ),
    );
    return concatenate(padded(parts, type), 1, location);
  });
}

/** The members of a struct, each as wide as the room that it has there. */
export function padded(parts: readonly Expression[], type: DataType): readonly Expression[] {
  if (type.kind !== "unpacked-struct" || !holdsHandles(type)) return parts;
  return parts.map((part, at) => resize(part, slotWidth(type.members[at].type, true), false));
}

/** The members of a struct or the elements of an array, from left to right. */
export function membersOf(type: DataType): readonly Omit<Member, "name">[] {
  if (isStruct(type)) return type.members;
  const { element, range } = type as ArrayType;
  const length = sizeOf(range);
  return Array.from({ length }, (_, at) => ({
    type: element,
    offset: (length - 1 - at) * widthOf(element),
  }));
}

export function hasTwoStateBits(type: DataType): boolean {
  const word = wordTypeOf(type);
  if (word.kind === "unpacked-struct")
    return !word.isUnion && word.members.some((each) => hasTwoStateBits(each.type));
  return isPacked(word) ? word.twoState === true : isUnpacked(word);
}

/** These give X for some known operands. */
const PARTIAL_OPERATORS: ReadonlySet<string> = new Set(["/", "%", "**"]);

export function mayBeUnknown(value: Expression, scope: Scope): boolean {
  switch (value.kind) {
    case "constant":
      return !value.value.isKnown;
    case "read": {
      const { dataType, dimensions } = scope.design.signals[value.signal];
      const word = wordTypeOf(dataType);
      const exists = value.indices.every((offset, at) =>
        isInside({ offset, width: 1 }, sizeOf(dimensions[at])),
      );
      return !exists || word.kind === "unpacked-struct" || !hasTwoStateBits(word);
    }
    case "select":
      return !isInside(value, value.operand.width) || mayBeUnknown(value.operand, scope);
    case "unary":
      return value.operator !== "known" && mayBeUnknown(value.operand, scope);
    case "binary":
      return (
        PARTIAL_OPERATORS.has(value.operator) ||
        mayBeUnknown(value.left, scope) ||
        mayBeUnknown(value.right, scope)
      );
    case "resize":
    case "concat":
    case "conditional":
      return operandsOf(value).some((operand) => mayBeUnknown(operand, scope));
    case "system": {
      const result = value.dynamic?.result;
      return !result || wordTypeOf(result).kind === "unpacked-struct" || !hasTwoStateBits(result);
    }
    default:
      return true;
  }
}

/** Lets an expression use a value several times, though the calls in that must run only once. */
export function evaluatedOnce(
  value: Expression,
  scope: Scope,
  use: (value: Expression) => Expression,
): Expression {
  const prelude = new Prelude(scope);
  return prelude.giving(use(prelude.once(value)));
}
