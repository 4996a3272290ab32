// Assignment operators, increments, and assignments inside expressions (IEEE 1800-2017 11.3.6, 11.4.1,
// 11.4.2). `a[i++] += b` is bound as `t = i++; a[t] = a[t] + b`.
import { hasCalls, isFixed } from "../../netlist/nodes.js";
import type { Statement } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { bindPlainAssignment } from "./assignments.js";
import { bind, bindAssigned } from "./bind.js";
import { typeOfExpression, typeOfOperand } from "./data-types.js";
import { type Operand, selfDetermined, typed } from "./operand.js";
import { Prelude } from "./temporaries.js";

export function bindAssignmentStatement(
  syntax: Syntax.AssignmentExpression,
  scope: Scope,
): Statement {
  const prelude = new Prelude(scope);
  const target = targetOnce(syntax, prelude);
  const { location } = syntax;
  return prelude.before(
    bindPlainAssignment({ target, value: newValue(syntax, target), location }, prelude.scope),
  );
}

/** Its value has the type of its target. */
export function bindAssignmentExpression(
  syntax: Syntax.AssignmentExpression,
  scope: Scope,
): Operand {
  const { postfix, location } = syntax;
  const prelude = new Prelude(scope);
  const target = targetOnce(syntax, prelude);
  const type = typeOfExpression(target, prelude.scope);
  const result = prelude.hold(
    bindAssigned(postfix ? updated(target) : newValue(syntax, target), type, prelude.scope),
    type,
  );
  const name = prelude.named(result);
  const value = postfix ? newValue(syntax, name) : name;
  prelude.statements.push(bindPlainAssignment({ target, value, location }, prelude.scope));
  return typed(prelude.giving(result.value), type);
}

function newValue(
  { operator, value, location }: Syntax.AssignmentExpression,
  old: Syntax.Expression,
): Syntax.Expression {
  return operator
    ? { kind: "binary", operator, left: updated(old), right: value, location }
    : value;
}

function updated(target: Syntax.Expression): Syntax.Expression {
  return target.kind === "reference" ? { ...target, isUpdated: true } : target;
}

function targetOnce({ target, value }: Syntax.Assignment, prelude: Prelude): Syntax.Expression {
  return withIndicesHeld(target, mentions(value, ["call", "assignment"]), prelude);
}

/**
 * A target that names the same bits each time that it is bound. An index is held if it has a side
 * effect, or if it `mayChange` in the meantime.
 */
export function withIndicesHeld(
  target: Syntax.Expression,
  mayChange: boolean,
  prelude: Prelude,
): Syntax.Expression {
  if (target.kind === "concat")
    return {
      ...target,
      parts: target.parts.map((part) => withIndicesHeld(part, mayChange, prelude)),
    };
  if (target.kind !== "reference") return target;
  const held = (index: Syntax.Expression): Syntax.Expression => {
    // `$` has a meaning only between its brackets.
    if (mentions(index, ["unbounded"])) {
      const side = (each: Syntax.Expression): Syntax.Expression =>
        mentions(each, ["call", "assignment", "system"]) ? held(each) : each;
      return index.kind === "binary"
        ? { ...index, left: side(index.left), right: side(index.right) }
        : index;
    }
    const operand = bind(index, prelude.scope);
    const value = selfDetermined(operand);
    if (isFixed(value) || !(mayChange || hasCalls(value))) return index;
    return prelude.named(prelude.hold(value, typeOfOperand(operand, prelude.scope)));
  };
  const select = (each: Syntax.Select): Syntax.Select => {
    if (each.kind === "range") return each;
    return each.kind === "index"
      ? { ...each, index: held(each.index) }
      : { ...each, base: held(each.base) };
  };
  return {
    ...target,
    path: target.path.map((step) => ({ ...step, selects: step.selects.map(select) })),
  };
}

/** Whether a node of one of these kinds lies anywhere in the syntax. */
export function mentions(syntax: object, kinds: readonly string[]): boolean {
  const parts: object[] = [syntax];
  for (const part of parts) {
    for (const [key, value] of Object.entries(part)) {
      if (key === "kind" && kinds.includes(value)) return true;
      if (key !== "location" && typeof value === "object" && value !== null) parts.push(value);
    }
  }
  return false;
}
