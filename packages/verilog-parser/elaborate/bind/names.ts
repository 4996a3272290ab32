// Finds what simple, hierarchical and upward names stand for (IEEE 1364-2005 12.5 to 12.7).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type * as Syntax from "../../syntax/tree.js";
import {
  isStruct,
  packedElementOf,
  packedRangeOf,
  type PackedType,
} from "../../types/data-type.js";
import { importHint, packageNamed, requireDeclarer } from "../scope/imports.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { Instances, NameSymbol, ScopeSymbol } from "../scope/symbols.js";
import { constantInteger } from "./constant.js";
import { commonElement, partOf } from "./instance-arrays.js";
import { signalOf } from "./signals.js";

export function lastStep(reference: Syntax.Reference): Syntax.PathStep {
  return reference.path[reference.path.length - 1];
}

function* visibleNames(scope: Scope): Iterable<string> {
  yield* scope.names();
  yield* scope.imports?.named.keys() ?? [];
  for (const { from } of scope.imports?.wildcards ?? []) yield* from.names();
  if (scope.outer) yield* visibleNames(scope.outer);
}

export function spellingHint(name: string, scope: Scope): string {
  return importHint(name, scope) ?? didYouMean(name, visibleNames(scope));
}

function undeclared({ name, location }: Syntax.Name, scope: Scope): never {
  return scope.fail(errors.undeclaredName(name, spellingHint(name, scope)), location);
}

export function lookUpDeclared(name: Syntax.Name, scope: Scope): NameSymbol {
  return scope.lookUp(name.name, name.location) ?? undeclared(name, scope);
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
  /** The modport that it is reached through, if that lists it as an input. */
  readonly inputOf?: string;
}

/** Follows a reference through scopes, up to its last step or to the first that names no scope. */
export function resolve(reference: Syntax.Reference, scope: Scope): Resolved {
  const { path, location } = reference;
  const [head] = path;
  if (path.length === 1) {
    const symbol = packageMember(reference, scope) ?? lookUpDeclared(head, scope);
    return { symbol, selectors: head.selects };
  }
  const endingAt = (at: number, symbol: NameSymbol, inputOf?: string): Resolved => ({
    symbol,
    selectors: selectorsOf(path[at].selects, path.slice(at + 1)),
    inputOf,
  });
  const first = packageMember(reference, scope) ?? scope.lookUp(head.name, head.location);
  if (first && (scope.isSystemVerilog || reference.package) && hasMembers(first, path[1]))
    return endingAt(0, first);
  if (!scope.isSystemVerilog) requireHierarchy(reference, scope);
  let { symbol, at } = start(reference, scope);
  if (at === path.length - 1) return endingAt(at, symbol);
  let owner: Scope;
  let through: NameSymbol;
  do {
    through = symbol;
    const from = commonElement(expanded(through), path[at], path[at + 1]) ?? through;
    owner = existing(enter(from, path[at], scope), reference, scope);
    symbol = member(through, owner, path[++at], scope);
  } while (
    at < path.length - 1 &&
    (symbol.kind === "scope" || (!scope.isSystemVerilog && !owner.isSystemVerilog))
  );
  // A signal has no constant value, but its type may be asked for.
  if (!owner.isInterface && symbol.kind !== "signal") requireHierarchy(reference, scope);
  noteEntry(owner, scope, symbol.kind === "let" || symbol.kind === "expression");
  const { routine } = owner;
  if (symbol.kind === "signal" && (!routine || routine !== scope.routine)) {
    if (symbol.isAutomatic && (routine || scope.lookUp(symbol.name) !== symbol))
      scope.fail(errors.automaticFromOutside(symbol.name), location, symbol);
    if (routine) routine.isAccessed = true;
  }
  const { modport } = through as ScopeSymbol;
  const isInput =
    modport && owner.modports!.get(modport)!.get(path[at].name)?.direction === "input";
  return endingAt(at, symbol, isInput ? modport : undefined);
}

