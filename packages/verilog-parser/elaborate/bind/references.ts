// Turns a name with its brackets into a signal or a parameter, and positions in it (IEEE 1364-2005 5.2).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Signal, SignalId } from "../../netlist/design.js";
import type { Expression, Position } from "../../netlist/expression.js";
import { read, select, settled, withSign } from "../../netlist/nodes.js";
import { fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BUILT_IN,
  type DataType,
  dimensionsOf,
  packedRangeOf,
  type Range,
  type SingularType,
} from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import type { NameSymbol, ParameterSymbol, SignalSymbol } from "../scope/symbols.js";
import { bindInteger } from "./bind.js";
import { checkWidth, constantInteger, numberOf, toConstant } from "./constant.js";
import { lastStep, resolve } from "./names.js";
import { parameterOf } from "./parameters.js";
import { signalOf } from "./signals.js";

/** Some bits of a vector. */
interface Part {
  readonly offset: Position;
  readonly width: number;
}

/** Where the selects after a name have led: to a word of an array, and to a part of that. */
interface Selected {
  readonly type: SingularType;
  readonly indices: readonly Position[];
  readonly part?: Part;
}

/** A signal or a word of an array, or a part of either. */
export interface Selection extends Selected {
  readonly id: SignalId;
  readonly signal: Signal;
}

/** How an index is bound: as any expression, or as a constant one. */
export type IndexBinder = (syntax: Syntax.Expression, scope: Scope) => Expression;

export const constantIndex: IndexBinder = (syntax, scope) =>
  toConstant(bindInteger(syntax, scope), scope);

/** For what a procedure writes: where an index is known, the schedule should know it too. */
export const targetIndex: IndexBinder = (syntax, scope) => settled(bindInteger(syntax, scope));

/** Further out than any vector or array reaches. Stands for every such constant, and for X. */
const NOWHERE = 2 ** 30;

export function bindReference(reference: Syntax.Reference, scope: Scope): Expression {
  const symbol = resolve(reference, scope);
  if (symbol.kind === "parameter") return readParameter(symbol, reference, scope);
  if (symbol.kind !== "signal") return notAValue(symbol, reference, scope);
  const selection = selectSignal(symbol, reference, bindInteger, scope);
  if (selection.type.kind === "event") {
    scope.fail(errors.eventAsValue(symbol.name), reference.location, symbol);
  }
  scope.design.implicitReads?.add(selection.id);
  return readSelection(selection, reference);
}

export function readSelection(
  { id, signal, indices, part }: Selection,
  { location }: Syntax.Node,
): Expression {
  const word = read(id, signal, indices, location);
  return part ? select(word, part.offset, part.width, location) : word;
}

/** For a value that names bits, as a port's connection or an event does, whose selects must be known. */
export function withKnownSelects(value: Expression): Expression {
  if (value.kind === "concat") return { ...value, parts: value.parts.map(withKnownSelects) };
  if (value.kind === "resize") return { ...value, operand: withKnownSelects(value.operand) };
  if (value.kind !== "select" || value.offset.value?.kind !== "per-instance") return value;
  const { offset, operand, width, location, signed } = value;
  return withSign(
    select(operand, position(settled(offset.value!), offset.scale, offset.bias), width, location),
    signed,
  );
}

function notAValue(symbol: NameSymbol, { location }: Syntax.Node, scope: Scope): never {
  const { kind, name } = symbol;
  const problem = kind === "genvar" ? errors.genvarOutsideLoop(name) : errors.notAValue(name);
  return scope.fail(problem, location, symbol);
}

function readParameter(
  symbol: ParameterSymbol,
  reference: Syntax.Reference,
  scope: Scope,
): Expression {
  const { constant: own, type } = parameterOf(symbol);
  const constant = scope.design.sharing?.valueOf(symbol, own) ?? own;
  const { location } = reference;
  const { selects } = lastStep(reference);
  if (selects.length === 0) return { ...constant, location };
  const part = applySelects(type, selects, symbol, location, bindInteger, scope).part!;
  return select(constant, part.offset, part.width, location);
}

export function selectSignal(
  symbol: SignalSymbol,
  reference: Syntax.Reference,
  bindIndex: IndexBinder,
  scope: Scope,
): Selection {
  const id = signalOf(symbol);
  const signal = scope.design.signals[id];
  const { selects, location } = lastStep(reference);
  const { type, indices, part } = applySelects(
    signal.dataType,
    selects,
    symbol,
    location,
    bindIndex,
    scope,
  );
  return { id, signal, type, indices, part };
}

