// What sequences and properties mean (IEEE 1800-2017 16.7 to 16.12, annex F): each clock tick turns
// one into what is left of it. Elaboration explores this to make an automaton, and the runtime calls
// it directly for a property that has none.

/** The values of an attempt's local variables, with commas between them. */
export type Locals = string;

/** The design at one tick. An operation is a Boolean or a list of match items, by its number. */
export interface Tick {
  test(operation: number, locals: Locals): boolean;
  run(operation: number, locals: Locals): Locals;
  /** Set once a sequence is put to the test as a property: the attempt is then not vacuous. */
  isTested: boolean;
}

/** Terms with one key are the same. */
interface Keyed {
  readonly key: string;
}

export type Sequence = Keyed & { readonly matchesEmpty: boolean } & (
    | { readonly kind: "any" | "empty" }
    | { readonly kind: "test"; readonly operation: number }
    | { readonly kind: "then"; readonly operand: Sequence; readonly operation: number }
    | { readonly kind: Joint; readonly left: Sequence; readonly right: Sequence }
    | {
        readonly kind: "repeat";
        readonly operand: Sequence;
        readonly min: number;
        readonly max: number;
      }
    | { readonly kind: "first"; readonly operand: Sequence }
    // The rest are under way, and their threads have their own variables.
    | { readonly kind: "race"; readonly threads: readonly Thread[] }
    | { readonly kind: "both"; readonly waits: boolean; readonly sides: readonly Progress[] }
  );

/** `concat` is `##1`, and `fuse` is `##0`. */
type Joint = "concat" | "fuse" | "or" | "and" | "intersect";

/** What must match from the next tick on. */
interface Thread extends Keyed {
  readonly rest: Sequence;
  readonly locals: Locals;
}

interface Progress {
  readonly matches: Locals[];
  readonly threads: Thread[];
}

export type Property =
  | boolean
  | (Keyed &
      (
        | { readonly kind: "match"; readonly sequence: Sequence; readonly strong: boolean }
        /** `strong`: the antecedent must come to an end. */
        | {
            readonly kind: "each";
            readonly sequence: Sequence;
            readonly then: Property;
            readonly strong: boolean;
          }
        /** What is `quiet` does not keep an attempt from being vacuous. */
        | { readonly kind: "not"; readonly operand: Property; readonly quiet: boolean }
        | { readonly kind: "all" | "some"; readonly operands: readonly Property[] }
        | {
            readonly kind: "if";
            readonly operation: number;
            readonly then: Property;
            readonly otherwise: Property;
          }
        | {
            readonly kind: "until";
            readonly left: Property;
            readonly right: Property;
            readonly strong: boolean;
          }
        | {
            readonly kind: "abort";
            readonly operation: number;
            readonly operand: Property;
            readonly verdict: boolean;
          }
        | { readonly kind: "with"; readonly operand: Property; readonly locals: Locals }
      ));

const keysOf = (terms: readonly Keyed[]): string => terms.map(({ key }) => key).join(" ");

export function keyOf(property: Property): string {
  return typeof property === "boolean" ? String(property) : property.key;
}

// ---- Sequences

/** One tick, whatever happens in it. */
export const ANY: Sequence = { kind: "any", key: "1", matchesEmpty: false };
const EMPTY: Sequence = { kind: "empty", key: "e", matchesEmpty: true };

export function test(operation: number): Sequence {
  return { kind: "test", operation, key: `t${operation}`, matchesEmpty: false };
}

/** Runs match items at the end of each match. */
export function withItems(operand: Sequence, operation: number): Sequence {
  return {
    kind: "then",
    operand,
    operation,
    key: `(${operand.key},${operation})`,
    matchesEmpty: false,
  };
}

export function join(kind: Joint, left: Sequence, right: Sequence): Sequence {
  if (kind === "concat" && (left.kind === "empty" || right.kind === "empty"))
    return left.kind === "empty" ? right : left;
  const matchesEmpty =
    kind === "or"
      ? left.matchesEmpty || right.matchesEmpty
      : kind !== "fuse" && left.matchesEmpty && right.matchesEmpty;
  return { kind, left, right, key: `(${left.key} ${kind[0]} ${right.key})`, matchesEmpty };
}

