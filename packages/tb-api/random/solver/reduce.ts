// Simplifies a problem: tightens bounds, turns constraints on one variable into its domain, and
// splits the rest into parts that share no variable.
import * as build from "../core/build.js";
import { asSum, modulusOf, substitute, variableTerm } from "../core/build.js";
import { type Domain, Progression, type Reduced } from "../core/domain.js";
import { Propagator } from "../core/propagator.js";
import {
  type Range,
  type Term,
  Variable,
  conjunctsOf,
  constantOf,
  variablesOf,
} from "../core/term.js";
import type { Work } from "../core/work.js";
import { projectionOf } from "../diagrams/diagram.js";
import { floorMod } from "../language/integers.js";

/** The values in the range for which `x % m == r`, if the term says just that. */
function alignedRange({ op, args: [value] }: Term, { min, max }: Range): Progression | undefined {
  if (op !== "isZero") return undefined;
  const { args, factors, offset } = asSum(value);
  const modulus = args.length === 1 && args[0].args[0]?.variable ? modulusOf(args[0]) : undefined;
  const remainder = -offset * factors[0];
  if (modulus === undefined || remainder < 0n || remainder >= modulus) return undefined;
  // Below zero, `%` gives remainders of the other sign.
  if (min < 0n && remainder !== 0n && args[0].op === "mod") return undefined;
  return new Progression(min + floorMod(remainder - min, modulus), max, modulus);
}

/** The values that two progressions up to `max` share, by the Chinese remainder theorem. */
function common(a: Progression, b: Progression, max: bigint): Progression {
  // Euclid's algorithm, which keeps `a.step * factor == gcd`, modulo `b.step`.
  let [gcd, rest, factor, next] = [a.step, b.step, 1n, 0n];
  while (rest !== 0n) {
    [gcd, rest, factor, next] = [rest, gcd % rest, next, factor - (gcd / rest) * next];
  }
  const [gap, period] = [b.min - a.min, b.step / gcd];
  const min = gap % gcd === 0n ? a.select(floorMod((gap / gcd) * factor, period)) : max + 1n;
  return new Progression(min, max, a.step * period);
}

/** Rejection finds a remainder modulo anything smaller, and keeps its draws for each seed. */
const LEAST_SPARSE_STEP = 1n << 20n;

/** For terms that fit in no diagram: the values that meet those of the form `x % m == r`. */
function sparseRange(terms: readonly Term[], range: Range): Domain | undefined {
  const aligned = terms
    .flatMap((term) => alignedRange(term, range) ?? [])
    .reduce((a, b) => common(a, b, range.max), new Progression(range.min, range.max));
  return aligned.step >= LEAST_SPARSE_STEP ? aligned : undefined;
}

function domainOf(
  variable: Variable,
  range: Range,
  terms: readonly Term[],
  work: Work,
): Domain | undefined {
  const whole = new Progression(range.min, range.max);
  if (terms.length === 0) return whole;
  const aligned = terms.length === 1 ? alignedRange(terms[0], range) : undefined;
  return (
    aligned ??
    projectionOf({ domains: new Map([[variable, whole]]), own: new Map(), terms }, variable, work)
  );
}

/** The problem as parts that share no variable, or undefined if it plainly has no solution. */
export function reduce(
  variables: readonly Variable[],
  given: readonly Term[],
  work: Work,
  rangeOf = (variable: Variable): Range => variable.range!,
): Reduced[] | undefined {
  const bounds = new Propagator(new Map(variables.map((v) => [v, rangeOf(v)])), given, work);
  if (!bounds.propagate()) return undefined;
  const narrowed = new Map(variables.map((v) => [v, variableTerm(v, bounds.cell(v))]));
  const terms = given.flatMap((term) => conjunctsOf(substitute(term, (v) => narrowed.get(v))));
  if (terms.some((term) => constantOf(term) === 0n)) return undefined;

  const own = new Map<Variable, Term[]>(variables.map((variable) => [variable, []]));
  const shared: Term[] = [];
  for (const term of terms) {
    const mentioned = variablesOf(term);
    (mentioned.length === 1 ? own.get(mentioned[0])! : shared).push(term);
  }
  const domains = new Map<Variable, Domain>();
  for (const [variable, limits] of own) {
    const range = bounds.cell(variable);
    const exact = domainOf(variable, range, limits, work);
    const domain = exact ?? sparseRange(limits, range) ?? new Progression(range.min, range.max);
    if (domain.count === 0n) return undefined;
    if (!exact) shared.push(...limits.splice(0));
    domains.set(variable, domain);
  }
  return split({ domains, own, terms: shared });
}

