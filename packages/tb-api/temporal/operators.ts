// The functions with which users write temporal expressions.
import { inspect } from "node:util";
import { Logic } from "../../verilog-parser/index.js";
import { activeRun } from "../sim/run/process-guard.js";
import { Emitter } from "../sim/signals/edge.js";
import { Signal } from "../sim/signals/signal.js";
import {
  type Expression,
  expressionText,
  type Operand,
  Pattern,
  type Range,
  type Term,
} from "./expression.js";

/** True in a cycle in which `condition` is true, if it was not in the cycle before. */
export function rose(condition: Operand): Pattern {
  return ofTerm({ kind: "rose", of: toTerm("rose", condition) });
}

/** True in a cycle in which `condition` is false, if it was not in the cycle before. */
export function fell(condition: Operand): Pattern {
  return ofTerm({ kind: "fell", of: toTerm("fell", condition) });
}

/** True if `value` is the same as in the cycle before, X and Z bits included. */
export function stable(value: Operand): Pattern {
  return ofTerm({ kind: "stable", of: toTerm("stable", value) });
}

/** True if `value` has no X or Z bit. */
export function known(value: Operand): Pattern {
  return ofTerm({ kind: "known", of: toTerm("known", value) });
}

/** What `value` was this many cycles ago. Before a check's first cycle, every value counts as 0. */
export function past(cycles: number, value: Operand): Pattern;
/** True if `condition` held in any cycle from `min` to `max` cycles ago. */
export function past(min: number, max: number, condition: Operand): Pattern;
export function past(min: number, second: number | Operand, third?: Operand): Pattern {
  if (typeof second === "number") {
    return ofTerm({ kind: "recent", ...range("past", min, second, 1), of: toTerm("past", third) });
  }
  return ofTerm({ kind: "past", cycles: count("past", min, 1), of: toTerm("past", second) });
}

/**
 * True if the two values are equal. An X or Z fails the check, unless `right` is a `Logic` or a
 * literal such as `"8'hzz"`: those compare all four states, like Verilog's `===`.
 */
export function equals(left: Operand, right: Operand | number | bigint | Logic | string): Pattern {
  const of = toTerm("equals", left);
  if (typeof right === "string") return equals(left, Logic.parse(right));
  if (right instanceof Logic) return ofTerm({ kind: "identical", of, bits: right });
  const isConstant = typeof right === "number" || typeof right === "bigint";
  if (isConstant && of.kind === "signal" && !of.signal.signalInfo.real) {
    const { path, width } = of.signal;
    if (right < 0 || right >= 1n << BigInt(width)) {
      throw new RangeError(
        `${path} can never equal ${right}: it is read as unsigned, and has width ${width}`,
      );
    }
  }
  return ofTerm({
    kind: "equals",
    left: of,
    right: isConstant ? { kind: "constant", value: right } : toTerm("equals", right),
  });
}

/** `pattern`, starting exactly this many cycles from now. */
export function after(cycles: number, pattern: Operand): Pattern {
  const delay = count("after", cycles, 0);
  return within(delay, delay, pattern);
}

/** `pattern`, starting from `min` to `max` cycles from now. 0 is this cycle. */
export function within(min: number, max: number, pattern: Operand): Pattern {
  const window = range("within", min, max, 0);
  return new Pattern({ kind: "within", ...window, of: toExpression(pattern) });
}

/** `pattern`, starting now or at any later time. If the test ends first, the check fails. */
export function eventually(pattern: Operand): Pattern {
  return new Pattern({ kind: "eventually", of: toExpression(pattern) });
}

/** `condition` in every cycle before the one in which `pattern` starts, which need never come. */
export function until(condition: Operand, pattern: Operand): Pattern {
  const hold = toTerm("until", condition);
  return new Pattern({ kind: "until", hold, of: toExpression(pattern) });
}

