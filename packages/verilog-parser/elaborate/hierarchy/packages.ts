// Packages, `$unit`, imports and exports (IEEE 1800-2017 3.12.1 and clause 26). A package joins the
// design when something first names it, and each of its tasks and functions when that is named.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type * as Syntax from "../../syntax/tree.js";
import { definedType } from "../bind/data-types.js";
import { enumOf } from "../bind/enums.js";
import { parameterOf } from "../bind/parameters.js";
import { signalOf } from "../bind/signals.js";
import type { Design } from "../scope/design.js";
import { Failure } from "../scope/failure.js";
import { declarerOf, Imports, packageNamed, requireDeclarer } from "../scope/imports.js";
import { Scope } from "../scope/scope.js";
import type { NameSymbol } from "../scope/symbols.js";
import { declareItem, declareItems } from "./declarations.js";

export const UNIT = "$unit";

/** `parts` is one package, or all the stretches of text that make up `$unit`. */
export function offerPackage(parts: readonly Syntax.Module[], design: Design): void {
  // Delays may have been turned into ticks by the time that a package is opened.
  for (const { directives } of parts) {
    const { precision } = directives.timescale ?? design.options.defaultTimescale;
    design.precision = Math.min(design.precision, precision);
  }
  checkExportsAreImported(parts, design);
  let whole: Scope | undefined;
  const open = (): Scope => {
    if (whole) return whole;
    whole = new Scope(design, "package", parts[0], undefined, parts[0]).register();
    whole.deferred = new Map();
    whole.imports = new Imports();
    if (parts[0].name === UNIT) design.unit = whole;
    const scopes = parts.map((part, at) => (at === 0 ? whole! : whole!.continuedIn(part)));
    design.asLiveCode(() => {
      scopes.forEach(declarePart);
      for (const symbol of whole!.symbols.values()) whole!.attempt(() => settle(symbol));
      for (const item of whole!.imports!.exports) whole!.attempt(() => checkExport(item, whole!));
    });
    design.packageParts.push(...scopes);
    return whole;
  };
  design.packages.set(parts[0].name, { parts, open });
}

function declarePart(scope: Scope): void {
  for (const item of scope.definition.items) {
    const isRoutine = item.kind === "task" || item.kind === "function";
    if (isRoutine && !scope.imports!.named.has(item.name) && !declarerOf(item.name, scope))
      scope.deferred!.set(item.name, () => declareItem(item, scope));
    else declareItems([item], scope);
  }
  scope.items = scope.definition.items;
}

/** What tsim does not support is refused only where it is used, which meets the same failure. */
function settle(symbol: NameSymbol): void {
  try {
    if (symbol.kind === "parameter") parameterOf(symbol);
    else if (symbol.kind === "type") definedType(symbol);
    else if (symbol.kind === "enumerator") enumOf(symbol.declaration);
    else if (symbol.kind === "signal") signalOf(symbol);
  } catch (error) {
    if (!(error instanceof Failure && error.problem.code === "unsupported")) throw error;
  }
}

export function declareImports({ kind, items }: Syntax.PackageImport, scope: Scope): void {
  const imports = (scope.imports ??= new Imports());
  for (const item of items) {
    if (kind === "export") imports.exports.push(item);
    else scope.attempt(() => declareImport(item, imports, scope));
  }
}

function declareImport(item: Syntax.PackageItem, imports: Imports, scope: Scope): void {
  const { name, location } = item;
  // The built-in package holds only classes, which are refused where they are used.
  if (item.package.name === "std" && !scope.design.packages.has("std")) return;
  const source = packageNamed(item.package, scope);
  if (name === "*") return void imports.wildcards.push({ item, from: source });
  const from = requireDeclarer(item, source, scope);
  const own = scope.own(name);
  if (own) scope.fail(errors.duplicateName(name), location, own);
  const earlier = imports.named.get(name);
  if (!earlier) imports.named.set(name, { item, from });
  else if (earlier.from !== from)
    scope.fail(
      unitErrors.ambiguousImport(name, earlier.item.package.name, item.package.name),
      location,
    );
}

/** The text alone shows this fault, so it is found in a package that nothing uses too. */
function checkExportsAreImported(parts: readonly Syntax.Module[], { diagnostics }: Design): void {
  const listed = (kind: string): Syntax.PackageItem[] =>
    parts.flatMap(({ items }) =>
      items.flatMap((item) => (item.kind === kind ? (item as Syntax.PackageImport).items : [])),
    );
  const imports = listed("import");
  for (const { name, package: from, location } of listed("export")) {
    const isImported = imports.some(
      (each) => each.package.name === from.name && (each.name === name || each.name === "*"),
    );
    if (name !== "*" && !isImported)
      diagnostics.report(unitErrors.exportWithoutImport(from.name, name), location);
  }
}

function checkExport(item: Syntax.PackageItem, scope: Scope): void {
  const { name, package: source, location } = item;
  if (source.name === "*") return;
  const from = packageNamed(source, scope);
  if (name === "*") return;
  requireDeclarer(item, from, scope);
  const own = scope.own(name);
  if (own) scope.fail(unitErrors.importedAndDeclared(name, source.name), location, own);
}
