// Clauses: constraints on particular variables, as planning handles them.
import { type Term, type Variable, variablesOf } from "../core/term.js";
import type { Outcome } from "../core/work.js";
import type { Int } from "../language/integers.js";
import type { Rule } from "../language/rules.js";
import type { Expansion } from "./expansion.js";
import type { ListSlot } from "./slots.js";

/** The rule that a clause came from. */
export interface Source {
  /** The same for a rule in every element of a list. */
  readonly key: string;
  readonly rule: Rule;
  readonly scope: string;
}

/**
 * How much of an item's structure is known. A determinant is a variable that decides which fields
 * exist: a list's length, or the selector of a subtype.
 */
export interface Structure {
  readonly decided: ReadonlyMap<Variable, Int>;
  /** A length whose entry in `decided` is only a lower bound. */
  readonly atLeast?: Variable;
  /**
   * The list elements being solved on their own here. They exist, whatever their lists' lengths.
   */
  readonly enclosing: readonly Element[];
}

export interface Element {
  readonly list: ListSlot;
  readonly index: number;
}

export interface Hard {
  readonly kind: "hard";
  readonly term: Term;
  /** Those of the term, and those that its calls read. */
  readonly variables: readonly Variable[];
  /** Absent for what a field's type implies. */
  readonly source?: Source;
}

interface Resumable {
  readonly variables: readonly Variable[];
  readonly determinants: readonly Variable[];
  /** Writes it out again, now that one of the determinants is decided. */
  readonly resume: (into: Expansion) => void;
}

/** A constraint that cannot be written out before its determinants are decided. */
export interface Pending extends Resumable {
  readonly kind: "pending";
  readonly source?: Source;
  /** Set for an `each` that waits only for its list's length: writes it for some elements. */
  readonly resumeFor?: (into: Expansion, from: number, end: number) => void;
}

export interface Soft extends Resumable {
  readonly kind: "soft";
  /** The higher wins. */
  readonly priority: number;
  readonly body: readonly (Hard | Pending)[];
}

/** Its one variable is chosen before the fields of these names. */
export interface Ordering {
  readonly kind: "ordering";
  readonly variables: readonly [Variable];
  readonly later: readonly string[];
}

/** The elements of a list that are solved one by one: see `Prefixes`. */
export interface Suffix {
  readonly kind: "suffix";
  readonly variables: readonly [Variable];
  readonly list: ListSlot;
  /** The length of the whole list. */
  readonly length: number;
  readonly solve: () => Outcome;
}

export type Clause = Hard | Pending | Soft | Ordering | Suffix;

/** Drops the soft constraints of lower priority that mention a field. */
export interface Reset {
  readonly field: string;
  readonly priority: number;
}

export function reachOf(term: Term): readonly Variable[] {
  const direct = variablesOf(term);
  if (!direct.some((variable) => variable.computation)) return direct;
  return [
    ...new Set(direct.flatMap((variable) => [variable, ...(variable.computation?.inputs ?? [])])),
  ];
}

export const hard = (term: Term, source?: Source): Hard => ({
  kind: "hard",
  term,
  variables: reachOf(term),
  source,
});

export const isHard = (clause: Clause): clause is Hard => clause.kind === "hard";
export const isSuffix = (clause: Clause): clause is Suffix => clause.kind === "suffix";

/** Whether it can be solved without making a call. */
export const isDirect = (clause: Clause): clause is Hard =>
  isHard(clause) && !clause.variables.some((variable) => variable.computation);
