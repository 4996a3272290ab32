// The objects whose methods build constraints on integers, booleans and enums.
import { userFrames } from "../../../support/stack.js";
import type { EnumField } from "./fields.js";
import { isInt, mask, toInt } from "./integers.js";
import { type Arithmetic, type Comparison, type Node, constantNode, printNode } from "./nodes.js";

/** What an expression stands for. A call's result is "unknown" until the function has run. */
export type Sort = "number" | "bigint" | "boolean" | "unknown" | "directive" | "group" | EnumField;

/** Whether to record source lines, and the line at which an expression began. */
export interface Trace {
  readonly line?: string;
}

export class Expression {
  readonly isExpr = true;

  constructor(
    readonly node: Node,
    readonly sort: Sort,
    readonly trace: Trace | undefined,
  ) {}

  toString(): string {
    return printNode(this.node);
  }

  /** Without this, `p.a < 5` would quietly be a plain `false`. */
  valueOf(): never {
    throw new TypeError(
      `${this.toString()} has no value yet: in a constraint, write .lt(), .add() and so on`,
    );
  }

  protected derive(node: Node, sort: Sort, width?: number): ScalarExpression {
    return new ScalarExpression(node, sort, traceFrom(this.trace), width);
  }
}

/** The trace of an expression that is being built on one with this trace. */
export function traceFrom(trace: Trace | undefined): Trace | undefined {
  if (!trace || trace.line !== undefined) return trace;
  const [caller] = userFrames(new Error());
  return { line: caller && `${caller.file}:${caller.line}` };
}

/** The trace of the first expression in a constraint or an array of them. */
export function traceOf(value: unknown): Trace | undefined {
  if (Array.isArray(value)) return value.map(traceOf).find(Boolean);
  return value instanceof Expression ? value.trace : undefined;
}

function reject(value: unknown, wanted: string): never {
  const shown = typeof value === "string" ? JSON.stringify(value) : String(value);
  throw new TypeError(`a constraint has ${shown} where it needs ${wanted}`);
}

export function intNode(value: unknown): Node {
  if (isInt(value)) return constantNode(toInt(value));
  const sort = value instanceof Expression && value.sort;
  if (sort === "number" || sort === "bigint" || sort === "unknown") {
    return (value as Expression).node;
  }
  return reject(value, "an integer (past 2^53, a bigint)");
}

export function boolNode(value: unknown): Node {
  if (typeof value === "boolean") return constantNode(Number(value), String(value));
  const sort = value instanceof Expression && value.sort;
  if (sort === "boolean" || sort === "unknown") return (value as Expression).node;
  return reject(value, "a condition");
}

export function constraintNode(value: unknown): Node {
  if (Array.isArray(value)) return { op: "and", args: value.map(constraintNode) };
  return value instanceof Expression && value.sort === "directive" ? value.node : boolNode(value);
}

export function scalarNode(value: unknown): Node {
  if (!(value instanceof Expression)) return intNode(value);
  return value instanceof ScalarExpression ? value.node : reject(value, "a single value");
}

const isBoolean = (value: unknown): boolean =>
  typeof value === "boolean" || (value instanceof Expression && value.sort === "boolean");

const isInteger = (value: unknown): boolean =>
  value instanceof Expression ? value.sort === "number" || value.sort === "bigint" : isInt(value);

export class ScalarExpression extends Expression {
  /** @param width The number of bits that `not` inverts, for what is unsigned. */
  constructor(
    node: Node,
    sort: Sort,
    trace: Trace | undefined,
    private readonly width?: number,
  ) {
    super(node, sort, trace);
  }

  eq(other: unknown): ScalarExpression {
    return this.derive(this.equality("eq", other), "boolean");
  }
  ne(other: unknown): ScalarExpression {
    return this.derive(this.equality("ne", other), "boolean");
  }
  lt(other: unknown): ScalarExpression {
    return this.compare("lt", other);
  }
  le(other: unknown): ScalarExpression {
    return this.compare("le", other);
  }
  gt(other: unknown): ScalarExpression {
    return this.compare("gt", other);
  }
  ge(other: unknown): ScalarExpression {
    return this.compare("ge", other);
  }
  within(min: unknown, max: unknown): ScalarExpression {
    return this.derive(this.matches([min, max]), "boolean");
  }
  oneOf(choices: readonly unknown[]): ScalarExpression {
    if (!Array.isArray(choices)) reject(choices, "an array of choices");
    return this.derive({ op: "or", args: choices.map((c) => this.matches(c)) }, "boolean");
  }

  add(other: unknown): ScalarExpression {
    return this.arithmetic("add", other);
  }
  sub(other: unknown): ScalarExpression {
    return this.arithmetic("sub", other);
  }
  mul(other: unknown): ScalarExpression {
    return this.arithmetic("mul", other);
  }
  div(other: unknown): ScalarExpression {
    return this.arithmetic("div", other);
  }
  mod(other: unknown): ScalarExpression {
    return this.arithmetic("mod", other);
  }
  shl(amount: unknown): ScalarExpression {
    return this.arithmetic("shl", amount);
  }
  shr(amount: unknown): ScalarExpression {
    return this.arithmetic("shr", amount);
  }
  bits(high: number, low = high): ScalarExpression {
    if (!Number.isInteger(high) || !Number.isInteger(low) || low < 0 || high < low) {
      throw new RangeError(`${this.toString()}.bits(${high}, ${low}): needs high >= low >= 0`);
    }
    const width = high - low + 1;
    return (low === 0 ? this : this.shr(low)).arithmetic("bitAnd", mask(width), width);
  }

