// Builds expressions for the grammar, above all by folding a flat chain by precedence.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { BinaryOperator } from "../../values/operators.js";
import { Token } from "../lex/token.js";
import type {
  Access,
  Argument,
  AssignmentExpression,
  Call,
  Cast,
  Concatenation,
  Expression,
  Node,
  PathStep,
  Pattern,
  PatternItem,
  Reference,
  Select,
  SystemFunctionCall,
  Unary,
} from "../tree/expression.js";
import { items, type List, optionalItems } from "./list.js";
import { decimalOne } from "./literal.js";
import { unsupported } from "./unsupported.js";

/** An operand, with the operator and the chain before it. `? whenTrue :` counts as an operator. */
interface Link {
  readonly operand: Expression;
  readonly before: Link | undefined;
  readonly operator: Token | undefined;
  readonly whenTrue: Expression | undefined;
}

/** IEEE 1800-2017 table 11-2, loosest first. All but the first two levels associate to the left, even `**`. */
const LEVELS = [
  ["->", "<->"],
  ["?"],
  ["skipped_operator"],
  ["||"],
  ["&&"],
  ["|"],
  ["^", "~^", "^~"],
  ["&"],
  ["==", "!=", "===", "!==", "==?", "!=?"],
  ["<", "<=", ">", ">=", "inside"],
  ["<<", ">>", "<<<", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])),
);

const CONDITIONAL = PRECEDENCE.get("?")!;

export function link(
  operand: Expression,
  before?: Link,
  operator?: Token,
  whenTrue?: Expression,
): Link {
  return { operand, before, operator, whenTrue };
}

/** The set stands in the chain as the parts of a concatenation. */
export function insideLink(before: Link, keyword: Token, set: List<Expression>): Link {
  return link(concatenation(keyword, set), before, keyword);
}

/** Works with two stacks and no recursion, since a chain may be of any length. */
export function fold(chain: Link): Expression {
  if (!chain.before) return chain.operand;
  const links: Link[] = [];
  for (let rest: Link | undefined = chain; rest; rest = rest.before) links.push(rest);
  const operands = [links.pop()!.operand];
  const pending: Link[] = [];
  const reduceDownTo = (level: number): void => {
    while (pending.length > 0 && precedenceOf(pending[pending.length - 1]) >= level) {
      const right = operands.pop()!;
      operands.push(combine(operands.pop()!, pending.pop()!, right));
    }
  };
  for (let next = links.pop(); next; next = links.pop()) {
    const level = precedenceOf(next);
    reduceDownTo(level <= CONDITIONAL ? level + 1 : level);
    pending.push(next);
    operands.push(next.operand);
    // No tighter operator can take a set for its operand.
    if (next.operator!.type === "inside") reduceDownTo(level);
  }
  reduceDownTo(0);
  return operands[0];
}

function precedenceOf({ operator }: Link): number {
  return PRECEDENCE.get(operator!.type)!;
}

function combine(left: Expression, link: Link, right: Expression): Expression {
  const { type, location } = link.operator!;
  const { whenTrue } = link;
  if (type === "inside") {
    return { kind: "inside", operand: left, set: (right as Concatenation).parts, location };
  }
  if (type === "skipped_operator") return link.operand;
  return whenTrue
    ? { kind: "conditional", condition: left, whenTrue, whenFalse: right, location }
    : { kind: "binary", operator: usualSpelling(type), left, right, location };
}

function usualSpelling<Operator extends string>(operator: string): Operator {
  return (operator === "^~" ? "~^" : operator === "<<<" ? "<<" : operator) as Operator;
}

export function unary({ type, location }: Token, operand: Expression): Unary {
  return { kind: "unary", operator: usualSpelling(type), operand, location };
}

export function concatenation(open: Token, parts: List<Expression>): Concatenation {
  return { kind: "concat", parts: items(parts), location: open.location };
}

