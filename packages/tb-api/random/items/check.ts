// Evaluates constraints on a plain item, which may be only partly filled in.
import { type Field, type ScalarField, ordinalOf } from "../language/fields.js";
import { type Int, isInt, toInt } from "../language/integers.js";
import {
  ARITHMETIC,
  type Arithmetic,
  type CallNode,
  type Node,
  type Passing,
  type Path,
  hasValue,
  printNode,
} from "../language/nodes.js";
import {
  type AnyStruct,
  type Item,
  type Layer,
  type Member,
  type Rule,
  type Subtype,
  offsWithin,
  rulesInForce,
} from "../language/rules.js";

/** What an item holds in place of a value that is still to be found. */
export const UNKNOWN = Symbol("unknown");

/** Undefined is no value at all: an element past the end, a division by zero. */
type Outcome = bigint | undefined | typeof UNKNOWN;

const truth = (holds: boolean): bigint => (holds ? 1n : 0n);

const COMPARISONS: Partial<Record<Node["op"], (values: bigint[]) => boolean>> = {
  eq: ([a, b]) => a === b,
  ne: ([a, b]) => a !== b,
  lt: ([a, b]) => a < b,
  le: ([a, b]) => a <= b,
  gt: ([a, b]) => a > b,
  ge: ([a, b]) => a >= b,
  unique: (values) => new Set(values).size === values.length,
};

export const inSubtype = (item: Item, subtype: Subtype | undefined): boolean =>
  !subtype || item[subtype.key] === subtype.value;

/** The members that this item has. */
export const membersIn = (struct: AnyStruct, item: Item): Member[] =>
  struct.definition.members.filter(({ subtype }) => inSubtype(item, subtype));

function valueAt(item: Item, path: Path): unknown {
  let value: unknown = item;
  for (const step of path) {
    if (value === undefined || value === UNKNOWN) break;
    value = (value as Item)[step];
  }
  return value;
}

const holdsUnknown = (value: unknown): boolean =>
  value === UNKNOWN ||
  (typeof value === "object" && value !== null && Object.values(value).some(holdsUnknown));

/** A computed argument as the called function expects it. */
export function passAs(passing: Passing, value: bigint): unknown {
  if (passing === "boolean") return value !== 0n;
  return passing === "bigint" ? value : toInt(value);
}

/** Calls the user's function, and gives its result as an integer. */
export function invoke(node: CallNode, args: unknown[]): Int {
  const result = node.fn(...args);
  if (typeof result === "boolean") return Number(result);
  if (isInt(result)) return toInt(result);
  throw new TypeError(`${printNode(node)} returned ${String(result)}, not an integer or boolean`);
}

function evaluateCall(node: CallNode, item: Item): Outcome {
  const args = node.args.map((arg, i) => {
    if (arg.op === "field") return valueAt(item, arg.path);
    const value = evaluateOn(arg, item);
    return typeof value === "bigint" ? passAs(node.passing[i], value) : value;
  });
  if (args.some(holdsUnknown)) return UNKNOWN;
  return args.includes(undefined) ? undefined : BigInt(invoke(node, args));
}

/** Whether a condition holds. One with no value does not. */
export function holdsOn(node: Node, item: Item): boolean | typeof UNKNOWN {
  const value = evaluateOn(node, item);
  return value === UNKNOWN ? value : Boolean(value);
}

/** `and` if `decisive` is false, `or` if it is true. */
function connect(nodes: readonly Node[], item: Item, decisive: boolean): Outcome {
  let unknown = false;
  for (const node of nodes) {
    const holds = holdsOn(node, item);
    if (holds === decisive) return truth(decisive);
    unknown ||= holds === UNKNOWN;
  }
  return unknown ? UNKNOWN : truth(!decisive);
}

function evaluateOperator(node: Node, item: Item): Outcome {
  const operands = node.args.map((arg) => evaluateOn(arg, item));
  if (operands.includes(UNKNOWN)) return UNKNOWN;
  const compare = COMPARISONS[node.op];
  if (operands.includes(undefined)) return compare ? 0n : undefined;
  const values = operands as bigint[];
  if (compare) return truth(compare(values));
  if (node.op === "add") return values.reduce(ARITHMETIC.add, 0n);
  const op = node.op as Arithmetic;
  return hasValue(op, values[1]) ? ARITHMETIC[op](values[0], values[1]) : undefined;
}

/** The value of an expression. What is not a hard condition, such as `soft`, is true. */
export function evaluateOn(node: Node, item: Item): Outcome {
  switch (node.op) {
    case "constant":
      return BigInt(node.value);
    case "field": {
      const value = valueAt(item, node.path);
      if (value === undefined || value === UNKNOWN) return value as Outcome;
      return BigInt(ordinalOf(node.field as ScalarField, value));
    }
    case "over": {
      const length = evaluateOn(node.args[0], item);
      if (length === undefined && node.isCondition) return 0n;
      return typeof length === "bigint" ? evaluateOn(node.expand(Number(length)), item) : length;
    }
    case "call":
      return evaluateCall(node, item);
    case "and":
    case "or":
      return connect(node.args, item, node.op === "or");
    case "weighted":
      return connect(node.args.slice(1), item, true);
    case "not":
    case "implies":
    case "ifElse": {
      const condition = holdsOn(node.args[0], item);
      if (condition === UNKNOWN) return UNKNOWN;
      if (node.op === "not") return truth(!condition);
      if (node.op === "implies") return truth(!condition) || connect([node.args[1]], item, false);
      return evaluateOn(node.args[condition ? 1 : 2], item);
    }
    case "soft":
    case "before":
    case "resetSoft":
    case "off":
      return 1n;
    default:
      return evaluateOperator(node, item);
  }
}

/** A rule, and the path of the nested struct that it belongs to. */
export interface ScopedRule {
  readonly rule: Rule;
  readonly scope: string;
}

/** The hard rules that an item, or a struct inside it, is known to break. */
export function brokenRules(
  struct: AnyStruct,
  item: Item,
  layersOf = (each: AnyStruct): readonly Layer[] => each.definition.layers,
  layers = layersOf(struct),
): ScopedRule[] {
  const broken: ScopedRule[] = [];
  const visit = (field: Field, value: unknown, scope: string, off: readonly string[]): void => {
    if (field.kind === "list" && Array.isArray(value) && field.element.kind !== "int") {
      value.forEach((element, i) => visit(field.element, element, `${scope}[${i}]`, off));
    }
    if (field.kind !== "struct") return;
    const part = value as Item;
    const own = scope ? layersOf(field) : layers;
    const asDefined = own === field.definition.layers;
    for (const rule of asDefined ? field.info.rules : rulesInForce(own)) {
      if (off.includes(rule.name ?? "") || !inSubtype(part, rule.subtype)) continue;
      if (holdsOn(rule.node, part) === false) broken.push({ rule, scope });
    }
    const allOff = [...off, ...own.flatMap((layer) => layer.off)];
    for (const { name, field: inner } of membersIn(field, part)) {
      visit(inner, part[name], scope ? `${scope}.${name}` : name, offsWithin(allOff, name));
    }
  };
  visit(struct, item, "", []);
  return broken;
}
