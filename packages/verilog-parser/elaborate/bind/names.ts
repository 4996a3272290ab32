// Finds what simple, hierarchical and upward names stand for (IEEE 1364-2005 12.5 to 12.7).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  isStruct,
  packedElementOf,
  packedRangeOf,
  type PackedType,
} from "../../types/data-type.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { NameSymbol, ScopeSymbol } from "../scope/symbols.js";
import { constantInteger } from "./constant.js";
import { signalOf } from "./signals.js";

export function lastStep(reference: Syntax.Reference): Syntax.PathStep {
  return reference.path[reference.path.length - 1];
}

function* visibleNames(scope: Scope): Iterable<string> {
  yield* scope.symbols.keys();
  if (scope.enclosing) yield* visibleNames(scope.enclosing);
}

export function spellingHint(name: string, scope: Scope): string {
  return didYouMean(name, visibleNames(scope));
}

function undeclared({ name, location }: Syntax.Name, scope: Scope): never {
  return scope.fail(errors.undeclaredName(name, spellingHint(name, scope)), location);
}

export function lookUpDeclared(name: Syntax.Name, scope: Scope): NameSymbol {
  return scope.lookUp(name.name) ?? undeclared(name, scope);
}

/** What may follow the name of a value: a select, or a member or method. */
export type Selector = Syntax.Select | (Syntax.Name & { readonly kind: "member" });

export function selectorsOf(
  selects: readonly Syntax.Select[],
  members: readonly Syntax.PathStep[],
): Selector[] {
  return [
    ...selects,
    ...members.flatMap(({ name, location, selects }): Selector[] => [
      { kind: "member", name, location },
      ...selects,
    ]),
  ];
}

export interface Resolved {
  readonly symbol: NameSymbol;
  readonly selectors: readonly Selector[];
}

/** Follows a reference through scopes, up to its last step or to the first that names no scope. */
export function resolve(reference: Syntax.Reference, scope: Scope): Resolved {
  const { path, location } = reference;
  if (reference.package) scope.refuse({ what: "a package" }, location);
  if (path.length === 1)
    return { symbol: lookUpDeclared(path[0], scope), selectors: path[0].selects };
  const endingAt = (at: number, symbol: NameSymbol): Resolved => ({
    symbol,
    selectors: selectorsOf(path[at].selects, path.slice(at + 1)),
  });
  const first = scope.lookUp(path[0].name);
  if (first && scope.isSystemVerilog && hasMembers(first, path[1])) return endingAt(0, first);
  requireHierarchy(reference, scope);
  let owner = existing(enter(searchUpwards(path[0], scope), path[0], scope), reference, scope);
  let symbol = member(owner, path[1], scope);
  let at = 1;
  while (
    at < path.length - 1 &&
    (symbol.kind === "scope" || (!scope.isSystemVerilog && !owner.isSystemVerilog))
  ) {
    owner = existing(enter(symbol, path[at], scope), reference, scope);
    symbol = member(owner, path[++at], scope);
  }
  noteEntry(owner, scope);
  const { routine } = owner;
  if (symbol.kind === "signal" && routine && routine !== scope.routine) {
    if (routine.automatic) scope.fail(errors.automaticFromOutside(symbol.name), location, symbol);
    routine.isAccessed = true;
  }
  return endingAt(at, symbol);
}

/** Inside a function, its name stands for its result, but may also lead to one of its variables. */
function hasMembers(symbol: NameSymbol, { name }: Syntax.Name): boolean {
  if (symbol.kind !== "signal") return symbol.kind !== "scope";
  if (symbol !== symbol.scope.routine?.result || !symbol.scope.symbols.has(name)) return true;
  const { dataType } = symbol.scope.design.signals[signalOf(symbol)];
  return (
    dataType.kind === "unpacked-array" ||
    (isStruct(dataType) && dataType.members.some((each) => each.name === name)) ||
    (packedRangeOf(dataType) !== undefined && isStruct(packedElementOf(dataType as PackedType)))
  );
}

/** The instance, block, task or function that a whole reference names. */
export function resolveScope(reference: Syntax.Reference, scope: Scope): Scope {
  if (reference.path.length > 1) requireHierarchy(reference, scope);
  return existing(followPath(reference.path, scope), reference, scope);
}

/** Whether a reference names a scope, and not a value. */
export function namesScope(reference: Syntax.Reference, scope: Scope): boolean {
  const { path } = reference;
  const symbol = path.length === 1 ? scope.lookUp(path[0].name) : resolve(reference, scope).symbol;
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
  if (found.kind !== "scope") noteEntry(found, scope);
  return found;
}

function noteEntry(found: Scope, scope: Scope): void {
  if (found.module === scope.module) return;
  refuseSharing(scope);
  if (found.kind !== "module" && found.kind !== "generate") found.module.isEntered = true;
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
