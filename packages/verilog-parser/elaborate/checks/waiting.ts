// Finds the `always` constructs that would hold up time for ever (IEEE 1364-2005 9.9.2).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { Netlist, SubroutineId } from "../../netlist/design.js";
import { knownTruth } from "../../netlist/nodes.js";
import type { Statement, TimingControl } from "../../netlist/statement.js";
import type { Design } from "../scope/design.js";

export function checkAlwaysWaits(design: Design, netlist: Netlist): void {
  for (const { kind, body, scope, location } of netlist.processes) {
    if (kind === "always" && !canWait(body, netlist, new Set())) {
      design.scopes[scope].report(errors.alwaysNeverWaits(), location);
    }
  }
}

function takesTime(control: TimingControl | undefined): boolean {
  if (control?.kind !== "delay") return control !== undefined;
  return control.delay.kind === "computed" || control.delay.ticks > 0n;
}

/** Whether any way through the statement waits. `seen` holds the tasks already looked into. */
function canWait(statement: Statement, netlist: Netlist, seen: Set<SubroutineId>): boolean {
  const within = (inner: Statement | undefined): boolean =>
    inner !== undefined && canWait(inner, netlist, seen);
  switch (statement.kind) {
    case "block":
      return statement.body.some(within);
    case "assign":
      return statement.blocking && takesTime(statement.control);
    case "if":
    case "case":
      return statement.arms.some((arm) => within(arm.body)) || within(statement.otherwise);
    case "loop":
      return (
        (!statement.condition || knownTruth(statement.condition) !== false) &&
        within(statement.body)
      );
    case "repeat":
      return knownTruth(statement.count) !== false && within(statement.body);
    case "timed":
      return takesTime(statement.control) || within(statement.body);
    case "wait":
      return knownTruth(statement.condition) !== true || within(statement.body);
    case "call":
      if (seen.has(statement.subroutine)) return false;
      seen.add(statement.subroutine);
      return within(netlist.subroutines[statement.subroutine].body);
    default:
      return false;
  }
}
