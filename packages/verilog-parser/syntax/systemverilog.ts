// Recognises SystemVerilog behind a syntax error, and gives the Verilog form. Its keywords are
// ordinary names in Verilog, so nothing here is looked at until a parse has failed.
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import { fail } from "../diagnostics/compile-error.js";
import type { Problem } from "../diagnostics/diagnostic.js";
import { contextOf } from "./hints.js";
import { KEYWORDS } from "./lex/keywords.js";
import type { Token } from "./lex/token.js";

/** Keywords, and what to write in their place. */
const WORDS: readonly (readonly [words: string, remedy: string])[] = [
  ["logic bit var", "use 'reg' or 'wire'"],
  ["int", "use 'integer'"],
  ["byte shortint longint", "use 'reg signed' with a range"],
  ["shortreal", "use 'real'"],
  ["string", "use a 'reg' with eight bits for each character"],
  ["always_comb always_latch", "use 'always @*'"],
  ["always_ff", "use 'always'"],
  ["typedef struct union", "use a 'reg' or 'wire' with a range"],
  ["enum", "use a 'localparam' for each value"],
  ["interface modport", "use a module, and a port for each signal"],
  ["package import export", "share declarations with `include"],
  ["program", "use a module"],
  ["class covergroup constraint clocking bind final", "write this part of the bench in TypeScript"],
  ["assert assume cover property sequence", "use 'if (...) $error(...);'"],
  ["unique unique0 priority static const", "leave it out"],
  ["return", "assign to the function's name, or use 'disable'"],
  ["break continue", "use 'disable' on a named block"],
  ["do foreach", "use 'while' or 'for'"],
  ["inside", "compare with each value, or use 'casez'"],
  ["iff", "test the condition with 'if'"],
  ["void", "use a task"],
  ["ref", "use 'inout'"],
  ["join_any join_none", "use 'join', with 'disable' or an event"],
  ["timeunit timeprecision", "use `timescale"],
];

