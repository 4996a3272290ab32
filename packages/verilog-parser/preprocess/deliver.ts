// Source files -> one text that simulates the same, for another tool or for a customer.
import { toByteString } from "../../support/decode.js";
import { Diagnostics } from "../diagnostics/collector.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { SourceOptions } from "../options/options.js";
import { type ResolvedOptions, resolveOptions } from "../options/resolve.js";
import { InputReader } from "../source/inputs.js";
import { anyOf, BLOCK_COMMENT, LINE_COMMENT, SPACE } from "../source/lexical.js";
import { inlineIncludes } from "./include.js";
import { Preprocessor } from "./preprocessor.js";
import { stripComments } from "./strip-comments.js";

/** What to preprocess, and how. Libraries are not read. */
export interface PreprocessOptions extends SourceOptions {
  /** Remove comments, save those that speak to a tool, such as `// synthesis translate_off`. */
  readonly stripComments?: boolean;
  /** Leave macros and conditionals as they are written. Includes are inlined all the same. */
  readonly keepMacros?: boolean;
  /** A file whose text goes first. Unless it is only comments already, it is made one. */
  readonly header?: string;
}

/** The result of preprocessing. */
export interface PreprocessResult {
  /** Bytes, since string literals and comments keep the encoding that they were saved in. */
  readonly output: Uint8Array;
  /** The preprocessor's warnings. */
  readonly warnings: readonly Diagnostic[];
  /** @internal The paths of the files read. */
  readonly sources: readonly string[];
}

const NO_CODE = anyOf("g", SPACE, LINE_COMMENT, BLOCK_COMMENT);

export function deliver(given: PreprocessOptions): PreprocessResult {
  const diagnostics = new Diagnostics();
  const reader = new InputReader();
  const options = resolveOptions(given, reader, diagnostics);
  const header = given.header === undefined ? "" : asComment(reader.read(given.header));
  const join = given.keepMacros ? unexpanded : expanded;
  const joined = diagnostics.collecting(() => join(options, reader, diagnostics));
  const text = options.timescale === undefined ? joined : withTimescale(joined, options.timescale);
  return {
    output: Buffer.from(header + (given.stripComments ? stripComments(text) : text), "latin1"),
    warnings: diagnostics.all,
    sources: reader.files,
  };
}

/** The default time scale holds at the start, and again after each `resetall. */
function withTimescale(text: string, timescale: string): string {
  const directive = `\`timescale ${timescale}\n`;
  return directive + text.replace(/^[ \t]*`resetall\b\n?/gm, () => `\`resetall\n${directive}`);
}

function expanded(options: ResolvedOptions, reader: InputReader, diagnostics: Diagnostics): string {
  const preprocessor = new Preprocessor(options, reader, diagnostics);
  return options.files.map((path) => preprocessor.run(path).text).join("");
}

/** The macros of the options are written out, since the text still needs them. */
function unexpanded(
  options: ResolvedOptions,
  reader: InputReader,
  diagnostics: Diagnostics,
): string {
  const defines = Object.entries(options.defines).map(([name, text]) =>
    toByteString(`\`define ${name} ${String(text).replaceAll("\n", "\\\n")}\n`),
  );
  const files = options.files.map((path) =>
    inlineIncludes(path, options.includeDirs, reader, diagnostics),
  );
  return [...defines, ...files].join("");
}

function asComment(header: string): string {
  const lines = header.replace(/\n$/, "").split("\n");
  const isComment = header.replace(NO_CODE, "") === "";
  return lines.map((line) => (isComment ? `${line}\n` : `//${line && " "}${line}\n`)).join("");
}
