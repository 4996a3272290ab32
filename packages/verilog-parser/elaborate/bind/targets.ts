// The left sides of assignments: what each kind of assignment may write (IEEE 1364-2005 table 6-1).
import { driverErrors } from "../../diagnostics/catalogue/drivers.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type { Signal, SignalId } from "../../netlist/design.js";
import type { Bits, Target, TargetPart } from "../../netlist/expression.js";
import { fixedPosition } from "../../netlist/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { type DataType, isPacked, widthOf } from "../../types/data-type.js";
import { typeName } from "../../types/relations.js";
import type { Scope } from "../scope/scope.js";
import { checkWidth } from "./constant.js";
import { holdsReal } from "./conversions.js";
import { resolveTarget } from "./names.js";
import { applySelectors, checkSingular, hasCallsInPositions, selectSignal } from "./references.js";
import {
  constantIndex,
  type IndexBinder,
  type Selection,
  targetIndex,
  wordsOf,
} from "./selection.js";
import { signalOf } from "./signals.js";
import { streamedParts } from "./streams.js";

interface Rule {
  /** Absent if both will do. */
  readonly kind?: Signal["kind"];
  readonly bindIndex: IndexBinder;
  readonly writer: Writer;
}

/** Who writes: a statement, a driver, a procedural `assign`, a `force`; or a port, which only names. */
export type Writer = "procedure" | "driver" | "assign" | "force" | "any";

/** In SystemVerilog a driver may drive a variable too. */
function ruleOf(writer: Writer, scope: Scope): Rule {
  if (writer === "procedure") return { kind: "variable", bindIndex: targetIndex, writer };
  const isNetOnly = writer === "driver" && !scope.isSystemVerilog;
  const kind = writer === "assign" ? "variable" : isNetOnly ? "net" : undefined;
  return { kind, bindIndex: constantIndex, writer };
}

/** What a left side names: one selection, or the parts of a concatenation, a pattern or a stream. */
export interface Destination {
  readonly selections: readonly Selection[];
  /** The type that a value must have to be written there. */
  readonly type: DataType;
}

export interface TypedTarget {
  /** A whole array has a part for each word, from left to right. */
  readonly target: Target;
  readonly type: DataType;
}

export function bindTarget(syntax: Syntax.Expression, writer: Writer, scope: Scope): TypedTarget {
  const { selections, type } = bindDestination(syntax, writer, scope);
  return { target: targetOf(selections, syntax.location, scope), type };
}

export function bindDestination(
  syntax: Syntax.Expression,
  writer: Writer,
  scope: Scope,
): Destination {
  const selections = selectionsOf(syntax, ruleOf(writer, scope), scope);
  if (syntax.kind === "reference") return { selections, type: selections[0].type };
  const width = selections.reduce((sum, { type }) => sum + widthOf(type), 0);
  checkWidth(width, syntax.location, scope);
  // Each part of a concatenation has its own number of states.
  const members = selections.map(({ type }) => isPacked(type) && type.twoState === true);
  return { selections, type: scope.design.types.vector(width, false, members.every(Boolean)) };
}

export function targetOf(
  selections: readonly Selection[],
  location: SourceLocation,
  scope: Scope,
): Target {
  if (selections.some(({ source }) => typeof source !== "number"))
    scope.refuse(
      {
        what: "a write to a part of a string or a container in this place",
        instead: "assign to it in a statement of its own",
      },
      location,
    );
  if (selections.length === 1 && selections[0].dimensionsLeft === 0)
    return [targetPart(selections[0])];
  return selections.flatMap((selection) => {
    if (selection.dimensionsLeft > 0 && hasCallsInPositions(selection))
      scope.refuse({ what: "a call in the index of a whole array in this place" }, location);
    checkWidth(widthOf(selection.type), location, scope);
    return wordsOf(selection).map(targetPart);
  });
}

/** For a selection that lies in one word of a signal. */
export function targetPart({ source, type, indices, parts }: Selection): TargetPart {
  const [signal, width] = [source as SignalId, widthOf(type)];
  const offset = parts.at(-1)?.offset ?? fixedPosition(0);
  if (parts.length < 2) return { signal, indices, offset, width };
  const within = parts.slice(0, -1).reduce((outer, inner): Bits => ({ ...inner, within: outer }));
  return { signal, indices, offset, width, within };
}

function selectionsOf(syntax: Syntax.Expression, rule: Rule, scope: Scope): Selection[] {
  const { location } = syntax;
  if (syntax.kind === "concat" || syntax.kind === "stream") {
    const parts = syntax.kind === "concat" ? syntax.parts : streamedParts(syntax);
    const selections = parts.flatMap((part) =>
      part.kind === "stream" && part.direction === "<<"
        ? scope.refuse({ what: "a reversed stream inside a target" }, part.location)
        : selectionsOf(part, rule, scope),
    );
    for (const { type } of selections) {
      if (holdsReal(type)) scope.fail(errors.realNotAllowed(), location);
      if (syntax.kind === "concat" && !isPacked(type))
        scope.fail(typeErrors.unpackedOperand(typeName(type)), location);
    }
    if (selections.length > 0) return selections;
  }
  if (syntax.kind !== "reference") return scope.fail(errors.notAssignable(), location);
  const { symbol, selectors } = resolveTarget(syntax, scope);
  if (symbol.kind === "expression") {
    const whole = selectionsOf(symbol.value, rule, symbol.scope);
    if (selectors.length === 0) return whole;
    if (whole.length > 1)
      scope.refuse({ what: "writing a part of a modport's concatenation" }, location);
    if (whole[0].slice && whole[0].dimensionsLeft > 0)
      scope.refuse({ what: "writing a part of a modport's slice of an unpacked array" }, location);
    return [
      applySelectors({ ...whole[0], slice: undefined }, selectors, rule.bindIndex, location, scope),
    ];
  }
  const { name } = symbol;
  if (symbol.kind !== "signal") return scope.fail(errors.notASignal(name), location, symbol);
  const selection = selectSignal(symbol, selectors, rule.bindIndex, location, scope);
  checkSingular(selection, location, scope);
  const { kind, type } = scope.design.signals[signalOf(symbol)];
  const isOwnInput = symbol.port?.direction === "input" && symbol.scope === scope.module;
  if (rule.kind && kind !== rule.kind) {
    if (scope.isSystemVerilog && isOwnInput)
      scope.fail(driverErrors.inputAssigned(name), location, symbol);
    const problem =
      kind === "net"
        ? errors.netInProcedure(name, scope.isSystemVerilog ? "logic" : "a reg")
        : errors.variableDriven(name, type);
    scope.fail(problem, location, symbol);
  }
  // An initializer has the place of the name that it declares.
  if (rule.writer !== "any" && kind === "variable" && location !== symbol.location) {
    if (symbol.data?.isConst || symbol.port?.isConst)
      scope.fail(driverErrors.constAssigned(name), location, symbol);
    if (rule.writer !== "force" && isOwnInput)
      scope.fail(driverErrors.inputAssigned(name), location, symbol);
  }
  return [selection];
}
