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

const RULES: moo.Rules = {
  // moo finds single characters without a regular expression, if they come first.
  space: " ",
  punctuation: [..."()[]{},;:.#@?"],
  blank: { match: anyOf("", SPACE, LINE_COMMENT, BLOCK_COMMENT), lineBreaks: true },
  identifier: IDENTIFIER,
  sized: { match: new RegExp(DECIMAL.source + BASED.source), lineBreaks: true },
  time_literal: /\d[\d_]*(?:\.\d+)?[munpf]s(?![\w$])/,
  real_number: /\d[\d_]*(?:(?:\.\d[\d_]*)?[eE][-+]?\d[\d_]*|\.\d[\d_]*)/,
  decimal: DECIMAL,
  based: { match: BASED, lineBreaks: true },
  operator:
    /<<<|>>>|===|!==|&&&|[<>=!]=|<<|>>|&&|\|\||\*\*|~[&|^]|\^~|[-+]:|[-=*]>|[-+*/%<>=!~&|^]/,
  string: { match: STRING, lineBreaks: true },
  system_name: /\$[\w$]+/,
  escaped_identifier: ESCAPED_IDENTIFIER,
  line_directive: new RegExp(`\`(?:pragma|${IGNORED_DIRECTIVES.join("|")})\\b.*`),
  directive: /`\w+/,
  // No rule of the grammar takes this, so the parser reports it with what it expected.
  invalid: { match: /[\x80-\xff]+|[^]/, lineBreaks: true },
};

/** Never fed itself: each lexer works on a clone. */
const COMPILED = moo.compile(RULES);

/** Knows no keywords, since directives change them: they come out as identifiers. */
export class Lexer {
  private readonly lexer: moo.Lexer;
  private endOfLastToken = 0;

  constructor(private readonly source: MappedText) {
    this.lexer = (COMPILED as moo.Lexer & { clone(): moo.Lexer }).clone().reset(source.text);
  }

  /** The next token that is no white space or comment. */
  next(): Token {
    for (let found = this.lexer.next(); found; found = this.lexer.next()) {
      const { type = "invalid", text, offset } = found;
      if (type === "space" || type === "blank") continue;
      this.endOfLastToken = offset + text.length;
      const isOwnType = type === "punctuation" || type === "operator";
      return new Token(isOwnType ? text : type, text, this.source, offset);
    }
    return new Token(END_OF_FILE, "", this.source, this.endOfLastToken);
  }
}
