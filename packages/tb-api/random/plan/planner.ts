// Makes the plan for a problem. Independent parts are planned apart; within one, soft constraints
// are settled first, then the variables that are chosen early, then calls, then all the rest.
import type { Variable } from "../core/term.js";
import type { Outcome } from "../core/work.js";
import { CHOICE_ORDER, type Choice, evenChoice, isDeterminant } from "../model/choices.js";
import { type Clause, type Hard, type Soft, isDirect, isHard, isSuffix } from "../model/clauses.js";
import { familyOf, isWithin } from "../model/slots.js";
import { partition } from "../solver/reduce.js";
import { callStep } from "./calls.js";
import { decisionStep } from "./decision.js";
import { checkStep, freeStep, leafStep } from "./leaf.js";
import { isolate } from "./limits.js";
import { type PlanContext, type Problem, type Step, afterChoosing, allOf } from "./problem.js";
import { Siblings } from "./siblings.js";
import { determinedStep } from "./structure.js";

export function plan(context: PlanContext, problem: Problem): Step {
  const { work, choices, links } = context;
  const size = problem.variables.length + 4 * problem.clauses.length;
  work.spend(2 * size);
  work.retained += size + 20;
  // A determinant that has its value is a constant to hard clauses, so it does not connect them.
  const unexpanded = new Set(problem.unexpanded);
  const parts = partition(problem.variables, [...problem.clauses, ...links], (c) =>
    c.kind === "hard" && unexpanded.size > 0
      ? c.variables.filter((variable) => !unexpanded.has(variable))
      : c.variables,
  );
  const placed = new Set<unknown>(parts.flatMap((part) => part.constraints));
  const known = problem.clauses.filter(isHard).filter((clause) => !placed.has(clause));
  const steps = known.length > 0 ? [checkStep(known)] : [];
  const free: Variable[] = [];
  // The small parts go first, so that a choice that fails in one of them fails cheaply.
  for (const { variables, constraints } of parts.sort(
    (a, b) => a.variables.length - b.variables.length,
  )) {
    const [first] = variables;
    const isPlain = (choices.get(first)?.kind ?? "knob") === "knob" && !first.computation;
    if (constraints.length === 0 && isPlain) free.push(first);
    else {
      const clauses = constraints.filter((each): each is Clause => each.kind !== "link");
      const determinants = variables.filter((variable) => unexpanded.has(variable));
      steps.push(planPart(context, { ...problem, variables, clauses, unexpanded: determinants }));
    }
  }
  return allOf(free.length > 0 ? [...steps, freeStep(free, work)] : steps);
}

function planPart(context: PlanContext, problem: Problem): Step {
  const { variables, clauses, unexpanded } = problem;
  const fixed = variables.length > 1 ? fixedIn(context, problem) : new Map();
  if (fixed.size > 0) return fixedStep(context, problem, fixed);
  if (unexpanded.length > 0) return determinedStep(context, problem, unexpanded);
  const softs = softsDue(problem, context.choices);
  if (softs.length > 0) return softStep(context, problem, softs);
  const next = nextChoices(problem, context.choices);
  if (next.length > 1 && !problem.inTurn) return new Siblings(context, problem, next).solve;
  const [[variable, choice] = []] = next;
  // A knob on its own is even over its values anyway.
  const isAlone = variables.length === 1 && (choice?.kind === "knob" || choice?.kind === "early");
  if (variable && choice && !isAlone) return decisionStep(context, problem, variable, choice);
  if (variables.some((each) => each.computation)) return callStep(context, problem);
  if (clauses.some((clause) => clause.kind === "pending")) {
    throw new Error("a bug in tsim: the solver has lost track of a constraint");
  }
  const suffixes = clauses.filter(isSuffix);
  const others = variables.filter((each) => !suffixes.some(({ list }) => list.suffix === each));
  return allOf([
    ...suffixes.map((suffix) => suffix.solve),
    ...(others.length > 0 ? [leafStep(others, clauses.filter(isHard), context)] : []),
  ]);
}

function fixedStep(
  context: PlanContext,
  problem: Problem,
  fixed: ReturnType<typeof fixedIn>,
): Step {
  const used = new Set<Clause>(fixed.values());
  const clauses = problem.clauses.filter((clause) => !used.has(clause));
  return allOf([
    ...[...fixed].map(([variable, clause]) => leafStep([variable], [clause], context)),
    plan(context, afterChoosing(context, { ...problem, clauses }, [...fixed.keys()])),
  ]);
}

/**
 * The variables that an equation fixes outright, each with its equation, in an order in which they
 * can be computed. Once they are known, the rest may split into independent parts.
 */
function fixedIn({ choices }: PlanContext, problem: Problem): Map<Variable, Hard> {
  const unknown = new Set(problem.variables);
  for (const determinant of problem.unexpanded) unknown.delete(determinant);
  const fixed = new Map<Variable, Hard>();
  for (const clause of problem.clauses) {
    if (!isDirect(clause) || clause.term.op !== "isZero") continue;
    const [variable, another] = clause.variables.filter((each) => unknown.has(each));
    if (!variable || another || isDeterminant(choices.get(variable))) continue;
    if (!isolate(clause.term.args[0], variable)) continue;
    fixed.set(variable, clause);
    unknown.delete(variable);
  }
  return fixed;
}

