// Grows the tree of instances from the top-level modules (IEEE 1364-2005 12.8.1).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type * as Syntax from "../../syntax/tree.js";
import { type Range, sizeOf } from "../../types/data-type.js";
import { fixedRange } from "../bind/data-types.js";
import { overrideParameters, overrideTopParameters, settleConstant } from "../bind/parameters.js";
import type { Design } from "../scope/design.js";
import { LIMITS } from "../scope/limits.js";
import { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { ModuleInstance, ScopeSymbol } from "../scope/symbols.js";
import { declareModule } from "./declarations.js";
import { applyDefparams, releaseDefparams, reportStrayDefparams } from "./defparams.js";

export function buildHierarchy(design: Design, tops: readonly Syntax.Module[]): void {
  for (const module of tops) {
    const scope = new Scope(design, "module", module, undefined, module).register();
    design.tops.set(module.name, scope);
    declareModule(scope);
  }
  overrideTopParameters(design);
  applyDefparams(design);
  for (const top of design.tops.values()) expand(top);
  reportStrayDefparams(design);
}

/** Adds all that depends on parameters. Going depth first finds endless recursion at once. */
function expand(scope: Scope): void {
  // In source order, so that a long chain of parameters is not evaluated from its far end.
  for (const symbol of scope.symbols.values())
    if (symbol.kind === "parameter") settleConstant(symbol, scope);
  for (const expansion of scope.expansions) {
    scope.attempt(expansion);
    applyDefparams(scope.design);
  }
  for (const block of scope.generateBlocks) expand(block);
  for (const instance of scope.instances) instance.scopes.forEach(expand);
}

/** Declares the instances of a module or a primitive. An array of modules is only planned. */
export function declareInstantiation(item: Syntax.Instantiation, scope: Scope): void {
  const { definitions } = scope.design;
  const definition = definitions.get(item.definition);
  if (!definition) {
    const hint = didYouMean(item.definition, definitions.keys());
    scope.report(errors.unknownModule(item.definition, hint), item.location);
  } else if (definition.kind === "primitive") {
    declareGates(item.instances, scope);
  } else {
    if (item.strength) scope.report(errors.strengthOnModule(), item.location);
    for (const instance of item.instances) declareInstance(item, instance, definition, scope);
  }
}

export function declareGates(instances: readonly Syntax.Instance[], scope: Scope): void {
  for (const { name, location } of instances) {
    if (name !== undefined) scope.declare({ kind: "gate", name, location });
  }
}

function declareInstance(
  item: Syntax.Instantiation,
  syntax: Syntax.Instance,
  module: Syntax.Module,
  parent: Scope,
): void {
  const {
    name,
    dimensions: [range],
    location,
  } = syntax;
  if (name === undefined) return parent.report(errors.unnamedInstance(module.name), location);
  const symbol = parent.declare<ScopeSymbol>({ kind: "scope", name, location });
  const instance: ModuleInstance = { syntax, scopes: [], ascending: false };
  parent.instances.push(instance);

  const instantiate = (as: string): Scope => {
    const scope = new Scope(parent.design, "module", { name: as, location }, parent, module);
    instance.scopes.push(scope.register());
    declareModule(scope);
    overrideParameters(item.parameters, scope, parent);
    return scope;
  };
  if (!range) {
    symbol.scope = instantiate(name);
    return;
  }
  parent.expansions.push(() => {
    const { left, right } = instanceRange(range, parent);
    instance.ascending = left < right;
    symbol.elements = new Map();
    for (let index = Math.min(left, right); index <= Math.max(left, right); index++) {
      symbol.elements.set(index, instantiate(`${name}[${index}]`));
    }
    releaseDefparams(symbol, parent.design);
  });
}

/** The range of an array of modules, gates or primitives. */
export function instanceRange(syntax: Syntax.Dimension, scope: Scope): Range {
  const range = fixedRange(syntax, scope);
  if (sizeOf(range) > LIMITS.repetitions) {
    scope.fail(errors.tooManyInstances(sizeOf(range), LIMITS.repetitions), syntax.location);
  }
  return range;
}
