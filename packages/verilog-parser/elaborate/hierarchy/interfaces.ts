// Interface ports and modports (IEEE 1800-2017 clause 25). A port is only another name for the
// instances that are connected to it. It is followed at its first use, which may be in a parameter.
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { unitErrors } from "../../diagnostics/catalogue/units.js";
import type * as Syntax from "../../syntax/tree.js";
import { type Range, sizeOf } from "../../types/data-type.js";
import { bind } from "../bind/bind.js";
import { resolveInstances } from "../bind/names.js";
import { parameterOfPort } from "../bind/parameters.js";
import { bindDestination } from "../bind/targets.js";
import type { Scope } from "../scope/scope.js";
import { didYouMean } from "../scope/spelling.js";
import type { Instances, ScopeSymbol } from "../scope/symbols.js";
import { declareItem } from "./declarations.js";
import { isGenerate } from "./generate.js";
import { declareInstance, instanceRanges, planExpansion } from "./instances.js";

const GENERIC = "interface";

/** What a port's declaration asks for. */
interface Wanted {
  readonly declarator: Syntax.Declarator;
  /** Absent for a generic port. */
  readonly definition?: Syntax.Module;
  readonly modport?: Syntax.Name;
}

/** Declares the names as interface ports, if the declaration's type is an interface. */
export function declareInterfacePorts(
  declaration: Syntax.PortDeclaration | Syntax.VariableDeclaration,
  scope: Scope,
): boolean {
  const { dataType } = declaration;
  if (dataType.kind !== "named" || dataType.name.package) return false;
  const [{ name, location }, modport] = dataType.name.path;
  const found = scope.definitionOf(name)?.definition;
  const definition = found?.kind === "module" && found.keyword === "interface" ? found : undefined;
  if (!definition && name !== GENERIC) return false;
  if (scope.attempt(() => scope.lookUp(name, location))?.kind === "type") return false;
  for (const declarator of declaration.declarators) {
    const isPort =
      scope.kind === "module" &&
      scope.definition.ports.some((port) => port.name === declarator.name);
    if (!isPort) {
      scope.report(unitErrors.interfaceAsType(name), location);
      continue;
    }
    const isData =
      declaration.kind === "port" && (!declaration.hasNoDirection || declaration.netType);
    if (isData || dataType.packed.length > 0 || declarator.value)
      scope.report(unitErrors.interfacePortDirection(declarator.name), declarator.location);
    declarePort({ declarator, definition, modport }, scope);
  }
  return true;
}

export function hasGenericPort({ portDeclarations }: Syntax.Module): boolean {
  return portDeclarations.some(
    ({ dataType }) => dataType.kind === "named" && dataType.name.path[0].name === GENERIC,
  );
}

export function isInterfacePort(name: string | undefined, scope: Scope): boolean {
  const symbol = name === undefined ? undefined : scope.symbols.get(name);
  return symbol?.kind === "scope" && symbol.isPort === true;
}

function declarePort(wanted: Wanted, scope: Scope): void {
  const { name, location } = wanted.declarator;
  const symbol = scope.parent
    ? scope.declare<ScopeSymbol>({ kind: "scope", name, location })
    : ownInstance(wanted, scope);
  const instantiate = symbol.expand;
  symbol.isPort = true;
  symbol.expand = planExpansion(symbol, scope, () => {
    instantiate?.();
    const given = scope.parent
      ? connectedTo(wanted, scope, scope.parent)
      : (symbol.array ?? (symbol.scope && { ranges: [], scopes: [symbol.scope] }));
    if (!given) return scope.fail(unitErrors.genericPortAtTop(name), location);
    if (wanted.modport) requireModport(wanted.modport, given.scopes[0], scope);
    symbol.modport = wanted.modport?.name ?? given.modport;
    if (scope.parent && wanted.modport)
      checkExportsOf(name, wanted.modport.name, given.scopes[0], scope);
    if (given.ranges.length > 0) symbol.array = given;
    else symbol.scope = given.scopes[0];
  });
}

/** Nothing is connected to a top-level module, so its port becomes an instance inside it. */
function ownInstance({ declarator, definition }: Wanted, top: Scope): ScopeSymbol {
  const { name, dimensions, location } = declarator;
  if (!definition) return top.declare({ kind: "scope", name, location });
  const parameters = [...top.design.options.parameters].flatMap(([key, value]) => {
    const parameter = parameterOfPort(key, name, top);
    return parameter ? [{ name: parameter, value, location: value.location }] : [];
  });
  const syntax = { name, dimensions, connections: [], location };
  return declareInstance(syntax, parameters, { definition }, top);
}

function requireModport({ name, location }: Syntax.Name, instance: Scope, scope: Scope): void {
  if (instance.modports?.has(name)) return;
  const hint = didYouMean(name, instance.modports?.keys() ?? []);
  scope.fail(unitErrors.unknownModport(instance.definition.name, name, hint), location);
}

