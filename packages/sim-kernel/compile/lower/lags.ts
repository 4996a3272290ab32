// A net that copies a variable follows it a moment later, and one that shares its storage at once.
// This finds where SystemVerilog can tell the two apart, so that the copy must stay:
//
// - An `always_comb` that writes the variable and reads the net, as in a loop through another module,
//   must see the variable's last value only, and run again for it.
// - A variable's initial value is no event, but its arrival at a net wakes an `always @(net)`.
import { remember } from "../../../support/maps.js";
import {
  type Netlist,
  type Process,
  selectedBitsOf,
  type SignalId,
  signalIn,
  type Statement,
  UseFinder,
} from "../../../verilog-parser/index.js";
import type { Aliases } from "./aliases.js";

export class Lags {
  private readonly finder: UseFinder;
  private readonly initialized = new Set<SignalId>();
  private readonly writers = new Map<SignalId, Set<Process>>();

  constructor(
    private readonly netlist: Netlist,
    private readonly aliases: Aliases,
  ) {
    this.finder = new UseFinder(netlist.subroutines);
    netlist.signals.forEach(({ initial }, id) => initial && this.initialized.add(this.rootOf(id)));
    for (const process of netlist.processes) {
      if (process.kind !== "setup" && process.kind !== "combinational") continue;
      this.finder.through(process, ({ writes }, instance) => {
        for (const { part } of writes) {
          const variable = this.rootOf(signalIn(instance, part.signal));
          if (process.kind === "setup") this.initialized.add(variable);
          else remember(this.writers, variable, () => new Set()).add(process);
        }
      });
    }
  }

  get isEmpty(): boolean {
    return this.initialized.size + this.writers.size === 0;
  }

  /** The copies of such a signal can only be judged once all other nets have been joined. */
  mayMatterFor(source: SignalId): boolean {
    return this.initialized.has(source) || this.writers.has(source);
  }

  /** Returns a test of whether the net must lag behind the signal that it copies. */
  judge(): (source: SignalId, net: SignalId) => boolean {
    const waitedFor = new Set<SignalId>();
    const readers = new Map<SignalId, Set<Process>>();
    for (const process of this.netlist.processes) {
      if (process.kind === "always" ? process.keyword : process.kind !== "combinational") continue;
      this.finder.through(process, ({ reads, timed }, instance) => {
        const rootOf = (id: SignalId): SignalId => this.rootOf(signalIn(instance, id));
        if (process.kind === "combinational")
          for (const id of reads) remember(readers, rootOf(id), () => new Set()).add(process);
        for (const statement of timed)
          for (const id of levelsOf(statement)) waitedFor.add(rootOf(id));
      });
    }
    return (source, net) =>
      (this.initialized.has(source) && waitedFor.has(net)) ||
      [...(this.writers.get(source) ?? [])].some((process) => readers.get(net)?.has(process));
  }

  private rootOf(signal: SignalId): SignalId {
    return this.aliases.rootOf({ signal, word: 0 }).signal;
  }
}

/** The signals for any change of which the statement waits. */
function levelsOf(statement: Statement): readonly SignalId[] {
  if (statement.kind !== "timed" || statement.control.kind === "delay") return [];
  const { control } = statement;
  if (control.kind === "implicit") return control.signals;
  return control.terms.flatMap(({ edge, value }) =>
    edge === "change" ? (selectedBitsOf(value)?.read.signal ?? []) : [],
  );
}