export function repeat(operand: Sequence, min: number, max: number): Sequence {
  if (max === 0) return EMPTY;
  if (min === 1 && max === 1) return operand;
  const matchesEmpty = min === 0 || operand.matchesEmpty;
  return { kind: "repeat", operand, min, max, key: `${operand.key}[${min}:${max}]`, matchesEmpty };
}

export function firstMatch(operand: Sequence): Sequence {
  if (operand.matchesEmpty) return EMPTY;
  return { kind: "first", operand, key: `f(${operand.key})`, matchesEmpty: false };
}

function addThread({ threads }: Progress, rest: Sequence, locals: Locals): void {
  if (!canGoOn(rest)) return;
  const key = locals ? `${rest.key}=${locals}` : rest.key;
  if (!threads.some((thread) => thread.key === key)) threads.push({ rest, locals, key });
}

/** Whether it has a match of one tick or more, as far as its form shows. */
function canGoOn(sequence: Sequence): boolean {
  switch (sequence.kind) {
    case "empty":
      return false;
    case "concat": {
      const [left, right] = [canGoOn(sequence.left), canGoOn(sequence.right)];
      return left ? right || sequence.right.matchesEmpty : right && sequence.left.matchesEmpty;
    }
    case "fuse":
    case "intersect":
      return canGoOn(sequence.left) && canGoOn(sequence.right);
    default:
      return true;
  }
}

function addMatch({ matches }: Progress, locals: Locals): void {
  if (!matches.includes(locals)) matches.push(locals);
}

/** Adds the matches that end at this tick, and the threads that go on, to `into`. */
function advance(
  sequence: Sequence,
  locals: Locals,
  tick: Tick,
  into: Progress = { matches: [], threads: [] },
): Progress {
  switch (sequence.kind) {
    case "empty":
      break;
    case "any":
    case "test":
      if (sequence.kind !== "test" || tick.test(sequence.operation, locals)) addMatch(into, locals);
      break;
    case "then": {
      const { matches, threads } = advance(sequence.operand, locals, tick);
      for (const match of matches) addMatch(into, tick.run(sequence.operation, match));
      for (const each of threads)
        addThread(into, withItems(each.rest, sequence.operation), each.locals);
      break;
    }
    case "or":
      advance(sequence.left, locals, tick, into);
      return advance(sequence.right, locals, tick, into);
    case "concat":
      advanceBefore(sequence.left, sequence.right, locals, tick, into);
      if (sequence.left.matchesEmpty) advance(sequence.right, locals, tick, into);
      break;
    case "repeat": {
      const { operand, min, max } = sequence;
      const rest = repeat(operand, operand.matchesEmpty ? 0 : Math.max(0, min - 1), max - 1);
      advanceBefore(operand, rest, locals, tick, into);
      break;
    }
    case "fuse": {
      const { matches, threads } = advance(sequence.left, locals, tick);
      for (const each of threads)
        addThread(into, join("fuse", each.rest, sequence.right), each.locals);
      for (const match of matches) advance(sequence.right, match, tick, into);
      break;
    }
    case "first":
    case "race": {
      const { matches, threads } =
        sequence.kind === "race"
          ? advanceAll(sequence.threads, tick)
          : advance(sequence.operand, locals, tick);
      for (const match of matches) addMatch(into, match);
      if (matches.length > 0 || threads.length === 0) break;
      addThread(
        into,
        { kind: "race", threads, key: `r(${keysOf(threads)})`, matchesEmpty: false },
        locals,
      );
      break;
    }
    case "and":
    case "intersect": {
      const waits = sequence.kind === "and";
      const operands = [sequence.left, sequence.right];
      const ended = operands.map(({ matchesEmpty }) => (waits && matchesEmpty ? [locals] : []));
      pair(
        operands.map((operand) => advance(operand, locals, tick)),
        ended,
        waits,
        locals,
        into,
      );
      break;
    }
    case "both": {
      const { sides, waits } = sequence;
      const ended = sides.map(({ matches }) => matches);
      pair(
        sides.map(({ threads }) => advanceAll(threads, tick)),
        ended,
        waits,
        locals,
        into,
      );
    }
  }
  return into;
}