/** Forms, as patterns over the context of the error. */
const FORMS: readonly (readonly [pattern: RegExp, what: string, remedy: string])[] = [
  [/▸(?:\+\+|--)|(\+ • \+|- • -) |(\+ \+|- -) • [;)]/, "'++' or '--'", "write 'i = i + 1'"],
  [/▸(?:[-+*/%&|^]|<<<?|>>>?)=(?!=)/, "an operator such as '+='", "write 'a = a + b'"],
  [/▸'[01xXzZ]\b/, "a literal such as '0 or '1", "write 0, or {WIDTH{1'b1}}"],
  [/▸'\{/, "an assignment pattern", "assign each word"],
  [/▸'\(/, "a cast", "use $signed, $unsigned or a part-select"],
  [/▸::|: • : /, "'::'", "share declarations with `include"],
  [/[=!]= • \? /, "'==?' or '!=?'", "use 'casez'"],
  [/• time_literal /, "a delay with a unit", "write a plain number, in the unit of the `timescale"],
  [/\. • \* /, "'.*'", "connect each port, as in .clk(clk)"],
  [/[(,] \. identifier • [,)] /, "a port connected by its name alone", "write it as .clk(clk)"],
  [/(?:end\w*|join) • : |^• : /, "a label after a closing keyword", "make it a comment"],
  [/for \( • (?:genvar|integer|reg) /, "a declaration inside 'for'", "declare it before the loop"],
  [
    /(?:begin|fork) • (?:reg|integer|real|time|event|localparam) /,
    "a declaration in an unnamed block",
    "name the block, as in 'begin : name'",
  ],
  [
    /(?:input|output|inout) [^;]*identifier • \[ /,
    "an array as a port",
    "pack the words into one vector",
  ],
  [
    /module [^;]*[(,] identifier (?:\. identifier )?• identifier /,
    "a port of an interface or a type",
    "declare it with 'input', 'output' or 'inout'",
  ],
  [
    /• (?:\] ▸|invalid ▸\$)(?<=(?:reg|integer|real) [^;=]*identifier \[ • .*)/,
    "a queue or a dynamic array",
    "use an array of fixed size",
  ],
  [/identifier • : ▸:\s*(?:assert|assume|cover)/, "an assertion", "use 'if (...) $error(...);'"],
  [
    /(?:task|function) [^;]*[(,] • (?:integer|reg|real) |task identifier \( • identifier /,
    "an argument without a direction",
    "write 'input' first",
  ],
  [/\] • \[ /, "a second range before a name", "use one range, and an indexed part-select"],
  [
    /(?:reg|wire|integer|real|\]) identifier \[ \w+ • \] /,
    "an array size such as [8]",
    "write [0:7]",
  ],
  [
    /(?:module|macromodule) identifier # \( • identifier /,
    "a parameter without its keyword",
    "write 'parameter' first",
  ],
  [
    /(?:parameter|localparam) (?:\[ .* \] )?identifier • [,;)] /,
    "a parameter without a value",
    "give it a default",
  ],
  [/(?:disable|wait) • fork /, "'disable fork' or 'wait fork'", "use a named block"],
  [/@ \( • edge /, "'edge' in an event control", "write 'posedge a or negedge a'"],
  [/• unsigned /, "'unsigned'", "leave it out"],
  [/\} • \[ /, "a select of a concatenation", "assign the concatenation to a variable first"],
];
const TOKENS_SEEN = 10;
/** What can follow a plain name: a word before one of these is not used as a keyword. */
const AFTER_NAME = /^(?:[-+*/%<>=!&|^~?:.,;)\]}]+|end_of_file)$/;

/** What to say if a name that is declared nowhere, such as `break`, is a keyword of SystemVerilog. */
function systemVerilogKeyword(name: string): Problem | undefined {
  const entry = WORDS.find(([words]) => words.split(" ").includes(name));
  return entry && syntaxErrors.systemVerilog(`'${name}'`, entry[1]);
}

/** Fails if the tokens, of which the last does not fit, look like SystemVerilog. */
export function refuseSystemVerilog(tokens: readonly Token[]): void {
  refuseKeyword(tokens.slice(-TOKENS_SEEN));
  const context = contextOf(tokens);
  const form = FORMS.find(([pattern]) => pattern.test(context));
  if (form) fail(syntaxErrors.systemVerilog(form[1], form[2]), tokens[tokens.length - 1].location);
}

/** Looks in the statement or declaration that is being read. */
function refuseKeyword(tokens: readonly Token[]): void {
  const last = tokens.length - 1;
  const start = tokens.findLastIndex(({ type }, index) => type === ";" && index < last) + 1;
  for (let index = start; index <= last; index++) {
    const { type, text, location } = tokens[index];
    const problem = type === "identifier" && systemVerilogKeyword(text);
    if (problem && isUsedAsKeyword(tokens, index)) fail(problem, location);
  }
}

function isUsedAsKeyword(tokens: readonly Token[], index: number): boolean {
  const token = tokens[index];
  const following = tokens[index + 1]?.type ?? /^\w+\s*(\S?)/.exec(token.ahead(80))?.[1] ?? "";
  if (AFTER_NAME.test(following) || mayLackSemicolon(tokens, index)) return false;
  // `a = bit[0]` selects from a name, but `input bit [3:0] a` has a type.
  const preceding = tokens[index - 1]?.type ?? ";";
  return (
    !/^[[(]$/.test(following) ||
    KEYWORDS.has(preceding) ||
    /^[;)]$/.test(preceding) ||
    index >= tokens.length - 2
  );
}

/** Whether the word ends a line, but does not start it. */
function mayLackSemicolon(tokens: readonly Token[], index: number): boolean {
  const [before, own, after] = [-1, 0, 1].map((step) => tokens[index + step]?.location.line);
  return before === own && after !== undefined && after !== own;
}
