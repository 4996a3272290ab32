// Turns a type as written into a DataType (IEEE 1800-2017 clauses 6 and 7).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { ValueType } from "../../netlist/expression.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BUILT_IN,
  type DataType,
  isPacked,
  isStruct,
  type Range,
  sizeOf,
} from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import type { TypeSymbol } from "../scope/symbols.js";
import { bind } from "./bind.js";
import { checkWidth, constantInteger, constantRange } from "./constant.js";
import { containerType } from "./containers.js";
import { enumOf, findEnum } from "./enums.js";
import { resolve, spellingHint } from "./names.js";
import type { Operand } from "./operand.js";
import { heapOf } from "./operations.js";
import { bindStruct } from "./structs.js";
import { wholeSignal } from "./system-arguments.js";

/** `name` is that of the typedef which it stands in. A type that is left out is `logic`. */
export function bindType(syntax: Syntax.DataType, scope: Scope, name?: string): DataType {
  switch (syntax.kind) {
    case "implicit":
      return signedType(packedType(BUILT_IN.logic, syntax.packed, scope), syntax.signed, scope);
    case "keyword":
      return signedType(keywordType(syntax, scope), syntax.signed, scope);
    case "named":
      return packedType(namedType(syntax.name, scope), syntax.packed, scope);
    case "enum":
      return packedType(enumOf(findEnum(syntax, scope)), syntax.packed, scope);
    case "struct":
    case "union":
      return packedType(bindStruct(syntax, name, scope), syntax.packed, scope);
    case "type-of":
      return typeOfExpression(syntax.operand, scope);
    case "unsupported":
      return scope.refuse(syntax, syntax.location);
  }
}

function keywordType({ keyword, packed, location }: Syntax.KeywordType, scope: Scope): DataType {
  if (keyword === "logic" || keyword === "reg") return packedType(BUILT_IN.logic, packed, scope);
  if (keyword === "bit") return packedType(BUILT_IN.bit, packed, scope);

  if (keyword === "void") return scope.fail(typeErrors.voidValue(), location);
  if (keyword === "string") heapOf(scope);
  return BUILT_IN[keyword === "realtime" ? "real" : keyword];
}

function packedType(
  element: DataType,
  dimensions: readonly Syntax.Dimension[],
  scope: Scope,
): DataType {
  let type = element;
  for (let at = dimensions.length - 1; at >= 0; at--) {
    const dimension = dimensions[at];
    const { location } = dimension;
    if (dimension.kind !== "range") return scope.fail(typeErrors.packedDimension(), location);
    if (!isPacked(type))
      return scope.fail(
        typeErrors.notPackable(typeName(type), "the element of a packed array"),
        location,
      );
    const range = constantRange(dimension, scope);
    checkWidth(sizeOf(range) * type.width, location, scope);
    type = scope.design.types.packedArray(range, type);
  }
  return type;
}

/** The type as the keyword `signed` or `unsigned` leaves it. */
export function signedType(type: DataType, signed: boolean | undefined, scope: Scope): DataType {
  return signed !== undefined && isPacked(type) ? scope.design.types.withSign(type, signed) : type;
}

/** The type with the dimensions that follow a declared name. */
export function arrayType(
  word: DataType,
  dimensions: readonly Syntax.Dimension[],
  scope: Scope,
): DataType {
  return dimensions.reduceRight(
    (element, each): DataType =>
      containerType(element, each, scope) ??
      scope.design.types.unpackedArray(element, fixedRange(each, scope)),
    word,
  );
}

/** `[n]` stands for `[0:n-1]`. */
export function fixedRange(dimension: Syntax.Dimension, scope: Scope): Range {
  if (dimension.kind === "range") return constantRange(dimension, scope);
  if (dimension.kind !== "size")
    return scope.fail(typeErrors.misplaced("a dimension of no fixed size"), dimension.location);
  const size = constantInteger(dimension.size, scope);
  if (size <= 0) scope.fail(typeErrors.emptyDimension(size), dimension.location);
  return { left: 0, right: size - 1 };
}

function namedType(reference: Syntax.Reference, scope: Scope): DataType {
  const [{ name, location }] = reference.path;
  if (reference.path.length === 1 && !reference.package && !scope.lookUp(name, location))
    scope.fail(typeErrors.unknownType(name, spellingHint(name, scope)), location);
  const { symbol } = resolve(reference, scope);
  return (
    asType(reference, scope) ??
    scope.fail(typeErrors.notAType(`'${symbol.name}'`), location, symbol)
  );
}

/** The type that an expression names, where the grammar takes both. Undefined if it is a value. */
export function asType(syntax: Syntax.Expression, scope: Scope): DataType | undefined {
  if (syntax.kind === "type") return bindType(syntax.type, scope);
  if (syntax.kind !== "reference" || !scope.isSystemVerilog) return undefined;
  const { symbol, selectors } = resolve(syntax, scope);
  if (symbol.kind === "unsupported") scope.refuse(symbol.syntax, syntax.location);
  if (symbol.kind !== "type") return undefined;
  const { location } = syntax;
  // `word_t [3:0]` has been parsed as a part-select.
  const packed = selectors.map((each): Syntax.Dimension =>
    each.kind === "range"
      ? { ...each, location }
      : scope.fail(typeErrors.packedDimension(), location),
  );
  return packedType(definedType(symbol), packed, scope);
}

/** What a typedef or a type parameter stands for. */
export function definedType(symbol: TypeSymbol): DataType {
  const { memo, scope, name, location } = symbol;
  return (
    memo.value ??
    memo.get(
      () => checkRestriction(symbol, evaluateType(symbol)),
      () => scope.fail(errors.circularDefinition(name), location),
    )
  );
}

function evaluateType({ written, override, scope, name, location }: TypeSymbol): DataType {
  if ("kind" in written) {
    const syntax = written.dataType ?? scope.fail(typeErrors.typeNeverDefined(name), location);
    return arrayType(bindType(syntax, scope, name), written.dimensions, scope);
  }
  const given = override ?? { value: written.value, scope };
  const value = given.value ?? scope.fail(typeErrors.parameterWithoutValue(name), location);
  if (value.kind === "type") return bindType(value.type, given.scope, name);
  return (
    asType(value, given.scope) ??
    given.scope.fail(typeErrors.notAType(`this value for '${name}'`), value.location)
  );
}

function checkRestriction(
  { restriction, scope, name, location }: TypeSymbol,
  type: DataType,
): DataType {
  const kind = isStruct(type) ? (type.isUnion ? "union" : "struct") : type.kind;
  if (restriction && restriction !== kind)
    scope.fail(typeErrors.typeRestriction(name, restriction, typeName(type)), location);
  return type;
}

/** For `type()`, `$bits` and their kin, which do not evaluate what they are given. */
export function typeOfExpression(syntax: Syntax.Expression, scope: Scope): DataType {
  const id = wholeSignal(syntax, scope);
  if (id !== undefined) return scope.design.signals[id].dataType;
  return (
    asType(syntax, scope) ??
    typeOfOperand(
      scope.design.gatheringReads(undefined, () => bind(syntax, scope)),
      scope,
    )
  );
}

export function typeOfOperand(operand: Operand, scope: Scope): DataType {
  return operand.dataType ?? typeOfValue(operand, scope);
}

/** The type of something that takes it from a value. */
export function typeOfValue({ width, signed, real }: ValueType, scope: Scope): DataType {
  return real ? BUILT_IN.real : scope.design.types.vector(width, signed);
}
