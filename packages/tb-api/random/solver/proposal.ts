// Rejection sampling. A proposal is uniform over a set that holds every solution, so the proposals
// that pass all the constraints are exactly uniform over the solutions.
import type { BitSource } from "../core/bit-source.js";
import { asSum, sum } from "../core/build.js";
import { type Domain, Progression, type Reduced, has } from "../core/domain.js";
import { type Term, type Variable, evaluate, hullOf, sizeOf, variablesOf } from "../core/term.js";
import type { Work } from "../core/work.js";
import type { Diagram } from "../diagrams/diagram.js";
import { type Int, ascending, ceilDiv, toInt } from "../language/integers.js";
import { BoxSampler } from "./boxes.js";
import { sumsIn } from "./sums.js";

/**
 * One step of a proposal, which gives some variables values. False if one lies outside its domain.
 */
export type Move = (bits: BitSource) => boolean;

/** The variables that no move sets yet. */
export type Unassigned = Map<Variable, Domain>;

/** `count` different values, in random order. */
function drawDistinct(domain: Domain, count: number, bits: BitSource): Int[] {
  const values = new Set<Int>();
  while (values.size < count) values.add(domain.draw(bits));
  return [...values];
}

/** Moves that compute a variable from an equation, in an order in which their inputs are ready. */
function definitionsIn(terms: readonly Term[], unassigned: Unassigned): Move[] {
  const moves: Move[] = [];
  const [defined, read] = [new Set<Variable>(), new Set<Variable>()];
  for (const equation of terms.filter((term) => term.op === "isZero")) {
    const { args, factors, offset } = asSum(equation.args[0]);
    const nested = new Set(args.flatMap((arg) => (arg.variable ? [] : variablesOf(arg))));
    const canLead = !variablesOf(equation).some((variable) => defined.has(variable));
    const [variable] = args
      .flatMap((arg) => arg.variable ?? [])
      .filter((each) => unassigned.has(each) && !nested.has(each) && (canLead || !read.has(each)))
      .sort((a, b) => ascending(unassigned.get(b)!.count, unassigned.get(a)!.count));
    if (!variable) continue;
    const at = args.findIndex((arg) => arg.variable === variable);
    const rest = sum(args.toSpliced(at, 1), factors.toSpliced(at, 1), offset);
    const [factor, domain] = [-factors[at], unassigned.get(variable)!];
    moves[read.has(variable) ? "unshift" : "push"](() => {
      const total = BigInt(evaluate(rest));
      variable.value = toInt(total / factor);
      return total % factor === 0n && has(domain, variable.value);
    });
    unassigned.delete(variable);
    defined.add(variable);
    for (const input of variablesOf(rest)) read.add(input);
  }
  return moves;
}

/** The variables under a `unique`, in sets that have the same domain. */
export function peersIn(term: Term, domains: ReadonlyMap<Variable, Domain>): Variable[][] {
  const byDomain = new Map<string, Set<Variable>>();
  for (const { variable } of term.op === "unique" ? term.args : []) {
    const key = variable && domains.get(variable)?.key;
    if (variable && key) byDomain.set(key, (byDomain.get(key) ?? new Set()).add(variable));
  }
  return [...byDomain.values()].map((peers) => [...peers]);
}

function withoutRepeats(peers: readonly Variable[], unassigned: Unassigned): Move {
  const domain = unassigned.get(peers[0])!;
  for (const variable of peers) unassigned.delete(variable);
  return (bits) => {
    if (domain.count < peers.length) return false;
    drawDistinct(domain, peers.length, bits).forEach((value, i) => (peers[i].value = value));
    return true;
  };
}

function fromOnePool(term: Term, unassigned: Unassigned): Move | undefined {
  const sets = peersIn(term, unassigned);
  if (sets.length < 2) return undefined;
  const peers = sets.flat();
  const domains = peers.map((variable) => unassigned.get(variable)!);
  const { min, max } = hullOf(domains);
  const pool = new Progression(min, max);
  for (const variable of peers) unassigned.delete(variable);
  return (bits) =>
    pool.count >= peers.length &&
    drawDistinct(pool, peers.length, bits).every((value, i) =>
      has(domains[i], (peers[i].value = value)),
    );
}

/** What a proposal builds on, beyond the moves that every one looks for. */
export interface Method {
  /** Exact solutions for some sets of the variables. */
  readonly diagrams?: readonly Diagram[];
  /** Constraints to be met by tilting the draws, where they are linear. */
  readonly sums?: readonly Term[];
  /** Draw the variables under a `unique` from one pool, even if their domains differ. */
  readonly pooled?: boolean;
  readonly boxes?: boolean;
}

/** After this many successes the tallies are halved, because a box sampler improves with use. */
const MEMORY = 32;

export class Proposal {
  /** The effort of one try. */
  readonly cost: number;
  /** Whether its method found anything to work on. */
  readonly applies: boolean;
  private readonly moves: Move[];
  private readonly checks: Term[];
  private readonly boxSampler: BoxSampler | undefined;
  private effort = 0;
  private successes = 0;

