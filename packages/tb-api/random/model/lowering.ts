// Turns expressions on a struct's fields into terms on variables.
import * as build from "../core/build.js";
import { type Term, Variable, evaluate } from "../core/term.js";
import { invoke, passAs } from "../items/check.js";
import {
  type Arithmetic,
  type CallNode,
  type FieldNode,
  MAX_SHIFT,
  type Node,
  type OverNode,
  printNode,
} from "../language/nodes.js";
import { type Structure, reachOf } from "./clauses.js";
import { ListSlot, ScalarSlot, type Slot, StructSlot } from "./slots.js";

/** "absent": this item has no such field. "pending": that depends on an undecided determinant. */
type Missing = "absent" | "pending";

export interface LoweringContext {
  /** The variables that stand for inline constraints' constants. */
  readonly parameters: WeakMap<Node, Variable>;
  readonly prefixes: Prefixes;
}

const ZERO = build.constant(0n);

const COMPARISONS: Partial<Record<Node["op"], (args: Term[]) => Term>> = {
  eq: ([a, b]) => build.equal(a, b),
  ne: ([a, b]) => build.not(build.equal(a, b)),
  le: ([a, b]) => build.atMost(a, b),
  ge: ([a, b]) => build.atMost(b, a),
  lt: ([a, b]) => build.not(build.atMost(b, a)),
  gt: ([a, b]) => build.not(build.atMost(a, b)),
  unique: build.unique,
};

/** The conditions under which an operator has a value. */
function needsOf(op: Arithmetic, right: Term): Term[] {
  if (op === "div" || op === "mod") return [build.nonZero(right)];
  const limits = op === "shl" ? [build.atMost(right, build.constant(MAX_SHIFT))] : [];
  return op === "shl" || op === "shr" ? [build.atMost(ZERO, right), ...limits] : [];
}

export class Lowering {
  /** The undecided determinants met since this was cleared. If there are any, discard the term. */
  readonly waits = new Set<Variable>();
  private readonly calls = new Map<Node, { term: Term; needs: Term[] }>();

  constructor(
    private readonly scope: StructSlot,
    private readonly structure: Structure,
    private readonly context: LoweringContext,
  ) {}

  /** A condition that needs a value which does not exist is false. */
  condition(node: Node): Term {
    const conditions = (): Term[] => node.args.map((arg) => this.condition(arg));
    if (node.op === "and" || node.op === "or") return build[node.op](conditions());
    if (node.op === "not") return build.not(conditions()[0]);
    if (node.op === "implies") return build.implies(...(conditions() as [Term, Term]));
    const needs: Term[] = [];
    const compare = COMPARISONS[node.op];
    const holds = compare
      ? compare(node.args.map((arg) => this.value(arg, needs)))
      : build.nonZero(this.value(node, needs));
    return needs.length > 0 ? build.and([...needs, holds]) : holds;
  }

  /** The node that a list method stands for, once the length is known. */
  expand(node: OverNode, atLeastWillDo = false): Node | Missing {
    const list = this.resolve(node.args[0].path.slice(0, -1));
    if (!(list instanceof ListSlot)) return list as Missing;
    const length = this.lengthOf(list);
    const exact = atLeastWillDo || this.structure.atLeast !== list.length;
    return length !== undefined && exact ? node.expand(length) : this.waitFor(list.length);
  }

  /** The name that the variables in a field begin with. */
  nameOf({ name }: FieldNode): string {
    return [this.scope.name, name].filter(Boolean).join(".");
  }

  /** The variable of a scalar field, or of a list's length. */
  variableOf({ path }: FieldNode): Variable | Missing | undefined {
    const parent = this.resolve(path.slice(0, -1));
    if (typeof parent === "string") return parent;
    if (parent instanceof ListSlot && path.at(-1) === "length") return parent.length;
    const slot = path.length > 0 ? this.step(parent, path[path.length - 1]) : parent;
    if (typeof slot === "string") return slot;
    return slot instanceof ScalarSlot
      ? slot.variable
      : slot instanceof ListSlot
        ? slot.length
        : undefined;
  }

