// Loops, and the jumps out of them and out of tasks and functions (IEEE 1800-2017 12.7, 12.8).
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Expression } from "../../netlist/expression.js";
import { binary, blockingAssignment, integer, knownTruth, sequence } from "../../netlist/nodes.js";
import type { JumpLabel, Statement } from "../../netlist/statement.js";
import { BIT, INTEGER } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Jumps } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import { bindPlainAssignment } from "./assignments.js";
import { bindCondition, bindValue } from "./bind.js";
import { declaredAssignment, initializeAutomatics, inScopeOf } from "./blocks.js";
import { bindForeach } from "./foreach.js";
import { rounded } from "./operand.js";
import { bindStatement } from "./statements.js";
import { wholeSignal } from "./system-arguments.js";
import type { Temporary } from "./temporaries.js";

type LoopSyntax = Syntax.Forever | Syntax.While | Syntax.Repeat | Syntax.For | Syntax.Foreach;

export function bindLoop(syntax: LoopSyntax, outer: Scope): Statement {
  return inScopeOf(syntax, outer, (scope) =>
    labelled("break", scope, () =>
      loopOf(syntax, scope, () =>
        labelled("continue", scope, () => bindStatement(syntax.body, scope)),
      ),
    ),
  );
}

function loopOf(syntax: LoopSyntax, scope: Scope, bindBody: () => Statement): Statement {
  const { location } = syntax;
  switch (syntax.kind) {
    case "forever":
      return { kind: "loop", body: bindBody(), location };
    case "while": {
      const condition = decided(bindCondition(syntax.condition, scope));
      return { kind: "loop", condition, body: bindBody(), location };
    }
    case "do-while": {
      const body = bindBody();
      const condition = bindCondition(syntax.condition, scope);
      const arms = [{ condition, body: sequence([], location), location }];
      const step: Statement = {
        kind: "if",
        arms,
        otherwise: jump("break", location, scope),
        location,
      };
      return { kind: "loop", body, step, location };
    }
    case "repeat": {
      const count = decided(rounded(bindValue(syntax.count, scope)));
      return { kind: "repeat", count, body: bindBody(), location };
    }
    case "for":
      return bindFor(syntax, scope, bindBody);
    case "foreach":
      return bindForeach(syntax, scope, bindBody);
  }
}

/** Whether an `always` can wait depends on it, so the instances of a body must agree on its truth. */
export function decided(condition: Expression): Expression {
  knownTruth(condition);
  return condition;
}

/**
 * As in Icarus, an `@*` does not wait for the counter of a `for` inside it. Blocks often share one
 * `integer i`, and would wake each other without end.
 */
function bindFor(syntax: Syntax.For, scope: Scope, bindBody: () => Statement): Statement {
  const { design } = scope;
  const { declarations, initial, condition: test, location } = syntax;
  // A loop can only be unrolled if its bounds are the same for all instances of the body.
  const bound = <T>(work: () => T): T => (design.sharing ? design.sharing.pinning(work) : work());
  const starts = bound(() => [
    ...initializeAutomatics(declarations, scope),
    ...initial.map((each) => bindPlainAssignment(each, scope)),
  ]);
  const counters = initial
    .flatMap(({ target }) => wholeSignal(target, scope) ?? [])
    .filter((counter) => !design.implicitReads?.has(counter));
  const condition = test && bound(() => bindCondition(test, scope));
  const steps = bound(() => syntax.steps.map((each) => bindStatement(each, scope)));
  const body = bindBody();
  for (const counter of counters) design.implicitReads?.delete(counter);
  const [start, step] = [starts, steps].map((part): Statement | undefined =>
    part.length > 1 ? sequence(part, location) : part[0],
  );
  return { kind: "loop", start, condition, step, body, location };
}

/** Runs the body with the counter at 0, and at each number up to but not including `end`. */
export function countUpTo(
  { target, value }: Pick<Temporary, "target" | "value">,
  end: Expression,
  body: Statement,
): Statement {
  const { location } = value;
  return {
    kind: "loop",
    start: blockingAssignment(target, integer(0, location)),
    condition: binary("<", value, end, BIT, location),
    step: blockingAssignment(target, binary("+", value, integer(1, location), INTEGER, location)),
    body,
    location,
  };
}

export function withJumps<T>(jumps: Jumps, { design }: Scope, work: () => T): T {
  const outer = design.jumps;
  design.jumps = jumps;
  try {
    return work();
  } finally {
    design.jumps = outer;
  }
}

/** Binds a statement, to the end of which the jumps with this label lead. */
export function labelled(label: JumpLabel, scope: Scope, work: () => Statement): Statement {
  const end = { isUsed: false };
  const statement = withJumps({ ...scope.design.jumps, [label]: end }, scope, work);
  return end.isUsed ? { ...sequence([statement], statement.location), label } : statement;
}

function jump(label: JumpLabel, location: SourceLocation, scope: Scope): Statement {
  const end = scope.design.jumps[label] ?? scope.fail(statementErrors.jumpOutside(label), location);
  if (end === "out of a fork") return scope.fail(statementErrors.jumpOutOfFork(label), location);
  end.isUsed = true;
  return { kind: "jump", label, location };
}

export function bindJump({ kind, value, location }: Syntax.Jump, scope: Scope): Statement {
  const statement = jump(kind, location, scope);
  if (kind !== "return") return statement;
  const { result, declaration } = scope.routine!;
  const { name } = declaration;
  if (!result) {
    const what = declaration.kind === "task" ? "task" : "void function";
    return value ? scope.fail(statementErrors.returnWithValue(name, what), location) : statement;
  }
  if (!value) return scope.fail(statementErrors.returnWithoutValue(name), location);
  // A variable of a block may have the function's name, so the result is given another.
  const inner = scope.nested("block", declaration);
  inner.isUnnamed = true;
  inner.symbols.set("$result", result);
  return sequence(
    [
      bindPlainAssignment(declaredAssignment({ name: "$result", location }, value), inner),
      statement,
    ],
    location,
  );
}