  constructor(
    problem: Reduced,
    private readonly work: Work,
    { diagrams = [], sums = [], pooled = false, boxes = false }: Method = {},
  ) {
    const { domains, terms } = problem;
    const unassigned = new Map(domains);
    const encodings = diagrams.flatMap((diagram) => diagram.encodings);
    for (const { variable } of encodings) unassigned.delete(variable);
    const tilted = sumsIn(sums, unassigned);
    const chains = boxes ? [] : chainsIn(terms, unassigned);
    const definitions = definitionsIn(terms, unassigned);
    const pools = (pooled ? terms : []).flatMap((term) => fromOnePool(term, unassigned) ?? []);
    const distinct = (boxes ? [] : terms).flatMap((term) =>
      peersIn(term, unassigned).map((peers) => withoutRepeats(peers, unassigned)),
    );
    const [free, freeDomains] = [[...unassigned.keys()], [...unassigned.values()]];
    const boxSampler = (this.boxSampler = boxes ? new BoxSampler(problem, free, work) : undefined);
    const drawRest: Move = (bits) => {
      if (boxSampler) return boxSampler.draw(bits);
      for (const diagram of diagrams) diagram.draw(bits);
      for (let i = 0; i < free.length; i++) free[i].value = freeDomains[i].draw(bits);
      return true;
    };
    this.moves = [...tilted, ...chains, ...pools, ...distinct, drawRest, ...definitions];
    this.checks = [...terms];
    this.applies = boxes || tilted.length + pools.length + diagrams.length > 0;
    const levels = encodings.reduce((total, each) => total + each.levels.length, 0);
    const checking = terms.reduce((total, term) => total + sizeOf(term), 0);
    this.cost = 2 * domains.size + Math.ceil((levels + checking) / 4) + (boxes ? 20 : 0);
  }

  /** Whether it has proved that there is no solution. */
  get isEmpty(): boolean {
    return this.boxSampler?.isEmpty ?? false;
  }

  /** The recent effort for each solution found. */
  get price(): number {
    return this.effort / (this.successes + 1);
  }

  /** Proposes until all constraints hold, at most `tries` times. */
  sample(tries: number): boolean {
    const { work } = this;
    for (; tries > 0; tries--) {
      work.spend(this.cost);
      this.effort += this.cost;
      if (this.tryOnce()) {
        if (++this.successes > MEMORY)
          [this.effort, this.successes] = [this.effort / 2, MEMORY / 2];
        return true;
      }
      this.boxSampler?.refine();
    }
    return false;
  }

  private tryOnce(): boolean {
    const { moves, checks } = this;
    for (const move of moves) if (!move(this.work.bits)) return false;
    for (let i = 0; i < checks.length; i++) {
      if (evaluate(checks[i]) !== 0) continue;
      // A constraint that failed once is likely to fail again, so check it first.
      [checks[0], checks[i]] = [checks[i], checks[0]];
      return false;
    }
    return true;
  }
}

/** `to` is at least `gap` more than `from`. */
interface Link {
  readonly from: Variable;
  readonly to: Variable;
  readonly gap: bigint;
}

/** What an inequality implies for its widest variable on each side, whatever the others are. */
function linkIn(term: Term, unassigned: Unassigned): Link | undefined {
  if (term.op !== "nonNegative") return undefined;
  const { args, factors, offset } = asSum(term.args[0]);
  const widest = (factor: bigint): Variable | undefined =>
    args
      .flatMap(({ variable }, i) =>
        variable && unassigned.has(variable) && factors[i] === factor ? variable : [],
      )
      .sort((a, b) => ascending(unassigned.get(b)!.max, unassigned.get(a)!.max))[0];
  const [from, to] = [widest(-1n), widest(1n)];
  if (!from || !to) return undefined;
  const others = factors.map((factor, i) =>
    args[i].variable === from || args[i].variable === to ? 0n : factor,
  );
  return { from, to, gap: -sum(args, others, offset).range!.max };
}

/** The spacing that all the domains share, if they are aligned alike. */
function commonStep(domains: readonly Domain[]): bigint {
  const [first] = domains;
  const step = first instanceof Progression ? first.step : 1n;
  const alike = (domain: Domain): boolean =>
    domain instanceof Progression && domain.step === step && (domain.min - first.min) % step === 0n;
  return domains.every(alike) ? step : 1n;
}

/**
 * Draws variables that must be in rising order. Independent draws are sorted once in n! tries, so
 * this draws distinct values, sorts them, and then adds the gaps that the constraints ask for.
 */
function sortedMove(links: readonly Link[], unassigned: Unassigned): Move | undefined {
  const variables = [links[0].from, ...links.map((link) => link.to)];
  const domains = variables.map((variable) => unassigned.get(variable)!);
  const step = commonStep(domains);
  const shifts = [0n];
  links.forEach(({ gap }, i) => shifts.push(shifts[i] + (ceilDiv(gap, step) - 1n) * step));
  const pool = new Progression(
    domains[0].min,
    domains[links.length].max - shifts[links.length],
    step,
  );
  // Where the domains hardly overlap, independent draws do better.
  const sortedSets = variables.reduce(
    (n, _, i) => (n * (pool.count - BigInt(i))) / BigInt(i + 1),
    1n,
  );
  if (sortedSets <= 0n || sortedSets >= domains.reduce((n, domain) => n * domain.count, 1n))
    return undefined;
  for (const variable of variables) unassigned.delete(variable);
  return (bits) =>
    drawDistinct(pool, variables.length, bits)
      .sort(ascending)
      .every((value, i) =>
        has(domains[i], (variables[i].value = toInt(BigInt(value) + shifts[i]))),
      );
}

/** A move for each run of three or more variables that the terms put in order. */
function chainsIn(terms: readonly Term[], unassigned: Unassigned): Move[] {
  const leaving = new Map<Variable, Link>();
  const reached = new Set<Variable>();
  for (const link of terms.flatMap((term) => linkIn(term, unassigned) ?? [])) {
    if (leaving.has(link.from) || reached.has(link.to)) continue;
    leaving.set(link.from, link);
    reached.add(link.to);
  }
  return [...leaving.values()]
    .filter((first) => !reached.has(first.from))
    .flatMap((first) => {
      const links = [];
      for (let link: Link | undefined = first; link; link = leaving.get(link.to)) links.push(link);
      return (links.length > 1 && sortedMove(links, unassigned)) || [];
    });
}
