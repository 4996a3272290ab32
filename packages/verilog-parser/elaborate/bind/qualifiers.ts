// The checks of `unique`, `unique0` and `priority` (IEEE 1800-2017 12.4.2, 12.5.3). The statement
// chooses as it would without them. What cannot be violated costs nothing.
import type { SourceLocation } from "../../diagnostics/location.js";
import type { WarningName } from "../../diagnostics/warnings.js";
import type { Expression } from "../../netlist/expression.js";
import {
  anyOf,
  binary,
  blockingAssignment,
  compound,
  concatenate,
  constant,
  hasCalls,
  integer,
  read,
  resize,
  sequence,
  unary,
  withSign,
} from "../../netlist/nodes.js";
import {
  type Case,
  type CaseArm,
  type If,
  type Statement,
  VIOLATION,
} from "../../netlist/statement.js";
import { BIT, fixedPosition, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { Logic } from "../../values/logic.js";
import { caseMatches } from "../../values/operators.js";
import type { Scope } from "../scope/scope.js";
import { hiddenSignal } from "./signals.js";
import { Prelude, temporary } from "./temporaries.js";

/** `showsValues` is false if their bits would mean nothing to the reader of a report. */
export function qualified(
  written: If | Case,
  qualifier: Syntax.Qualifier,
  scope: Scope,
  showsValues = true,
): Statement {
  const { kind, location } = written;
  const prelude = new Prelude(scope);
  const statement = qualifier === "priority" ? written : withoutCalls(written, prelude);
  const report = (several: boolean): Statement => {
    const what =
      kind === "if"
        ? `${several ? "several conditions are" : "no condition is"} true`
        : `${several ? "several items match" : "no item matches"}`;
    const name = qualifier === "priority" ? "priority-violation" : "unique-violation";
    return violation(name, `${qualifier} ${kind}: ${what}`, statement, showsValues, scope);
  };
  const hits = qualifier === "priority" ? [] : hitsOf(statement, scope);
  if (hits.length > 1) {
    const count = anyOf(
      "+",
      hits.map((hit) => resize(resize(hit, 32, false), 32, true)),
    );
    const condition = binary(">", count, integer(1, location), BIT, location);
    prelude.statements.push({
      kind: "if",
      arms: [{ condition, body: report(true), location }],
      location,
    });
  }
  const mustMatch = qualifier !== "unique0" && !statement.otherwise;
  return prelude.before(mustMatch ? { ...statement, otherwise: report(false) } : statement);
}

/** Every condition or label is evaluated, and only once. */
function withoutCalls(statement: If | Case, prelude: Prelude): If | Case {
  if (statement.kind === "if") {
    const arms = statement.arms.map((arm) => ({ ...arm, condition: prelude.once(arm.condition) }));
    return { ...statement, arms };
  }
  const subject = prelude.once(statement.subject);
  const arms = statement.arms.map((arm) => ({
    ...arm,
    labels: arm.labels.map((label) => prelude.once(label)),
  }));
  return { ...statement, subject, arms };
}

/** For each arm that could be chosen along with another, a bit that says whether it is. */
function hitsOf(statement: If | Case, scope: Scope): Expression[] {
  const { location } = statement;
  const bit = (value: bigint): Expression => constant(new Logic(1, value), BIT, location);
  if (statement.kind === "if")
    return statement.arms.map(({ condition }) => {
      const truth = condition.width > 1 ? unary("|", condition, BIT, location) : condition;
      return binary("===", withSign(truth, false), bit(1n), BIT, location);
    });
  const { subject, wildcard } = statement;
  return rivalsOf(statement).map(({ labels }) => {
    const equals = (label: Expression): Expression =>
      binary(subject.real ? "==" : "===", subject, label, BIT, location);
    if (wildcard === "none") return anyOf("|", labels.map(equals));
    // No operator takes wildcards as a `casez` does.
    const { signal, target, value } = temporary(BIT, scope, location);
    const [otherwise, body] = [0n, 1n].map((hit) => blockingAssignment(target, bit(hit)));
    return compound([{ ...statement, arms: [{ labels, body, location }], otherwise }], value, [
      signal,
    ]);
  });
}

/** Leaves out the arms whose constant labels no other arm's overlap. */
function rivalsOf({ arms, subject, wildcard }: Case): Case["arms"] {
  if (subject.real) return arms;
  const labels = arms.flatMap((arm) => arm.labels.map((label) => ({ arm, label })));
  const rivals = new Set<CaseArm>();
  const known = new Map<bigint, CaseArm>();
  const patterns: { arm: CaseArm; value: Logic }[] = [];
  const constants: typeof patterns = [];
  for (const { arm, label } of labels) {
    if (label.kind !== "constant") return arms;
    const { value } = label;
    constants.push({ arm, value });
    if (!value.isKnown) patterns.push({ arm, value });
    else if ((known.get(value.value) ?? arm) !== arm) rivals.add(arm).add(known.get(value.value)!);
    else known.set(value.value, arm);
  }
  for (const pattern of patterns) {
    for (const { arm, value } of constants)
      if (
        arm !== pattern.arm &&
        caseMatches(wildcard === "label" ? "xz" : wildcard, value, pattern.value)
      )
        rivals.add(arm).add(pattern.arm);
  }
  return arms.filter((arm) => rivals.has(arm));
}

/** The report shows the subject, or the conditions side by side, if they can be evaluated again. */
function violation(
  name: WarningName,
  problem: string,
  statement: If | Case,
  showsValues: boolean,
  scope: Scope,
): Statement {
  const { location } = statement;
  const [what, parts] =
    statement.kind === "if"
      ? ["the conditions are", statement.arms.map(({ condition }) => condition)]
      : statement.subject.kind === "constant"
        ? ["the labels are", statement.arms.flatMap(({ labels }) => labels)]
        : [
            "the subject is",
            [statement.subject.kind === "resize" ? statement.subject.operand : statement.subject],
          ];
  const isShown =
    showsValues &&
    parts.length > 0 &&
    !parts.some((part) => part.real || hasCalls(part) || (parts.length > 1 && part.width > 1));
  const shown = isShown ? [concatenate(parts, 1, location)] : [];
  const signals = scope.outsideFrames(() =>
    shown.map((value) => hiddenSignal("variable", value, scope, location)),
  );
  const keep = shown.map((value, at) =>
    blockingAssignment(
      [{ signal: signals[at], indices: [], offset: fixedPosition(0), width: value.width }],
      value,
    ),
  );
  const args = [
    text(name, location),
    text(isShown ? `${problem}; ${what} ` : problem, location),
    ...signals.map((signal) => read(signal, scope.design.signals[signal], [], location)),
  ].map((value) => ({ kind: "value" as const, value }));
  const call: Statement = { kind: "system", name: VIOLATION, args, scope: scope.id, location };
  const later = { ...sequence([call], location), deferred: { signals } };
  return { ...sequence([...keep, later], location), hidden: true };
}

function text(words: string, location: SourceLocation): Expression {
  const bits = new Logic(8 * words.length, BigInt(`0x${Buffer.from(words).toString("hex")}`));
  return { ...constant(bits, vectorType(bits.width), location), isString: true };
}
