// Solves one set of connected variables. It draws by rejection, from whichever of its proposals has
// proved cheapest, and builds a tighter one only when those it has keep failing. If none works, it
// falls back on search and on Z3, which are not uniform.
import { constant, substitute } from "../core/build.js";
import { type Reduced, spanOf } from "../core/domain.js";
import { type Term, type Variable, conjunctsOf, evaluate, variablesOf } from "../core/term.js";
import { type Outcome, type Work, timed } from "../core/work.js";
import { type Diagram, diagramOf } from "../diagrams/diagram.js";
import { SmtSolver } from "../smt/solve.js";
import { type Method, Proposal, peersIn } from "./proposal.js";
import { reduce, split, withoutDivisions } from "./reduce.js";
import { Search } from "./search.js";
import { isMisaligned } from "./sums.js";

/** The rejections in a row that make a tighter proposal worth building. */
const QUICK_TRIES = 100;
/** The effort that one draw puts into rejection when there is nothing more to build. */
const PATIENCE = 600_000;
/** Rejection is given up after this many draws in a row have used up their PATIENCE. */
const MOST_MISSES = 3;
/** Diagrams are built in stages: first for the constraints that random values seldom pass. */
const PASS_RATES = [0.25, 0.9, 1];
const SURVEY_SIZE = 64;
/** The number of boxes grows exponentially with the number of variables. */
const MOST_BOX_VARIABLES = 8;
/** The product of two operands with more values than this seldom fits in a diagram. */
const MOST_FOR_PRODUCT = 256n;

/**
 * What earlier groups with the same first variable have learned. Each run-time value and each list
 * length makes a new group, which should not repeat the same failures.
 */
export interface History {
  /** The fewest bits of a problem whose diagram did not fit. */
  tooLarge: number;
  /** For each number of variables, the draws in a row that rejection has failed. */
  readonly misses: Map<number, number>;
  /** Whether independent draws have ever been too slow. */
  needsMore: boolean;
  fallback?: Fallback;
  products?: History;
}

export const newHistory = (): History => ({
  tooLarge: Infinity,
  misses: new Map(),
  needsMore: false,
});

const bitsIn = ({ domains }: Reduced): number =>
  [...domains.values()].reduce((total, domain) => total + spanOf(domain).width, 0);

function hasProduct({ op, args }: Term, values: bigint): boolean {
  const isWide = ({ range }: Term): boolean => range!.max - range!.min >= values;
  if ((op === "mul" || op === "div") && args.every(isWide)) return true;
  return args.some((arg) => hasProduct(arg, values));
}

export class Group {
  /** Whether the last solution came from a uniform method. */
  wasUniform = true;
  private readonly proposals: Proposal[];
  private readonly methods = this.tighterMethods();
  private search: Search | undefined;
  /** The same problem with its divisions written as products, if it has any. */
  private products: Group | undefined;
  private everSolved = false;
  /** Set once it is proved to have no solution, or has defeated every method. */
  private verdict: Outcome | undefined;

  constructor(
    private readonly problem: Reduced,
    private readonly history: History,
    private readonly work: Work,
  ) {
    const { domains, terms } = problem;
    this.proposals = [new Proposal(problem, work)];
    // Tilted draws cost little to set up, so do not wait for independent ones to fail again.
    const tilted = history.needsMore && new Proposal(problem, work, { sums: terms });
    if (tilted && tilted.applies) this.proposals.unshift(tilted);
    const crowded = (peers: Variable[]): boolean => domains.get(peers[0])!.count < peers.length;
    if (terms.some((term) => peersIn(term, domains).some(crowded) || isMisaligned(term, domains))) {
      this.verdict = "none";
    }
  }

  solve(): Outcome {
    if (this.verdict) return this.verdict;
    this.wasUniform = true;
    const outcome =
      this.sampleBriefly() ??
      timed(() => this.sampleHarder() ?? this.sampleProducts() ?? this.fallBack());
    if (outcome === "solved") this.everSolved = true;
    else if (!this.everSolved) this.verdict = outcome;
    return outcome;
  }

  private get misses(): number {
    return this.history.misses.get(this.problem.domains.size) ?? 0;
  }

  private sampleBriefly(): Outcome | undefined {
    if (this.search && this.misses >= MOST_MISSES) return undefined;
    // A sum of n terms is hit about once in 2.5 sqrt(n) tries, even at best.
    return this.sample(QUICK_TRIES + 20 * Math.sqrt(this.problem.domains.size));
  }

  /** Builds one proposal after another, and then keeps trying the best of them. */
  private sampleHarder(): Outcome | undefined {
    const { work, misses } = this;
    if (work.skipsUniform || (this.search && misses >= MOST_MISSES)) return undefined;
    let outcome: Outcome | undefined;
    while (!outcome && this.addProposal()) outcome = this.sampleBriefly();
    if (outcome) return outcome;
    const limit = work.spent + (misses < MOST_MISSES ? PATIENCE : 0);
    while (!outcome && work.spent < limit) outcome = this.sample(QUICK_TRIES);
    this.history.misses.set(this.problem.domains.size, outcome ? 0 : misses + 1);
    return outcome;
  }

