// Shares one connection among the instances of an array (IEEE 1364-2005 7.1.6): each takes all of
// it if it is as wide as the port, or else a part of its own. Lists start at the least significant.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import { concatenate, isFixed, read, select, totalWidth } from "../../netlist/nodes.js";
import type { NetTarget } from "../../netlist/structure.js";
import { fixedPosition } from "../../netlist/types.js";
import { drive, sliceOf } from "../bind/nets.js";
import { hiddenSignal } from "../bind/signals.js";
import type { Scope } from "../scope/scope.js";

/** `count` instances, each with a port `width` bits wide. */
export interface Fan {
  readonly count: number;
  readonly width: number;
  readonly location: SourceLocation;
  readonly scope: Scope;
}

function checkFits(given: number, { count, width, location, scope }: Fan): void {
  if (given !== width && given !== count * width) {
    scope.fail(errors.connectionWidth(given, width, count), location);
  }
}

export function shareTarget(target: NetTarget, fan: Fan): NetTarget[] {
  const given = totalWidth(target);
  checkFits(given, fan);
  if (given === fan.width) return Array<NetTarget>(fan.count).fill(target);
  return divide(target, fan, (piece, offset, width) => sliceOf([piece], offset, width)[0]);
}

export function shareValue(value: Expression, fan: Fan): Expression[] {
  const { count, location } = fan;
  checkFits(value.width, fan);
  if (count === 1) return [value];
  if (value.width === fan.width) return Array<Expression>(count).fill(computedOnce(value, fan));
  const parts = partsOf(value).map((part) => (part.width > 1 ? computedOnce(part, fan) : part));
  const shares = divide(parts, fan, (part, offset, width) =>
    select(part, fixedPosition(offset), width, location),
  );
  return shares.map((share) => concatenate(share, 1, location));
}

/** A switch passes on the strength of a net, which it could not see through a concatenation. */
function partsOf(value: Expression): readonly Expression[] {
  return value.kind === "concat" && value.count === 1 ? value.parts.flatMap(partsOf) : [value];
}

/** Cuts pieces into a share for each instance, in one pass. Pieces are most significant first. */
function divide<Piece extends { readonly width: number }>(
  pieces: readonly Piece[],
  { count, width }: Fan,
  cut: (piece: Piece, offset: number, width: number) => Piece,
): Piece[][] {
  const shares = Array.from({ length: count }, (): Piece[] => []);
  let done = 0;
  for (const piece of pieces.toReversed()) {
    for (let offset = 0; offset < piece.width;) {
      const size = Math.min(piece.width - offset, width - (done % width));
      shares[Math.floor(done / width)].push(cut(piece, offset, size));
      offset += size;
      done += size;
    }
  }
  return shares.map((share) => share.reverse());
}

/** A value that takes work goes through a net of its own, so that no instance repeats the work. */
function computedOnce(value: Expression, { scope, location }: Fan): Expression {
  const base = value.kind === "select" && !value.offset.value ? value.operand : value;
  if (isFixed(base) || base.kind === "read") return value;
  const signal = hiddenSignal("net", value, scope, location);
  drive([{ signal, word: 0, offset: 0, width: value.width }], value, "port", scope, location);
  return read(signal, scope.design.signals[signal], [], location);
}
