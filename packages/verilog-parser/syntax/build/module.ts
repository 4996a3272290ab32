// Builds the headers and items of modules and primitives for the grammar.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { DriveStrength } from "../../netlist/structure.js";
import type { Token } from "../lex/token.js";
import type { ParameterDeclaration, PortDeclaration } from "../tree/declaration.js";
import type { Argument, Expression, Name } from "../tree/expression.js";
import type {
  GateInstantiation,
  GateKeyword,
  GenerateBlock,
  Instance,
  Module,
  ModuleItem,
  Port,
} from "../tree/module.js";
import type { Primitive, TableRow } from "../tree/udp.js";
import { items, type List, optionalItems } from "./list.js";

type Ports = Pick<Module, "ports" | "portDeclarations">;
export type ModuleHeader = Ports & Pick<Module, "name" | "location" | "parameters">;

export function header([, name, parameters = [], ports]: [
  Token,
  Name,
  ParameterDeclaration[] | undefined,
  Ports | undefined,
]): ModuleHeader {
  return { ...name, parameters, ports: [], portDeclarations: [], ...ports };
}

export function listedPorts({ location }: Token, list: List<Port | undefined>): Ports {
  return { ports: optionalItems(list).map((port) => port ?? { location }), portDeclarations: [] };
}

export function declaredPorts(portDeclarations: readonly PortDeclaration[]): Ports {
  const ports = declaredNames(portDeclarations).map(({ name, location }): Port => {
    const path = [{ name, selects: [], location }];
    return { name, value: { kind: "reference", path, location }, location };
  });
  return { ports, portDeclarations };
}

export function primitivePorts(
  declarations: readonly PortDeclaration[],
): Pick<Primitive, "ports" | "declarations"> {
  return { ports: declaredNames(declarations), declarations };
}

function declaredNames(declarations: readonly PortDeclaration[]): Name[] {
  return declarations.flatMap(({ declarators }) => declarators);
}

/** Only a plain name can be connected by name (12.3.2). */
export function unnamedPort(value: Expression): Port {
  const step = value.kind === "reference" && value.path.length === 1 ? value.path[0] : undefined;
  const name = step?.selects.length === 0 ? step.name : undefined;
  return { name, value, location: value.location };
}

export function ordered(value: Expression): Argument {
  return { value, location: value.location };
}

export function orderedList(open: Token, list: List<Expression | undefined>): Argument[] {
  return optionalItems(list).map((value) => (value ? ordered(value) : { location: open.location }));
}

export function gate(
  { type, location }: Token<GateKeyword>,
  strength: DriveStrength | undefined,
  delays: readonly Expression[],
  list: List<Instance>,
): GateInstantiation {
  return { kind: "gate", type, strength, delays, instances: items(list), location };
}

export function generateBlock(
  { location }: Token,
  name: Name | undefined,
  list: List<ModuleItem>,
): GenerateBlock {
  const generated = items(list).map(generable);
  return { kind: "generate-block", name, bracketed: true, items: generated, location };
}

export function generateBody(item: ModuleItem): GenerateBlock {
  if (item.kind === "generate-block") return item;
  const { location } = item;
  return { kind: "generate-block", bracketed: false, items: [generable(item)], location };
}

/** Refuses the items that a generate region or block cannot hold (12.4). */
export function generable(item: ModuleItem): ModuleItem {
  const refuse = (what: string): never => fail(syntaxErrors.notInGenerate(what), item.location);
  if (item.kind === "port") refuse("a port declaration");
  if (item.kind === "specify") refuse("a specify block");
  if (item.kind === "parameter" && item.keyword !== "localparam") refuse(`a ${item.keyword}`);
  return item;
}

export function tableRow(
  list: List<Token>,
  state: Token | undefined,
  next: Token<TableRow["next"]>,
): TableRow {
  const columns = items(list);
  const inputs = columns.map(({ type }) => type);
  return { inputs, state: state?.type, next: next.type, location: columns[0].location };
}
