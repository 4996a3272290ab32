// Goes down a data type with selects and members, for reads and targets alike (IEEE 1800-2017 7.4.6,
// 11.5). An index of an array of words becomes an index of the signal, and all else an offset in bits.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression, Position } from "../../netlist/expression.js";
import { settled, withSign } from "../../netlist/nodes.js";
import { fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  type DataType,
  isDynamic,
  isPacked,
  isStruct,
  packedElementOf,
  packedRangeOf,
  type PackedType,
  type Range,
  sizeOf,
  type UnpackedArrayType,
  widthOf,
} from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { bindInteger, bindValue } from "./bind.js";
import { checkWidth, constantInteger, numberOf, toConstant } from "./constant.js";
import { selectElement } from "./elements.js";
import { type Operand, rounded } from "./operand.js";

/** Some bits of a word. */
export interface Part {
  readonly offset: Position;
  readonly width: number;
}

/** Where the selects and members after a name have led. */
export interface Selection {
  /** A signal, or a value such as a parameter's. */
  readonly source: SignalId | Expression;
  /** For messages. */
  readonly declared: Syntax.Name;
  readonly type: DataType;
  readonly indices: readonly Position[];
  /** How many more indices it takes to reach a word. */
  readonly dimensionsLeft: number;
  /** Each lies in the one before it, and the first in the word. */
  readonly parts: readonly Part[];
  /** Present after `[a:b]`. Among words, it is the position of the leftmost. */
  readonly slice: Position | undefined;
  /** Present if the source is an element of a string or a container, or a slice that starts at `index`. */
  readonly owner?: {
    readonly container: Selection;
    readonly index: Operand;
    readonly isSlice?: true;
  };
}

/** How an index is bound: as any expression, or as a constant one. */
export type IndexBinder = (syntax: Syntax.Expression, scope: Scope) => Expression;

/** SystemVerilog rounds a real. */
export const anyIndex: IndexBinder = (syntax, scope) =>
  scope.isSystemVerilog ? rounded(bindValue(syntax, scope)) : bindInteger(syntax, scope);

export const constantIndex: IndexBinder = (syntax, scope) =>
  toConstant(anyIndex(syntax, scope), scope);

/** For what a procedure writes: where an index is known, the schedule should know it too. */
export const targetIndex: IndexBinder = (syntax, scope) => settled(anyIndex(syntax, scope));

/** Further out than any vector or array reaches. Stands for every such constant, and for X. */
const NOWHERE = 2 ** 30;

const NONE: readonly never[] = [];

export function wholeOf(
  source: Selection["source"],
  declared: Syntax.Name,
  type: DataType,
  dimensionsLeft = 0,
): Selection {
  return { source, declared, type, indices: NONE, dimensionsLeft, parts: NONE, slice: undefined };
}

/** Undefined if the type has no such member, which may then be a method. */
export function selectMember(from: Selection, name: string): Selection | undefined {
  const member = isStruct(from.type) && from.type.members.find((each) => each.name === name);
  return member ? withPart(from, fixedPosition(member.offset), member.type) : undefined;
}

export function applySelect(
  from: Selection,
  syntax: Syntax.Select,
  bindIndex: IndexBinder,
  location: SourceLocation,
  scope: Scope,
): Selection {
  const { type, declared } = from;
  const { name } = declared;
  if (from.slice)
    scope.fail(
      scope.isSystemVerilog ? typeErrors.sliceOfSlice(name) : errors.tooManySelects(name),
      location,
      declared,
    );
  if (isDynamic(type))
    return selectElement(from, type, syntax, bindIndex !== anyIndex, location, scope);
  const range = type.kind === "unpacked-array" ? type.range : packedRangeOf(type);
  if (!range) {
    const isTooMany = from.parts.length > 0 && isPacked(type);
    return scope.fail(
      isTooMany ? errors.tooManySelects(name) : errors.notAVector(name),
      location,
      declared,
    );
  }
  const element = isPacked(type) ? packedElementOf(type) : (type as UnpackedArrayType).element;
  const step = widthOf(element);
  const lowest = Math.min(range.left, range.right);
  if (syntax.kind === "index") {
    const index = wrapped(bindIndex(syntax.index, scope), range);
    // The words of an array lie in the order of their indices, whichever way its range runs.
    if (from.dimensionsLeft > 0)
      return withIndex(from, position(settled(index), 1, -lowest), element);
    return withPart(from, elementPosition(index, 0, range, step), element);
  }

  const { index, shift, count } =
    syntax.kind === "range"
      ? constantSlice(syntax, range, scope)
      : indexedSlice(syntax, range, bindIndex, scope);
  const { types } = scope.design;
  const isDescending = range.left >= range.right;
  // A slice of an unpacked array keeps its numbers if they are known: a pattern may name them.
  const known = index.kind === "constant" ? numberOf(index) : undefined;
  const right =
    known === undefined || Math.abs(known) > NOWHERE
      ? isDescending
        ? 0
        : count - 1
      : known + shift;
  const sliced = isPacked(type)
    ? types.packedArray({ left: count - 1, right: 0 }, element as PackedType)
    : types.unpackedArray(element, { left: right + (isDescending ? count - 1 : 1 - count), right });
  if (from.dimensionsLeft > 0) {
    const leftmost = shift + (isDescending ? count - 1 : 1 - count);
    return { ...from, type: sliced, slice: position(settled(index), 1, leftmost - lowest) };
  }
  checkWidth(count * step, location, scope);
  const offset = elementPosition(index, shift, range, step);
  return withPart(from, offset, sliced, offset);
}

