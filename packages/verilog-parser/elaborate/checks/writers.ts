// Checks who writes each variable, by the longest static prefix of each target. A bit with a continuous
// driver has no other writer (IEEE 1800-2017 6.5), nor has one that an `always_comb`, an `always_latch`
// or an `always_ff` assigns (9.2.2).
import { append } from "../../../support/maps.js";
import { driverErrors, driverWarnings } from "../../diagnostics/catalogue/drivers.js";
import type { Problem } from "../../diagnostics/diagnostic.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { hasComputedOffset, staticBitsOf } from "../../netlist/bits.js";
import { signalIn } from "../../netlist/bodies.js";
import type { Netlist, Process, Signal, SignalId, VariableType } from "../../netlist/design.js";
import type { TargetPart } from "../../netlist/expression.js";
import type { UseFinder } from "../../netlist/uses.js";
import { sizeOf, widthOf } from "../../types/data-type.js";
import { hasFourStates } from "../bind/signals.js";
import type { Design } from "../scope/design.js";

/** Bits of a variable, numbered through all its words. */
interface Claim {
  readonly low: number;
  readonly high: number;
  /** Absent for a continuous driver. */
  readonly process?: Process;
  /** Whether it is made by a loop with a computed index, which may well leave some of the bits alone. */
  readonly isRough?: boolean;
  readonly location: SourceLocation;
}

export function checkWriters(design: Design, netlist: Netlist, finder: UseFinder): void {
  const { signals, assignments, processes } = netlist;
  const claims = new Map<SignalId, Claim[]>();
  for (const { target, location } of assignments) {
    for (const part of target) {
      if (part.signal === undefined || signals[part.signal].kind === "net") continue;
      const low = part.word * signals[part.signal].width + part.offset;
      append(claims, part.signal, { low, high: low + part.width, location });
    }
  }
  if (claims.size === 0 && !processes.some(({ keyword }) => keyword)) return;

  for (const process of processes) {
    finder.through(process, ({ writes }, instance) => {
      for (const { part, location, isInLoop } of writes) {
        const id = signalIn(instance, part.signal);
        const signal = signals[id];
        if (signal.hidden || signal.type === "event" || design.scopes[signal.scope].routine)
          continue;
        const [low, high] = prefixOf(part, signal);
        const isRough =
          isInLoop && (hasComputedOffset(part) || part.indices.some(({ value }) => value));
        if (low < high) append(claims, id, { low, high, process, isRough, location });
      }
    });
  }
  // Only a ref port joins variables.
  const joined = new Set(
    netlist.connections.flatMap(({ inner, outer }) => [inner.signal, outer.signal]),
  );
  for (const [id, all] of claims) {
    const signal = design.signals[id];
    const canBeNet =
      hasFourStates(signal.dataType) && !joined.has(id) && all.every(({ process }) => !process);
    // The user may turn this error down, and its drivers are then resolved.
    if (checkClaims(signal, all, canBeNet, design) && canBeNet) {
      const variableType = signal.type as VariableType;
      design.signals[id] = {
        ...signal,
        kind: "net",
        type: "wire",
        variableType,
        initial: undefined,
      };
    }
  }
}

function prefixOf(part: TargetPart, { width, dimensions }: Signal): [low: number, high: number] {
  let size = dimensions.reduce((bits, range) => bits * sizeOf(range), width);
  let start = 0;
  for (const [at, { value, bias }] of part.indices.entries()) {
    if (value) return [start, start + size];
    if (bias < 0 || bias >= sizeOf(dimensions[at])) return [0, 0];
    size /= sizeOf(dimensions[at]);
    start += bias * size;
  }
  const { low, high } = staticBitsOf(part, width);
  return [start + low, start + high];
}

/** Gives whether any conflict. */
function checkClaims(signal: Signal, claims: Claim[], canBeNet: boolean, design: Design): boolean {
  if (claims.every(({ process }) => process && process === claims[0].process)) return false;
  /** For each writer, its claim that reaches furthest, while that reaches the present one. */
  const open = new Map<Process | undefined, Claim>();
  const driven = claims.reduce(
    (bits, { process, low, high }) => (process ? bits : bits + high - low),
    0,
  );
  // The standard goes by the prefix alone, but designs for other tools share an array out by loops.
  const hasRoom = driven < widthOf(signal.dataType!);
  const told = new Set<string>();
  for (const claim of claims.sort((a, b) => a.low - b.low)) {
    for (const [writer, other] of open) {
      if (other.high <= claim.low) open.delete(writer);
      let problem = other.high > claim.low && conflictOf(signal.name, other, claim, canBeNet);
      if (problem && hasRoom && (claim.isRough || other.isRough))
        problem = driverWarnings.loopPrefix(signal.name);
      if (!problem || told.has(problem.code)) continue;
      told.add(problem.code);
      design.scopes[signal.scope].report(problem, claim.location, undefined, {
        message: "the other writer is here",
        location: other.location,
      });
    }
    if (claim.high > (open.get(claim.process)?.high ?? 0)) open.set(claim.process, claim);
  }
  return told.size > 0;
}

/**
 * An initializer may go with any process. So may an `initial` with an `always_ff` or an
 * `always_latch`, against the standard: that is how designs for FPGAs fill their memories.
 */
function conflictOf(
  name: string,
  { process: a }: Claim,
  { process: b }: Claim,
  canBeNet: boolean,
): Problem | undefined {
  if (canBeNet) return driverWarnings.multipleDrivers(name);
  if (!a && !b) return driverErrors.variableDrivers(name);
  if (!a || !b) return driverErrors.mixedDrivers(name);
  const either = (test: (process: Process) => boolean): Process | undefined => [a, b].find(test);
  if (a === b || either(({ kind }) => kind === "setup" || kind === "initializer")) return undefined;
  if (either(({ keyword }) => keyword === "always_comb"))
    return driverWarnings.sharedCombinational(name, "always_comb");
  if (either(({ kind }) => kind === "initial")) return undefined;
  if (either(({ keyword }) => keyword === "always_latch"))
    return driverWarnings.sharedCombinational(name, "always_latch");
  return either(({ keyword }) => keyword === "always_ff") && driverWarnings.sharedRegister(name);
}
