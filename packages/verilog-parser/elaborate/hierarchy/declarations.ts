// Enters the names that a module, a generate block, a task or a block declares into its scope.
// Nothing is evaluated yet: a defparam further on may still change any parameter.
import { assertionErrors } from "../../diagnostics/catalogue/assertions.js";
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import { statementErrors } from "../../diagnostics/catalogue/statements.js";
import type * as Syntax from "../../syntax/tree.js";
import { declareEnums } from "../bind/enums.js";
import { declareParameters, declareTypedef, declareTypeParameters } from "../bind/parameters.js";
import { Memo } from "../scope/failure.js";
import type { Scope } from "../scope/scope.js";
import type { DataDeclaration, SignalSymbol } from "../scope/symbols.js";
import { declareBlocks, declareRoutine } from "./blocks.js";
import { declareGenerate, isGenerate } from "./generate.js";
import { declareImplicitNets } from "./implicit-nets.js";
import { declareGates, declareInstantiation } from "./instances.js";
import { declareExported, declareInterfacePorts, declareModports } from "./interfaces.js";
import { declareImports } from "./packages.js";
import { declareNestedModules, instantiateNestedModules } from "./tops.js";

export function declareModule(scope: Scope): void {
  const { imports, parameters, portDeclarations, items } = scope.definition;
  for (const each of imports) declareImports(each, scope);
  for (const declaration of parameters) {
    if (declaration.kind === "parameter") declareParameters(declaration, scope, false);
    else declareTypeParameters(declaration, scope, false);
  }
  // A port in the header is declared in full, even with no type (12.3.4).
  for (const declaration of portDeclarations)
    if (!declareInterfacePorts(declaration, scope)) declarePorts(declaration, scope, true);
  declareItems(items, scope);
}

export function declareItems(items: readonly Syntax.ModuleItem[], scope: Scope): void {
  scope.items = items.some(isNamelessBlock) ? withoutNamelessBlocks(items) : items;
  if (scope.isSystemVerilog) declareNestedModules(scope);
  let constructs = 0;
  for (const item of scope.items) {
    if (isGenerate(item)) declareGenerate(item, ++constructs, scope);
    else declareItem(item, scope);
  }
  declareImplicitNets(scope);
  instantiateNestedModules(scope);
}

/** A bare `begin ... end` among module items, which Verilog-2001 allows, is no scope. */
function isNamelessBlock(item: Syntax.ModuleItem): item is Syntax.GenerateBlock {
  return item.kind === "generate-block" && !item.name;
}

function withoutNamelessBlocks(items: readonly Syntax.ModuleItem[]): Syntax.ModuleItem[] {
  return items.flatMap((item: Syntax.ModuleItem): Syntax.ModuleItem[] =>
    item.kind === "generate-block" && !item.name ? withoutNamelessBlocks(item.items) : [item],
  );
}

