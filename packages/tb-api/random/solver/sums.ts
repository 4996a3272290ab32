// Proposals for many variables with a given sum, which independent even draws would never hit.
//
// Each variable is drawn with a chance that falls exponentially with what it adds to the sum, at
// the one rate that makes the sum right on average. All ways of making the same sum are then equally
// likely, so those that make the wanted one are uniform.
import type { BitSource } from "../core/bit-source.js";
import { asSum, sum, variableTerm } from "../core/build.js";
import { type Domain, Progression, has } from "../core/domain.js";
import { type Term, Variable, evaluate, variablesOf } from "../core/term.js";
import { type Int, gcd, least, toInt } from "../language/integers.js";
import type { Move, Unassigned } from "./proposal.js";

/** A double cannot single out one of many more values than this, so wider ranges go in buckets. */
const MOST_BUCKETS = 2n ** 32n;
/** Keeps every product of a rate and a total within a double's range. */
const LARGEST_TOTAL = 2n ** 900n;

/** A variable as `start + stride * k`, which adds `weight * k` to the sum, for k below `count`. */
interface Addend {
  readonly variable: Variable;
  readonly domain: Domain;
  readonly factor: bigint;
  readonly start: bigint;
  readonly stride: bigint;
  readonly weight: bigint;
  readonly count: bigint;
}

const stepOf = (domain: Domain): bigint => (domain instanceof Progression ? domain.step : 1n);

/** Whether alignment alone rules an equation out, as it does even numbers with an odd sum. */
export function isMisaligned(term: Term, domains: ReadonlyMap<Variable, Domain>): boolean {
  if (term.op !== "isZero") return false;
  const { args, factors, offset } = asSum(term.args[0]);
  let [spacing, total] = [0n, offset];
  args.forEach(({ variable }, i) => {
    const domain = variable && domains.get(variable);
    spacing = gcd(spacing, factors[i] * (domain ? stepOf(domain) : 1n));
    total += factors[i] * (domain?.min ?? 0n);
  });
  return spacing > 0n && total % spacing !== 0n;
}

/** The most that an inequality's sum can be, in view of any other that limits it from above. */
function slackOf(inequality: Term, terms: readonly Term[]): bigint {
  const [total] = inequality.args;
  return terms
    .filter((other) => other.op === "nonNegative" && other !== inequality)
    .filter((other) => variablesOf(other).length === variablesOf(inequality).length)
    .reduce((most, other) => least(most, sum([total, other.args[0]]).range!.max), total.range!.max);
}

/** The parts of a linear equation. An inequality becomes one by way of a variable for its slack. */
function partsOf(term: Term, terms: readonly Term[], unassigned: Unassigned): Addend[] | undefined {
  if (term.op !== "isZero" && term.op !== "nonNegative") return undefined;
  const { args, factors } = asSum(term.args[0]);
  const parts: Addend[] = [];
  const add = (variable: Variable, domain: Domain, factor: bigint): void => {
    const stride = factor > 0n ? stepOf(domain) : -stepOf(domain);
    const count = (domain.max - domain.min) / stepOf(domain) + 1n;
    const start = factor > 0n ? domain.min : domain.max;
    parts.push({ variable, domain, factor, start, stride, weight: factor * stride, count });
  };
  for (const [i, { variable }] of args.entries()) {
    if (!variable || !unassigned.has(variable)) return undefined;
    add(variable, unassigned.get(variable)!, factors[i]);
  }
  if (term.op === "isZero") return parts;
  const slack = new Progression(0n, slackOf(term, terms));
  add(new Variable("slack"), slack, -1n);
  return slack.count > 0n ? parts : undefined;
}

/** The mean of k below `count`, when its chance falls as exp(-rate * k). */
const meanOf = (rate: number, count: number): number =>
  rate * count < 1e-6 ? (count - 1) / 2 : 1 / Math.expm1(rate) - count / Math.expm1(rate * count);

