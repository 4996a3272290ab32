// The timing checks of specify blocks (IEEE 1364-2005 clause 15).
import { errors, warnings } from "../../diagnostics/catalogue/elaborate.js";
import type { SignalId } from "../../netlist/design.js";
import type { Expression } from "../../netlist/expression.js";
import { totalWidth } from "../../netlist/nodes.js";
import type { TimingCheckEvent } from "../../netlist/structure.js";
import { delayedSignalsOf, FORMS, inRole, type Role } from "../../syntax/timing-check-forms.js";
import type * as Syntax from "../../syntax/tree.js";
import { bindAssigned, bindCondition } from "../bind/bind.js";
import { constantCondition } from "../bind/constant.js";
import { bindNetTarget, drive } from "../bind/nets.js";
import { bindTarget } from "../bind/targets.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { bindTerminal, constantTicks } from "./specify.js";

export function elaborateTimingCheck(syntax: Syntax.TimingCheck, scope: Scope): void {
  checkForm(syntax, scope);
  const [reference] = inRole(syntax, "reference");
  const [data] = inRole(syntax, "data");
  const [notifier] = inRole(syntax, "notifier");
  const conditionIn = (role: Role): Expression | undefined => {
    const [argument] = inRole(syntax, role);
    return argument && bindCondition(argument.value, scope);
  };
  const check = {
    name: syntax.name,
    reference: bindEvent(reference!, scope),
    data: data && bindEvent(data, scope),
    limits: inRole(syntax, "limit").map((each) => (each ? constantTicks(each.value, scope) : 0n)),
    notifier: notifier && bindNotifier(notifier.value, scope),
    stampCondition: conditionIn("stamp"),
    checkCondition: conditionIn("check"),
    flags: inRole(syntax, "flag").map(
      (each) => each !== undefined && constantCondition(each.value, scope).value !== 0n,
    ),
    scope: scope.id,
    location: syntax.location,
  };
  if (check.limits.some((limit) => limit < 0n) && delayedSignalsOf(syntax).some(Boolean)) {
    scope.report(warnings.delayedSignalsNotDelayed(syntax.name), syntax.location);
  }
  scope.design.timingChecks.push(check);
}

export function driveDelayedSignals(
  syntax: Syntax.TimingCheck,
  delayed: Set<string>,
  scope: Scope,
): void {
  const [reference] = inRole(syntax, "reference");
  const [data] = inRole(syntax, "data");
  const [delayedReference, delayedData] = delayedSignalsOf(syntax);
  if (delayedReference && reference)
    driveDelayed(delayedReference, reference.value, delayed, scope);
  if (delayedData && data) driveDelayed(delayedData, data.value, delayed, scope);
}

function checkForm({ name, args, location }: Syntax.TimingCheck, scope: Scope): void {
  const [required, optional] =
    FORMS.get(name) ??
    scope.fail(errors.unknownTimingCheck(name, didYouMean(name, FORMS.keys())), location);
  const most = required.length + optional.length;
  if (args.length < required.length || args.length > most) {
    scope.fail(errors.argumentCount(name, required.length, most, args.length), location);
  }
  required.forEach((role, at) => {
    const wanted = role === "limit" ? "a limit" : `the ${role} event`;
    if (!args[at]) scope.fail(errors.wrongArgument(name, at + 1, wanted), location);
  });
  if (["$period", "$width", "$nochange"].includes(name) && !args[0]?.edges) {
    scope.fail(errors.wrongArgument(name, 1, "an edge, such as posedge clk"), location);
  }
}

function bindEvent(
  { value, edges, condition }: Syntax.TimingCheckArgument,
  scope: Scope,
): TimingCheckEvent {
  const terminal = bindTerminal(value, scope);
  return { terminal, edges, condition: condition && bindCondition(condition, scope) };
}

function bindNotifier(syntax: Syntax.Expression, scope: Scope): SignalId {
  return bindTarget(syntax, "assign", scope).target[0].signal;
}

/** The cell's logic reads the delayed copy, so it must follow its signal even with checks off. */
function driveDelayed(
  copy: Syntax.Expression,
  original: Syntax.Expression,
  driven: Set<string>,
  scope: Scope,
): void {
  const target = bindNetTarget(copy, scope);
  const key = JSON.stringify(target);
  if (driven.has(key)) return;
  driven.add(key);
  const value = bindAssigned(original, scope.design.types.vector(totalWidth(target)), scope);
  drive(target, value, "port", scope, copy.location);
}
