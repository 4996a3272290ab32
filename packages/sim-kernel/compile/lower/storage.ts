// Signals -> addresses. See image/limbs.ts for how a value lies in memory.
import type {
  NetSlice,
  Position,
  Signal,
  SignalId,
  SubroutineId,
  TargetPart,
} from "../../../verilog-parser/index.js";
import { Cell, CHUNK_SHIFT } from "../../image/abi.js";
import { LIMB_BYTES, limbCount } from "../../image/limbs.js";
import { constantWord, wordCount } from "../netlist/build.js";
import { append, type Span } from "../netlist/spans.js";
import type { Nets } from "./nets.js";

/** Where a signal lives. Spans number bits through all of memory: limb `n` has 32n to 32n + 31. */
export interface Place {
  /** For an automatic variable, a limb that holds nothing but stands for it in spans. */
  readonly address: number;
  /** The address of the signal that owns the storage: itself, or the one that it is an alias of. */
  readonly home: number;
  /** As stored: 32 for a real, which is one limb, and for an event, which is a count. */
  readonly width: number;
  readonly limbs: number;
  readonly words: number;
  /** For an automatic variable, its offset among the variables of a call. */
  readonly frameOffset: number | undefined;
}

/** Arrays of more limbs than this go after the other signals, which then stay close together. */
const LARGE_ARRAY = 256;

export class Storage {
  readonly signals: readonly Signal[];
  readonly places: readonly Place[];
  /** The signals that own storage, by ascending address. */
  readonly owners: SignalId[] = [];
  /** The automatic variables of each subroutine that has any, and the bytes that they take. */
  readonly frames = new Map<SubroutineId, { variables: SignalId[]; size: number }>();
  readonly arraysStart: number;
  readonly signalsEnd: number;
  /** A byte for each limb, and one for each chunk. See `MemoryMap`. */
  readonly overridden: number;
  readonly touched: number;
  /** Pairs of address and value, for the cells that do not start as 0. */
  readonly cells: number[] = [];
  /** The first free address. */
  end: number = Cell.end;
  /** From the home of a variable to those of its mirrors. See `Aliases.mirrors`. */
  readonly mirrors = new Map<number, number[]>();

  constructor({ signals, aliases }: Nets) {
    this.signals = signals;
    const places = new Array<Place>(signals.length);
    const roots = signals.map((_, signal) => aliases.rootOf({ signal, word: 0 }));
    const placeOwners = (large: boolean): number => {
      signals.forEach((signal, id) => {
        if (
          roots[id].signal !== id ||
          wordCount(signal) * limbCount(signal) > LARGE_ARRAY !== large
        )
          return;
        places[id] = this.place(signal, id);
      });
      return this.allocate(0, 8 << CHUNK_SHIFT);
    };
    this.arraysStart = placeOwners(false);
    this.signalsEnd = placeOwners(true);
    roots.forEach(({ signal, word }, id) => {
      const root = places[signal];
      if (signal !== id)
        places[id] = { ...root, address: root.address + word * root.limbs * LIMB_BYTES, words: 1 };
    });
    this.places = places;
    for (const [net, variable] of aliases.mirrors)
      append(this.mirrors, places[variable].home, places[net].home);
    this.overridden = this.allocate(this.signalsEnd / LIMB_BYTES);
    this.touched = this.allocate(this.signalsEnd >> CHUNK_SHIFT);
  }

  /** Static memory, filled with zeros. */
  allocate(bytes: number, alignment = 8): number {
    const address = Math.ceil(this.end / alignment) * alignment;
    this.end = address + bytes;
    return address;
  }

  initialize(address: number, value: number): void {
    this.cells.push(address, value);
  }

  /** The same bits in each mirror of the span's variable. */
  mirrorsOf({ home, low, high }: Span): readonly Span[] {
    const moved = (mirror: number): Span => ({
      home: mirror,
      low: low + (mirror - home) * 4,
      high: high + (mirror - home) * 4,
    });
    return this.mirrors.get(home)?.map(moved) ?? [];
  }

  addressOf(signal: SignalId, word: number): number {
    const { address, limbs } = this.places[signal];
    return address + word * limbs * LIMB_BYTES;
  }

  spanOfSignal(signal: SignalId): Span {
    const { address, home, width, limbs, words, frameOffset } = this.places[signal];
    const bits = frameOffset === undefined ? (words - 1) * limbs * 32 + width : 32;
    return { home, low: address * 4, high: address * 4 + bits };
  }

  /** Every bit that the reference may touch; undefined if it is wholly out of range. */
  spanOf(
    signal: SignalId,
    indices: readonly Position[],
    offset?: Position,
    width = 0,
  ): Span | undefined {
    const place = this.places[signal];
    const word = constantWord(this.signals[signal], indices);
    if (word === undefined || place.frameOffset !== undefined) return this.spanOfSignal(signal);
    if (word < 0) return undefined;
    const start = this.addressOf(signal, word) * 4;
    const whole = !offset || offset.value || place.width !== this.signals[signal].width;
    const low = whole ? 0 : Math.max(offset.bias, 0);
    const high = whole ? place.width : Math.min(offset.bias + width, place.width);
    return low < high ? { home: place.home, low: start + low, high: start + high } : undefined;
  }

  spanOfPart({ signal, indices, offset, width }: TargetPart): Span | undefined {
    return this.spanOf(signal, indices, offset, width);
  }

  spanOfSlice({ signal, word, offset, width }: NetSlice): Span {
    const place = this.places[signal];
    const low = this.addressOf(signal, word) * 4 + offset;
    return {
      home: place.home,
      low,
      high: low + (place.width === this.signals[signal].width ? width : place.width),
    };
  }

  private place(signal: Signal, id: SignalId): Place {
    const limbs = limbCount(signal);
    const words = wordCount(signal);
    const width = signal.real || signal.type === "event" ? 32 : signal.width;
    const bytes = words * limbs * LIMB_BYTES;
    let frameOffset: number | undefined;
    if (signal.automaticIn !== undefined) {
      const frame = this.frames.get(signal.automaticIn) ?? { variables: [], size: 0 };
      this.frames.set(signal.automaticIn, frame);
      frame.variables.push(id);
      frameOffset = frame.size;
      frame.size += bytes;
    }
    const address = this.allocate(frameOffset === undefined ? bytes : LIMB_BYTES);
    this.owners.push(id);

    return { address, home: address, width, limbs, words, frameOffset };
  }
}
