// Adds to a design the modules that it instantiates from -v files and -y directories.
import type { ResolvedOptions } from "./options/resolve.js";
import type { InputReader } from "./source/inputs.js";
import type { Description, ModuleItem } from "./syntax/tree.js";

/** A module that no library has stays missing: only elaboration knows whether it is needed. */
export function withLibraries(
  design: readonly Description[],
  options: ResolvedOptions,
  reader: InputReader,
  parseLibrary: (path: string) => readonly Description[],
): readonly Description[] {
  if (options.libraryFiles.length + options.libraryDirs.length === 0) return design;
  const offered = new Map<string, Description>();
  const load = (path: string): void => {
    for (const found of parseLibrary(path)) {
      if (!offered.has(found.name)) offered.set(found.name, found);
    }
  };
  options.libraryFiles.forEach(load);

  const result = [...design];
  const defined = new Set(design.map(({ name }) => name));
  const wanted = new Set(options.top);
  for (const description of design) addInstantiated(description, wanted);
  // The loop also reaches the names that it adds.
  for (const name of wanted) {
    if (defined.has(name)) continue;
    const path = offered.has(name) ? undefined : reader.find(candidates(name, options, reader));
    if (path !== undefined) load(path);
    const found = offered.get(name);
    if (!found) continue;
    result.push(found);
    addInstantiated(found, wanted);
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

function addInstantiated(description: Description, names: Set<string>): void {
  const visit = (item: ModuleItem): void => {
    if (item.kind === "instantiation") names.add(item.definition);
    else innerItems(item).forEach(visit);
  };
  if (description.kind === "module") description.items.forEach(visit);
}

function innerItems(item: ModuleItem): readonly ModuleItem[] {
  switch (item.kind) {
    case "generate-block":
      return item.items;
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
