// force, release, assign and deassign (9.3), from the design or from a testbench.
//
// An overridden limb holds the overriding value, so that reading it needs no check. Stores come
// here, and what they would have written is kept for the release.
import { Cell } from "../../image/abi.js";
import type { DesignImage, OverrideSite } from "../../image/image.js";
import { bitsAt, forEachPiece, mergeInto } from "./bits.js";
import type { Memory } from "./memory.js";
import type { Stores } from "./stores.js";

type Level = OverrideSite["level"];

interface Overridden {
  /** The bits that are held at each level. */
  readonly held: Record<Level, number>;
  /** The statements that hold them. A testbench's force has none. */
  readonly holders: Map<OverrideSite, number>;
  /** The two planes as they would be without a force. */
  readonly driven: Int32Array;
}

export class Overrides {
  private readonly limbs = new Map<number, Overridden>();

  constructor(
    private readonly image: DesignImage,
    private readonly memory: Memory,
    private readonly stores: Stores,
  ) {
    stores.writeMirror = (...limb): void => this.write(...limb);
  }

  get isEmpty(): boolean {
    return this.limbs.size === 0;
  }

  forcedBits(address: number): number {
    return this.limbs.get(address)?.held.force ?? 0;
  }

  /** An ordinary write from the host. */
  write(address: number, value: number, unknown: number, mask: number): void {
    const free = this.limbs.size === 0 ? mask : this.noteWrite(address, value, unknown, mask);
    this.stores.storeShadow(address, value, unknown, mask);
    this.stores.store(address, value, unknown, free);
  }

  /** An ordinary write from generated code. See `HostFunctions.filterStore`. */
  filterStore(address: number, mask: number): void {
    const { words } = this.memory;
    const free = this.noteWrite(address, words[Cell.limb >> 2], words[(Cell.limb >> 2) + 1], mask);
    mergeInto(words, Cell.limb, words[address >> 2], words[(address >> 2) + 1], ~free);
  }

  /** See `HostFunctions.override`. */
  execute(site: OverrideSite, source: number, refresh: boolean): void {
    const { words } = this.memory;
    let holding = 0;
    for (const { address, offset, width, from, net } of site.parts) {
      forEachPiece(address, offset, width, (limb, wanted, shift, done) => {
        if (site.width === 0) return this.release(site.level, limb, wanted, net);
        const mask = refresh ? wanted & (this.limbs.get(limb)?.holders.get(site) ?? 0) : wanted;
        holding |= mask;
        if (mask === 0) return;
        this.hold(
          site.level,
          limb,
          bitsAt(words, source, 0, from + done) << shift,
          bitsAt(words, source, 1, from + done) << shift,
          mask,
          site,
        );
      });
    }
    words[site.active >> 2] = holding;
  }

  hold(
    level: Level,
    address: number,
    value: number,
    unknown: number,
    mask: number,
    site?: OverrideSite,
  ): void {
    const limb = this.limbs.get(address) ?? this.begin(address);
    dropHolders(limb, level, mask);
    if (site) limb.holders.set(site, (limb.holders.get(site) ?? 0) | mask);
    const isNew = (limb.held[level] & mask) !== mask;
    limb.held[level] |= mask;
    if (level === "assign") mergeInto(limb.driven, 0, value, unknown, mask);
    this.stores.store(address, value, unknown, level === "force" ? mask : mask & ~limb.held.force);
    if (isNew) this.stores.reevaluateReaders(address);
  }

  /** A net goes back to its drivers' value. A variable keeps its own, unless an assign holds it. */
  release(level: Level, address: number, wanted: number, net: boolean): void {
    const limb = this.limbs.get(address);
    const mask = wanted & (limb?.held[level] ?? 0);
    if (!limb || mask === 0) return;
    dropHolders(limb, level, mask);
    limb.held[level] &= ~mask;
    if (level === "force") {
      this.stores.store(
        address,
        limb.driven[0],
        limb.driven[1],
        net ? mask : mask & limb.held.assign,
      );
      const [value, unknown] = this.memory.words.subarray(address >> 2);
      mergeInto(limb.driven, 0, value, unknown, mask);
      this.stores.storeShadow(address, value, unknown, mask);
      this.stores.reevaluateReaders(address);
    }
    if ((limb.held.force | limb.held.assign) !== 0) return;
    this.limbs.delete(address);
    this.memory.bytes[this.image.map.overridden + (address >> 3)] = 0;
  }

  private begin(address: number): Overridden {
    const limb = {
      held: { force: 0, assign: 0 },
      holders: new Map(),
      driven: this.memory.words.slice(address >> 2, (address >> 2) + 2),
    };
    this.limbs.set(address, limb);
    this.memory.bytes[this.image.map.overridden + (address >> 3)] = 1;
    return limb;
  }

  /** Notes an ordinary write, and returns the bits that it may change. */
  private noteWrite(address: number, value: number, unknown: number, mask: number): number {
    const limb = this.limbs.get(address);
    if (!limb) return mask;
    mergeInto(limb.driven, 0, value, unknown, mask & ~limb.held.assign);
    return mask & ~(limb.held.force | limb.held.assign);
  }
}

function dropHolders({ holders }: Overridden, level: Level, mask: number): void {
  for (const [site, bits] of holders) if (site.level === level) holders.set(site, bits & ~mask);
}
