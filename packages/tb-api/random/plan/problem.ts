// A plan is a tree of steps, each of which gives some variables their values. A problem is what
// remains to be solved at some point in that tree.
import { constant, substitute } from "../core/build.js";
import { type Term, type Variable, conjunctsOf, variablesOf } from "../core/term.js";
import type { Outcome, Work } from "../core/work.js";
import type { Int } from "../language/integers.js";
import { type Picks, isDeterminant } from "../model/choices.js";
import type { Clause, Element, Hard, Reset, Soft } from "../model/clauses.js";
import { Expansion, type ExpansionContext } from "../model/expansion.js";
import { type Givens, isWithin, takesGivens } from "../model/slots.js";
import { type InlineTemplate, reload } from "../model/templates.js";
import type { History } from "../solver/group.js";

export interface Problem {
  /** Those still to be given values, calls included. Clauses may read others, which are known. */
  readonly variables: readonly Variable[];
  readonly clauses: readonly Clause[];
  /** The determinants decided on the way here. */
  readonly determinants: ReadonlyMap<Variable, Int>;
  /** All the variables given values on the way here, determinants or not. */
  readonly chosen: readonly Variable[];
  /** Determinants that have values, but stay among `variables` until they are expanded. */
  readonly unexpanded: readonly Variable[];
  readonly enclosing: readonly Element[];
  /** Set where choosing the elements of a list in random order has failed. */
  readonly inTurn?: boolean;
  readonly resets: readonly Reset[];
}

export const NO_PROBLEM: Problem = {
  variables: [],
  clauses: [],
  determinants: new Map(),
  chosen: [],
  unexpanded: [],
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
  readonly histories: Map<Variable, History>;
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
  const determinants = variables.filter((variable) => isDeterminant(choices.get(variable)));
  const done = new Set(variables.filter((variable) => !isDeterminant(choices.get(variable))));
  return {
    ...problem,
    variables: problem.variables.filter((variable) => !done.has(variable)),
    chosen: [...problem.chosen, ...variables],
    unexpanded: [...problem.unexpanded, ...determinants],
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
 * @param atLeast A length among the problem's determinants that is only a lower bound.
 */
export function expandingStep(
  context: PlanContext,
  problem: Problem,
  fill: (into: Expansion) => void,
  plan: (expanded: Problem) => Step,
  atLeast?: Variable,
): Step {
  const structure = { decided: problem.determinants, enclosing: problem.enclosing, atLeast };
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

export type Step = () => Outcome;

/** Steps that do not depend on each other. A proof of no solution outweighs giving up. */
export function allOf(steps: readonly Step[]): Step {
  if (steps.length === 1) return steps[0];
  return () => {
    let outcome: Outcome = "solved";
    for (const step of steps) {
      const each = step();
      if (each === "none") return each;
      if (each === "unknown") outcome = each;
    }
    return outcome;
  };
}

/** A step that is planned when it is first needed. */
export function lazily(plan: () => Step): Step {
  let step: Step | undefined;
  return () => (step ??= plan())();
}

/** A step for each key, planned when it is first needed. */
export function remembering<K>(plan: (key: K) => Step): (key: K) => Step {
  const steps = new Map<K, Step>();
  return (key) => steps.get(key) ?? steps.set(key, plan(key)).get(key)!;
}

/** The clauses' terms, with every variable but these replaced by its present value. */
export function bind(clauses: readonly Hard[], variables: readonly Variable[]): Term[] {
  const unknown = new Set(variables);
  const valueOf = (variable: Variable): Term | undefined =>
    unknown.has(variable) ? undefined : constant(BigInt(variable.value));
  return clauses.flatMap(({ term }) => conjunctsOf(substitute(term, valueOf)));
}

const MANY_VALUES = 64;
/** One cache starts afresh when it holds about this many objects: some ten megabytes. */
const MOST_WEIGHT = 120_000;
const FEWEST_ENTRIES = 64;

type Trie = Map<Int, unknown>;

/** Remembers something for each combination of values of the known variables in some clauses. */
export class InputCache<T extends object> {
  private readonly inputs: readonly Variable[];
  private readonly root: Trie = new Map();
  private entries = 0;
  private readonly weight: number;
  /** The first values of each input. */
  private readonly seen: readonly Set<Int>[];

  constructor(
    clauses: readonly Hard[],
    unknown: readonly Variable[],
    private readonly work: Work,
    private readonly compute: () => T,
  ) {
    const inputs = new Set(clauses.flatMap(({ term }) => variablesOf(term)));
    for (const variable of unknown) inputs.delete(variable);
    this.inputs = [...inputs];
    this.seen = this.inputs.map(() => new Set());
    this.weight = 20 * (clauses.length + unknown.length) + 2 * inputs.size;
  }

  /** The run-time values that change too often for a cache to be of use. */
  get volatile(): Variable[] {
    return this.inputs.filter((input, i) => !input.range && this.seen[i].size > MANY_VALUES);
  }

  get(): T {
    let level = this.root;
    for (const { value } of this.inputs) {
      level = (level.get(value) ?? level.set(value, new Map()).get(value)) as Trie;
    }
    const known = level.get(0) as T | undefined;
    if (known) return known;
    this.seen.forEach((seen, i) => seen.size <= MANY_VALUES && seen.add(this.inputs[i].value));
    this.work.spend(this.weight);
    const made = this.compute();
    this.work.retained += this.weight;
    level.set(0, made);
    if (++this.entries > FEWEST_ENTRIES && this.entries * this.weight > MOST_WEIGHT) {
      this.root.clear();
      this.work.retained -= this.entries * this.weight;
      this.entries = 0;
    }
    return made;
  }
}
