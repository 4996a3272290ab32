// Finds the blocks of level logic that would wake each other for ever with their glitches, as two do
// that each assign a default and then override it. The standard allows that hang, but nobody wants it.
import type { LevelLogic } from "../lower/processes.js";
import { indexOfSpans, SpanIndex } from "../netlist/spans.js";
import { dependencies, stronglyConnected } from "./graph.js";

/** Numbers the loops. A block that is in none is left out. */
export function findGlitchLoops(blocks: readonly LevelLogic[]): Map<LevelLogic, number> {
  const glitchers = new SpanIndex<number>();
  blocks.forEach(({ accesses }, block) =>
    accesses.rewritten.forEach((span) => glitchers.add(span, block)),
  );
  const causes = dependencies(
    blocks.map(({ sensitivity }) => sensitivity),
    glitchers,
  );

  const loops = new Map<LevelLogic, number>();
  stronglyConnected(causes).forEach((component, loop) => {
    const members = component.filter((node) => node < blocks.length).map((node) => blocks[node]);
    if (component.length > 1 && (members.length > 1 || wakesItself(members[0])))
      for (const member of members) loops.set(member, loop);
  });
  return loops;
}

/** A running block does not wait, so it only hears its own non-blocking updates. */
function wakesItself({ effects, sensitivity }: LevelLogic): boolean {
  const sensitive = indexOfSpans(sensitivity);
  return effects.writes.some(({ kind, span }) => kind === "nonblocking" && sensitive.touches(span));
}