/** An element of an unpacked array, counted from the left. */
export function elementOf(from: Selection, at: number | Expression): Selection {
  const { element, range } = from.type as UnpackedArrayType;
  const onward = (start: Position, scale: number): Position =>
    typeof at === "number"
      ? { ...start, bias: start.bias + scale * at }
      : { value: at, scale, bias: start.bias };
  if (from.dimensionsLeft === 0) {
    const step = widthOf(element);
    return withPart(from, onward(fixedPosition((sizeOf(range) - 1) * step), -step), element);
  }
  const leftmost = from.slice ?? fixedPosition(Math.max(range.left - range.right, 0));
  return withIndex(from, onward(leftmost, range.left > range.right ? -1 : 1), element);
}

/** The words of an array from left to right, or just the selection if it lies in one word. */
export function wordsOf(from: Selection): Selection[] {
  if (from.dimensionsLeft === 0) return [from];
  const length = sizeOf((from.type as UnpackedArrayType).range);
  return Array.from({ length }, (_, at) => wordsOf(elementOf(from, at))).flat();
}

function withIndex(
  { source, declared, indices, dimensionsLeft, parts }: Selection,
  index: Position,
  type: DataType,
): Selection {
  return {
    source,
    declared,
    type,
    indices: [...indices, index],
    dimensionsLeft: dimensionsLeft - 1,
    parts,
    slice: undefined,
  };
}

/** A part that is known to lie within the one before it takes that one's place. */
function withPart(from: Selection, offset: Position, type: DataType, slice?: Position): Selection {
  const { source, declared, indices, owner } = from;
  const width = widthOf(type);
  const last = from.parts.at(-1);
  const parts =
    last && isInside({ offset, width }, last.width)
      ? from.parts.with(-1, {
          offset: { ...last.offset, bias: last.offset.bias + offset.bias },
          width,
        })
      : [...from.parts, { offset, width }];
  return { source, declared, type, indices, dimensionsLeft: 0, parts, slice, owner };
}

/** Whether the part is known to lie within so many bits. */
export function isInside({ offset, width }: Part, outer: number): boolean {
  return !offset.value && offset.bias >= 0 && offset.bias + width <= outer;
}

/**
 * `k - 4` is unsigned if k is, and wraps below zero. As in other simulators, a 32-bit index is
 * read as signed where a negative one could select something. `reach` is how far a part extends upwards.
 */
function wrapped(index: Expression, { left, right }: Range, reach = 0): Expression {
  const mayBeNegative = Math.min(left, right) - reach < 0 && Math.max(left, right) < 2 ** 31;
  return index.width === 32 && mayBeNegative ? withSign(index, true) : index;
}

export function position(value: Expression, scale: number, bias: number): Position {
  if (value.kind !== "constant") return { value, scale, bias: bias + 0 };
  const index = numberOf(value);
  const exact = index === undefined ? NOWHERE : scale * index + bias + 0;
  return fixedPosition(Math.abs(exact) < NOWHERE ? exact : NOWHERE);
}

/** The lowest bit of the element `shift` after `index`, in the order of the numbers. */
function elementPosition(
  index: Expression,
  shift: number,
  { left, right }: Range,
  step: number,
): Position {
  return left >= right
    ? position(index, step, (shift - right) * step)
    : position(index, -step, (right - shift) * step);
}

/** `count` elements, of which the rightmost has the number `index + shift`. */
interface Slice {
  readonly index: Expression;
  readonly shift: number;
  readonly count: number;
}

function indexedSlice(
  syntax: Extract<Syntax.Select, { kind: "indexed" }>,
  range: Range,
  bindIndex: IndexBinder,
  scope: Scope,
): Slice {
  const count = constantInteger(syntax.width, scope);
  if (count <= 0) scope.fail(errors.emptyPartSelect(count), syntax.width.location);
  checkWidth(count, syntax.width.location, scope);
  const upwards = syntax.direction === "+:";
  const baseIsLeast = upwards === range.left >= range.right;
  const farEnd = upwards ? count - 1 : 1 - count;
  const index = wrapped(bindIndex(syntax.base, scope), range, Math.max(farEnd, 0));
  return { index, shift: baseIsLeast ? 0 : farEnd, count };
}

function constantSlice(
  syntax: Extract<Syntax.Select, { kind: "range" }>,
  range: Range,
  scope: Scope,
): Slice {
  const [most, least] = [syntax.left, syntax.right].map((each) =>
    toConstant(wrapped(anyIndex(each, scope), range), scope),
  );
  const [left, right] = [numberOf(most), numberOf(least)];
  if (left === undefined || right === undefined)
    return { index: left === undefined ? most : least, shift: 0, count: 1 };
  const { location } = syntax.left;
  const isReversed = left !== right && left > right !== range.left >= range.right;
  if (isReversed && !scope.design.inDeadCode) {
    scope.fail(errors.reversedPartSelect(left, right, range.left, range.right), location);
  }
  const count = Math.abs(left - right) + 1;
  checkWidth(count, location, scope);
  return { index: least, shift: 0, count };
}
