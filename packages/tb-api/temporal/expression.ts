// Temporal expressions as plain, immutable data, and their text for messages.
import type { Logic } from "../../verilog-parser/index.js";
import { activeRun } from "../sim/run/process-guard.js";
import { type Emitter } from "../sim/signals/edge.js";
import type { Signal } from "../sim/signals/signal.js";

/**
 * Something with a value in each cycle; as a condition it is true when not zero. A function should
 * read `.sampled`, and have no side effects.
 */
export type Operand = Signal | Emitter | (() => boolean | number | bigint) | Pattern;

/** An expression that is decided in the cycle in which it starts. */
export type Term =
  | { readonly kind: "signal"; readonly signal: Signal }
  | { readonly kind: "occurred"; readonly source: Emitter }
  | { readonly kind: "call"; readonly call: () => boolean | number | bigint }
  | { readonly kind: "constant"; readonly value: number | bigint }
  | { readonly kind: "rose" | "fell" | "stable" | "known" | "negation"; readonly of: Term }
  | { readonly kind: "past"; readonly cycles: number; readonly of: Term }
  | ({ readonly kind: "recent"; readonly of: Term } & Range)
  | { readonly kind: "equals"; readonly left: Term; readonly right: Term }
  | { readonly kind: "identical"; readonly of: Term; readonly bits: Logic }
  | { readonly kind: "every" | "some"; readonly terms: readonly Term[] };

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** From the cycle in which it starts, an expression matches in any number of cycles, then ends. */
export type Expression =
  | { readonly kind: "term"; readonly term: Term }
  | ({ readonly kind: "within" | "repeat"; readonly of: Expression } & Range)
  | { readonly kind: "eventually" | "not"; readonly of: Expression }
  | { readonly kind: "until"; readonly hold: Term; readonly of: Expression }
  | { readonly kind: Binary; readonly left: Expression; readonly right: Expression };

type Binary = "sequence" | "and" | "or" | "when";

/** A condition or a pattern over cycles, for `sim.check`. It holds no state, so it can be shared. */
export class Pattern {
  /** @internal */
  readonly expression: Expression;
  /** @internal A failure points here, as `sim.check` is often called through a helper. */
  readonly madeAt = new Error();

  /** @internal */
  constructor(expression: Expression) {
    this.expression = expression;
    activeRun()?.falsePasses.unusedRules.set(this, this.madeAt);
  }

  /** The expression, much as it was written. */
  toString(): string {
    return expressionText(this.expression);
  }
}

export function expressionText(expression: Expression): string {
  switch (expression.kind) {
    case "term":
      return termText(expression.term);
    case "within":
    case "repeat": {
      const { kind, min, max, of } = expression;
      if (min < max) return `${kind}(${min}, ${max}, ${expressionText(of)})`;
      return `${kind === "within" ? "after" : kind}(${min}, ${expressionText(of)})`;
    }
    case "eventually":
    case "not":
      return `${expression.kind}(${expressionText(expression.of)})`;
    case "until":
      return `until(${termText(expression.hold)}, ${expressionText(expression.of)})`;
    case "when":
      return `when(${expressionText(expression.left)}).then(${expressionText(expression.right)})`;
    default: {
      const { kind, left, right } = expression;
      return `${kind}(${expressionText(left)}, ${expressionText(right)})`;
    }
  }
}

export function termText(term: Term): string {
  switch (term.kind) {
    case "signal":
      return term.signal.path;
    case "occurred":
      return term.source.name;
    case "call":
      return term.call.name || String(term.call).replace(/\s+/g, " ");
    case "constant":
      return String(term.value);
    case "past":
      return `past(${term.cycles}, ${termText(term.of)})`;
    case "recent":
      return `past(${term.min}, ${term.max}, ${termText(term.of)})`;
    case "equals":
      return `equals(${termText(term.left)}, ${termText(term.right)})`;
    case "identical":
      return `equals(${termText(term.of)}, ${term.bits.toString()})`;
    case "every":
    case "some":
      return `${term.kind === "every" ? "and" : "or"}(${term.terms.map(termText).join(", ")})`;
    default:
      return `${term.kind === "negation" ? "not" : term.kind}(${termText(term.of)})`;
  }
}
