// Turns an expression as written into one of the netlist: names resolved, every size settled.
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { Expression } from "../../netlist/expression.js";
import {
  concatenate,
  constant,
  hasCalls,
  integer,
  realConstant,
  select,
  tested,
  totalWidth,
} from "../../netlist/nodes.js";
import { someNode } from "../../netlist/operands.js";
import { BIT, fixedPosition, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, type DataType, isContainer } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import type { Scope } from "../scope/scope.js";
import { bindAssignmentExpression } from "./assignment-operators.js";
import { bindBinaryChain, bindConditionalChain } from "./chains.js";
import { bindInside } from "./comparisons.js";
import { checkWidth, integerOf } from "./constant.js";
import { bindListConcatenation, bindNew } from "./containers.js";
import { assignedAs, bindCast, numeric } from "./conversions.js";
import { bindType } from "./data-types.js";
import { namesLet } from "./lets.js";
import { contextual, type Operand, primary, selfDetermined } from "./operand.js";
import { emptyOperand } from "./operations.js";
import { unaryOperation } from "./operators.js";
import { bindArrayConcatenation, bindByteArray, bindPattern } from "./patterns.js";
import { bindAccess, bindReference } from "./references.js";
import { bindSampledFunction } from "./sampled-functions.js";
import { bindStream } from "./streams.js";
import { isLiteral, isString, joinStrings } from "./strings.js";
import { bindFunctionCall } from "./subroutines.js";
import { bindSystemFunction } from "./system-calls.js";
import { bindTimeLiteral } from "./timing.js";

type Braces = Syntax.Concatenation | Syntax.Replication;

/** `expected` is the type that the value will be assigned to, which a pattern needs. */
export function bind(syntax: Syntax.Expression, scope: Scope, expected?: DataType): Operand {
  const array = expected?.kind === "unpacked-array" ? expected : undefined;
  switch (syntax.kind) {
    case "number":
      return bindNumber(syntax);
    case "fill":
      return bindFill(syntax);
    case "real":
      return primary(realConstant(syntax.value, syntax.location));
    case "time":
      return primary(bindTimeLiteral(syntax, scope));
    case "string":
      return (array && bindByteArray(syntax, array, scope)) ?? bindString(syntax, scope);
    case "reference":
      return bindReference(syntax, scope);
    case "access":
      return bindAccess(syntax, scope);
    case "unary":
      return unaryOperation(syntax, bind(syntax.operand, scope), scope);
    case "binary":
      return bindBinaryChain(syntax, scope);
    case "conditional":
      return bindConditionalChain(syntax, scope, expected);
    case "concat":
      if (expected && isContainer(expected)) return bindListConcatenation(syntax, expected, scope);
      return array
        ? bindArrayConcatenation(syntax, array, scope)
        : bindConcatenation(syntax, scope);
    case "replicate":
      return bindConcatenation(syntax, scope);
    case "call":
      return namesLet(syntax.callee, scope)
        ? bindReference(syntax.callee, scope, syntax)
        : bindFunctionCall(syntax, scope);
    case "system":
      return bindSampledFunction(syntax, scope) ?? bindSystemFunction(syntax, scope);
    case "mintypmax":
      return bind(syntax[scope.design.options.delays], scope, expected);
    case "inside":
      return bindInside(syntax, scope);
    case "cast":
      return bindCast(syntax, scope);
    case "pattern":
      return bindPattern(syntax, expected, scope);
    case "stream":
      return bindStream(syntax, scope);
    case "type":
      return bindTypeReference(syntax, scope);
    case "unbounded":
      return primary(
        scope.design.lastIndex?.() ?? scope.fail(typeErrors.misplaced("'$'"), syntax.location),
      );
    case "null":
      return emptyOperand(BUILT_IN.chandle, syntax.location);
    case "new":
      return bindNew(syntax, expected, scope);
    case "value-range":
      return scope.fail(typeErrors.misplaced("a range of values"), syntax.location);
    case "assignment":
      return bindAssignmentExpression(syntax, scope);
    case "clock-argument":
      return scope.fail(typeErrors.misplaced("a clock"), syntax.location);
    case "unsupported":
      if (expected?.kind === "dynamic-array" && syntax.what.includes("'new'"))
        scope.fail(dynamicErrors.newWithoutSize(), syntax.location);
      return scope.refuse(syntax, syntax.location);
  }
}

/** In its own type. */
export function bindValue(syntax: Syntax.Expression, scope: Scope): Expression {
  return selfDetermined(numeric(bind(syntax, scope), syntax.location, scope));
}

