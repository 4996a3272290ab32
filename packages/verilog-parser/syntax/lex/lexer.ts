// Preprocessed text -> tokens, by moo (IEEE 1364-2005 3).
import moo from "moo";
import { IGNORED_DIRECTIVES } from "../../preprocess/directive-names.js";
import {
  anyOf,
  BLOCK_COMMENT,
  ESCAPED_IDENTIFIER,
  IDENTIFIER,
  LINE_COMMENT,
  SPACE,
  STRING,
} from "../../source/lexical.js";
import type { MappedText } from "../../source/mapped-text.js";
import { END_OF_FILE, Token } from "./token.js";

/** Any word passes for the digits, so that a wrong one can be named. `'d1?a:b` ends before `?`. */
const BASED = /'[sS]?(?:[dD][ \t\n]*(?:\?_*|\w*)|[bBoOhH][ \t\n]*[\w?]*)/;
const DECIMAL = /\d[\d_]*/;

const OPERATOR =
  /<<<|>>>|===|!==|&&&|[<>=!]=|<<|>>|&&|\|\||\*\*|~[&|^]|\^~|[-+]:|[-=*]>|[-+*/%<>=!~&|^]/;
/** `+=>` is a polarity and an arrow in a specify block. */
const SV_OPERATOR =
  /\|[-=]>|#[-=]#|##?|::?|\+\+|--|<->|->>|[=!]=\?|(?:<<<?|>>>?|[-+*/%&|^])=(?!>)|'|\$(?![\w$])/;

function rulesOf(systemVerilog: boolean): moo.Rules {
  return {
    // moo finds single characters without a regular expression, if they come first.
    space: " ",
    punctuation: [...(systemVerilog ? "()[]{},;.@?" : "()[]{},;:.#@?")],
    blank: { match: anyOf("", SPACE, LINE_COMMENT, BLOCK_COMMENT), lineBreaks: true },
    identifier: IDENTIFIER,
    sized: { match: new RegExp(DECIMAL.source + BASED.source), lineBreaks: true },
    time_literal: systemVerilog
      ? /(?:\d[\d_]*(?:\.\d[\d_]*)?[munpf]?s|1step)(?![\w$])/
      : /\d[\d_]*(?:\.\d+)?[munpf]s(?![\w$])/,
    real_number: /\d[\d_]*(?:(?:\.\d[\d_]*)?[eE][-+]?\d[\d_]*|\.\d[\d_]*)/,
    decimal: DECIMAL,
    based: { match: BASED, lineBreaks: true },
    ...(systemVerilog && { fill: /'[01xXzZ](?![\w$])/ }),
    operator: systemVerilog
      ? anyOf("", SV_OPERATOR, /\$(?:unit|root)(?![\w$])/, OPERATOR)
      : OPERATOR,
    string_literal: { match: STRING, lineBreaks: true },
    system_name: /\$[\w$]+/,
    escaped_identifier: ESCAPED_IDENTIFIER,
    line_directive: new RegExp(`\`(?:pragma|${IGNORED_DIRECTIVES.join("|")})\\b.*`),
    directive: /`\w+/,
    // No rule of the grammar takes this, so the parser reports it with what it expected.
    invalid: { match: /[\x80-\xff]+|[^]/, lineBreaks: true },
  };
}

/** For Verilog and SystemVerilog. Never fed themselves: each lexer works on a clone. */
const compiled: moo.Lexer[] = [];

/** Knows no keywords, since directives change them: they come out as identifiers. */
export class Lexer {
  private lexer!: moo.Lexer;
  /** Where the text that moo has starts in the source. */
  private start = 0;
  private endOfLastToken = 0;

  constructor(
    private readonly source: MappedText,
    systemVerilog: boolean,
  ) {
    this.continueIn(systemVerilog);
  }

  /** Sets the language of the text after the last token. */
  continueIn(systemVerilog: boolean): void {
    const original = (compiled[Number(systemVerilog)] ??= moo.compile(rulesOf(systemVerilog)));
    this.start = this.endOfLastToken;
    this.lexer = (original as moo.Lexer & { clone(): moo.Lexer }).clone();
    this.lexer.reset(this.source.text.slice(this.start));
  }

  /** The next token that is no white space or comment. */
  next(): Token {
    for (let found = this.lexer.next(); found; found = this.lexer.next()) {
      const { type = "invalid", text } = found;
      if (type === "space" || type === "blank") continue;
      const offset = this.start + found.offset;
      this.endOfLastToken = offset + text.length;
      const isOwnType = type === "punctuation" || type === "operator";
      return new Token(isOwnType ? text : type, text, this.source, offset);
    }
    return new Token(END_OF_FILE, "", this.source, this.endOfLastToken);
  }
}
