// `if` and `case` (IEEE 1800-2017 12.4, 12.5).
import type { Expression } from "../../netlist/expression.js";
import { constant, isFixed, knownTruth } from "../../netlist/nodes.js";
import type { Case, CaseArm, IfArm, Statement } from "../../netlist/statement.js";
import { BIT } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { isPacked } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import type { Wildcard } from "../../values/operators.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindCondition } from "./bind.js";
import { isInSet, singular, subjectOnce } from "./comparisons.js";
import { commonType, type Operand } from "./operand.js";
import { qualified } from "./qualifiers.js";
import { bindStatement, nothing } from "./statements.js";
import { asString, isString } from "./strings.js";
import { Prelude } from "./temporaries.js";

const WILDCARDS = { case: "none", casez: "z", casex: "xz" } as const;

/**
 * Branches that a constant condition rules out are dropped. As in Icarus, they need not be right
 * for these parameter values: `if (W > 8) high = data[W-1:8];` is a common way to write.
 */
export function bindIf(syntax: Syntax.If, scope: Scope): Statement {
  const { branches, otherwise, qualifier, location } = syntax;
  if (qualifier) {
    const arms = branches.map(({ condition: written, body, location }): IfArm => {
      const condition = bindCondition(written, scope);
      if (knownTruth(condition) !== false)
        return { condition, body: bindStatement(body, scope), location };
      passOver(body, scope);
      return { condition, body: nothing(location), location };
    });
    const last = otherwise && bindStatement(otherwise, scope);
    return qualified({ kind: "if", arms, otherwise: last, location }, qualifier, scope);
  }
  const arms: IfArm[] = [];
  let last = otherwise;
  for (const [at, branch] of branches.entries()) {
    const condition = bindCondition(branch.condition, scope);
    if (!isFixed(condition)) {
      arms.push({ condition, body: bindStatement(branch.body, scope), location: branch.location });
    } else if (knownTruth(condition)) {
      last = branch.body;
      passOver({ kind: "if", branches: branches.slice(at + 1), otherwise, location }, scope);
      break;
    } else {
      passOver(branch.body, scope);
    }
  }
  const fallback = last && bindStatement(last, scope);
  if (arms.length === 0) return fallback ?? nothing(location);
  return { kind: "if", arms, otherwise: fallback, location };
}

/** What dead code reads still wakes an `@*` around it. */
function passOver(syntax: Syntax.Statement, scope: Scope): void {
  const { design } = scope;
  if (design.implicitReads) design.asDeadCode(() => bindStatement(syntax, scope));
}

export function bindCase(syntax: Syntax.Case, scope: Scope): Statement {
  const { type, selector: written, items, qualifier, location } = syntax;
  const prelude = new Prelude(scope);
  const { selector, labels } =
    type === "inside"
      ? { selector: singular(bind(written, scope), written.location, scope), labels: [] }
      : caseOperands(syntax, scope);
  const tests =
    type === "inside"
      ? (constantSets(selector, items, scope) ?? anySets(selector, items, prelude, scope))
      : plainLabels(selector, labels, WILDCARDS[type]);
  const arms: CaseArm[] = [];
  let otherwise: Statement | undefined;
  items.forEach((item, at) => {
    const body = bindStatement(item.body, scope);
    if (item.labels.length === 0) otherwise = body;
    else arms.push({ labels: tests.labels[at], body, location: item.location });
  });
  const { subject, wildcard } = tests;
  const statement: Case = { kind: "case", wildcard, subject, arms, otherwise, location };
  return prelude.before(
    qualifier ? qualified(statement, qualifier, scope, !isString(selector)) : statement,
  );
}

/** What a `case` compares, with a list of labels for each item. */
interface Tests extends Pick<Case, "subject" | "wildcard"> {
  readonly labels: readonly (readonly Expression[])[];
}

type Items = Syntax.Case["items"];

function plainLabels(selector: Operand, labels: Operand[][], wildcard: Wildcard): Tests {
  const type = labels.flat().reduce(commonType, selector);
  return {
    labels: labels.map((some) => some.map((label) => label.build(type))),
    wildcard: type.real ? "none" : wildcard,
    subject: selector.build(type),
  };
}

/** The ranges of a `case inside` are spelt out while they hold no more values than this. */
const MOST_VALUES = 256;

/** For a `case inside` of constants and short ranges of them, which can then have a jump table. */
function constantSets(selector: Operand, items: Items, scope: Scope): Tests | undefined {
  const endsOf = (label: Syntax.Expression): Syntax.Expression[] =>
    label.kind === "value-range" ? [label.low, label.high] : [label];
  const written = items.map((item) => item.labels.map(endsOf));
  if (isString(selector) || written.flat(2).some(({ kind }) => kind === "unbounded"))
    return undefined;
  const sets = written.map((set) => set.map((ends) => ends.map((end) => bind(end, scope))));
  const type = sets.flat(2).reduce(commonType, selector);
  // A signed subject is compared as signed with each signed label, whatever the others are.
  const needsOwnType = ({ dataType, signed }: Operand): boolean =>
    (dataType !== undefined && !isPacked(dataType)) || (signed && selector.signed && !type.signed);
  if (type.real || sets.flat(2).some(needsOwnType)) return undefined;

  let room = MOST_VALUES;
  const labels = sets.map((): Expression[] => []);
  for (const [at, set] of sets.entries()) {
    for (const ends of set) {
      const [low, high] = ends.map((end) => end.build(type));
      if (low.kind !== "constant" || (high && high.kind !== "constant")) return undefined;
      if (!high) labels[at].push(low);
      if (!high) continue;
      if (!low.value.isKnown || !high.value.isKnown) return undefined;
      const [first, last] = [low, high].map(({ value }) => value.toBigInt(type.signed));
      for (let value = first; value <= last; value++) {
        if (room-- === 0) return undefined;
        labels[at].push(constant(new Logic(type.width, value), type, low.location));
      }
    }
  }
  return { labels, wildcard: "label", subject: selector.build(type) };
}

/** Any other `case inside` is a `case (1'b1)` of tests. */
function anySets(selector: Operand, items: Items, prelude: Prelude, scope: Scope): Tests {
  const subject = subjectOnce(
    selector,
    items.flatMap(({ labels }) => labels),
    prelude,
  );
  return {
    labels: items.map(({ labels }) => (labels.length > 0 ? [isInSet(subject, labels, scope)] : [])),
    wildcard: "none",
    subject: constant(new Logic(1, 1n), BIT, items[0].location),
  };
}

/** If any of them is a string, all become strings. */
export function caseOperands(
  syntax: Syntax.Case | Syntax.GenerateCase,
  scope: Scope,
): { selector: Operand; labels: Operand[][] } {
  const bindOne = (each: Syntax.Expression): Operand =>
    singular(bind(each, scope), each.location, scope);
  const selector = bindOne(syntax.selector);
  const labels = syntax.items.map((item) => item.labels.map(bindOne));
  if (!isString(selector) && !labels.flat().some(isString)) return { selector, labels };
  const text = (each: Operand): Operand => asString(each, syntax.location, scope);
  return { selector: text(selector), labels: labels.map((some) => some.map(text)) };
}
