// Gathers the definitions of modules and primitives, and finds the modules at the top.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Design } from "../scope/design.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import { blocksOf, isGenerate } from "./generate.js";
import { declareInstance } from "./instances.js";
import { hasGenericPort } from "./interfaces.js";
import { offerPackage, UNIT } from "./packages.js";
import { compilePrimitive } from "./udp.js";

/** Gives the parts of `$unit`. */
export function collectDefinitions(
  design: Design,
  descriptions: readonly Syntax.Description[],
): Syntax.Module[] {
  // Packages have names of their own (IEEE 1800-2017 3.13).
  const packages = new Map<string, Syntax.Module>();
  const unit: Syntax.Module[] = [];
  for (const description of descriptions) {
    const { name, location } = description;
    const isPackage = description.kind === "module" && description.keyword === "package";
    if (isPackage && name === UNIT) {
      unit.push(description);
      continue;
    }
    const earlier = (isPackage ? packages : design.definitions).get(name);
    if (earlier) {
      const notes = [{ message: "the first definition is here", location: earlier.location }];
      design.diagnostics.report(errors.duplicateDefinition(name), location, { notes });
      continue;
    }
    if (isPackage) packages.set(name, description);
    else design.definitions.set(name, description);
    if (description.kind === "primitive") {
      design.primitives.set(description, compilePrimitive(description, design.diagnostics));
    }
  }
  for (const each of packages.values()) offerPackage([each], design);
  if (unit.length > 0) offerPackage(unit, design);
  return unit;
}

export function declareNestedModules(scope: Scope): void {
  for (const module of scope.items) {
    if (module.kind !== "module") continue;
    const definitions = (scope.definitions ??= new Map<string, Syntax.Module>());
    const earlier = definitions.get(module.name);
    if (earlier) scope.report(errors.duplicateDefinition(module.name), module.location, earlier);
    else definitions.set(module.name, module);
  }
}

/** A nested module with no ports that nothing instantiates gets one instance (IEEE 1800-2017 23.4). */
export function instantiateNestedModules(scope: Scope): void {
  const { definitions } = scope;
  if (!definitions) return;
  const instantiated = new Set<string>();
  noteInstantiations(scope.items, "", instantiated);
  for (const definition of definitions.values()) {
    const { name, keyword, ports, location } = definition;
    if (keyword !== "module" || ports.length > 0 || instantiated.has(name)) continue;
    if (lacksValues(definition, scope.design)) continue;
    const syntax = { name, dimensions: [], connections: [], location };
    declareInstance(syntax, [], { definition, enclosing: scope }, scope);
  }
}

/** Those asked for; by default all that nothing instantiates, in Icarus's order: by name. */
export function chooseTops(design: Design, unit: readonly Syntax.Module[]): Syntax.Module[] {
  const { definitions, diagnostics, options } = design;
  const modules = [...definitions.values()].filter((each) => each.kind === "module");
  if (options.top.length > 0) {
    return [...new Set(options.top)].map((name) => {
      const module = definitions.get(name);
      if (module?.kind === "module") return module;
      const names = modules.map((each) => each.name);
      return diagnostics.fatal(errors.unknownTop(name, didYouMean(name, names)));
    });
  }
  const instantiated = new Set<string>();
  for (const module of [...modules, ...unit])
    noteInstantiations(module.items, module.name, instantiated);
  const candidates = modules.filter((module) => !module.library && module.keyword === "module");
  const unused = candidates.filter((module) => !instantiated.has(module.name));
  // If none can stand alone, the error that says what is missing is the most useful.
  const complete = unused.filter(
    (module) => !lacksValues(module, design) && !hasGenericPort(module),
  );
  const tops = complete.length > 0 ? complete : unused;
  if (candidates.length === 0) diagnostics.fatal(errors.noModules());
  if (tops.length === 0) diagnostics.fatal(errors.noTop(), candidates[0].location);
  return tops.sort((a, b) => (a.name < b.name ? -1 : 1));
}

/** Whether it has a parameter with no default, to which the options give no value either. */
function lacksValues({ name: module, parameters }: Syntax.Module, { options }: Design): boolean {
  const isGiven = (name: string): boolean =>
    options.parameters.has(name) || options.parameters.has(`${module}.${name}`);
  return parameters.some(({ assignments }) =>
    assignments.some(({ name, value }) => !value && !isGiven(name)),
  );
}

function noteInstantiations(
  items: readonly Syntax.ModuleItem[],
  within: string,
  names: Set<string>,
): void {
  for (const item of items) {
    if (item.kind === "instantiation" && item.definition !== within) names.add(item.definition);
    if (item.kind === "bind") names.add(item.instantiation.definition);
    if (item.kind === "module") noteInstantiations(item.items, within, names);
    if (!isGenerate(item)) continue;
    for (const block of blocksOf(item)) noteInstantiations(block.items, within, names);
  }
}
