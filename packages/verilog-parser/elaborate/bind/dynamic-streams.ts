// Streams and bit-stream casts whose size is not fixed (IEEE 1800-2017 6.24.3, 11.4.14).
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { OperationName } from "../../dynamic/index.js";
import { blockingAssignment, sequence } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import { BIT_STREAM, bitsOf, type DataType, isDynamic, isList } from "../../types/data-type.js";
import { holds, holdsHandles, typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { bind } from "./bind.js";
import { holdsReal } from "./conversions.js";
import { typeOfExpression, typeOfOperand } from "./data-types.js";
import { boundsOf, sizeOfDynamic } from "./elements.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { intOperand, operate, type TypedArgument } from "./operations.js";
import { binaryOperation } from "./operators.js";
import { sliceSize, streamedParts } from "./streams.js";
import { bindDestination } from "./targets.js";
import { Prelude } from "./temporaries.js";
import { assignSides } from "./transfers.js";

function packed(parts: readonly Operand[], location: SourceLocation, scope: Scope): Operand {
  return parts.length === 1 && parts[0].dataType === BIT_STREAM
    ? parts[0]
    : operate("pack", parts, BIT_STREAM, location, scope);
}

export function packDynamic(
  syntax: Syntax.Stream,
  parts: readonly Operand[],
  scope: Scope,
): Operand {
  const { direction, location } = syntax;
  const bits = packed(parts, location, scope);
  const size = intOperand(sliceSize(syntax, scope), location);
  return {
    ...(direction === ">>"
      ? bits
      : operate("reverse-packing", [bits, size], BIT_STREAM, location, scope)),
    isStream: true,
  };
}

function checkStreamable(
  from: DataType,
  type: DataType,
  location: SourceLocation,
  scope: Scope,
): void {
  if (
    holdsReal(from) ||
    holdsReal(type) ||
    holds(type, ({ kind }) => kind === "associative-array" || kind === "chandle")
  )
    scope.fail(typeErrors.badCast(typeName(from), typeName(type), ""), location);
}

/** A stream that is assigned may be shorter than its target. Any other cast needs just the right size. */
export function castBits(
  operand: Operand,
  type: DataType,
  location: SourceLocation,
  scope: Scope,
): Operand {
  checkStreamable(typeOfOperand(operand, scope), type, location, scope);
  return operate(
    operand.isStream ? "fill" : "cast-bits",
    [packed([operand], location, scope)],
    type,
    location,
    scope,
  );
}

/**
 * An assignment to a stream, unless both its sides have fixed sizes. The targets are written from left to
 * right, so that a `with` range can use a length that came before it.
 */
export function unpackDynamic(
  { target, value, location }: Syntax.Assignment,
  blocking: boolean,
  outer: Scope,
): Statement | undefined {
  if (target.kind !== "stream" || !outer.design.heap) return undefined;
  const parts = flatParts(target);
  const types = parts.map((part) => typeOfExpression(part.value, outer));
  if (!types.some(holdsHandles) && !holdsHandles(typeOfExpression(value, outer))) return undefined;
  const prelude = new Prelude(outer);
  const number = (value: number): Operand => intOperand(value, location);
  const run = (
    operation: OperationName,
    operands: (Operand | TypedArgument)[],
    type: DataType,
  ): Operand => operate(operation, operands, type, location, outer);
  const rest = prelude.hold(
    selfDetermined(packed([bind(value, outer)], location, outer)),
    BIT_STREAM,
  );
  const take = (count: Operand, spared: number, type: DataType): Operand => {
    checkStreamable(BIT_STREAM, type, location, outer);
    return run(
      "take",
      [
        count,
        number(spared),
        { kind: "output", value: rest.value, target: rest.target, dataType: BIT_STREAM },
      ],
      type,
    );
  };
  const written = streamedParts({ ...target, parts });
  const widths = types.map((type, at) =>
    bitsOf(isDynamic(type) ? type : typeOfExpression(written[at], outer)),
  );
  const widthFrom = (at: number): number => widths.slice(at).reduce((a, b) => a + b, 0);
  if (target.direction === "<<") {
    // Fixed targets take only the bits that they need, and it is those that are reversed (11.4.14.3).
    const needed = types.some(holdsHandles)
      ? typed(rest.value, BIT_STREAM)
      : packed([take(number(0), 0, outer.design.types.vector(widthFrom(0)))], location, outer);
    const reversed = run(
      "reverse-unpacking",
      [needed, number(sliceSize(target, outer))],
      BIT_STREAM,
    );
    prelude.statements.push(blockingAssignment(rest.target, selfDetermined(reversed)));
  }
  const assignments = parts.map(({ value: syntax, with: range }, at) => {
    const destination = bindDestination(
      isDynamic(types[at]) ? syntax : written[at],
      "procedure",
      outer,
    );
    const { type } = destination;
    let operand = take(number(holdsHandles(type) ? -1 : 0), widthFrom(at + 1), type);
    if (range && isDynamic(type)) {
      const [first, last] = boundsOf(range, outer);
      const count = binaryOperation(
        "+",
        binaryOperation("-", last, first, location, outer),
        number(1),
        location,
        outer,
      );
      const taken = take(count, 0, type);
      operand = taken;
      if (isList(type)) {
        // The list grows to hold the range, and keeps the elements outside it (11.4.14.4).
        const old = bind(syntax, outer);
        const next = binaryOperation("+", last, number(1), location, outer);
        const after = run("slice", [old, next, sizeOfDynamic(old, location, outer)], type);
        operand = run("join", [run("new", [first, old], type), taken, after], type);
      }
    }
    return assignSides([{ destination, operand, location }], blocking, outer);
  });
  return prelude.before(sequence(assignments, location));
}

function flatParts({ parts }: Syntax.Stream): Syntax.Stream["parts"] {
  return parts.flatMap((part) =>
    part.value.kind === "stream" && part.value.direction === ">>" ? flatParts(part.value) : [part],
  );
}
