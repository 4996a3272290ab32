// The text of numbers and strings -> their values (IEEE 1364-2005 3.5 and 3.6).
import { syntaxErrors, syntaxWarnings } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import { MAX_LITERAL_WIDTH } from "../../source/limits.js";
import { timeExponent } from "../../source/timescale.js";
import { Logic } from "../../values/logic.js";
import type { Token } from "../lex/token.js";
import type {
  FillLiteral,
  NumberLiteral,
  RealLiteral,
  StringLiteral,
  TimeLiteral,
} from "../tree/expression.js";
import type { ParseContext } from "./context.js";

const INTEGER_WIDTH = 32;
/** No number with this many decimal digits overflows an integer. */
const SAFE_DIGITS = 9;
const BASES: Readonly<Record<string, string>> = {
  b: "binary",
  o: "octal",
  d: "decimal",
  h: "hexadecimal",
};
const ESCAPES: Readonly<Record<string, string>> = { n: "\n", t: "\t", "\n": "" };
const SV_ESCAPES: typeof ESCAPES = { ...ESCAPES, v: "\v", f: "\f", a: "\x07" };
const ESCAPE = /\\([0-7]{1,3}|[^])/g;
const SV_ESCAPE = /\\([0-7]{1,3}|x[\da-fA-F]{1,2}|[^])/g;

export function decimal(token: Token, context: ParseContext): NumberLiteral {
  const { text, location } = token;
  if (text.length > SAFE_DIGITS || text.includes("_")) return based(token, `'sd${text}`, context);
  const value = new Logic(INTEGER_WIDTH, BigInt(text));
  return { kind: "number", value, signed: true, sized: false, location };
}

/** The step of `++` and `--`. */
export function decimalOne({ location }: Token): NumberLiteral {
  return {
    kind: "number",
    value: new Logic(INTEGER_WIDTH, 1n),
    signed: true,
    sized: false,
    location,
  };
}

/** `text` is the whole number, with its size if it has one; `token` is where it starts. */
export function based(token: Token, text: string, context: ParseContext): NumberLiteral {
  const { location } = token;
  const [, size, sign, base, spelled] = /^([\d_]*)'(s?)(.)\s*(.*)$/.exec(text.toLowerCase())!;
  const digits = spelled.replaceAll("_", "");
  const signed = sign !== "";
  const sized = size !== "";
  const stated = Number(size.replaceAll("_", ""));
  if (sized && stated === 0) fail(syntaxErrors.zeroWidthNumber(), location);
  if (Math.max(stated, digits.length) > MAX_LITERAL_WIDTH) {
    fail(syntaxErrors.numberTooWide(MAX_LITERAL_WIDTH), location);
  }
  const written = spelled.startsWith("_") ? undefined : Logic.fromDigits(base, digits);
  if (!written) fail(syntaxErrors.badDigits(BASES[base], spelled), location);
  const width = sized ? stated : unsizedWidth(written, signed && base === "d");
  if (written.width > width && (written.value & ~written.unknown) >> BigInt(width) !== 0n) {
    context.diagnostics.report(syntaxWarnings.numberTruncated(width), location);
  }
  const value = written.resize(width, /^[xz?]/.test(digits));
  return { kind: "number", value, signed, sized, location };
}

/** `$bits(integer)` and its like, the one place where a type stands for an expression. */
export function bitsOfType({ text, location }: Token, type: Token): NumberLiteral {
  if (text !== "$bits")
    fail(syntaxErrors.unexpectedToken("an expression", `'${type.text}'`), type.location);
  const value = new Logic(INTEGER_WIDTH, type.text === "integer" ? 32n : 64n);
  return { kind: "number", value, signed: true, sized: true, location };
}

function unsizedWidth(written: Logic, needsSignBit: boolean): number {
  const significant = (written.value | written.unknown).toString(2).length;
  return Math.max(INTEGER_WIDTH, significant + Number(needsSignBit));
}

export function real({ text, location }: Token): RealLiteral {
  return { kind: "real", value: Number(text.replaceAll("_", "")), location };
}

export function fill({ text, location }: Token): FillLiteral {
  return { kind: "fill", bit: text[1].toLowerCase() as FillLiteral["bit"], location };
}

export function time({ text, location }: Token): TimeLiteral {
  const [, digits, unit] = /^([\d.]+)(.*)$/.exec(text.replaceAll("_", ""))!;
  return {
    kind: "time",
    value: Number(digits),
    unit: timeExponent(`1${unit}`) ?? "step",
    location,
  };
}

export function string({ text, location }: Token, systemVerilog: boolean): StringLiteral {
  const [pattern, escapes] = systemVerilog ? [SV_ESCAPE, SV_ESCAPES] : [ESCAPE, ESCAPES];
  const value = text.slice(1, -1).replace(pattern, (_whole, escape: string) => {
    const code = /^x./.test(escape) ? parseInt(escape.slice(1), 16) : parseInt(escape, 8);
    return Number.isNaN(code) ? (escapes[escape] ?? escape) : String.fromCharCode(code & 0xff);
  });
  return { kind: "string", value, location };
}