/** For a reference that is to be written. */
export function resolveTarget(reference: Syntax.Reference, scope: Scope): Resolved {
  const resolved = resolve(reference, scope);
  const { symbol, inputOf } = resolved;
  if (inputOf)
    scope.fail(unitErrors.modportInput(symbol.name, inputOf), reference.location, symbol);
  return resolved;
}

/** What the first step means, if the reference starts with `package::`. */
function packageMember(
  { package: name, path }: Syntax.Reference,
  scope: Scope,
): NameSymbol | undefined {
  if (!name) return undefined;
  if (!scope.design.packages.has(name.name)) {
    const symbol = scope.lookUp(name.name);
    if (symbol?.kind === "unsupported") scope.refuse(symbol.syntax, name.location);
    if (name.name === "std") scope.refuse({ what: "the package std" }, name.location);
    if (name.name === "$unit")
      scope.fail(unitErrors.notInPackage("$unit", path[0].name, ""), path[0].location);
  }
  const from = packageNamed(name, scope);
  const [{ name: wanted, location }] = path;
  const found = from === scope.design.unit ? from.lookUp(wanted) : undefined;
  if (
    found &&
    found === from.own(wanted) &&
    found.kind !== "scope" &&
    scope.isBefore(location, found.location)
  )
    scope.fail(unitErrors.usedTooEarly(wanted), location, found);
  return found ?? requireDeclarer(path[0], from, scope).own(wanted);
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
  const isDotted = reference.path.length > 1;
  if (isDotted && !scope.isSystemVerilog) requireHierarchy(reference, scope);
  const found = existing(followPath(reference, scope, expanded), reference, scope);
  if (isDotted && !found.isInterface) requireHierarchy(reference, scope);
  return found;
}

/**
 * The instance, the array or the part of one that a reference names, with the modport that it ends
 * in. Undefined if it names something else.
 */
export function resolveInstances(reference: Syntax.Reference, scope: Scope): Instances | undefined {
  const { path } = reference;
  const first = scope.lookUp(path[0].name, path[0].location);
  if (reference.package || (first && first.kind !== "scope")) return undefined;
  for (let { symbol, at } = start(reference, scope); symbol.kind === "scope"; at++) {
    const { array, modport } = expanded(symbol) as ScopeSymbol;
    const { ranges, scopes }: Instances = array
      ? partOf(array, path[at], symbol, scope)
      : { ranges: [], scopes: [existing(enter(symbol, path[at], scope), reference, scope)] };
    const next = path.at(at + 1);
    if (!next) return { ranges, scopes, modport };
    if (at + 2 === path.length && next.selects.length === 0 && scopes[0].modports?.has(next.name))
      return { ranges, scopes, modport: next.name };
    if (ranges.length > 0)
      scope.fail(errors.scopeNeedsIndex(symbol.name), path[at].location, symbol);
    symbol = member(symbol, scopes[0], next, scope);
  }
  return undefined;
}

