// Specify blocks and their module paths (IEEE 1364-2005 clause 14).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { NetSlice } from "../../netlist/structure.js";
import type * as Syntax from "../../syntax/tree.js";
import { bindCondition, bindValue } from "../bind/bind.js";
import { toConstant } from "../bind/constant.js";
import { clip } from "../bind/nets.js";
import { bindTarget } from "../bind/targets.js";
import { ticksOf } from "../bind/timing.js";
import type { Scope } from "../scope/scope.js";
import { driveDelayedSignals, elaborateTimingCheck } from "./timing-checks.js";

const DELAY_COUNTS = [1, 2, 3, 6, 12];

/**
 * `delayed` holds the delayed signals of the module that already have their driver. They are all
 * that matters unless specify blocks were asked for, so a library's slips stop no other run.
 */
export function elaborateSpecify(
  block: Syntax.SpecifyBlock,
  delayed: Set<string>,
  scope: Scope,
): void {
  for (const item of block.items) {
    scope.attempt(() => {
      if (item.kind === "timing-check") driveDelayedSignals(item, delayed, scope);
      const { specify, timingChecks } = scope.design.options;
      if (!specify || (item.kind === "timing-check" && !timingChecks)) return;
      if (item.kind === "path") elaboratePath(item, scope);
      else if (item.kind === "timing-check") elaborateTimingCheck(item, scope);
      else checkPulseControl(item, scope);
    });
  }
}

function checkPulseControl(
  item: Syntax.PulseStyle | Syntax.ParameterDeclaration,
  scope: Scope,
): void {
  if (item.kind === "parameter") {
    for (const { name, location } of item.assignments) {
      if (name.startsWith("PATHPULSE$")) scope.report(warnings.pulseControlIgnored(name), location);
    }
    return;
  }
  item.outputs.forEach((each) => bindTerminal(each, scope));
  if (item.style === "pulsestyle_ondetect" || item.style === "showcancelled") {
    scope.report(warnings.pulseControlIgnored(item.style), item.location);
  }
}

/** A net or a variable, or a constant part of one. */
export function bindTerminal(syntax: Syntax.Expression, scope: Scope): NetSlice {
  const [slice, ...others] = bindTarget(syntax, "any", scope).target.flatMap((part) =>
    clip(part, scope),
  );
  if (slice.signal !== undefined && others.length === 0) return slice;
  return scope.fail(errors.badSpecifyTerminal(), syntax.location);
}

export function constantTicks(syntax: Syntax.Expression, scope: Scope): bigint {
  return ticksOf(toConstant(bindValue(syntax, scope), scope), scope);
}

function elaboratePath(path: Syntax.PathDeclaration, scope: Scope): void {
  const { full, edge, location } = path;
  const { design } = scope;
  if (!DELAY_COUNTS.includes(path.delays.length)) {
    scope.fail(errors.pathDelayCount(path.delays.length), location);
  }
  // A negative path delay counts as zero (14.3.1).
  const delays = path.delays
    .map((each) => constantTicks(each, scope))
    .map((ticks) => (ticks < 0n ? 0n : ticks));
  const condition =
    typeof path.condition === "object" ? bindCondition(path.condition, scope) : path.condition;
  const sources = path.sources.map((each) => bindPathEnd(each, "input", scope));
  const destinations = path.destinations.map((each) => bindPathEnd(each, "output", scope));
  for (const source of sources) {
    for (const destination of destinations) {
      // Libraries write a clock's path to a whole bus with `=>` too; other simulators take it.
      const isFull = full || (edge !== undefined && source.width === 1);
      if (!isFull && source.width !== destination.width) {
        scope.fail(errors.parallelPathWidths(source.width, destination.width), location);
      }
      design.paths.push({
        source,
        destination,
        full: isFull,
        edge,
        condition,
        delays,
        scope: scope.id,
        location,
      });
    }
  }
}

function bindPathEnd(syntax: Syntax.Reference, wanted: "input" | "output", scope: Scope): NetSlice {
  const slice = bindTerminal(syntax, scope);
  const signal = scope.design.signals[slice.signal];
  if (signal.direction !== wanted && signal.direction !== "inout") {
    scope.fail(errors.pathEnd(signal.name, wanted), syntax.location, signal);
  }
  return slice;
}
