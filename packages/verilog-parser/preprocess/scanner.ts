// A reading position in one text: a file, or the expansion of a macro.
import { preprocessErrors } from "../diagnostics/catalogue/preprocess.js";
import { fail } from "../diagnostics/compile-error.js";
import type { SourceLocation } from "../diagnostics/location.js";
import { invalidCharacter } from "../source/invalid-character.js";
import {
  anyOf,
  BLOCK_COMMENT,
  ESCAPED_IDENTIFIER,
  IDENTIFIER,
  LINE_COMMENT,
  SPACE,
  STRING,
} from "../source/lexical.js";
import { type MappedText, TextBuilder } from "../source/mapped-text.js";

/** Text in which a backtick, a comma or a bracket means nothing. */
export const OPAQUE = anyOf("", LINE_COMMENT, BLOCK_COMMENT, STRING, ESCAPED_IDENTIFIER);

/** The quotes of a macro string, `" and `\`", which neither open nor close an ordinary string. */
export const MACRO_QUOTE = /`\\`"|`"/;
/** A whole macro string on one line, in which `//` starts no comment and a comma ends no argument. */
export const MACRO_STRING = /`"(?:`\\`"|(?!`"|`\\`")[^\n]){0,4096}`"/;

const BLANK = anyOf("y", SPACE, LINE_COMMENT, BLOCK_COMMENT);
const BLANK_IN_LINE = anyOf("y", /[ \t\v\f]+/, BLOCK_COMMENT);
const NOT_ASCII = /[\x80-\xff]+/y;
const NAME = anyOf("y", IDENTIFIER, ESCAPED_IDENTIFIER);

export class Scanner {
  offset = 0;

  constructor(
    public source: MappedText,
    /** The file being read; absent for a macro's text. */
    readonly path?: string,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.source.text.length;
  }

  get location(): SourceLocation {
    return this.source.locate(this.offset);
  }

  /** Moves past the next match of a global pattern, or the match right here of a sticky one. */
  match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.source.text);
    if (found) this.offset = pattern.lastIndex;
    return found;
  }

  /** Moves past `text` if it comes next. */
  take(text: string): boolean {
    const found = this.source.text.startsWith(text, this.offset);
    if (found) this.offset += text.length;
    return found;
  }

  /** The name that comes next, if any. */
  name(): string | undefined {
    return this.match(NAME)?.[0].replace(/^\\/, "");
  }

  /** Fails because a directive lacks what should come next, or has a pasted character there. */
  malformed(directive: string, expected: string, location: SourceLocation): never {
    const foreign = this.match(NOT_ASCII);
    if (foreign) fail(invalidCharacter(foreign[0]), this.source.locate(foreign.index));
    return fail(preprocessErrors.malformedDirective(directive, expected), location);
  }

  /** Moves past white space and comments. */
  skipBlanks(): this {
    while (this.match(BLANK));
    return this;
  }

  /** The same, but stops at the end of the line. */
  skipBlanksInLine(): this {
    while (this.match(BLANK_IN_LINE));
    return this;
  }
}

/** Where the text between the offsets ends without its trailing white space. */
export function trimmedEnd(text: string, start: number, end: number): number {
  let trimmed = end;
  while (trimmed > start && text[trimmed - 1] <= " ") trimmed--;
  let word = trimmed;
  while (word > start && text[word - 1] > " ") word--;
  // An escaped name needs the space that ends it.
  const endsEscaped = /^[^"]*\\/.test(text.slice(word, trimmed));
  return endsEscaped && text[trimmed] <= " " ? trimmed + 1 : trimmed;
}

const ELEMENT = anyOf("g", MACRO_STRING, MACRO_QUOTE, OPAQUE, /[()[\]{},]/);

/** Reads a macro's argument, without its comments, and stops at the comma or parenthesis that ends it. */
export function readActual(scanner: Scanner, macro: string, location: SourceLocation): MappedText {
  const { source } = scanner;
  const actual = new TextBuilder();
  let start = scanner.skipBlanks().offset;
  for (let depth = 0; ;) {
    const { 0: element, index } =
      scanner.match(ELEMENT) ?? fail(preprocessErrors.unclosedMacroArguments(macro), location);
    if (depth === 0 && (element === "," || element === ")")) {
      scanner.offset = index;
      actual.append(source, start, trimmedEnd(source.text, start, index));
      return actual.finish();
    }
    if ("([{".includes(element)) depth++;
    else if (")]}".includes(element)) depth = Math.max(0, depth - 1);
    else if (element.startsWith("/")) {
      actual.append(source, start, index);
      actual.substitute(" ", source, index);
      start = scanner.offset;
    }
  }
}
