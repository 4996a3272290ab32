// The system functions that elaboration works out itself, or writes in terms of others: those that
// ask about a type, and those that count bits (IEEE 1800-2017 20.6, 20.7, 20.9).
import { dynamicErrors } from "../../diagnostics/catalogue/dynamic.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import {
  anyOf,
  binary,
  concatenate,
  conditional,
  constant,
  integer,
  resize,
  select,
  unary,
  withSign,
} from "../../netlist/nodes.js";
import { BIT, fixedPosition, INTEGER } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  bitsOf,
  BUILT_IN,
  type DataType,
  isContainer,
  isDynamic,
  isPacked,
  packedRangeOf,
  type Range,
  sizeOf,
} from "../../types/data-type.js";
import { fullTypeName, holdsHandles, typeName } from "../../types/relations.js";
import { Logic } from "../../values/logic.js";
import type { BinaryOperator } from "../../values/operators.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindInteger, bindValue } from "./bind.js";
import { numberOf, toConstant } from "./constant.js";
import { evaluatedOnce, holdsReal, numeric, pureCall } from "./conversions.js";
import { typeOfExpression, typeOfOperand } from "./data-types.js";
import { countDynamicBits, queryDynamic } from "./dynamic-functions.js";
import { resolveInstances, resolveScope } from "./names.js";
import { selfDetermined } from "./operand.js";
import { isUnbounded } from "./parameters.js";
import { position } from "./selection.js";

interface Intrinsic {
  readonly fewest: number;
  readonly most: number;
  bind(args: readonly Syntax.Expression[], location: SourceLocation, scope: Scope): Expression;
}

function ofValue(compute: (value: Expression, scope: Scope) => Expression): Intrinsic {
  return {
    fewest: 1,
    most: 1,
    bind: ([value], _, scope) => compute(bindInteger(value, scope), scope),
  };
}

function ofBits(compute: (bits: Expression, scope: Scope) => Expression): Intrinsic {
  return {
    fewest: 1,
    most: 1,
    bind: ([value], _, scope) => compute(bindBits(value, scope), scope),
  };
}

/** A power of ten of a second: that of the scope which it is given, or else of this one. */
function ofTimescale(part: keyof Syntax.Timescale): Intrinsic {
  return {
    fewest: 0,
    most: 1,
    bind([name], location, scope) {
      if (name && name.kind !== "reference")
        scope.fail(errors.wrongArgument(`$time${part}`, 1, "an instance"), location);
      return integer(
        (name?.kind === "reference" ? resolveScope(name, scope) : scope).timescale[part],
        location,
      );
    },
  };
}

function ofType(compute: (type: DataType) => number): Intrinsic {
  return {
    fewest: 1,
    most: 1,
    bind: ([value], location, scope) => integer(compute(typeOfExpression(value, scope)), location),
  };
}

/** The second argument chooses the dimension, from 1. There is only X to say of one that is not there. */
function ofDimension(name: string, compute: (range: Range) => number): Intrinsic {
  const bindQuery: Intrinsic["bind"] = ([value, dimension], location, scope) => {
    const ranges = instanceRangesOf(value, scope);
    const type = ranges ? BUILT_IN.logic : typeOfExpression(value, scope);
    const chosen = dimension ? bindInteger(dimension, scope) : integer(1, location);
    const number = chosen.kind === "constant" ? numberOf(chosen) : undefined;
    if (isDynamic(type) && number === 1) return queryDynamic(name, value, type, location, scope);
    const answers = (ranges ?? rangesOf(type)).map((range, at) => {
      if (range !== NOT_FIXED) return integer(compute(range), location);
      if (number === at + 1)
        scope.fail(
          dynamicErrors.sizeOfDynamicType(name, `dimension ${number} of ${typeName(type)}`),
          location,
        );
      const isAsked = at === 0 && number === undefined;
      return isAsked
        ? resize(queryDynamic(name, value, type, location, scope), 32, true)
        : constant(Logic.x(32), INTEGER, location);
    });
    const table = concatenate(
      [constant(Logic.x(32), INTEGER, location), ...answers.toReversed()],
      1,
      location,
    );
    return withSign(select(table, position(chosen, 32, -32), 32, location), true);
  };
  return { fewest: 1, most: 2, bind: bindQuery };
}

/** The standard asks only about data, but other tools also give the size of an array of interfaces. */
function instanceRangesOf(value: Syntax.Expression, scope: Scope): readonly Range[] | undefined {
  if (value.kind !== "reference" || value.path.length > 1) return undefined;
  const [{ name, location }] = value.path;
  if (scope.lookUp(name, location)?.kind !== "scope") return undefined;
  const ranges = resolveInstances(value, scope)?.ranges;
  return ranges?.length ? ranges : undefined;
}

/** Stands for a dimension whose size is not fixed. */
export const NOT_FIXED: Range = { left: 0, right: -1 };

/** The unpacked dimensions and then the packed ones. A lone bit counts as `[0:0]`. */
export function rangesOf(type: DataType, isOutermost = true): Range[] {
  if (isContainer(type)) return [NOT_FIXED, ...rangesOf(type.element, false)];
  if (type.kind === "string") return [NOT_FIXED];
  if (type.kind === "unpacked-array" || type.kind === "packed-array")
    return [type.range, ...rangesOf(type.element, false)];
  const range =
    packedRangeOf(type) ?? (isOutermost && isPacked(type) ? { left: 0, right: 0 } : undefined);
  return range ? [range] : [];
}