  /** The variables of the fields that a node names outright. */
  variablesIn(node: Node): Variable[] {
    if (node.op !== "field") return node.args.flatMap((arg) => this.variablesIn(arg));
    const variable = this.variableOf(node);
    return variable instanceof Variable ? [variable] : [];
  }

  /** Adds to `needs` the conditions under which the value exists. */
  value(node: Node, needs: Term[]): Term {
    const operands = (): Term[] => node.args.map((arg) => this.value(arg, needs));
    switch (node.op) {
      case "constant": {
        const parameter = this.context.parameters.get(node);
        return parameter ? build.variableTerm(parameter) : build.constant(BigInt(node.value));
      }
      case "field":
        return this.field(node, needs);
      case "over": {
        const body = this.expand(node);
        if (body === "absent" && node.isCondition) return ZERO;
        return typeof body === "string" ? this.missing(body, needs) : this.value(body, needs);
      }
      case "call":
        return this.call(node, needs);
      case "ifElse":
        return this.choice(node.args, needs);
      case "add":
        return build.sum(operands());
      case "sub":
        return build.sum(operands(), [1n, -1n]);
      case "mul":
      case "div":
      case "mod":
      case "bitAnd":
      case "bitOr":
      case "bitXor":
      case "shl":
      case "shr": {
        const [a, b] = operands();
        needs.push(...needsOf(node.op, b));
        return build.binary(node.op, a, b);
      }
      case "soft":
      case "weighted":
      case "before":
      case "resetSoft":
      case "off":
        throw new TypeError(`${printNode(node)} is not a condition, so it cannot be used as one`);
      default:
        return this.condition(node);
    }
  }

  private field(node: FieldNode, needs: Term[]): Term {
    const variable = this.variableOf(node)!;
    if (typeof variable === "string") return this.missing(variable, needs);
    const known =
      this.structure.atLeast === variable ? undefined : this.structure.decided.get(variable);
    return known === undefined ? build.variableTerm(variable) : build.constant(BigInt(known));
  }

  private choice(args: readonly Node[], needs: Term[]): Term {
    const condition = this.condition(args[0]);
    const known = condition.range?.min === condition.range?.max;
    if (known) return this.value(args[condition.offset ? 1 : 2], needs);
    const [ifTrue, ifFalse]: Term[][] = [[], []];
    const term = build.ifElse(condition, this.value(args[1], ifTrue), this.value(args[2], ifFalse));
    needs.push(
      build.implies(condition, build.and(ifTrue)),
      build.or([condition, build.and(ifFalse)]),
    );
    return term;
  }

  /** A stand-in for what is pending has no bounds, so nothing is concluded from it. */
  private missing(why: Missing, needs: Term[]): Term {
    const value = why === "absent" ? ZERO : build.variableTerm(new Variable("pending"));
    needs.push(build.nonZero(value));
    return value;
  }

  /** A call that appears twice, as in `call(f).within(a, b)`, is still made once. */
  private call(node: CallNode, needs: Term[]): Term {
    const made = this.calls.get(node) ?? this.newCall(node);
    if (this.waits.size === 0) this.calls.set(node, made);
    needs.push(...made.needs);
    return made.term;
  }

  private newCall(node: CallNode): { term: Term; needs: Term[] } {
    const needs: Term[] = [];
    const inputs = new Set<Variable>();
    const readers = node.args.map((arg, i): (() => unknown) => {
      if (arg.op === "field" && arg.field.kind !== "int") {
        const slot = this.resolve(arg.path);
        if (typeof slot === "string") this.missing(slot, needs);
        else this.collect(slot, inputs);
        return () => (slot as Slot).read();
      }
      const term = this.value(arg, needs);
      for (const variable of reachOf(term)) inputs.add(variable);
      const big = arg.op === "field" && "min" in arg.field && typeof arg.field.min === "bigint";
      return () => passAs(big ? "bigint" : node.passing[i], BigInt(evaluate(term)));
    });
    const exists = build.and(needs);
    for (const variable of reachOf(exists)) inputs.add(variable);
    const compute = (): number | bigint =>
      evaluate(exists)
        ? invoke(
            node,
            readers.map((read) => read()),
          )
        : 0;
    const result = new Variable(printNode(node), undefined, { inputs: [...inputs], compute });
    return { term: build.variableTerm(result), needs };
  }

