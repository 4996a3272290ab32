// Checks the definition of a user-defined primitive and spells out its table (IEEE 1364-2005 8.1).
import { errors } from "../../diagnostics/catalogue/elaborate.js";
import type { Diagnostics } from "../../diagnostics/collector.js";
import type { UdpDefinition, UdpRow } from "../../netlist/structure.js";
import type * as Syntax from "../../syntax/tree.js";

const LEVELS: Readonly<Record<string, string>> = { 0: "0", 1: "1", x: "x", b: "01", "?": "01x" };

/** The transitions that each shorthand stands for (table 8-1). */
const EDGES: Readonly<Record<string, readonly string[]>> = {
  r: ["01"],
  f: ["10"],
  p: ["01", "0x", "x1"],
  n: ["10", "1x", "x0"],
  "*": ["??"],
};

type Complain = (what: string, at: Syntax.Node) => void;

export function compilePrimitive(
  primitive: Syntax.Primitive,
  diagnostics: Diagnostics,
): UdpDefinition {
  const { name, declarations, location } = primitive;
  const sequential = declarations.some(isReg);
  const aboutPorts: Complain = (what, at) => diagnostics.report(errors.udpPorts(what), at.location);
  const aboutRow: Complain = (what, at) => diagnostics.report(errors.udpRow(what), at.location);
  checkPorts(primitive, aboutPorts);
  const initial = initialLevel(primitive, sequential, aboutPorts);
  const inputs = primitive.ports.length - 1;
  const rows = primitive.rows.flatMap((row) => {
    const fault = rowFault(row, inputs, sequential);
    if (fault) aboutRow(fault, row);
    return fault ? [] : spellOut(row);
  });
  return { name, sequential, initial, rows, location };
}

function isReg({ dataType }: Syntax.Primitive["declarations"][number]): boolean {
  return dataType.kind === "keyword" && dataType.keyword === "reg";
}

function checkPorts(primitive: Syntax.Primitive, complain: Complain): void {
  const { ports, declarations } = primitive;
  const undeclared = new Set(ports.map((port) => port.name));
  if (ports.length < 2) complain("it needs an output and at least one input", primitive);
  if (undeclared.size < ports.length) complain("it lists a port twice", primitive);
  for (const declaration of declarations) {
    if ("packed" in declaration.dataType && declaration.dataType.packed.length > 0)
      complain("its ports are one bit wide", declaration);
    for (const each of declaration.declarators) {
      const isOutput = each.name === ports[0]?.name;
      if (isReg(declaration) && !isOutput) complain("only its output can be a reg", each);
      if (declaration.kind !== "port") continue;
      if (!undeclared.delete(each.name)) {
        complain(`'${each.name}' is declared twice, or is not in the list of ports`, each);
      } else if (declaration.direction !== (isOutput ? "output" : "input")) {
        complain("its first port is the output, and all the others are inputs", each);
      }
    }
  }
  for (const port of ports) {
    if (undeclared.has(port.name)) complain(`'${port.name}' has no direction`, port);
  }
}

function initialLevel(
  { ports, declarations, initial }: Syntax.Primitive,
  sequential: boolean,
  complain: Complain,
): UdpDefinition["initial"] {
  const given =
    initial ?? declarations.flatMap((each) => each.declarators).find((each) => each.value);
  if (!given?.value) return "x";
  const { name, value } = given;
  if (!sequential || name !== ports[0]?.name) {
    complain("only an output that is a reg has an initial value", given);
  }
  const level = value.kind === "number" && value.value.value <= 1n ? value.value.bit(0) : "z";
  if (level !== "z") return level;
  complain("its initial value must be 0, 1 or 1'bx", value);
  return "x";
}

const isEdge = (symbol: string): boolean => !(symbol in LEVELS);

function rowFault(row: Syntax.TableRow, inputs: number, sequential: boolean): string | undefined {
  const edges = row.inputs.filter(isEdge).length;
  if (row.inputs.length !== inputs) return `needs ${inputs} inputs, and has ${row.inputs.length}`;
  if (edges > 1) return "has more than one edge";
  if (sequential)
    return row.state === undefined ? "needs a column for the current state" : undefined;
  const hasState = edges > 0 || row.state !== undefined || row.next === "-";
  return hasState ? "has an edge or a state, but the output is not a reg" : undefined;
}

function spellOut({ inputs: symbols, state = "?", next }: Syntax.TableRow): UdpRow[] {
  const inputs = symbols.map((symbol) => LEVELS[symbol]);
  const input = symbols.findIndex(isEdge);
  if (input < 0) return [{ inputs, state: LEVELS[state], next }];
  return (EDGES[symbols[input]] ?? [symbols[input]]).map(([from, to]) => ({
    inputs: inputs.with(input, LEVELS[to]),
    edge: { input, from: LEVELS[from] },
    state: LEVELS[state],
    next,
  }));
}
