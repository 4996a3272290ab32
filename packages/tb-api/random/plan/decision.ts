// Chooses one variable ahead of the rest. Values with no solution are struck out and another is
// picked, so the choice is even, or as weighted, over exactly the values that have one.
import { type Domain, Progression, type Reduced } from "../core/domain.js";
import type { Variable } from "../core/term.js";
import type { Outcome, Work } from "../core/work.js";
import { projectionOf } from "../diagrams/diagram.js";
import { type Choice, Options, isDeterminant, isUnlimited } from "../model/choices.js";
import { type Hard, isDirect } from "../model/clauses.js";
import { partition, reduce } from "../solver/reduce.js";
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
import { longerListsSteps } from "./structure.js";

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
      if (!isDeterminant(choice) && options.failed.size >= MOST_FAILURES) {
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

/** A range this small is worth trying before any analysis. */
const FEW_VALUES = 16n;
/** After this many failures, it pays to work out exactly which values can succeed. */
const FAILURES_BEFORE_PROJECTING = 8;
/** A failed pick costs a cheap domain this much credit. With none left, the domain is not used. */
const FAILURE_PENALTY = 2;

const NO_VALUES = new Progression(0n, -1n);

/** A domain, and the problem that could refine it. */
interface Analysis {
  domain: Domain;
  unprojected?: Reduced;
}

/**
 * Finds a domain that holds every value of a variable that has a solution. A loose one costs failed
 * picks and a tight one costs analysis, so it is tightened only as picks from it fail.
 */
class Candidates {
  private readonly whole: Domain | undefined;
  private full: InputCache<Analysis> | undefined;
  /** An analysis without the constraints whose run-time values change at every draw. */
  private stable: InputCache<Analysis> | undefined;
  private wholeFailures = 0;
  private stableCredit = 8;
  private source: "whole" | "stable" | "full" = "full";
  private failures = 0;
  private projectionFits = true;

  constructor(
    private readonly problem: Problem,
    private readonly variable: Variable,
    private readonly isLength: boolean,
    private readonly work: Work,
  ) {
    const { min, max } = variable.range!;
    this.whole = max - min < FEW_VALUES ? new Progression(min, max) : undefined;
  }

  /** The domain for a draw's first pick. */
  first(): Domain {
    if (this.whole && this.wholeFailures < FAILURE_PENALTY) {
      this.source = "whole";
      return this.whole;
    }
    const guess = this.stable && this.stableCredit > 0 && this.refined(this.stable.get());
    // Which lengths are usual for an unlimited list depends on all of its constraints.
    if (!guess || (this.isLength && isUnlimited(guess))) return this.analysed();
    this.source = "stable";
    this.stableCredit = Math.min(this.stableCredit + 1, 64);
    return guess;
  }

  afterFailure(): Domain {
    this.failures++;
    if (this.source === "whole" && ++this.wholeFailures < FAILURE_PENALTY) return this.whole!;
    if (this.source === "stable") this.stableCredit -= FAILURE_PENALTY;
    return this.analysed();
  }

  private analysed(): Domain {
    this.source = "full";
    this.full ??= this.analysis(this.problem.clauses.filter(isDirect));
    const volatile = this.stable ? [] : this.full.volatile;
    if (volatile.length > 0) {
      const isStable = (clause: Hard): boolean =>
        !clause.variables.some((v) => volatile.includes(v));
      this.stable = this.analysis(this.problem.clauses.filter(isDirect).filter(isStable));
    }
    return this.refined(this.full.get());
  }

  /** Leaving some clauses out can only let more values in. */
  private analysis(clauses: readonly Hard[]): InputCache<Analysis> {
    const { variable, work } = this;
    const parts = partition(this.problem.variables, clauses, (clause) => clause.variables);
    const { variables, constraints } = parts.find((part) => part.variables.includes(variable))!;
    return new InputCache(constraints, variables, work, () => {
      const reduced = reduce(variables, bind(constraints, variables), work);
      const part = reduced?.find(({ domains }) => domains.has(variable));
      return {
        domain: part?.domains.get(variable) ?? NO_VALUES,
        unprojected: part?.terms.length ? part : undefined,
      };
    });
  }

  /** Makes the domain exact, if that has become worth it. */
  private refined(analysis: Analysis): Domain {
    const { domain, unprojected } = analysis;
    const wanted =
      this.failures >= FAILURES_BEFORE_PROJECTING || (this.isLength && isUnlimited(domain));
    if (unprojected && wanted && this.projectionFits) {
      const projected = projectionOf(unprojected, this.variable, this.work);
      this.projectionFits = projected !== undefined;
      analysis.domain = projected ?? domain;
      analysis.unprojected = undefined;
    }
    return analysis.domain;
  }
}
