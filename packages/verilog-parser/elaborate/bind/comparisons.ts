// SystemVerilog's comparisons: with wildcards, with a set, and of unpacked values (IEEE 1800-2017
// 11.2.2, 11.4.6, 11.4.13).
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import {
  anyOf,
  binary,
  concatenate,
  conditional,
  constant,
  hasCalls,
  knownTruth,
  resize,
  select,
  unary,
} from "../../netlist/nodes.js";
import { BIT, fixedPosition, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type DataType,
  isContainer,
  isPacked,
  sizeOf,
  widthOf,
  wordTypeOf,
} from "../../types/data-type.js";
import { areEquivalent, holds, initialValueOf, typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { BinaryOperator } from "../../values/operators.js";
import type { Scope } from "../scope/scope.js";
import { bind } from "./bind.js";
import { checkWidth } from "./constant.js";
import { compareContainers, isInContainer } from "./containers.js";
import {
  asBits,
  evaluatedOnce,
  fromBits,
  holdsReal,
  isUnpacked,
  mayBeUnknown,
  membersOf,
  numeric,
} from "./conversions.js";
import { typeOfExpression, typeOfOperand } from "./data-types.js";
import {
  arrayOperand,
  commonType,
  contextual,
  type Operand,
  primary,
  selfDetermined,
  typed,
} from "./operand.js";
import { binaryOperation } from "./operators.js";
import { isUnbounded } from "./parameters.js";
import { elementsOf } from "./patterns.js";
import { Prelude } from "./temporaries.js";

/** `==?`: an X or Z on the right matches anything. */
export function wildcardEqual(
  left: Operand,
  right: Operand,
  location: SourceLocation,
  scope: Scope,
): Expression {
  if (isUnpacked(left.dataType) || isUnpacked(right.dataType))
    return selfDetermined(binaryOperation("==", left, right, location, scope));
  const type = commonType(left, right);
  const [value, pattern] = [left.build(type), right.build(type)];
  if (type.real || !mayBeUnknown(pattern, scope))
    return binary("==", value, pattern, BIT, location);
  return evaluatedOnce(pattern, scope, (bits) => {
    const ones = unary("known", bits, type, location);
    const zeros = unary("known", unary("~", bits, type, location), type, location);
    const masked = binary("&", value, binary("|", ones, zeros, type, location), type, location);
    return binary("==", masked, ones, BIT, location);
  });
}

export function bindInside({ operand, set, location }: Syntax.Inside, scope: Scope): Operand {
  const subject = singular(bind(operand, scope), location, scope);
  const prelude = new Prelude(scope);
  return primary(prelude.giving(isInSet(subjectOnce(subject, set, prelude), set, scope)));
}

/**
 * The subject without its calls. Each comparison gives it a width, so an operation that has a call is
 * held at the widest, where it has lost no carry.
 */
export function subjectOnce(
  subject: Operand,
  set: readonly Syntax.Expression[],
  prelude: Prelude,
): Operand {
  const own = selfDetermined(subject);
  if (!hasCalls(own)) return subject;
  const types = (subject.depth > 0 && !subject.real ? set : [])
    .flatMap((member) => (member.kind === "value-range" ? [member.low, member.high] : [member]))
    .filter(({ kind }) => kind !== "unbounded")
    .map((each) => wordTypeOf(typeOfExpression(each, prelude.scope)));
  if (types.length === 0 || !types.every(isPacked))
    return primary(prelude.once(own), 0, subject.dataType);
  const width = types.reduce((most, type) => Math.max(most, type.width), subject.width);
  const signed = subject.signed && types.some((type) => type.signed);
  const held = prelude.once(subject.build(vectorType(width, signed)));
  return contextual(subject, 0, (type) => resize(held, type.width, type.signed));
}

/** One bit. The subject is built once for each member of the set, so it must have no call. */
export function isInSet(
  subject: Operand,
  set: readonly Syntax.Expression[],
  scope: Scope,
): Expression {
  return anyOf(
    "||",
    set.flatMap((member) =>
      member.kind === "value-range"
        ? isInRange(subject, member, scope)
        : valuesIn(bind(member, scope), member.location, scope).map((each) =>
            each.dataType && holds(each.dataType, isContainer)
              ? isInContainer(subject, each, member.location, scope)
              : wildcardEqual(subject, each, member.location, scope),
          ),
    ),
  );
}

function valuesIn(operand: Operand, location: SourceLocation, scope: Scope): Operand[] {
  if (operand.dataType && holds(operand.dataType, isContainer)) return [operand];
  if (operand.dataType?.kind !== "unpacked-array") return [singular(operand, location, scope)];
  return elementsOf(operand, location, scope).flatMap((each) => valuesIn(each, location, scope));
}

/** The operand, which must be a number, a string or a `chandle`. */
export function singular(operand: Operand, location: SourceLocation, scope: Scope): Operand {
  const kind = operand.dataType?.kind;
  return kind === "string" || kind === "chandle" ? operand : numeric(operand, location, scope);
}

function isInRange(
  subject: Operand,
  { low, high, location }: Syntax.ValueRange,
  scope: Scope,
): Expression {
  const test = (operator: BinaryOperator, bound: Syntax.Expression): Expression =>
    isUnbounded(bound, scope)
      ? constant(new Logic(1, 1n), BIT, location)
      : selfDetermined(binaryOperation(operator, subject, bind(bound, scope), location, scope));
  return binary("&&", test(">=", low), test("<=", high), BIT, location);
}

/** `==` and its kin, where an operand is an unpacked array or struct. */
export function compareUnpacked(
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
  location: SourceLocation,
  scope: Scope,
): Expression {
  const [type, other] = [typeOfOperand(left, scope), typeOfOperand(right, scope)];
  if (holds(type, isContainer) || holds(other, isContainer)) {
    const isEqual = selfDetermined(compareContainers(operator, left, right, location, scope));
    return operator.startsWith("!") ? unary("!", isEqual, BIT, location) : isEqual;
  }
  if (!areEquivalent(type, other))
    scope.fail(typeErrors.incomparableTypes(typeName(type), typeName(other)), location);
  checkWidth(widthOf(type), location, scope);
  if (!holdsReal(type))
    return binary(operator, selfDetermined(left), selfDetermined(right), BIT, location);
  const unequal = operator.length === 3 ? "!==" : "!=";
  const differ = evaluatedOnce(selfDetermined(left), scope, (a) =>
    evaluatedOnce(selfDetermined(right), scope, (b) => membersDiffer(unequal, a, b, type, scope)),
  );
  return operator === unequal ? differ : unary("!", differ, BIT, location);
}

/** Reals with different bits may be equal, as 0.0 and -0.0 are. */
function membersDiffer(
  operator: "!=" | "!==",
  a: Expression,
  b: Expression,
  type: DataType,
  scope: Scope,
): Expression {
  const { location } = a;
  if (type.kind === "real")
    return binary("!=", fromBits(a, type, scope), fromBits(b, type, scope), BIT, location);
  if (!holdsReal(type)) return binary(operator, a, b, BIT, location);
  const tests = membersOf(type).map(({ type, offset }) => {
    const [left, right] = [a, b].map((whole) =>
      select(whole, fixedPosition(offset), widthOf(type), location),
    );
    return membersDiffer(operator, left, right, type, scope);
  });
  return anyOf("||", tests);
}

/** Under an unknown condition, the elements in which the two differ are as if never assigned (11.4.11). */
export function chooseUnpacked(
  condition: Expression,
  whenTrue: Operand,
  whenFalse: Operand,
  location: SourceLocation,
  scope: Scope,
): Operand {
  const [type, other] = [typeOfOperand(whenTrue, scope), typeOfOperand(whenFalse, scope)];
  if (!areEquivalent(type, other))
    scope.fail(typeErrors.incompatibleTypes(typeName(other), typeName(type)), location);
  const truth = knownTruth(condition);
  if (truth !== undefined) return truth ? whenTrue : whenFalse;
  if (
    type.kind === "unpacked-array" &&
    whenTrue.element &&
    whenFalse.element &&
    !hasCalls(condition)
  ) {
    const element = (at: number | Expression): Operand =>
      chooseUnpacked(condition, whenTrue.element!(at), whenFalse.element!(at), location, scope);
    const build = (): Expression => {
      const elements = Array.from({ length: sizeOf(type.range) }, (_, at) =>
        asBits(selfDetermined(element(at)), scope),
      );
      return concatenate(elements, 1, location);
    };
    return arrayOperand(type, element, !!whenTrue.isIndexable && !!whenFalse.isIndexable, build);
  }
  const [a, b] = [selfDetermined(whenTrue), selfDetermined(whenFalse)];
  if (a.real || !mayBeUnknown(condition, scope))
    return typed(conditional(condition, a, b, location), type);
  const result = evaluatedOnce(condition, scope, (test) => {
    const isKnown = binary(
      "!==",
      unary("!", test, BIT, location),
      constant(Logic.x(1), BIT, location),
      BIT,
      location,
    );
    const initial = constant(initialValueOf(type), a, location);
    const merged = evaluatedOnce(a, scope, (first) =>
      conditional(binary("===", first, b, BIT, location), first, initial, location),
    );
    return conditional(isKnown, conditional(test, a, b, location), merged, location);
  });
  return typed(result, type);
}
