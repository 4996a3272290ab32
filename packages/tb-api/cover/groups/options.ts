// What a testbench can say about a group and its items, and the check of it: testbenches run
// without a type check.
import { inspect } from "node:util";
import { refuseUnknownOptions } from "../../../support/names.js";
import type { Logic } from "../../../verilog-parser/index.js";
import type { EdgeTrigger } from "../../sim/signals/edge.js";
import type { CoverValue, ValueSet } from "./values.js";

/** A condition on a sample. It may also read signals. */
export type Guard<S> = (sample: S) => boolean | number;

/** The options of `sim.cover`. */
export interface CoverOptions<S> {
  /** Tells this group from others of the same name, which must have the same items. */
  readonly instance?: string;
  /** Samples at each such edge, as in `clk.posedge()`, or whatever an event or a port emits. */
  readonly on?: EdgeTrigger | { connect(listener: (sample: S) => void): unknown };
  /** Samples for which it is false are skipped. */
  readonly when?: Guard<S>;
  /** How many hits a bucket needs, unless its item says otherwise. Default 1. */
  readonly atLeast?: number;
  /** Its share in the mean of the items. 0 leaves it out of every total. Default 1. */
  readonly weight?: number;
  /** Makes each instance fill its own buckets. By default the instances are added up. */
  readonly perInstance?: boolean;
  /** The grade, from 0 to 1, below which the test fails when it ends. */
  readonly goal?: number;
  /** The checks and scoreboards that watch this stimulus, by name with `*`. By default, any. */
  readonly checkedBy?: readonly string[];
}

/** What items, crosses and transitions can all be given. */
export type CommonOptions<S> = Pick<CoverOptions<S>, "when" | "atLeast" | "weight">;

/** What an item's function may return. `undefined` skips the sample. */
export type Sampled = CoverValue | Logic | undefined;

/** A value, range or wildcard that suits an item over `V`. */
export type PatternOf<V> =
  | (V extends string | boolean ? V : V extends undefined ? never : number | bigint | boolean)
  | ValueSet;

/** A list with an entry for each bucket, or buckets by name. */
export type Buckets<V> =
  readonly PatternOf<V>[] | { readonly [name: string]: PatternOf<V> | readonly PatternOf<V>[] };

/** How crosses, transitions and holes refer to a bucket: by its name if it has one, else its value. */
export type KeyOf<B> = B extends readonly (infer E)[]
  ? E extends CoverValue
    ? E
    : string
  : `${keyof B & (string | number)}`;

/** The options of `c.item` and `c.field`. */
export interface ItemOptions<S, V> extends CommonOptions<S> {
  /** Values that count for nothing. A bucket that is left with none is dropped. */
  readonly ignore?: readonly PatternOf<V>[];
  /** Values that fail the test; `"others"` is all that are neither in a bucket nor ignored. */
  readonly illegal?: readonly PatternOf<V>[] | "others";
  /** An X or Z lands in no bucket. It is counted and warned of, or if `"illegal"` fails the test. */
  readonly unknown?: "count" | "illegal";
}

/** The last argument of `c.cross`. Its functions get one bucket of each item. */
export interface CrossOptions<S, K extends readonly unknown[]> extends CommonOptions<S> {
  /** By default, the items' names joined by ` x `. */
  readonly name?: string;
  /** Combinations that are not buckets. */
  readonly ignore?: (...buckets: K) => boolean;
  /** Combinations that fail the test. */
  readonly illegal?: (...buckets: K) => boolean;
}

/** Buckets in consecutive samples. A step that lists several stands for one path through each. */
export type Path<K> = readonly (K | readonly K[])[];

/** The options of `c.transitions`. */
export interface TransitionOptions<S, K> extends CommonOptions<S> {
  /** By default, the item's name and ` transitions`. */
  readonly name?: string;
  /** The paths to cover, of any lengths. By default, all of `length` steps. */
  readonly paths?: readonly Path<K>[];
  /** With no `paths`, how many steps each path has. Default 2. */
  readonly length?: number;
  /** Paths that are legal, but need not be covered. */
  readonly ignore?: readonly Path<K>[];
  /** Paths that fail the test; `"others"` is any move that no covered or ignored path makes. */
  readonly illegal?: readonly Path<K>[] | "others";
  /** While it is true, the samples so far are forgotten. */
  readonly reset?: Guard<S>;
}

export function holds<S>(guard: Guard<S>, sample: S): boolean {
  const result: unknown = guard(sample);
  if (typeof result === "object" && result !== null) {
    throw new TypeError("a coverage condition must give a value, such as valid.sampled");
  }
  return Boolean(result);
}

interface Rule {
  readonly expected: string;
  test(value: unknown): boolean;
}

const text: Rule = { expected: "a string", test: (value) => typeof value === "string" };
const func: Rule = { expected: "a function", test: (value) => typeof value === "function" };
const list: Rule = { expected: "a list", test: Array.isArray };
const wholeFrom = (least: number): Rule => ({
  expected: `a whole number from ${least}`,
  test: (value) => Number.isInteger(value) && (value as number) >= least,
});
const between = (expected: string, most: number): Rule => ({
  expected,
  test: (value) => typeof value === "number" && value >= 0 && value <= most,
});
const common = {
  when: func,
  atLeast: wholeFrom(1),
  weight: between("a number from 0", Number.MAX_VALUE),
};
const illegal: Rule = {
  expected: 'a list or "others"',
  test: (value) => Array.isArray(value) || value === "others",
};

const RULES = {
  group: {
    ...common,
    instance: text,
    on: {
      expected: "an edge such as clk.posedge(), an event or a port",
      test: (value) => "connect" in Object(value) || "until" in Object(value),
    },
    perInstance: { expected: "true or false", test: (value) => typeof value === "boolean" },
    goal: between("a grade from 0 to 1", 1),
    checkedBy: list,
  },
  item: {
    ...common,
    ignore: list,
    illegal,
    unknown: {
      expected: '"count" or "illegal"',
      test: (value) => value === "count" || value === "illegal",
    },
  },
  cross: { ...common, name: text, ignore: func, illegal: func },
  transitions: {
    ...common,
    name: text,
    paths: list,
    length: wholeFrom(2),
    ignore: list,
    illegal,
    reset: func,
  },
} satisfies Record<string, Record<string, Rule>>;

const TAKERS = {
  group: "sim.cover()",
  item: "an item",
  cross: "cross()",
  transitions: "transitions()",
};

export function checkOptions(kind: keyof typeof RULES, options: object): void {
  const rules: Record<string, Rule> = RULES[kind];
  refuseUnknownOptions(TAKERS[kind], options as Record<string, unknown>, Object.keys(rules));
  for (const [key, value] of Object.entries(options)) {
    if (value !== undefined && !rules[key].test(value)) {
      throw new TypeError(`"${key}" must be ${rules[key].expected}, not ${inspect(value)}`);
    }
  }
}