function advanceAll(threads: readonly Thread[], tick: Tick): Progress {
  const into: Progress = { matches: [], threads: [] };
  for (const { rest, locals } of threads) advance(rest, locals, tick, into);
  return into;
}

/** Advances `first ##1 rest`, leaving out an empty match of `first`. */
function advanceBefore(
  first: Sequence,
  rest: Sequence,
  locals: Locals,
  tick: Tick,
  into: Progress,
): void {
  const { matches, threads } = advance(first, locals, tick);
  for (const each of threads) addThread(into, join("concat", each.rest, rest), each.locals);
  for (const match of matches) {
    addThread(into, rest, match);
    if (rest.matchesEmpty) addMatch(into, match);
  }
}

/** The two sides of `intersect`, or of `and`, where the one that has `ended` waits for the other. */
function pair(
  now: readonly Progress[],
  ended: readonly Locals[][],
  waits: boolean,
  start: Locals,
  into: Progress,
): void {
  const soFar = now.map(({ matches }, side) => [...new Set([...ended[side], ...matches])]);
  for (const left of now[0].matches)
    for (const right of soFar[1]) addMatch(into, merged(start, left, right));
  for (const left of soFar[0])
    for (const right of now[1].matches) addMatch(into, merged(start, left, right));
  const sides = now.map(({ threads }, side) => ({ threads, matches: waits ? soFar[side] : [] }));
  const isOver = ({ threads }: Progress): boolean => threads.length === 0;
  if (sides.every(isOver) || sides.some((side) => isOver(side) && side.matches.length === 0))
    return;
  const key = sides.map(
    ({ threads, matches }) => `${keysOf(threads)}/${matches.length}:${matches.join(" ")}`,
  );
  addThread(
    into,
    { kind: "both", waits, sides, key: `b${Number(waits)}(${key.join("|")})`, matchesEmpty: false },
    start,
  );
}

/** Each variable flows out of the side that assigned it (16.10). */
function merged(start: Locals, left: Locals, right: Locals): Locals {
  if (right === start) return left;
  const [before, others] = [start.split(","), left.split(",")];
  return right
    .split(",")
    .map((value, at) => (value === before[at] ? others[at] : value))
    .join();
}

// ---- Properties

export function matching(sequence: Sequence, strong: boolean): Property {
  return { kind: "match", sequence, strong, key: `m${Number(strong)}(${sequence.key})` };
}

/** `sequence |-> then` */
export function forEachMatch(sequence: Sequence, then: Property, strong = false): Property {
  return {
    kind: "each",
    sequence,
    then,
    strong,
    key: `e${Number(strong)}(${sequence.key}>${keyOf(then)})`,
  };
}

export function not(operand: Property, quiet = false): Property {
  if (typeof operand === "boolean") return !operand;
  return { kind: "not", operand, quiet, key: `${quiet ? "~" : "!"}${operand.key}` };
}

export function combine(kind: "all" | "some", given: readonly Property[]): Property {
  const decisive = kind === "some";
  const operands: Exclude<Property, boolean>[] = [];
  const add = (operand: Property): boolean => {
    if (typeof operand === "boolean") return operand === decisive;
    if (operand.kind === kind) return operand.operands.some(add);
    if (!operands.some(({ key }) => key === operand.key)) operands.push(operand);
    return false;
  };
  if (given.some(add)) return decisive;
  if (operands.length < 2) return operands[0] ?? !decisive;
  // In `p or (q and (p or r))` the inner p has no say. Left in, it would have `until` nest deeper at each tick.
  const simpler = operands.map((operand) => assuming(operands, !decisive, operand));
  if (simpler.some((operand, at) => operand !== operands[at])) return combine(kind, simpler);
  return { kind, operands, key: `${kind}(${keysOf(operands)})` };
}

