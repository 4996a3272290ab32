// The grade and the holes of live groups, while the test runs.
import { excludedCells, type Score } from "../../../coverage/index.js";
import { groupBy, sum } from "../../../support/collections.js";
import type { CoverItem } from "./item.js";
import type { CoverValue } from "./values.js";

/** A bucket that has not been hit often enough. */
export interface Hole {
  /** The group's name, with `@instance` if the hole is one instance's own. */
  readonly group: string;
  /** The name of the item, cross or transitions. */
  readonly item: string;
  /** As reports name it. */
  readonly bucket: string;
  /** The bucket of each item behind it, such as `{ addr: 1, size: "SMALL" }`. */
  readonly values: Readonly<Record<string, CoverValue>>;
  /** The hits so far. */
  readonly count: number;
}

/** The items that are graded, grouped by name across instances. */
function rowsOf(items: readonly CoverItem[]): CoverItem[][] {
  const graded = items.filter(({ definition }) => definition.weight > 0);
  return [...groupBy(graded, ({ name }) => name).values()];
}

function countAt(row: readonly CoverItem[], cell: number): number {
  return sum(row, ({ counts }) => counts[cell]);
}

function openCells(row: readonly CoverItem[]): number[] {
  const [{ definition, counts, hit, total }] = row;
  if (hit === total) return [];
  const excluded = new Set(excludedCells(definition));
  return [...counts.keys()].filter(
    (cell) => countAt(row, cell) < definition.atLeast && !excluded.has(cell),
  );
}

/** @internal Items of one name are added up. */
export function scoreOf(items: readonly CoverItem[]): Score {
  const rows = rowsOf(items);
  return {
    hit: sum(rows, (row) => (row.length === 1 ? row[0].hit : row[0].total - openCells(row).length)),
    total: sum(rows, ([item]) => item.total),
  };
}

/** @internal Items of one name are added up. */
export function holesOf(group: string, items: readonly CoverItem[]): Hole[] {
  return rowsOf(items).flatMap((row) =>
    openCells(row).map((cell) => {
      const bucket = row[0].nameAt(cell);
      const values = row[0].valuesAt(cell);
      return { group, item: row[0].name, bucket, values, count: countAt(row, cell) };
    }),
  );
}
