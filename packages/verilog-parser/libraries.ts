// Adds to a design the modules, interfaces and packages that it uses from -v files and -y directories.
import type { ResolvedOptions } from "./options/resolve.js";
import type { InputReader } from "./source/inputs.js";
import type * as Syntax from "./syntax/tree.js";
import type { Description, ModuleItem } from "./syntax/tree.js";

/** A module that no library has stays missing: only elaboration knows whether it is needed. */
export function withLibraries(
  design: readonly Description[],
  options: ResolvedOptions,
  reader: InputReader,
  parseLibrary: (path: string) => readonly Description[],
): readonly Description[] {
  if (options.libraryFiles.length + options.libraryDirs.length === 0) return design;
  const result = [...design];
  const defined = new Set(design.map(({ name }) => name));
  const wanted = new Set(options.top);
  const offered = new Map<string, Description>();
  const use = (description: Description): void => {
    result.push(description);
    addUsed(description, wanted);
  };
  const load = (path: string): void => {
    for (const found of parseLibrary(path)) {
      // What a file declares outside its modules has no name by which to ask for it.
      if (found.name === "$unit") use(found);
      else if (!offered.has(found.name)) offered.set(found.name, found);
    }
  };
  for (const description of design) addUsed(description, wanted);
  options.libraryFiles.forEach(load);

  // The loop also reaches the names that it adds.
  for (const name of wanted) {
    if (defined.has(name)) continue;
    const path = offered.has(name) ? undefined : reader.find(candidates(name, options, reader));
    if (path !== undefined) load(path);
    const found = offered.get(name);
    if (found) use(found);
  }
  return result;
}

function candidates(
  name: string,
  { libraryDirs, libraryExtensions }: ResolvedOptions,
  reader: InputReader,
): string[] {
  return libraryDirs.flatMap((directory) =>
    libraryExtensions.map((extension) => reader.pathFrom(directory, name + extension)),
  );
}

function addUsed(description: Description, names: Set<string>): void {
  if (description.kind !== "module") return;
  const visit = (item: ModuleItem): void => {
    if (item.kind === "instantiation") names.add(item.definition);
    else innerItems(item).forEach(visit);
  };
  description.items.forEach(visit);
  if (!description.directives.systemVerilog) return;
  addPackages(description, names);
  // Only elaboration can tell an interface port from a port of a named type.
  for (const { dataType, hasNoDirection } of description.portDeclarations) {
    if (hasNoDirection && dataType.kind === "named") names.add(dataType.name.path[0].name);
  }
}

/** Whatever stands before a `::`, anywhere in the tree. */
function addPackages(module: Syntax.Module, names: Set<string>): void {
  const pending: object[] = [module];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (const key in node) {
      const child = (node as Record<string, unknown>)[key];
      if (typeof child !== "object" || key === "location") continue;
      if (key === "package") names.add((child as Syntax.Name).name);
      else if (child) pending.push(child);
    }
  }
}

function innerItems(item: ModuleItem): readonly ModuleItem[] {
  switch (item.kind) {
    case "module":
    case "generate-block":
      return item.items;
    case "bind":
      return [item.instantiation];
    case "generate-for":
      return [item.body];
    case "generate-case":
      return item.items.map(({ body }) => body);
    case "generate-if":
      return item.branches.map(({ body }) => body).concat(item.otherwise ?? []);
    default:
      return [];
  }
}
