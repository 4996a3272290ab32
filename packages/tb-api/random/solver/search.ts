// Randomised backtracking. It finds any solution that it has the effort to reach, and can prove
// that there is none, but it is not uniform.
import type { Domain } from "../core/domain.js";
import { Propagator } from "../core/propagator.js";
import { type Range, type Term, type Variable, evaluate, isFixed, only } from "../core/term.js";
import type { Outcome, Work } from "../core/work.js";
import { toInt } from "../language/integers.js";

const MOST_EFFORT = 12_000_000;
const MOST_RESAMPLING = 400_000;
const FIRST_RESTART = 32;
/** Variables with more values than this are taken in random order, the others fewest first. */
const MANY_VALUES = 64n;

/** A range still to be tried for a variable, from the state at `mark`. */
interface Branch extends Range {
  readonly variable: Variable;
  readonly mark: number;
}

export class Search {
  private readonly state: Propagator;
  private readonly choosable: Variable[];
  private readonly consistent: boolean;
  private readonly start: number;
  /** The values of each variable before any choice. */
  private readonly initial: ReadonlyMap<Variable, Range>;
  private resamplingHelps = true;

  /** @param ranges The results of calls are among these, each with a dummy range of two values. */
  constructor(
    ranges: ReadonlyMap<Variable, Range | Domain>,
    private readonly terms: readonly Term[],
    private readonly work: Work,
  ) {
    this.state = new Propagator(ranges, terms, work);
    this.consistent = this.state.propagate();
    this.start = this.state.mark();
    this.initial = new Map([...ranges.keys()].map((v) => [v, this.state.cell(v)]));
    this.choosable = [...ranges.keys()].filter((variable) => !variable.computation);
  }

  solve(effort = MOST_EFFORT): Outcome {
    if (!this.consistent) return "none";
    const limit = this.work.spent + effort;
    // An early bad choice can take for ever to refute, so start afresh now and then.
    for (let failures = FIRST_RESTART; this.work.spent < limit; failures *= 2) {
      const outcome = this.descend(failures, limit);
      if (outcome === "solved" && this.choosable.length === this.initial.size) this.resample(3);
      if (outcome !== "unknown") return outcome;
    }
    return "unknown";
  }

  /** Moves a solution that was found in another way towards a more typical one. */
  resampleValues(): void {
    const { state } = this;
    state.undo(this.start);
    for (const variable of this.choosable) state.assign(variable, only(BigInt(variable.value)));
    if (state.propagate()) this.resample(40);
  }

  private descend(failures: number, limit: number): Outcome {
    const { state } = this;
    state.undo(this.start);
    const order = this.work.bits.shuffle([...this.choosable]);
    const branches: Branch[] = [];
    for (let alive = true; failures > 0 && this.work.spent < limit;) {
      const variable = alive ? this.nextVariable(order) : undefined;
      if (variable) branches.push(...this.branchesOf(variable));
      else if (alive && this.accept()) return "solved";
      else failures--;
      const branch = branches.pop();
      if (!branch) return "none";
      state.undo(branch.mark);
      alive = state.restrict(branch.variable, branch.min, branch.max) && state.propagate();
    }
    return "unknown";
  }

  private nextVariable(order: readonly Variable[]): Variable | undefined {
    let best: Variable | undefined;
    let fewest = MANY_VALUES;
    this.work.spend(order.length >> 1);
    for (const variable of order) {
      if (isFixed(this.state.cell(variable))) continue;
      const size = this.state.size(variable);
      if (size < fewest) [best, fewest] = [variable, size];
    }
    if (best) return best;
    const open = order.filter((variable) => !isFixed(this.state.cell(variable)));
    return open[open.length && this.work.bits.below(open.length)];
  }

  /**
   * Splits a variable's range at a random value. They go on a stack, so the value is tried first.
   */
  private branchesOf(variable: Variable): Branch[] {
    const { state } = this;
    const { min, max } = state.cell(variable);
    const value = state.draw(variable);
    const sides = [
      { min, max: value - 1n },
      { min: value + 1n, max },
    ];
    if (state.draw(variable) < value) sides.reverse();
    const mark = state.mark();
    return [...sides, only(value)]
      .filter((range) => range.min <= range.max)
      .map((range) => ({ variable, mark, min: range.min, max: range.max }));
  }

  /** Gives the variables their values, and checks them without relying on the propagator. */
  private accept(): boolean {
    for (const variable of this.initial.keys())
      variable.value = toInt(this.state.cell(variable).min);
    return this.terms.every(evaluate);
  }

  /**
   * Variables that are chosen early take more than their share of a sum or a range. Choosing
   * random pairs again, with the rest held still, evens much of that out.
   */
  private resample(movesEach: number): void {
    if (!this.resamplingHelps || this.choosable.length < 3) return;
    const { state, choosable, work } = this;
    const found = choosable.map((variable) => variable.value);
    const limit = work.spent + MOST_RESAMPLING;
    for (let move = 0; move < movesEach * choosable.length && work.spent < limit; move++) {
      const pair = [0, 1].map(() => choosable[work.bits.below(choosable.length)]);
      const mark = state.mark();
      for (const variable of pair) state.assign(variable, this.initial.get(variable)!);
      const choose = (variable: Variable): boolean => {
        const value = state.draw(variable);
        return state.restrict(variable, value, value) && state.propagate();
      };
      if (!(state.propagate() && pair.every(choose))) state.undo(mark);
    }
    const isValid = this.accept();
    this.resamplingHelps = choosable.length < 16 || choosable.some((v, i) => v.value !== found[i]);
    if (!isValid) choosable.forEach((variable, i) => (variable.value = found[i]));
  }
}
