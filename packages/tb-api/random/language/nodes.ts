// The syntax tree of constraints, and what its operators mean.
import type { Field } from "./fields.js";
import type { Int } from "./integers.js";

/** From a struct to a field within it. A list's length is the step "length". */
export type Path = readonly (string | number)[];

export type Arithmetic =
  "add" | "sub" | "mul" | "div" | "mod" | "bitAnd" | "bitOr" | "bitXor" | "shl" | "shr";
export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge" | "unique";
export type Connective = "and" | "or" | "not" | "implies" | "ifElse";

export type PlainFunction = (...args: unknown[]) => unknown;

/** How an argument reaches a called function: as its field's value, or converted. */
export type Passing = "field" | "number" | "bigint" | "boolean";

export interface FieldNode {
  readonly op: "field";
  readonly path: Path;
  /** The path as text. */
  readonly name: string;
  readonly field: Field;
  readonly args: readonly [];
}

/** What cannot be written out until the length of a list, its one argument, is known. */
export interface OverNode {
  readonly op: "over";
  readonly method: string;
  /** If the list does not exist, a condition is false, and anything else has no value. */
  readonly isCondition: boolean;
  /** What the method was given, to be shown. */
  readonly argument: object | undefined;
  /** Those methods that look at one element at a time can leave out the ones before `from`. */
  readonly expand: (length: number, from?: number) => Node;
  readonly args: readonly [FieldNode];
}

export interface CallNode {
  readonly op: "call";
  readonly fn: PlainFunction;
  readonly passing: readonly Passing[];
  readonly args: readonly Node[];
}

/** The arguments are the subject, then a test for each weight. */
export interface WeightedNode {
  readonly op: "weighted";
  readonly weights: readonly number[];
  readonly args: readonly Node[];
}

export interface ConstantNode {
  readonly op: "constant";
  readonly value: Int;
  /** The enum name or boolean that it stands for. */
  readonly label?: string;
  readonly args: readonly [];
}

export type Node =
  | ConstantNode
  | FieldNode
  | OverNode
  | CallNode
  | WeightedNode
  | { readonly op: Arithmetic | Comparison | Connective; readonly args: readonly Node[] }
  | { readonly op: "soft" | "before" | "resetSoft"; readonly args: readonly Node[] }
  | { readonly op: "off"; readonly name: string; readonly args: readonly [] };

export const constantNode = (value: Int, label?: string): ConstantNode => ({
  op: "constant",
  value,
  label,
  args: [],
});

export const pathName = (path: Path): string =>
  path.map((step, i) => (typeof step === "number" ? `[${step}]` : i ? `.${step}` : step)).join("");

/** Shifting left further than this has no value, which keeps numbers to a workable size. */
export const MAX_SHIFT = 4096n;

/** Each operator on exact integers. Where `hasValue` is false the result is arbitrary. */
export const ARITHMETIC: Readonly<Record<Arithmetic, (a: bigint, b: bigint) => bigint>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => (b === 0n ? 0n : a / b),
  mod: (a, b) => (b === 0n ? a : a % b),
  bitAnd: (a, b) => a & b,
  bitOr: (a, b) => a | b,
  bitXor: (a, b) => a ^ b,
  shl: (a, b) => a << (b < 0n ? 0n : b > MAX_SHIFT ? MAX_SHIFT : b),
  shr: (a, b) => a >> (b < 0n ? 0n : b),
};

/** Whether the operator has a value for this right operand. */
export function hasValue(op: Arithmetic, right: bigint): boolean {
  if (op === "div" || op === "mod") return right !== 0n;
  if (op === "shl") return right >= 0n && right <= MAX_SHIFT;
  return op !== "shr" || right >= 0n;
}

const SYMBOLS: Partial<Record<Node["op"], string>> = {
  ...{ add: "+", sub: "-", mul: "*", div: "/", mod: "%", shl: "<<", shr: ">>" },
  ...{ bitAnd: "&", bitOr: "|", bitXor: "^", and: "&&", or: "||", implies: "->" },
  ...{ eq: "==", ne: "!=", lt: "<", le: "<=", gt: ">", ge: ">=", before: "before" },
};
const MOST_SHOWN = 8;
const LONGEST_CALLBACK = 70;

function printAll(nodes: readonly Node[], print: (node: Node) => string): string[] {
  const shown = nodes.slice(0, MOST_SHOWN).map(print);
  return nodes.length > MOST_SHOWN ? [...shown, "..."] : shown;
}

const printOperand = (node: Node): string =>
  SYMBOLS[node.op] && node.args.length > 1 ? `(${printNode(node)})` : printNode(node);

function printOver({ method, argument, args: [length] }: OverNode): string {
  const text = String(argument ?? "").replace(/\s+/g, " ");
  const shown = text.length > LONGEST_CALLBACK ? "..." : text;
  return `${length.name.replace(/length$/, method)}(${shown})`;
}

/** A constraint as an expression, for people. */
export function printNode(node: Node): string {
  if (node.op === "constant") return node.label ?? String(node.value);
  if (node.op === "field") return node.name;
  if (node.op === "off") return `off(${node.name})`;
  if (node.op === "over") return printOver(node);
  if (node.op === "not") return `!${printOperand(node.args[0])}`;
  const symbol = SYMBOLS[node.op];
  if (symbol) return printAll(node.args, printOperand).join(` ${symbol} `) || `${node.op}()`;
  const name = node.op === "call" ? node.fn.name || "call" : node.op;
  return `${name}(${printAll(node.op === "weighted" ? node.args.slice(1) : node.args, printNode).join(", ")})`;
}
