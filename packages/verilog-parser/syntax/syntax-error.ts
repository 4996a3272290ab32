// Says in a few words what is wrong at a token that does not fit the grammar.
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import { fail } from "../diagnostics/compile-error.js";
import { fromByteString } from "../../support/decode.js";
import { invalidCharacter } from "../source/invalid-character.js";
import type { Expectation } from "./earley.js";
import { hintsFor } from "./hints.js";
import { SV_KEYWORDS } from "./lex/keywords.js";
import { END_OF_FILE, type Token } from "./lex/token.js";
import { refuseSystemVerilog } from "./systemverilog.js";
import type { Node } from "./tree/expression.js";

/** A construct that stands for all the tokens it can start with. The first that is wanted counts. */
const CONSTRUCTS: readonly (readonly [nonterminal: string, phrase: string])[] = [
  ["other_item", "a module item"],
  ["other_statement", "a statement"],
  ["operand", "an expression"],
  ["specify_item", "a module path or a timing check"],
  ["table_input", "a level or an edge"],
  ["delay_value", "a delay"],
  ["events", "an event"],
  ["named_connection", "a connection such as .name(value)"],
];
/** Tokens that close or separate. They are the likeliest to be missing, so they are always named. */
const CLOSERS = /^(?:[;,:)\]}]|\*\)|end(?!_)\w*|join)$/;
/** Other tokens are named if there is no construct to name, in this order. */
const OTHERS = ["identifier", "=", "<=", "(", "table"];
const MAX_NAMED = 4;
const MAX_QUOTED = 40;

/** `tokens` are those of one parse, up to the one that does not fit. */
export function failUnexpected(
  tokens: readonly Token[],
  expectation: Expectation,
  systemVerilog: boolean,
): never {
  const found = tokens[tokens.length - 1];
  const previous = tokens.at(-2);
  if (!systemVerilog) refuseSystemVerilog(tokens);
  refuseInvalid(found);
  const { terminals, nonterminals } = expectation;
  const wantsName = terminals.has("identifier") && !nonterminals.has("other_statement");
  if (wantsName && isKeyword(found.type) && /^\w+\s*[;,=)[]/.test(found.ahead(MAX_QUOTED))) {
    fail(syntaxErrors.keywordAsName(found.text), found.location);
  }
  const isBetweenItems = nonterminals.has("other_statement") || nonterminals.has("generate_item");
  const wantsSemicolon = terminals.has(";") && !isBetweenItems;
  const details = { notes: hintsFor(tokens, terminals, systemVerilog) };
  if (previous && wantsSemicolon && startsLine(found, previous)) {
    const end = previous.source.locate(previous.offset + previous.text.length);
    fail(syntaxErrors.unexpectedToken("';'", describe(found)), end, details);
  }
  return fail(
    syntaxErrors.unexpectedToken(summary(expectation), describe(found)),
    found.location,
    details,
  );
}

export function failOutsideModule(found: Token): never {
  if (/^(?:config|library)$/.test(found.text)) fail(syntaxErrors.configuration(), found.location);
  refuseSystemVerilog([found]);
  refuseInvalid(found);
  if (/^(?:parameter|localparam|function|task|reg|wire|integer)$/.test(found.type)) {
    const what = `'${found.text}' outside a module`;
    fail(
      syntaxErrors.systemVerilog(what, "move it, or `include it, inside the module"),
      found.location,
    );
  }
  return fail(
    syntaxErrors.unexpectedToken("'module' or 'primitive'", describe(found)),
    found.location,
  );
}

export function failUnclosed(closer: string, opening: Node, found: Token): never {
  const notes = [{ message: "to close this", location: opening.location }];
  return fail(syntaxErrors.unexpectedToken(`'${closer}'`, describe(found)), found.location, {
    notes,
  });
}

export function describe({ type, text }: Token): string {
  if (type === END_OF_FILE) return "the end of the file";
  const shown = text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}...` : text;
  return `'${fromByteString(shown)}'`;
}

export function refuseInvalid(token: Token): void {
  if (token.type === "invalid") fail(invalidCharacter(token.text), token.location);
}

function startsLine(token: Token, previous: Token): boolean {
  const between = token.source.text.slice(previous.offset, token.offset);
  return between.includes("\n") && /^\w/.test(token.type);
}

function summary({ terminals, nonterminals }: Expectation): string {
  const construct = CONSTRUCTS.find(([name]) => nonterminals.has(name))?.[1];
  const closers = [...terminals].filter((type) => CLOSERS.test(type)).sort();
  if (construct) return alternatives([construct, ...closers.filter(isKeyword).map(quote)]);
  const others = OTHERS.filter((type) => terminals.has(type));
  // After a name in an expression, a `(` or a `<=` is possible, but hardly what was meant.
  const likely = nonterminals.has("binary_operator") ? closers : [...others, ...closers];
  const named = likely.length > 0 ? likely : [...terminals];
  if (named.join() === "'") return "a cast such as int'(x) after the type";
  const phrases = named.slice(0, MAX_NAMED).map(quote);
  return alternatives(nonterminals.has("binary_operator") ? [...phrases, "an operator"] : phrases);
}

function isKeyword(type: string): boolean {
  return SV_KEYWORDS.has(type);
}

function quote(type: string): string {
  if (type === END_OF_FILE) return "the end";
  return type === "identifier" ? "a name" : `'${type}'`;
}

function alternatives(phrases: readonly string[]): string {
  if (phrases.length === 1) return phrases[0];
  return `${phrases.slice(0, -1).join(", ")} or ${phrases.at(-1)}`;
}
