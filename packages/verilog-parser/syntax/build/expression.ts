// Builds expressions for the grammar, above all by folding a flat chain by precedence.
import { Token } from "../lex/token.js";
import type {
  Concatenation,
  Expression,
  PathStep,
  Reference,
  Select,
  SystemFunctionCall,
  Unary,
} from "../tree/expression.js";
import { items, type List, optionalItems } from "./list.js";

/** An operand, with the operator and the chain before it. `? whenTrue :` counts as an operator. */
interface Link {
  readonly operand: Expression;
  readonly before: Link | undefined;
  readonly operator: Token | undefined;
  readonly whenTrue: Expression | undefined;
}

/** IEEE 1364-2005 table 5-4, loosest first. All but `?:` associate to the left, even `**`. */
const LEVELS = [
  ["?"],
  ["||"],
  ["&&"],
  ["|"],
  ["^", "~^", "^~"],
  ["&"],
  ["==", "!=", "===", "!=="],
  ["<", "<=", ">", ">="],
  ["<<", ">>", "<<<", ">>>"],
  ["+", "-"],
  ["*", "/", "%"],
  ["**"],
];
const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])),
);

export function link(
  operand: Expression,
  before?: Link,
  operator?: Token,
  whenTrue?: Expression,
): Link {
  return { operand, before, operator, whenTrue };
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
    reduceDownTo(precedenceOf(next) + (next.whenTrue ? 1 : 0));
    pending.push(next);
    operands.push(next.operand);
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
