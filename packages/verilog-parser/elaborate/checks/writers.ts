// Checks who writes each variable, by the longest static prefix of each target. A bit with a continuous
// driver has no other writer (IEEE 1800-2017 6.5), nor has one that an `always_comb`, an `always_latch`
// or an `always_ff` assigns (9.2.2).
import { append } from "../../../support/maps.js";
import { driverErrors, driverWarnings } from "../../diagnostics/catalogue/drivers.js";
import type { Problem } from "../../diagnostics/diagnostic.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import { hasComputedOffset, staticBitsOf } from "../../netlist/bits.js";
import { signalIn } from "../../netlist/bodies.js";
import type { Netlist, Process, Signal, SignalId } from "../../netlist/design.js";
import type { TargetPart } from "../../netlist/expression.js";
import type { UseFinder } from "../../netlist/uses.js";
import { sizeOf, widthOf } from "../../types/data-type.js";
import { hasFourStates } from "../bind/signals.js";
import type { Design } from "../scope/design.js";
import { asWire, letDriversWin } from "./conflicts.js";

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

/** Gives the processes that the design needs if its errors are turned down. */
export function checkWriters(design: Design, netlist: Netlist, finder: UseFinder): Process[] {
  const { signals, assignments, processes } = netlist;
  const claims = new Map<SignalId, Claim[]>();
  const refPorts = new Map(
    netlist.connections
      .filter(({ inner }) => signals[inner.signal].kind === "variable")
      .map(({ inner, outer }) => [inner.signal, outer]),
  );
  const add = (id: SignalId, claim: Claim): void => {
    const outer = refPorts.get(id);
    if (!outer) return append(claims, id, claim);
    const shift = outer.word * signals[id].width;
    add(outer.signal, { ...claim, low: claim.low + shift, high: claim.high + shift });
  };
  for (const { target, location } of assignments) {
    for (const part of target) {
      if (part.signal === undefined || signals[part.signal].kind === "net") continue;
      const low = part.word * signals[part.signal].width + part.offset;
      add(part.signal, { low, high: low + part.width, location });
    }
  }
  if (claims.size === 0 && !processes.some(({ keyword }) => keyword)) return [];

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
        if (low < high) add(id, { low, high, process, isRough, location });
      }
    });
  }
  const joined = new Set([...refPorts.values()].map(({ signal }) => signal));
  const mixed: SignalId[] = [];
  for (const [id, all] of claims) {
    const signal = design.signals[id];
    const canGoOn = hasFourStates(signal.dataType) && !joined.has(id);
    const told = checkClaims(signal, all, canGoOn, design);
    if (told.has("mixed-drivers")) mixed.push(id);
    else if (told.has("multiple-drivers")) {
      if (all.some(({ process }) => process)) mixed.push(id);
      else design.signals[id] = asWire(signal);
    }
  }
  return letDriversWin(mixed, design);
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

/** Gives the names of the problems. `canGoOn` says whether errors may be turned down. */
function checkClaims(
  signal: Signal,
  claims: Claim[],
  canGoOn: boolean,
  design: Design,
): Set<string> {
  if (claims.every(({ process }) => process && process === claims[0].process)) return new Set();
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
      let problem = other.high > claim.low && conflictOf(signal.name, other, claim, canGoOn);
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
  return told;
}

/**
 * An initializer may go with any process. So may an `initial` with an `always_ff` or an
 * `always_latch`, against the standard: that is how designs for FPGAs fill their memories.
 */
function conflictOf(
  name: string,
  { process: a }: Claim,
  { process: b }: Claim,
  canGoOn: boolean,
): Problem | undefined {
  if ((!a || !b) && !canGoOn) return driverErrors.variableDrivers(name);
  if (!a && !b) return driverWarnings.multipleDrivers(name);
  if (!a || !b) return driverWarnings.mixedDrivers(name);
  const either = (test: (process: Process) => boolean): Process | undefined => [a, b].find(test);
  if (a === b || either(({ kind }) => kind === "setup" || kind === "initializer")) return undefined;
  if (either(({ keyword }) => keyword === "always_comb"))
    return driverWarnings.sharedCombinational(name, "always_comb");
  if (either(({ kind }) => kind === "initial")) return undefined;
  if (either(({ keyword }) => keyword === "always_latch"))
    return driverWarnings.sharedCombinational(name, "always_latch");
  return either(({ keyword }) => keyword === "always_ff") && driverWarnings.sharedRegister(name);
}