export function declareItem(item: Syntax.ModuleItem, scope: Scope): void {
  if ((item.kind === "port" || item.kind === "variable") && declareInterfacePorts(item, scope))
    return;
  switch (item.kind) {
    case "import":
    case "export":
      return declareImports(item, scope);
    case "modport":
      return declareModports(item, scope);
    case "bind":
      return void scope.design.binds.push({ syntax: item, scope });
    case "assertion":
      return declareBlocks(item.body, scope);
    case "sequence":
    case "property":
      return void scope.declare({
        kind: "temporal",
        name: item.name,
        location: item.location,
        declaration: item,
        scope,
      });
    case "clocking":
    case "global-clocking":
    case "default-clocking":
    case "default-disable":
      return declareDefault(item, scope);
    case "let":
      return void scope.declare({
        kind: "let",
        name: item.name,
        location: item.location,
        declaration: item,
        scope,
      });
    case "port":
      return declarePorts(
        item,
        scope,
        item.netType !== undefined || item.isVar === true || item.dataType.kind !== "implicit",
      );
    case "net":
      for (const each of item.declarators) declareData(each, item, each.dimensions, scope);
      return;
    case "variable":
      for (const each of item.declarators) {
        const symbol = declareData(each, item, each.dimensions, scope);
        if (item.lifetime === "automatic" && !isProcedural(scope))
          scope.report(statementErrors.automaticOutsideBlock(each.name), each.location);
        else if (item.lifetime) symbol.isAutomatic = item.lifetime === "automatic";
      }
      return;
    case "typedef":
      return declareTypedef(item, scope);
    case "unsupported":
      if (item.declares) scope.declare({ ...item.declares, kind: "unsupported", syntax: item });
      return;
    case "parameter":
    case "type-parameter": {
      // With a parameter list in the header, those of the body are local (4.10.1). In SystemVerilog
      // so are those of a package or a generate block (IEEE 1800-2017 6.20.4).
      const local =
        scope.kind === "module"
          ? scope.definition.parameters.length > 0
          : scope.isSystemVerilog && (scope.kind === "package" || scope.kind === "generate");
      return item.kind === "parameter"
        ? declareParameters(item, scope, local)
        : declareTypeParameters(item, scope, local);
    }
    case "genvar":
      for (const { name, location } of item.names)
        scope.declare({ kind: "genvar", name, location });
      return;
    case "task":
    case "function":
      return item.port ? declareExported(item, item.port, scope) : declareRoutine(item, scope);
    case "initial":
    case "always":
    case "always_comb":
    case "always_latch":
    case "always_ff":
    case "final":
      return declareBlocks(item.body, scope);
    case "instantiation":
      return declareInstantiation(item, scope);
    case "gate":
      return declareGates(item.instances, scope);
    case "defparam":
      for (const { target, value } of item.assignments) {
        scope.design.freshDefparams.push({ target, value, scope });
      }
      return;
    case "specify":
      for (const each of item.items) {
        if (each.kind === "parameter") declareParameters(each, scope, true);
      }
  }
}

function declareDefault(item: Syntax.DefaultClocking | Syntax.DefaultDisable, scope: Scope): void {
  const what =
    item.kind === "default-disable" ? "default disable iff" : item.kind.replace("-", " ");
  if (item.kind !== "clocking" && scope.defaults?.has(item.kind))
    scope.report(assertionErrors.secondDefaultItem(what), item.location);
  (scope.defaults ??= new Map()).set(item.kind, item);
  if (item.kind !== "default-disable" && item.name && item.clock)
    scope.declare({ kind: "clocking", ...item.name, clock: item.clock, scope });
}

function newSignal({ name, location }: Syntax.Name, scope: Scope): SignalSymbol {
  return scope.declare<SignalSymbol>({
    kind: "signal",
    name,
    location,
    scope,
    port: undefined,
    data: undefined,
    dimensions: [],
    isAutomatic:
      scope.routine?.automatic ??
      (isProcedural(scope) && scope.definition.lifetime === "automatic"),
    memo: new Memo(),
  });
}

function isProcedural({ kind, routine }: Scope): boolean {
  return kind === "block" || kind === "fork" || routine !== undefined;
}

/** Declares a net or a variable, or gives a type to a port that has none. */
export function declareData(
  name: Syntax.Name,
  data: DataDeclaration,
  dimensions: readonly Syntax.Dimension[],
  scope: Scope,
): SignalSymbol {
  declareEnums(data.dataType, scope);
  const earlier = scope.symbols.get(name.name);
  const port = earlier?.kind === "signal" ? earlier.port : undefined;
  if (
    port &&
    !port.netType &&
    port.dataType.kind === "implicit" &&
    scope.definition.portDeclarations.includes(port)
  ) {
    scope.report(errors.redeclaredPort(name.name), name.location, earlier);
    scope.symbols.delete(name.name);
    declarePorts({ ...port, declarators: [{ ...name, dimensions }] }, scope, false);
    return declareData(name, data, dimensions, scope);
  }
  const symbol = earlier?.kind === "signal" && !earlier.data ? earlier : newSignal(name, scope);
  symbol.data = data;
  symbol.dimensions = dimensions;
  return symbol;
}

function declarePorts(declaration: Syntax.PortDeclaration, scope: Scope, complete: boolean): void {
  declareEnums(declaration.dataType, scope);
  for (const declarator of declaration.declarators) {
    const earlier = scope.symbols.get(declarator.name);
    const completes =
      earlier?.kind === "signal" && !earlier.port && !complete && earlier !== scope.routine?.result;
    const symbol = completes ? earlier : newSignal(declarator, scope);
    symbol.port = declaration;
    if (complete) symbol.data = declaration;
    if (!completes) symbol.dimensions = declarator.dimensions;
    scope.routine?.ports.push(symbol);
  }
}
