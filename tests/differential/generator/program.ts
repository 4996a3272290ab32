// A whole random program: a few modules, and the stimulus that drives them.
//
// Its output is defined by the standard, because the stimulus does one kind of thing at a time
// (change data, a clock, the reset, or a force) and then lets the design settle. It acts at
// multiples of 100; processes with delays of their own act at 30, 55 and 80 past.
import { Choices, declarator, type Signal, sizeOf } from "./choices.js";
import { addClocked, declareRegisters } from "./clocked.js";
import { type Code, code, join, optional, optionalLines, type Part, replaceable } from "./code.js";
import { addCombinational } from "./combinational.js";
import { expression, extend } from "./expressions.js";
import { addHazards } from "./hazards.js";
import { ModuleBuilder } from "./module-builder.js";
import { addRaces } from "./races.js";
import { declareFunction } from "./statements.js";

export interface Program {
  /** Its top module, whose name starts every scope that it prints. */
  readonly name: string;
  readonly source: Code;
  /** Whether the standard leaves its output open, so that only like modes can be compared. */
  readonly races: boolean;
  readonly isSystemVerilog?: boolean;
}

interface Child {
  readonly name: string;
  readonly parameter: string;
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly forceable: readonly string[];
  readonly source: Code;
}

const CONTROLS = ["live", "clock", "gate", "tick", "reset", "reset_n", "show"];
const SETTLE = "#100";
/** Later than any stimulus. It is the same for all, so that programs can share a simulation. */
const END = 20_050;

function addParameter(module: ModuleBuilder, keyword: string): Signal {
  const { choose } = module;
  const parameter = { ...choose.signal("P"), isParameter: true };
  // In a constant function, Icarus aborts on a select out of range and takes an X index for 0.
  const functions = choose.portable ? [] : module.functions;
  const value = expression({ choose, signals: [], functions }, 2);
  module.declare(code`${keyword} ${declarator(parameter)} = ${value};`);
  module.signals.push(parameter);
  return parameter;
}

function connected(module: ModuleBuilder): Part {
  const { choose } = module;
  const vectors = module.signals.filter(({ dimensions }) => dimensions.length === 0);
  if (choose.chance(0.5)) return replaceable(choose.pick(vectors).name, "1'b0");
  // Icarus sizes the expression by itself, though a connection is an assignment (12.3.9.2).
  if (choose.portable) return code`{${expression({ ...extend(module), sized: true })}}`;
  return expression(module);
}

/** Enough instances, with different parameters, for them to share a body all the same. */
function addRow(module: ModuleBuilder, child: Child): void {
  const { choose } = module;
  const [n, count] = [choose.name("k"), choose.int(8, 9)];
  const output = choose.pick(child.outputs);
  const net = module.create("wire", {
    ...choose.signal("n", sizeOf(output.range)),
    dimensions: [{ left: 0, right: count - 1 }],
  });
  const connections = [
    ...CONTROLS.map((control) => `.${control}(${control})`),
    ...child.inputs.map((port) => code`.${port.name}(${connected(module)})`),
    `.${output.name}(${net.name}[${n}])`,
  ];
  module.declare(`genvar ${n};`);
  module.add(code`for (${n} = 0; ${n} < ${count}; ${n} = ${n} + 1) begin : ${choose.name("b")}
    ${child.name} #(.${child.parameter}(${choose.literal()} + ${n})) u (${join(connections, ", ")});
  end`);
  module.signals.push(net);
}

function addInstance(module: ModuleBuilder, child: Child): void {
  const { choose } = module;
  if (choose.chance(0.12)) return addRow(module, child);
  const name = choose.name("u");
  const sameSize = ({ range }: Signal): number | undefined =>
    choose.chance(0.8) ? sizeOf(range) : undefined;
  const nets = child.outputs.map((port) =>
    module.create("wire", choose.signal("w", sameSize(port))),
  );
  const connections = [
    ...CONTROLS.map((control) => `.${control}(${control})`),
    ...child.inputs.map((port) => code`.${port.name}(${connected(module)})`),
    ...child.outputs.map((port, n) => code`.${port.name}(${optional(nets[n].name)})`),
  ];
  const override = choose.chance(0.5)
    ? optional(code`#(.${child.parameter}(${choose.literal()})) `)
    : "";
  module.add(code`${child.name} ${override}${name} (${join(connections, ", ")});`);
  module.signals.push(...nets);
  module.forceable.push(...child.forceable.map((path) => `${name}.${path}`));
}

