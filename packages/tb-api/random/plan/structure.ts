// Plans what follows from the value of a determinant: a list's elements, or a subtype's fields.
import { atMost, constant, variableTerm } from "../core/build.js";
import type { Variable } from "../core/term.js";
import type { Outcome } from "../core/work.js";
import { type ScalarField, ordinalRange } from "../language/fields.js";
import { type Int, toInt } from "../language/integers.js";
import { type Clause, type Pending, hard, isDirect, isSuffix } from "../model/clauses.js";
import type { Expansion } from "../model/expansion.js";
import { Replan } from "../model/lowering.js";
import { type ListSlot, type ScalarSlot, isWithin } from "../model/slots.js";
import { partition } from "../solver/reduce.js";
import { checkStep, leafStep } from "./leaf.js";
import {
  type PlanContext,
  type Problem,
  type Step,
  allOf,
  expandingStep,
  remembering,
} from "./problem.js";

/** Adds to a problem the fields and clauses that follow from the values of some determinants. */
class Expander {
  private readonly waiting: Clause[];
  private readonly suffixes = new Map<ListSlot, SuffixPlan>();

  constructor(
    private readonly context: PlanContext,
    private readonly problem: Problem,
    private readonly determinants: readonly Variable[],
  ) {
    const ours = new Set(determinants);
    this.waiting = problem.clauses.filter(
      (c) => "determinants" in c && c.determinants.some((g) => ours.has(g)),
    );
  }

  /** @param atLeast The determinant, if any, whose value is only a lower bound. */
  stepFor(values: readonly Int[], plan: (expanded: Problem) => Step, atLeast?: Variable): Step {
    const { context, problem } = this;
    const determinants = new Map(problem.determinants);
    this.determinants.forEach((determinant, i) => determinants.set(determinant, values[i]));
    const waiting = new Set(this.waiting);
    const rest: Problem = {
      ...problem,
      determinants,
      variables: problem.variables.filter((v) => v === atLeast || !determinants.has(v)),
      clauses: problem.clauses.filter((clause) => !waiting.has(clause)),
      unexpanded: [],
    };
    return expandingStep(context, rest, (into) => this.fill(into), plan, atLeast);
  }

  private fill(into: Expansion): void {
    for (const determinant of this.determinants) {
      const { open, list } = this.context.choices.get(determinant)!;
      const value = into.structure.decided.get(determinant)!;
      if (list) this.fillList(list, value as number, into);
      else open!(value, into);
    }
    for (const clause of this.waiting) {
      if ("resume" in clause && !isEach(clause)) clause.resume(into);
    }
  }

  private fillList(list: ListSlot, length: number, into: Expansion): void {
    const { context, problem, suffixes } = this;
    const eaches = this.waiting
      .filter(isEach)
      .filter(({ determinants }) => determinants[0] === list.length);
    const fill = (target: Expansion, from: number, end: number): void => {
      target.addElements(list, from, end);
      for (const each of eaches) each.resumeFor!(target, from, end);
    };
    const prefix = Math.min(length, context.prefixes.lengthOf(list));
    fill(into, 0, prefix);
    if (prefix === length) return;
    if (!suffixes.has(list)) {
      suffixes.set(list, new SuffixPlan(context, problem, list, eaches.length > 0, fill));
    }
    into.add(list.suffix);
    const solve = suffixes.get(list)!.stepFor(prefix, length);
    into.clauses.push({ kind: "suffix", variables: [list.suffix], list, length, solve });
  }
}

const isEach = (clause: Clause): clause is Pending =>
  clause.kind === "pending" && clause.resumeFor !== undefined;

/** Solves the problem at the values that these determinants have been given. */
export function determinedStep(
  context: PlanContext,
  problem: Problem,
  determinants: readonly Variable[],
): Step {
  const expander = new Expander(context, problem, determinants);
  const values = (): Int[] => determinants.map((determinant) => determinant.value);
  const stepFor = remembering<Int | string>(() =>
    expander.stepFor(values(), (expanded) => planOrReplan(context, expanded)),
  );
  return () => stepFor(determinants.length === 1 ? determinants[0].value : values().join())();
}

/**
 * For each length, a step that gives "none" only if no list of that length or more has a solution.
 * It solves just the constraints that all those lists have on their first elements.
 */
