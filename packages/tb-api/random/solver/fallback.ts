// What solves a problem when no uniform method does. The home-made methods come first because,
// where they work, they are many times quicker than Z3.
import { type Reduced, reduce } from "./reduce.js";
import type { Search } from "./search/search.js";
import { SmtSolver } from "./smt/solve.js";
import { constant, substitute } from "./terms/build.js";
import { type Term, type Variable, conjunctsOf, evaluate, variablesOf } from "./terms/term.js";
import type { Outcome, Work } from "./work.js";

export const SHORT_SEARCH = 1_000_000;
const SHORT_SMT = 15_000_000;
const LONG_SMT = 50_000_000;
const MOST_ATTEMPTS = 8;
const FEW_VARIABLES = 4;

interface Method {
  readonly solve: (problem: Reduced, search: Search) => Outcome;
  /** After this many failures in a row, it is tried last. */
  readonly patience: number;
}

export class Fallback {
  private readonly methods: Method[];
  private readonly failures = new Map<Method, number>();

  constructor(work: Work) {
    const [integers, vectors] = [new SmtSolver("integers", work), new SmtSolver("vectors", work)];
    const z3 = (solver: SmtSolver, effort: number): Method => ({
      patience: 1,
      solve(problem, search) {
        const outcome = solver.solve(problem, effort);
        if (outcome === "solved") search.stirFromValues();
        return outcome;
      },
    });
    this.methods = [
      { patience: 3, solve: (_, search) => search.solve(SHORT_SEARCH / (work.hurried ? 20 : 1)) },
      { patience: 3, solve: (problem) => solveInOrder(problem, work) },
      z3(integers, SHORT_SMT),
      z3(vectors, SHORT_SMT),
      // For a problem that is too large for Z3.
      { patience: 1, solve: (_, search) => (work.hurried ? "unknown" : search.solve()) },
      z3(vectors, LONG_SMT),
    ];
  }

  solve(problem: Reduced, search: Search): Outcome {
    const { failures } = this;
    const isFailing = (method: Method): number => Number(failures.get(method)! >= method.patience);
    for (const method of this.methods.toSorted((a, b) => isFailing(a) - isFailing(b))) {
      const outcome = method.solve(problem, search);
      failures.set(method, outcome === "unknown" ? (failures.get(method) ?? 0) + 1 : 0);
      if (outcome !== "unknown") return outcome;
    }
    return "unknown";
  }
}

/**
 * Gives the variables values one after another, each from just those that the earlier ones allow.
 * This suits a sequence whose steps are related bit by bit, of which bounds can tell search nothing.
 */
function solveInOrder({ domains, own, terms }: Reduced, work: Work): Outcome {
  const order = [...domains.keys()];
  // Working out what is allowed can be dear, and Z3 is quick on so few.
  if (order.length <= FEW_VARIABLES) return "unknown";
  const positions = new Map(order.map((variable, i) => [variable, i]));
  /** For each variable, the constraints in which it comes last. */
  const closing = order.map((variable): Term[] => [...(own.get(variable) ?? [])]);
  for (const term of terms) {
    const last = variablesOf(term).reduce((most, each) => Math.max(most, positions.get(each)!), 0);
    closing[last].push(term);
  }
  const choose = (variable: Variable, i: number): boolean => {
    const valueOf = (other: Variable): Term | undefined =>
      other === variable ? undefined : constant(BigInt(other.value));
    const bound = closing[i].flatMap((term) => conjunctsOf(substitute(term, valueOf)));
    const [part] = reduce([variable], bound, work, () => domains.get(variable)!) ?? [];
    if (part) variable.value = part.domains.get(variable)!.draw(work.bits);
    return part !== undefined && closing[i].every(evaluate);
  };
  for (let i = 0; i < MOST_ATTEMPTS; i++) if (order.every(choose)) return "solved";
  return "unknown";
}
