// Soft constraints: from the highest priority down, each is kept if a solution remains.
import type { Choice } from "../model/choices.js";
import type { Clause, Soft } from "../model/clauses.js";
import type { Variable } from "../solver/terms/term.js";
import type { Outcome } from "../solver/work.js";
import type { PlanContext, Problem } from "./problem.js";
import type { Step } from "./step.js";

/**
 * The soft constraints to settle now, highest priority first. Defaults that were declared ahead
 * of a subtype wait until it is chosen, or they could keep it from ever being.
 */
export function softsDue(
  { variables, clauses }: Problem,
  choices: ReadonlyMap<Variable, Choice>,
): Soft[] {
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

export function softStep(context: PlanContext, problem: Problem, softs: readonly Soft[]): Step {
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
