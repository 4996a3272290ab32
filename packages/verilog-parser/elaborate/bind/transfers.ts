// Pairs the left side of an assignment with its value. The kernel stores a word at a time, so an
// assignment to a whole array becomes one for each word, or a loop if there are many.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression, Position, Target } from "../../netlist/expression.js";
import {
  blockingAssignment,
  concatenate,
  hasCalls,
  integer,
  select,
  sequence,
} from "../../netlist/nodes.js";
import { someNode } from "../../netlist/operands.js";
import type { Assignment, Statement } from "../../netlist/statement.js";
import { fixedPosition, INTEGER, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  BUILT_IN,
  type DataType,
  isStruct,
  sizeOf,
  type UnpackedArrayType,
  widthOf,
  wordTypeOf,
} from "../../types/data-type.js";
import { holdsHandles, typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { bind } from "./bind.js";
import { checkWidth } from "./constant.js";
import {
  asBits,
  assignedAs,
  checkAssignable,
  evaluatedOnce,
  fromBits,
  hasTwoStateBits,
  holdsReal,
  mayBeUnknown,
  membersOf,
  withoutUnknowns,
} from "./conversions.js";
import { asType, typeOfOperand } from "./data-types.js";
import { assignElements, writesElement } from "./element-writes.js";
import { countUpTo } from "./loops.js";
import { type Operand, primary, selfDetermined, typed } from "./operand.js";
import { operandOf, readSelection } from "./references.js";
import { elementOf, type Selection, wholeOf } from "./selection.js";
import { reordered } from "./streams.js";
import { bindDestination, type Destination, targetOf, targetPart, type Writer } from "./targets.js";
import { Prelude, temporary, type Temporary } from "./temporaries.js";

/** A value of just the width of its target. */
export interface Transfer {
  readonly target: Target;
  readonly value: Expression;
}

/** An array of more words than this is assigned in a loop. */
const MOST_WORDS_APART = 32;
/** And one of more than this is made one value in a loop. */
const MOST_WORDS_JOINED = 256;

/** An assignment's two sides, bound but not yet paired. */
export interface Sides {
  readonly destination: Destination;
  readonly operand: Operand;
  readonly location: SourceLocation;
  /** What a procedure must run first. */
  readonly before?: readonly Statement[];
}

/** A pattern on the left takes the value apart, and gives several. A port has its value in another scope. */
export function bindSides(
  { target, value, location }: Syntax.Assignment,
  writer: Writer,
  scope: Scope,
  valueScope = scope,
): Sides[] {
  if (target.kind === "pattern") {
    const type = target.type && asType(target.type, scope);
    const prelude = new Prelude(scope);
    const [first, ...others] = takenApart(target, bind(value, valueScope, type), writer, prelude);
    return [{ ...first, before: prelude.statements }, ...others];
  }
  const destination = bindDestination(target, writer, scope);
  const operand = bind(value, valueScope, target.kind === "stream" ? undefined : destination.type);
  if (target.kind !== "stream") return [{ destination, operand, location }];
  if (
    [operand.dataType, ...destination.selections.map(({ type }) => type)].some(
      (type) => type && holdsHandles(type),
    )
  )
    scope.refuse({ what: "unpacking a stream of no fixed size in this place" }, location);
  // A stream takes the bits that it needs from the left (11.4.14.3).
  const width = widthOf(destination.type);
  const bits = operand.isFill ? operand.build(vectorType(width)) : selfDetermined(operand);
  if (bits.real) scope.fail(errors.realNotAllowed(), value.location);
  if (bits.width < width) scope.fail(typeErrors.streamWidth(width, bits.width), location);
  const taken = select(bits, fixedPosition(bits.width - width), width, location);
  return [{ destination, operand: primary(reordered(target, taken, "unpack", scope)), location }];
}

function takenApart(
  target: Syntax.Expression,
  operand: Operand,
  writer: Writer,
  prelude: Prelude,
): Sides[] {
  const { scope } = prelude;
  const { location } = target;
  if (target.kind !== "pattern")
    return [{ destination: bindDestination(target, writer, scope), operand, location }];
  if (target.count || target.items.some(({ key }) => key))
    scope.fail(errors.notAssignable(), location);
  const type = (target.type && asType(target.type, scope)) ?? typeOfOperand(operand, scope);
  if (!isStruct(type) && !("element" in type))
    scope.fail(typeErrors.patternForScalar(typeName(type)), location);
  const members = membersOf(type);
  if (members.length !== target.items.length)
    scope.fail(
      typeErrors.patternSize(typeName(type), members.length, target.items.length),
      location,
    );
  const assigned = assignedAs(operand, type, location, scope);
  const whole = writer === "procedure" ? prelude.once(assigned) : assigned;
  return members.flatMap(({ type, offset }, at) => {
    const bits = select(whole, fixedPosition(offset), widthOf(type), location);
    return takenApart(
      target.items[at].value,
      typed(fromBits(bits, type, scope), type),
      writer,
      prelude,
    );
  });
}

export function transfersOf({ destination, operand, location }: Sides, scope: Scope): Transfer[] {
  const { selections, type } = destination;
  const [first] = selections;
  if (type.kind === "unpacked-array" && first.dimensionsLeft > 0 && operand.element) {
    checkAssignable(operand, type, location, scope);
    checkWidth(widthOf(type), location, scope);
    return Array.from({ length: sizeOf(type.range) }, (_, at) =>
      transfersOf(elementSides(first, operand, at, location), scope),
    ).flat();
  }
  const target = targetOf(selections, location, scope);
  const value = assignedAs(operand, type, location, scope);
  // The type of a stream is a vector, even if it has only one part.
  if (selections.length > 1 || (type.kind === "packed-array" && type !== first.type))
    return [{ target, value: withStatesOfParts(value, selections, scope) }];
  // A real is a word of its own kind, but only bits as a part of another.
  if (first.dimensionsLeft === 0 || wordTypeOf(type).kind !== "real")
    return [{ target, value: first.parts.length > 0 ? asBits(value, scope) : value }];
  return target.map((part, at) => ({
    target: [part],
    value: fromBits(
      select(value, fixedPosition(value.width - 64 * (at + 1)), 64, location),
      BUILT_IN.real,
      scope,
    ),
  }));
}

function elementSides(
  array: Selection,
  operand: Operand,
  at: number | Expression,
  location: SourceLocation,
): Sides {
  const element = elementOf(array, at);
  return {
    destination: { selections: [element], type: element.type },
    operand: operand.element!(at),
    location,
  };
}

function withStatesOfParts(
  value: Expression,
  selections: readonly Selection[],
  scope: Scope,
): Expression {
  if (!selections.some(({ type }) => hasTwoStateBits(type)) || !mayBeUnknown(value, scope))
    return value;
  const { location } = value;
  return evaluatedOnce(value, scope, (whole) => {
    let offset = whole.width;
    const parts = selections.map(({ type }) =>
      withoutUnknowns(
        select(whole, fixedPosition((offset -= widthOf(type))), widthOf(type), location),
        type,
        scope,
      ),
    );
    return concatenate(parts, 1, location);
  });
}

/** One transfer that does the work of several, and reads all before it writes any. */
export function joined(
  transfers: readonly Transfer[],
  location: SourceLocation,
  scope: Scope,
): Transfer {
  if (transfers.length === 1) return transfers[0];
  if (transfers.some(({ value }) => value.real))
    scope.refuse({ what: "an assignment of several reals in this place" }, location);
  const values = transfers.map(({ value }) => value);
  return {
    target: transfers.flatMap(({ target }) => target),
    value: concatenate(values, 1, location),
  };
}

/** The statement that makes the assignment. */
export function assignSides(sides: readonly Sides[], blocking: boolean, scope: Scope): Statement {
  const prelude = new Prelude(scope);
  return prelude.before(
    assignWords(
      sides.map((each) => sidesOnce(each, prelude)),
      blocking,
      scope,
    ),
  );
}

/** An array is assigned word by word, so the calls on both sides run first, and only once. */
export function sidesOnce(sides: Sides, prelude: Prelude): Sides {
  const { destination, operand, location, before = [] } = sides;
  const { selections, type } = destination;
  prelude.statements.push(...before);
  if (selections.every(({ dimensionsLeft }) => dimensionsLeft === 0)) return sides;
  const { scope } = prelude;
  const inParts = !operand.element && (isLargeArray(type) || holdsReal(type));
  const held = inParts && prelude.hold(assignedAs(operand, type, location, scope), type);
  return {
    operand: held
      ? operandOf(wholeOf(held.signal, selections[0].declared, type), location, scope)
      : operand,
    destination: { ...destination, selections: selections.map((each) => prelude.placeOnce(each)) },
    location,
  };
}

export function isLargeArray(type: DataType): boolean {
  return (
    type.kind === "unpacked-array" && widthOf(type) > MOST_WORDS_JOINED * widthOf(wordTypeOf(type))
  );
}

/** All the words of a large array as one value, which a loop puts together. */
export function gathered(array: Selection, location: SourceLocation, scope: Scope): Expression {
  const prelude = new Prelude(scope);
  const whole = prelude.temporary(array.type, location);
  const copy = (from: Selection, to: Selection): Statement => {
    if (from.dimensionsLeft === 0)
      return blockingAssignment(
        [targetPart(to)],
        asBits(readSelection(from, location, scope), scope),
      );
    const counter = prelude.temporary(INTEGER, location);
    const body = copy(elementOf(from, counter.value), elementOf(to, counter.value));
    return eachElement(counter, from.type as UnpackedArrayType, body);
  };
  prelude.statements.push(copy(array, wholeOf(whole.signal, array.declared, array.type)));
  return prelude.giving(whole.value);
}

function eachElement(counter: Temporary, { range }: UnpackedArrayType, body: Statement): Statement {
  const { location } = body;
  return countUpTo(counter, integer(sizeOf(range), location), {
    ...sequence([body], location),
    hidden: true,
  });
}

function assignWords(sides: readonly Sides[], blocking: boolean, scope: Scope): Statement {
  const [{ location }] = sides;
  if (sides.some(writesElement)) return assignElements(sides, blocking, scope);
  const loop = sides.length === 1 && assignInLoop(sides[0], blocking, scope);
  if (loop) return loop;
  const assign = ({ target, value }: Transfer, isBlocking = blocking): Assignment => ({
    kind: "assign",
    blocking: isBlocking,
    target,
    value,
    location,
  });
  const transfers = sides.flatMap((each) => transfersOf(each, scope));
  if (transfers.length === 1) return assign(transfers[0]);
  if (!blocking || !overlap(transfers))
    return {
      kind: "block",
      parallel: false,
      body: transfers.map((each) => assign(each)),
      location,
    };
  if (!transfers.some(({ value }) => value.real)) return assign(joined(transfers, location, scope));
  const held = transfers.map(({ value }) => temporary(value, scope, location));
  const body = [
    ...transfers.map(({ value }, at) => assign({ target: held[at].target, value })),
    ...transfers.map(({ target }, at) => assign({ target, value: held[at].value })),
  ];
  return { kind: "block", parallel: false, body, location };
}

/** Whether one transfer could change what a later one reads. */
function overlap(transfers: readonly Transfer[]): boolean {
  const written = new Set(transfers.flatMap(({ target }) => target.map(({ signal }) => signal)));
  const sees = (node: Expression): boolean =>
    node.kind === "read"
      ? written.has(node.signal)
      : node.kind === "call" || node.kind === "compound";
  const seesIn = ({ value }: Position): boolean => value !== undefined && someNode(value, sees);
  return transfers.some(
    ({ target, value }) =>
      someNode(value, sees) || target.some(({ indices }) => indices.some(seesIn)),
  );
}

function assignInLoop(sides: Sides, blocking: boolean, scope: Scope): Statement | undefined {
  const {
    destination: {
      selections: [array],
      type,
    },
    operand,
    location,
  } = sides;
  if (type.kind !== "unpacked-array" || array.dimensionsLeft === 0 || array.slice?.value)
    return undefined;
  if (!operand.isIndexable || widthOf(type) <= MOST_WORDS_APART * widthOf(wordTypeOf(type)))
    return undefined;
  checkAssignable(operand, type, location, scope);
  // The first word stands for all.
  let sample = sides;
  while (sample.destination.selections[0].dimensionsLeft > 0 && sample.operand.isIndexable)
    sample = elementSides(sample.destination.selections[0], sample.operand, 0, location);
  const first = transfersOf(sample, scope);
  if ((blocking && overlap(first)) || first.some(({ value }) => hasCalls(value))) return undefined;

  const counter = temporary(INTEGER, scope, location);
  const body = assignSides(
    [elementSides(array, operand, counter.value, location)],
    blocking,
    scope,
  );
  return eachElement(counter, type, body);
}
