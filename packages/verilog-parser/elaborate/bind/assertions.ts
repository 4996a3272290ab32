// Immediate assertions (IEEE 1800-2017 16.3, 16.4), and what all assertions do with a verdict.
import { remember } from "../../../support/maps.js";
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { AssertionCall, type AssertionInfo, Tally, type Trace } from "../../netlist/assertion.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression, SystemCall } from "../../netlist/expression.js";
import { hasCalls } from "../../netlist/nodes.js";
import { forEachOperand, someNode } from "../../netlist/operands.js";
import type { JumpLabel, Statement } from "../../netlist/statement.js";
import { BIT, fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import {
  canBeShown,
  isReading,
  nameOfReading,
  OPAQUE,
  type Reading,
  readOf,
} from "./assertion-reads.js";
import { bindCondition } from "./bind.js";
import { type CallArgument, CodeBuilder } from "./code-builder.js";
import { bindStatement } from "./statements.js";
import { subroutineOf } from "./subroutines.js";

/** The statements that count an assertion's verdicts, and run its actions. */
export class Verdicts {
  readonly counter: SignalId;
  private elseAction: AssertionInfo["elseAction"];
  private readonly actions: { pass?: Statement; fail?: Statement } = {};

  constructor(
    private readonly syntax: Syntax.Assertion,
    private readonly code: CodeBuilder,
  ) {
    this.counter = code.variable(code.arrayOf(code.bits(32), Object.keys(Tally).length));
  }

  /** `prepare` may change each action. If it is to run as a thread of its own, `detach` gives what starts that. */
  bindActions(
    prepare: (action: Statement) => Statement,
    detach?: (action: Statement) => Statement,
  ): void {
    const { code, counter, syntax } = this;
    const [pass, fail] = [syntax.pass, syntax.fail].map(
      (action) => action && prepare(bindStatement(action, code.scope)),
    );
    if (pass) this.actions.pass = detach && mayWait(pass, code.scope) ? detach(pass) : pass;
    if (!fail) return;
    const end = code.task(AssertionCall.handled, counter);
    const handled = code.block(beforeLeaving(fail, end, code), end);
    const isDetached = detach && mayWait(fail, code.scope);
    this.elseAction = isDetached ? "detached" : "in place";
    this.actions.fail = isDetached
      ? detach(code.block(code.task(AssertionCall.handles, counter), handled))
      : handled;
  }

  get verb(): AssertionInfo["verb"] {
    const { verb } = this.syntax;
    return verb === "assert" || verb === "assume" ? verb : "cover";
  }

  /** Makes it one of the design's assertions. */
  describe(details: Omit<AssertionInfo, "verb" | "isLabelled" | "elseAction" | "serial">): void {
    const { counter, verb, syntax } = this;
    const { signals, assertionSerials: serials } = this.code.scope.design;
    const serial = remember(serials, syntax, () => serials.size);
    const assertion = {
      verb,
      isLabelled: !!syntax.label,
      elseAction: this.elseAction,
      serial,
      ...details,
    };
    signals[counter] = { ...signals[counter], isRecord: true, assertion };
  }

  /** The action of an assertion runs on a vacuous success too, but not that of a cover. */
  passed(how: keyof typeof Tally, args: readonly CallArgument[]): Statement {
    const { code, counter } = this;
    const action = how === "passes" || this.verb !== "cover" ? this.actions.pass : undefined;
    return code.block(
      code.task(AssertionCall.count, code.read(counter, fixedPosition(Tally[how]))),
      action && code.if(code.function(AssertionCall[how], BIT, counter, ...args), action),
    );
  }

  failed(args: readonly CallArgument[]): Statement {
    const { code, counter, actions } = this;
    if (this.verb === "cover") return code.block();
    return code.if(
      code.function(AssertionCall.fails, BIT, counter, ...args),
      code.block(actions.fail),
    );
  }
}

/** More would not help the reader of a report. */
const MOST_VALUES = 12;

export function bindImmediateAssertion(syntax: Syntax.ImmediateAssertion, scope: Scope): Statement {
  const { deferred, pass, fail, location } = syntax;
  const code = new CodeBuilder(scope, location);
  for (const action of deferred ? [pass, fail] : []) {
    if (action && !["null", "enable", "system"].includes(action.kind))
      scope.fail(assertionErrors.deferredAction(), action.location);
  }
  const condition = bindCondition(syntax.condition, scope);
  const verdicts = new Verdicts(syntax, code);
  verdicts.bindActions((action) => {
    if (deferred && mayWait(action, scope))
      scope.fail(assertionErrors.deferredAction(), action.location);
    return action;
  });
  const readings = [...readingsIn(condition, scope)].slice(0, MOST_VALUES);
  const traces = readings.map(([name, { width, real }], at): Trace => ({
    name,
    width,
    real,
    argument: 1 + at,
    offset: 0,
  }));
  if (!scope.design.inDeadCode) verdicts.describe({ timing: deferred ?? "immediate", traces });
  const passed = verdicts.passed("passes", []);
  const failed = verdicts.failed(readings.map(([, value]) => value));
  if (!deferred) return code.hidden(code.if(condition, passed, failed));
  const isCover = syntax.verb === "cover";
  const later = (action: Statement): Statement =>
    code.if(
      code.function(AssertionCall.defers, BIT, verdicts.counter),
      defer(action, deferred === "final", code),
    );
  return code.hidden(
    code.if(
      condition,
      pass || isCover ? later(passed) : passed,
      isCover ? undefined : later(failed),
    ),
  );
}

/** Runs the action once the time step has settled, on the arguments as they are now (16.4). */
function defer(action: Statement, isFinal: boolean, code: CodeBuilder): Statement {
  const copies: Statement[] = [];
  const signals: SignalId[] = [];
  const kept = (value: Expression): Expression => {
    if (!someNode(value, ({ kind }) => kind === "read" || kind === "call")) return value;
    signals.push(code.variableLike(value));
    copies.push(code.assign(signals.at(-1)!, value));
    return code.read(signals.at(-1)!);
  };
  const withKept = <Call extends SystemCall>(call: Call): Call => ({
    ...call,
    args: call.args.map((arg) => (arg.kind === "value" ? { ...arg, value: kept(arg.value) } : arg)),
  });
  const convert = (node: Statement): Statement => {
    switch (node.kind) {
      case "block":
        return { ...node, body: node.body.map(convert) };
      case "if": {
        // Only `Verdicts` makes one here, and its condition is a call of the runtime.
        const [arm] = node.arms;
        const condition = arm.condition.kind === "system" ? withKept(arm.condition) : arm.condition;
        return { ...node, arms: node.arms.with(0, { ...arm, condition, body: convert(arm.body) }) };
      }
      case "system":
        return node.name === AssertionCall.count ? node : withKept(node);
      case "call":
        return {
          ...node,
          inputs: node.inputs.map((input) => ({ ...input, value: kept(input.value) })),
        };
      default:
        return node;
    }
  };
  const body = [convert(action)];
  return code.block(...copies, {
    kind: "block",
    parallel: false,
    body,
    deferred: { signals, isFinal },
    location: code.location,
  });
}

/** Puts `end` before each jump that leaves the action. `inner` holds the labels of the blocks on the way down. */
function beforeLeaving<Tree>(
  tree: Tree,
  end: Statement,
  code: CodeBuilder,
  inner: readonly JumpLabel[] = [],
): Tree {
  if (typeof tree !== "object" || tree === null) return tree;
  if (Array.isArray(tree)) return tree.map((part) => beforeLeaving(part, end, code, inner)) as Tree;
  const node = tree as unknown as Statement;
  if (node.kind === "jump")
    return inner.includes(node.label) ? tree : (code.block(end, node) as Tree);
  const labels = node.kind === "block" && node.label ? [...inner, node.label] : inner;
  const copy = { ...tree };
  for (const key in copy)
    if (["body", "arms", "otherwise"].includes(key))
      copy[key] = beforeLeaving(copy[key], end, code, labels);
  return copy;
}

/** Whether an action may wait. `seen` holds the tasks already looked into. */
function mayWait(tree: unknown, scope: Scope, seen = new Set<number>()): boolean {
  if (typeof tree !== "object" || tree === null) return false;
  const node = tree as Statement;
  if (
    ["timed", "wait", "wait-fork", "disable"].includes(node.kind) ||
    (node.kind === "block" && node.parallel)
  )
    return true;
  if (node.kind === "assign") return node.blocking && node.control !== undefined;
  if (node.kind !== "call")
    return Object.entries(node).some(
      ([key, part]) => !OPAQUE.has(key) && mayWait(part, scope, seen),
    );
  const routine = scope.design.routines[node.subroutine];
  if (seen.has(routine.id) || routine.declaration.kind === "function") return false;
  return mayWait(subroutineOf(routine).body, scope, seen.add(routine.id));
}

/** Those that can be read again with no effect, by name. */
function readingsIn(
  node: Expression,
  scope: Scope,
  found = new Map<string, Reading>(),
): Map<string, Reading> {
  if (isReading(node, scope) && !hasCalls(node) && canBeShown(node, scope)) {
    found.set(nameOfReading(node, scope), node);
    forEachOperand(readOf(node), (index) => readingsIn(index, scope, found));
  } else forEachOperand(node, (operand) => readingsIn(operand, scope, found));
  return found;
}
