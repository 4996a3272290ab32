// Constraint propagation: narrows each variable's range to what the constraints still allow, by
// reasoning from an operator's value back to its operands. Changes can be undone.
import {
  bitLength,
  ceilDiv,
  floorDiv,
  floorMod,
  greatest,
  least,
  toInt,
} from "../language/integers.js";
import { MAX_SHIFT } from "../language/nodes.js";
import { asSum, modulusOf } from "./build.js";
import type { Domain } from "./domain.js";
import {
  type Range,
  type Term,
  type Variable,
  contains,
  corners,
  hullOf,
  isFixed,
  magnitudeOf,
  only,
  rangeOf,
  variablesOf,
} from "./term.js";
import type { Work } from "./work.js";

/**
 * Bounds can tighten by one in each round, as in `a < b < a`, so rounds are limited. Stopping early
 * is safe.
 */
const MOST_ROUNDS = 40;

interface Entry {
  cell: Cell;
  /** Set if its values have gaps. */
  readonly domain: Domain | undefined;
  readonly watchers: Term[];
}

/** Each method that changes a variable gives false if that leaves it no value. */
export class Propagator {
  private readonly entries = new Map<Variable, Entry>();
  private readonly trail: [Entry, Cell][] = [];
  private readonly queue: Set<Term>;
  /** The calls that have not been made, as their arguments are still open. */
  private readonly calls: Variable[];
  private effort = 0;

  constructor(
    ranges: ReadonlyMap<Variable, Range | Domain>,
    private readonly terms: readonly Term[],
    private readonly work: Work,
  ) {
    for (const [variable, range] of ranges) {
      const domain = "count" in range && range.count <= range.max - range.min ? range : undefined;
      this.entries.set(variable, {
        cell: { min: range.min, max: range.max },
        domain,
        watchers: [],
      });
    }
    this.calls = [...ranges.keys()].filter((variable) => variable.computation);
    for (const term of terms) {
      for (const variable of variablesOf(term)) this.entry(variable).watchers.push(term);
    }
    this.queue = new Set(terms);
  }

  cell(variable: Variable): Cell {
    return this.entry(variable).cell;
  }

  bounds(term: Term): Range {
    this.effort++;
    if (term.variable) return this.cell(term.variable);
    return term.args.length === 0
      ? term.range!
      : rangeOf(
          term,
          term.args.map((arg) => this.bounds(arg)),
        );
  }

  /** How many values are left. */
  size(variable: Variable): bigint {
    const { cell, domain } = this.entry(variable);
    const span = domain ? domain.rank(cell.max) - domain.rank(cell.min) : cell.max - cell.min;
    return span + 1n - BigInt(cell.holes?.length ?? 0);
  }

  /** One of the values that are left, each as likely. */
  draw(variable: Variable): bigint {
    const { cell, domain } = this.entry(variable);
    const [first, last] = [cell.min, cell.max].map((value) => domain?.rank(value) ?? value);
    for (;;) {
      const rank = first + this.work.bits.bigBelow(last - first + 1n);
      const value = domain?.select(rank) ?? rank;
      if (!cell.holes?.includes(value)) return value;
    }
  }

  restrict(variable: Variable, min: bigint, max: bigint): boolean {
    const entry = this.entry(variable);
    const { cell } = entry;
    if (min <= cell.min && max >= cell.max) return true;
    return this.settle(entry, greatest(min, cell.min), least(max, cell.max), cell.holes);
  }

  remove(variable: Variable, value: bigint): boolean {
    const entry = this.entry(variable);
    const { cell, domain } = entry;
    this.effort++;
    if (!contains(cell, value) || cell.holes?.includes(value)) return true;
    if (domain && domain.select(domain.rank(value)) !== value) return true;
    return this.settle(entry, cell.min, cell.max, [...(cell.holes ?? []), value]);
  }

  /** Sets a variable's values outright, even to more than it had. */
  assign(variable: Variable, cell: Cell): void {
    this.change(this.entry(variable), cell);
  }

  /** A point that `undo` can return to. */
  mark(): number {
    return this.trail.length;
  }

  undo(mark: number): void {
    for (const [entry, cell] of this.trail.splice(mark).reverse()) entry.cell = cell;
    this.queue.clear();
  }

  /** Narrows until nothing more follows. False if some constraint cannot hold. */
  propagate(): boolean {
    let holds = this.drain();
    while (holds && this.makeCall()) holds = this.drain();
    this.work.spend(this.effort + 5);
    this.effort = 0;
    return holds;
  }

