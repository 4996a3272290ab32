// Registers -> shadow copies. A non-blocking assignment then is a plain store to the shadow, and the
// NBA region copies shadows back. Between the two a shadow equals its register.
import { LIMB_BYTES } from "../../image/limbs.js";
import { allWrites } from "../lower/effects.js";
import type { LoweredDesign } from "../lower/index.js";
import { type Entry, firstLimb, lastLimb, type Span } from "../netlist/spans.js";
import { arrange, type Flag, type Group, splitByCost } from "./flags.js";
import type { Observability } from "./observability.js";
import type { Tiles } from "./tiles.js";
import type { Writer } from "./writers.js";

/** Limbs that are copied back together. */
export interface Commit {
  readonly limbs: readonly { readonly home: number; readonly address: number }[];
  readonly cost: number;
  readonly tile: number;
}

export interface Shadows {
  /** By home: how far beyond a register its shadow lies. */
  readonly distances: ReadonlyMap<number, number>;
  /** By address: the flag that has a limb copied back. */
  readonly flags: ReadonlyMap<number, Flag>;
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
  const { storage } = design;
  const candidates = findCandidates(design, observability, optimize);
  const distances = new Map<number, number>();
  for (const [home, bytes] of candidates) distances.set(home, storage.allocate(bytes) - home);

  const taken = new Set<number>();
  const commits: Commit[] = [];
  const bodies = [
    ...design.processes.map(({ effects, process }) => ({
      writes: allWrites(effects),
      tile: tiles.of(process.scope),
    })),
    ...design.netlist.subroutines.map(({ scope }, id) => ({
      writes: design.effects.ofSubroutine(id).writes,
      tile: tiles.of(scope),
    })),
  ];
  for (const { writes, tile } of bodies.sort((a, b) => a.tile - b.tile)) {
    // By their last assignment: the first is often in a reset branch that lists them all.
    const limbs = writes.toReversed().flatMap(({ span, kind }) => {
      if (kind !== "nonblocking" || !distances.has(span.home)) return [];
      return addressesOf(span)
        .filter((address) => taken.size < taken.add(address).size)
        .map((address) => ({ home: span.home, address }));
    });
    for (const run of splitByCost(limbs, () => ({ cost: 1 }), LIMBS_PER_COMMIT))
      commits.push({ limbs: run, cost: 6 * run.length, tile });
  }

  const groups = arrange(storage, commits, () => false);
  const flags = new Map<number, Flag>();
  for (const { units } of groups) {
    for (const { flag, work } of units)
      for (const { address } of work.limbs) flags.set(address, flag);
  }
  return { distances, flags, commits: groups };
}

/** The homes and sizes of the variables for which only the last update in a step can matter. */
function findCandidates(
  design: LoweredDesign,
  observability: Observability,
  optimize: boolean,
): Map<number, number> {
  const candidates = new Map<number, number>();
  for (const id of design.storage.owners) {
    const { home, limbs, words } = design.storage.places[id];
    if (design.storage.signals[id].kind !== "variable") continue;
    const all = observability.writers.inHome(home);
    const updates = all.filter(({ value }) => value.kind === "nonblocking");
    const initialized = all.filter(({ value }) => value.kind === "initial");
    if (updates.length === 0 || updates.length + initialized.length < all.length) continue;
    if (limbs * words > MOST_LIMBS || design.overridden.has(home)) continue;
    // A blocking write goes to the shadow too, so it must not come while an update is pending.
    const mayUpdateAtStart = updates.some(
      ({ value }) => (value.process?.kind ?? "thread") === "thread",
    );
    if (initialized.length > 0 && mayUpdateAtStart) continue;
    const whole = design.storage.spanOfSignal(id);
    const copies = [whole, ...design.storage.mirrorsOf(whole)];
    // A glitch would have a combinational block undo a testbench's write to its output. So that such
    // a write lasts equally long with and without optimisation, the glitch is hidden in both.
    const isWanted = optimize || (design.testbench && mayGlitch(updates));
    const isUnseen = isWanted && !copies.some((span) => observability.isGlitchSeen(span));
    if (!isUnseen && !copies.every((span) => observability.isWithinLoop(span))) continue;
    const scattered = updates.some(({ value }) => value.computedWords);
    if (scattered && limbs * words > MOST_LIMBS_OF_AN_ARRAY_WRITE) continue;
    candidates.set(home, limbs * words * LIMB_BYTES);
  }
  return candidates;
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

function addressesOf(span: Span): number[] {
  return Array.from(
    { length: lastLimb(span) - firstLimb(span) + 1 },
    (_, i) => (firstLimb(span) + i) * LIMB_BYTES,
  );
}
