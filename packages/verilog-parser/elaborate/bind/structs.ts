// Lays out structs and unions (IEEE 1800-2017 7.2, 7.3).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type DataType,
  isDynamic,
  isPacked,
  type Member,
  type PackedType,
  slotWidth,
} from "../../types/data-type.js";
import { holds, holdsHandles, initialValueOf, typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import { bindAssigned } from "./bind.js";
import { checkWidth, toConstant } from "./constant.js";
import { asBits } from "./conversions.js";
import { arrayType, bindType } from "./data-types.js";

interface Declared {
  readonly declarator: Syntax.Declarator;
  readonly type: DataType;
}

export function bindStruct(
  syntax: Syntax.StructType,
  name: string | undefined,
  scope: Scope,
): DataType {
  const declared = declaredMembers(syntax, scope);
  const isUnion = syntax.kind === "union";
  const isPadded = declared.some(({ type }) => holdsHandles(type));
  const widths = declared.map(({ type }) => slotWidth(type, isPadded));
  const width = widths.reduce(isUnion ? (a, b): number => Math.max(a, b) : (a, b): number => a + b);
  checkWidth(width, syntax.location, scope);
  let offset = width;
  const members = declared.map(({ declarator, type }, at): Member => ({
    name: declarator.name,
    type,
    offset: isUnion ? 0 : (offset -= widths[at]),
  }));
  const { types } = scope.design;
  if (!syntax.isPacked && !syntax.isSoft) {
    const values = declared.map((each, at) => initialMember(each, scope).resize(widths[at]));
    // A union starts as its first member does.
    const { value, unknown } = isUnion
      ? Logic.x(width).replace(0, values[0])
      : Logic.concat(values);
    return types.declare(syntax, {
      kind: "unpacked-struct",
      name,
      isUnion,
      members,
      width,
      initial: { value, unknown },
    });
  }
  for (const each of declared)
    checkPacked(each, isUnion && !syntax.isSoft ? widths[0] : undefined, scope);
  const packed = members as Member<PackedType>[];
  return types.declare(syntax, {
    kind: "packed-struct",
    name,
    isUnion,
    members: packed,
    width,
    signed: syntax.signed ?? false,
    ...(packed.every(({ type }) => type.twoState) && { twoState: true }),
  });
}

function declaredMembers({ kind, members }: Syntax.StructType, scope: Scope): Declared[] {
  const names = new Map<string, Syntax.Name>();
  return members.flatMap(({ dataType, declarators }) => {
    const word = bindType(dataType, scope);
    return declarators.map((declarator): Declared => {
      const { name, dimensions, location } = declarator;
      if (names.has(name)) scope.fail(errors.duplicateName(name), location, names.get(name));
      names.set(name, declarator);
      if (word.kind === "event") scope.refuse({ what: "an event in a struct" }, location);
      const type = arrayType(word, dimensions, scope);
      if (kind === "union" && holds(type, (part) => isDynamic(part) || part.kind === "chandle"))
        scope.fail(dynamicErrors.dynamicInUnion(typeName(type)), location);
      return { declarator, type };
    });
  });
}

function initialMember({ declarator: { value }, type }: Declared, scope: Scope): Logic {
  return value
    ? toConstant(asBits(bindAssigned(value, type, scope), scope), scope).value
    : initialValueOf(type);
}

function checkPacked(
  { declarator, type }: Declared,
  width: number | undefined,
  scope: Scope,
): void {
  const { name, value, location } = declarator;
  if (!isPacked(type))
    return scope.fail(
      typeErrors.notPackable(typeName(type), "a member of a packed struct or union"),
      location,
    );
  if (value) scope.fail(typeErrors.packedMemberDefault(name), location);
  if (width !== undefined && type.width !== width)
    scope.fail(typeErrors.unevenUnion(name, type.width, width), location);
}
