// `if` and `case` (IEEE 1800-2017 12.4, 12.5).
import { isFixed, knownTruth } from "../../netlist/nodes.js";
import type { CaseArm, IfArm, Statement } from "../../netlist/statement.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { bind, bindCondition } from "./bind.js";
import { singular } from "./comparisons.js";
import { commonType, type Operand } from "./operand.js";
import { bindStatement, nothing } from "./statements.js";
import { asString, isString } from "./strings.js";

const WILDCARDS = { case: "none", casez: "z", casex: "xz" } as const;

/**
 * Branches that a constant condition rules out are dropped. As in Icarus, they need not be right
 * for these parameter values: `if (W > 8) high = data[W-1:8];` is a common way to write.
 */
export function bindIf({ branches, otherwise, location }: Syntax.If, scope: Scope): Statement {
  const arms: IfArm[] = [];
  let last = otherwise;
  for (const [at, branch] of branches.entries()) {
    const condition = bindCondition(branch.condition, scope);
    if (!isFixed(condition)) {
      arms.push({ condition, body: bindStatement(branch.body, scope), location: branch.location });
    } else if (knownTruth(condition)) {
      last = branch.body;
      passOver({ kind: "if", branches: branches.slice(at + 1), otherwise, location }, scope);
      break;
    } else {
      passOver(branch.body, scope);
    }
  }
  const fallback = last && bindStatement(last, scope);
  if (arms.length === 0) return fallback ?? nothing(location);
  return { kind: "if", arms, otherwise: fallback, location };
}

/** What dead code reads still wakes an `@*` around it. */
function passOver(syntax: Syntax.Statement, scope: Scope): void {
  const { design } = scope;
  if (design.implicitReads) design.asDeadCode(() => bindStatement(syntax, scope));
}

export function bindCase(syntax: Syntax.Case, scope: Scope): Statement {
  if (syntax.type === "inside") return scope.refuse({ what: "case inside" }, syntax.location);
  const { selector, labels } = caseOperands(syntax, scope);
  const type = labels.flat().reduce(commonType, selector);
  const arms: CaseArm[] = [];
  let otherwise: Statement | undefined;
  syntax.items.forEach(({ body: written, location }, at) => {
    const body = bindStatement(written, scope);
    if (labels[at].length === 0) otherwise = body;
    else arms.push({ labels: labels[at].map((label) => label.build(type)), body, location });
  });
  const wildcard = type.real ? "none" : WILDCARDS[syntax.type];
  const subject = selector.build(type);
  return { kind: "case", wildcard, subject, arms, otherwise, location: syntax.location };
}

/** If any of them is a string, all become strings. */
export function caseOperands(
  syntax: Syntax.Case | Syntax.GenerateCase,
  scope: Scope,
): { selector: Operand; labels: Operand[][] } {
  const bindOne = (each: Syntax.Expression): Operand =>
    singular(bind(each, scope), each.location, scope);
  const selector = bindOne(syntax.selector);
  const labels = syntax.items.map((item) => item.labels.map(bindOne));
  if (!isString(selector) && !labels.flat().some(isString)) return { selector, labels };
  const text = (each: Operand): Operand => asString(each, syntax.location, scope);
  return { selector: text(selector), labels: labels.map((some) => some.map(text)) };
}
