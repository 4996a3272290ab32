// The state of one elaboration: what it was given, and the netlist as far as it is built.
import type { Diagnostics } from "../../diagnostics/collector.js";
import type { ObjectHeap } from "../../dynamic/heap.js";
import type { Process, SignalId, TypedSignal } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import type { JumpLabel } from "../../netlist/statement.js";
import type * as Structure from "../../netlist/structure.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Range } from "../../types/data-type.js";
import { TypeTable } from "../../types/type-table.js";
import type { Scope } from "./scope.js";
import type { Sharing } from "./sharing.js";
import type { Defparam, Routine } from "./symbols.js";

export interface ElaborationOptions {
  /** Empty for every module that nothing instantiates. */
  readonly top: readonly string[];
  /** Values for parameters of the top-level modules, by `NAME` or `top.NAME`. */
  readonly parameters: ReadonlyMap<string, Syntax.Expression>;
  readonly specify: boolean;
  readonly delays: "min" | "typ" | "max";
  /** Whether variables start as 0 in place of X. */
  readonly zeroInit?: boolean;
  /** For modules under no `timescale. */
  readonly defaultTimescale: Syntax.Timescale;
  /** Whether the user chose that, so that a module that relies on it needs no warning. */
  readonly timescaleChosen: boolean;
  /** False leaves the timing checks out of what `specify` applies. */
  readonly timingChecks: boolean;
}

/** For each jump that may be made, whether one has been. */
export type Jumps = Partial<Record<JumpLabel, { isUsed: boolean } | "out of a fork">>;

export class Design {
  readonly definitions = new Map<string, Syntax.Description>();
  readonly primitives = new Map<Syntax.Primitive, Structure.UdpDefinition>();
  /** Each gives a package's scope, which it makes at the first call. */
  readonly packages = new Map<string, { parts: readonly Syntax.Module[]; open: () => Scope }>();
  /** The packages that have been opened, with a scope for each stretch of text in `$unit`. */
  readonly packageParts: Scope[] = [];
  unit: Scope | undefined;
  readonly binds: { readonly syntax: Syntax.Bind; readonly scope: Scope }[] = [];
  readonly tops = new Map<string, Scope>();
  /** By id. */
  readonly scopes: Scope[] = [];
  readonly routines: Routine[] = [];
  /** Those that have been met and not yet tried, and all that have not found their parameter. */
  readonly freshDefparams: Defparam[] = [];
  readonly waitingDefparams = new Set<Defparam>();
  /** Until every instance exists and every declaration is sized, a hierarchical name means nothing. */
  hierarchyComplete = false;
  /** The finest time precision of any instance so far. */
  precision = Infinity;
  /** Under `@*`, gathers the signals that the controlled statement reads. */
  implicitReads: Set<SignalId> | undefined;
  /** The item that is being elaborated. An assertion in a procedure takes its clock from that. */
  currentItem: { readonly syntax: Syntax.ModuleItem; readonly scope: Scope } | undefined;
  /** Within a branch that can never run, whose errors are passed over. */
  inDeadCode = false;
  /** Where a `break`, `continue` or `return` would lead from the statement at hand. */
  jumps: Jumps = {};
  /** Present while a body is elaborated for several instances. */
  sharing: Sharing | undefined;
  /** The ranges that name no parameter, once they have been worked out. */
  readonly plainRanges = new Map<Syntax.Range, Range>();
  readonly assertionSerials = new Map<Syntax.Assertion, number>();
  /** Holds the constants of strings and containers, once the design has such a type. */
  heap: ObjectHeap | undefined;
  /** Within the brackets of a queue: what `$` stands for. */
  lastIndex: (() => Expression) | undefined;
  memoryChecks = 0;
  arrayBytes = 0;
  readsTriggered = false;
  /** Whether any instance so far is under a `timescale. */
  hasTimescale = false;

  readonly types = new TypeTable();
  readonly signals: TypedSignal[] = [];
  readonly processes: Process[] = [];
  readonly assignments: Structure.ContinuousAssignment[] = [];
  readonly connections: Structure.Connection[] = [];
  readonly gates: Structure.Gate[] = [];
  readonly switches: Structure.PassSwitch[] = [];
  readonly udps: Structure.UdpInstance[] = [];
  readonly paths: Structure.ModulePath[] = [];
  readonly timingChecks: Structure.TimingCheck[] = [];

  constructor(
    readonly options: ElaborationOptions,
    readonly diagnostics: Diagnostics,
  ) {}

  addSignal(signal: TypedSignal): SignalId {
    return this.signals.push(signal) - 1;
  }

  asDeadCode<T>(work: () => T): T {
    return this.withDeadCode(true, work);
  }

  /** For a declaration that is worked out at its first use, wherever that may be. */
  asLiveCode<T>(work: () => T): T {
    return this.withDeadCode(false, work);
  }

  private withDeadCode<T>(isDead: boolean, work: () => T): T {
    const outer = this.inDeadCode;
    this.inDeadCode = isDead;
    try {
      return work();
    } finally {
      this.inDeadCode = outer;
    }
  }

  /** Does some work with `implicitReads` set aside for another set, or for none. */
  gatheringReads<T>(reads: Set<SignalId> | undefined, work: () => T): T {
    const outer = this.implicitReads;
    this.implicitReads = reads;
    try {
      return work();
    } finally {
      this.implicitReads = outer;
    }
  }
}