/** The instances that the port of `scope` stands for, under the port's own ranges. */
function connectedTo(wanted: Wanted, scope: Scope, parent: Scope): Instances {
  const { declarator, definition, modport } = wanted;
  const { name } = declarator;
  const { instance, position } = scope.origin!;
  const value = connectionOf(name, instance.syntax, scope.definition);
  if (!value)
    return parent.fail(
      unitErrors.interfaceNotConnected(name),
      instance.syntax.location,
      declarator,
    );
  const { location } = value;
  const given = value.kind === "reference" ? resolveInstances(value, parent) : undefined;
  const first = given?.scopes[0];
  const isRightKind =
    first?.isInterface &&
    (first.kind === "module" || given!.modport !== undefined) &&
    (!definition || first.definition === definition);
  if (!given || !isRightKind)
    return parent.fail(
      unitErrors.notAnInterface(name, definition?.name ?? GENERIC),
      location,
      declarator,
    );
  if (modport && given.modport !== undefined && given.modport !== modport.name)
    parent.fail(
      unitErrors.modportMismatch(name, modport.name, given.modport),
      location,
      declarator,
    );

  const ranges = instanceRanges(declarator.dimensions, scope);
  if (shapeOf(given.ranges) === shapeOf(ranges)) return { ...given, ranges };
  // An array of modules may share out an array of interfaces (23.3.3.5).
  if (shapeOf(given.ranges) !== shapeOf([...instance.ranges, ...ranges])) {
    const problem = unitErrors.interfaceArraySize(name, shapeOf(ranges), shapeOf(given.ranges));
    parent.fail(problem, location, declarator);
  }
  const count = ranges.reduce((product, range) => product * sizeOf(range), 1);
  return { ...given, ranges, scopes: given.scopes.slice(position * count, (position + 1) * count) };
}

function shapeOf(ranges: readonly Range[]): string {
  return ranges.length === 0 ? "one interface" : `an array of ${ranges.map(sizeOf).join(" by ")}`;
}

/** Faults in the list of connections are reported with those of the data ports. */
function connectionOf(
  name: string,
  { connections }: Syntax.Instance,
  { ports }: Syntax.Module,
): Syntax.Expression | undefined {
  if (connections[0]?.name === undefined)
    return connections[ports.findIndex((port) => port.name === name)]?.value;
  const named = connections.find((each) => each.name === name);
  const location = connections.find((each) => each.name === "*")?.location;
  if (named || !location) return named?.value;
  return { kind: "reference", path: [{ name, selects: [], location }], location };
}

/** `task bus.send` runs in its module, and the interface on the port `bus` gets a name for it (25.7.4). */
export function declareExported(
  routine: Syntax.TaskDeclaration | Syntax.FunctionDeclaration,
  port: Syntax.Name,
  scope: Scope,
): void {
  const { name, location } = routine;
  const holder = scope.nested("generate", port);
  declareItem({ ...routine, port: undefined }, holder);
  scope.expansions.push(() => {
    const callee: Syntax.Reference = {
      kind: "reference",
      path: [{ ...port, selects: [] }],
      location,
    };
    const found = isInterfacePort(port.name, scope) ? resolveInstances(callee, scope) : undefined;
    const target = found?.ranges.length === 0 ? found.scopes[0] : undefined;
    const isExtern = target?.symbols.get(name)?.kind === "unsupported";
    if (!target || !(isExtern || isExportedBy(target, name)))
      return scope.fail(unitErrors.notExported(port.name, name), port.location);
    if (isExtern) target.symbols.delete(name);
    target.declare(holder.symbols.get(name)!);
  });
}

function isExportedBy({ modports }: Scope, name: string): boolean {
  return [...(modports?.values() ?? [])].some((items) => items.get(name)?.direction === "export");
}

/** A module must define what its modport exports, unless it may pass the port on to one that does. */
function checkExportsOf(port: string, modport: string, instance: Scope, scope: Scope): void {
  if (scope.instances.length > 0 || scope.items.some(isGenerate)) return;
  for (const { name, direction } of instance.modports!.get(modport)!.values()) {
    const defines = (item: Syntax.ModuleItem): boolean =>
      (item.kind === "task" || item.kind === "function") &&
      item.port?.name === port &&
      item.name === name;
    if (direction === "export" && !scope.items.some(defines))
      scope.report(unitErrors.exportMissing(name, modport), scope.symbols.get(port)!.location);
  }
}

/** A modport's name leads to the scope that declares it, as seen through the modport. */
export function declareModports({ modports }: Syntax.ModportDeclaration, scope: Scope): void {
  for (const { name, location, items } of modports) {
    scope.declare({ kind: "scope", name, location, scope, modport: name });
    const listed = new Map<string, Syntax.ModportItem>();
    (scope.modports ??= new Map()).set(name, listed);
    for (const item of items) {
      const earlier = listed.get(item.name);
      if (earlier) scope.report(errors.duplicateName(item.name), item.location, earlier);
      listed.set(item.name, item);
    }
  }
}

export function checkModports({ modports }: Syntax.ModportDeclaration, scope: Scope): void {
  for (const { items } of modports)
    for (const item of items) scope.attempt(() => checkItem(item, scope));
}

function checkItem({ name, direction, value, location }: Syntax.ModportItem, scope: Scope): void {
  if (direction === "export" || (direction === "import" && isExportedBy(scope, name))) return;
  if (value) {
    if (direction === "input") bind(value, scope);
    else bindDestination(value, "any", scope);
    return;
  }
  const symbol = scope.lookUp(name);
  if (direction === "import") {
    if (symbol?.kind === "unsupported" || (symbol?.kind === "scope" && symbol.scope?.routine))
      return;
    scope.fail(unitErrors.modportItem(name, "a task or a function"), location, symbol);
  }
  const isData =
    symbol?.kind === "signal" || (symbol?.kind === "parameter" && direction === "input");
  if (!isData || symbol.scope.module !== scope.module)
    scope.fail(unitErrors.modportItem(name, "a net or a variable"), location, symbol);
}
