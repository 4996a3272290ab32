// The compiler directives that last from file to file and change how the text after them is
// understood (IEEE 1364-2005 19).
import { preprocessErrors, preprocessWarnings } from "../diagnostics/catalogue/preprocess.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { fail } from "../diagnostics/compile-error.js";
import { IGNORED_DIRECTIVES } from "../preprocess/directive-names.js";
import { timeExponent } from "../source/timescale.js";
import { KEYWORDS, type Keywords, keywordsOf, SV_KEYWORDS } from "./lex/keywords.js";
import type { Lexer } from "./lex/lexer.js";
import type { Token } from "./lex/token.js";
import { refuseInvalid } from "./syntax-error.js";
import type { Directives, Timescale } from "./tree.js";

const DEFAULTS: Directives = { systemVerilog: false, defaultNettype: "wire", cell: false };
const ONLY_OUTSIDE_MODULES = [
  ...["timescale", "default_nettype", "unconnected_drive", "nounconnected_drive", "resetall"],
  ...["begin_keywords", "end_keywords"],
];
const NET_TYPES = [
  ...(["wire", "tri", "tri0", "tri1", "wand", "triand", "wor", "trior", "trireg"] as const),
  ...(["uwire", "none"] as const),
];

interface Version {
  readonly keywords: Keywords;
  readonly systemVerilog: boolean;
}

export class DirectiveState {
  inForce = DEFAULTS;
  keywords = KEYWORDS;
  private isSystemVerilogFile = false;
  /** One for each open `begin_keywords. */
  private readonly versions: Version[] = [];

  constructor(private readonly diagnostics: Diagnostics) {}

  startFile(systemVerilog: boolean): void {
    this.isSystemVerilogFile = systemVerilog;
    this.chooseLanguage();
  }

  /** Acts on a directive, and takes its arguments from the lexer. */
  apply(directive: Token, lexer: Lexer, insideModule: boolean): void {
    const { text, location } = directive;
    const name = nameOf(directive);
    if (insideModule && ONLY_OUTSIDE_MODULES.includes(name)) {
      fail(preprocessErrors.directiveInsideModule(name), location);
    }
    if (name === "protected" || /^`pragma\s+protect\b.*\bbegin_protected\b/.test(text)) {
      fail(preprocessErrors.encryptedSource(), location);
    }
    if (name === "pragma" && !/^`pragma\s+\w/.test(text)) malformed(directive, "a name");
    if (IGNORED_DIRECTIVES.includes(name)) {
      this.diagnostics.report(preprocessWarnings.ignoredDirective(name), location);
    } else if (name === "begin_keywords") {
      this.versions.push(readVersion(directive, lexer));
      lexer.continueIn(this.chooseLanguage());
    } else if (name === "end_keywords") {
      if (!this.versions.pop()) fail(preprocessErrors.unmatchedEndKeywords(), location);
      lexer.continueIn(this.chooseLanguage());
    } else {
      this.inForce = applied(this.inForce, directive, lexer);
    }
  }

  /** SystemVerilog's keywords bring its grammar to any file. Verilog's only free the newer words. */
  private chooseLanguage(): boolean {
    const version = this.versions.at(-1);
    const systemVerilog = this.isSystemVerilogFile || version?.systemVerilog === true;
    this.keywords = version?.keywords ?? (systemVerilog ? SV_KEYWORDS : KEYWORDS);
    if (systemVerilog !== this.inForce.systemVerilog)
      this.inForce = { ...this.inForce, systemVerilog };
    return systemVerilog;
  }
}

function applied(before: Directives, directive: Token, lexer: Lexer): Directives {
  const name = nameOf(directive);
  switch (name) {
    case "resetall":
      return { ...DEFAULTS, systemVerilog: before.systemVerilog };
    case "timescale":
      return { ...before, timescale: readTimescale(directive, lexer) };
    case "default_nettype":
      return { ...before, defaultNettype: readChoice(directive, lexer, NET_TYPES) };
    case "unconnected_drive":
      return {
        ...before,
        unconnectedDrive: readChoice(directive, lexer, ["pull0", "pull1"] as const),
      };
    case "nounconnected_drive":
      return { ...before, unconnectedDrive: undefined };
    case "celldefine":
    case "endcelldefine":
      return { ...before, cell: name === "celldefine" };
    default:
      return before;
  }
}

function argument(lexer: Lexer): Token {
  const token = lexer.next();
  refuseInvalid(token);
  return token;
}

function nameOf(directive: Token): string {
  return /\w+/.exec(directive.text)![0];
}

function malformed(directive: Token, expected: string): never {
  return fail(preprocessErrors.malformedDirective(nameOf(directive), expected), directive.location);
}

function readChoice<Choice extends string>(
  directive: Token,
  lexer: Lexer,
  choices: readonly Choice[],
): Choice {
  const { text } = argument(lexer);
  return (
    choices.find((choice) => choice === text) ??
    malformed(directive, `one of ${choices.join(", ")}`)
  );
}

function readVersion(directive: Token, lexer: Lexer): Version {
  const { type, text } = argument(lexer);
  const keywords = type === "string_literal" ? keywordsOf(text.slice(1, -1)) : undefined;
  if (!keywords) malformed(directive, 'a version such as "1364-2005"');
  return { keywords, systemVerilog: text.startsWith('"1800') };
}

function readTimescale(directive: Token, lexer: Lexer): Timescale {
  const unit = readTime(lexer);
  const precision = argument(lexer).type === "/" ? readTime(lexer) : undefined;
  if (unit === undefined || precision === undefined) {
    malformed(directive, "a unit and a precision, each of 1, 10 or 100, such as 1ns / 10ps");
  }
  if (precision > unit) fail(preprocessErrors.precisionCoarserThanUnit(), directive.location);
  return { unit, precision };
}

/** A time such as `10 ns`, as a power of ten of a second. */
function readTime(lexer: Lexer): number | undefined {
  const { type, text } = argument(lexer);
  return timeExponent(type === "decimal" ? text + argument(lexer).text : text);
}
