// Which signals, and which words of arrays, go into a wave file.
import { isTopModule, type ScopeId, type SignalId } from "../../../verilog-parser/index.js";
import type { DesignInfo } from "../../image/info.js";

export class Selection {
  /** The row-major positions of each chosen signal's words. A plain signal has only word 0. */
  readonly words = new Map<SignalId, Set<number> | "all">();
  private readonly children: ScopeId[][];
  private readonly signals: SignalId[][];

  constructor(private readonly design: DesignInfo) {
    this.children = design.scopes.map(() => []);
    this.signals = design.scopes.map(() => []);
    design.scopes.forEach(
      ({ parent }, id) => parent !== undefined && this.children[parent].push(id),
    );
    design.signals.forEach(({ scope }, id) => this.signals[scope].push(id));
  }

  /** Adds every top-level module, as `addScope` does. */
  addDesign(levels: number, withArrays: boolean): void {
    this.design.scopes.forEach((scope, id) => {
      if (isTopModule(scope)) this.addScope(id, levels, withArrays);
    });
  }

  /** Adds a scope's signals, and `levels - 1` levels of instances below it; with 0, all levels. */
  addScope(scope: ScopeId, levels: number, withArrays: boolean): void {
    for (const signal of this.signals[scope]) {
      const { dimensions, direction } = this.design.signals[signal];
      if (withArrays || dimensions.length === 0 || direction) this.addSignal(signal);
    }
    for (const child of this.children[scope]) {
      if (this.design.scopes[child].kind !== "module") this.addScope(child, levels, withArrays);
      else if (levels !== 1) this.addScope(child, levels - 1, withArrays);
    }
  }

  addSignal(signal: SignalId): void {
    if (this.canDump(signal)) this.words.set(signal, "all");
  }

  addWord(signal: SignalId, word: number): void {
    const words = this.words.get(signal) ?? new Set();
    if (this.canDump(signal) && words !== "all") this.words.set(signal, words.add(word));
  }

  private canDump(signal: SignalId): boolean {
    const { hidden, address } = this.design.signals[signal];
    return !hidden && address >= 0;
  }
}