/** The rate at which the mean sum is about `total`. Any rate is correct; this one is quickest. */
function rateFor(addends: readonly Addend[], total: bigint): number {
  const sizes = addends.map(({ weight, count }) => [Number(weight), Number(count)]);
  let [low, high] = [-Math.log(Number(total) + 1) - 20, 4];
  for (let i = 0; i < 24; i++) {
    const middle = (low + high) / 2;
    const mean = sizes.reduce((all, [w, n]) => all + w * meanOf(Math.exp(middle) * w, n), 0);
    if (mean > Number(total)) low = middle;
    else high = middle;
  }
  return Math.exp(low);
}

function tiltedDraw({ start, stride, weight, count }: Addend, rate: number): Draw {
  const size = (count + MOST_BUCKETS - 1n) / MOST_BUCKETS;
  const perStep = rate * Number(weight);
  const perBucket = perStep * Number(size);
  const scale = Math.expm1(-perBucket * Number((count + size - 1n) / size));
  const bucket = (bits: BitSource): number =>
    Math.floor(-Math.log1p(bits.fraction() * scale) / perBucket);
  const [first, last, step] = [start, start + stride * count, stride].map(Number);
  if (size === 1n && Math.abs(first) + Math.abs(last) < Number.MAX_SAFE_INTEGER) {
    return (bits) => first + step * bucket(bits);
  }
  return (bits) => {
    let within;
    do within = bits.bigBelow(size);
    while (bits.fraction() >= Math.exp(-perStep * Number(within)));
    return toInt(start + stride * (BigInt(bucket(bits)) * size + within));
  };
}

type Draw = (bits: BitSource) => Int;

function moveFor(parts: readonly Addend[], offset: bigint): Move | undefined {
  const room = parts.reduce((all, { weight, count }) => all + weight * (count - 1n), 0n);
  const above = -parts.reduce((all, { factor, start }) => all + factor * start, offset);
  // Count from whichever end the total is nearer to.
  const total = least(above, room - above);
  if (total < 0n || total > LARGEST_TOTAL) return undefined;
  const addends = parts.map((part): Addend => {
    const { start, stride, weight, count } = part;
    const other = { start: start + stride * (count - 1n), stride: -stride };
    return { ...part, ...(total < above && other), count: least(count, total / weight + 1n) };
  });
  const rate = rateFor(addends, total);
  // One variable is computed from the others: the one whose range is likeliest to hold the rest.
  const breadth = ({ weight, count }: Addend): number =>
    Math.expm1(-rate * Number(weight * count)) / Math.expm1(-rate * Number(weight));
  const last = addends.reduce((best, each) => (breadth(each) > breadth(best) ? each : best));
  const others = addends.filter((addend) => addend !== last);
  const draws = others.map((addend) => tiltedDraw(addend, rate));
  const rest = sum(
    others.map(({ variable }) => variableTerm(variable)),
    others.map(({ factor }) => factor),
    offset,
  );
  return (bits) => {
    for (let i = 0; i < others.length; i++) {
      const { variable, domain } = others[i];
      if (!has(domain, (variable.value = draws[i](bits)))) return false;
    }
    const left = -BigInt(evaluate(rest));
    const value = left / last.factor;
    if (left % last.factor !== 0n || !has(last.domain, value)) return false;
    last.variable.value = toInt(value);
    return bits.fraction() < Math.exp(-rate * Math.abs(Number(left - last.factor * last.start)));
  };
}

/** A move for each of these constraints that is linear, and shares no variable with one before. */
export function sumsIn(terms: readonly Term[], unassigned: Unassigned): Move[] {
  return terms.flatMap((term) => {
    const parts = partsOf(term, terms, unassigned);
    const move = parts && parts.length > 2 && moveFor(parts, asSum(term.args[0]).offset);
    if (!move) return [];
    for (const { variable } of parts) unassigned.delete(variable);
    return move;
  });
}
