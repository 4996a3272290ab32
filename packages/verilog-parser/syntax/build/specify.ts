// Builds the parts of specify blocks for the grammar.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { Token } from "../lex/token.js";
import type { Declarator } from "../tree/data-type.js";
import type { Expression, Name } from "../tree/expression.js";

/** IEEE 1364-2005 15.4. */
export function transitionsOf(edge: "posedge" | "negedge"): string[] {
  return edge === "posedge" ? ["01", "0x", "x1"] : ["10", "1x", "x0"];
}

/** One entry of `edge [...]`, in which z counts as x. */
export function transition(tokens: readonly Token[]): string {
  const text = tokens.map((token) => token.text).join("");
  const levels = text.toLowerCase().replaceAll("z", "x");
  if (/^(?:01|10|[01]x|x[01])$/.test(levels)) return levels;
  return fail(syntaxErrors.badTransition(text), tokens[0].location);
}

/** `PATHPULSE$ = (reject, error)`. */
export function pulseLimits(name: Name, value: Expression): Declarator {
  if (name.name.startsWith("PATHPULSE$")) return { ...name, dimensions: [], value };
  return fail(syntaxErrors.twoSpecparamValues(), name.location);
}
