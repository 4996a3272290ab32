// Binds one argument of a system task or function, as its kind demands.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { SignalId } from "../../netlist/design.js";
import type { SystemArgument } from "../../netlist/expression.js";
import type { ArgumentKind } from "../../netlist/system-signatures.js";
import type * as Syntax from "../../syntax/tree.js";
import { BUILT_IN, isPacked } from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { bindAssigned, bindValue } from "./bind.js";
import { isUnpacked } from "./conversions.js";
import { lastStep, namesScope, resolve, resolveScope } from "./names.js";
import { netBitsOf } from "./nets.js";
import { rounded } from "./operand.js";
import { signalSelection, withKnownSelects } from "./references.js";
import { bindTarget } from "./targets.js";

const WANTED: Readonly<Record<ArgumentKind, string>> = {
  item: "an expression",
  integer: "a number",
  "integer?": "a number",
  real: "a number",
  bits: "a string or a vector",
  variable: "a variable",
  register: "a variable that is not real",
  memory: "a memory with one dimension",
  storage: "a memory or a variable that is not real",
  scope: "an instance or a block",
  object: "an instance, a block, a net or a variable",
  net: "one bit of a net",
};

export function bindArgument(
  call: Syntax.SystemCall,
  at: number,
  kind: ArgumentKind,
  scope: Scope,
): SystemArgument {
  const syntax = call.args[at];
  if (!syntax && (kind === "item" || kind === "integer?")) return { kind: "empty" };
  return (
    (syntax && bindAs(syntax, kind, scope)) ??
    scope.fail(errors.wrongArgument(call.name, at + 1, WANTED[kind]), (syntax ?? call).location)
  );
}

/** Undefined if the expression is not of that kind. */
function bindAs(
  syntax: Syntax.Expression,
  kind: ArgumentKind,
  scope: Scope,
): SystemArgument | undefined {
  switch (kind) {
    case "item":
      return { kind: "value", value: bindValue(syntax, scope) };
    case "integer":
    case "integer?":
      return { kind: "value", value: rounded(bindValue(syntax, scope)) };
    case "real":
      return { kind: "value", value: bindAssigned(syntax, BUILT_IN.real, scope) };
    case "bits": {
      const value = bindValue(syntax, scope);
      return value.real ? undefined : { kind: "value", value };
    }
    case "net": {
      const value = withKnownSelects(bindValue(syntax, scope));
      return value.width === 1 && netBitsOf(value, scope) ? { kind: "value", value } : undefined;
    }
    case "variable":
    case "register":
      return bindOutput(syntax, kind === "variable", scope);
    case "memory":
      return bindMemory(syntax, scope);
    case "storage":
      return bindMemory(syntax, scope) ?? bindOutput(syntax, false, scope);
    case "scope":
      return bindScope(syntax, scope);
    case "object":
      return bindScope(syntax, scope) ?? bindObject(syntax, scope);
  }
}

function bindOutput(
  syntax: Syntax.Expression,
  mayBeReal: boolean,
  scope: Scope,
): SystemArgument | undefined {
  if (syntax.kind !== "reference" && syntax.kind !== "concat") return undefined;
  const { target, type } = bindTarget(syntax, "procedure", scope);
  if (isUnpacked(type) || (type.kind === "real" && !mayBeReal)) return undefined;
  const value = scope.design.gatheringReads(undefined, () => bindValue(syntax, scope));
  return { kind: "output", value, target };
}

/** The signal that an expression names, if it has no brackets. */
export function wholeSignal(syntax: Syntax.Expression, scope: Scope): SignalId | undefined {
  if (syntax.kind !== "reference" || lastStep(syntax).selects.length > 0) return undefined;
  const { symbol, selectors } = resolve(syntax, scope);
  if (symbol.kind !== "signal" || selectors.length > 0) return undefined;
  // A `ref` port may stand for a part of a signal.
  const { source, type } = signalSelection(symbol);
  return scope.design.signals[source as SignalId].dataType === type
    ? (source as SignalId)
    : undefined;
}

function bindMemory(syntax: Syntax.Expression, scope: Scope): SystemArgument | undefined {
  const signal = wholeSignal(syntax, scope);
  if (signal === undefined) return undefined;
  const { kind, dataType } = scope.design.signals[signal];
  const isMemory =
    kind === "variable" && dataType.kind === "unpacked-array" && isPacked(dataType.element);
  return isMemory ? { kind: "signal", signal } : undefined;
}

function bindScope(syntax: Syntax.Expression, scope: Scope): SystemArgument | undefined {
  if (syntax.kind !== "reference" || !namesScope(syntax, scope)) return undefined;
  return { kind: "scope", scope: resolveScope(syntax, scope).id };
}

function bindObject(syntax: Syntax.Expression, scope: Scope): SystemArgument | undefined {
  if (syntax.kind !== "reference") return undefined;
  const signal = wholeSignal(syntax, scope);
  return signal === undefined ? bindAs(syntax, "item", scope) : { kind: "signal", signal };
}
