// A manifest's text -> words, as a command line has them.
import { dirname } from "node:path";
import { sourceErrors } from "../diagnostics/catalogue/source.js";
import { fail } from "../diagnostics/compile-error.js";
import type { SourceLocation } from "../diagnostics/location.js";
import { fromByteLines } from "../../support/decode.js";
import type { InputReader } from "../source/inputs.js";

export interface Word {
  readonly text: string;
  /** Absent on the command line. */
  readonly location?: SourceLocation;
}

const COMMENT = /(?:\/\/|#|--(?!\S)|---).*|\/\*[^]*?(?:\*\/|$)/;
/** What keeps its spaces inside a word: `\"a\ b\"` and `"a b"`. */
const QUOTED = /\\"|\\ (?=.*\\")|"(?:\\"|[^"\n])*"/;
/** Paths may hold `//` and `#`, so a comment starts only where a word could, or right after a source's name. */
const PLAIN = /(?!(?<=\.s?vh?)\/\/)\S/;
const ELEMENT = new RegExp(`(${COMMENT.source})|(?:${QUOTED.source}|${PLAIN.source})+`, "g");
/** Values as a shell would need them: `"\"text\""`, `'"text"'`, `\"text\"`, `"8'hff"` and `8\'hff`. */
const SHIELDED = [
  /^"(\\".*\\")"$/,
  /^'(".*")'$/,
  /^(\\"[^"]*\\")$/,
  /^"(\d*'s?[bodh][\da-fxz_?]+)"$/i,
  /^(\d*\\'\w+)$/,
];
const VARIABLE = /\$(?:\{(\w+)\}|\((\w+)\)|([a-zA-Z_]\w*))/g;

export function readManifest(path: string, reader: InputReader, cause?: SourceLocation): Word[] {
  const text = fromByteLines(reader.read(path, cause));
  const lines: Word[][] = [];
  let line = 1;
  let lineStart = 0;
  let scanned = 0;
  for (const { 0: element, 1: comment, index } of text.matchAll(ELEMENT)) {
    for (; scanned < index; scanned++) {
      if (text[scanned] === "\n") [line, lineStart] = [line + 1, scanned + 1];
    }
    const location = { file: path, line, column: index - lineStart + 1 };
    if (element.startsWith("/*") && !element.endsWith("*/")) {
      fail(sourceErrors.unclosedInManifest("comment"), location);
    }
    // A backslash that continues a line, as in a shell script, is no word.
    if (comment || element === "\\") continue;
    const word = expandVariables(unquote(element, location), reader, location);
    (lines[line] ??= []).push({ text: word, location });
  }
  return lines.flatMap((words) => joinIfOnePath(words, dirname(path), reader));
}

/** Quotes hold a word with spaces together. Those after `=` belong to a Verilog string. */
function unquote(word: string, location: SourceLocation): string {
  const [, name, value = ""] = /^([-+][^=]*=)(.*)$/.exec(word) ?? [];
  const shielded = SHIELDED.map((form) => form.exec(value)?.[1]).find(Boolean);
  if (shielded) return name + shielded.replace(/\\([ "'])/g, "$1");
  return word.replace(/\\"|="[^"]*"|"([^"]*)"|"/g, (match, quoted?: string) => {
    if (match === '"') fail(sourceErrors.unclosedInManifest("quote"), location);
    return quoted ?? (match === '\\"' ? '"' : match);
  });
}

function expandVariables(word: string, reader: InputReader, location: SourceLocation): string {
  return word.replace(VARIABLE, (_match, braced?: string, bracketed?: string, bare = "") => {
    const name = braced ?? bracketed ?? bare;
    return reader.variable(name) ?? fail(sourceErrors.unsetVariable(name), location);
  });
}

/** A line such as `my design/top.v` is one path if there is such a file. */
function joinIfOnePath(words: Word[], directory: string, reader: InputReader): Word[] {
  const text = words.map((word) => word.text).join(" ");
  if (words.length === 1 || /^[-+]/.test(text)) return words;
  const exists =
    reader.find([directory, "."].map((base) => reader.pathFrom(base, text))) !== undefined;
  return exists ? [{ text, location: words[0].location }] : words;
}
