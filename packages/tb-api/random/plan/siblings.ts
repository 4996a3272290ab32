// Chooses the same field in many elements of a list that constrain each other. It takes them in a
// new random order each draw, since those chosen last are left to make up any total.
import { type Domain, clip } from "../core/domain.js";
import { Propagator } from "../core/propagator.js";
import type { Variable } from "../core/term.js";
import type { Outcome } from "../core/work.js";
import { type Choice, Options } from "../model/choices.js";
import { isDirect } from "../model/clauses.js";
import { reduce } from "../solver/reduce.js";
import {
  InputCache,
  type PlanContext,
  type Problem,
  type Step,
  afterChoosing,
  bind,
  lazily,
  noteNonUniform,
} from "./problem.js";

/** Only bounds are checked on the way. After this many dead ends, the elements are taken in turn. */
const MOST_DEAD_ENDS = 64;
/** After this many draws in a row have needed that, random order is no longer tried. */
const MOST_MISSES = 3;
const MOST_VALUES_TRIED = 1000;

/** What the constraints leave for each variable, as others are chosen. */
interface Bounds {
  readonly domains: ReadonlyMap<Variable, Domain>;
  readonly state: Propagator;
  readonly start: number;
}

/** One variable's turn, with the points to return to when its value fails. */
interface Turn {
  readonly options: Options;
  readonly mark: number;
  readonly picked: number;
}

export class Siblings {
  private readonly bounds: InputCache<Partial<Bounds>>;
  private readonly rest: Step;
  private readonly inTurn: Step;
  private misses = 0;

  constructor(
    private readonly context: PlanContext,
    problem: Problem,
    private readonly siblings: readonly (readonly [Variable, Choice])[],
  ) {
    const { work } = context;
    const chosen = siblings.map(([variable]) => variable);
    this.rest = lazily(() => context.plan(afterChoosing(context, problem, chosen)));
    const inTurn = lazily(() => context.plan({ ...problem, inTurn: true }));
    this.inTurn = () => (noteNonUniform(context, problem.clauses), inTurn());
    const variables = problem.variables.filter((variable) => !variable.computation);
    const clauses = problem.clauses.filter(isDirect);
    this.bounds = new InputCache(clauses, variables, work, () => {
      const parts = reduce(variables, bind(clauses, variables), work);
      if (!parts) return {};
      const domains = new Map(parts.flatMap((part) => [...part.domains]));
      const terms = parts.flatMap((part) => part.terms);
      const state = new Propagator(domains, terms, work);
      return state.propagate() ? { domains, state, start: state.mark() } : {};
    });
  }

  readonly solve: Step = () => {
    const { picks } = this.context;
    const picked = picks.count;
    if (this.misses >= MOST_MISSES) return this.inTurn();
    const bounds = this.bounds.get();
    const outcome = bounds.state ? this.inRandomOrder(bounds as Bounds) : "none";
    if (outcome === "solved") this.misses = 0;
    if (outcome !== "unknown") return outcome;
    picks.count = picked;
    const second = this.inTurn();
    if (second === "solved") this.misses++;
    return second;
  };

  private inRandomOrder({ domains, state, start }: Bounds): Outcome {
    const { work, picks } = this.context;
    const order = work.bits.shuffle([...this.siblings]);
    const turns: Turn[] = [];
    state.undo(start);
    for (let at = 0, deadEnds = 0; deadEnds < MOST_DEAD_ENDS;) {
      if (at < order.length) {
        const [variable, choice] = order[at];
        const turn = (turns[at] ??= {
          options: new Options(clip(domains.get(variable)!, state.cell(variable))),
          mark: state.mark(),
          picked: picks.count,
        });
        if (turn.options.failed.size > MOST_VALUES_TRIED) return "unknown";
        const value = picks.next(variable, choice, turn.options);
        if (value !== undefined) {
          const fits = state.restrict(variable, BigInt(value), BigInt(value)) && state.propagate();
          if (fits) at++;
          else this.takeBack(turn, variable, state);
          continue;
        }
        if (turn.options.anyLeft()) return "unknown";
      } else {
        const outcome = this.rest();
        if (outcome !== "none") return outcome;
      }
      deadEnds++;
      turns.length = at--;
      if (at < 0) return "none";
      this.takeBack(turns[at], order[at][0], state);
    }
    return "unknown";
  }

  private takeBack({ options, mark, picked }: Turn, variable: Variable, state: Propagator): void {
    options.failed.add(variable.value);
    state.undo(mark);
    this.context.picks.count = picked;
  }
}
