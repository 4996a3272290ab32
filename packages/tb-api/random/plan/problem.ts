// What remains to be solved at some point in a plan, and how deciding a gate adds to it.
import type { Int } from "../integers.js";
import { isGate } from "../model/choices.js";
import type { Clause, Element, Hard, Reset, Soft } from "../model/clauses.js";
import { Expansion, type ExpansionContext } from "../model/expansion.js";
import { type Givens, takesGivens } from "../model/givens.js";
import { isWithin } from "../model/slots.js";
import { type InlineTemplate, reload } from "../model/templates.js";
import type { Setbacks } from "../solver/group.js";
import type { Variable } from "../solver/terms/term.js";
import type { Work } from "../solver/work.js";
import type { Picks } from "./picks.js";
import type { Step } from "./step.js";

export interface Problem {
  /** Those still to be given values, calls included. Clauses may read others, which are known. */
  readonly variables: readonly Variable[];
  readonly clauses: readonly Clause[];
  /** The gates decided on the way here. */
  readonly gates: ReadonlyMap<Variable, Int>;
  /** All the variables given values on the way here, gates or not. */
  readonly chosen: readonly Variable[];
  /** The gates that have values, but stay among `variables` until what they decide is added. */
  readonly unopened: readonly Variable[];
  readonly enclosing: readonly Element[];
  /** Set where choosing the elements of a list in random order has failed. */
  readonly inTurn?: boolean;
  readonly resets: readonly Reset[];
}

export const NO_PROBLEM: Problem = {
  variables: [],
  clauses: [],
  gates: new Map(),
  chosen: [],
  unopened: [],
  enclosing: [],
  resets: [],
};

/** Where a draw has departed from the documented distribution: the clauses at fault, by warning. */
export interface Caveats {
  readonly "non-uniform"?: readonly Clause[];
  readonly "soft-undecided"?: readonly Clause[];
}

export function noteNonUniform(context: PlanContext, clauses: readonly Clause[]): void {
  context.caveats = { ...context.caveats, "non-uniform": clauses };
}

/** What all the steps of one model share. */
export interface PlanContext extends ExpansionContext {
  readonly work: Work;
  readonly inline: InlineTemplate;
  readonly givens: Givens;
  readonly picks: Picks;
  readonly setbacks: Map<Variable, Setbacks>;
  /** Sets of variables that have turned out to depend on each other through a list's callback. */
  readonly links: { readonly kind: "link"; readonly variables: readonly Variable[] }[];
  /** The clauses on which the solver last gave up. */
  stuckOn: readonly Hard[] | undefined;
  /** Replaced, never changed, so that a step which backtracks can put the old one back. */
  caveats: Caveats;
  plan(problem: Problem): Step;
}

/** What is left of the problem once these variables have values. */
export function afterChoosing(
  { choices }: PlanContext,
  problem: Problem,
  variables: readonly Variable[],
): Problem {
  const gates = variables.filter((variable) => isGate(choices.get(variable)));
  const done = new Set(variables.filter((variable) => !isGate(choices.get(variable))));
  return {
    ...problem,
    variables: problem.variables.filter((variable) => !done.has(variable)),
    chosen: [...problem.chosen, ...variables],
    unopened: [...problem.unopened, ...gates],
  };
}

/** The problem with an expansion's variables and clauses added. */
function merge(problem: Problem, expansion: Expansion): Problem {
  const resets = [...problem.resets, ...expansion.resets];
  const isReset = ({ priority, variables }: Soft): boolean => {
    const fields = variables.filter((variable) => variable.range);
    // Weights for a field take the place of an earlier default for that field alone.
    if (fields.length === 1 && priority < (expansion.weighted.get(fields[0]) ?? -Infinity))
      return true;
    return resets.some(
      (reset) => reset.priority > priority && fields.some((v) => isWithin(v, reset.field)),
    );
  };
  const clauses = [...problem.clauses, ...expansion.clauses].filter(
    (clause) => clause.kind !== "soft" || !isReset(clause),
  );
  const old = problem.variables.filter((variable) => !variable.computation);
  const calls = new Set(clauses.flatMap((clause) => clause.variables.filter((v) => v.computation)));
  return { ...problem, variables: [...old, ...expansion.variables, ...calls], clauses, resets };
}

/**
 * A step that expands the problem by `fill`, and follows the plan for the result. It expands
 * afresh whenever the callbacks of inline constraints give something of a new shape.
 * @param atLeast A length among the problem's gates that is only a lower bound.
 */
export function expandingStep(
  context: PlanContext,
  problem: Problem,
  fill: (into: Expansion) => void,
  plan: (expanded: Problem) => Step,
  atLeast?: Variable,
): Step {
  const structure = { decided: problem.gates, enclosing: problem.enclosing, atLeast };
  let isCurrent = (): boolean => false;
  let run: Step;
  const expand = (): void => {
    isCurrent = () => false;
    const expansion = new Expansion(context, structure);
    context.inline.takeUnrollings();
    fill(expansion);
    const unrollings = context.inline.takeUnrollings();
    const size = expansion.variables.length + 20 * expansion.clauses.length;
    context.work.spend(size);
    context.work.retained += size + 20;
    const scopes = expansion.structs.filter((scope) => takesGivens(scope.struct));
    const next = plan(merge(problem, expansion));
    isCurrent = unrollings.length > 0 ? () => reload(unrollings) : () => true;
    const fillFirst: Step = () => {
      for (const scope of scopes) context.givens.fill(scope);
      return next();
    };
    run = scopes.length > 0 ? fillFirst : next;
  };
  return () => {
    if (!isCurrent()) expand();
    return run();
  };
}
