// Finds the `always` constructs that would hold up time for ever (IEEE 1364-2005 9.9.2), and the
// processes that wait though they must not (IEEE 1800-2017 9.2.2, 9.2.3).
import { driverErrors } from "../../diagnostics/catalogue/drivers.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Netlist, SubroutineId } from "../../netlist/design.js";
import { knownTruth } from "../../netlist/nodes.js";
import type { Statement, TimingControl } from "../../netlist/statement.js";
import type { UseFinder } from "../../netlist/uses.js";
import type { Design } from "../scope/design.js";

export function checkAlwaysWaits(design: Design, netlist: Netlist): void {
  for (const { kind, keyword, body, scope, location } of netlist.processes) {
    if (kind === "always" && !keyword && !canWait(body, netlist, new Set())) {
      design.scopes[scope].report(errors.alwaysNeverWaits(), location);
    }
  }
}

export function checkNeverWaits(design: Design, netlist: Netlist, finder: UseFinder): void {
  const seen = new Set<Statement>();
  for (const process of netlist.processes) {
    const { kind, keyword = kind, body, scope } = process;
    if ((!process.keyword && kind !== "final") || seen.has(body)) continue;
    seen.add(body);
    const allowed = keyword === "always_ff" ? eventControlOf(body) : undefined;
    if (keyword === "always_ff" && !allowed) {
      design.scopes[scope].report(driverErrors.flipFlopWithoutEvent(), process.location);
      continue;
    }
    const report = (what: string, location: SourceLocation): void =>
      design.scopes[scope].report(driverErrors.cannotWait(keyword, what), location);
    const isTask = (id: SubroutineId): boolean => netlist.subroutines[id].kind === "task";
    if (kind === "final" && [...finder.of(body).calls].some(isTask))
      report("a call of a task", process.location);
    const timed: Statement[] = [];
    finder.through(process, (uses) => timed.push(...uses.timed));
    // What an always_ff leaves running may wait, and so may the tasks that that calls.
    const spawns = allowed
      ? timed.filter((each) => each.kind === "block" && each.join === "none")
      : [];
    const exempt = new Set([
      allowed,
      ...spawns.flatMap((each) => [each, ...finder.of(each).timed]),
    ]);
    for (const statement of spawns.length > 0 ? finder.of(body).timed : timed) {
      const what = !exempt.has(statement) && describeWaiting(statement);
      if (what) report(what, statement.location);
    }
  }
}

function eventControlOf(body: Statement): Statement | undefined {
  if (body.kind === "block" && !body.parallel && body.body.length === 1)
    return eventControlOf(body.body[0]);
  return body.kind === "timed" && body.control.kind !== "delay" ? body : undefined;
}

/** Undefined for `a <= #1 b`, which does not hold up its process. */
function describeWaiting(statement: Statement): string | undefined {
  if (statement.kind !== "timed" && statement.kind !== "assign")
    return statement.kind.startsWith("wait") ? "a wait statement" : "a fork";
  if (statement.control?.kind !== "delay") return "this event control";
  return statement.kind === "timed" || statement.blocking ? "a delay" : undefined;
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
      if (statement.join === "any")
        return statement.body.length > 0 && statement.body.every(within);
      return statement.join !== "none" && statement.body.some(within);
    case "wait-fork":
      return true;
    // Ending the simulation does not hold up time either.
    case "system":
      return statement.name === "$finish";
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
