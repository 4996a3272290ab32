// One level of the netlist's expressions and statements, in the order of execution. Analyses recurse with these.
import { forEachOffset } from "./bits.js";
import type { Expression, Position, SystemArgument, Target } from "./expression.js";
import type { Delay, Statement, TimingControl } from "./statement.js";

/** Visits the expressions directly below one, its indices included, in the order of execution. */
export function forEachOperand(expression: Expression, visit: (operand: Expression) => void): void {
  switch (expression.kind) {
    case "constant":
    case "per-instance":
      return;
    case "read":
      return forEachIndex(expression.indices, visit);
    case "select":
      visit(expression.operand);
      return expression.offset.value && visit(expression.offset.value);
    case "resize":
    case "unary":
    case "convert":
      return visit(expression.operand);
    case "concat":
      return expression.parts.forEach((part) => visit(part));
    case "binary":
      visit(expression.left);
      return visit(expression.right);
    case "conditional":
      visit(expression.condition);
      visit(expression.whenTrue);
      return visit(expression.whenFalse);
    case "call":
      return expression.args.forEach((arg) => visit(arg));
    case "system":
      return forEachValue(expression.args, visit);
    case "compound": {
      const visitor: StatementVisitor = {
        expression: (each) => visit(each),
        target: () => {},
        statement: (each) => visitParts(each, visitor),
      };
      visitParts(expression.body, visitor);
      return visit(expression.value);
    }
  }
}

/** Like `forEachOperand`, for a walk that must also see what the statements among them do. */
export function visitOperands(expression: Expression, visitor: StatementVisitor): void {
  if (expression.kind !== "compound") return forEachOperand(expression, visitor.expression);
  visitor.statement(expression.body);
  visitor.expression(expression.value);
}

/** Whether the node itself may do more than give a value. */
export function isCall({ kind }: Expression): boolean {
  return kind === "call" || kind === "system" || kind === "compound";
}

/** The expressions directly below one, as a list. */
export function operandsOf(expression: Expression): Expression[] {
  const operands: Expression[] = [];
  forEachOperand(expression, (operand) => void operands.push(operand));
  return operands;
}

/** Whether an expression, or any part of it, passes a test. */
export function someNode(expression: Expression, test: (node: Expression) => boolean): boolean {
  let found = test(expression);
  if (!found) forEachOperand(expression, (operand) => (found ||= someNode(operand, test)));
  return found;
}

export function forEachIndex(
  indices: readonly Position[],
  visit: (index: Expression) => void,
): void {
  for (const index of indices) if (index.value) visit(index.value);
}

export function forEachValue(
  args: readonly SystemArgument[],
  visit: (value: Expression) => void,
): void {
  for (const arg of args) if (arg.kind === "value" || arg.kind === "output") visit(arg.value);
}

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
        statement.blocking
          ? "blocking"
          : statement.control || statement.patches
            ? "postponed"
            : "nonblocking",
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
    case "jump":
    case "wait-fork":
    case "disable-fork":
    case "override":
    case "count":
      return;
  }
}
