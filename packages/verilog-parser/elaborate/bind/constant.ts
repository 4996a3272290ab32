// Constant expressions: the values, integers and ranges that elaboration itself needs.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { evaluate } from "../../netlist/evaluate.js";
import type { Constant, Expression } from "../../netlist/expression.js";
import { constant } from "../../netlist/nodes.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Range } from "../../types/data-type.js";
import type { Logic } from "../../values/logic.js";
import { LIMITS } from "../scope/limits.js";
import type { Scope } from "../scope/scope.js";
import { bindCondition, bindInteger, bindValue } from "./bind.js";
import { Interpreter } from "./interpreter.js";
import { rounded } from "./operand.js";

/** Runs the constant functions that folding has left, or fails at what is not constant. */
export function toConstant(expression: Expression, scope: Scope): Constant {
  if (expression.kind === "constant") return expression;
  const value = evaluate(expression, new Interpreter(scope));
  scope.design.heap?.keep(value);
  return constant(value, expression, expression.location);
}

export function constantCondition(syntax: Syntax.Expression, scope: Scope): Logic {
  return toConstant(bindCondition(syntax, scope), scope).value;
}

/** Undefined if it has X or Z bits. */
export function numberOf({ value, signed }: Constant): number | undefined {
  return value.isKnown ? Number(value.toBigInt(signed)) : undefined;
}

export function constantInteger(syntax: Syntax.Expression, scope: Scope): number {
  return integerOf(bindInteger(syntax, scope), syntax.location, scope);
}

export function integerOf(expression: Expression, location: SourceLocation, scope: Scope): number {
  const value = numberOf(toConstant(expression, scope));
  if (value === undefined) return scope.fail(errors.unknownConstant(), location);
  if (!Number.isSafeInteger(value)) scope.fail(errors.constantTooLarge(), location);
  return value;
}

/** A real bound is rounded, as other simulators do: `[$ceil(BITS / 8.0) - 1:0]` is common. */
export function constantRange(written: Syntax.Range, scope: Scope): Range {
  const { left, right } = written;
  const { plainRanges } = scope.design;
  const known = plainRanges.get(written);
  if (known) return known;
  const bound = (syntax: Syntax.Expression): number =>
    integerOf(rounded(bindValue(syntax, scope)), syntax.location, scope);
  const range = wrappedRange(bound(left), bound(right));
  if (isPlain(left) && isPlain(right)) plainRanges.set(written, range);
  return range;
}

/** With an `int unsigned` W of 0, other simulators take `[W-1:0]` as `[-1:0]`, and designs rely on it. */
function wrappedRange(left: number, right: number): Range {
  const hasWrapped =
    Math.abs(left - right) > 2 ** 31 &&
    Math.max(left, right) < 2 ** 32 &&
    Math.min(left, right) >= 0;
  return hasWrapped ? { left: left | 0, right: right | 0 } : { left, right };
}

/** Whether it is made of numbers alone, and so the same in every instance. */
function isPlain(syntax: Syntax.Expression): boolean {
  let rest = syntax;
  while (rest.kind === "binary" && rest.right.kind === "number") rest = rest.left;
  return rest.kind === "number";
}

export function checkWidth(width: number, location: SourceLocation, scope: Scope): void {
  if (width > LIMITS.vectorWidth)
    scope.fail(errors.vectorTooWide(width, LIMITS.vectorWidth), location);
}