function addLogic(module: ModuleBuilder, children: readonly Child[]): void {
  const { choose } = module;
  if (choose.chance(0.4)) {
    for (let left = choose.int(1, 2); left > 0; left--) {
      const declared = declareFunction(module);
      module.declare(declared.declaration);
      module.functions.push(declared);
    }
  }
  if (choose.chance(0.3)) addParameter(module, "localparam");
  const processes = choose.several(0, 2, () => declareRegisters(module));
  const steps = [
    ...choose.several(1, 5, () => () => addCombinational(module)),
    ...children.flatMap((child) => choose.several(1, 3, () => () => addInstance(module, child))),
  ];
  for (const step of choose.shuffle(steps)) step();
  for (const registers of processes) addClocked(module, registers);
  if (choose.chance(0.4)) addHazards(module);
}

function childModule(choose: Choices, name: string, children: readonly Child[]): Child {
  const module = new ModuleBuilder(choose, name);
  const parameter = addParameter(module, "parameter").name;
  const inputs = choose.several(1, 3, () => choose.signal("in"));
  module.signals.push(...inputs);
  addLogic(module, children);
  const outputs = choose.several(1, 2, () => choose.signal("out"));
  for (const output of outputs) {
    module.add(code`assign ${output.name} = ${expression(module, choose.pick([0, 0, 2]))};`);
  }
  const ports = [
    `input wire ${CONTROLS.join(", ")}`,
    ...inputs.map((input) => `input wire ${declarator(input)}`),
    ...outputs.map((output) => `output wire ${declarator(output)}`),
  ];
  const source = code`module ${name}(${ports.join(", ")});\n${module.body()}\nendmodule
${optionalLines(module.primitives)}`;
  return { name, parameter, inputs, outputs, forceable: module.forceable, source };
}

/** The moments of one clock cycle. At each, one thing happens. */
function cycle(
  module: ModuleBuilder,
  inputs: readonly Signal[],
  forced: readonly string[],
): Part[] {
  const { choose } = module;
  const level = (known: number): Part => (choose.chance(choose.unknownRate / 3) ? "1'bx" : known);
  const sometimes = (rate: number, make: () => Part): Part[] =>
    choose.chance(rate) ? [make()] : [];
  const changes = inputs
    .filter(() => choose.chance(0.7))
    .map(({ name, range }) => code`${name} = ${choose.literal(sizeOf(range))};`);
  const show = `begin show = 1; ${SETTLE} show = 0; end`;
  return [
    code`begin\n${optionalLines(changes)}\nend`,
    ...sometimes(0.3, () => `gate = ${choose.int(0, 1)};`),
    ...sometimes(
      0.1,
      () => `begin reset = ${level(1)}; ${SETTLE} clock = 1; ${SETTLE} reset = 0; end`,
    ),
    ...sometimes(0.1, () => `begin reset = 1; ${SETTLE} reset = 0; end`),
    ...forced.flatMap((name) => sometimes(0.3, () => code`force ${name} = ${choose.literal()};`)),
    ...sometimes(0.3, () => show),
    `clock = ${level(1)};`,
    ...forced.flatMap((name) => sometimes(0.3, () => `release ${name};`)),
    `begin tick = 1; ${SETTLE} tick = 0; end`,
    "clock = 0;",
    show,
  ];
}

function stimulus(module: ModuleBuilder, inputs: readonly Signal[]): Code {
  const { choose } = module;
  const forced = choose.chance(0.3) ? choose.shuffle(module.forceable).slice(0, 2) : [];
  const moments = choose.several(4, 8, () => cycle(module, inputs, forced)).flat();
  return code`initial begin
    ${SETTLE} live = 1;
    ${optionalLines(["reset = 0;", "gate = 1;", ...moments].map((moment) => code`${SETTLE} ${moment}`))}
    end`;
}

/** A `portable` program keeps clear of what Icarus 11 gets wrong. */
export function generateProgram(seed: number, portable: boolean): Program {
  const choose = new Choices(seed, portable);
  const name = `p${seed}`;
  const leaves = choose.chance(0.4) ? [childModule(choose, `${name}_leaf`, [])] : [];
  const nested = leaves.length > 0 && choose.chance(0.3);
  const middles = nested ? [childModule(choose, `${name}_middle`, leaves)] : [];
  const top = new ModuleBuilder(choose, name);
  const inputs = choose.several(2, 5, () => top.create("reg", choose.signal("in")));
  top.signals.push(...inputs);
  const races = !portable && choose.chance(0.35);
  if (races) addRaces(top);
  if (!races || choose.chance(0.3)) addLogic(top, nested ? middles : leaves);
  else addHazards(top);
  const source = code`\`default_nettype none
    module ${name};
    reg ${CONTROLS.filter((control) => control !== "reset_n").join(", ")};
    ${optional("wire reset_n = !reset;")}
    ${top.body()}
    ${stimulus(top, inputs)}
    initial #${END} $finish(0);
    endmodule
    ${optionalLines(top.primitives)}
    ${optionalLines([...middles, ...leaves].map((child) => child.source))}`;
  return { name, source, races };
}
