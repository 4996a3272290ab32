// The reports that ignore glitches: violations of `unique` and `priority`, and deferred assertions.
// See compile/generate/deferred.ts.
import { append } from "../../../support/maps.js";
import { Cell } from "../../image/abi.js";
import type { Instance } from "../state/instance.js";
import type { Memory } from "../state/memory.js";
import type { Agenda } from "./agenda.js";

interface Pending {
  readonly code: number;
  readonly row: number;
  readonly isFinal: boolean;
  readonly kept: { readonly address: number; readonly bytes: Uint8Array }[];
}

export class DeferredBlocks {
  /** In the order in which they were reached. */
  private readonly pending = new Set<Pending>();
  private readonly byOwner = new Map<number, Pending[]>();
  private last: Pending | undefined;

  constructor(
    private readonly memory: Memory,
    private readonly instance: Instance,
    private readonly agenda: Agenda,
  ) {}

  add(code: number, row: number, isFinal: boolean): void {
    const { words } = this.memory;
    this.last = { code, row, isFinal, kept: [] };
    this.pending.add(this.last);
    append(this.byOwner, words[Cell.deferrer >> 2] || words[Cell.current >> 2], this.last);
    words[Cell.deferred >> 2] = 1;
    this.agenda.stopRunningAhead();
  }

  keep(address: number, length: number): void {
    this.last!.kept.push({ address, bytes: this.memory.bytes.slice(address, address + length) });
  }

  /** These may hold handles of strings and containers. */
  keptWords(): Int32Array[] {
    return [...this.pending].flatMap(({ kept }) =>
      kept.map(({ bytes }) => new Int32Array(bytes.buffer)),
    );
  }

  drop(owner: number): void {
    for (const block of this.byOwner.get(owner) ?? []) this.pending.delete(block);
    this.byOwner.delete(owner);
  }

  /** Its blocks stay, and nothing can drop them any more. */
  disown(owner: number): void {
    this.byOwner.delete(owner);
  }

  /** Runs those that are due, even after $finish, and tells whether the design must settle again. */
  run(): boolean {
    if (this.memory.words[Cell.deferred >> 2] === 0) return false;
    const { memory, pending } = this;
    const early = [...pending].filter(({ isFinal }) => !isFinal);
    const due = early.length > 0 ? early : [...pending];
    let finished = memory.words[Cell.finished >> 2];
    for (const block of due) {
      pending.delete(block);
      for (const { address, bytes } of block.kept) memory.bytes.set(bytes, address);
      memory.words[Cell.finished >> 2] = 0;
      this.instance.functions.invoke(block.code, block.row);
      finished |= memory.words[Cell.finished >> 2];
    }
    memory.words[Cell.finished >> 2] = finished;
    memory.words[Cell.deferred >> 2] = Number(pending.size > 0);
    if (pending.size === 0) this.byOwner.clear();
    return due.length > 0;
  }
}