/** `pattern` this many times in a row. */
export function repeat(times: number, pattern: Operand): Pattern;
/** `pattern` from `min` to `max` times in a row. `max` may be `Infinity`. */
export function repeat(min: number, max: number, pattern: Operand): Pattern;
export function repeat(min: number, second: number | Operand, third?: Operand): Pattern {
  const [max, pattern] = typeof second === "number" ? [second, third] : [min, second];
  const times = range("repeat", min, max, 1);
  return new Pattern({ kind: "repeat", ...times, of: toExpression(pattern) });
}

/** The patterns in turn, each starting in the cycle after the one before it has matched. */
export function sequence(...patterns: [Operand, ...Operand[]]): Pattern {
  return fold("sequence", toExpressions("sequence", patterns));
}

/** All the patterns, starting together. It matches when the last of them does. */
export function and(...patterns: [Operand, ...Operand[]]): Pattern {
  return combine("and", "every", patterns);
}

/** Any of the patterns. */
export function or(...patterns: [Operand, ...Operand[]]): Pattern {
  return combine("or", "some", patterns);
}

/** Fails as soon as `pattern` matches, and matches once it no longer can. */
export function not(pattern: Operand): Pattern {
  const of = toExpression(pattern);
  if (of.kind === "term") return ofTerm({ kind: "negation", of: of.term });
  return new Pattern({ kind: "not", of });
}

/**
 * `when(cause).then(effect)`: each time `cause` matches, `effect` must match, starting in that same
 * cycle. An attempt in which `cause` never matches passes vacuously.
 */
export function when(cause: Operand): { then(effect: Operand): Pattern } {
  const left = toExpression(cause);
  const loose = activeRun()?.falsePasses.unusedRules.set(left, new Error());
  return {
    then(effect) {
      loose?.delete(left);
      return new Pattern({ kind: "when", left, right: toExpression(effect) });
    },
  };
}

export function toExpression(operand: Operand | undefined): Expression {
  if (operand instanceof Pattern) {
    activeRun()?.falsePasses.unusedRules.delete(operand);
    return operand.expression;
  }
  if (typeof operand === "function") return { kind: "term", term: { kind: "call", call: operand } };
  if (operand instanceof Signal) return { kind: "term", term: { kind: "signal", signal: operand } };
  if (operand instanceof Emitter)
    return { kind: "term", term: { kind: "occurred", source: operand } };
  if (Object.hasOwn(Object(operand), "then")) throw new TypeError("when(...) needs its .then(...)");
  throw new TypeError(
    "a temporal expression takes signals, events, ports, functions and other temporal " +
      `expressions, not ${inspect(operand, { depth: 0 })}. ` +
      "To read a value in each cycle, pass a function: () => count.sampled > 3",
  );
}

/** For the places where a pattern over several cycles has no meaning. */
export function toTerm(user: string, operand: Operand | undefined): Term {
  const expression = toExpression(operand);
  if (expression.kind === "term") return expression.term;
  throw new TypeError(`${user} needs a value of one cycle, not ${expressionText(expression)}`);
}

function ofTerm(term: Term): Pattern {
  return new Pattern({ kind: "term", term });
}

function toExpressions(user: string, operands: readonly Operand[]): Expression[] {
  if (operands.length === 0) throw new TypeError(`${user} needs at least one operand`);
  return operands.map(toExpression);
}

/** Conditions combine to a condition, so that `rose(and(a, b))` works. */
function combine(kind: "and" | "or", ofTerms: "every" | "some", operands: Operand[]): Pattern {
  const parts = toExpressions(kind, operands);
  const terms = parts.flatMap((part) => (part.kind === "term" ? [part.term] : []));
  return terms.length === parts.length ? ofTerm({ kind: ofTerms, terms }) : fold(kind, parts);
}

function fold(kind: "sequence" | "and" | "or", parts: Expression[]): Pattern {
  return new Pattern(parts.reduce((left, right) => ({ kind, left, right })));
}

function count(user: string, value: number, least: number): number {
  if (Number.isSafeInteger(value) && value >= least) return value;
  const given = inspect(value, { depth: -1 });
  throw new RangeError(`${user} needs a whole number of at least ${least}, not ${given}`);
}

function range(user: string, min: number, max: number, least: number): Range {
  return { min: count(user, min, least), max: max === Infinity ? max : count(user, max, min) };
}