/** The parts that share no variable. */
export function split({ domains, own, terms }: Reduced): Reduced[] {
  return partition([...domains.keys()], terms, variablesOf).map(({ variables, constraints }) => ({
    domains: new Map(variables.map((variable) => [variable, domains.get(variable)!])),
    own,
    terms: constraints,
  }));
}

/** The parts as one problem again. */
const joined = (parts: readonly Reduced[]): Reduced => ({
  domains: new Map(parts.flatMap((part) => [...part.domains])),
  own: parts[0].own,
  terms: parts.flatMap((part) => part.terms),
});

/**
 * The problem with `a / b` and `a % b` replaced by new variables, for which `a == q * b + r`.
 * Random values seldom divide each other, but `a` can now be computed. Each solution has just one
 * `q` and `r`, so a uniform draw stays uniform. Undefined if nothing is divided by a variable.
 */
export function withoutDivisions(problem: Reduced, work: Work): Reduced | undefined {
  const { atMost, binary, equal, ifElse, implies, not, sum } = build;
  const zero = build.constant(0n);
  const magnitude = (x: Term): Term => ifElse(atMost(zero, x), x, sum([x], [-1n]));
  const variables = [...problem.domains.keys()];
  const definitions = variables.flatMap((variable) => problem.own.get(variable) ?? []);
  const divisions: { a: Term; b: Term; div: Term; mod: Term }[] = [];
  const divide = (a: Term, b: Term): (typeof divisions)[number] => {
    const [q, r] = (["div", "mod"] as const).map((op) => {
      variables.push(new Variable(op, binary(op, a, b).range));
      return variableTerm(variables.at(-1)!);
    });
    definitions.push(
      equal(a, sum([binary("mul", q, b), r])),
      implies(equal(b, zero), equal(q, zero)),
      implies(build.nonZero(b), not(atMost(magnitude(b), magnitude(r)))),
      implies(atMost(zero, a), atMost(zero, r)),
      implies(atMost(a, zero), atMost(r, zero)),
    );
    return (divisions[divisions.length] = { a, b, div: q, mod: r });
  };
  const isSame = (x: Term, y: Term): boolean => constantOf(build.difference(x, y)) === 0n;
  const rewrite = (term: Term): Term => {
    const args = term.args.map(rewrite);
    const [a, b] = args;
    if ((term.op !== "div" && term.op !== "mod") || constantOf(b) !== undefined) {
      return build.withArgs(term, args);
    }
    return (divisions.find((d) => isSame(d.a, a) && isSame(d.b, b)) ?? divide(a, b))[term.op];
  };
  const terms = problem.terms.map(rewrite);
  if (divisions.length === 0) return undefined;
  const rangeOf = (variable: Variable): Range => problem.domains.get(variable) ?? variable.range!;
  const parts = reduce(variables, [...terms, ...definitions], work, rangeOf);
  return parts && joined(parts);
}

export interface Part<V, C> {
  readonly variables: V[];
  readonly constraints: C[];
}

/**
 * The connected components: variables are in one part if a constraint mentions both. A variable
 * that is not in `variables` connects nothing, and a constraint on those alone is left out.
 */
export function partition<V, C>(
  variables: readonly V[],
  constraints: readonly C[],
  variablesOf: (constraint: C) => readonly V[],
): Part<V, C>[] {
  const positions = new Map<V, number>();
  variables.forEach((variable, i) => positions.set(variable, i));
  const parents = variables.map((_, i) => i);
  const rootOf = (at: number): number => {
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  const anchors = constraints.map((constraint) => {
    let anchor: number | undefined;
    for (const variable of variablesOf(constraint)) {
      const at = positions.get(variable);
      if (at !== undefined) parents[rootOf(at)] = rootOf((anchor ??= at));
    }
    return anchor;
  });
  const parts: Part<V, C>[] = [];
  const byRoot = new Array<Part<V, C> | undefined>(variables.length);
  variables.forEach((variable, i) => {
    const root = rootOf(i);
    if (!byRoot[root]) parts.push((byRoot[root] = { variables: [], constraints: [] }));
    byRoot[root].variables.push(variable);
  });
  anchors.forEach(
    (at, i) => at !== undefined && byRoot[rootOf(at)]?.constraints.push(constraints[i]),
  );
  return parts;
}