/** Puts the verdict for each of the `known` ones among the property's operands, at any depth of `and` and `or`. */
function assuming(known: readonly Keyed[], verdict: boolean, property: Property): Property {
  if (typeof property === "boolean" || (property.kind !== "all" && property.kind !== "some"))
    return property;
  const operands = property.operands.map((operand) =>
    known.some(({ key }) => key === keyOf(operand)) ? verdict : assuming(known, verdict, operand),
  );
  return operands.every((operand, at) => operand === property.operands[at])
    ? property
    : combine(property.kind, operands);
}

export function choose(operation: number, then: Property, otherwise: Property): Property {
  return {
    kind: "if",
    operation,
    then,
    otherwise,
    key: `i${operation}(${keyOf(then)}:${keyOf(otherwise)})`,
  };
}

export function until(left: Property, right: Property, strong: boolean): Property {
  return {
    kind: "until",
    left,
    right,
    strong,
    key: `u${Number(strong)}(${keyOf(left)}:${keyOf(right)})`,
  };
}

/** Ends with the verdict at the first tick at which the Boolean holds. */
export function abortOn(operation: number, operand: Property, verdict: boolean): Property {
  if (typeof operand === "boolean") return operand;
  return {
    kind: "abort",
    operation,
    operand,
    verdict,
    key: `a${operation}${verdict}(${operand.key})`,
  };
}

export function withLocals(operand: Property, locals: Locals): Property {
  if (!locals || typeof operand === "boolean") return operand;
  return { kind: "with", operand, locals, key: `${operand.key}=${locals}` };
}

/** What must hold from the next tick on, or the verdict. */
export function step(property: Property, locals: Locals, tick: Tick): Property {
  if (typeof property === "boolean") return property;
  switch (property.kind) {
    case "match": {
      tick.isTested = true;
      const { matches, threads } = advance(property.sequence, locals, tick);
      if (matches.length > 0) return true;
      return combine(
        "some",
        threads.map((each) => withLocals(matching(each.rest, property.strong), each.locals)),
      );
    }
    case "each": {
      const { then, strong } = property;
      const { matches, threads } = advance(property.sequence, locals, tick);
      return combine("all", [
        ...threads.map((each) => withLocals(forEachMatch(each.rest, then, strong), each.locals)),
        ...matches.map((match) => step(then, match, tick)),
      ]);
    }
    case "not": {
      const { isTested } = tick;
      const rest = step(property.operand, locals, tick);
      if (property.quiet) tick.isTested = isTested;
      return not(rest, property.quiet);
    }
    case "all":
    case "some": {
      const rests: Property[] = [];
      for (const operand of property.operands) {
        rests.push(step(operand, locals, tick));
        // Where the left of `implies` has failed, the right is not put to the test.
        const isExcuse = typeof operand !== "boolean" && operand.kind === "not" && operand.quiet;
        if (isExcuse && property.kind === "some" && rests.at(-1) === true) return true;
      }
      return combine(property.kind, rests);
    }
    case "if":
      return step(
        tick.test(property.operation, locals) ? property.then : property.otherwise,
        locals,
        tick,
      );
    case "until": {
      const right = step(property.right, locals, tick);
      if (right === true) return true;
      const goesOn = combine("all", [
        step(property.left, locals, tick),
        withLocals(property, locals),
      ]);
      return combine("some", [right, goesOn]);
    }
    case "abort": {
      const { operation, operand, verdict } = property;
      if (tick.test(operation, locals)) return verdict;
      return withLocals(abortOn(operation, step(operand, locals, tick), verdict), locals);
    }
    case "with":
      return step(property.operand, property.locals, tick);
  }
}

/** Whether what is left of a property holds if its clock never ticks again. */
export function holdsAtEnd(property: Property): boolean {
  if (typeof property === "boolean") return property;
  switch (property.kind) {
    case "match":
    case "each":
    case "until":
      return !property.strong;
    case "not":
      return !holdsAtEnd(property.operand);
    case "all":
      return property.operands.every(holdsAtEnd);
    case "some":
      return property.operands.some(holdsAtEnd);
    case "if":
      return true;
    case "abort":
    case "with":
      return holdsAtEnd(property.operand);
  }
}
