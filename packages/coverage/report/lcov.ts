// A report -> an LCOV tracefile of its line and branch coverage. Waived points are left out.
import { groupBy } from "../../support/collections.js";
import { printableLine } from "../../support/text.js";
import type { CodePoint, Report } from "./model.js";

/** To LCOV a line has run if any of it has. */
function lineCounts(points: readonly CodePoint[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const { line, count } of points) counts.set(line, Math.max(count, counts.get(line) ?? 0));
  return counts;
}

/** An `if`, `case` or `?:`, with a count for each arm. LCOV wants all of them on one line. */
interface Decision {
  readonly line: number;
  readonly counts: readonly number[];
}

const isTaken = ({ counts }: Decision): boolean => counts.some((count) => count > 0);

/**
 * genhtml 2 refuses a file unless each line with branches has a count, which is above 0 exactly if
 * one of those branches was taken. So this may add to `lines`, and may add decisions.
 */
function placeDecisions(arms: readonly CodePoint[], lines: Map<number, number>): Decision[] {
  const inOrder = [...lines].sort(([a], [b]) => a - b);
  const decisions = [...groupBy(arms, ({ family }) => family).values()].map((family): Decision => {
    const counts = family.map(({ count }) => count);
    const taken = counts.reduce((sum, count) => sum + count);
    const first = family[0].line;
    // Finds the decision's own line: at or before its first arm, and hit if any arm was taken.
    const start = inOrder.findLast(([line, count]) => line <= first && (count > 0 || taken === 0));
    if (!start) lines.set(first, Math.max(taken, lines.get(first) ?? 0));
    return { line: start?.[0] ?? first, counts };
  });
  // A line can run and take no arm: a `?:` saw only X, or the arm that it took is waived. Leaving
  // its arms out would hide those holes, so one more branch stands for the way that it went.
  const others = [...groupBy(decisions, ({ line }) => line)]
    .filter(([line, onLine]) => lines.get(line)! > 0 && !onLine.some(isTaken))
    .map(([line]) => ({ line, counts: [lines.get(line)!] }));
  return [...decisions, ...others];
}

function record(file: string, points: readonly CodePoint[]): string[] {
  const ofKind = groupBy(points, ({ kind }) => kind);
  const lines = lineCounts(ofKind.get("line") ?? []);
  if (lines.size === 0) return [];
  const decisions = placeDecisions(ofKind.get("branch") ?? [], lines);
  const branches = decisions.flatMap(({ counts }) => counts);
  return [
    "TN:",
    `SF:${printableLine(file)}`,
    ...decisions.flatMap((decision, block) =>
      decision.counts.map(
        (count, arm) => `BRDA:${decision.line},${block},${arm},${isTaken(decision) ? count : "-"}`,
      ),
    ),
    `BRF:${branches.length}`,
    `BRH:${branches.filter((count) => count > 0).length}`,
    ...[...lines].sort(([a], [b]) => a - b).map(([line, count]) => `DA:${line},${count}`),
    `LF:${lines.size}`,
    `LH:${[...lines.values()].filter((count) => count > 0).length}`,
    "end_of_record",
  ];
}

export function reportLcov({ code }: Report): string {
  const graded = code.modules.flatMap(({ points }) =>
    points.filter(({ waiver }) => waiver === undefined),
  );
  return [...groupBy(graded, ({ source }) => source)]
    .flatMap(([source, points]) => record(code.sources[source].file, points))
    .map((line) => `${line}\n`)
    .join("");
}
