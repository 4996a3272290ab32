// Reads a `define (IEEE 1364-2005 19.3.1) into a macro.
import { isUtf8 } from "node:buffer";
import { preprocessErrors } from "../diagnostics/catalogue/preprocess.js";
import { fail } from "../diagnostics/compile-error.js";
import type { SourceLocation } from "../diagnostics/location.js";
import { anyOf } from "../source/lexical.js";
import { type MappedText, TextBuilder } from "../source/mapped-text.js";
import { isReserved } from "./directive-names.js";
import {
  MACRO_QUOTE,
  MACRO_STRING,
  OPAQUE,
  readActual,
  type Scanner,
  trimmedEnd,
} from "./scanner.js";
import { isToolComment } from "./tool-comments.js";

export interface Formal {
  readonly name: string;
  /** The text for an argument that is left empty or left out. */
  readonly fallback?: MappedText;
}

export interface Macro {
  readonly name: string;
  /** Absent if the macro is used without parentheses. */
  readonly formals?: readonly Formal[];
  /** Without comments and line continuations. */
  readonly body: MappedText;
  /** Absent for a macro from the options. */
  readonly location?: SourceLocation;
}

const CONTINUATION = /\\[ \t]*\n/;
/** Matches a line end in a macro's text, or an element inside which a line end does not end the macro. */
export const BODY_ELEMENT = anyOf(
  "g",
  CONTINUATION,
  MACRO_STRING,
  MACRO_QUOTE,
  OPAQUE,
  /\/\*|\n|$/,
);
const INDENT = /[ \t]*/y;
const BLANKS_IN_FORMALS = /(?:[ \t\n]|\\[ \t]*\n|\/\/.*)*/y;

/** Reads from after the word `define to the end of the macro's last line. */
export function readDefinition(scanner: Scanner): Macro {
  const { location } = scanner.skipBlanksInLine();
  const name = scanner.name() ?? scanner.malformed("define", "a name", location);
  if (isReserved(name)) fail(preprocessErrors.directiveAsMacro(name), location);
  const formals = scanner.take("(") ? readFormals(scanner, name) : undefined;
  scanner.match(INDENT);
  return { name, formals, body: readBody(scanner), location };
}

/** Whether a one-line comment in a macro's text ends in a backslash that continues the macro. */
export function continuesMacro(comment: string): boolean {
  if (!/\\[ \t]*$/.test(comment)) return false;
  // In GBK and Shift-JIS, the second byte of a character can be that of a backslash.
  const highBytes = /[\x80-\xff]*(?=\\[ \t]*$)/.exec(comment.slice(-256))?.[0] ?? "";
  return highBytes.length % 2 === 0 || isUtf8(Buffer.from(highBytes, "latin1"));
}

function readFormals(scanner: Scanner, macro: string): Formal[] {
  const formals: Formal[] = [];
  const skip = (): Scanner => {
    scanner.skipBlanksInLine().match(BLANKS_IN_FORMALS);
    return scanner.skipBlanksInLine();
  };
  if (skip().take(")")) return formals;
  do {
    const { location } = skip();
    const name = scanner.name();
    if (name === undefined || formals.some((formal) => formal.name === name)) break;
    const fallback = skip().take("=") ? readActual(scanner, macro, location) : undefined;
    formals.push({ name, fallback });
    if (scanner.take(")")) return formals;
  } while (scanner.take(","));
  return fail(preprocessErrors.malformedFormals(macro), scanner.location);
}

function readBody(scanner: Scanner): MappedText {
  const { source } = scanner;
  const body = new TextBuilder();
  for (let start = scanner.offset; ;) {
    const { 0: element, index } = scanner.match(BODY_ELEMENT)!;
    if (element === "/*") fail(preprocessErrors.unclosedComment(), source.locate(index));
    const isLineComment = element.startsWith("//");
    if (element === "" || element === "\n" || (isLineComment && !continuesMacro(element))) {
      body.append(source, start, trimmedEnd(source.text, start, index));
      if (element === "\n") scanner.offset = index;
      return body.finish();
    }
    const continues = isLineComment || (element.startsWith("\\") && element.endsWith("\n"));
    if (continues || (element.startsWith("/*") && !isToolComment(element))) {
      if (isLineComment) scanner.take("\n");
      body.append(source, start, index);
      body.substitute(continues ? "\n" : " ", source, index);
      start = scanner.offset;
    }
  }
}
