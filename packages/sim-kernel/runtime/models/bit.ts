// How a model reads and writes single four-state bits in memory, and watches them for the
// transitions that a path or a timing check cares about.
import type { NetSlice } from "../../../verilog-parser/index.js";
import { type Bit, bitsOf, LIMB_BYTES, limbCount, X } from "../../image/limbs.js";
import type { Machine } from "../interfaces/machine.js";

/** The address of the limb that holds the first bit of a slice. */
export function limbAddress({ design }: Machine, { signal, word, offset }: NetSlice): number {
  const info = design.signals[signal];
  return info.address + (word * limbCount(info) + (offset >>> 5)) * LIMB_BYTES;
}

/** The first bit of a slice, in a running simulation. */
export class BitProbe {
  private readonly address: number;
  private readonly shift: number;

  constructor(
    private readonly machine: Machine,
    slice: NetSlice,
  ) {
    this.address = limbAddress(machine, slice);
    this.shift = slice.offset & 31;
  }

  get isForced(): boolean {
    return ((this.machine.forcedBits(this.address) >>> this.shift) & 1) !== 0;
  }

  read(): Bit {
    const { words } = this.machine.memory;
    const at = this.address >>> 2;
    return ((words[at] >>> this.shift) & 1) | (((words[at + 1] >>> this.shift) & 1) << 1);
  }

  write(bit: Bit): void {
    const { shift } = this;
    this.machine.writeLimb(this.address, (bit & 1) << shift, (bit >>> 1) << shift, 1 << shift);
  }
}

export const EDGES = { posedge: ["01", "0x", "x1"], negedge: ["10", "1x", "x0"] };

/** Z counts as X in an edge. */
const LEVEL_NAMES = "01xx";

/** The function that it returns tells whether such a transition has come since it was last called. */
export function watchTransitions(
  machine: Machine,
  terminal: NetSlice,
  edges: readonly string[] | undefined,
): () => boolean {
  const probes = bitsOf(terminal).map((bit) => new BitProbe(machine, bit));
  const last: Bit[] = probes.map(() => X);
  // A bit for each of the sixteen pairs of values.
  let wanted = 0;
  for (let pair = 0; pair < 16; pair++) {
    const [from, to] = [pair >> 2, pair & 3];
    if (from !== to && (edges?.includes(LEVEL_NAMES[from] + LEVEL_NAMES[to]) ?? true))
      wanted |= 1 << pair;
  }
  if (probes.length === 1) return watchBit(probes[0], wanted);
  return () => {
    let seen = 0;
    for (let bit = 0; bit < probes.length; bit++) {
      const value = probes[bit].read();
      seen |= 1 << (4 * last[bit] + value);
      last[bit] = value;
    }
    return (seen & wanted) !== 0;
  };
}

/** Nearly every terminal is one bit, and a netlist has thousands: these do without arrays. */
function watchBit(probe: BitProbe, wanted: number): () => boolean {
  let last = X;
  return () => {
    const pair = 4 * last + (last = probe.read());
    return ((wanted >> pair) & 1) !== 0;
  };
}
