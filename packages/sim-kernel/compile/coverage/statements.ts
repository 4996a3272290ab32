// Statement -> the same statement with a count for each straight-line run and each branch arm.
import type {
  Block,
  Case,
  Conditional,
  Expression,
  If,
  ScopeId,
  SourceLocation,
  Statement,
} from "../../../verilog-parser/index.js";
import type { Arm } from "../../image/coverage-points.js";
import { choicesOf, fixedArm, fixedTruth, isFullCase, isPure, negation } from "./analysis.js";
import type { Counters } from "./counters.js";

/** Statements that run equally often, and so share a counter. */
interface Run {
  /** Absent until a statement needs one. */
  counter?: number;
  /** Whether something in it may wait or leave, so that what follows may not be reached. */
  interrupted: boolean;
}

const ENDS_SIMULATION = ["$finish", "$stop", "$fatal", "$finish_and_return"];

export function blockOf(body: readonly Statement[], location: SourceLocation): Block {
  return { kind: "block", parallel: false, body, location };
}

function interrupt(run: Run): void {
  run.counter = undefined;
  run.interrupted = true;
}

function mayWaitOrLeave(statement: Statement): boolean {
  switch (statement.kind) {
    case "assign":
      return statement.blocking && statement.control !== undefined;
    case "loop":
      return statement.condition === undefined;
    case "system":
      return ENDS_SIMULATION.includes(statement.name);
    default:
      return statement.kind === "call" || statement.kind === "disable" || statement.kind === "jump";
  }
}

/** Instruments the code of one module instance or generate block. */
export class Instrumenter {
  constructor(
    private readonly counters: Counters,
    private readonly scope: ScopeId,
  ) {}

  /** A statement that starts a run of its own, inside `outer` if there is one. */
  body(statement: Statement, outer?: Run): Statement {
    const run: Run = { interrupted: false };
    const body = this.visit(statement, run);
    if (outer && run.interrupted) interrupt(outer);
    return body.length === 1 ? body[0] : blockOf(body, statement.location);
  }

  /** Statements that count which way each `?:` in the value goes, without changing anything. */
  private choices(value: Expression): Statement[] {
    return choicesOf(value).flatMap((choice) => this.choice(choice));
  }

  private choice({ condition, whenTrue, whenFalse, location }: Conditional): Statement[] {
    const truth = fixedTruth(condition);
    if (truth !== undefined) return this.choices(truth ? whenTrue : whenFalse);
    if (!isPure(condition)) return [];
    const decision = this.counters.newDecision();
    const side = (arm: Arm, value: Expression): Statement => {
      const count = this.counters.addBranch(this.scope, value.location, decision, arm);
      return blockOf([count, ...this.choices(value)], location);
    };
    // An unknown condition takes neither arm: it merges them (IEEE 1364-2005 5.1.13).
    const arms = [
      { condition, body: side("?: true", whenTrue), location },
      { condition: negation(condition), body: side("?: false", whenFalse), location },
    ];
    return [...this.choices(condition), { kind: "if", arms, location }];
  }

  private visit(statement: Statement, run: Run): Statement[] {
    if (statement.kind === "block") {
      if (statement.hidden) return [statement];
      const body = statement.parallel
        ? statement.body.map((child) => this.body(child, run))
        : statement.body.flatMap((child) => this.visit(child, run));
      return [{ ...statement, body }];
    }
    if (statement.kind === "timed" || statement.kind === "wait") {
      // No count goes before the control, so `always @(...)` keeps the shape that is ordered statically.
      interrupt(run);
      return [{ ...statement, body: this.body(statement.body) }];
    }
    const result: Statement[] = [];
    if (run.counter === undefined) {
      const count = this.counters.newCount(statement.location);
      run.counter = count.counter;
      result.push(count);
    }
    this.counters.addLine(this.scope, statement.location, run.counter);
    const choices = statement.kind === "assign" ? this.choices(statement.value) : [];
    const instrumented = this.inside(statement, run);
    if (mayWaitOrLeave(statement)) interrupt(run);
    return [...result, ...choices, instrumented];
  }

  private inside(statement: Statement, run: Run): Statement {
    switch (statement.kind) {
      case "if":
        return this.ifChain(statement, run);
      case "case":
        return this.caseArms(statement, run);
      case "loop":
      case "repeat":
        return { ...statement, body: this.body(statement.body, run) };
      default:
        return statement;
    }
  }

  /** Arms that parameters rule out are not graded, nor is a choice that they leave no choice. */
  private ifChain(statement: If, run: Run): If {
    const truths = statement.arms.map((arm) => fixedTruth(arm.condition));
    const last = truths.includes(true) ? truths.indexOf(true) : truths.length;
    const decision = truths.slice(0, last).includes(undefined)
      ? this.counters.newDecision()
      : undefined;
    const arms = statement.arms.map((arm, index) => {
      if (index > last || truths[index] === false) return arm;
      const name = index === 0 ? "if" : "else if";
      return { ...arm, body: this.arm(arm.body, arm.location, decision, name, run) };
    });
    if (last < truths.length) return { ...statement, arms };
    return { ...statement, arms, otherwise: this.lastArm(statement, decision, "else", run) };
  }

  private caseArms(statement: Case, run: Run): Case {
    const only = fixedArm(statement);
    const decision = only === undefined ? this.counters.newDecision() : undefined;
    const arms = statement.arms.map((arm, index) => {
      if (only !== undefined && only !== index) return arm;
      return { ...arm, body: this.arm(arm.body, arm.location, decision, "case item", run) };
    });
    const reachesDefault =
      only === undefined ? statement.otherwise || !isFullCase(statement) : only === arms.length;
    if (!reachesDefault) return { ...statement, arms };
    return { ...statement, arms, otherwise: this.lastArm(statement, decision, "default", run) };
  }

  private lastArm(
    { otherwise, location }: If | Case,
    decision: number | undefined,
    name: "else" | "default",
    outer: Run,
  ): Statement {
    return otherwise
      ? this.arm(otherwise, otherwise.location, decision, name, outer)
      : this.arm(blockOf([], location), location, decision, `implicit ${name}`, outer);
  }

  private arm(
    body: Statement,
    location: SourceLocation,
    decision: number | undefined,
    name: Arm,
    outer: Run,
  ): Statement {
    if (decision === undefined) return this.body(body, outer);
    const count = this.counters.addBranch(this.scope, location, decision, name);
    const run: Run = { counter: count.counter, interrupted: false };
    const statements = this.visit(body, run);
    if (run.interrupted) interrupt(outer);
    return blockOf([count, ...statements], location);
  }
}
