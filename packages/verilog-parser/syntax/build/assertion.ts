// Builds assertions, sequences and properties for the grammar.
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import { MAX_NESTING } from "../../source/limits.js";
import { Logic } from "../../values/logic.js";
import type { Token } from "../lex/token.js";
import type * as Syntax from "../tree.js";
import { items, type List } from "./list.js";
import { closed } from "./statement.js";

type Keyword<Type = string> = Syntax.Node & { readonly type: Type };
type Actions = Pick<Syntax.Assertion, "pass" | "fail">;

export function immediate(
  { type: verb, location }: Keyword<Syntax.ImmediateAssertion["verb"]>,
  condition: Syntax.Expression,
  actions: Actions,
  deferred?: Syntax.ImmediateAssertion["deferred"],
): Syntax.ImmediateAssertion {
  return { kind: "immediate-assertion", verb, deferred, condition, ...written(actions), location };
}

export function concurrent(
  { type: verb, location }: Keyword<Syntax.ConcurrentAssertion["verb"]>,
  property: Syntax.Temporal,
  actions: Actions,
): Syntax.ConcurrentAssertion {
  return { kind: "concurrent-assertion", verb, property, ...written(actions), location };
}

/** A lone `;` is no action, except after `else`, where it replaces the default one. */
function written(actions: Actions): Actions {
  return actions.pass?.kind === "null" ? { fail: actions.fail } : actions;
}

export function zeroDelay({ text, location }: Token): "observed" {
  return text === "0" ? "observed" : fail(assertionErrors.deferredDelay(), location);
}

/** A deferred assertion outside a procedure acts as if it were in `always_comb` (16.4.3). */
export function item(body: Syntax.Statement): Syntax.AssertionItem | Syntax.Process {
  const kind = unlabelled(body).kind === "concurrent-assertion" ? "assertion" : "always_comb";
  return { kind, body, location: body.location };
}

/** `always assert property (...);` means what it does without `always` (16.14.5). */
export function process(
  kind: Syntax.Process["kind"],
  body: Syntax.Statement,
  { location }: Syntax.Node,
): Syntax.AssertionItem | Syntax.Process {
  const isAssertion = kind === "always" && unlabelled(body).kind === "concurrent-assertion";
  return { kind: isAssertion ? "assertion" : kind, body, location };
}

function unlabelled(statement: Syntax.Statement): Syntax.Statement {
  const isSingle = statement.kind === "begin" && statement.statements.length === 1;
  return isSingle ? statement.statements[0] : statement;
}

export interface WrittenFormal extends Omit<Syntax.TemporalFormal, "dataType"> {
  readonly type?: Syntax.DataType | "untyped";
}

export function declaration([keyword, name, formals, , variables, body, , , label]: [
  Keyword<"sequence" | "property">,
  Syntax.Name,
  List<WrittenFormal>,
  Token,
  List<Syntax.VariableDeclaration>,
  Syntax.Temporal,
  unknown,
  Token,
  Syntax.Name | undefined,
]): Syntax.TemporalDeclaration {
  closed(name, label);
  let inForce: Pick<WrittenFormal, "type" | "direction"> = {};
  // A formal with only a name is declared like the one before it (16.8).
  const declared = items(formals).map(({ type, direction, ...formal }): Syntax.TemporalFormal => {
    if (type || direction) inForce = { type, direction };
    const dataType = inForce.type === "untyped" ? undefined : inForce.type;
    return { ...formal, direction: inForce.direction, dataType };
  });
  return { kind: keyword.type, ...name, formals: declared, variables: items(variables), body };
}

export function count(low: Syntax.Expression, high = low): Syntax.Count {
  return { low, high, location: low.location };
}

/** `[*]` is `[*0:$]`, and `[+]` is `[*1:$]`. */
export function openCount({ type, location }: Keyword): Syntax.Count {
  const value = new Logic(32, type === "+" ? 1n : 0n);
  const low: Syntax.Expression = { kind: "number", value, signed: true, sized: false, location };
  return count(low, { kind: "unbounded", location });
}

export function repetition(
  operand: Syntax.Temporal,
  operator: Syntax.Repetition["operator"],
  count: Syntax.Count,
): Syntax.Repetition {
  return { kind: "repetition", operator, operand, count, location: operand.location };
}

export function unary(
  { type, location }: Keyword,
  operand: Syntax.Temporal,
  count?: Syntax.Count,
): Syntax.TemporalUnary {
  const operator = type as Syntax.TemporalUnary["operator"];
  return { kind: "temporal-unary", operator, count, operand, location };
}

