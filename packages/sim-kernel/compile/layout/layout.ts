// Storage and schedule -> addresses. docs/architecture.md has a map of the memory.
import type { SignalId } from "../../../verilog-parser/index.js";
import { Activation, Cell, CHUNK_SHIFT } from "../../image/abi.js";
import { LIMB_BYTES } from "../../image/limbs.js";
import type { Storage } from "../lower/storage.js";
import type { Span } from "../netlist/spans.js";
import type { Schedule } from "../order/index.js";

/** Arrays of more limbs than this go after the other signals, which then stay close together. */
const LARGE_ARRAY = 256;

export class Layout {
  readonly arraysStart: number;
  readonly signalsEnd: number;
  /** A byte for each limb, and one for each chunk. See `MemoryMap`. */
  readonly overridden: number;
  readonly touched: number;
  /** The signals that own storage, by ascending address. */
  readonly homes: SignalId[] = [];
  /** Pairs of address and value, for the cells that do not start as 0. */
  readonly cells: number[] = [];

  /** By home. A register with no shadow has 0. */
  private readonly signals: Int32Array;
  private readonly shadows: Int32Array;
  private readonly scheduled = new Map<object, number>();
  /** The first free address. */
  private end: number = Cell.end;

  constructor(storage: Storage, { dataflow, domains, shadows, waits }: Schedule) {
    const limbsOf = (home: SignalId): number => Math.ceil(storage.spanOfSignal(home).high / 32);
    const placeSignals = (large: boolean): number => {
      for (const home of storage.owners) {
        if (limbsOf(home) > LARGE_ARRAY !== large) continue;
        this.signals[home] = this.allocate(limbsOf(home) * LIMB_BYTES);
        this.homes.push(home);
      }
      return this.allocate(0, 8 << CHUNK_SHIFT);
    };
    this.signals = new Int32Array(storage.signals.length);
    this.arraysStart = placeSignals(false);
    this.signalsEnd = placeSignals(true);
    this.overridden = this.allocate(this.signalsEnd / LIMB_BYTES);
    this.touched = this.allocate(this.signalsEnd >> CHUNK_SHIFT);

    this.shadows = new Int32Array(storage.signals.length);
    for (const home of shadows.flags.keys())
      this.shadows[home] = this.allocate(limbsOf(home) * LIMB_BYTES);
    for (const { domain } of domains) this.scheduled.set(domain, this.allocate(Activation.size));
    for (const list of waits.lists) this.scheduled.set(list, this.allocate(4, 4));
    for (const groups of [shadows.commits, ...domains.map(({ sleepers }) => sleepers), dataflow]) {
      const words = groups.map(({ word }) => word);
      for (const flags of new Set([...words, ...words.flatMap(({ summary }) => summary ?? [])])) {
        // A sweep relies on its words, and then its summaries, following each other.
        const address = this.allocate(4, 4);
        this.scheduled.set(flags, address);
        if (flags.dirty !== 0) this.initialize(address, flags.dirty);
      }
    }
  }

  /** The address of the limb in which the span starts. */
  addressOf(span: Pick<Span, "home" | "low">): number {
    return this.signals[span.home] + Math.floor(span.low / 32) * LIMB_BYTES;
  }

  /** How far beyond a register its shadow lies, or 0 if it has none. */
  shadowDistance(home: SignalId): number {
    return this.shadows[home] && this.shadows[home] - this.signals[home];
  }

  /** The address of a flag word, a summary, a domain's static activation or a wait list's head. */
  cellOf(item: object): number {
    return this.scheduled.get(item) as number;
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
}
