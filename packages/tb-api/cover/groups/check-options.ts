// Checks the options of groups and items, since testbenches run without a type check.
import { inspect } from "node:util";
import { refuseUnknownOptions } from "../../../support/names.js";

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