/** The bits of anything that a stream could hold. */
function bindBits(syntax: Syntax.Expression, scope: Scope): Expression {
  const operand = bind(syntax, scope);
  const type = typeOfOperand(operand, scope);
  if (holdsReal(type)) scope.fail(errors.realNotAllowed(), syntax.location);
  if (holdsHandles(type)) numeric(operand, syntax.location, scope);
  return selfDetermined(operand);
}

function onesAre(operator: BinaryOperator): Intrinsic {
  return ofBits((bits, scope) =>
    binary(
      operator,
      pureCall("$countones", bits, scope),
      integer(1, bits.location),
      BIT,
      bits.location,
    ),
  );
}

const countBits: Intrinsic["bind"] = ([value, ...written], location, scope) => {
  const controls = written.map((each) =>
    select(bindInteger(each, scope), fixedPosition(0), 1, location),
  );
  const sum = (operator: "+" | "-", terms: readonly Expression[]): Expression =>
    terms.reduce((a, b) => binary(operator, a, b, INTEGER, location));
  return evaluatedOnce(bindBits(value, scope), scope, (bits) => {
    const zeros = pureCall("$countones", unary("~", bits, bits, location), scope);
    const ones = pureCall("$countones", bits, scope);
    const floating = pureCall("$countz", bits, scope);
    const counts = {
      0: zeros,
      1: ones,
      z: floating,
      x: sum("-", [integer(bits.width, location), zeros, ones, floating]),
    };
    const terms = Object.entries(counts).map(([digit, count]) => {
      const bit = constant(Logic.fromDigits("b", digit)!, BIT, location);
      const isWanted = anyOf(
        "||",
        controls.map((control) => binary("===", control, bit, BIT, location)),
      );
      return conditional(isWanted, count, integer(0, location), location);
    });
    return sum("+", terms);
  });
};

const countAllBits: Intrinsic["bind"] = ([value], location, scope) => {
  const type = typeOfExpression(value, scope);
  return holdsHandles(type)
    ? countDynamicBits(value, type, scope)
    : integer(bitsOf(type), location);
};

function unpackedDimensions(type: DataType): number {
  return type.kind === "unpacked-array" || isContainer(type)
    ? 1 + unpackedDimensions(type.element)
    : 0;
}

const typeText: Intrinsic["bind"] = ([value], location, scope) =>
  bindValue(
    { kind: "string", value: fullTypeName(typeOfExpression(value, scope)), location },
    scope,
  );

const askUnbounded: Intrinsic["bind"] = ([value], location, scope) => {
  // Only a constant may be asked about.
  if (value.kind !== "unbounded") toConstant(bindValue(value, scope), scope);
  return constant(new Logic(1, BigInt(isUnbounded(value, scope))), BIT, location);
};

const INTRINSICS: ReadonlyMap<string, Intrinsic> = new Map(
  Object.entries({
    $signed: ofValue((value) => withSign(value, true)),
    $unsigned: ofValue((value) => withSign(value, false)),
    $timeunit: ofTimescale("unit"),
    $timeprecision: ofTimescale("precision"),
    $bits: { fewest: 1, most: 1, bind: countAllBits },
    $isunbounded: { fewest: 1, most: 1, bind: askUnbounded },
    $typename: { fewest: 1, most: 1, bind: typeText },
    $dimensions: ofType((type) => rangesOf(type).length),
    $unpacked_dimensions: ofType(unpackedDimensions),
    $left: ofDimension("$left", ({ left }) => left),
    $right: ofDimension("$right", ({ right }) => right),
    $low: ofDimension("$low", ({ left, right }) => Math.min(left, right)),
    $high: ofDimension("$high", ({ left, right }) => Math.max(left, right)),
    $increment: ofDimension("$increment", ({ left, right }) => (left >= right ? 1 : -1)),
    $size: ofDimension("$size", sizeOf),
    $countones: ofBits((bits, scope) => pureCall("$countones", bits, scope)),
    $countbits: { fewest: 2, most: Infinity, bind: countBits },
    $onehot: onesAre("=="),
    $onehot0: onesAre("<="),
    $isunknown: ofBits((bits) => {
      const { location } = bits;
      return binary(
        "===",
        unary("^", bits, BIT, location),
        constant(Logic.x(1), BIT, location),
        BIT,
        location,
      );
    }),
  }),
);

export const INTRINSIC_NAMES: readonly string[] = [...INTRINSICS.keys()];

/** Undefined for any other system function. */
export function bindIntrinsic(
  { name, args, location }: Syntax.SystemCall,
  scope: Scope,
): Expression | undefined {
  const intrinsic = INTRINSICS.get(name);
  if (!intrinsic) return undefined;
  const { fewest, most } = intrinsic;
  const given = args.filter((each) => each !== undefined);
  if (given.length < Math.max(fewest, args.length) || args.length > most)
    scope.fail(errors.argumentCount(name, fewest, most, args.length), location);
  return intrinsic.bind(given, location, scope);
}
