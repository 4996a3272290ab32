// Writes a struct's fields and rules out as variables and clauses: first for the item, and then
// for whatever comes into being when a length or a subtype is decided.
import { constant, equal, or, variableTerm } from "../core/build.js";
import * as build from "../core/build.js";
import { type Term, Variable, conjunctsOf, constantOf } from "../core/term.js";
import {
  type FieldNode,
  type Node,
  type OverNode,
  type WeightedNode,
  printNode,
} from "../language/nodes.js";
import { ORIGINS } from "../language/rules.js";
import { type Choice, type Cycle, evenChoice, pickLength, weightedChoice } from "./choices.js";
import {
  type Clause,
  type Hard,
  type Pending,
  type Reset,
  type Source,
  type Structure,
  hard,
  reachOf,
} from "./clauses.js";
import { Lowering, type LoweringContext } from "./lowering.js";
import { type Case, ListSlot, ScalarSlot, type Slot, StructSlot, familyOf } from "./slots.js";

/** What all the expansions of one model share. */
export interface ExpansionContext extends LoweringContext {
  readonly choices: Map<Variable, Choice>;
  /** Leave out what only affects the distribution: soft constraints, weights and cycles. */
  readonly hardOnly: boolean;
  /** Whether to include a rule. */
  admit(source: Source): boolean;
  cycleOf(variable: Variable): Cycle;
}

/** A later origin wins, then an outer struct, then a later rule. */
const priorityOf = ({ rules, depth }: StructSlot, index: number): number =>
  ORIGINS.indexOf(rules[index].origin) * 1e12 - depth * 1e6 + index;

export class Expansion {
  readonly variables: Variable[] = [];
  readonly clauses: Clause[] = [];
  readonly resets: Reset[] = [];
  /** The fields that have weights, with the priority of those. */
  readonly weighted = new Map<Variable, number>();
  readonly structs: StructSlot[] = [];

  constructor(
    readonly context: ExpansionContext,
    readonly structure: Structure,
  ) {}

  add(variable: Variable, choice?: Choice): void {
    this.variables.push(variable);
    if (choice) this.context.choices.set(variable, choice);
  }

  order(first: Variable, later: readonly string[]): void {
    this.clauses.push({ kind: "ordering", variables: [first], later });
  }

  instantiate(slot: Slot): void {
    if (slot instanceof ScalarSlot) this.addScalar(slot, this.choiceFor(slot));
    else if (slot instanceof StructSlot) this.addStruct(slot);
    else if (slot instanceof ListSlot) this.addList(slot);
  }

  addElements(list: ListSlot, from: number, end: number): void {
    for (let i = from; i < end; i++) this.instantiate(list.at(i));
  }

  private choiceFor({ field, variable }: ScalarSlot): Choice | undefined {
    if (field.cyclic && !this.context.hardOnly) {
      return { kind: "cyclic", priority: 0, pick: this.context.cycleOf(variable).pick };
    }
    return field.knob && evenChoice("knob");
  }

  private addScalar({ field, variable, given }: ScalarSlot, choice: Choice | undefined): void {
    if (variable === given) return;
    this.add(variable, choice);
    const term = variableTerm(variable);
    if (given) this.clauses.push(hard(equal(term, variableTerm(given))));
    if (field.kind === "int" && field.values) {
      this.clauses.push(
        hard(or(field.values.map((value) => equal(term, constant(BigInt(value)))))),
      );
    }
  }

  private addList(slot: ListSlot): void {
    if (slot.isFixed) this.addElements(slot, 0, slot.field.minLength);
    else this.add(slot.length, { kind: "length", priority: 0, pick: pickLength, list: slot });
  }

  private addStruct(slot: StructSlot): void {
    this.structs.push(slot);
    this.addCase(slot, undefined);
  }

  /** Adds the members and rules of one subtype, or those common to all. */
  private addCase(scope: StructSlot, chosen: Case | undefined): void {
    const applies = (when: Case | undefined): boolean =>
      when?.selector === chosen?.selector && when?.value === chosen?.value;
    for (const { key, slot, when } of scope.members) {
      if (!applies(when)) continue;
      if (scope.selectors.has(key)) this.addSelector(scope, key);
      else this.instantiate(slot);
    }
    const general = familyOf(scope.name);
    scope.rules.forEach((rule, index) => {
      const source = { key: `${general}#${index}`, rule, scope: general };
      if (!applies(scope.caseOf(rule.subtype)) || !this.context.admit(source)) return;
      new RuleWriter({ scope, source, priority: priorityOf(scope, index) }, this).write(rule.node);
    });
  }

  private addSelector(scope: StructSlot, key: string): void {
    const slot = scope.selectors.get(key)!;
    const last = scope.rules.findLastIndex((rule) => rule.subtype?.key === key);
    this.addScalar(slot, {
      ...(this.choiceFor(slot) ?? evenChoice("subtype")),
      kind: "subtype",
      priority: last < 0 ? -Infinity : priorityOf(scope, last),
      open: (value, into) => into.addCase(scope, { selector: slot.variable, value }),
    });
    // Keeps the selector in one problem with the fields that its subtypes will constrain.
    const lowering = new Lowering(scope, this.structure, this.context);
    const fields = scope.rules.flatMap((rule) =>
      rule.subtype?.key === key ? lowering.variablesIn(rule.node) : [],
    );
    const determinants = [slot.variable];
    const variables = [...new Set([...determinants, ...fields, ...lowering.waits])];
    this.clauses.push({ kind: "pending", determinants, variables, resume: () => {} });
  }
}

/** If one of these list methods holds for a list, it holds for every prefix of the list. */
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

class RuleWriter {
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

  /** Puts the node off, if lowering it has met an undecided determinant. */
  private defer(
    node: Node,
    guard: Term,
    terms: readonly Term[],
    resumeFor?: Pending["resumeFor"],
  ): boolean {
    if (this.lowering.waits.size === 0) return false;
    const determinants = [...this.lowering.waits];
    const known = terms.flatMap(reachOf).filter((variable) => variable.range);
    const variables = [...determinants, ...known, ...reachOf(guard)];
    const resume = this.resumer(node, guard);
    this.clauses.push({
      kind: "pending",
      determinants,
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
      determinants: body.flatMap((clause) =>
        clause.kind === "pending" ? clause.determinants : [],
      ),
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