/**
 * Goes down a declared type, one select at a time: each is read against the range of the type that
 * the one before it left. An array's dimensions become indices, and a packed one becomes a part.
 */
function applySelects(
  declared: DataType,
  selects: readonly Syntax.Select[],
  symbol: NameSymbol,
  location: SourceLocation,
  bindIndex: IndexBinder,
  scope: Scope,
): Selected {
  const { name } = symbol;
  const indices: Position[] = [];
  let type = declared;
  let part: Part | undefined;
  for (let at = 0; ; at++) {
    const each = selects.at(at);
    if (type.kind === "unpacked-array") {
      if (each?.kind !== "index") {
        const problem = errors.arrayNeedsIndices(name, dimensionsOf(declared).length);
        return scope.fail(problem, location, symbol);
      }
      indices.push(wordPosition(bindIndex(each.index, scope), type.range));
      type = type.element;
    } else if (each) {
      const range = packedRangeOf(type) ?? scope.fail(errors.notAVector(name), location, symbol);
      // Neither one bit nor a part-select can be selected from.
      if (at + 1 < selects.length) scope.fail(errors.tooManySelects(name), location, symbol);
      part = selectPart(each, range, bindIndex, scope);
      type = each.kind === "index" ? BUILT_IN.logic : scope.design.types.vector(part.width);
    } else {
      return { type, indices, part };
    }
  }
}

/** The words of an array lie in the order of their indices, whichever way its range runs. */
function wordPosition(index: Expression, range: Range): Position {
  return position(wrapped(settled(index), range), 1, -Math.min(range.left, range.right));
}

/**
 * `k - 4` is unsigned if k is, and wraps below zero. As in other simulators, a 32-bit index is
 * read as signed where a negative one could select something. `reach` is how far a part extends upwards.
 */
function wrapped(index: Expression, { left, right }: Range, reach = 0): Expression {
  const mayBeNegative = Math.min(left, right) - reach < 0 && Math.max(left, right) < 2 ** 31;
  return index.width === 32 && mayBeNegative ? withSign(index, true) : index;
}

function position(value: Expression, scale: 1 | -1, bias: number): Position {
  if (value.kind !== "constant") return { value, scale, bias: bias + 0 };
  const index = numberOf(value);
  const exact = index === undefined ? NOWHERE : scale * index + bias + 0;
  return fixedPosition(Math.abs(exact) < NOWHERE ? exact : NOWHERE);
}

/** The place of the bit `shift` after `index`, in the order of the numbers. */
function bitPosition(index: Expression, shift: number, { left, right }: Range): Position {
  return left >= right ? position(index, 1, shift - right) : position(index, -1, right - shift);
}

function selectPart(
  syntax: Syntax.Select,
  range: Range,
  bindIndex: IndexBinder,
  scope: Scope,
): Part {
  if (syntax.kind === "index") {
    return {
      offset: bitPosition(wrapped(bindIndex(syntax.index, scope), range), 0, range),
      width: 1,
    };
  }
  if (syntax.kind === "range") return selectRange(syntax.left, syntax.right, range, scope);
  const width = constantInteger(syntax.width, scope);
  if (width <= 0) scope.fail(errors.emptyPartSelect(width), syntax.width.location);
  checkWidth(width, syntax.width.location, scope);
  const upwards = syntax.direction === "+:";
  const baseIsLeast = upwards === range.left >= range.right;
  const farEnd = upwards ? width - 1 : 1 - width;
  const base = wrapped(bindIndex(syntax.base, scope), range, Math.max(farEnd, 0));
  const offset = bitPosition(base, baseIsLeast ? 0 : farEnd, range);
  return { offset, width };
}

function selectRange(
  leftSyntax: Syntax.Expression,
  rightSyntax: Syntax.Expression,
  range: Range,
  scope: Scope,
): Part {
  const [most, least] = [leftSyntax, rightSyntax].map((each) =>
    toConstant(wrapped(bindInteger(each, scope), range), scope),
  );
  const [left, right] = [numberOf(most), numberOf(least)];
  if (left === undefined || right === undefined)
    return { offset: fixedPosition(NOWHERE), width: 1 };
  const { location } = leftSyntax;
  const isReversed = left !== right && left > right !== range.left >= range.right;
  if (isReversed && !scope.design.inDeadCode) {
    scope.fail(errors.reversedPartSelect(left, right, range.left, range.right), location);
  }
  const width = Math.abs(left - right) + 1;
  checkWidth(width, location, scope);
  return { offset: bitPosition(least, 0, range), width };
}