export function edgeArgument(list: List<Syntax.EventTerm>): Syntax.ClockArgument {
  const terms = items(list);
  const { location } = terms[0];
  return { kind: "clock-argument", clock: { kind: "event", terms, location }, location };
}

const TEMPORAL_KINDS: ReadonlySet<string> = new Set<Syntax.Temporal["kind"]>([
  "cycle-delay",
  "repetition",
  "temporal-binary",
  "temporal-unary",
  "abort",
  "clocked",
  "match-items",
  "property-if",
  "property-case",
  "temporal-instance",
  "clock-argument",
]);

export function isExpression(
  syntax: Syntax.Temporal,
): syntax is Exclude<Syntax.Expression, Syntax.ClockArgument> {
  return !TEMPORAL_KINDS.has(syntax.kind);
}

/** Undefined if it could be a call of a function. */
export function instance(
  callee: Syntax.Reference,
  list: List<Syntax.Actual | undefined>,
): Syntax.TemporalInstance | undefined {
  const { location } = callee;
  const args = items(list).map((given): Syntax.Actual => given ?? { location });
  if (args.every(({ value }) => !value || isExpression(value))) return undefined;
  return { kind: "temporal-instance", callee, args, location };
}

interface Operator extends Keyword {
  readonly kind: "operator";
  readonly count?: Syntax.Count;
  readonly condition?: Syntax.Expression;
  readonly clock?: Syntax.EventControl;
}

export function operator({ type, location }: Keyword, details?: Partial<Operator>): Operator {
  return { kind: "operator", type, location, ...details };
}

/** IEEE 1800-2017 table 16-3, loosest first. A prefix that is not here takes all that follows it. */
const LEVELS: readonly (readonly [operators: string, associates: "left" | "right"])[] = [
  ["|-> |=> #-# #=#", "right"],
  ["until s_until until_with s_until_with implies", "right"],
  ["iff", "right"],
  ["or", "left"],
  ["and", "left"],
  ["not nexttime s_nexttime", "right"],
  ["intersect", "left"],
  ["within", "left"],
  ["throughout", "right"],
  ["##", "left"],
];
const LEVEL_OF = new Map(
  LEVELS.flatMap(([operators], level) => operators.split(" ").map((type) => [type, level])),
);

export function fold(chain: List<Syntax.Temporal | Operator>): Syntax.Temporal {
  const parts = items(chain);
  if (parts.length > MAX_NESTING)
    fail(syntaxErrors.nestedTooDeeply(MAX_NESTING), parts[0].location);
  let at = 0;
  const upcoming = (): Operator | undefined => parts[at] as Operator | undefined;

  /** An operand, and the operators after it that bind at least as tightly as `least`. */
  const expression = (least: number): Syntax.Temporal => {
    const first = parts[at++];
    let left = first.kind === "operator" ? prefixed(first, least) : first;
    for (let next = upcoming(); next; next = upcoming()) {
      const level = LEVEL_OF.get(next.type) ?? -1;
      if (level < least) break;
      at++;
      left = joined(left, next, expression(LEVELS[level][1] === "left" ? level + 1 : level));
    }
    return left;
  };

  const prefixed = (prefix: Operator, least: number): Syntax.Temporal => {
    const { type, count, condition, clock, location } = prefix;
    if (type === "##") return joined(undefined, prefix, expression(LEVELS.length));
    // A clock inside a sequence leaves the operators around it as they are.
    if (clock) return { kind: "clocked", clock, operand: expression(least), location };
    const operand = expression(LEVEL_OF.get(type) ?? 0);
    if (!condition) return unary(prefix, operand, count);
    if (type !== "if") {
      const operator = type as Syntax.Abort["operator"];
      return { kind: "abort", operator, condition, operand, location };
    }
    const otherwise = upcoming()?.type === "else" ? (at++, expression(0)) : undefined;
    return { kind: "property-if", condition, whenTrue: operand, otherwise, location };
  };

  const whole = expression(0);
  return at < parts.length ? fail(assertionErrors.elseWithoutIf(), parts[at].location) : whole;
}

function joined(
  left: Syntax.Temporal | undefined,
  { type, count, location }: Operator,
  right: Syntax.Temporal,
): Syntax.Temporal {
  if (count) return { kind: "cycle-delay", left, count, right, location };
  const operator = type as Syntax.TemporalBinary["operator"];
  return { kind: "temporal-binary", operator, left: left!, right, location };
}
