// Calls of small functions and tasks -> their code in place.
import type { SubroutineId } from "../../../verilog-parser/index.js";
import { Trait } from "../lower/effects.js";
import type { Program } from "./program.js";
import type { Routine } from "./routine.js";
import { emitStatement } from "./statement.js";

const MOST_COST = 40;

/** It must change nothing but its own variables, and call nothing, so that it cannot recurse. */
export function isWorthInlining(program: Program, subroutine: SubroutineId): boolean {
  return program.once("inline", subroutine, () => {
    const { cost, calls, traits } = program.design.effects.ofSubroutine(subroutine);
    if (
      !program.optimize ||
      cost > MOST_COST ||
      calls.size > 0 ||
      traits & (Trait.impure | Trait.prints)
    )
      return false;
    if (program.design.netlist.subroutines[subroutine].isAccessed) return false;
    return program.design.effects.ofCall(subroutine).writesInCalls.length === 0;
  });
}

export function emitInline(r: Routine, subroutine: SubroutineId): void {
  const { scope, body } = r.program.design.netlist.subroutines[subroutine];
  r.fn.block((end) => {
    r.exits.set(scope, end);
    emitStatement(r, body);
    r.exits.delete(scope);
  });
}