  private drain(): boolean {
    let revisions = MOST_ROUNDS * (this.terms.length + 1);
    for (const term of this.queue) {
      this.queue.delete(term);
      if (this.calls.length > 0 && variablesOf(term).some((v) => this.isUncalled(v))) continue;
      if (!narrow(this, term, 1n, 1n)) return false;
      if (--revisions === 0) break;
    }
    this.queue.clear();
    return true;
  }

  private isUncalled(variable: Variable): boolean {
    return variable.computation !== undefined && !isFixed(this.cell(variable));
  }

  /** Makes a call whose arguments are all fixed, if there is one. */
  private makeCall(): boolean {
    for (const call of this.calls) {
      const { inputs, compute } = call.computation!;
      const open = inputs.filter((input) => this.entries.has(input));
      if (!this.isUncalled(call) || !open.every((input) => isFixed(this.cell(input)))) continue;
      for (const input of open) input.value = toInt(this.cell(input).min);
      this.effort += 10 + inputs.length;
      this.assign(call, only(BigInt(compute())));
      return true;
    }
    return false;
  }

  /** Moves the bounds inwards to values that the variable can take. */
  private settle(entry: Entry, min: bigint, max: bigint, holes: Cell["holes"]): boolean {
    const { domain } = entry;
    for (;;) {
      if (min > max) return false;
      if (domain) {
        const [first, end] = [domain.rank(min), domain.rank(max + 1n)];
        if (first >= end) return false;
        [min, max] = [domain.select(first), domain.select(end - 1n)];
        this.effort += 10;
      }
      if (holes?.includes(min)) min++;
      else if (holes?.includes(max)) max--;
      else break;
    }
    this.change(entry, { min, max, holes: holes?.filter((hole) => hole > min && hole < max) });
    return true;
  }

  private change(entry: Entry, cell: Cell): void {
    this.trail.push([entry, entry.cell]);
    entry.cell = cell;
    for (const term of entry.watchers) this.queue.add(term);
  }

  private entry(variable: Variable): Entry {
    return this.entries.get(variable)!;
  }
}

/** The values that a variable may still take: its range, less the holes. */
export interface Cell extends Range {
  readonly holes?: readonly bigint[];
}

/** Rules out values under which the term lies outside `min..max`. False if it always does. */
function narrow(store: Propagator, term: Term, min: bigint, max: bigint): boolean {
  if (term.variable) return store.restrict(term.variable, min, max);
  const ranges = term.args.map((arg) => store.bounds(arg));
  const now = rangeOf(term, ranges);
  const wanted = { min: greatest(min, now.min), max: least(max, now.max) };
  if (wanted.min > wanted.max) return false;
  if (wanted.min === now.min && wanted.max === now.max) return true;
  const [a, b] = term.args;
  const holds = wanted.min === 1n;
  switch (term.op) {
    case "sum":
      return narrowSum(store, term, ranges, now.max - wanted.min, wanted.max - now.min);
    case "isZero":
      return holds ? narrow(store, a, 0n, 0n) : exclude(store, a, 0n);
    case "nonNegative":
      return holds ? narrow(store, a, 0n, ranges[0].max) : narrow(store, a, ranges[0].min, -1n);
    case "not":
      return narrow(store, a, 1n - wanted.min, 1n - wanted.min);
    case "and":
    case "or": {
      const open = term.args.filter((_, i) => !isFixed(ranges[i]));
      const forced = holds === (term.op === "and") || open.length === 1;
      return !forced || open.every((arg) => narrow(store, arg, wanted.min, wanted.min));
    }
    case "ifElse":
      return narrowChoice(store, term, ranges, wanted);
    case "unique":
      return !holds || narrowUnique(store, term.args, ranges);
    case "mul":
      return (
        narrowFactor(store, a, ranges[1], wanted) && narrowFactor(store, b, store.bounds(a), wanted)
      );
    default:
      return ranges[0].min < 0n || narrowUnsigned(store, term, ranges, wanted);
  }
}

/** The sum may fall at most `down` below its highest value, and rise `up` above its lowest. */
function narrowSum(
  store: Propagator,
  term: Term,
  ranges: Range[],
  down: bigint,
  up: bigint,
): boolean {
  return term.args.every((arg, i) => {
    const { min, max } = ranges[i];
    if (min === max) return true;
    const factor = term.factors[i];
    const [fall, rise] =
      factor > 0n ? [down / factor, up / factor] : [up / -factor, down / -factor];
    return (fall >= max - min && rise >= max - min) || narrow(store, arg, max - fall, min + rise);
  });
}

