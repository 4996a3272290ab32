// An expression whose own type is known, waiting for the type that its context gives it.
// Sizing takes two passes (IEEE 1364-2005 5.4, 5.5): binding works out each operand's type from the
// bottom up, and `build` carries the final type back down.
import type { Expression, ValueType } from "../../netlist/expression.js";
import { convert, resize } from "../../netlist/nodes.js";
import { REAL, valueTypeOf, vectorType } from "../../netlist/types.js";
import type { DataType, UnpackedArrayType } from "../../types/data-type.js";

export interface Operand extends ValueType {
  /** Levels of operators. */
  readonly depth: number;
  /** Present if it has a declared type. The value of an unpacked one is all its bits. */
  readonly dataType?: DataType;
  /** Of an unpacked array whose elements can be had one by one, counted from the left. */
  readonly element?: (at: number | Expression) => Operand;
  /** Whether `element` takes an expression too, so that a loop can go through them. */
  readonly isIndexable?: boolean;
  /** `'0` and its kin. */
  readonly isFill?: boolean;
  /** A streaming concatenation. */
  readonly isStream?: boolean;
  /** `type` is at least as wide as the operand, and is real if the operand is. */
  build(type: ValueType): Expression;
}

/** An operand that its context only extends. */
export function primary(expression: Expression, depth = 0, dataType?: DataType): Operand {
  const { width, signed, real } = expression;
  const build = (type: ValueType): Expression => {
    if (type.real) return real ? expression : convert(expression, REAL);
    return resize(expression, type.width, type.signed);
  };
  return { width, signed, real, depth, dataType, build };
}

export function typed(expression: Expression, dataType: DataType): Operand {
  return primary(expression, 0, dataType);
}

/** An unpacked array, whose bits are put together only if they are needed. */
export function arrayOperand(
  dataType: UnpackedArrayType,
  element: Operand["element"],
  isIndexable: boolean,
  build: () => Expression,
): Operand {
  return { ...valueTypeOf(dataType), depth: 0, dataType, element, isIndexable, build };
}

/** An operator that passes its context on. Among reals, an integer one stands alone (5.5.2). */
export function contextual(
  own: ValueType,
  depth: number,
  buildAs: (type: ValueType) => Expression,
): Operand {
  const { width, signed, real } = own;
  const build = (type: ValueType): Expression =>
    type.real && !real ? convert(buildAs(own), REAL) : buildAs(type);
  return { width, signed, real, depth, dataType: undefined, build };
}

export function selfDetermined(operand: Operand): Expression {
  return operand.build(operand);
}

/** The type in which two operands meet. */
export function commonType(a: ValueType, b: ValueType): ValueType {
  return a.real || b.real ? REAL : vectorType(Math.max(a.width, b.width), a.signed && b.signed);
}

/** The operand as the right side of an assignment to something of this type. */
export function assigned(operand: Operand, target: ValueType): Expression {
  if (target.real) return operand.build(REAL);
  if (operand.real) return convert(operand.build(REAL), target);
  const value = operand.build(vectorType(Math.max(operand.width, target.width), operand.signed));
  return resize(value, target.width, target.signed);
}

/** A real is rounded to an integer wide enough for a count or a file descriptor. */
export function rounded(value: Expression): Expression {
  return value.real ? convert(value, vectorType(64, true)) : value;
}
