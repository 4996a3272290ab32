// How a model reads and writes single four-state bits in memory.
import type { NetSlice } from "../../../verilog-parser/index.js";
import { type Bit, LIMB_BYTES, limbCount } from "../../image/limbs.js";
import type { Machine } from "../machine.js";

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
