// Source files -> text with macros expanded, includes inlined and conditionals settled (IEEE
// 1364-2005 19). Comments stay, and so do the directives that the lexer acts on.
import { fromByteString, toByteString } from "../../support/decode.js";
import { nearest } from "../../support/names.js";
import { preprocessErrors, preprocessWarnings } from "../diagnostics/catalogue/preprocess.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { fail } from "../diagnostics/compile-error.js";
import { type Expansion, outsideMacros, type SourceLocation } from "../diagnostics/location.js";
import type { SourceOptions } from "../options/options.js";
import type { InputReader } from "../source/inputs.js";
import { anyOf } from "../source/lexical.js";
import { MAX_EXPANSION_DEPTH, MAX_EXPANSIONS, MAX_TEXT_SIZE } from "../source/limits.js";
import { MappedText, TextBuilder } from "../source/mapped-text.js";
import { Conditionals } from "./conditionals.js";
import { type Macro, readDefinition } from "./define.js";
import { isForLexer, LANGUAGE_DIRECTIVES, TEXT_DIRECTIVES } from "./directive-names.js";
import { Budget, expandMacro } from "./expand.js";
import { findInclude, QUOTED_FILE_NAME, searchPath } from "./include.js";
import { OPAQUE, Scanner } from "./scanner.js";

/** Matches a backtick, or a comment, string or escaped name, inside which a backtick does not count. */
const ELEMENT = anyOf("g", OPAQUE, /\/\*|`/);
/** The same inside a macro string, with what a string cannot hold as it is. */
const QUOTED_ELEMENT = /\\[^`]|[`"\n]/g;
const QUOTE = /"|\\`"/y;
const PASTED = /``([\w$]*)/y;
const ANGLED_FILE_NAME = /<([^>\n]+)>/y;
const LINE_ARGUMENTS = /([1-9]\d{0,8})[ \t]+"([^"\n]*)"[ \t]+[012](?=[ \t]*(?:$|\/[/*]))/my;

/** One for a compilation: macros carry over from file to file. */
export class Preprocessor {
  private readonly macros = new Map<string, Macro>();
  private readonly conditionals = new Conditionals();
  /** The file being read, then the includes and macros that are open in it. */
  private readonly stack: Scanner[] = [];
  private output = new TextBuilder();
  private includeCount = 0;
  /** Between the two `" of a macro string, where macros still expand (IEEE 1800-2017 22.5.1). */
  private inMacroString = false;
  private budget = new Budget();

  constructor(
    private readonly options: SourceOptions,
    private readonly reader: InputReader,
    private readonly diagnostics: Diagnostics,
  ) {
    this.resetMacros();
  }

  run(path: string): MappedText {
    this.output = new TextBuilder();
    this.includeCount = 0;
    this.stack.push(new Scanner(MappedText.ofFile(path, this.reader.read(path)), path));
    while (this.stack.length > 0) this.step();
    this.conditionals.checkAllClosed();
    return this.output.finish();
  }

  /** Leaves only the macros of the options. */
  private resetMacros(): void {
    this.macros.clear();
    for (const [name, text] of Object.entries({ __TSIM__: 1, ...this.options.defines })) {
      this.macros.set(name, { name, body: MappedText.withoutFile(toByteString(String(text))) });
    }
  }

  private get scanner(): Scanner {
    return this.stack[this.stack.length - 1];
  }

  private step(): void {
    if (this.scanner.path !== undefined) this.inMacroString = false;
    const location = this.inMacroString ? this.quoteToBacktick() : this.copyToBacktick();
    if (location) this.directive(location);
    else this.close();
  }

  /** Moves past the next backtick and gives its place; undefined at the end of the text. */
  private copyToBacktick(): SourceLocation | undefined {
    const { scanner } = this;
    const { source, offset } = scanner;
    let found = scanner.match(ELEMENT);
    while (found && found[0] !== "`") {
      if (found[0] === "/*") fail(preprocessErrors.unclosedComment(), source.locate(found.index));
      found = scanner.match(ELEMENT);
    }
    if (this.conditionals.active) this.output.append(source, offset, found?.index);
    return found ? source.locate(found.index) : undefined;
  }

