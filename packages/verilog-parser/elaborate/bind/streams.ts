// Streaming concatenations of a fixed size (IEEE 1800-2017 11.4.14).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { Expression } from "../../netlist/expression.js";
import { concatenate, select, totalWidth } from "../../netlist/nodes.js";
import { fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { bitsOf } from "../../types/data-type.js";
import { holdsHandles } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { bind } from "./bind.js";
import { checkWidth, constantInteger } from "./constant.js";
import { evaluatedOnce, holdsReal } from "./conversions.js";
import { asType, typeOfOperand } from "./data-types.js";
import { packDynamic } from "./dynamic-streams.js";
import { lastStep } from "./names.js";
import { type Operand, primary, selfDetermined } from "./operand.js";

export function bindStream(syntax: Syntax.Stream, scope: Scope): Operand {
  const { location } = syntax;
  const operands = streamedParts(syntax).map((part) => {
    const operand = bind(part, scope);
    if (holdsReal(typeOfOperand(operand, scope)))
      scope.fail(errors.realNotAllowed(), part.location);
    return operand;
  });
  if (operands.some(({ dataType }) => dataType && holdsHandles(dataType)))
    return packDynamic(syntax, operands, scope);
  const parts = operands.map(selfDetermined);
  checkWidth(totalWidth(parts), location, scope);
  return {
    ...primary(reordered(syntax, concatenate(parts, 1, location), "pack", scope)),
    isStream: true,
  };
}

/** `a with [i +: n]` takes the elements that `a[i +: n]` would. */
export function streamedParts({ parts }: Syntax.Stream): Syntax.Expression[] {
  return parts.map(({ value, with: range }) => {
    if (!range) return value;
    if (value.kind !== "reference")
      return {
        kind: "access",
        operand: value,
        selects: [range],
        path: [],
        location: value.location,
      };
    const last = lastStep(value);
    return { ...value, path: value.path.with(-1, { ...last, selects: [...last.selects, range] }) };
  });
}

/**
 * The bits in the order of the stream. Packing cuts slices from the right, so that a short one ends up
 * at the right. Unpacking undoes that.
 */
export function reordered(
  syntax: Syntax.Stream,
  bits: Expression,
  way: "pack" | "unpack",
  scope: Scope,
): Expression {
  const { direction, location } = syntax;
  const size = sliceSize(syntax, scope);
  if (direction === ">>" || size >= bits.width) return bits;
  return evaluatedOnce(bits, scope, (whole) => {
    const slices: Expression[] = [];
    let width = (way === "unpack" && whole.width % size) || size;
    for (let low = 0; low < whole.width; low += width, width = size)
      slices.push(select(whole, fixedPosition(low), Math.min(width, whole.width - low), location));
    return concatenate(slices, 1, location);
  });
}

export function sliceSize({ slice, location }: Syntax.Stream, scope: Scope): number {
  const type = slice && asType(slice, scope);
  const size = type ? bitsOf(type) : slice ? constantInteger(slice, scope) : 1;
  return size > 0 ? size : scope.fail(typeErrors.streamSlice(size), location);
}
