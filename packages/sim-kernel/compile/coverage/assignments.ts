// Continuous assignments -> points whose counts are read off signals that toggle counting watches.
// A process that counted each evaluation would cost several times as much as the assignment.
import {
  type Conditional,
  type ContinuousAssignment,
  type Expression,
  Logic,
  type Netlist,
  type Process,
  type ScopeId,
  type Signal,
  type SignalId,
  vectorType,
} from "../../../verilog-parser/index.js";
import type { CoveragePoints, Selection } from "../../image/coverage-points.js";
import { bitwise, constant, readSlice, sliceOf } from "../netlist/build.js";
import { choicesOf, fixedTruth, isPure, negation, readsOf } from "./analysis.js";
import type { Counters } from "./counters.js";
import { blockOf } from "./statements.js";

export class AssignmentInstrumenter {
  /** The netlist's, and the added ones after them. */
  readonly signals: Signal[];
  readonly assignments: ContinuousAssignment[];
  readonly watchers: Process[] = [];
  readonly changes: CoveragePoints["changes"][number][] = [];
  readonly selections: Selection[] = [];

  constructor(
    netlist: Netlist,
    private readonly counters: Counters,
    private readonly toggled: ReadonlySet<SignalId>,
  ) {
    this.signals = [...netlist.signals];
    this.assignments = [...netlist.assignments];
    for (const assignment of netlist.assignments) {
      if (assignment.origin === "assign") this.add(assignment);
    }
  }

  private add({ scope, location, target, value }: ContinuousAssignment): void {
    const reads = readsOf(value);
    if (reads.length === 0) return;
    const count = this.counters.newCount(location);
    this.counters.addLine(scope, location, count.counter);
    this.addChoices(scope, value);

    // Arrays, integers and reals are not watched. The target stands in for them, if it is.
    const operands = reads.map(({ signal }) => signal);
    const isToggled = (signal: SignalId): boolean => this.toggled.has(signal);
    const targets = target.flatMap(({ signal }) => signal ?? []).filter(isToggled);
    if (operands.every(isToggled)) {
      this.changes.push({ counter: count.counter, signals: operands });
    } else if (targets.length > 0) {
      const signals = [...operands.filter(isToggled), ...targets];
      this.changes.push({ counter: count.counter, signals });
    } else {
      const terms = reads.map((read) => ({ edge: "change" as const, value: read }));
      const control = { kind: "events" as const, terms };
      const body = { kind: "timed" as const, control, body: blockOf([count], location), location };
      this.watchers.push({ kind: "always", scope, location, body });
    }
  }

  /** `reached` is 1 while the value is selected, and absent if it always is. */
  private addChoices(scope: ScopeId, value: Expression, reached?: Expression): void {
    for (const choice of choicesOf(value)) {
      const truth = fixedTruth(choice.condition);
      if (truth !== undefined) {
        this.addChoices(scope, truth ? choice.whenTrue : choice.whenFalse, reached);
      } else if (isPure(choice.condition)) {
        this.addChoices(scope, choice.condition, reached);
        this.addChoice(scope, choice, reached);
      }
    }
  }

  private addChoice(scope: ScopeId, choice: Conditional, reached?: Expression): void {
    const { condition, whenTrue, whenFalse, location } = choice;
    // A choice by one watched bit, with no choice around or in it, needs no net of its own.
    const slice = sliceOf(this.signals, condition);
    const isAlone = !reached && [whenTrue, whenFalse].every((arm) => choicesOf(arm).length === 0);
    const direct = isAlone && slice?.width === 1 && this.toggled.has(slice.signal);
    const signal = direct ? slice.signal : this.addArmsNet(scope, condition, reached);
    const decision = this.counters.newDecision();
    const arms = [
      ["?: true", whenTrue, 1],
      ["?: false", whenFalse, 0],
    ] as const;
    for (const [arm, value, truth] of arms) {
      const { counter } = this.counters.addBranch(scope, value.location, decision, arm);
      if (direct) {
        this.selections.push({ counter, signal, bit: slice.offset, level: truth });
      } else {
        this.selections.push({ counter, signal, bit: truth, level: 1 });
        const bit = { signal, word: 0, offset: truth, width: 1 };
        this.addChoices(scope, value, readSlice(this.signals, bit, location));
      }
    }
  }

  /** A hidden net that holds {true arm selected, false arm selected}. An X selects neither. */
  private addArmsNet(scope: ScopeId, condition: Expression, reached?: Expression): SignalId {
    const { location } = condition;
    const signal = this.signals.length;
    const net = { kind: "net", type: "wire", dimensions: [], hidden: true } as const;
    this.signals.push({ name: "(arms)", scope, location, ...net, ...vectorType(2) });
    const parts = [0n, 1n].map((negated) => {
      const is = bitwise("===", negation(condition), constant(new Logic(1, negated), location));
      return reached ? bitwise("&", reached, is) : is;
    });
    const target = [{ signal, word: 0, offset: 0, width: 2 }];
    const value: Expression = { kind: "concat", parts, count: 1, ...vectorType(2), location };
    this.assignments.push({ target, value, delays: [], origin: "assign", scope, location });
    return signal;
  }
}
