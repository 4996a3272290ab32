// Puts the instances of `bind` directives into their targets (IEEE 1800-2017 23.11).
import { remember } from "../../../support/maps.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type * as Syntax from "../../syntax/tree.js";
import { resolveInstances } from "../bind/names.js";
import type { Design } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { applyDefparams } from "./defparams.js";
import { declareInstantiation, expand } from "./instances.js";

/** Runs once the rest of the hierarchy stands. The instances that it makes may hold more directives. */
export function applyBinds(design: Design): void {
  if (design.binds.length === 0) return;
  const firstBound = design.scopes.length;
  const instancesOf = new Map<Syntax.Description, Scope[]>();
  const listFrom = (first: number): void => {
    for (const scope of design.scopes.slice(first))
      if (scope.kind === "module") remember(instancesOf, scope.definition, () => []).push(scope);
  };
  listFrom(0);

  // A directive is met in each instance of the module that holds it, but acts on a target once.
  const done = new Map<Syntax.Bind, Set<Scope>>();
  const apply = (syntax: Syntax.Bind, scope: Scope): void => {
    const served = remember(done, syntax, () => new Set());
    for (const target of scope.attempt(() => targetsOf(syntax, scope, instancesOf)) ?? []) {
      if (target.id >= firstBound) scope.report(unitErrors.bindInBound(), syntax.location);
      else if (!served.has(target)) bindInto(syntax.instantiation, target);
      served.add(target);
    }
  };
  for (const { syntax, scope } of design.binds) apply(syntax, scope);
  // A module that is a target may have gained instances, and these must not be passed over in silence.
  listFrom(firstBound);
  for (const { syntax, scope } of design.binds) apply(syntax, scope);
}

function targetsOf(
  { target, instances }: Syntax.Bind,
  scope: Scope,
  instancesOf: ReadonlyMap<Syntax.Description, readonly Scope[]>,
): readonly Scope[] {
  const [{ name, selects, location }] = target.path;
  const isSimple = target.path.length === 1 && selects.length === 0;
  const isInstance = instances.length === 0 && scope.lookUp(name)?.kind === "scope";
  if (!isSimple || isInstance) return instancesAt(target, scope);
  const definition = scope.definitionOf(name)?.definition;
  if (!definition) {
    const hint = didYouMean(name, scope.design.definitions.keys());
    return scope.fail(errors.unknownModule(name, hint), location);
  }
  if (definition.kind !== "module")
    scope.fail(unitErrors.bindTarget(name, "a module or an interface"), location, definition);
  if (instances.length === 0) return instancesOf.get(definition) ?? [];
  return instances.flatMap((each) => instancesAt(each, scope, definition));
}

function instancesAt(
  reference: Syntax.Reference,
  scope: Scope,
  definition?: Syntax.Description,
): readonly Scope[] {
  const scopes = resolveInstances(reference, scope)?.scopes;
  if (scopes?.[0].kind === "module" && (!definition || scopes[0].definition === definition))
    return scopes;
  const wanted = definition ? `an instance of '${definition.name}'` : "an instance";
  return scope.fail(unitErrors.bindTarget(reference.path.at(-1)!.name, wanted), reference.location);
}

function bindInto(instantiation: Syntax.Instantiation, target: Scope): void {
  const [instances, expansions] = [target.instances.length, target.expansions.length];
  declareInstantiation(instantiation, target);
  target.items = [...target.items, instantiation];
  for (const expansion of target.expansions.slice(expansions)) target.attempt(expansion);
  applyDefparams(target.design);
  for (const instance of target.instances.slice(instances)) instance.scopes.forEach(expand);
}
