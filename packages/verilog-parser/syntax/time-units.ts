// `timeunit` and `timeprecision` -> the time scale of a module, a package or a file (IEEE
// 1800-2017 3.14.2).
import { syntaxErrors } from "../diagnostics/catalogue/syntax.js";
import { fail } from "../diagnostics/compile-error.js";
import type { SourceLocation } from "../diagnostics/location.js";
import { timeExponent, type Timescale } from "../source/timescale.js";
import type { Token } from "./lex/token.js";

export type TimeUnitsDeclaration = Partial<Record<keyof Timescale, Token>>;

const KEYWORDS = { unit: "timeunit", precision: "timeprecision" } as const;

/** What one scope declares. */
export class TimeUnits {
  private readonly declared: { unit?: number; precision?: number } = {};
  private location?: SourceLocation;

  /** `fallback` gives the half that is neither declared nor inherited. */
  constructor(private readonly fallback: Timescale) {}

  /** After the scope's first other item, a declaration may only repeat an earlier one. */
  declare(declaration: TimeUnitsDeclaration, isLate: boolean): void {
    for (const part of ["unit", "precision"] as const) {
      if (!declaration[part]) continue;
      const { text, location } = declaration[part];
      const keyword = KEYWORDS[part];
      const exponent = timeExponent(text) ?? fail(syntaxErrors.badTimeUnit(keyword), location);
      const earlier = this.declared[part];
      if (earlier === undefined && isLate) fail(syntaxErrors.lateTimeUnit(keyword), location);
      if ((earlier ?? exponent) !== exponent) fail(syntaxErrors.changedTimeUnit(keyword), location);
      this.declared[part] = exponent;
      this.location = location;
    }
  }

  /** The scope's time scale, given the one that it would have without declarations. */
  over(inherited: Timescale | undefined): Timescale | undefined {
    if (!this.location) return inherited;
    const { declared, fallback } = this;
    const unit = declared.unit ?? (inherited ?? fallback).unit;
    const precision =
      declared.precision ?? inherited?.precision ?? Math.min(unit, fallback.precision);
    if (precision > unit) fail(syntaxErrors.coarseTimePrecision(), this.location);
    return { unit, precision };
  }
}
