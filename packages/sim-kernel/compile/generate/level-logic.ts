// The body of an `always @(levels)`. In `y = 0; if (a) y = 1;` most readers of y need not be woken at
// each store, so they hear of the net change at the end.
import { blockingSpans, Trait } from "../lower/effects.js";
import type { LevelLogic } from "../lower/processes.js";
import { firstLimb, indexOfSpans, lastLimb, limbsOfSpan, mergeSpans } from "../netlist/spans.js";
import * as i64 from "../wasm/i64.js";
import type { Routine } from "./routine.js";
import { emitStatement } from "./statement.js";
import { listenersOf, wake } from "./wake.js";

/** The outputs that are wider than this tell all their readers at each store instead. */
const MOST_COMPARED_LIMBS = 128;

export function emitLevelLogic(r: Routine, logic: LevelLogic): void {
  const { body, effects, accesses, temporaries } = logic;
  const spans = mergeSpans(blockingSpans(effects.writes));
  const deferred = new Set(spans.map(({ home }) => home));
  for (const span of spans)
    if (lastLimb(span) - firstLimb(span) >= MOST_COMPARED_LIMBS) deferred.delete(span.home);
  const loop = r.program.schedule.observability.loopOf(logic);
  r.marks.block = { rewritten: indexOfSpans(accesses.rewritten), deferred, temporaries, loop };

  const outputs = spans
    .filter(({ home }) => deferred.has(home))
    .flatMap(limbsOfSpan)
    .flatMap((span) => {
      const listeners = listenersOf(r, span, "at end");
      if (listeners.length === 0) return [];
      const address = r.addressOf(span);
      return [{ span, address, isFixed: true, listeners, before: r.fn.pin(i64.load(address)) }];
    });
  if (effects.traits & Trait.systemTask) r.stoppable(() => emitStatement(r, body));
  else emitStatement(r, body);
  for (const output of outputs)
    r.scoped(() =>
      wake(r, { ...output, after: r.fn.pin(i64.load(output.address)) }, output.listeners),
    );
  r.marks.block = undefined;
}
