// One level of the netlist's statements, in the order of execution. Analyses recurse with these.
import {
  type Delay,
  type Expression,
  forEachIndex,
  forEachOffset,
  forEachValue,
  type Netlist,
  type Statement,
  type Target,
  type TimingControl,
} from "../../../verilog-parser/index.js";

/** The expressions that say where a target lies. */
export function forEachPosition(target: Target, visit: (position: Expression) => void): void {
  for (const part of target) {
    forEachIndex(part.indices, visit);
    forEachOffset(part, visit);
  }
}

export function forEachDelayValue(
  delays: readonly Delay[],
  visit: (value: Expression) => void,
): void {
  for (const delay of delays) if (delay.kind === "computed") visit(delay.value);
}

/** When a write takes effect: at once, in this step's NBA region, or in a later one. */
export type WriteKind = "blocking" | "nonblocking" | "postponed";

export interface StatementVisitor {
  /** Not the terms of event controls, nor the value of an override, which is read continuously. */
  expression(expression: Expression): void;
  target(target: Target, kind: WriteKind): void;
  statement(statement: Statement): void;
}

export function visitParts(statement: Statement, visitor: StatementVisitor): void {
  const { expression } = visitor;
  const target = (parts: Target, kind: WriteKind): void => {
    forEachPosition(parts, expression);
    visitor.target(parts, kind);
  };
  const control = (timing: TimingControl | undefined): void => {
    if (timing?.kind === "delay") forEachDelayValue([timing.delay], expression);
  };
  switch (statement.kind) {
    case "block":
      return statement.body.forEach((child) => visitor.statement(child));
    case "assign":
      expression(statement.value);
      control(statement.control);
      if (statement.repeat) expression(statement.repeat);
      return target(
        statement.target,
        statement.blocking ? "blocking" : statement.control ? "postponed" : "nonblocking",
      );
    case "if":
      for (const arm of statement.arms) {
        expression(arm.condition);
        visitor.statement(arm.body);
      }
      return statement.otherwise && visitor.statement(statement.otherwise);
    case "case":
      expression(statement.subject);
      for (const arm of statement.arms) {
        arm.labels.forEach((label) => expression(label));
        visitor.statement(arm.body);
      }
      return statement.otherwise && visitor.statement(statement.otherwise);
    case "loop":
      if (statement.start) visitor.statement(statement.start);
      if (statement.condition) expression(statement.condition);
      visitor.statement(statement.body);
      return statement.step && visitor.statement(statement.step);
    case "repeat":
      expression(statement.count);
      return visitor.statement(statement.body);
    case "timed":
      control(statement.control);
      return visitor.statement(statement.body);
    case "wait":
      expression(statement.condition);
      return visitor.statement(statement.body);
    case "trigger":
      return target(statement.target, "blocking");
    case "call":
      for (const input of statement.inputs) expression(input.value);
      for (const output of statement.outputs) target(output.target, "blocking");
      return;
    case "system":
      forEachValue(statement.args, expression);
      for (const arg of statement.args)
        if (arg.kind === "output") visitor.target(arg.target, "blocking");
      return;
    case "disable":
    case "override":
    case "count":
      return;
  }
}

function ignore(): void {}

export function forEachChild(statement: Statement, visit: (child: Statement) => void): void {
  visitParts(statement, { expression: ignore, target: ignore, statement: visit });
}

/** The statement and all within it, outermost first. */
export function forEachStatement(root: Statement, visit: (statement: Statement) => void): void {
  const visitor: StatementVisitor = {
    expression: ignore,
    target: ignore,
    statement(statement) {
      visit(statement);
      visitParts(statement, visitor);
    },
  };
  visitor.statement(root);
}

/** The code of the processes and subroutines. Code that several share is listed once. */
export function codeOf({ processes, subroutines }: Netlist): Set<Statement> {
  const code = new Set<Statement>();
  for (const { body } of processes) code.add(body);
  for (const { body } of subroutines) code.add(body);
  return code;
}