  private collect(slot: Slot, into: Set<Variable>): void {
    if (slot instanceof ScalarSlot) into.add(slot.variable);
    if (slot instanceof ListSlot) this.collectElements(slot, into);
    if (!(slot instanceof StructSlot)) return;
    for (const key of new Set(slot.members.map((member) => member.key))) {
      const member = this.step(slot, key);
      if (typeof member !== "string") this.collect(member, into);
    }
  }

  private collectElements(list: ListSlot, into: Set<Variable>): void {
    const { prefixes } = this.context;
    const length = this.structure.atLeast === list.length ? undefined : this.lengthOf(list);
    if (length === undefined) return void this.waitFor(list.length);
    const prefix = Math.min(length, prefixes.lengthOf(list));
    for (let i = 0; i < prefix; i++) this.collect(list.at(i), into);
    // A call's arguments may be drawn many times, but the knobs among them are chosen only once.
    if (prefix < length) into.add(list.isPlain ? list.suffix : prefixes.grow(list));
  }

  private resolve(path: FieldNode["path"]): Slot | Missing {
    let slot: Slot | Missing = this.scope;
    for (const step of path) if (typeof slot !== "string") slot = this.step(slot, step);
    return slot;
  }

  private step(slot: Slot, step: string | number): Slot | Missing {
    if (slot instanceof ListSlot) return this.element(slot, step as number);
    for (const { key, slot: member, when } of (slot as StructSlot).members) {
      if (key !== step) continue;
      const selected = when && this.structure.decided.get(when.selector);
      if (!when || selected === when.value) return member;
      if (selected === undefined) return this.waitFor(when.selector);
    }
    return "absent";
  }

  private element(list: ListSlot, index: number): Slot | Missing {
    const { enclosing, atLeast } = this.structure;
    if (enclosing.some((each) => each.list === list && each.index === index)) return list.at(index);
    const length = this.lengthOf(list);
    if (index >= (length ?? 0)) {
      return length === undefined || atLeast === list.length ? this.waitFor(list.length) : "absent";
    }
    const { prefixes } = this.context;
    return index < prefixes.lengthOf(list) ? list.at(index) : prefixes.grow(list, index);
  }

  private lengthOf(list: ListSlot): number | undefined {
    return list.isFixed
      ? list.field.minLength
      : (this.structure.decided.get(list.length) as number);
  }

  private waitFor(determinant: Variable): "pending" {
    this.waits.add(determinant);
    return "pending";
  }
}

/** Thrown when parts that the plan took to be independent are not. The model then plans again. */
export class Replan extends Error {}

/** Enough for the headers that constraints pick out with `at`. */
export const SHORT_PREFIX = 16;

/**
 * A list of varying length is planned in two pieces. Its prefix is solved with the rest of the
 * item. Each element of its suffix is solved alone, by a plan that all lengths share. A prefix
 * starts empty, and grows when a constraint turns out to tie an element to something else.
 */
export class Prefixes {
  private readonly lengths = new Map<string, number>();

  lengthOf(list: ListSlot): number {
    return list.isFixed ? Infinity : (this.lengths.get(list.family) ?? 0);
  }

  /** Takes that element into the prefix; by default, all of them. */
  grow(list: ListSlot, index = Infinity): never {
    this.lengths.set(list.family, index < SHORT_PREFIX ? SHORT_PREFIX : Infinity);
    throw new Replan();
  }
}
