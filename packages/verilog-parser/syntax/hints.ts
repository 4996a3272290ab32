// The notes that go with a syntax error: its likely cause, and the bracket that is still open.
import { nearest } from "../../support/names.js";
import type { DiagnosticNote } from "../diagnostics/diagnostic.js";
import { KEYWORDS, type Keywords, SV_KEYWORDS } from "./lex/keywords.js";
import { END_OF_FILE, type Token } from "./lex/token.js";

/** Common slips, as patterns over the context of the error. */
const SLIPS: readonly (readonly [pattern: RegExp, hint: string])[] = [
  [
    /^(?:identifier|(?:if|for|case) [^;]*\) (?:begin )?identifier) • (?:=|<=) |^• (?:system_name|#|@) /,
    "a statement must be inside 'initial' or 'always', and a net's value needs 'assign'",
  ],
  [/for \( • genvar /, "a loop in a procedure counts with a variable: write for (int i = ...)"],
  [/for \( • int /, "a loop outside a procedure counts with a genvar: write for (genvar i = ...)"],
  [/^• ; /, "this ';' is one too many"],
  [/, • \) /, "the last item of a list has no ',' after it"],
  [
    /\. identifier \( [^;]*, • (?:identifier|decimal|sized) /,
    "connections must be all by name or all by position",
  ],
  [/module [^;]*, • (?:input|output|inout) /, "a header must declare all its ports or none"],
  [/; • (?:reg|integer|real|time|event) /, "declarations come before the statements of a block"],
  [
    /(?:begin|fork|;) • (?:wire|always|initial) /,
    "this cannot be inside a procedure: is an 'end' missing?",
  ],
  [/(?:^|; |end )• else /, "this 'else' has no 'if': several statements need 'begin' and 'end'"],
  [/• (?:~&|~\|) /, "'~&' and '~|' take one operand: write ~(a & b) or ~(a | b)"],
  [
    /(?:decimal • \.|• \.) ▸\.\d|decimal • \. /,
    "a real number needs a digit on each side of its point",
  ],
];

const CLOSER_OF: Readonly<Record<string, string>> = {
  "(": ")",
  "[": "]",
  "{": "}",
  begin: "end",
  fork: "join",
  case: "endcase",
  casex: "endcase",
  casez: "endcase",
  task: "endtask",
  function: "endfunction",
  specify: "endspecify",
};

/** `tokens` end with the one that does not fit; `expected` are the types that would. */
export function hintsFor(
  tokens: readonly Token[],
  expected: ReadonlySet<string>,
  systemVerilog: boolean,
): DiagnosticNote[] {
  const context = contextOf(tokens);
  const hint =
    misspeltKeyword(tokens, systemVerilog ? SV_KEYWORDS : KEYWORDS) ??
    SLIPS.find(([pattern]) => pattern.test(context))?.[1] ??
    (!systemVerilog && (expected.has("endtask") || expected.has("endfunction"))
      ? "a body of several statements needs 'begin' and 'end'"
      : undefined);
  return [...(hint ? [{ message: hint }] : []), ...unclosed(tokens, expected)];
}

/** A misspelt keyword reads as a name, and so the error comes a token or two later. */
function misspeltKeyword(tokens: readonly Token[], keywords: Keywords): string | undefined {
  const start = tokens.findLastIndex(
    ({ type }, index) => index < tokens.length - 1 && /^(?:;|begin|end|else)$/.test(type),
  );
  const { type, text } = tokens[start + 1];
  if (type !== "identifier" || tokens.length - start > 4 || text.length < 4) return undefined;
  const meant = nearest(text, keywords.keys());
  return meant && `is '${text}' meant to be '${meant}'?`;
}

/** The innermost opening bracket or keyword, if its closer was expected and is far from it. */
function unclosed(tokens: readonly Token[], expected: ReadonlySet<string>): DiagnosticNote[] {
  const open: Token[] = [];
  for (const token of tokens.slice(0, -1)) {
    if (Object.hasOwn(CLOSER_OF, token.type)) open.push(token);
    else if (open.length > 0 && CLOSER_OF[open[open.length - 1].type] === token.type) open.pop();
  }
  const opener = open.at(-1);
  const found = tokens[tokens.length - 1];
  if (!opener || !expected.has(CLOSER_OF[opener.type])) return [];
  const cutsShort =
    found.type === END_OF_FILE || /^(?:[;)\]}]|end|join|always|initial)/.test(found.type);
  if (!cutsShort || opener.location.line === found.location.line) return [];
  return [{ message: `this '${opener.text}' is still open`, location: opener.location }];
}

const TOKENS_SHOWN = 40;
const TEXT_SHOWN = 8;

/**
 * The context of a syntax error as text, so that a table of patterns can recognise common ones:
 * the types of the last tokens, each followed by a space, with `• ` before the one that does not
 * fit; then `▸` and the source text from that token on. For `i++`: `identifier • + ▸++`.
 */
export function contextOf(tokens: readonly Token[]): string {
  const found = tokens[tokens.length - 1];
  const before = tokens.slice(-TOKENS_SHOWN, -1).map(({ type }) => `${type} `);
  return `${before.join("")}• ${found.type} ▸${found.ahead(TEXT_SHOWN)}`;
}