/** Whether a reference names a scope, and not a value. */
export function namesScope(reference: Syntax.Reference, scope: Scope): boolean {
  const { path } = reference;
  const isSimple = path.length === 1 && !reference.package;
  const symbol = isSimple
    ? scope.lookUp(path[0].name, path[0].location)
    : resolve(reference, scope).symbol;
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

/** SystemVerilog may name what lies in a block or an array while parameters are still worked out. */
function expanded(symbol: NameSymbol): NameSymbol {
  if (symbol.kind === "scope") symbol.expand?.();
  return symbol;
}

/** The scope at the end of a path, or the first name on it that `prepare` has left unexpanded. */
export function followPath(
  reference: Syntax.Reference,
  scope: Scope,
  prepare = (symbol: NameSymbol): NameSymbol => symbol,
): Scope | ScopeSymbol {
  const { path } = reference;
  for (let { symbol, at } = start(reference, scope); ;) {
    const found = enter(prepare(symbol), path[at], scope);
    if (found.kind === "scope") return found;
    if (++at === path.length) {
      noteEntry(found, scope);
      return found;
    }
    symbol = member(symbol, found, path[at], scope);
  }
}

/** `runsThere` says that code which is written in `found` is bound as a part of `scope`. */
function noteEntry(found: Scope, scope: Scope, runsThere = false): void {
  const { module, kind } = found;
  if (module === scope.module) return;
  if (module.kind === "package") {
    // The kernel lists the places where a task waits for each instance of the body that has the task.
    if (kind === "task") refuseSharing(scope);
  } else if (runsThere || (kind !== "module" && kind !== "generate")) {
    refuseSharing(scope);
    module.isEntered = true;
  }
}

/** What a path starts at, and the step that names it: the first, or that after `$root`. */
function start(reference: Syntax.Reference, scope: Scope): { symbol: NameSymbol; at: number } {
  const { path } = reference;
  if (path[0].name !== "$root" || path.length === 1)
    return { symbol: packageMember(reference, scope) ?? searchUpwards(path[0], scope), at: 0 };
  refuseSharing(scope);
  const { name, location } = path[1];
  const { tops } = scope.design;
  const top =
    tops.get(name) ??
    scope.fail(errors.unknownMember("$root", name, didYouMean(name, tops.keys())), location);
  return { symbol: standIn(top), at: 1 };
}

function standIn(scope: Scope): ScopeSymbol {
  return { ...scope.declared, kind: "scope", scope };
}

/** A path may start at any scope that is seen from here or above, or at a module above by its name. */
function searchUpwards(step: Syntax.PathStep, scope: Scope): NameSymbol {
  const { name, location } = step;
  const visible = scope.isSystemVerilog && scope.lookUp(name, location, "scope");
  if (visible) return visible;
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

/** What a name means in `owner`, which the symbol `through` has led to. */
function member(through: NameSymbol, owner: Scope, step: Syntax.Name, scope: Scope): NameSymbol {
  const { name, location } = step;
  const modport = through.kind === "scope" ? through.modport : undefined;
  const item = modport && owner.modports!.get(modport)!.get(name);
  if (item && item.value) return { ...item, kind: "expression", value: item.value, scope: owner };
  const symbol = item
    ? owner.lookUp(name)
    : (owner.own(name) ?? (modport && owner.module.own(name)));
  if (!symbol) {
    const hint = didYouMean(name, owner.symbols.keys());
    return scope.fail(
      errors.unknownMember(owner.declared.name, name, hint),
      location,
      owner.declared,
    );
  }
  // A modport hides only what it could have listed (IEEE 1800-2017 25.10).
  if (
    modport &&
    !item &&
    (symbol.kind === "signal" || (symbol.kind === "scope" && symbol.scope?.routine))
  )
    scope.fail(unitErrors.notInModport(name, modport), location, owner.own(modport));
  return symbol;
}

function enter(symbol: NameSymbol, step: Syntax.PathStep, scope: Scope): Scope | ScopeSymbol {
  const found = elementOf(symbol, step, scope);
  const { sharing } = scope.design;
  if (sharing && found.kind !== "scope") {
    const { module } = found;
    const isListed = module === scope.module || sharing.members[0].interfaces.has(module);
    if (!isListed && module.kind !== "package") sharing.isRefused = true;
  }
  return found;
}

function elementOf(symbol: NameSymbol, step: Syntax.PathStep, scope: Scope): Scope | ScopeSymbol {
  const { name, selects, location } = step;
  if (symbol.kind === "unsupported") return scope.refuse(symbol.syntax, location);
  if (symbol.kind !== "scope") return scope.fail(errors.notAScope(name), location, symbol);
  if (symbol.array) {
    const { ranges, scopes } = partOf(symbol.array, step, symbol, scope);
    return ranges.length === 0
      ? scopes[0]
      : scope.fail(errors.scopeNeedsIndex(name), location, symbol);
  }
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
