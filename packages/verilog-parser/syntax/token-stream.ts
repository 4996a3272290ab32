// The lexer's tokens -> the grammar's. Settles what depends on the context: keywords, directives,
// attributes, the characters of a primitive's table, `&&&`, and the constructs that are read past.
import type { MappedText } from "../source/mapped-text.js";
import type { DirectiveState } from "./directives.js";
import { Lexer } from "./lex/lexer.js";
import { END_OF_FILE, Token } from "./lex/token.js";
import { type Lookahead, READERS } from "./read-past.js";
import type { Expression } from "./tree/expression.js";

const NO_VALUES: readonly Expression[] = [];
/** The methods of arrays whose names are keywords. */
const KEYWORD_METHODS = new Set(["and", "or", "xor", "unique"]);

/** What the parser reads. `next` is the token that it has not taken yet. */
export interface Tokens {
  readonly next: Token;
  take(): Token;
}

export class TokenStream implements Tokens, Lookahead {
  next: Token;
  /** The values in the attributes that stand before `next`. */
  attributeValues = NO_VALUES;
  private readonly lexer: Lexer;
  /** Tokens read too early, the first one last. */
  private readonly held: Token[] = [];
  private insideModule = false;
  private insideSpecify = false;
  private insideTable = false;

  constructor(
    source: MappedText,
    private readonly directives: DirectiveState,
    /** Gets each attribute's tokens, which go no further, and gives its values. */
    private readonly parseAttribute: (tokens: readonly Token[]) => readonly Expression[],
  ) {
    this.lexer = new Lexer(source, directives.inForce.systemVerilog);
    this.next = this.read("");
  }

  take(): Token {
    const token = this.next;
    this.next = this.read(token.type);
    return token;
  }

  /** A token beyond `next`, as the lexer and the keywords make it. */
  peek(distance: number): Token {
    const tokens = Array.from({ length: distance + 1 }, () => this.readAny());
    for (const token of tokens.toReversed()) this.held.push(token);
    return tokens[distance];
  }

  /** Drops the token after `next`. */
  skip(): Token {
    return this.readAny();
  }

  /** `before` is the type of the last token. */
  private read(before: string): Token {
    this.attributeValues = NO_VALUES;
    let token = this.readAny();
    while (token.type === "(" && this.opensAttribute()) {
      const values = this.parseAttribute(this.readAttribute(token));
      this.attributeValues = this.attributeValues.concat(values);
      token = this.readAny();
    }
    if (!this.directives.inForce.systemVerilog) return token;
    token.source.hasPlaces = true;
    const { type, text, source, offset } = token;
    // `global` means something only before `clocking`, and designs from before 2009 use it as a name.
    const isName = type === "global" && this.peek(0).type !== "clocking";
    if (isName || (before === "." && KEYWORD_METHODS.has(type)))
      return new Token("identifier", text, source, offset);
    const wasInsideModule = this.insideModule;
    const result = READERS.get(type)?.(token, this, before) ?? token;
    if (type === "extern") this.insideModule = wasInsideModule;
    return result;
  }

  /** After a `(`: whether a `*` follows, and not as in `@(*)`. If so, the `*` is taken. */
  private opensAttribute(): boolean {
    const second = this.readAny();
    if (second.type === "*" && !this.insideTable) {
      const third = this.readAny();
      this.held.push(third);
      if (third.type !== ")") return true;
    }
    this.held.push(second);
    return false;
  }

  /** An attribute that is never closed ends at a `;`, where the grammar finds the fault. */
  private readAttribute(open: Token): Token[] {
    const tokens = [retyped(open, "(*")];
    for (;;) {
      const token = this.readAny();
      const last = tokens[tokens.length - 1];
      if (token.type === ")" && last.type === "*") return tokens.with(-1, retyped(last, "*)"));
      tokens.push(token);
      if (token.type === ";" || token.type === END_OF_FILE) return tokens;
    }
  }

  private readAny(): Token {
    for (;;) {
      const held = this.held.pop();
      if (held) return held;
      const token = this.lexer.next();
      if (token.type !== "directive" && token.type !== "line_directive")
        return this.classify(token);
      this.directives.apply(token, this.lexer, this.insideModule);
    }
  }

  private classify(token: Token): Token {
    const { type, text, source, offset } = token;
    const keyword = type === "identifier" && this.directives.keywords.get(text);
    if (keyword) {
      this.track(keyword);
      return retyped(token, keyword);
    }
    if (this.insideTable && type !== END_OF_FILE && type !== "invalid") {
      return this.split(token, [...text.toLowerCase()]);
    }
    if (type === "escaped_identifier")
      return new Token("identifier", text.slice(1), source, offset);
    return type === "&&&" && !this.insideSpecify ? this.split(token, ["&&", "&"]) : token;
  }

  private track(keyword: string): void {
    switch (keyword) {
      case "module":
      case "macromodule":
      case "primitive":
      case "endmodule":
      case "endprimitive":
        this.insideModule = !keyword.startsWith("end");
        break;
      case "specify":
      case "endspecify":
        this.insideSpecify = keyword === "specify";
        break;
      case "table":
      case "endtable":
        this.insideTable = keyword === "table";
    }
  }

  /** Gives the first of a token's parts, and holds the others. */
  private split({ text, source, offset }: Token, parts: readonly string[]): Token {
    let end = offset + text.length;
    for (const part of parts.toReversed()) {
      end -= part.length;
      this.held.push(new Token(part, part, source, end));
    }
    return this.held.pop()!;
  }
}

/** Tokens that have been read already, followed by the end of the file. */
export class TokenList implements Tokens {
  private index = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  get next(): Token {
    const last = this.tokens[this.tokens.length - 1];
    return this.tokens[this.index] ?? new Token(END_OF_FILE, "", last.source, last.offset);
  }

  take(): Token {
    const token = this.next;
    this.index++;
    return token;
  }
}

function retyped({ source, offset }: Token, type: string): Token {
  return new Token(type, type, source, offset);
}
