// Turns one use of a macro into its text, with the actual arguments in place of the formal ones.
import { preprocessErrors } from "../diagnostics/catalogue/preprocess.js";
import { fail } from "../diagnostics/compile-error.js";
import type { Problem } from "../diagnostics/diagnostic.js";
import type { Expansion } from "../diagnostics/location.js";
import { anyOf, ESCAPED_IDENTIFIER, STRING } from "../source/lexical.js";
import { MAX_MACRO_WEIGHT } from "../source/limits.js";
import { type MappedText, TextBuilder } from "../source/mapped-text.js";
import type { Macro } from "./define.js";
import { readActual, Scanner } from "./scanner.js";

/** SystemVerilog's quoting and pasting, which most Verilog tools have too. */
const OPERATORS = new Map([
  ['`\\`"', '\\"'],
  ['`"', '"'],
  ["``", ""],
]);
/** A word takes in the base of a number before it, so that the `hx` of `8'hx` is no argument. */
const BODY_WORD = anyOf("g", /`\\`"|`"|``/, STRING, ESCAPED_IDENTIFIER, /'?[\w$]+/);

/** Stops a macro that expands without end. One use in a file, and all that it leads to, share one. */
export class Budget {
  /** Bytes of memory. */
  left = MAX_MACRO_WEIGHT;
  uses = 0;
}

/** Reads the arguments, if the macro has any, from the scanner. */
export function expandMacro(
  macro: Macro,
  scanner: Scanner,
  use: Expansion,
  budget: Budget,
): MappedText {
  const { body } = macro;
  const actuals = readActuals(macro, scanner, use);
  const result = new TextBuilder();
  const words = new Scanner(body);
  let start = 0;
  for (let word = words.match(BODY_WORD); word; word = words.match(BODY_WORD)) {
    const actual = actuals.get(word[0]);
    const operator = OPERATORS.get(word[0]);
    if (!actual && operator === undefined) continue;
    result.append(body, start, word.index, use);
    if (actual) result.append(actual);
    else if (operator) result.substitute(operator, body, word.index, use);
    start = words.offset;
    if (result.weight > budget.left) break;
  }
  result.append(body, start, body.text.length, use);
  budget.left -= result.weight;
  if (budget.left < 0) {
    const limit = `${MAX_MACRO_WEIGHT >> 20} MB`;
    fail(preprocessErrors.expansionTooLarge(`macro \`${macro.name}`, limit), use.location);
  }
  return result.finish();
}

/** The text for each formal argument, by its name. */
function readActuals(macro: Macro, scanner: Scanner, use: Expansion): Map<string, MappedText> {
  const { name, formals, location } = macro;
  if (!formals) return new Map();
  const refuse = (problem: Problem): never =>
    fail(problem, use.location, { notes: [{ message: "defined here", location }] });
  if (!scanner.skipBlanks().take("(")) refuse(preprocessErrors.missingMacroArguments(name));
  const given: MappedText[] = [];
  do given.push(readActual(scanner, name, use.location));
  while (scanner.take(","));
  scanner.take(")");
  if (formals.length === 0 && given[0].text === "") given.shift();
  const miscount = (): never =>
    refuse(preprocessErrors.macroArgumentCount(name, formals.length, given.length));
  if (given.length > formals.length) miscount();
  return new Map(
    formals.map(({ name, fallback }, index) => {
      const actual = given.at(index);
      return [name, actual?.text ? actual : (fallback ?? actual ?? miscount())];
    }),
  );
}
