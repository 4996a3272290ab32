// --fail-under: the grades that a report must reach.
import type { Measure, Report } from "./model.js";
import { MEASURES } from "./queries.js";
import { fraction, gradeOf, percent } from "./score.js";

export interface Threshold {
  /** Absent for the headline: functional coverage, or failing that lines, or mutation. */
  readonly measure?: Measure;
  readonly percentage: number;
}

/** Reads `90` or `line=90`. */
export function parseThreshold(text: string): Threshold | undefined {
  const [, measure, digits] = /^(?:(\w+)=)?(\d+(?:\.\d+)?)%?$/.exec(text) ?? [];
  const known = measure === undefined || Object.hasOwn(MEASURES, measure);
  const percentage = Number(digits);
  return known && percentage <= 100 ? { measure: measure as Measure, percentage } : undefined;
}

/**
 * A message for each threshold that is missed. One for something that was not measured is missed.
 */
export function missedThresholds({ totals }: Report, thresholds: readonly Threshold[]): string[] {
  const headline =
    (["functional", "line", "mutation"] as const).find((measure) => totals[measure]) ??
    "functional";
  return thresholds.flatMap(({ measure = headline, percentage }) => {
    const score = totals[measure];
    if (!score) return `no ${measure} coverage was measured, and ${percentage}% is asked for`;
    if ((100 * score.hit) / score.total >= percentage) return [];
    const grade = `${percent(gradeOf(score))} (${fraction(score)})`;
    return `${measure} coverage is ${grade}, under ${percentage}%`;
  });
}
