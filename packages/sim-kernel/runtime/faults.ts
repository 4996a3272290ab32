// Switches a planted fault on, and watches what faults do.
import { countersOfFault } from "../image/faults.js";
import type { DesignImage } from "../image/image.js";
import { LIMB_BYTES, limbCount } from "../image/limbs.js";
import { signalPath } from "../image/names.js";
import type { FaultTrace } from "./interfaces/simulation.js";
import type { Kernel } from "./kernel/kernel.js";
import { Tape } from "./kernel/tape.js";

/** Must be made before the first time step. */
export class Faults {
  /** For each limb of a port, a hash of its changes and their times, in two halves. */
  private readonly hashes = new Map<number, Int32Array>();
  private readonly limbsOfPorts: number[][] = [];

  constructor(
    private readonly kernel: Kernel,
    private readonly planted: NonNullable<DesignImage["mutation"]>,
  ) {
    const { fault, traceFaults, recordTape } = kernel.options;
    const { probing } = planted;
    if (fault !== undefined)
      kernel.memory.words[this.wordOf(countersOfFault(probing, fault).on)] = 1;
    else if (traceFaults) kernel.memory.words[this.wordOf(probing)] = 1;
    if (traceFaults) this.watchPorts();
    if (traceFaults && recordTape) kernel.tape = new Tape(kernel, planted.ports);
  }

  read(): FaultTrace {
    const { faults, probing, ports } = this.planted;
    const { memory, design } = this.kernel;
    const where = (which: "reached" | "active"): number[] =>
      [...faults.keys()].filter(
        (index) => memory.words[this.wordOf(countersOfFault(probing, index)[which])] !== 0,
      );
    const digests = this.limbsOfPorts.map((limbs, at) => {
      const sum = new Int32Array(2);
      for (const limb of limbs) for (const half of this.hashes.get(limb)!) mix(sum, half);
      return [signalPath(design, ports[at]), Buffer.from(sum.buffer).toString("hex")];
    });
    return {
      reached: where("reached"),
      active: where("active"),
      ports: Object.fromEntries(digests),
    };
  }

  private wordOf(counter: number): number {
    return (this.planted.address + 8 * counter) >> 2;
  }

  private watchPorts(): void {
    const { kernel, hashes } = this;
    for (const id of this.planted.ports) {
      const signal = kernel.design.signals[id];
      const count = signal.dimensions.reduce(
        (limbs, { left, right }) => limbs * (Math.abs(left - right) + 1),
        limbCount(signal),
      );
      const limbs = Array.from({ length: count }, (_, at) => signal.address + at * LIMB_BYTES);
      for (const limb of limbs) hashes.set(limb, new Int32Array(2));
      this.limbsOfPorts.push(limbs);
      kernel.track(signal.address, count);
    }
    kernel.observe((changed, count) => {
      const { memory, agenda } = kernel;
      for (let at = 0; at < count; at++) {
        const hash = hashes.get(changed[at]);
        if (!hash) continue;
        mix(hash, agenda.low);
        mix(hash, agenda.high);
        mix(hash, memory.words[changed[at] >> 2]);
        mix(hash, memory.words[(changed[at] >> 2) + 1]);
      }
    });
  }
}

function mix(hash: Int32Array, word: number): void {
  const first = Math.imul(hash[0] ^ word, 0x9e3779b1) + 1;
  hash[0] = first ^ (first >>> 15);
  hash[1] = Math.imul(hash[1] ^ hash[0], 0x85ebca6b) + (hash[1] >>> 13);
}
