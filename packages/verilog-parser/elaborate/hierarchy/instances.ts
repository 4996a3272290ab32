// Grows the tree of instances from the top-level modules (IEEE 1364-2005 12.8.1).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type * as Syntax from "../../syntax/tree.js";
import { elementNames, type Range, sizeOf } from "../../types/data-type.js";
import { fixedRange } from "../bind/data-types.js";
import { overrideParameters, overrideTopParameters, settleConstant } from "../bind/parameters.js";
import type { Design } from "../scope/design.js";
import { Memo } from "../scope/failure.js";
import { LIMITS } from "../scope/limits.js";
import { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { Definition, ModuleInstance, ScopeSymbol } from "../scope/symbols.js";
import { applyBinds } from "./binds.js";
import { declareModule } from "./declarations.js";
import { applyDefparams, releaseDefparams, reportStrayDefparams } from "./defparams.js";
import { runElaborationTasks } from "./elaboration-tasks.js";
import { UNIT } from "./packages.js";

export function buildHierarchy(design: Design, tops: readonly Syntax.Module[]): void {
  for (const module of tops) {
    const scope = new Scope(design, "module", module, undefined, module).register();
    design.tops.set(module.name, scope);
  }
  design.packages.get(UNIT)?.open();
  for (const top of design.tops.values()) declareModule(top);
  overrideTopParameters(design);
  applyDefparams(design);
  for (const top of design.tops.values()) expand(top);
  applyBinds(design);
  reportStrayDefparams(design);
}

/** Adds all that depends on parameters. Going depth first finds endless recursion at once. */
export function expand(scope: Scope): void {
  // In source order, so that a long chain of parameters is not evaluated from its far end.
  for (const symbol of scope.symbols.values())
    if (symbol.kind === "parameter") settleConstant(symbol, scope);
  if (scope.isSystemVerilog) runElaborationTasks(scope);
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
  const { definition, enclosing } = scope.definitionOf(item.definition) ?? {};
  if (!definition) {
    const hint = didYouMean(item.definition, definitions.keys());
    scope.report(errors.unknownModule(item.definition, hint), item.location);
  } else if (definition.kind === "primitive") {
    declareGates(item.instances, scope);
  } else {
    if (item.strength) scope.report(errors.strengthOnModule(), item.location);
    if (scope.isInterface && definition.keyword === "module")
      scope.report(unitErrors.moduleInInterface(definition.name), item.location);
    for (const instance of item.instances) {
      if (instance.name === undefined)
        scope.report(errors.unnamedInstance(definition.name), instance.location);
      else declareInstance(instance, item.parameters, { definition, enclosing }, scope);
    }
  }
}

export function declareGates(instances: readonly Syntax.Instance[], scope: Scope): void {
  for (const { name, location } of instances) {
    if (name !== undefined) scope.declare({ kind: "gate", name, location });
  }
}

/** Adds work to the scope's expansions, and gives a function that does it sooner if need be. */
export function planExpansion(
  { name, location }: Syntax.Name,
  scope: Scope,
  work: () => void,
): () => void {
  const memo = new Memo<true>();
  const expansion = (): void => {
    if (memo.value) return;
    memo.get(
      () => (work(), true),
      () => scope.fail(errors.circularDefinition(name), location),
    );
  };
  scope.expansions.push(expansion);
  return expansion;
}

export function declareInstance(
  syntax: Syntax.Instance,
  parameters: readonly Syntax.Argument[],
  { definition, enclosing }: Definition<Syntax.Module>,
  parent: Scope,
): ScopeSymbol {
  const { name = "", dimensions, location } = syntax;
  const symbol = parent.declare<ScopeSymbol>({ kind: "scope", name, location });
  const instance: ModuleInstance = { syntax, scopes: [], ranges: [], ascending: false };
  parent.instances.push(instance);
  // A nested module may call the tasks and functions around it.
  if (enclosing) enclosing.module.isEntered = true;

  const instantiate = (as: string, position: number): Scope => {
    const scope = new Scope(parent.design, "module", { name: as, location }, parent, definition);
    scope.enclosing = enclosing;
    scope.origin = { instance, position };
    instance.scopes.push(scope.register());
    declareModule(scope);
    overrideParameters(parameters, scope, parent);
    return scope;
  };
  if (dimensions.length === 0) {
    symbol.scope = instantiate(name, 0);
    return symbol;
  }
  const expansion = planExpansion(symbol, parent, () => {
    const ranges = (instance.ranges = instanceRanges(dimensions, parent));
    instance.ascending = ranges.length > 1 || ranges[0].left < ranges[0].right;
    const names = elementNames(name, ranges);
    const scopes = new Array<Scope>(names.length);
    for (const at of names.keys()) {
      const position = instance.ascending ? at : names.length - 1 - at;
      scopes[position] = instantiate(names[position], position);
    }
    symbol.array = { ranges, scopes };
    releaseDefparams(symbol, parent.design);
  });
  if (parent.isSystemVerilog) symbol.expand = expansion;
  return symbol;
}

export function instanceRanges(dimensions: readonly Syntax.Dimension[], scope: Scope): Range[] {
  const ranges = dimensions.map((each) => instanceRange(each, scope));
  const count = ranges.reduce((product, range) => product * sizeOf(range), 1);
  if (count > LIMITS.repetitions)
    scope.fail(errors.tooManyInstances(count, LIMITS.repetitions), dimensions[0].location);
  return ranges;
}

/** The range of an array of modules, gates or primitives. */
export function instanceRange(syntax: Syntax.Dimension, scope: Scope): Range {
  const range = fixedRange(syntax, scope);
  if (sizeOf(range) > LIMITS.repetitions) {
    scope.fail(errors.tooManyInstances(sizeOf(range), LIMITS.repetitions), syntax.location);
  }
  return range;
}
