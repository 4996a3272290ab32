// Calls of small functions and tasks -> their code in place.
import type { SubroutineId } from "../../../verilog-parser/index.js";
import { type Effects, Trait } from "../lower/effects.js";
import type { Routine } from "./routine.js";
import { emitStatement } from "./statement.js";

const MOST_COST = 40;

/** It must change nothing but its own variables, and call nothing, so that it cannot recurse. */
export function isWorthInlining(r: Routine, subroutine: SubroutineId): boolean {
  const { cost, calls, traits } = r.effects.ofSubroutine(subroutine);
  if (
    !r.program.optimize ||
    cost > MOST_COST ||
    calls.size > 0 ||
    traits & (Trait.impure | Trait.prints)
  )
    return false;
  return (
    !r.subroutineOf(subroutine).isAccessed &&
    effectsOfCall(r, subroutine).writesInCalls.length === 0
  );
}

export function effectsOfCall(r: Routine, subroutine: SubroutineId): Effects {
  return r.program.once("call effects", r.subroutineOf(subroutine).body, () =>
    r.effects.ofCall(subroutine),
  );
}

export function emitInline(r: Routine, subroutine: SubroutineId): void {
  const { scope, body } = r.subroutineOf(subroutine);
  r.program.counts.inlined++;
  r.fn.block((end) => {
    r.exits.set(scope, end);
    emitStatement(r, body);
    r.exits.delete(scope);
  });
}
