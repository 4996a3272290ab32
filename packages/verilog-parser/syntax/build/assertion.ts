// Builds assertions, sequences and properties for the grammar.
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import { MAX_NESTING } from "../../source/limits.js";
import { Logic } from "../../values/logic.js";
import type { Token } from "../lex/token.js";
import type {
  Abort,
  Actual,
  Assertion,
  AssertionItem,
  ClockArgument,
  ConcurrentAssertion,
  Count,
  ImmediateAssertion,
  Repetition,
  Temporal,
  TemporalBinary,
  TemporalDeclaration,
  TemporalFormal,
  TemporalInstance,
  TemporalUnary,
} from "../tree/assertion.js";
import type { DataType } from "../tree/data-type.js";
import type { VariableDeclaration } from "../tree/declaration.js";
import type { Expression, Name, Node, Reference } from "../tree/expression.js";
import type { Process } from "../tree/module.js";
import type { EventControl, EventTerm, Statement } from "../tree/statement.js";
import { items, type List } from "./list.js";
import { closed } from "./statement.js";

type Keyword<Type = string> = Node & { readonly type: Type };
type Actions = Pick<Assertion, "pass" | "fail">;

export function immediate(
  { type: verb, location }: Keyword<ImmediateAssertion["verb"]>,
  condition: Expression,
  actions: Actions,
  deferred?: ImmediateAssertion["deferred"],
): ImmediateAssertion {
  return { kind: "immediate-assertion", verb, deferred, condition, ...written(actions), location };
}

export function concurrent(
  { type: verb, location }: Keyword<ConcurrentAssertion["verb"]>,
  property: Temporal,
  actions: Actions,
): ConcurrentAssertion {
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
export function item(body: Statement): AssertionItem | Process {
  const kind = unlabelled(body).kind === "concurrent-assertion" ? "assertion" : "always_comb";
  return { kind, body, location: body.location };
}

/** `always assert property (...);` means what it does without `always` (16.14.5). */
export function process(
  kind: Process["kind"],
  body: Statement,
  { location }: Node,
): AssertionItem | Process {
  const isAssertion = kind === "always" && unlabelled(body).kind === "concurrent-assertion";
  return { kind: isAssertion ? "assertion" : kind, body, location };
}

function unlabelled(statement: Statement): Statement {
  const isSingle = statement.kind === "begin" && statement.statements.length === 1;
  return isSingle ? statement.statements[0] : statement;
}

export interface WrittenFormal extends Omit<TemporalFormal, "dataType"> {
  readonly type?: DataType | "untyped";
}

export function declaration([keyword, name, formals, , variables, body, , , label]: [
  Keyword<"sequence" | "property">,
  Name,
  List<WrittenFormal>,
  Token,
  List<VariableDeclaration>,
  Temporal,
  unknown,
  Token,
  Name | undefined,
]): TemporalDeclaration {
  closed(name, label);
  let inForce: Pick<WrittenFormal, "type" | "direction"> = {};
  // A formal with only a name is declared like the one before it (16.8).
  const declared = items(formals).map(({ type, direction, ...formal }): TemporalFormal => {
    if (type || direction) inForce = { type, direction };
    const dataType = inForce.type === "untyped" ? undefined : inForce.type;
    return { ...formal, direction: inForce.direction, dataType };
  });
  return { kind: keyword.type, ...name, formals: declared, variables: items(variables), body };
}

export function count(low: Expression, high = low): Count {
  return { low, high, location: low.location };
}

/** `[*]` is `[*0:$]`, and `[+]` is `[*1:$]`. */
export function openCount({ type, location }: Keyword): Count {
  const value = new Logic(32, type === "+" ? 1n : 0n);
  const low: Expression = { kind: "number", value, signed: true, sized: false, location };
  return count(low, { kind: "unbounded", location });
}

export function repetition(
  operand: Temporal,
  operator: Repetition["operator"],
  count: Count,
): Repetition {
  return { kind: "repetition", operator, operand, count, location: operand.location };
}

export function unary(
  { type, location }: Keyword,
  operand: Temporal,
  count?: Count,
): TemporalUnary {
  const operator = type as TemporalUnary["operator"];
  return { kind: "temporal-unary", operator, count, operand, location };
}

export function edgeArgument(list: List<EventTerm>): ClockArgument {
  const terms = items(list);
  const { location } = terms[0];
  return { kind: "clock-argument", clock: { kind: "event", terms, location }, location };
}

const TEMPORAL_KINDS: ReadonlySet<string> = new Set<Temporal["kind"]>([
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

export function isExpression(syntax: Temporal): syntax is Exclude<Expression, ClockArgument> {
  return !TEMPORAL_KINDS.has(syntax.kind);
}

/** Undefined if it could be a call of a function. */
export function instance(
  callee: Reference,
  list: List<Actual | undefined>,
): TemporalInstance | undefined {
  const { location } = callee;
  const args = items(list).map((given): Actual => given ?? { location });
  if (args.every(({ value }) => !value || isExpression(value))) return undefined;
  return { kind: "temporal-instance", callee, args, location };
}

interface Operator extends Keyword {
  readonly kind: "operator";
  readonly count?: Count;
  readonly condition?: Expression;
  readonly clock?: EventControl;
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

export function fold(chain: List<Temporal | Operator>): Temporal {
  const parts = items(chain);
  if (parts.length > MAX_NESTING)
    fail(syntaxErrors.nestedTooDeeply(MAX_NESTING), parts[0].location);
  let at = 0;
  const upcoming = (): Operator | undefined => parts[at] as Operator | undefined;

  /** An operand, and the operators after it that bind at least as tightly as `least`. */
  const expression = (least: number): Temporal => {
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

  const prefixed = (prefix: Operator, least: number): Temporal => {
    const { type, count, condition, clock, location } = prefix;
    if (type === "##") return joined(undefined, prefix, expression(LEVELS.length));
    // A clock inside a sequence leaves the operators around it as they are.
    if (clock) return { kind: "clocked", clock, operand: expression(least), location };
    const operand = expression(LEVEL_OF.get(type) ?? 0);
    if (!condition) return unary(prefix, operand, count);
    if (type !== "if") {
      const operator = type as Abort["operator"];
      return { kind: "abort", operator, condition, operand, location };
    }
    const otherwise = upcoming()?.type === "else" ? (at++, expression(0)) : undefined;
    return { kind: "property-if", condition, whenTrue: operand, otherwise, location };
  };

  const whole = expression(0);
  return at < parts.length ? fail(assertionErrors.elseWithoutIf(), parts[at].location) : whole;
}

function joined(
  left: Temporal | undefined,
  { type, count, location }: Operator,
  right: Temporal,
): Temporal {
  if (count) return { kind: "cycle-delay", left, count, right, location };
  const operator = type as TemporalBinary["operator"];
  return { kind: "temporal-binary", operator, left: left!, right, location };
}
