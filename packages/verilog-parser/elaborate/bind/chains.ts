// Binds chains of operators without recursion, and regroups the long ones, so that generated code
// such as a parity of 5,000 terms or a table written with `?:` gives a shallow tree.
import type { SourceLocation } from "../../diagnostics/location.js";
import { binary, constant, hasCalls, knownTruth, unary } from "../../netlist/nodes.js";
import { BIT } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { type DataType, isDynamic } from "../../types/data-type.js";
import { Logic } from "../../values/logic.js";
import type { BinaryOperator } from "../../values/operators.js";
import type { Scope } from "../scope/scope.js";
import { bind } from "./bind.js";
import { numeric } from "./conversions.js";
import { typeOfExpression } from "./data-types.js";
import { type Operand, primary } from "./operand.js";
import { asCondition, binaryOperation, conditionalOperation } from "./operators.js";

type Operator = Syntax.Binary["operator"];

/** Shorter chains stay as they were written. */
const LONG_BINARY_CHAIN = 16;
const LONG_CONDITIONAL_CHAIN = 200;
const CHOICES_IN_A_GROUP = 50;

/** Operators of one family can be regrouped among each other. */
const FAMILIES: Partial<Record<Operator, BinaryOperator>> = {
  "+": "+",
  "-": "+",
  "*": "*",
  "&": "&",
  "|": "|",
  "^": "^",
  "~^": "^",
  "&&": "&&",
  "||": "||",
};

/** An operand with the operator before it. */
interface Term {
  readonly operator: Operator;
  readonly operand: Operand;
  readonly location: SourceLocation;
}

export function bindBinaryChain(syntax: Syntax.Binary, scope: Scope): Operand {
  const family = FAMILIES[syntax.operator];
  const links = [syntax];
  let first = syntax.left;
  for (; first.kind === "binary" && FAMILIES[first.operator] === family; first = first.left) {
    links.push(first);
  }
  // In a comparison, a pattern takes the type of the other side.
  const other =
    ((first.kind === "pattern" && !first.type) ||
      (first.kind === "concat" && first.parts.length === 0)) &&
    /^[=!]=/.test(links[links.length - 1].operator)
      ? typeOfExpression(links[links.length - 1].right, scope)
      : undefined;
  const head = bind(first, scope, other);
  const terms = links.reverse().map(({ operator, right, location }): Term => {
    const operand = bind(
      right,
      scope,
      right.kind === "pattern" || (right.kind === "concat" && isDynamic(head.dataType))
        ? head.dataType
        : undefined,
    );
    return { operator, operand, location };
  });
  // Arithmetic on reals rounds at each step, so its order matters.
  if (family && terms.length > LONG_BINARY_CHAIN && !head.real) {
    if (!terms.some((term) => term.operand.real)) {
      return balanceTerms(
        [{ operator: family, operand: head, location: first.location }, ...terms],
        scope,
      );
    }
  }
  return terms.reduce(
    (left, term) => binaryOperation(term.operator, left, term.operand, term.location, scope),
    head,
  );
}

function balanceTerms(terms: readonly Term[], scope: Scope): Operand {
  if (terms.length === 1) return terms[0].operand;
  const middle = terms.length >> 1;
  const left = balanceTerms(terms.slice(0, middle), scope);
  const right = balanceTerms(terms.slice(middle), scope);
  let { operator } = terms[middle];
  // A group that is subtracted has its signs turned round: a - b - c is a - (b + c).
  if (terms[0].operator === "-") operator = operator === "-" ? "+" : "-";
  return binaryOperation(operator, left, right, terms[middle].location, scope);
}

interface Choice {
  readonly condition: Operand;
  readonly value: Operand;
  readonly location: SourceLocation;
}

export function bindConditionalChain(
  syntax: Syntax.Conditional,
  scope: Scope,
  expected?: DataType,
): Operand {
  const choices: Choice[] = [];
  let last: Syntax.Expression = syntax;
  let decided = false;
  for (; last.kind === "conditional"; last = last.whenFalse) {
    const written = numeric(bindArm(last.condition, decided, scope), last.location, scope);
    const condition = primary(asCondition(written), written.depth);
    const truth = knownTruth(asCondition(condition));
    const value = bindArm(last.whenTrue, decided || truth === false, scope, expected);
    choices.push({ condition, value, location: last.location });
    decided ||= truth === true;
  }
  const otherwise = bindArm(last, decided, scope, expected);
  const isLong = choices.length > LONG_CONDITIONAL_CHAIN && canRegroup(choices, otherwise);
  return chainOf(isLong ? regroup(choices, scope) : choices, otherwise, scope);
}

function chainOf(choices: readonly Choice[], otherwise: Operand, scope: Scope): Operand {
  return choices.reduceRight(
    (rest, { condition, value, location }) =>
      conditionalOperation(condition, value, rest, location, scope),
    otherwise,
  );
}

/** An arm that a constant rules out still has a type, but may be empty: `W > 0 ? a[W-1:0] : 0`. */
function bindArm(
  syntax: Syntax.Expression,
  isDead: boolean,
  scope: Scope,
  expected?: DataType,
): Operand {
  return isDead
    ? scope.design.asDeadCode(() => bind(syntax, scope, expected))
    : bind(syntax, scope, expected);
}

/** Regrouping evaluates conditions more than once, and would move a conversion to real. */
function canRegroup(choices: readonly Choice[], otherwise: Operand): boolean {
  return choices.every(
    ({ condition, value }) => value.real === otherwise.real && !hasCalls(asCondition(condition)),
  );
}

function regroup(choices: readonly Choice[], scope: Scope): readonly Choice[] {
  if (choices.length <= LONG_CONDITIONAL_CHAIN) return choices;
  const groups: Choice[] = [];
  for (let start = 0; start < choices.length; start += CHOICES_IN_A_GROUP) {
    groups.push(joinChoices(choices.slice(start, start + CHOICES_IN_A_GROUP), scope));
  }
  return regroup(groups, scope);
}

/**
 * Makes one choice of several, whose condition is that any of theirs holds. Its value is their chain.
 * Only X conditions lead to the end of that, and merge their values with what they find there: so
 * it ends in the first of those values, which adds nothing to the merge.
 */
function joinChoices(choices: readonly Choice[], scope: Scope): Choice {
  const [{ location }] = choices;
  const one = constant(new Logic(1, 1n), BIT, location);
  const possible = choices.slice(0, -1).map((choice): Choice => {
    const fails = unary("!", asCondition(choice.condition), BIT, location);
    return { ...choice, condition: primary(binary("!==", fails, one, BIT, location)) };
  });
  const firstPossible = chainOf(possible, choices[choices.length - 1].value, scope);
  const terms = choices.map(({ condition }): Term => ({
    operator: "||",
    operand: condition,
    location,
  }));
  return {
    condition: balanceTerms(terms, scope),
    value: chainOf(choices, firstPossible, scope),
    location,
  };
}
