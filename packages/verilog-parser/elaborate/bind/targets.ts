// The left sides of assignments: what each kind of assignment may write (IEEE 1364-2005 table 6-1).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { Signal } from "../../netlist/design.js";
import type { Target, TargetPart, ValueType } from "../../netlist/expression.js";
import { totalWidth } from "../../netlist/nodes.js";
import { fixedPosition, valueTypeOf, vectorType } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { bitsOf, isPacked } from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { checkWidth } from "./constant.js";
import { resolve } from "./names.js";
import {
  constantIndex,
  type IndexBinder,
  type Selection,
  selectSignal,
  targetIndex,
} from "./references.js";

interface Rule {
  /** Absent if both will do. */
  readonly kind?: Signal["kind"];
  readonly bindIndex: IndexBinder;
}

/** Who writes: a statement, a driver, a procedural `assign`; or `force`, and a port's inner side. */
export type Writer = "procedure" | "driver" | "assign" | "any";

function ruleOf(writer: Writer): Rule {
  if (writer === "procedure") return { kind: "variable", bindIndex: targetIndex };
  const kind = writer === "driver" ? "net" : "variable";
  return { kind: writer === "any" ? undefined : kind, bindIndex: constantIndex };
}

export interface TypedTarget {
  readonly target: Target;
  /** The type that a value must have to be written there. */
  readonly type: ValueType;
}

export function bindTarget(syntax: Syntax.Expression, writer: Writer, scope: Scope): TypedTarget {
  const selections = selectionsOf(syntax, ruleOf(writer), scope);
  const target = selections.map(targetPart);
  if (syntax.kind === "reference") return { target, type: valueTypeOf(selections[0].type) };
  if (selections.some(({ type }) => !isPacked(type))) {
    scope.fail(errors.realNotAllowed(), syntax.location);
  }
  const width = totalWidth(target);
  checkWidth(width, syntax.location, scope);
  return { target, type: vectorType(width) };
}

export function targetPart({ id, type, indices, part }: Selection): TargetPart {
  const offset = part?.offset ?? fixedPosition(0);
  return { signal: id, indices, offset, width: bitsOf(type) };
}

function selectionsOf(syntax: Syntax.Expression, rule: Rule, scope: Scope): Selection[] {
  if (syntax.kind === "concat")
    return syntax.parts.flatMap((part) => selectionsOf(part, rule, scope));
  const { location } = syntax;
  if (syntax.kind !== "reference") return scope.fail(errors.notAssignable(), location);
  const symbol = resolve(syntax, scope);
  const { name } = symbol;
  if (symbol.kind !== "signal") return scope.fail(errors.notASignal(name), location, symbol);
  const selection = selectSignal(symbol, syntax, rule.bindIndex, scope);
  const { kind, type } = selection.signal;
  if (selection.type.kind === "event") scope.fail(errors.eventAsValue(name), location, symbol);
  if (rule.kind && kind !== rule.kind) {
    const problem =
      kind === "net" ? errors.netInProcedure(name) : errors.variableDriven(name, type);
    scope.fail(problem, location, symbol);
  }
  return [selection];
}
