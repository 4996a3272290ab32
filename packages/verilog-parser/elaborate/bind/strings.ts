// The type `string`: its conversions, operators and methods (IEEE 1800-2017 6.16).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { OperationName } from "../../dynamic/index.js";
import { bitsOfText } from "../../dynamic/words.js";
import type { Constant, Expression } from "../../netlist/expression.js";
import { binary, constant, integer } from "../../netlist/nodes.js";
import { BIT, vectorType } from "../../netlist/types.js";
import { BUILT_IN, type DataType, isPacked } from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import type { BinaryOperator } from "../../values/operators.js";
import type { Scope } from "../scope/scope.js";
import { typeOfOperand } from "./data-types.js";
import { changes, gives, type Method, replaces } from "./methods.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { heapOf, operate } from "./operations.js";

const { string, int, byte, real, integer: integerType } = BUILT_IN;

export function isString({ dataType }: Operand): boolean {
  return dataType?.kind === "string";
}

export function isLiteral(operand: Operand): boolean {
  const value = selfDetermined(operand);
  return value.kind === "constant" && value.isString === true;
}

/** A string, or the characters in a literal or any other vector. */
export function asString(operand: Operand, location: SourceLocation, scope: Scope): Operand {
  if (isString(operand)) return operand;
  const type = typeOfOperand(operand, scope);
  if (!isPacked(type)) scope.fail(dynamicErrors.notAString(typeName(type)), location);
  return operate("to-string", [operand], string, location, scope);
}

export function stringConstant(text: string, location: SourceLocation, scope: Scope): Operand {
  return asString(
    typed(literalOf(text, location), scope.design.types.vector(8 * Math.max(text.length, 1))),
    location,
    scope,
  );
}

function literalOf(text: string, location: SourceLocation): Constant {
  const width = 8 * Math.max(text.length, 1);
  return { ...constant(bitsOfText(text, width), vectorType(width), location), isString: true };
}

/** A constant string as the literal that has its text. */
export function asLiteral({ value, location }: Constant, scope: Scope): Constant {
  return literalOf(heapOf(scope).text(Number(value.value)), location);
}

export function joinStrings(
  parts: readonly Operand[],
  count: Operand | undefined,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const strings = parts.map((part) => asString(part, location, scope));
  const once =
    strings.length === 1 ? strings[0] : operate("concat", strings, string, location, scope);
  return count ? operate("replicate", [count, once], string, location, scope) : once;
}

/** Equal strings have equal handles. Undefined for an operator that strings do not have. */
export function compareStrings(
  operator: string,
  left: Operand,
  right: Operand,
  location: SourceLocation,
  scope: Scope,
): Expression | undefined {
  if (!/^([=!]=[=?]?|[<>]=?)$/.test(operator)) return undefined;
  const strings = [left, right].map((each) => asString(each, location, scope));
  const [a, b] = /[<>]/.test(operator)
    ? [selfDetermined(operate("compare", strings, int, location, scope)), integer(0, location)]
    : strings.map(selfDetermined);
  return binary(operator.replace("?", "") as BinaryOperator, a, b, BIT, location);
}

const reads = (name: OperationName, takes: DataType[], result: DataType): [string, Method] => [
  name,
  gives(name, takes, result),
];

export function stringMethods(): ReadonlyMap<string, Method> {
  return new Map([
    reads("len", [], int),
    reads("toupper", [], string),
    reads("tolower", [], string),
    reads("compare", [string], int),
    reads("icompare", [string], int),
    reads("substr", [int, int], string),
    reads("atoreal", [], real),
    ...(["atoi", "atohex", "atooct", "atobin"] as const).map((name) =>
      reads(name, [], integerType),
    ),
    ["getc", gives("get", [int], byte)],
    ["putc", changes("putc", [int, byte])],
    ...(["itoa", "hextoa", "octtoa", "bintoa", "realtoa"] as const).map(
      (name): [string, Method] => [
        name,
        replaces([name === "realtoa" ? real : integerType], ({ args, location, scope }) =>
          operate(name, args, string, location, scope),
        ),
      ],
    ),
  ]);
}