  /** Samples the same problem with its divisions written as products. */
  private sampleProducts(): Outcome | undefined {
    const { problem, history, work } = this;
    if (!this.search) {
      this.search = new Search(problem.domains, problem.terms, work);
      const products = !work.skipsUniform && withoutDivisions(problem, work);
      if (!products) return undefined;
      if (this.search.solve(SHORT_SEARCH) === "none") return "none";
      this.products = new Group(products, (history.products ??= newHistory()), work);
    }
    if ((this.products?.misses ?? 0) >= MOST_MISSES) return undefined;
    return this.products?.sampleBriefly() ?? this.products?.sampleHarder();
  }

  private fallBack(): Outcome {
    this.wasUniform = false;
    this.history.fallback ??= new Fallback(this.work);
    return this.history.fallback.solve(this.problem, this.search!);
  }

  private sample(tries: number): Outcome | undefined {
    if (this.verdict) return this.verdict;
    let best = this.proposals[0];
    for (const proposal of this.proposals) if (proposal.price < best.price) best = proposal;
    return best.sample(tries) ? "solved" : best.isEmpty ? "none" : undefined;
  }

  /** False if there is none left to add. */
  private addProposal(): boolean {
    this.history.needsMore = true;
    for (let next; !(next = this.methods.next()).done;) {
      if (next.value.diagrams?.some((diagram) => diagram.isEmpty)) this.verdict = "none";
      const proposal = new Proposal(this.problem, this.work, next.value);
      if (!proposal.applies) continue;
      this.proposals.push(proposal);
      return true;
    }
    return false;
  }

  /** In rising order of what they cost to build. */
  private *tighterMethods(): Iterator<Method, void> {
    const { problem } = this;
    const { domains, terms } = problem;
    const rates = this.survey();
    const passing = (most: number): Term[] => terms.filter((term) => rates.get(term)! <= most);
    yield { sums: terms.toSorted((a, b) => rates.get(a)! - rates.get(b)!) };
    yield { pooled: true };
    const suitsBoxes = domains.size <= MOST_BOX_VARIABLES;
    const boxesFirst = suitsBoxes && terms.some((term) => hasProduct(term, MOST_FOR_PRODUCT));
    if (boxesFirst) yield { boxes: true };
    let compiled = 0;
    for (const tight of PASS_RATES.map(passing)) {
      if (tight.length === compiled) continue;
      const parts = split({ ...problem, terms: tight });
      const diagrams = this.compile(parts.filter((part) => part.terms.length > 0));
      if (!diagrams) break;
      compiled = tight.length;
      yield { diagrams };
    }
    if (suitsBoxes && !boxesFirst && terms.some((term) => hasProduct(term, 1n)))
      yield { boxes: true };
  }

  private compile(parts: readonly Reduced[]): Diagram[] | undefined {
    const diagrams: Diagram[] = [];
    for (const part of parts) {
      const bits = bitsIn(part);
      const diagram = bits < this.history.tooLarge ? diagramOf(part, this.work) : undefined;
      if (!diagram) {
        this.history.tooLarge = Math.min(this.history.tooLarge, bits);
        return undefined;
      }
      diagrams.push(diagram);
    }
    return diagrams;
  }

  /** How often each constraint holds for independent random values. */
  private survey(): Map<Term, number> {
    const { domains, terms } = this.problem;
    const rates = new Map(terms.map((term) => [term, 0]));
    this.work.spend(SURVEY_SIZE * this.proposals[0].cost);
    for (let i = 0; i < SURVEY_SIZE; i++) {
      for (const [variable, domain] of domains) variable.value = domain.draw(this.work.bits);
      for (const [term, rate] of rates) if (evaluate(term)) rates.set(term, rate + 1 / SURVEY_SIZE);
    }
    return rates;
  }
}

const SHORT_SEARCH = 1_000_000;
const SHORT_SMT = 15_000_000;
const LONG_SMT = 50_000_000;
const MOST_ATTEMPTS = 8;
const FEW_VARIABLES = 4;

interface Attempt {
  readonly solve: (problem: Reduced, search: Search) => Outcome;
  /** After this many failures in a row, it is tried last. */
  readonly patience: number;
}

/**
 * The methods that are not uniform. Ours come before Z3, as they are much quicker where they work.
 */
class Fallback {
  private readonly methods: Attempt[];
  private readonly failures = new Map<Attempt, number>();

  constructor(work: Work) {
    const [integers, vectors] = [new SmtSolver("integers", work), new SmtSolver("vectors", work)];
    const z3 = (solver: SmtSolver, effort: number): Attempt => ({
      patience: 1,
      solve(problem, search) {
        const outcome = solver.solve(problem, effort);
        if (outcome === "solved") search.resampleValues();
        return outcome;
      },
    });
    this.methods = [
      {
        patience: 3,
        solve: (_, search) => search.solve(SHORT_SEARCH / (work.skipsUniform ? 20 : 1)),
      },
      { patience: 3, solve: (problem) => solveInOrder(problem, work) },
      z3(integers, SHORT_SMT),
      z3(vectors, SHORT_SMT),
      // For a problem that is too large for Z3.
      { patience: 1, solve: (_, search) => (work.skipsUniform ? "unknown" : search.solve()) },
      z3(vectors, LONG_SMT),
    ];
  }

  solve(problem: Reduced, search: Search): Outcome {
    const { failures } = this;
    const isFailing = (method: Attempt): number => Number(failures.get(method)! >= method.patience);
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
  // Working out the allowed values can be costly, and Z3 is quick on so few variables.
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