export function longerListsSteps(
  context: PlanContext,
  problem: Problem,
  determinant: Variable,
): (length: Int) => Step {
  const expander = new Expander(context, problem, [determinant]);
  const plan = (length: Int, expanded: Problem): Step => {
    const isForeign = foreignTest(expanded);
    const clauses = expanded.clauses.filter(isDirect).filter((c) => !c.variables.some(isForeign));
    clauses.push(hard(atMost(constant(BigInt(length)), variableTerm(determinant))));
    const variables = expanded.variables.filter((variable) => !variable.computation);
    return allOf([
      checkStep(clauses.filter((clause) => clause.variables.length === 0)),
      ...partition(variables, clauses, (clause) => clause.variables).flatMap((part) =>
        part.constraints.length ? leafStep(part.variables, part.constraints, context) : [],
      ),
      ...expanded.clauses.filter(isSuffix).map((suffix) => suffix.solve),
    ]);
  };
  return remembering((length) =>
    expander.stepFor([length], (each) => plan(length, each), determinant),
  );
}

/** Solves the elements of a list one by one, so that a new length needs next to no planning. */
class SuffixPlan {
  private readonly steps: Step[] = [];
  /** All that an element may depend on: what is the same at every length. */
  private readonly around: Problem;

  /** @param fill Adds some elements, and their constraints. */
  constructor(
    private readonly context: PlanContext,
    problem: Problem,
    private readonly list: ListSlot,
    private readonly constrained: boolean,
    private readonly fill: (into: Expansion, from: number, end: number) => void,
  ) {
    const chosen = problem.chosen.filter((variable) => variable !== list.length);
    this.around = { ...problem, variables: [], clauses: [], chosen, unexpanded: [] };
  }

  stepFor(from: number, end: number): Step {
    if (this.list.isPlain && !this.constrained) return this.freeStep(from, end);
    return () => {
      let outcome: Outcome = "solved";
      for (let i = from; i < end && outcome === "solved"; i++) {
        outcome = (this.steps[i] ??= this.elementStep(i))();
      }
      return outcome;
    };
  }

  private freeStep(from: number, end: number): Step {
    const { list } = this;
    const { work } = this.context;
    const [min, max] = ordinalRange(list.field.element as ScalarField).map(toInt);
    return () => {
      work.spend(end - from);
      for (let i = from; i < end; i++) {
        (list.at(i) as ScalarSlot).variable.value = work.bits.between(min, max);
      }
      return "solved";
    };
  }

  private elementStep(index: number): Step {
    const { context, around, list } = this;
    return expandingStep(
      context,
      { ...around, enclosing: [...around.enclosing, { list, index }] },
      (into) => this.fill(into, index, index + 1),
      (expanded) => planOrReplan(context, expanded),
    );
  }
}

/** Tells whether a variable is foreign: one that another part of the plan solves. */
function foreignTest({ variables, chosen }: Problem): (variable: Variable) => boolean {
  const ours = new Set([...variables, ...chosen]);
  return (variable) => variable.range !== undefined && !ours.has(variable);
}

function foreignIn(problem: Problem): Variable[] {
  const isForeign = foreignTest(problem);
  const unknown = new Set(problem.variables);
  return problem.clauses.flatMap((clause) => [
    ...clause.variables.filter(isForeign),
    // A determinant that another part expands is foreign even if it has its value.
    ...("determinants" in clause
      ? clause.determinants.filter((determinant) => !unknown.has(determinant))
      : []),
  ]);
}

/**
 * Plans a problem that has just been expanded. Nothing shows which fields a list's callback reads
 * until it has run, and by then the plan may have given one to another part. In that case, this
 * links the two parts and throws `Replan`.
 */
function planOrReplan(context: PlanContext, problem: Problem): Step {
  const foreign = foreignIn(problem);
  if (foreign.length === 0) return context.plan(problem);
  const { links, prefixes } = context;
  const { enclosing, determinants } = problem;
  const variables = [
    ...new Set(foreign),
    ...determinants.keys(),
    ...enclosing.map((e) => e.list.length),
  ];
  // Once linked, a knob is chosen ahead of the list, and the elements can still be solved alone.
  const isKnown = links.some((link) => variables.every((each) => link.variables.includes(each)));
  for (const { list, index } of isKnown ? enclosing.toReversed() : []) {
    const { name } = list.at(index);
    if (!foreign.every((variable) => isWithin(variable, name))) prefixes.grow(list);
  }
  links.push({ kind: "link", variables });
  throw new Replan();
}
