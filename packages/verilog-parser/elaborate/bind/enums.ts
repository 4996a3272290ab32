// Enums: their names, their values and their methods (IEEE 1800-2017 6.19).
import { plural } from "../../../support/text.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { Expression } from "../../netlist/expression.js";
import {
  anyOf,
  binary,
  conditional,
  constant,
  integer,
  select,
  withSign,
} from "../../netlist/nodes.js";
import { BIT, valueTypeOf, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BUILT_IN,
  type Enumerator,
  type EnumType,
  type PackedType,
  sizeOf,
} from "../../types/data-type.js";
import { initialValueOf, typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { BinaryOperator } from "../../values/operators.js";
import { Memo } from "../scope/failure.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import type { EnumDeclaration, EnumeratorSymbol, ParameterValue } from "../scope/symbols.js";
import { bind, bindAssigned } from "./bind.js";
import { toConstant } from "./constant.js";
import { evaluatedOnce, numeric } from "./conversions.js";
import { bindType, fixedRange } from "./data-types.js";
import type { MethodCall } from "./methods.js";
import { assigned, type Operand, typed } from "./operand.js";

/** Declares the names of every enum that is written out in a type. `name` is that of its typedef. */
export function declareEnums(syntax: Syntax.DataType, scope: Scope, name?: string): void {
  if (syntax.kind === "struct" || syntax.kind === "union")
    for (const member of syntax.members) declareEnums(member.dataType, scope);
  if (syntax.kind !== "enum" || scope.enums?.has(syntax)) return;
  const declaration: EnumDeclaration = { syntax, scope, name, values: new Map(), memo: new Memo() };
  (scope.enums ??= new Map()).set(syntax, declaration);
  for (const member of syntax.members) {
    for (const name of scope.attempt(() => namesOf(member, scope)) ?? [])
      scope.declare({ kind: "enumerator", name, location: member.location, declaration });
  }
}

/** An enum that stands in an expression, as in `$bits(enum {A})`, declares no names. */
export function findEnum(syntax: Syntax.EnumType, scope: Scope): EnumDeclaration {
  for (let outer: Scope | undefined = scope; outer; outer = outer.enclosing) {
    const found = outer.enums?.get(syntax);
    if (found) return found;
  }
  return { syntax, scope, values: new Map(), memo: new Memo() };
}

function namesOf({ name, range, location }: Syntax.Enumerator, scope: Scope): string[] {
  if (!range) return [name];
  const { left, right } = fixedRange(range, scope);
  if (Math.min(left, right) < 0 || sizeOf({ left, right }) > LIMITS.repetitions)
    scope.fail(
      typeErrors.enumValue(
        name,
        `has a range that is negative or longer than ${LIMITS.repetitions}`,
      ),
      location,
    );
  return Array.from(
    { length: sizeOf({ left, right }) },
    (_, at) => name + (left + (left < right ? at : -at)),
  );
}

export function enumOf(declaration: EnumDeclaration): EnumType {
  const { memo, scope, syntax } = declaration;
  return (
    memo.value ??
    memo.get(
      () => evaluateEnum(declaration),
      () =>
        scope.fail(
          errors.circularDefinition(declaration.name ?? syntax.members[0].name),
          syntax.location,
        ),
    )
  );
}

export function enumeratorOf({ name, declaration }: EnumeratorSymbol): ParameterValue {
  // While the enum is being worked out, its first names are plain constants.
  const early = declaration.memo.value ? undefined : declaration.values.get(name);
  if (early) return early;
  const type = enumOf(declaration);
  return { constant: declaration.values.get(name)!.constant, type };
}

function evaluateEnum({ syntax, scope, name, values }: EnumDeclaration): EnumType {
  const base = baseOf(syntax, scope);
  const members: Enumerator[] = [];
  const taken = new Map<string, string>();
  let before: Logic | undefined;
  for (const member of syntax.members) {
    const { location } = member;
    namesOf(member, scope).forEach((name, at) => {
      const refuse = (why: string): never => scope.fail(typeErrors.enumValue(name, why), location);
      const bits =
        member.value && at === 0
          ? givenValue(member.value, base, refuse, scope)
          : nextValue(before, base, refuse);
      const { value, unknown } = bits;
      const key = `${value}/${unknown}`;
      if (taken.has(key)) refuse(`is also that of '${taken.get(key)}'`);
      taken.set(key, name);
      members.push({ name, value, unknown });
      values.set(name, { constant: constant(bits, valueTypeOf(base), location), type: base });
      before = bits;
    });
  }
  const { width, signed, twoState } = base;
  return scope.design.types.declare(syntax, {
    kind: "enum",
    name,
    base,
    members,
    width,
    signed,
    ...(twoState && { twoState }),
  });
}

function baseOf({ base, location }: Syntax.EnumType, scope: Scope): PackedType {
  const type = base ? bindType(base, scope) : BUILT_IN.int;
  const isVector =
    type.kind === "packed-array" && type.element.kind === "integral" && type.element.width === 1;
  return type.kind === "integral" || isVector
    ? type
    : scope.fail(typeErrors.enumBase(typeName(type)), location);
}

type Refuse = (why: string) => never;

function givenValue(
  syntax: Syntax.Expression,
  base: PackedType,
  refuse: Refuse,
  scope: Scope,
): Logic {
  const operand = numeric(bind(syntax, scope), syntax.location, scope);
  if (syntax.kind === "number" && syntax.sized && operand.width !== base.width)
    refuse(`has ${plural(operand.width, "bit")}, but the enum has ${base.width}`);
  const whole = toConstant(
    assigned(operand, vectorType(Math.max(operand.width, base.width))),
    scope,
  ).value;
  const bits = whole.resize(base.width);
  if (!bits.isKnown && base.twoState) refuse("has X or Z bits, which a two-state enum cannot hold");
  // As an expression such as `~0` sets all the bits that it has, either extension counts as fitting.
  const isPadded = bits.slice(base.width - 1, 1).isKnown && whole.equals(bits.resize(whole.width));
  if (!isPadded && !whole.equals(bits.resize(whole.width, true)))
    refuse(`does not fit in ${plural(base.width, "bit")}`);
  if (
    whole.isKnown &&
    operand.signed &&
    whole.toBigInt(true) !== bits.toBigInt(base.signed) &&
    operand.width > base.width
  )
    refuse(`does not fit in ${typeName(base)}`);
  return bits;
}

function nextValue(before: Logic | undefined, base: PackedType, refuse: Refuse): Logic {
  if (before && !before.isKnown) refuse("must be given, since the one before it has X or Z bits");
  const next = before ? before.toBigInt(base.signed) + 1n : 0n;
  const bits = new Logic(base.width, next);
  return bits.toBigInt(base.signed) === next ? bits : refuse(`does not fit in ${typeName(base)}`);
}

export const ENUM_METHODS = ["first", "last", "num", "next", "prev"];

export function callEnumMethod(
  type: EnumType,
  value: Expression,
  call: MethodCall,
  scope: Scope,
): Operand {
  const { name, args, location } = call;
  const takesStep = name === "next" || name === "prev";
  if (args.length > Number(takesStep))
    scope.fail(errors.argumentCount(name, 0, Number(takesStep), args.length), location);
  const values = type.members.map(({ value, unknown }) => new Logic(type.width, value, unknown));
  const member = (bits: Logic): Expression => constant(bits, valueTypeOf(type), location);
  const count = values.length;
  if (name === "num") return typed(integer(count, location), BUILT_IN.int);
  if (!takesStep) return typed(member(values[name === "first" ? 0 : count - 1]), type);

  const unsigned = (number: number): Expression => withSign(integer(number, location), false);
  const apply = (operator: BinaryOperator, a: Expression, b: Expression): Expression =>
    binary(operator, a, b, a, location);
  const given = args[0]?.value;
  const steps = given
    ? bindAssigned(given, scope.design.types.withSign(BUILT_IN.int, false), scope)
    : unsigned(1);
  const distance = apply("%", steps, unsigned(count));
  const forwards = name === "next" ? distance : apply("-", unsigned(count), distance);
  const table = constant(
    Logic.concat(values.toReversed()),
    vectorType(count * type.width),
    location,
  );
  const result = evaluatedOnce(value, scope, (current) => {
    const isMember = values.map((bits) => binary("===", current, member(bits), BIT, location));
    const index = anyOf(
      "|",
      isMember.map((test, at) => conditional(test, unsigned(at), unsigned(0), location)),
    );
    const offset = {
      value: apply("%", apply("+", index, forwards), unsigned(count)),
      scale: type.width,
      bias: 0,
    };
    const found = withSign(select(table, offset, type.width, location), type.signed);
    return conditional(anyOf("||", isMember), found, member(initialValueOf(type)), location);
  });
  return typed(result, type);
}
