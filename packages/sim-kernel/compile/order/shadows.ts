// Registers -> shadow copies. A non-blocking assignment then is a plain store to the shadow, and the
// NBA region copies shadows back. Between the two a shadow equals its register.
import { scopeIn, type SignalId } from "../../../verilog-parser/index.js";
import { allWrites } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import { type Entry, firstLimb, keyOfBit, type Span } from "../netlist/spans.js";
import { arrange, type Flag, type Group } from "./flags.js";
import type { Observability } from "./observability.js";
import type { Tiles } from "./tiles.js";
import type { Writer } from "./writers.js";

/** Limbs that are copied back together. */
export interface Commit {
  readonly limbs: readonly Span[];
  readonly cost: number;
  readonly tile: number;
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
  tiles: Tiles,
  optimize: boolean,
): Shadows {
  const { storage, code, processes, netlist } = design;
  const registers = storage.owners.filter((id) =>
    canHaveShadow(design, id, observability, optimize),
  );
  const flags = new Map(registers.map((id): [SignalId, (Flag | undefined)[]] => [id, []]));

  const taken = new Set<number>();
  const commits: Commit[] = [];
  const bodies = [
    ...processes.map(({ effects, process }) => ({
      writes: allWrites(effects),
      tile: tiles.of(process.scope),
    })),
    ...netlist.subroutines.map(({ body, scope, instance }) => ({
      writes: code.writesOf(body, instance),
      tile: tiles.of(scopeIn(instance, scope)),
    })),
  ];
  for (const { writes, tile } of bodies.sort((a, b) => a.tile - b.tile)) {
    const limbs: Span[] = [];
    // By their last assignment: the first is often in a reset branch that lists them all.
    for (const { span, kind } of writes.toReversed()) {
      if (kind !== "nonblocking" || !flags.has(span.home)) continue;
      for (let low = 32 * firstLimb(span); low < span.high; low += 32)
        if (taken.size < taken.add(keyOfBit(span.home, low)).size)
          limbs.push({ home: span.home, low, high: low + 32 });
    }
    for (let first = 0; first < limbs.length; first += LIMBS_PER_COMMIT) {
      const run = limbs.slice(first, first + LIMBS_PER_COMMIT);
      commits.push({ limbs: run, cost: 6 * run.length, tile });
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
  if (storage.signals[home].kind !== "variable") return false;
  const { span, limbs, words } = storage.placeOf(home);
  const all = observability.writers.inHome(home);
  const updates = all.filter(({ value }) => value.kind === "nonblocking");
  const initialized = all.length - updates.length;
  if (updates.length === 0 || limbs * words > MOST_LIMBS || overridden.has(home)) return false;
  if (all.some(({ value }) => value.kind !== "nonblocking" && value.kind !== "initial"))
    return false;
  // A blocking write goes to the shadow too, so it must not come while an update is pending.
  const mayUpdateAtStart = updates.some(
    ({ value: { process } }) => !process || (process.kind === "thread" && !process.early),
  );
  if (initialized > 0 && mayUpdateAtStart) return false;
  const scattered = updates.some(({ value }) => value.computedWords);
  if (scattered && limbs * words > MOST_LIMBS_OF_AN_ARRAY_WRITE) return false;

  const copies = [span, ...storage.mirrorsOf(span)];
  // A glitch would have a combinational block undo a testbench's write to its output. So that such
  // a write lasts equally long with and without optimisation, the glitch is hidden in both.
  const isWanted = optimize || (testbench && mayGlitch(updates));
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
