// Gathers the definitions of modules and primitives, and finds the modules at the top.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Design } from "../scope/design.js";
import { didYouMean } from "../scope/spelling.js";
import { blocksOf, isGenerate } from "./generate.js";
import { compilePrimitive } from "./udp.js";

export function collectDefinitions(
  design: Design,
  descriptions: readonly Syntax.Description[],
): void {
  for (const description of descriptions) {
    const { name, location } = description;
    const earlier = design.definitions.get(name);
    if (earlier) {
      const notes = [{ message: "the first definition is here", location: earlier.location }];
      design.diagnostics.report(errors.duplicateDefinition(name), location, { notes });
      continue;
    }
    design.definitions.set(name, description);
    if (description.kind === "primitive") {
      design.primitives.set(description, compilePrimitive(description, design.diagnostics));
    }
  }
}

/** Those asked for; by default all that nothing instantiates, in Icarus's order: by name. */
export function chooseTops(design: Design): Syntax.Module[] {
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
  for (const module of modules) noteInstantiations(module.items, module.name, instantiated);
  const candidates = modules.filter((module) => !module.library);
  const tops = candidates.filter((module) => !instantiated.has(module.name));
  if (candidates.length === 0) diagnostics.fatal(errors.noModules());
  if (tops.length === 0) diagnostics.fatal(errors.noTop(), candidates[0].location);
  return tops.sort((a, b) => (a.name < b.name ? -1 : 1));
}

function noteInstantiations(
  items: readonly Syntax.ModuleItem[],
  within: string,
  names: Set<string>,
): void {
  for (const item of items) {
    if (item.kind === "instantiation" && item.definition !== within) names.add(item.definition);
    if (!isGenerate(item)) continue;
    for (const block of blocksOf(item)) noteInstantiations(block.items, within, names);
  }
}
