// Grades mutation: how many of the planted faults the checks caught.
import { compareText, groupBy, sortedEntries } from "../../support/collections.js";
import type { CoverageData } from "../data/format.js";
import type { FaultPoint, MutationReport } from "./model.js";
import type { Score } from "./score.js";
import type { Waiver } from "./waivers.js";

function scoreOf(faults: readonly FaultPoint[]): Score {
  const graded = faults.filter(({ waiver }) => waiver === undefined);
  return { hit: graded.filter(({ verdict }) => verdict === "caught").length, total: graded.length };
}

/** A waiver excuses only a survivor. `warn` hears of one whose faults were all caught. */
export function gradeFaults(
  { faults: stored = [], sources }: CoverageData,
  waivers: readonly Waiver[],
  warn: (message: string) => void,
): MutationReport | undefined {
  if (stored.length === 0) return undefined;
  const indexes = new Map(sources.map(({ id }, index) => [id, index]));
  const [matched, needed] = [new Set<Waiver>(), new Set<Waiver>()];
  const faults = stored.map((fault): FaultPoint => {
    const source = indexes.get(fault.source)!;
    const matching = waivers.filter((waiver) => waiver.excusesFault?.(fault, sources[source]));
    for (const waiver of matching) (fault.verdict === "caught" ? matched : needed).add(waiver);
    const [first] = fault.verdict === "caught" ? [] : matching;
    return { ...fault, source, waiver: first && { origin: first.origin, reason: first.reason } };
  });
  faults.sort(
    (a, b) =>
      compareText(sources[a.source].file, sources[b.source].file) ||
      a.line - b.line ||
      a.column - b.column,
  );
  for (const waiver of matched) {
    if (!needed.has(waiver)) warn(`${waiver.origin}: this waiver's faults are caught`);
  }
  const modules = sortedEntries(groupBy(faults, ({ module }) => module));
  return {
    score: scoreOf(faults),
    modules: modules.map(([name, own]) => ({ name, score: scoreOf(own) })),
    faults,
  };
}