/**
 * The soft constraints to settle now, highest priority first. Those declared before a subtype wait
 * until it is chosen; otherwise they could rule that subtype out.
 */
function softsDue({ variables, clauses }: Problem, choices: ReadonlyMap<Variable, Choice>): Soft[] {
  const softs = clauses.filter((clause) => clause.kind === "soft");
  if (softs.length === 0) return softs;
  const selectors = variables.filter((variable) => choices.get(variable)?.kind === "subtype");
  const threshold = selectors.reduce(
    (most, v) => Math.max(most, choices.get(v)!.priority),
    -Infinity,
  );
  return softs
    .filter(
      (soft) => soft.priority > threshold || soft.variables.some((v) => selectors.includes(v)),
    )
    .reverse()
    .sort((a, b) => b.priority - a.priority);
}

/** From the highest priority down, each soft constraint is kept if a solution remains. */
function softStep(context: PlanContext, problem: Problem, softs: readonly Soft[]): Step {
  const settled = new Set<unknown>(softs);
  const others = problem.clauses.filter((clause) => !settled.has(clause));
  const plans = new Map<string, Step>();
  /** @param kept A character for each of the first soft constraints: "1" to keep it. */
  const attempt = (kept: string): Outcome => {
    let step = plans.get(kept);
    if (!step) {
      const clauses = [
        ...others,
        ...softs.flatMap((soft, i) => (kept[i] === "1" ? soft.body : [])),
      ];
      plans.set(kept, (step = context.plan({ ...problem, clauses })));
    }
    return step();
  };
  const all = "1".repeat(softs.length);
  return () => {
    const { caveats } = context;
    const afresh = (kept: string): Outcome => ((context.caveats = caveats), attempt(kept));
    const withAll = attempt(all);
    if (withAll === "solved") return withAll;
    let outcome = afresh("");
    if (outcome !== "solved") return outcome;
    const undecided: Clause[] = [];
    // Halving finds a few conflicts among many soft constraints in few attempts.
    const extend = (kept: string, count: number): string => {
      const more = kept + "1".repeat(count);
      const result = more === all ? withAll : (outcome = afresh(more));
      if (result === "solved") return more;
      const half = count >> 1;
      if (half > 0) return extend(extend(kept, half), count - half);
      if (result === "unknown") undecided.push(...softs[kept.length].body);
      return `${kept}0`;
    };
    const kept = extend("", softs.length);
    if (outcome !== "solved") outcome = afresh(kept.replace(/0+$/, ""));
    if (undecided.length > 0) context.caveats = { ...context.caveats, "soft-undecided": undecided };
    return outcome;
  };
}

/**
 * The variable to choose next, if any is chosen early, and the same field in a list's other
 * elements.
 */
function nextChoices(
  { variables, clauses, chosen }: Problem,
  choices: ReadonlyMap<Variable, Choice>,
): [Variable, Choice][] {
  const later = new Map<Variable, string[]>();
  for (const clause of clauses) {
    if (clause.kind !== "ordering") continue;
    later.set(clause.variables[0], [...(later.get(clause.variables[0]) ?? []), ...clause.later]);
  }
  const rankOf = (variable: Variable, { kind }: Choice): number =>
    Math.min(
      CHOICE_ORDER.indexOf(kind),
      later.has(variable) ? CHOICE_ORDER.indexOf("early") : Infinity,
    );
  const done = new Set(chosen);
  const waiting = variables
    .filter((variable) => (choices.has(variable) || later.has(variable)) && !done.has(variable))
    .map((variable): [Variable, Choice] => [variable, choices.get(variable) ?? evenChoice("early")])
    .sort(
      (a, b) =>
        rankOf(...a) - rankOf(...b) ||
        (a[1].kind === "weighted" ? b[1].priority - a[1].priority : 0),
    );

  // A weighted choice goes before the fields that it weights, and after whatever is `before` those.
  const precedes = (
    [first, how]: [Variable, Choice],
    [second, { subjects = [] }]: [Variable, Choice],
  ): boolean =>
    !!how.subjects?.includes(second) ||
    !!later.get(first)?.some((name) => [second, ...subjects].some((v) => isWithin(v, name)));
  const all = [...waiting];
  // Each variable is removed as the walk passes it, so a cycle of `before`s cannot loop for ever.
  let next = waiting.shift();
  for (let at; next && (at = waiting.findIndex((other) => precedes(other, next!))) >= 0;) {
    [next] = waiting.splice(at, 1);
  }
  if (!next) return [];
  const family = familyOf(next[0].name);
  const siblings = all.filter(
    (each) =>
      each !== next &&
      familyOf(each[0].name) === family &&
      !all.some((other) => precedes(other, each)),
  );
  return [next, ...siblings];
}
