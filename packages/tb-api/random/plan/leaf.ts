// The steps at the leaves of a plan: they draw uniformly from the solutions of hard clauses.
import { type Term, type Variable, evaluate, sizeOf, variablesOf } from "../core/term.js";
import type { Work } from "../core/work.js";
import { toInt } from "../language/integers.js";
import type { Hard } from "../model/clauses.js";
import { Group, type History, newHistory } from "../solver/group.js";
import { reduce } from "../solver/reduce.js";
import { Limits } from "./limits.js";
import {
  InputCache,
  type PlanContext,
  type Step,
  allOf,
  bind,
  lazily,
  noteNonUniform,
} from "./problem.js";

const PLAIN_TRIES = 32;
/** Plain draws that keep failing are tried less and less often, down to once in this many items. */
const LONGEST_PAUSE = 255;

/** Draws variables that nothing constrains. */
export function freeStep(variables: readonly Variable[], work: Work): Step {
  const lows = variables.map(({ range }) => toInt(range!.min));
  const highs = variables.map(({ range }) => toInt(range!.max));
  return () => {
    work.spend(variables.length);
    for (let i = 0; i < variables.length; i++) {
      variables[i].value = work.bits.between(lows[i], highs[i]);
    }
    return "solved";
  };
}

/** Checks clauses whose variables are all known. */
export function checkStep(clauses: readonly Hard[]): Step {
  return () => (clauses.every(({ term }) => evaluate(term)) ? "solved" : "none");
}

/** Runs a step, and leaves its clauses on record if the solver gives up in it. */
export function recordingFailure(step: Step, clauses: readonly Hard[], context: PlanContext): Step {
  return () => {
    const before = context.stuckOn;
    context.stuckOn = clauses;
    const outcome = step();
    if (outcome !== "unknown") context.stuckOn = before;
    return outcome;
  };
}

/** Each variable's own limits, and the constraints that those do not ensure. */
function limitsOf(
  variables: readonly Variable[],
  clauses: readonly Hard[],
): { limits: Limits[]; unmet: Term[] } {
  const own = new Map<Variable, Term[]>(variables.map((variable) => [variable, []]));
  const shared: Term[] = [];
  for (const { term } of clauses) {
    const unknown = variablesOf(term).filter((variable) => own.has(variable));
    (unknown.length === 1 ? own.get(unknown[0])! : shared).push(term);
  }
  const limits = [...own].map(([variable, terms]) => new Limits(variable, terms));
  return { limits, unmet: [...shared, ...limits.flatMap((each) => each.unmet)] };
}

export function leafStep(
  variables: readonly Variable[],
  clauses: readonly Hard[],
  context: PlanContext,
): Step {
  const { work } = context;
  const { limits, unmet } = limitsOf(variables, clauses);
  const draw = (): boolean => limits.every((each) => each.draw(work.bits));
  if (unmet.length === 0 && limits.length === 1) {
    const [only] = limits;
    return () => (only.draw(work.bits) ? "solved" : "none");
  }
  const thorough = lazily(() => solverStep(variables, clauses, context));
  const unknown = new Set(variables);
  const varies = clauses.some((clause) => clause.variables.some((each) => !unknown.has(each)));
  if (!varies) return thorough;
  // The solvers must be set up again for each new run-time value, so try a few plain draws first.
  const cost = clauses.reduce((total, { term }) => total + sizeOf(term), 0);
  let [pause, nextPause] = [0, 0];
  return () => {
    if (pause-- > 0) return thorough();
    for (let tries = 0; tries < PLAIN_TRIES; tries++) {
      work.spend(cost);
      if (!draw()) return "none";
      if (!unmet.every(evaluate)) continue;
      nextPause >>= 1;
      return "solved";
    }
    pause = nextPause;
    nextPause = Math.min(2 * nextPause + 1, LONGEST_PAUSE);
    return thorough();
  };
}

function solverStep(
  variables: readonly Variable[],
  clauses: readonly Hard[],
  context: PlanContext,
): Step {
  const { work } = context;
  const historyOf = (first: Variable): History => {
    if (!context.histories.has(first)) {
      context.histories.set(first, newHistory());
    }
    return context.histories.get(first)!;
  };
  const solvers = new InputCache<Step>(clauses, variables, work, () => {
    const parts = reduce(variables, bind(clauses, variables), work);
    if (!parts) return () => "none";
    return allOf(
      parts.map((part): Step => {
        const [[first, domain]] = part.domains;
        if (part.terms.length === 0)
          return () => ((first.value = domain.draw(work.bits)), "solved");
        const group = new Group(part, historyOf(first), work);
        return () => {
          const outcome = group.solve();
          if (outcome === "solved" && !group.wasUniform) noteNonUniform(context, clauses);
          return outcome;
        };
      }),
    );
  });
  const solve: Step = () => {
    const outcome = solvers.get()();
    // The solvers work on simplified terms, so check their answer against the originals.
    if (outcome === "solved" && !clauses.every(({ term }) => evaluate(term))) {
      throw new Error("a bug in tsim: the solver's answer breaks a hard constraint");
    }
    return outcome;
  };
  return recordingFailure(solve, clauses, context);
}
