// Takes each defparam to its parameter as soon as the scopes on its path exist (IEEE 1364-2005 12.8.1).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { typeErrors } from "../../diagnostics/catalogue/types.js";
import { followPath } from "../bind/names.js";
import { findOverridable } from "../bind/parameters.js";
import type { Design } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import type { Defparam, ScopeSymbol } from "../scope/symbols.js";

export function applyDefparams(design: Design): void {
  for (const defparam of design.freshDefparams.splice(0)) {
    design.waitingDefparams.delete(defparam);
    defparam.scope.attempt(() => apply(defparam));
  }
}

/** Lets the defparams that waited for a generate block or an array of instances go on. */
export function releaseDefparams(symbol: ScopeSymbol, design: Design): void {
  for (const defparam of symbol.waiting ?? []) design.freshDefparams.push(defparam);
}

/** Those still waiting lead into a block that was not generated. */
export function reportStrayDefparams(design: Design): void {
  for (const { target, scope } of design.waitingDefparams) {
    scope.report(errors.defparamWithoutTarget(), target.location);
  }
}

function apply(defparam: Defparam): void {
  const { target, scope } = defparam;
  const last = target.path[target.path.length - 1];
  const owner =
    target.path.length === 1
      ? ownerOf(last.name, scope)
      : followPath({ ...target, path: target.path.slice(0, -1) }, scope);
  if (owner.kind === "scope") {
    (owner.waiting ??= []).push(defparam);
    scope.design.waitingDefparams.add(defparam);
    return;
  }
  const symbol = findOverridable(last, owner, scope);
  if (!symbol) return;
  if (symbol.kind === "type")
    return scope.fail(typeErrors.typeAsValue(symbol.name), last.location, symbol);
  if (last.selects.length > 0) scope.fail(errors.defparamSelect(), last.location);
  if (symbol.memo.started) scope.fail(errors.defparamTooLate(symbol.name), last.location, symbol);
  // The last in the text wins; between modules the one higher up does, as in Icarus.
  if (!symbol.defparam || scope.depth <= symbol.defparam.scope.depth) symbol.defparam = defparam;
}

function ownerOf(name: string, scope: Scope): Scope {
  return scope.symbols.has(name) || !scope.enclosing ? scope : ownerOf(name, scope.enclosing);
}
