// Delays and event controls (IEEE 1364-2005 9.7, 19.8).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Constant } from "../../netlist/expression.js";
import { knownTruth, realConstant, select, settled } from "../../netlist/nodes.js";
import type { Delay, EventTerm } from "../../netlist/statement.js";
import type { Delays } from "../../netlist/structure.js";
import { BIT, fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, dimensionsOf, wordTypeOf } from "../../types/data-type.js";
import { bitsToReal, realToInteger } from "../../values/real.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindCondition, bindValue } from "./bind.js";
import { clockTerms, namedClock } from "./clocks.js";
import { resolve } from "./names.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { readSelection, selectSignal, withKnownSelects } from "./references.js";
import { anyIndex, type Selection } from "./selection.js";
import { signalOf } from "./signals.js";

/** Ticks in the time unit and in the precision of a scope's module. */
function timeScale({ timescale, design }: Scope): { unit: bigint; step: bigint } {
  const ticksIn = (power: number): bigint => 10n ** BigInt(power - design.precision);
  return { unit: ticksIn(timescale.unit), step: ticksIn(timescale.precision) };
}

/** A constant time in ticks, rounded to the module's precision. It may be negative. */
export function ticksOf({ value, real, signed }: Constant, scope: Scope): bigint {
  const { unit, step } = timeScale(scope);
  if (!real) return value.isKnown ? value.toBigInt(signed) * unit : 0n;
  const steps = realToInteger(bitsToReal(value) * Number(unit / step), 128);
  return steps.isKnown ? steps.toBigInt(true) * step : 0n;
}

/** In the module's time unit, and rounded to its precision (IEEE 1800-2017 5.8). */
export function bindTimeLiteral(
  { value, unit, location }: Syntax.TimeLiteral,
  scope: Scope,
): Constant {
  const { timescale } = scope;
  if (unit === "step")
    return realConstant(value / 10 ** (timescale.unit - timescale.precision), location);
  const steps = Math.round(value * 10 ** (unit - timescale.precision));
  return realConstant(steps / 10 ** (timescale.unit - timescale.precision), location);
}

export function bindDelay(syntax: Syntax.Expression, scope: Scope): Delay {
  const value = settled(bindValue(syntax, scope));
  const { directives, name } = scope.definition;
  const { hasTimescale, options } = scope.design;
  if (
    !directives.timescale &&
    hasTimescale &&
    !options.timescaleChosen &&
    knownTruth(value) !== false
  ) {
    scope.report(warnings.missingTimescale(name), scope.definition.location);
  }
  if (value.kind !== "constant") return { kind: "computed", value, ...timeScale(scope) };
  return { kind: "fixed", ticks: BigInt.asUintN(64, ticksOf(value, scope)) };
}

/** The delays of a net, a continuous assignment or a gate, which takes at most `most`. */
export function bindDelays(
  delays: readonly Syntax.Expression[],
  most: number,
  scope: Scope,
): Delays {
  if (delays.length > most) scope.fail(errors.tooManyDelays(most), delays[most].location);
  return delays.map((delay) => bindDelay(delay, scope));
}

/** The named event that an expression stands for, if it does. */
export function namedEvent(syntax: Syntax.Expression, scope: Scope): Selection | undefined {
  if (syntax.kind !== "reference") return undefined;
  const { symbol, selectors } = resolve(syntax, scope);
  if (symbol.kind !== "signal") return undefined;
  const { dataType } = scope.design.signals[signalOf(symbol)];
  if (wordTypeOf(dataType).kind !== "event") return undefined;
  if (selectors.at(-1)?.kind === "member") return undefined;
  const event = selectSignal(symbol, selectors, anyIndex, syntax.location, scope);
  if (event.dimensionsLeft > 0)
    scope.fail(
      errors.arrayNeedsIndices(symbol.name, dimensionsOf(dataType).length),
      syntax.location,
      symbol,
    );
  return event;
}

/** What an event control waits for is not among what an `@*` around it waits for (9.7.5). */
export function bindEventTerms(terms: readonly Syntax.EventTerm[], scope: Scope): EventTerm[] {
  return scope.design.gatheringReads(undefined, () =>
    terms.flatMap((term) => bindTerm(term, scope)),
  );
}

function bindTerm(
  { edge, value: syntax, iff: condition, location }: Syntax.EventTerm,
  scope: Scope,
): EventTerm[] {
  const clock =
    scope.isSystemVerilog && !edge && !condition ? namedClock(syntax, scope) : undefined;
  if (clock) return clockTerms(clock.syntax, clock.scope);
  const event = namedEvent(syntax, scope);
  const value = event
    ? readSelection(event, syntax.location, scope)
    : withKnownSelects(edge ? bindValue(syntax, scope) : selfDetermined(bind(syntax, scope)));
  const iff = condition && bindCondition(condition, scope);
  if (!edge) return [{ edge: "change", value, iff }];
  if (event || value.real) scope.fail(errors.noEdges(event ? "a named event" : "a real"), location);
  const edges = edge === "edge" ? (["posedge", "negedge"] as const) : [edge];
  return edges.map((each) => ({
    edge: each,
    value: select(value, fixedPosition(0), 1, location),
    iff,
  }));
}

/** `e.triggered` holds from a trigger to the end of its time step (IEEE 1800-2017 15.5.3). */
export function bindTriggered(event: Selection, location: SourceLocation, scope: Scope): Operand {
  scope.design.readsTriggered = true;
  const args = [{ kind: "value" as const, value: readSelection(event, location, scope) }];
  return typed(
    { kind: "system", ...BIT, name: "$triggered", args, scope: scope.id, location },
    BUILT_IN.bit,
  );
}
