// Turns one use of a macro into its text, with the actual arguments in place of the formal ones.
import { preprocessErrors } from "../diagnostics/catalogue/preprocess.js";
import { fail } from "../diagnostics/compile-error.js";
import type { Problem } from "../diagnostics/diagnostic.js";
import type { Expansion } from "../diagnostics/location.js";
import { anyOf, STRING } from "../source/lexical.js";
import { MAX_MACRO_WEIGHT } from "../source/limits.js";
import { type MappedText, TextBuilder } from "../source/mapped-text.js";
import type { Macro } from "./define.js";
import { MACRO_QUOTE, readActual, Scanner } from "./scanner.js";

/** A word takes in the base of a number before it, so that the `hx` of `8'hx` is no argument. */
const WORD = /'?[\w$]+/;
const PASTE = /``/;
/** An escaped name is one word, unless it is pasted together. */
const BODY_WORD = anyOf("g", MACRO_QUOTE, PASTE, STRING, /\\(?![!-~]*``)[!-~]+/, WORD);
/** In a macro string, a `'` that follows no size is an apostrophe. */
const QUOTED_WORD = anyOf("g", MACRO_QUOTE, PASTE, /\\[^`]/, /(?:(?<=\d)')?[\w$]+/);
const ENDS_IN_MACRO = /`\w+$/;
const LONGEST_NAME = 256;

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
  let pattern = BODY_WORD;
  /** The end of the result so far. */
  let tail = "";
  for (let word = words.match(pattern); word; word = words.match(pattern)) {
    if (word[0] === '`"') pattern = pattern === BODY_WORD ? QUOTED_WORD : BODY_WORD;
    const actual = actuals.get(word[0]);
    if (!actual && word[0] !== "``") continue;
    tail = (tail + body.text.slice(start, word.index) + (actual?.text ?? "")).slice(-LONGEST_NAME);
    // What a paste after a macro's name means depends on the macros, so it waits for that use.
    const waits = !actual && ENDS_IN_MACRO.test(tail);
    result.append(body, start, waits ? words.offset : word.index, use);
    if (actual) result.append(actual);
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
