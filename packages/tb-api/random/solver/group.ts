// Solves one set of connected variables. It draws by rejection, from whichever of its proposals has
// proved cheapest, and builds a cleverer one only when those it has keep failing. If none works it
// falls back on methods that are not uniform.
import { diagramOf } from "./diagrams/compile.js";
import type { Diagram } from "./diagrams/diagram.js";
import { spanOf } from "./diagrams/layout.js";
import { type Method, Proposal, peersIn } from "./proposal.js";
import { timed } from "./clock.js";
import { Fallback, SHORT_SEARCH } from "./fallback.js";
import { type Reduced, split, withoutDivisions } from "./reduce.js";
import { Search } from "./search/search.js";
import { isMisaligned } from "./sums.js";
import { type Term, type Variable, evaluate } from "./terms/term.js";
import type { Outcome, Work } from "./work.js";

/** The rejections in a row that make a cleverer proposal worth building. */
const QUICK_TRIES = 100;
/** The effort that one draw puts into rejection when there is nothing more to build. */
const PATIENCE = 600_000;
/** After this many draws in a row in which even that failed, rejection is dropped. */
const MOST_MISSES = 3;
/** Diagrams are built in stages, for the constraints that random values pass at most this often. */
const PASS_RATES = [0.25, 0.9, 1];
const SURVEY_SIZE = 64;
/** Boxes multiply with each variable. */
const MOST_PAVED = 8;
/** The product of two operands with more values than this seldom fits in a diagram. */
const MOST_FOR_PRODUCT = 256n;

/**
 * What has gone wrong for groups that began with some variable. Run-time values and list lengths
 * make many such groups, and each should not have to fail afresh.
 */
export interface Setbacks {
  /** The fewest bits of a problem whose diagram did not fit. */
  tooLarge: number;
  /** For each number of variables, the draws in a row that rejection has failed. */
  readonly misses: Map<number, number>;
  /** Whether plain draws have ever been too slow. */
  needsMore: boolean;
  fallback?: Fallback;
  products?: Setbacks;
}

export const newSetbacks = (): Setbacks => ({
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
  private readonly methods = this.clevererMethods();
  private search: Search | undefined;
  /** The same problem with its divisions written as products, if it has any. */
  private products: Group | undefined;
  private everSolved = false;
  /** Set once it is proved to have no solution, or has defeated every method. */
  private verdict: Outcome | undefined;

  constructor(
    private readonly problem: Reduced,
    private readonly setbacks: Setbacks,
    private readonly work: Work,
  ) {
    const { domains, terms } = problem;
    this.proposals = [new Proposal(problem, work)];
    // This one costs little, so it need not wait for plain draws to fail yet again.
    const tilted = setbacks.needsMore && new Proposal(problem, work, { sums: terms });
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
    return this.setbacks.misses.get(this.problem.domains.size) ?? 0;
  }

  private sampleBriefly(): Outcome | undefined {
    if (this.search && this.misses >= MOST_MISSES) return undefined;
    // A sum of n terms is hit about once in 2.5 sqrt(n) tries, even at best.
    return this.sample(QUICK_TRIES + 20 * Math.sqrt(this.problem.domains.size));
  }

  /** Builds one proposal after another, and then keeps trying the best of them. */
  private sampleHarder(): Outcome | undefined {
    const { work, misses } = this;
    if (work.hurried || (this.search && misses >= MOST_MISSES)) return undefined;
    let outcome: Outcome | undefined;
    while (!outcome && this.addProposal()) outcome = this.sampleBriefly();
    if (outcome) return outcome;
    const limit = work.spent + (misses < MOST_MISSES ? PATIENCE : 0);
    while (!outcome && work.spent < limit) outcome = this.sample(QUICK_TRIES);
    this.setbacks.misses.set(this.problem.domains.size, outcome ? 0 : misses + 1);
    return outcome;
  }

  /** Samples the same problem with its divisions written as products. */
  private sampleProducts(): Outcome | undefined {
    const { problem, setbacks, work } = this;
    if (!this.search) {
      this.search = new Search(problem.domains, problem.terms, work);
      const products = !work.hurried && withoutDivisions(problem, work);
      if (!products) return undefined;
      if (this.search.solve(SHORT_SEARCH) === "none") return "none";
      this.products = new Group(products, (setbacks.products ??= newSetbacks()), work);
    }
    if ((this.products?.misses ?? 0) >= MOST_MISSES) return undefined;
    return this.products?.sampleBriefly() ?? this.products?.sampleHarder();
  }

  private fallBack(): Outcome {
    this.wasUniform = false;
    this.setbacks.fallback ??= new Fallback(this.work);
    return this.setbacks.fallback.solve(this.problem, this.search!);
  }

  private sample(tries: number): Outcome | undefined {
    if (this.verdict) return this.verdict;
    let best = this.proposals[0];
    for (const proposal of this.proposals) if (proposal.price < best.price) best = proposal;
    return best.sample(tries) ? "solved" : best.isEmpty ? "none" : undefined;
  }

  /** False if there is none left to add. */
  private addProposal(): boolean {
    this.setbacks.needsMore = true;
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
  private *clevererMethods(): Iterator<Method, void> {
    const { problem } = this;
    const { domains, terms } = problem;
    const rates = this.survey();
    const passing = (most: number): Term[] => terms.filter((term) => rates.get(term)! <= most);
    yield { sums: terms.toSorted((a, b) => rates.get(a)! - rates.get(b)!) };
    yield { pooled: true };
    const canPave = domains.size <= MOST_PAVED;
    const paveFirst = canPave && terms.some((term) => hasProduct(term, MOST_FOR_PRODUCT));
    if (paveFirst) yield { paved: true };
    let compiled = 0;
    for (const tight of PASS_RATES.map(passing)) {
      if (tight.length === compiled) continue;
      const parts = split({ ...problem, terms: tight });
      const diagrams = this.compile(parts.filter((part) => part.terms.length > 0));
      if (!diagrams) break;
      compiled = tight.length;
      yield { diagrams };
    }
    if (canPave && !paveFirst && terms.some((term) => hasProduct(term, 1n))) yield { paved: true };
  }

  private compile(parts: readonly Reduced[]): Diagram[] | undefined {
    const diagrams: Diagram[] = [];
    for (const part of parts) {
      const bits = bitsIn(part);
      const diagram = bits < this.setbacks.tooLarge ? diagramOf(part, this.work) : undefined;
      if (!diagram) {
        this.setbacks.tooLarge = Math.min(this.setbacks.tooLarge, bits);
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
