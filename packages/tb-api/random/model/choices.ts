// The variables that are chosen before the rest, and how each kind picks among its values.
import type { BitSource } from "../core/bit-source.js";
import { type Domain, has } from "../core/domain.js";
import type { Variable } from "../core/term.js";
import { MAX_LENGTH } from "../language/fields.js";
import { type Int, least, toInt } from "../language/integers.js";
import type { Expansion } from "./expansion.js";
import type { ListSlot } from "./slots.js";

/** The order in which the kinds are chosen, unless `before` says otherwise. */
export const CHOICE_ORDER = ["subtype", "cyclic", "weighted", "early", "knob", "length"] as const;

export interface Choice {
  readonly kind: (typeof CHOICE_ORDER)[number];
  /**
   * Of two weighted choices, the higher goes first. A subtype is chosen before the soft constraints
   * of lower priority are settled.
   */
  readonly priority: number;
  /** The next value to try, if any is worth trying. */
  readonly pick: (options: Options, bits: BitSource) => Int | undefined;
  /** For a subtype's selector: adds what exists at this value. */
  readonly open?: (value: Int, into: Expansion) => void;
  /** For a length. */
  readonly list?: ListSlot;
  /** For weights: the variables that they steer. */
  readonly subjects?: readonly Variable[];
}

export const isDeterminant = (choice: Choice | undefined): boolean =>
  choice?.kind === "subtype" || choice?.kind === "length";

const PLAIN_TRIES = 16;

/** A domain that holds every value that has a solution, less those found to have none. */
export class Options {
  readonly failed = new Set<Int>();
  /** Values from this one up are known to have no solution. */
  ceiling: bigint | undefined;

  constructor(public domain: Domain) {}

  get count(): bigint {
    return this.ceiling === undefined ? this.domain.count : this.domain.rank(this.ceiling);
  }

  allows(value: Int): boolean {
    return !this.failed.has(value) && has(this.domain, value);
  }

  /** Whether any of the `count` lowest values is still to be tried. */
  anyLeft(count = this.count): boolean {
    if (count > this.failed.size) return true;
    for (let rank = 0n; rank < count; rank++) {
      if (!this.failed.has(toInt(this.domain.select(rank)))) return true;
    }
    return false;
  }

  /** One of the `count` lowest values that is still to be tried, each as likely. */
  draw(bits: BitSource, count = this.count): Int | undefined {
    const { domain } = this;
    if (!this.anyLeft(count)) return undefined;
    for (;;) {
      const value =
        count === domain.count ? domain.draw(bits) : toInt(domain.select(bits.bigBelow(count)));
      if (!this.failed.has(value)) return value;
    }
  }
}

export const evenChoice = (kind: Choice["kind"]): Choice => ({
  kind,
  priority: 0,
  pick: (options, bits) => options.draw(bits),
});

/**
 * Picks the index of a weight. One past the last means that no choice applies, and is tried last.
 */
export function weightedChoice(
  weights: readonly number[],
  priority: number,
  subjects: readonly Variable[],
): Choice {
  const pick: Choice["pick"] = (options, bits) => {
    const left = weights.map((weight, i) => (options.allows(i) ? weight : 0));
    return left.some((weight) => weight > 0) ? bits.weightedIndex(left) : options.draw(bits);
  };
  return { kind: "weighted", priority, pick, subjects };
}

/** A list that nothing limits takes one of this many shortest lengths. */
const USUAL_LENGTHS = 33n;
/** If none of those will do, this many longer ones are tried, over an ever wider range. */
const LONGER_TRIES = 64;

export const isUnlimited = (length: Domain): boolean => length.max > MAX_LENGTH / 2;

export const pickLength: Choice["pick"] = (options, bits) => {
  if (!isUnlimited(options.domain)) return options.draw(bits);
  const usual = options.draw(bits, least(options.count, USUAL_LENGTHS));
  const longer = Math.max(0, options.failed.size - Number(USUAL_LENGTHS));
  if (usual !== undefined || longer >= LONGER_TRIES) return usual;
  return options.draw(bits, least(options.count, USUAL_LENGTHS << BigInt(1 + (longer >> 3))));
};

/** The values that a cyclic field has taken since it last began again. */
export class Cycle {
  private readonly seen = new Set<Int>();
  /** How many of them lie in the domain that was last asked about. */
  private tally: { readonly domain: Domain; seen: number } | undefined;

  /** A value is repeated only when no other has a solution, and that starts the next cycle. */
  record(value: Int): void {
    if (this.seen.has(value)) {
      this.seen.clear();
      this.tally = undefined;
    }
    this.seen.add(value);
    if (this.tally && has(this.tally.domain, value)) this.tally.seen++;
  }

  readonly pick: Choice["pick"] = (options, bits) => {
    for (let tries = 1; ; tries++) {
      const value = options.draw(bits);
      if (value === undefined || !this.seen.has(value)) return value;
      if (tries === PLAIN_TRIES && !this.anyUnseen(options)) return value;
    }
  };

  private anyUnseen({ domain, failed }: Options): boolean {
    const inside = (values: Set<Int>): Int[] => [...values].filter((value) => has(domain, value));
    if (this.tally?.domain !== domain) this.tally = { domain, seen: inside(this.seen).length };
    return (
      domain.count >
      this.tally.seen + inside(failed).filter((value) => !this.seen.has(value)).length
    );
  }
}

/**
 * The choices made so far in a draw. If the draw has to be planned again, it makes the same ones:
 * otherwise the first items of a stream would shun the values that led to the new plan.
 */
export class Picks {
  /** How many choices have been made. Lower it to take the later ones back. */
  count = 0;
  private readonly variables: Variable[] = [];
  private readonly values: Int[] = [];
  private earlier: Map<Variable, Int> | undefined;

  constructor(private readonly bits: BitSource) {}

  startDraw(): void {
    this.count = 0;
    this.earlier = undefined;
  }

  startAgain(): void {
    this.earlier ??= new Map();
    for (let i = 0; i < this.count; i++) this.earlier.set(this.variables[i], this.values[i]);
    this.count = 0;
  }

  /** Gives the variable the next value to try. Undefined if there is none. */
  next(variable: Variable, choice: Choice, options: Options): Int | undefined {
    const earlier = this.earlier?.get(variable);
    this.earlier?.delete(variable);
    const repeat = earlier !== undefined && options.allows(earlier);
    const value = repeat ? earlier : choice.pick(options, this.bits);
    if (value === undefined) return undefined;
    this.variables[this.count] = variable;
    this.values[this.count++] = variable.value = value;
    return value;
  }
}