  /** The same inside a macro string. */
  private quoteToBacktick(): SourceLocation | undefined {
    const { scanner, output } = this;
    const { source } = scanner;
    const { active } = this.conditionals;
    for (;;) {
      const { offset } = scanner;
      const found = scanner.match(QUOTED_ELEMENT);
      if (active) output.append(source, offset, found?.index);
      if (!found || found[0] === "`") return found ? source.locate(found.index) : undefined;
      const text = found[0] === '"' ? '\\"' : found[0] === "\n" ? " " : found[0];
      if (active) output.substitute(text, source, found.index);
    }
  }

  private close(): void {
    const { source, path } = this.stack.pop()!;
    // Otherwise a comment or a name on a file's last line would run on into what follows.
    if (path !== undefined && !source.text.endsWith("\n")) {
      this.output.substitute("\n", source, source.text.length);
    }
  }

  private directive(location: SourceLocation): void {
    const start = this.scanner.offset - 1;
    if (this.scanner.path === undefined && this.operator(start)) return;
    const name = this.pasted(this.scanner.name());
    if (this.conditional(name, location)) return;
    if (!this.conditionals.active) return;
    switch (name) {
      case undefined:
        if (this.inMacroString) return this.output.append(this.scanner.source, start, start + 1);
        return fail(preprocessErrors.strayBacktick(), location);
      case "define":
        return this.define(readDefinition(this.scanner));
      case "undef":
        return void this.macros.delete(this.macroName(name));
      case "undefineall":
        return this.resetMacros();
      case "include":
        return this.include(location);
      case "line":
        return this.line(location);
      case "__FILE__":
      case "__LINE__":
        return this.place(name, location);
      default:
        return this.use(name, start, location);
    }
  }

  /** Acts on `", `\`" or a paste that has been left, if one starts here. */
  private operator(start: number): boolean {
    if (this.scanner.take("`")) return true;
    const quote = this.scanner.match(QUOTE)?.[0];
    if (quote === undefined) return false;
    if (quote === '"') this.inMacroString = !this.inMacroString;
    if (this.conditionals.active)
      this.output.substitute(quote.replace("`", ""), this.scanner.source, start);
    return true;
  }

  /** `A``b is the macro Ab. If only A is a macro, it is the text of A, and then b. */
  private pasted(first: string | undefined): string | undefined {
    const { scanner, macros } = this;
    if (first === undefined || scanner.path !== undefined) return first;
    let whole = first;
    const { offset } = scanner;
    for (let more = scanner.match(PASTED); more; more = scanner.match(PASTED)) whole += more[1];
    if (whole === first || macros.has(whole) || !macros.has(first)) return whole;
    scanner.offset = offset;
    return first;
  }

  /** Acts on the directive if it is a conditional, which counts even in skipped text. */
  private conditional(name: string | undefined, location: SourceLocation): boolean {
    if (name === "ifdef" || name === "ifndef") {
      const defined = this.macros.has(this.macroName(name));
      this.conditionals.begin(defined === (name === "ifdef"), location);
    } else if (name === "elsif" || name === "else") {
      const holds = name === "else" || this.macros.has(this.macroName(name));
      this.conditionals.branch(name, holds, location);
    } else if (name === "endif") {
      this.conditionals.end(location);
    } else {
      return false;
    }
    return true;
  }

  private macroName(directive: string): string {
    const { location } = this.scanner;
    return (
      this.scanner.skipBlanks().name() ??
      this.scanner.malformed(directive, "the name of a macro", location)
    );
  }

  private define(macro: Macro): void {
    const earlier = this.macros.get(macro.name);
    if (earlier && earlier.body.text.trim() !== macro.body.text.trim()) {
      const { location } = earlier;
      const message = location ? "defined before here" : "it was defined in the options";
      const notes = [{ message, location }];
      this.diagnostics.report(preprocessWarnings.macroRedefined(macro.name), macro.location, {
        notes,
      });
    }
    this.macros.set(macro.name, macro);
  }

