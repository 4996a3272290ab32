// Finds what simple, hierarchical and upward names stand for (IEEE 1364-2005 12.5 to 12.7).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { NameSymbol, ScopeSymbol } from "../scope/symbols.js";
import { constantInteger } from "./constant.js";

export function lastStep(reference: Syntax.Reference): Syntax.PathStep {
  return reference.path[reference.path.length - 1];
}

function* visibleNames(scope: Scope): Iterable<string> {
  yield* scope.symbols.keys();
  if (scope.enclosing) yield* visibleNames(scope.enclosing);
}

function undeclared({ name, location }: Syntax.Name, scope: Scope): never {
  return scope.fail(errors.undeclaredName(name, didYouMean(name, visibleNames(scope))), location);
}

export function lookUpDeclared(name: Syntax.Name, scope: Scope): NameSymbol {
  return scope.lookUp(name.name) ?? undeclared(name, scope);
}

/** What the last step of a reference names. */
export function resolve(reference: Syntax.Reference, scope: Scope): NameSymbol {
  const { path } = reference;
  if (path.length === 1) return lookUpDeclared(path[0], scope);
  requireHierarchy(reference, scope);
  const owner = existing(followPath(path.slice(0, -1), scope), reference, scope);
  const symbol = member(owner, lastStep(reference), scope);
  const { routine } = owner;
  if (symbol.kind === "signal" && routine && routine !== scope.routine) {
    if (routine.declaration.automatic)
      scope.fail(errors.automaticFromOutside(symbol.name), reference.location, symbol);
    routine.isAccessed = true;
  }
  return symbol;
}

/** The instance, block, task or function that a whole reference names. */
export function resolveScope(reference: Syntax.Reference, scope: Scope): Scope {
  if (reference.path.length > 1) requireHierarchy(reference, scope);
  return existing(followPath(reference.path, scope), reference, scope);
}

/** Whether a reference names a scope, and not a value. */
export function namesScope(reference: Syntax.Reference, scope: Scope): boolean {
  const { path } = reference;
  const symbol = path.length === 1 ? scope.lookUp(path[0].name) : resolve(reference, scope);
  return symbol === undefined || symbol.kind === "scope";
}

function requireHierarchy(reference: Syntax.Reference, scope: Scope): void {
  if (!scope.design.hierarchyComplete)
    scope.fail(errors.hierarchicalConstant(), reference.location);
}

function existing(found: Scope | ScopeSymbol, reference: Syntax.Reference, scope: Scope): Scope {
  if (found.kind !== "scope") return found;
  return scope.fail(errors.notGenerated(found.name), reference.location, found);
}

/** The scope at the end of a path, or the first name on it that has not been expanded. */
export function followPath(path: readonly Syntax.PathStep[], scope: Scope): Scope | ScopeSymbol {
  let found = enter(searchUpwards(path[0], scope), path[0], scope);
  for (let at = 1; at < path.length && found.kind !== "scope"; at++) {
    found = enter(member(found, path[at], scope), path[at], scope);
  }
  if (found.kind !== "scope" && found.module !== scope.module) {
    refuseSharing(scope);
    if (found.kind !== "module" && found.kind !== "generate") found.module.isEntered = true;
  }
  return found;
}

/** A path may start at any scope that is seen from here or above, or at a module above by its name. */
function searchUpwards(step: Syntax.PathStep, scope: Scope): NameSymbol {
  const { name } = step;
  const standIn = (found: Scope): ScopeSymbol => ({
    ...found.declared,
    kind: "scope",
    scope: found,
  });
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
    const symbol = outer.symbols.get(name);
    if (symbol?.kind === "scope") return symbol;
    const isModule = outer.kind === "module" && outer.definition.name === name;
    if (isModule && step.selects.length === 0) return standIn(outer);
    if (outer.kind === "module") refuseSharing(scope);
  }
  const top = scope.design.tops.get(name);
  return top ? standIn(top) : lookUpDeclared(step, scope);
}

/** A name that leaves its module may mean something else in each instance. */
function refuseSharing({ design }: Scope): void {
  if (design.sharing) design.sharing.isRefused = true;
}

function member(owner: Scope, { name, location }: Syntax.Name, scope: Scope): NameSymbol {
  const symbol = owner.symbols.get(name);
  if (symbol) return symbol;
  const hint = didYouMean(name, owner.symbols.keys());
  return scope.fail(
    errors.unknownMember(owner.declared.name, name, hint),
    location,
    owner.declared,
  );
}

function enter(symbol: NameSymbol, step: Syntax.PathStep, scope: Scope): Scope | ScopeSymbol {
  const { name, selects, location } = step;
  if (symbol.kind !== "scope") return scope.fail(errors.notAScope(name), location, symbol);
  if (!symbol.elements) {
    if (symbol.scope && selects.length > 0) scope.fail(errors.notAnArray(name), location, symbol);
    return symbol.scope ?? symbol;
  }
  const [select] = selects;
  if (selects.length !== 1 || select.kind !== "index") {
    return scope.fail(errors.scopeNeedsIndex(name), location, symbol);
  }
  const index = constantInteger(select.index, scope);
  return symbol.elements.get(index) ?? scope.fail(errors.noElement(name, index), location, symbol);
}