/** In its own type, which must not be real. */
export function bindInteger(syntax: Syntax.Expression, scope: Scope): Expression {
  const value = bindValue(syntax, scope);
  return value.real ? scope.fail(errors.realNotAllowed(), syntax.location) : value;
}

export function bindCondition(syntax: Syntax.Expression, scope: Scope): Expression {
  const operand = bind(syntax, scope);
  const isHandle = operand.dataType?.kind === "chandle";
  return tested(selfDetermined(isHandle ? operand : numeric(operand, syntax.location, scope)));
}

export function bindAssigned(syntax: Syntax.Expression, type: DataType, scope: Scope): Expression {
  return assignedAs(bind(syntax, scope, type), type, syntax.location, scope);
}

function bindFill({ bit, location }: Syntax.FillLiteral): Operand {
  const one = Logic.fromDigits("b", bit)!;
  return {
    ...contextual(BIT, 0, (type) => constant(one.resize(type.width, true), type, location)),
    isFill: true,
  };
}

/** `type(a)` has a number that is equal for matching types, so that they can be compared (6.23). */
function bindTypeReference({ type, location }: Syntax.TypeExpression, scope: Scope): Operand {
  if (type.kind !== "type-of") scope.fail(typeErrors.misplaced("a type"), location);
  return primary(integer(scope.design.types.matchingNumberOf(bindType(type, scope)), location));
}

function bindNumber({ value, signed, sized, location }: Syntax.NumberLiteral): Operand {
  const own = vectorType(value.width, signed);
  // An unsized number that starts with X or Z fills any width with it (3.5.1).
  const fills = !sized && !value.isKnown && value.unknown >> BigInt(value.width - 1) === 1n;
  return contextual(own, 0, (type) =>
    constant(value.resize(type.width, type.signed || fills), type, location),
  );
}

function bindString({ value, location }: Syntax.StringLiteral, scope: Scope): Operand {
  const width = 8 * Math.max(1, value.length);
  checkWidth(width, location, scope);
  const bits = new Logic(width, BigInt(`0x0${Buffer.from(value, "latin1").toString("hex")}`));
  return primary({ ...constant(bits, vectorType(width), location), isString: true });
}

/** A concatenation that is not a part of another. */
function bindConcatenation(syntax: Braces, scope: Scope): Operand {
  const unused: Expression[] = [];
  const operand = bindBraces(syntax, unused, scope) ?? noBits(syntax, scope);
  if (unused.length === 0 || isString(operand)) return operand;
  const value = selfDetermined(operand);
  // What is replicated zero times is still evaluated, once (5.1.14).
  const { location } = syntax;
  const all = concatenate([...unused, value], 1, location);
  return primary(select(all, fixedPosition(0), value.width, location));
}

/**
 * Undefined for a replication of zero, which may only stand beside other parts (5.1.14). Its calls
 * are added to `unused`.
 */
function bindBraces(syntax: Braces, unused: Expression[], scope: Scope): Operand | undefined {
  const { location } = syntax;
  const times = syntax.kind === "replicate" ? bindInteger(syntax.count, scope) : undefined;
  const operands = syntax.parts.flatMap((part) => bindPart(part, unused, scope) ?? []);
  // Literals that are repeated a varying number of times make a string too (IEEE 1800-2017 11.4.12.2).
  const varies = times && scope.isSystemVerilog && someNode(times, ({ kind }) => kind === "read");
  if (operands.some(isString) || (varies && operands.every(isLiteral)))
    return joinStrings(operands, times && primary(times), location, scope);
  const count = times ? integerOf(times, times.location, scope) : 1;
  if (count < 0 && !scope.design.inDeadCode)
    scope.fail(errors.negativeReplication(count), location);
  const parts = operands.map(selfDetermined);
  if (count <= 0) {
    for (const part of parts) if (hasCalls(part)) unused.push(part);
    return undefined;
  }
  if (parts.length === 0) return noBits(syntax, scope);
  checkWidth(count * totalWidth(parts), location, scope);
  return primary(concatenate(parts, count, location));
}

function noBits({ location }: Syntax.Node, scope: Scope): Operand {
  if (!scope.design.inDeadCode) scope.fail(errors.zeroReplication(), location);
  return primary(constant(Logic.x(1), vectorType(1), location));
}

function bindPart(
  part: Syntax.Expression,
  unused: Expression[],
  scope: Scope,
): Operand | undefined {
  if (part.kind === "replicate") return bindBraces(part, unused, scope);
  if (part.kind === "number" && !part.sized) scope.fail(errors.unsizedInConcat(), part.location);
  const operand = bind(part, scope);
  if (operand.real) scope.fail(errors.realNotAllowed(), part.location);
  return isString(operand) ? operand : numeric(operand, part.location, scope);
}