  private use(name: string, start: number, location: SourceLocation): void {
    const macro = this.macros.get(name);
    if (macro) return this.expand(macro, location);
    if (isForLexer(name) || this.inMacroString)
      this.output.append(this.scanner.source, start, this.scanner.offset);
    else
      this.diagnostics.report(
        preprocessErrors.undefinedMacro(name, this.suggestion(name)),
        location,
      );
  }

  private suggestion(name: string): string | undefined {
    return nearest(name, [...this.macros.keys(), ...TEXT_DIRECTIVES, ...LANGUAGE_DIRECTIVES]);
  }

  private expand(macro: Macro, location: SourceLocation): void {
    if (this.scanner.path !== undefined) this.budget = new Budget();
    // When a macro's text ends in the name of another, the arguments follow the outer use.
    while (macro.formals && this.scanner.path === undefined && this.scanner.atEnd) this.close();
    const use: Expansion = { kind: "macro", name: macro.name, location };
    const text = expandMacro(macro, this.scanner, use, this.budget);
    this.open(new Scanner(text), use, ++this.budget.uses);
  }

  private include(location: SourceLocation): void {
    const name = this.includeName(location);
    const includer = this.stack.findLast((scanner) => scanner.path !== undefined)!.path!;
    const directories = searchPath(includer, this.options.includeDirs ?? []);
    const path =
      findInclude(name, directories, this.reader) ??
      fail(preprocessErrors.includeNotFound(fromByteString(name), directories), location);
    const via: Expansion = { kind: "include", name: path, location };
    const text = MappedText.ofFile(path, this.reader.read(path, location), via);
    this.open(new Scanner(text, path), via, ++this.includeCount);
  }

  /** The name may come from a macro, so the text is expanded aside until it is complete. */
  private includeName(location: SourceLocation): string {
    const { output, stack } = this;
    const depth = stack.length;
    const named = new TextBuilder();
    let scanner = this.scanner.skipBlanksInLine();
    if (scanner.take("`")) {
      this.output = named;
      this.directive(location);
      while (stack.length > depth) this.step();
      this.output = output;
      scanner = new Scanner(named.finish()).skipBlanks();
    }
    return (
      (scanner.match(QUOTED_FILE_NAME) ?? scanner.match(ANGLED_FILE_NAME))?.[1] ??
      scanner.malformed("include", "a file name in double quotes", location)
    );
  }

  private open(scanner: Scanner, { kind, name, location }: Expansion, count: number): void {
    const what = kind === "macro" ? `macro \`${name}` : name;
    if (this.stack.length > MAX_EXPANSION_DEPTH) {
      fail(preprocessErrors.expansionTooDeep(what, MAX_EXPANSION_DEPTH), location);
    }
    if (count > MAX_EXPANSIONS) {
      fail(preprocessErrors.expansionTooLarge("the text", `${MAX_EXPANSIONS} ${kind}s`), location);
    }
    if (this.output.length + scanner.source.text.length > MAX_TEXT_SIZE) {
      fail(preprocessErrors.expansionTooLarge("the text", `${MAX_TEXT_SIZE >> 20} MB`), location);
    }
    this.stack.push(scanner);
  }

  private line(location: SourceLocation): void {
    const scanner = this.scanner.skipBlanksInLine();
    const expected = 'a line number, a "file name" and a level of 0, 1 or 2';
    const [, line, file] =
      scanner.match(LINE_ARGUMENTS) ?? scanner.malformed("line", expected, location);
    if (scanner.path === undefined) return;
    scanner.source = scanner.source.renumbered(scanner.offset, fromByteString(file), Number(line));
  }

  /** Inside a macro, `__FILE__ and `__LINE__ tell where it is used. */
  private place(name: string, location: SourceLocation): void {
    const used = outsideMacros(location);
    const file = toByteString(used.file).replace(/["\\]/g, "\\$&");
    const quote = this.inMacroString ? '\\"' : '"';
    const text = name === "__FILE__" ? quote + file + quote : String(used.line);
    this.output.append(MappedText.withoutFile(text, { kind: "macro", name, location }));
  }
}
