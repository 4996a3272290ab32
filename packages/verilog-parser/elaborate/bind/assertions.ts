// Immediate assertions (IEEE 1800-2017 16.3, 16.4), and what all assertions do with a verdict.
import { remember } from "../../../support/maps.js";
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { AssertionCall, type AssertionInfo, Tally, type Trace } from "../../netlist/assertion.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import { hasCalls } from "../../netlist/nodes.js";
import { forEachOperand } from "../../netlist/operands.js";
import type { Statement } from "../../netlist/statement.js";
import { BIT, fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { isReading, nameOfReading, type Reading, readOf } from "./assertion-reads.js";
import { bindCondition } from "./bind.js";
import { type CallArgument, CodeBuilder } from "./code-builder.js";
import { bindStatement } from "./statements.js";

/** The statements that count an assertion's verdicts, and run its actions. */
export class Verdicts {
  readonly counter: SignalId;
  /** Whether the `else` action runs as a thread of its own, so that its end is not seen. */
  isElseDetached = false;
  private actions: { pass?: Statement; fail?: Statement } = {};

  constructor(
    private readonly syntax: Syntax.Assertion,
    private readonly code: CodeBuilder,
  ) {
    this.counter = code.variable(code.arrayOf(code.bits(32), Object.keys(Tally).length));
  }

  bindActions(
    change: (action: Statement, isElse: boolean) => Statement = (action) => action,
  ): void {
    const [pass, fail] = [this.syntax.pass, this.syntax.fail].map(
      (action, at) => action && change(bindStatement(action, this.code.scope), at === 1),
    );
    this.actions = { pass, fail };
  }

  get verb(): AssertionInfo["verb"] {
    const { verb } = this.syntax;
    return verb === "assert" || verb === "assume" ? verb : "cover";
  }

  /** Makes it one of the design's assertions. */
  describe(details: Omit<AssertionInfo, "verb" | "isLabelled" | "hasElse" | "serial">): void {
    const { counter, verb, syntax } = this;
    const { signals, assertionSerials: serials } = this.code.scope.design;
    const serial = remember(serials, syntax, () => serials.size);
    const assertion = {
      verb,
      isLabelled: !!syntax.label,
      hasElse: !!syntax.fail,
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
      code.block(
        actions.fail,
        actions.fail && !this.isElseDetached && code.task(AssertionCall.handled, counter),
      ),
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
  if (deferred) scope.refuse({ what: "a deferred assertion" }, location);
  const condition = bindCondition(syntax.condition, scope);
  const verdicts = new Verdicts(syntax, code);
  verdicts.bindActions();
  const readings = [...readingsIn(condition, scope)].slice(0, MOST_VALUES);
  const traces = readings.map(([name, { width, real }], at): Trace => ({
    name,
    width,
    real,
    argument: 1 + at,
    offset: 0,
  }));
  verdicts.describe({ timing: deferred ?? "immediate", traces });
  const failed = verdicts.failed(readings.map(([, value]) => value));
  return code.hidden(code.if(condition, verdicts.passed("passes", []), failed));
}

/** Those that can be read again with no effect, by name. */
function readingsIn(
  node: Expression,
  scope: Scope,
  found = new Map<string, Reading>(),
): Map<string, Reading> {
  if (
    isReading(node, scope) &&
    !hasCalls(node) &&
    !scope.design.signals[readOf(node).signal].hidden
  ) {
    found.set(nameOfReading(node, scope), node);
    forEachOperand(readOf(node), (index) => readingsIn(index, scope, found));
  } else forEachOperand(node, (operand) => readingsIn(operand, scope, found));
  return found;
}
