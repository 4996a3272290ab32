// Bits of nets, as drivers and ports see them.
import { driverErrors } from "../../diagnostics/catalogue/drivers.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { staticBitsOf } from "../../netlist/bits.js";
import type { Signal } from "../../netlist/design.js";
import type { Expression, Position, Target, TargetPart } from "../../netlist/expression.js";
import { totalWidth } from "../../netlist/nodes.js";
import type { ContinuousAssignment, NetSlice, NetTarget } from "../../netlist/structure.js";
import type * as Syntax from "../../syntax/tree.js";
import { sizeOf } from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { bindTarget } from "./targets.js";

/** The row-major position of the word at constant indices; undefined if there is none. */
function wordAt({ dimensions }: Signal, indices: readonly Position[]): number | undefined {
  let word = 0;
  for (const [at, { value, bias }] of indices.entries()) {
    const size = sizeOf(dimensions[at]);
    if (value || bias < 0 || bias >= size) return undefined;
    word = word * size + bias;
  }
  return word;
}

/** A part with constant positions, with whatever lies outside its signal discarded. */
export function clip(part: TargetPart, scope: Scope): NetTarget {
  const signal = scope.design.signals[part.signal];
  const word = wordAt(signal, part.indices);
  const { low, high, start } = staticBitsOf(part, signal.width);
  if (word === undefined || start === undefined || low >= high) return [{ width: part.width }];
  const end = start + part.width;
  const slice = { signal: part.signal, word, offset: low, width: high - low };
  if (slice.width === part.width) return [slice];
  return [{ width: end - high }, slice, { width: low - start }].filter(({ width }) => width > 0);
}

export function bitsOfTarget(target: Target, scope: Scope): NetTarget {
  return target.flatMap((part) => clip(part, scope));
}

/** The first variable among the bits. */
export function variableIn(bits: NetTarget, { design }: Scope): Signal | undefined {
  for (const { signal } of bits)
    if (signal !== undefined && design.signals[signal].kind !== "net")
      return design.signals[signal];
  return undefined;
}

/** `needingNets` names what is connected, if that cannot drive a variable. */
export function bindNetTarget(
  syntax: Syntax.Expression,
  scope: Scope,
  needingNets?: string,
): NetTarget {
  const bits = bitsOfTarget(bindTarget(syntax, "driver", scope).target, scope);
  const variable = needingNets && variableIn(bits, scope);
  if (variable)
    scope.fail(driverErrors.needsNet(variable.name, needingNets), syntax.location, variable);
  return bits;
}

/** The bits that an expression is, if it does no more than name bits of nets. */
export function netBitsOf(value: Expression, scope: Scope): NetSlice[] | undefined {
  switch (value.kind) {
    case "read": {
      const signal = scope.design.signals[value.signal];
      const word = signal.kind === "net" ? wordAt(signal, value.indices) : undefined;
      if (word === undefined) return undefined;
      return [{ signal: value.signal, word, offset: 0, width: value.width }];
    }
    case "select": {
      const { operand, offset, width } = value;
      if (offset.value || offset.bias < 0 || offset.bias + width > operand.width) return undefined;
      const whole = netBitsOf(operand, scope);
      return whole && sliceOf(whole, offset.bias, width);
    }
    case "resize": {
      const whole = value.width < value.operand.width ? netBitsOf(value.operand, scope) : undefined;
      return whole && sliceOf(whole, 0, value.width);
    }
    case "concat": {
      const parts = value.parts.map((part) => netBitsOf(part, scope));
      return value.count === 1 && parts.every((part) => part !== undefined)
        ? parts.flat()
        : undefined;
    }
    default:
      return undefined;
  }
}

/** `width` bits of a target, from `offset` upwards. */
export function sliceOf<Piece extends NetTarget[number]>(
  target: readonly Piece[],
  offset: number,
  width: number,
): Piece[] {
  const pieces: Piece[] = [];
  let start = totalWidth(target);
  for (const piece of target) {
    start -= piece.width;
    const low = Math.max(offset - start, 0);
    const size = Math.min(offset + width - start, piece.width) - low;
    if (size <= 0) continue;
    if (piece.signal === undefined) pieces.push({ ...piece, width: size });
    else pieces.push({ ...piece, offset: piece.offset + low, width: size });
  }
  return pieces;
}

/** Adds a driver with no delay. */
export function drive(
  target: NetTarget,
  value: Expression,
  origin: ContinuousAssignment["origin"],
  scope: Scope,
  location: SourceLocation,
  strength?: ContinuousAssignment["strength"],
): void {
  const assignment = { target, value, strength, delays: [], origin, scope: scope.id, location };
  scope.design.assignments.push(assignment);
}
