// Writes one rule out as clauses: hard, soft, weighted and ordering ones.
import {
  type FieldNode,
  type Node,
  type OverNode,
  type WeightedNode,
  printNode,
} from "../language/nodes.js";
import * as build from "../solver/terms/build.js";
import { type Term, Variable, conjunctsOf, constantOf } from "../solver/terms/term.js";
import { weightedChoice } from "./choices.js";
import { type Clause, type Hard, type Pending, type Source, hard, reachOf } from "./clauses.js";
import type { Expansion } from "./expansion.js";
import { Lowering } from "./lowering.js";
import type { StructSlot } from "./slots.js";

/** What these say of a list they also say of its beginning. */
const HOLD_FOR_PREFIXES = new Set(["each", "adjacent", "pairs", "unique", "eq"]);

export interface RuleContext {
  readonly scope: StructSlot;
  readonly source: Source;
  readonly priority: number;
}

/** Two conditions that are equal, as two implications, each of which is easier to use. */
function bothWays(term: Term): readonly Term[] {
  if (term.op !== "isZero") return [term];
  const { args, factors, offset } = build.asSum(term.args[0]);
  const isIff = args.length === 2 && offset === 0n && factors[0] === -factors[1];
  if (!isIff || !args.every(build.isCondition)) return [term];
  return [build.implies(args[0], args[1]), build.implies(args[1], args[0])];
}

export class RuleWriter {
  private readonly lowering: Lowering;
  /** Where hard clauses go: to the expansion, or into the body of a soft constraint. */
  private clauses: Clause[];

  constructor(
    private readonly rule: RuleContext,
    private readonly into: Expansion,
  ) {
    this.lowering = new Lowering(rule.scope, into.structure, into.context);
    this.clauses = into.clauses;
  }

  /** Adds the clauses which say that `node` holds wherever `guard` does. */
  write(node: Node, guard = build.truth(true)): void {
    if (constantOf(guard) === 0n) return;
    this.lowering.waits.clear();
    switch (node.op) {
      case "and":
        return node.args.forEach((arg) => this.write(arg, guard));
      case "implies":
      case "ifElse":
        return this.writeBranches(node, guard);
      case "over":
        return this.writeOver(node, guard);
      case "soft":
        return this.writeSoft(node, guard);
      case "weighted":
        return this.writeWeighted(node, guard);
      case "before":
        return this.writeOrdering(node, guard);
      case "resetSoft": {
        const field = this.lowering.nameOf(node.args[0] as FieldNode);
        return void this.into.resets.push({ field, priority: this.rule.priority });
      }
      default:
        return this.writeCondition(node, guard);
    }
  }

  private writeCondition(node: Node, guard: Term): void {
    const condition = this.lowering.condition(node);
    if (!this.defer(node, guard, [condition])) this.require(guard, condition);
  }

  private require(guard: Term, condition: Term): void {
    for (const part of conjunctsOf(condition).flatMap(bothWays)) {
      for (const term of conjunctsOf(build.implies(guard, part))) {
        this.clauses.push(hard(term, this.rule.source));
      }
    }
  }

  /** Puts the node off, if lowering it has met an undecided gate. */
  private defer(
    node: Node,
    guard: Term,
    terms: readonly Term[],
    resumeFor?: Pending["resumeFor"],
  ): boolean {
    if (this.lowering.waits.size === 0) return false;
    const gates = [...this.lowering.waits];
    const known = terms.flatMap(reachOf).filter((variable) => variable.range);
    const variables = [...gates, ...known, ...reachOf(guard)];
    const resume = this.resumer(node, guard);
    this.clauses.push({
      kind: "pending",
      gates,
      variables,
      resume,
      resumeFor,
      source: this.rule.source,
    });
    return true;
  }

  private resumer(node: Node, guard: Term): Pending["resume"] {
    const { rule } = this;
    return (into) => new RuleWriter(rule, into).write(node, guard);
  }

  private writeBranches(node: Node, guard: Term): void {
    const [test, ifTrue, ifFalse]: readonly Node[] = node.args;
    const condition = this.lowering.condition(test);
    if (this.defer(node, guard, [condition])) return;
    this.write(ifTrue, build.and([guard, condition]));
    if (ifFalse) this.write(ifFalse, build.and([guard, build.not(condition)]));
  }

  private writeOver(node: OverNode, guard: Term): void {
    const body = this.lowering.expand(node, HOLD_FOR_PREFIXES.has(node.method));
    if (body === "absent") this.require(guard, build.truth(false));
    else if (body === "pending") this.defer(node, guard, [], this.elementWriter(node, guard));
    else this.write(body, guard);
  }

  private elementWriter(node: OverNode, guard: Term): Pending["resumeFor"] {
    const { rule } = this;
    const listExists = this.lowering.variableOf(node.args[0]) instanceof Variable;
    if (node.method !== "each" || !listExists) return undefined;
    return (into, from, end) => new RuleWriter(rule, into).write(node.expand(end, from), guard);
  }

  private writeSoft(node: Node, guard: Term): void {
    if (this.into.context.hardOnly) return;
    const outer = this.clauses;
    const body: (Hard | Pending)[] = (this.clauses = []);
    this.write(node.args[0]!, guard);
    this.clauses = outer;
    this.into.clauses.push({
      kind: "soft",
      priority: this.rule.priority,
      body,
      variables: [...new Set(body.flatMap((clause) => clause.variables))],
      gates: body.flatMap((clause) => (clause.kind === "pending" ? clause.gates : [])),
      resume: this.resumer(node, guard),
    });
  }

  /** A new variable picks one of the choices. Its last value is for when none applies. */
  private writeWeighted(node: WeightedNode, guard: Term): void {
    const { lowering, into } = this;
    const subject = lowering.value(node.args[0], []);
    const tests = node.args.slice(1).map((test) => lowering.condition(test));
    if (this.defer(node, guard, tests)) return;
    this.require(guard, build.or(tests));
    if (into.context.hardOnly || tests.length === 0) return;
    const picker = new Variable(
      `weights in ${this.rule.source.key} of ${printNode(node.args[0])}`,
      {
        min: 0n,
        max: BigInt(tests.length),
      },
    );
    const outcomes = [
      ...tests.map((test) => build.and([guard, test])),
      build.not(build.and([guard, build.or(tests)])),
    ];
    outcomes.forEach((outcome, i) => {
      const picked = build.equal(build.variableTerm(picker), build.constant(BigInt(i)));
      into.clauses.push(hard(build.implies(picked, outcome)));
    });
    const subjects = reachOf(subject).filter((variable) => variable.range);
    into.add(picker, weightedChoice(node.weights, this.rule.priority, subjects));
    for (const variable of reachOf(guard)) {
      if (variable.range && !subjects.includes(variable)) into.order(variable, [picker.name]);
    }
    if (subject.variable && constantOf(guard) === 1n) {
      into.weighted.set(subject.variable, this.rule.priority);
    }
  }

  private writeOrdering(node: Node, guard: Term): void {
    const [first, ...later] = node.args as FieldNode[];
    const variable = this.lowering.variableOf(first);
    if (this.defer(node, guard, []) || !(variable instanceof Variable)) return;
    this.into.order(
      variable,
      later.map((field) => this.lowering.nameOf(field)),
    );
  }
}
