// Compile options -> the syntax trees of a design: everything that comes before elaboration.
import { syntaxErrors } from "./diagnostics/catalogue/syntax.js";
import type { Diagnostics } from "./diagnostics/collector.js";
import { CompileError, fail } from "./diagnostics/compile-error.js";
import { withLibraries } from "./libraries.js";
import type { ResolvedOptions } from "./options/resolve.js";
import { Preprocessor } from "./preprocess/preprocessor.js";
import { toByteString } from "../support/decode.js";
import type { InputReader } from "./source/inputs.js";
import { MappedText } from "./source/mapped-text.js";
import { Parser } from "./syntax/parser.js";
import type { Description, Expression, Timescale } from "./syntax/tree.js";

export interface ParsedDesign {
  readonly descriptions: readonly Description[];
  /** The values that the options give to parameters. */
  readonly parameters: ReadonlyMap<string, Expression>;
}

export function readDesign(
  options: ResolvedOptions,
  reader: InputReader,
  diagnostics: Diagnostics,
  defaultTimescale?: Timescale,
): ParsedDesign {
  const preprocessor = new Preprocessor(options, reader, diagnostics);
  const parser = new Parser(diagnostics, defaultTimescale);
  const isSystemVerilog = (path: string): boolean => options.sv || /\.svh?$/i.test(path);
  const parse = (path: string, library: boolean): Description[] => {
    const text = preprocessor.run(path);
    // Text that lacks a macro would only give syntax errors that mislead.
    diagnostics.throwIfErrors();
    return parser.parseFile(text, library, isSystemVerilog(path));
  };
  const design = options.files.flatMap((path) => parse(path, false));
  const descriptions = withLibraries(design, options, reader, (path) => parse(path, true));
  const parameters = new Map<string, Expression>();
  const systemVerilog = descriptions.some(({ directives }) => directives.systemVerilog);
  for (const [name, value] of Object.entries(options.parameters)) {
    parameters.set(name, parseParameter(parser, name, String(value), systemVerilog));
  }
  return { descriptions, parameters };
}

function parseParameter(
  parser: Parser,
  name: string,
  value: string,
  systemVerilog: boolean,
): Expression {
  try {
    return parser.parseExpression(MappedText.withoutFile(toByteString(value)), systemVerilog);
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return fail(syntaxErrors.badParameterValue(name, value));
  }
}
