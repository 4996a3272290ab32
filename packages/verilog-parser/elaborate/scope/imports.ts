// The names that a scope takes from packages, and that a package passes on (IEEE 1800-2017 26.3, 26.6).
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type { SourceLocation } from "../../diagnostics/location.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Scope } from "./scope.js";
import { didYouMean } from "./spelling.js";

export interface Import {
  readonly item: Syntax.PackageItem;
  /** The package that declares the name; of a wildcard, the one that is named. */
  readonly from: Scope;
}

export class Imports {
  /** Those imported by name. */
  readonly named = new Map<string, Import>();
  readonly wildcards: Import[] = [];
  readonly exports: Syntax.PackageItem[] = [];
  /** What each name that has been used came from. A wildcard further on does not change that. */
  private readonly taken = new Map<string, Import>();
  /** Packages may export each other. */
  private isSearched = false;

  /** Where a name that is used at `at` in `user` comes from. With no `at`, every import counts. */
  find(name: string, at: SourceLocation | undefined, user: Scope): Import | undefined {
    const named = this.named.get(name);
    if (named && !user.isBefore(at, named.item.location)) return named;
    let found: Import | undefined;
    for (const { item, from: source } of this.wildcards) {
      const from = user.isBefore(at, item.location) ? undefined : declarerOf(name, source);
      if (!from || from === found?.from) continue;
      if (found) return this.chooseBetween(name, found, { item, from }, at, user);
      found = { item, from };
    }
    if (found && at) this.taken.set(name, found);
    return found;
  }

  private chooseBetween(
    name: string,
    first: Import,
    second: Import,
    at: SourceLocation | undefined,
    user: Scope,
  ): Import {
    // Files that import into `$unit` are often written for tools that give each file its own.
    const inFile = this.wildcards.filter(
      ({ item, from }) => item.location.place?.text === at?.place?.text && declarerOf(name, from),
    );
    if (inFile.length === 1) return { ...inFile[0], from: declarerOf(name, inFile[0].from)! };
    const [one, other] = [first, second].map(({ item }) => item.package.name);
    return (
      this.taken.get(name) ??
      user.fail(unitErrors.ambiguousImport(name, one, other), at ?? second.item.location)
    );
  }

  /** The package that declares a name which this one exports. */
  exported(name: string): Scope | undefined {
    if (this.isSearched) return undefined;
    this.isSearched = true;
    const declarer = this.searchExports(name);
    this.isSearched = false;
    return declarer;
  }

  private searchExports(name: string): Scope | undefined {
    for (const { name: wanted, package: source } of this.exports) {
      if (wanted !== name && wanted !== "*") continue;
      const named = this.named.get(name);
      for (const { item, from } of named ? [named] : this.wildcards) {
        const declarer =
          (source.name === "*" || source.name === item.package.name) && declarerOf(name, from);
        if (declarer) return declarer;
      }
    }
    return undefined;
  }
}

/** The package that declares what `from::name` stands for. */
export function declarerOf(name: string, from: Scope): Scope | undefined {
  return from.symbols.has(name) || from.deferred?.has(name) ? from : from.imports?.exported(name);
}

/** As `declarerOf`, but fails in `user` if there is no such name. */
export function requireDeclarer({ name, location }: Syntax.Name, from: Scope, user: Scope): Scope {
  const declarer = declarerOf(name, from);
  if (declarer) return declarer;
  const hint = didYouMean(name, from.names());
  return user.fail(unitErrors.notInPackage(from.declared.name, name, hint), location);
}

/** For a name that is not found. It reads the packages' text, since opening one adds it to the design. */
export function importHint(name: string, user: Scope): string | undefined {
  if (!user.isSystemVerilog) return undefined;
  for (const [source, { parts }] of user.design.packages) {
    if (
      source !== "$unit" &&
      parts[0].items.some((item) => namesIn(item).some((each) => each.name === name))
    )
      return `; it is in package '${source}': write ${source}::${name}, or import ${source}::* above`;
  }
  return undefined;
}

function namesIn(item: Syntax.ModuleItem): readonly Syntax.Name[] {
  switch (item.kind) {
    case "typedef":
      return [item, ...(item.dataType?.kind === "enum" ? item.dataType.members : [])];
    case "parameter":
      return item.assignments;
    case "variable":
      return item.declarators;
    case "task":
    case "function":
      return [item];
    default:
      return [];
  }
}

/** The package of this name, which from now on is a part of the design. */
export function packageNamed({ name, location }: Syntax.Name, user: Scope): Scope {
  const { packages } = user.design;
  const open = packages.get(name)?.open;
  if (!open)
    return user.fail(unitErrors.unknownPackage(name, didYouMean(name, packages.keys())), location);
  const found = open();
  if (user.module.kind === "package") (user.module.uses ??= new Set()).add(found);
  return found;
}