  and(...others: unknown[]): ScalarExpression {
    return this.connect("and", "bitAnd", others);
  }
  or(...others: unknown[]): ScalarExpression {
    return this.connect("or", "bitOr", others);
  }
  xor(other: unknown): ScalarExpression {
    return isBoolean(this) || isBoolean(other) ? this.ne(other) : this.bitwise("bitXor", other);
  }
  not(): ScalarExpression {
    if (!isInteger(this)) return this.derive({ op: "not", args: [boolNode(this)] }, "boolean");
    return this.arithmetic("bitXor", this.width ? mask(this.width) : -1, this.width);
  }
  implies(consequence: unknown): ScalarExpression {
    const args = [boolNode(this), constraintNode(consequence)];
    return this.derive({ op: "implies", args }, "boolean");
  }
  iff(other: unknown): ScalarExpression {
    return this.derive({ op: "eq", args: [boolNode(this), boolNode(other)] }, "boolean");
  }
  ifElse(ifTrue: unknown, ifFalse: unknown): ScalarExpression {
    const branches = [ifTrue, ifFalse];
    const numeric = branches.some(isInteger);
    const calls = branches.every((b) => b instanceof Expression && b.sort === "unknown");
    const args = [boolNode(this), ...branches.map(numeric ? intNode : constraintNode)];
    return this.derive({ op: "ifElse", args }, numeric ? "number" : calls ? "unknown" : "boolean");
  }

  weighted(choices: readonly (readonly [unknown, number])[]): ScalarExpression {
    const valid = (choice: readonly [unknown, number]): boolean =>
      Array.isArray(choice) && Number.isFinite(choice[1]) && choice[1] >= 0;
    if (!Array.isArray(choices) || !choices.every(valid)) {
      throw new RangeError(`${this.toString()}.weighted() takes [choice, weight >= 0] pairs`);
    }
    const possible = choices.filter(([, weight]) => weight > 0);
    const args = [this.node, ...possible.map(([choice]) => this.matches(choice))];
    const weights = possible.map(([, weight]) => weight);
    return this.derive({ op: "weighted", weights, args }, "directive");
  }

  before(...later: unknown[]): ScalarExpression {
    const args = [this, ...later].map((field) =>
      field instanceof Expression && field.node.op === "field"
        ? field.node
        : reject(field, "a field, for before()"),
    );
    return this.derive({ op: "before", args }, "directive");
  }

  private matches(choice: unknown): Node {
    if (!Array.isArray(choice)) return this.equality("eq", choice);
    if (choice.length !== 2) reject(`[${choice.join(", ")}]`, "a range, [min, max]");
    const bound = (op: Comparison, limit: unknown): Node => ({
      op,
      args: [intNode(this), intNode(limit)],
    });
    return { op: "and", args: [bound("ge", choice[0]), bound("le", choice[1])] };
  }

  private equality(op: "eq" | "ne", other: unknown): Node {
    if (typeof this.sort === "object") return this.enumEquality(op, this.sort, other);
    const operand = isBoolean(this) || isBoolean(other) ? boolNode : intNode;
    return { op, args: [operand(this), operand(other)] };
  }

  private enumEquality(op: "eq" | "ne", { values }: EnumField, other: unknown): Node {
    if (other instanceof ScalarExpression && typeof other.sort === "object") {
      const theirs = other.sort.values;
      if (values.every((name, i) => name === theirs[i])) {
        return { op, args: [this.node, other.node] };
      }
      // The two number their names differently, so compare name by name.
      const shared = values.filter((name) => theirs.includes(name));
      const same: Node = { op: "or", args: shared.map((n) => this.eq(n).and(other.eq(n)).node) };
      return op === "eq" ? same : { op: "not", args: [same] };
    }
    const position = values.indexOf(other as string);
    if (position < 0) reject(other, `a value of ${this.toString()}: ${values.join(", ")}`);
    return { op, args: [this.node, constantNode(position, values[position])] };
  }

  private compare(op: Comparison, other: unknown): ScalarExpression {
    return this.binary(op, other, "boolean");
  }

  private arithmetic(op: Arithmetic, other: unknown, width?: number): ScalarExpression {
    return this.binary(op, other, this.sort === "bigint" ? "bigint" : "number", width);
  }

  /** A constant knows no line, so the trace may have to come from the right. */
  private binary(
    op: Arithmetic | Comparison,
    other: unknown,
    sort: Sort,
    width?: number,
  ): ScalarExpression {
    const node: Node = { op, args: [intNode(this), intNode(other)] };
    return new ScalarExpression(node, sort, traceFrom(this.trace ?? traceOf(other)), width);
  }

  private bitwise(op: Arithmetic, other: unknown): ScalarExpression {
    if (this.sort === "unknown" && !isInteger(other)) {
      // Two calls: on booleans, the bitwise operators give what the logical ones would.
      return this.derive({ op, args: [this.node, intNode(other)] }, "unknown");
    }
    const fits = isInt(other) && other >= 0 && other <= mask(this.width ?? 0);
    const theirs = other instanceof ScalarExpression ? other.width : fits ? this.width : undefined;
    return this.arithmetic(op, other, this.width && theirs && Math.max(this.width, theirs));
  }

  private connect(op: "and" | "or", onBits: Arithmetic, others: unknown[]): ScalarExpression {
    if (!isBoolean(this) && !others.some(isBoolean)) {
      return others.reduce<ScalarExpression>((all, other) => all.bitwise(onBits, other), this);
    }
    return this.derive({ op, args: [this, ...others].map(boolNode) }, "boolean");
  }
}
