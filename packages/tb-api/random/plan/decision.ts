// Chooses one variable ahead of the rest. Values with no solution are struck out and another is
// picked, so the choice is even, or as weighted, over exactly the values that have one.
import { type Choice, Options, isGate } from "../model/choices.js";
import type { Variable } from "../solver/terms/term.js";
import type { Outcome } from "../solver/work.js";
import { Candidates } from "./candidates.js";
import { longerListsSteps } from "./gates.js";
import { type PlanContext, type Problem, afterChoosing, noteNonUniform } from "./problem.js";
import { type Step, lazily } from "./step.js";

/** After this many failures in one draw, the variable is left to be solved with the rest. */
const MOST_FAILURES = 1000;

export function decisionStep(
  context: PlanContext,
  problem: Problem,
  variable: Variable,
  choice: Choice,
): Step {
  const { work, picks } = context;
  const candidates = new Candidates(problem, variable, choice.kind === "length", work);
  const rest = lazily(() => context.plan(afterChoosing(context, problem, [variable])));
  const undecided = lazily(() =>
    context.plan({ ...problem, chosen: [...problem.chosen, variable] }),
  );
  const longerLists = choice.list && longerListsSteps(context, problem, variable);
  return () => {
    const options = new Options(candidates.first());
    const picked = picks.count;
    const { caveats } = context;
    let verdict: Outcome = "none";
    for (let value; (value = picks.next(variable, choice, options)) !== undefined;) {
      context.caveats = caveats;
      // The value that was passed over may have had a solution.
      if (verdict === "unknown") noteNonUniform(context, problem.clauses);
      const outcome = rest();
      if (outcome === "solved") return outcome;
      if (outcome === "unknown") verdict = outcome;
      picks.count = picked;
      work.spend(20);
      options.failed.add(value);
      if (!isGate(choice) && options.failed.size >= MOST_FAILURES) {
        noteNonUniform(context, problem.clauses);
        return undecided();
      }
      options.domain = candidates.afterFailure();
      if (options.domain.count === 0n) return "none";
      if (outcome === "none" && longerLists?.(value)() === "none") options.ceiling = BigInt(value);
    }
    return options.anyLeft() ? "unknown" : verdict;
  };
}
