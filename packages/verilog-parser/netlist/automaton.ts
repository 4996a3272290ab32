// A property whose attempts all end within a bounded time -> an automaton with a bit for each state.
// A state knows its attempt's age, so no two attempts are ever in the same one, and the bits say all.
import { holdsAtEnd, keyOf, type Property, step } from "./attempts.js";

/** What one tick does to an attempt. */
export type Decision =
  | {
      readonly kind: "test";
      readonly operation: number;
      readonly yes: Decision;
      readonly no: Decision;
    }
  | { readonly kind: "run"; readonly operation: number; readonly next: Decision }
  | { readonly kind: "pass" | "vacuous" | "fail" }
  | { readonly kind: "open"; readonly state: number };

export interface State {
  /** Ticks since the attempt started. */
  readonly age: number;
  readonly decision: Decision;
}

const MOST_STATES = 1024;
/** Each test is a branch in the code. */
const MOST_TESTS = 200;

class TooLarge {}

function unlessTooLarge<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLarge) return undefined;
    throw error;
  }
}

/** Tries a tick with each value of each Boolean that it asks for. `stateOf` numbers what is left. */
function decide(
  property: Property,
  wasTested: boolean,
  budget: { tests: number },
  stateOf: (rest: Property, isTested: boolean) => number,
  known: ReadonlyMap<number, boolean> = new Map(),
): Decision {
  let asked: { kind: "test" | "run"; operation: number } | undefined;
  const ask = (kind: "test" | "run", operation: number): boolean => {
    if (!known.has(operation)) asked ??= { kind, operation };
    return known.get(operation) ?? false;
  };
  const tick = {
    test: (operation: number) => ask("test", operation),
    run: (operation: number) => (ask("run", operation), ""),
    isTested: wasTested,
  };
  const rest = step(property, "", tick);
  if (!asked) {
    if (typeof rest !== "boolean") return { kind: "open", state: stateOf(rest, tick.isTested) };
    return { kind: !rest ? "fail" : tick.isTested ? "pass" : "vacuous" };
  }
  if (++budget.tests > MOST_TESTS) throw new TooLarge();
  const { kind, operation } = asked;
  const given = (value: boolean): Decision =>
    decide(property, wasTested, budget, stateOf, new Map(known).set(operation, value));
  if (kind === "run") return { kind, operation, next: given(true) };
  const [yes, no] = [given(true), given(false)];
  return JSON.stringify(yes) === JSON.stringify(no) ? yes : { kind, operation, yes, no };
}

/** The first tick alone, if it has few enough cases. */
export function firstDecision(property: Property): Decision | undefined {
  return unlessTooLarge(() => decide(property, false, { tests: 0 }, () => 0));
}

/**
 * Each tick starts an attempt in the first state. Undefined if there would be too many, or if an
 * attempt `mustEnd` and one could fail by still being open when the simulation does.
 */
export function automatonOf(property: Property, mustEnd: boolean): State[] | undefined {
  interface Found {
    readonly rest: Property;
    readonly isTested: boolean;
    readonly age: number;
  }
  const found: Found[] = [{ rest: property, isTested: false, age: 0 }];
  const numbers = new Map<string, number>();
  const budget = { tests: 0 };
  const stateAfter = (from: Found, rest: Property, isTested: boolean): number => {
    const age = from.age + 1;
    const key = `${age} ${isTested} ${keyOf(rest)}`;
    const number = numbers.get(key);
    if (number !== undefined) return number;
    const loops = keyOf(rest) === keyOf(from.rest);
    if (loops || found.length >= MOST_STATES || (mustEnd && !holdsAtEnd(rest)))
      throw new TooLarge();
    numbers.set(key, found.length);
    return found.push({ rest, isTested, age }) - 1;
  };
  return unlessTooLarge(() => {
    const states: State[] = [];
    // The loop also visits the states that it adds.
    for (const from of found) {
      const decision = decide(from.rest, from.isTested, budget, (rest, isTested) =>
        stateAfter(from, rest, isTested),
      );
      states.push({ age: from.age, decision });
    }
    return states;
  });
}