/** Rules out one value of a term, if that comes down to one value of one operand. */
function exclude(store: Propagator, term: Term, value: bigint): boolean {
  const { args, factors, offset } = asSum(term);
  let open = -1;
  let rest = value - offset;
  for (let i = 0; i < args.length; i++) {
    const range = store.bounds(args[i]);
    if (isFixed(range)) rest -= factors[i] * range.min;
    else if (open >= 0) return true;
    else open = i;
  }
  if (open < 0) return rest !== 0n;
  if (rest % factors[open] !== 0n) return true;
  const [arg, banned] = [args[open], rest / factors[open]];
  if (arg.variable) return store.remove(arg.variable, banned);
  const { min, max } = store.bounds(arg);
  return narrow(store, arg, min === banned ? min + 1n : min, max === banned ? max - 1n : max);
}

function narrowChoice(store: Propagator, { args }: Term, ranges: Range[], wanted: Range): boolean {
  const possible = (i: number): boolean =>
    ranges[i].min <= wanted.max && ranges[i].max >= wanted.min;
  const [canBeTrue, canBeFalse] = [
    ranges[0].max === 1n && possible(1),
    ranges[0].min === 0n && possible(2),
  ];
  if (canBeTrue === canBeFalse) return canBeTrue;
  const condition = canBeTrue ? 1n : 0n;
  return (
    narrow(store, args[0], condition, condition) &&
    narrow(store, args[canBeTrue ? 1 : 2], wanted.min, wanted.max)
  );
}

function narrowUnique(store: Propagator, args: readonly Term[], ranges: Range[]): boolean {
  const taken = ranges.filter(isFixed).map((range) => range.min);
  const open = args.filter((_, i) => !isFixed(ranges[i]));
  const without = (arg: Term, value: bigint): boolean =>
    arg.variable ? store.remove(arg.variable, value) : exclude(store, arg, value);
  if (!open.every((arg) => taken.every((value) => without(arg, value)))) return false;
  // With as many values as terms, each value must go somewhere.
  const { min, max } = hullOf(ranges);
  if (max - min + 1n > args.length) return true;
  const cells = open.map((arg): Cell =>
    arg.variable ? store.cell(arg.variable) : store.bounds(arg),
  );
  for (let value = min; value <= max; value++) {
    if (taken.includes(value)) continue;
    const takes = (cell: Cell): boolean => contains(cell, value) && !cell.holes?.includes(value);
    const first = cells.findIndex(takes);
    if (first < 0) return false;
    if (first === cells.findLastIndex(takes) && !narrow(store, open[first], value, value))
      return false;
  }
  return true;
}

function narrowFactor(store: Propagator, factor: Term, other: Range, product: Range): boolean {
  if (contains(other, 0n) && contains(product, 0n)) return true;
  const divisor = { min: other.min || 1n, max: other.max || -1n };
  if (divisor.min > divisor.max) return false;
  if (contains(divisor, 0n))
    return narrow(store, factor, -magnitudeOf(product), magnitudeOf(product));
  return narrow(
    store,
    factor,
    corners(ceilDiv, product, divisor).min,
    corners(floorDiv, product, divisor).max,
  );
}

/** Division, remainder and shifts, of a left operand that is not negative. */
function narrowUnsigned(
  store: Propagator,
  term: Term,
  [left, right]: Range[],
  wanted: Range,
): boolean {
  const { op, args } = term;
  const modulus = modulusOf(term) ?? (op === "mod" && isFixed(right) ? right.min : 0n);
  if (modulus > 0n) {
    const inside = (value: bigint): boolean => contains(wanted, value % modulus);
    const min = inside(left.min) ? left.min : left.min + floorMod(wanted.min - left.min, modulus);
    const max = inside(left.max) ? left.max : left.max - floorMod(left.max - wanted.max, modulus);
    return narrow(store, args[0], min, max);
  }
  if (op === "div" && right.min > 0n) {
    return narrow(store, args[0], wanted.min * right.min, (wanted.max + 1n) * right.max - 1n);
  }
  if (right.min < 0n || right.max > MAX_SHIFT) return true;
  if (op === "shr") {
    return narrow(store, args[0], wanted.min << right.min, ((wanted.max + 1n) << right.max) - 1n);
  }
  if (op !== "shl") return true;
  const most = left.min > 0n ? BigInt(bitLength(wanted.max / left.min) - 1) : right.max;
  return (
    narrow(store, args[0], ceilDiv(wanted.min, 1n << right.max), wanted.max >> right.min) &&
    narrow(store, args[1], right.min, most)
  );
}
