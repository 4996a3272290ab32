// Registers -> shadow copies. A non-blocking assignment then is a plain store to the shadow, and the
// NBA region copies shadows back. Between the two a shadow equals its register.
import { scopeIn, type SignalId } from "../../../verilog-parser/index.js";
import { allWrites } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import { type Entry, firstLimb, lastLimb, type Span } from "../netlist/spans.js";
import { arrange, type Flag, type Group } from "./flags.js";
import type { Observability } from "./observability.js";
import type { Partitions } from "./partitions.js";
import type { Writer } from "./writers.js";

/** Limbs that are copied back together. */
export interface Commit {
  readonly limbs: readonly Span[];
  readonly cost: number;
  readonly partition: number;
}

export interface Shadows {
  /** For each register that has a shadow, and each limb of it, the flag that has it copied back. */
  readonly flags: ReadonlyMap<SignalId, readonly (Flag | undefined)[]>;
  readonly commits: readonly Group<Commit>[];
}

const LIMBS_PER_COMMIT = 8;
/** A write to a computed word marks all that it might hit; beyond this many, the queue is quicker. */
const MOST_LIMBS_OF_AN_ARRAY_WRITE = 4;
const MOST_LIMBS = 256;

/** Without `optimize`, a register only gets a shadow where that decides a result. */
export function planShadows(
  design: LoweredDesign,
  observability: Observability,
  partitions: Partitions,
  optimize: boolean,
): Shadows {
  const { storage, code, processes, netlist } = design;
  const registers = storage.owners.filter((id) =>
    canHaveShadow(design, id, observability, optimize),
  );
  const flags = new Map<SignalId, (Flag | undefined)[]>();
  for (const id of registers)
    flags.set(id, new Array(lastLimb(storage.spanOfSignal(id)) + 1).fill(undefined));

  // The flags come later. Until then, this stands in for that of each limb that has its commit.
  const taken: Flag = { word: { dirty: 0, summary: undefined }, bit: 0 };
  const commits: Commit[] = [];
  const bodies = [
    ...processes.map(({ effects, process }) => ({
      writes: allWrites(effects),
      partition: partitions.of(process.scope),
    })),
    ...netlist.subroutines.map(({ body, scope, instance }) => ({
      writes: code.writesOf(body, instance),
      partition: partitions.of(scopeIn(instance, scope)),
    })),
  ];
  for (const { writes, partition } of bodies.sort((a, b) => a.partition - b.partition)) {
    const limbs: Span[] = [];
    // By their last assignment: the first is often in a reset branch that lists them all.
    for (const { span, kind } of writes.toReversed()) {
      const ofLimbs = kind === "nonblocking" ? flags.get(span.home) : undefined;
      for (let limb = firstLimb(span); ofLimbs && limb <= lastLimb(span); limb++) {
        if (!ofLimbs[limb]) limbs.push({ home: span.home, low: 32 * limb, high: 32 * limb + 32 });
        ofLimbs[limb] = taken;
      }
    }
    for (let first = 0; first < limbs.length; first += LIMBS_PER_COMMIT) {
      const run = limbs.slice(first, first + LIMBS_PER_COMMIT);
      commits.push({ limbs: run, cost: 6 * run.length, partition });
    }
  }

  const groups = arrange(commits, () => false);
  for (const { units } of groups) {
    for (const { flag, work } of units)
      for (const limb of work.limbs) flags.get(limb.home)![firstLimb(limb)] = flag;
  }
  return { flags, commits: groups };
}

/** Whether only the last update of the variable in a step can matter. */
function canHaveShadow(
  { storage, overridden, testbench }: LoweredDesign,
  home: SignalId,
  observability: Observability,
  optimize: boolean,
): boolean {
  if (storage.signals[home].kind !== "variable" || storage.signals[home].type === "event")
    return false;
  const { span, limbs, words } = storage.placeOf(home);
  if (limbs * words > MOST_LIMBS || overridden.has(home)) return false;
  const writers = observability.writers.inHome(home);
  let [isUpdated, isInitialized, mayUpdateAtStart] = [false, false, false];
  for (const {
    value: { kind, process, computedWords },
  } of writers) {
    if (kind === "initial") isInitialized = true;
    else if (
      kind !== "nonblocking" ||
      (computedWords && limbs * words > MOST_LIMBS_OF_AN_ARRAY_WRITE)
    )
      return false;
    else {
      isUpdated = true;
      mayUpdateAtStart ||= !process || (process.kind === "thread" && !process.early);
    }
  }
  // A blocking write goes to the shadow too, so it must not come while an update is pending.
  if (!isUpdated || (isInitialized && mayUpdateAtStart)) return false;

  const copies = [span, ...storage.mirrorsOf(span)];
  // A glitch would have a combinational block undo a testbench's write to its output. So that such
  // a write lasts equally long with and without optimisation, the glitch is hidden in both.
  const isWanted =
    optimize || (testbench && mayGlitch(writers.filter(({ value }) => value.kind !== "initial")));
  if (isWanted && !copies.some((copy) => observability.isGlitchSeen(copy))) return true;
  return copies.every((copy) => observability.isWithinLoop(copy));
}

function mayGlitch(updates: readonly Entry<Writer>[]): boolean {
  return updates.some(({ span, value: { process } }) => {
    const accesses = process?.kind === "clocked" ? process.accesses : process?.logic?.accesses;
    return (
      process !== updates[0].value.process ||
      (accesses?.rewritten.some(({ home }) => home === span.home) ?? true)
    );
  });
}
