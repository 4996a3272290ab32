// Grades, and how they are written.
import { sum } from "../../support/collections.js";

export interface Score {
  readonly hit: number;
  readonly total: number;
}

export function addScores(scores: readonly Score[]): Score {
  return { hit: sum(scores, ({ hit }) => hit), total: sum(scores, ({ total }) => total) };
}

/** From 0 to 1. Nothing to hit counts as nothing hit: an empty model must not pass for a closed one. */
export function gradeOf({ hit, total }: Score): number {
  return total === 0 ? 0 : hit / total;
}

export function weightedMean(parts: readonly { weight: number; score: Score }[]): number {
  const weights = sum(parts, ({ weight }) => weight);
  return weights === 0 ? 0 : sum(parts, ({ weight, score }) => weight * gradeOf(score)) / weights;
}

/** Never rounds up to 100% or down to 0%. */
export function percent(grade: number): string {
  const clamped = grade > 0 && grade < 1 ? Math.min(Math.max(grade, 0.001), 0.999) : grade;
  return `${(100 * clamped).toFixed(1)}%`;
}

/** With commas between thousands, and at most three decimals. */
export function amount(value: number): string {
  return value.toLocaleString("en-US");
}

export function fraction({ hit, total }: Score): string {
  return `${amount(hit)}/${amount(total)}`;
}