/** `parts` are names, each followed by its selects. */
export function reference(parts: List<Token | Select>): Reference {
  const path: PathStep[] = [];
  let selects: Select[] = [];
  for (let rest = parts; rest; rest = rest.before) {
    const part = rest.last;
    if (part instanceof Token) {
      path.push({ name: part.text, selects: selects.reverse(), location: part.location });
      selects = [];
    } else {
      selects.push(part);
    }
  }
  // A copy has no spare capacity, which adds up in a large netlist.
  return { kind: "reference", path: path.toReversed(), location: path[path.length - 1].location };
}

/** A call of a system function and of a system task have the same shape. */
export function systemCall(
  { text, location }: Token,
  args: List<Expression | undefined>,
): SystemFunctionCall {
  return { kind: "system", name: text, args: optionalItems(args), location };
}

export function scopedReference({ text, location }: Token, parts: List<Token | Select>): Reference {
  return { ...reference(parts), package: { name: text, location }, location };
}

export function rootedReference({ text, location }: Token, parts: List<Token | Select>): Reference {
  const path = [{ name: text, selects: [], location }, ...reference(parts).path];
  return { kind: "reference", path, location };
}

type CallSuffix = Pick<Call, "args" | "with">;

export function call(callee: Reference | Access, suffix: CallSuffix): Expression {
  const { location } = callee;
  const isMethod = callee.kind === "access" || callee.path.length > 1;
  const isBuiltIn = isMethod || callee.package?.name === "std" || suffix.with;
  if (isBuiltIn && callee.path.at(-1)!.name === "randomize")
    return unsupported("randomize", callee);
  return { kind: "call", callee, ...suffix, location };
}

export function callArguments(open: Token, list: List<Argument | undefined>): Argument[] {
  const args = optionalItems(list).map((given): Argument => given ?? { location: open.location });
  const late = args.find(({ name }, index) => !name && index > 0 && args[index - 1].name);
  return late ? fail(syntaxErrors.orderedAfterNamed(), late.location) : args;
}

/** Applies the selects, members and method calls that follow something that is no name. */
export function withTails(
  operand: Expression,
  tails: List<Select | { name: Token; suffix?: CallSuffix }>,
): Expression {
  let result = operand;
  let access: (Access & { path: PathStep[] }) | undefined;
  let selects: Select[] = [];
  for (const tail of items(tails)) {
    if (!access) {
      selects = [];
      result = access = {
        kind: "access",
        operand: result,
        selects,
        path: [],
        location: result.location,
      };
    }
    if ("kind" in tail) {
      selects.push(tail);
      continue;
    }
    selects = [];
    access.path.push({ name: tail.name.text, selects, location: tail.name.location });
    if (tail.suffix) [result, access] = [call(access, tail.suffix), undefined];
  }
  return result;
}

export function cast(to: Cast["to"], operand: Expression, { location }: Node): Cast {
  return { kind: "cast", to, operand, location };
}

export function operatorAssignment([target, { type }, value]: [
  Expression,
  Token,
  Expression,
]): AssignmentExpression {
  const operator = usualSpelling<BinaryOperator>(type.slice(0, -1));
  return { kind: "assignment", target, operator, value, location: target.location };
}

export function increment(
  target: Expression,
  token: Token,
  postfix: boolean,
): AssignmentExpression {
  const operator = token.type === "++" ? "+" : "-";
  const { location } = postfix ? target : token;
  return { kind: "assignment", target, operator, value: decimalOne(token), postfix, location };
}

export function patternItem(value: Expression): PatternItem {
  return { value, location: value.location };
}

export function pattern(
  { location }: Token,
  all: readonly PatternItem[],
  count?: Expression,
): Pattern {
  const odd = all.find(({ key }) => !key !== !all[0].key);
  if (odd) fail(syntaxErrors.mixedPattern(), odd.location);
  return { kind: "pattern", count, items: all, location };
}
