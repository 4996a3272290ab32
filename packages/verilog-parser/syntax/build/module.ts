// Builds the headers and items of modules and primitives for the grammar.
import { syntaxErrors } from "../../diagnostics/catalogue/syntax.js";
import { fail } from "../../diagnostics/compile-error.js";
import type { DriveStrength } from "../../netlist/structure.js";
import type { Token } from "../lex/token.js";
import type { PackageItem, PortDeclaration } from "../tree/declaration.js";
import type {
  Argument,
  AssignmentExpression,
  Expression,
  Name,
  SystemCall,
} from "../tree/expression.js";
import type {
  ElaborationTask,
  GateInstantiation,
  GateKeyword,
  GenerateBlock,
  GenvarAssignment,
  Instance,
  Module,
  ModuleItem,
  Port,
} from "../tree/module.js";
import type { Primitive, TableRow } from "../tree/udp.js";
import type { ParseContext } from "./context.js";
import { items, type List, optionalItems } from "./list.js";

type Ports = Pick<Module, "ports" | "portDeclarations">;
export type ModuleHeader = Ports &
  Pick<Module, "name" | "location" | "lifetime" | "imports" | "parameters">;

export function header(
  name: Name,
  parameters: Module["parameters"] = [],
  ports: Ports = { ports: [], portDeclarations: [] },
  lifetime?: Module["lifetime"],
  imports: Module["imports"] = [],
): ModuleHeader {
  return { ...name, lifetime, imports, parameters, ...ports };
}

export function listedPorts({ location }: Token, list: List<Port | undefined>): Ports {
  return { ports: optionalItems(list).map((port) => port ?? { location }), portDeclarations: [] };
}

export function declaredPorts(portDeclarations: readonly PortDeclaration[]): Ports {
  const ports = declaredNames(portDeclarations).map((port): Port => ({
    name: port.name,
    value: referenceTo(port),
    location: port.location,
  }));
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
  return { name: plainName(value), value, location: value.location };
}

function plainName(value: Expression): string | undefined {
  if (value.kind !== "reference" || value.package || value.path.length > 1) return undefined;
  return value.path[0].selects.length === 0 ? value.path[0].name : undefined;
}

function referenceTo({ name, location }: Name): Expression {
  return { kind: "reference", path: [{ name, selects: [], location }], location };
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

/** Undefined in the list stands for a lone `;`. */
export function generateBlock(
  { location }: Token,
  name: Name | undefined,
  list: List<ModuleItem | undefined>,
  context: ParseContext,
): GenerateBlock {
  const generated = items(list).flatMap((item) => (item ? inBlock(item, context) : []));
  return { kind: "generate-block", name, bracketed: true, items: generated, location };
}

export function generateBody(item: ModuleItem, context: ParseContext): GenerateBlock {
  if (item.kind === "generate-block") return item;
  const { location } = item;
  return { kind: "generate-block", bracketed: false, items: [inBlock(item, context)], location };
}

/** In SystemVerilog, a generate block's `parameter` is a local one (27.2). */
function inBlock(item: ModuleItem, { systemVerilog }: ParseContext): ModuleItem {
  generable(item, systemVerilog);
  const isParameter = item.kind === "parameter" || item.kind === "type-parameter";
  return isParameter ? { ...item, keyword: "localparam" } : item;
}

/** Refuses the items that a generate region or block cannot hold (12.4). */
export function generable(item: ModuleItem, systemVerilog: boolean): ModuleItem {
  const refuse = (what: string): never => fail(syntaxErrors.notInGenerate(what), item.location);
  if (item.kind === "port") refuse("a port declaration");
  if (item.kind === "specify") refuse("a specify block");
  if (item.kind !== "parameter" || item.keyword === "localparam") return item;
  return systemVerilog && item.keyword === "parameter" ? item : refuse(`a ${item.keyword}`);
}

export function genvarStep({
  target,
  operator,
  value,
  location,
}: AssignmentExpression): GenvarAssignment {
  const name = plainName(target) ?? fail(syntaxErrors.badGenvarStep(), location);
  return {
    name,
    value: { kind: "binary", operator: operator!, left: target, right: value, location },
    location: target.location,
  };
}

export function elaborationTask(call: SystemCall): ElaborationTask {
  if (/^\$(?:fatal|error|warning|info)$/.test(call.name))
    return { ...call, kind: "elaboration-task" };
  return fail(syntaxErrors.taskOutsideProcess(call.name), call.location);
}

export function packageItem([from, , { text, location }]: Token[]): PackageItem {
  return { name: text, package: { name: from.text, location: from.location }, location };
}

/** `.p`, which stands for `.p(p)`. */
export function implicitConnection({ text: name, location }: Token): Argument {
  return { name, value: referenceTo({ name, location }), implicit: true, location };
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
