// The instances that share the body being elaborated. A parameter that differs among them stays a
// value of each instance, until something needs to know it: those that disagree then leave.
import type { ScopeId, SignalId } from "../../netlist/design.js";
import type { Constant, PerInstance, Sharers } from "../../netlist/expression.js";
import { perInstance, settled } from "../../netlist/nodes.js";
import type { Logic } from "../../values/logic.js";
import type { Scope } from "./scope.js";
import type { ParameterSymbol, Routine } from "./symbols.js";

/** What a module instance declares, in an order that is the same for all of one shape. */
export interface Declared {
  readonly module: Scope;
  /** Its own, and then those of the instances in it. */
  readonly scopes: ScopeId[];
  /** Its own, and the ports of the instances in it. */
  readonly signals: SignalId[];
  readonly parameters: ParameterSymbol[];
  readonly routines: Routine[];
  /** Those in it or on its ports, whose scopes, signals and parameters are listed with its own. */
  readonly interfaces: Set<Scope>;
}

/** Fewer instances are better off with a body each, whose parameters are folded into its code. */
const LEAST_INSTANCES_THAT_DIFFER = 8;

export class Sharing implements Sharers {
  ordinals: readonly number[];
  /** Those that have left, in groups that may still share among themselves. */
  readonly left: Declared[][] = [];
  /** Whether the body holds a constant that is not the same for all. */
  hasPerInstance = false;
  /** Set when the body turns out to depend on where it stands, as through a hierarchical name. */
  isRefused = false;
  /** While set, every parameter must be the same for all. */
  private isPinning = false;
  private readonly places: ReadonlyMap<ParameterSymbol, number>;

  constructor(readonly members: readonly Declared[]) {
    this.ordinals = members.map((_, ordinal) => ordinal);
    this.places = new Map(members[0].parameters.map((symbol, at) => [symbol, at]));
  }

  agreeOn(outcome: (ordinal: number) => unknown): void {
    const groups = new Map<unknown, number[]>();
    for (const ordinal of this.ordinals) {
      const key = outcome(ordinal);
      if (!groups.get(key)?.push(ordinal)) groups.set(key, [ordinal]);
    }
    const [staying, ...leaving] = groups.values();
    this.ordinals = staying;
    for (const group of leaving) this.left.push(group.map((ordinal) => this.members[ordinal]));
  }

  /** What the body gets for a parameter of the first instance, whose value is `own`. */
  valueOf(symbol: ParameterSymbol, own: Constant): Constant | PerInstance {
    if (symbol.scope.module.kind === "package") return own;
    const at = this.places.get(symbol);
    if (at === undefined) this.isRefused = true;
    if (at === undefined) return own;
    const valueIn = (ordinal: number): Logic =>
      this.members[ordinal].parameters[at].memo.value!.constant.value;
    const value = perInstance(this, valueIn, own);
    if (value.kind === "constant") return own;
    // A string may be a format.
    if (this.isPinning || own.isString || this.ordinals.length < LEAST_INSTANCES_THAT_DIFFER) {
      settled(value);
      return own;
    }
    this.hasPerInstance = true;
    return value;
  }

  pinning<T>(work: () => T): T {
    this.isPinning = true;
    try {
      return work();
    } finally {
      this.isPinning = false;
    }
  }
}
