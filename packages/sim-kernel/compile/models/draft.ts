// A netlist to which a pass is adding hidden nets, assignments and model processes.
import type {
  ContinuousAssignment,
  Delays,
  Expression,
  Netlist,
  NetSlice,
  ScopeId,
  Signal,
  SourceLocation,
} from "../../../verilog-parser/index.js";
import { sliceOf } from "../netlist/build.js";
import type { ModelProcess } from "./index.js";

/** The item of the source that something hidden is made for. */
export interface Origin {
  readonly scope: ScopeId;
  readonly location: SourceLocation;
}

export class Draft {
  /** The netlist's, and the hidden ones after them. */
  readonly signals: Signal[];
  /** The new ones only. */
  readonly assignments: ContinuousAssignment[] = [];
  readonly models: ModelProcess[] = [];

  constructor(netlist: Netlist) {
    this.signals = [...netlist.signals];
  }

  /** Adds a hidden wire, and returns all of its first word. */
  addNet({ scope, location }: Origin, width: number, details: Partial<Signal> = {}): NetSlice {
    const count = this.signals.push({
      name: "(hidden)",
      kind: "net",
      type: "wire",
      dimensions: [],
      hidden: true,
      signed: false,
      real: false,
      scope,
      location,
      width,
      ...details,
    });
    return { signal: count - 1, word: 0, offset: 0, width };
  }

  assign(
    { scope, location }: Origin,
    target: NetSlice,
    value: Expression,
    details: Partial<ContinuousAssignment> = {},
  ): void {
    const origin = "assign";
    this.assignments.push({
      target: [target],
      value,
      delays: [],
      origin,
      scope,
      location,
      ...details,
    });
  }

  /** Bits that always hold the value of an expression, so that a model can read it. */
  tap(origin: Origin, value: Expression, delays: Delays = []): NetSlice {
    const named = delays.length === 0 && sliceOf(this.signals, value);
    if (named) return named;
    const net = this.addNet(origin, value.width, { real: value.real });
    this.assign(origin, net, value, { delays });
    return net;
  }
}
