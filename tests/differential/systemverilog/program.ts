// A whole SystemVerilog program, which can also be written out as the plain Verilog that it means.
//
// One clock drives it, and each edge prints every variable as it was before. Logic reads only what was
// declared above it, so nothing races. A portable program has no X, Z or index out of range.
import { Choices } from "../generator/choices.js";
import {
  type Code,
  code,
  either,
  join,
  optional,
  optionalLines,
  type Part,
} from "../generator/code.js";
import type { Program } from "../generator/program.js";
import { PlainFunctions } from "./plain.js";
import { declared, declareRoutine, including, initialBits, statements } from "./statements.js";
import { arrayOf, INTEGER, isVector, partsOf, type Type, Types } from "./types.js";
import { condition, type Context, place, plainName, value, type Variable } from "./values.js";

export const CYCLES = 8;

const constants = (context: Context): Context => ({ ...context, variables: [], routines: [] });

/** The packed parts of a variable, from left to right. */
const wordsOf = (name: string, type: Type): string[] =>
  type.packed ? [name] : partsOf(type).flatMap((part) => wordsOf(name + part.select, part.type));

/** Builds the items of one module. */
class Module {
  readonly #declarations: Part[] = [];
  readonly #items: Part[] = [];
  readonly #shown: Variable[] = [];

  constructor(public context: Context) {}

  add(item: Part): void {
    this.#items.push(item);
  }

  /** Of a variable that a procedure writes, or else of one that is a wire in the plain Verilog. */
  declare(prefix: string, kind: "reg" | "wire", type = this.context.types.pick()): Variable {
    const { choose } = this.context;
    const variable = { name: choose.name(prefix), type };
    const isGiven = prefix !== "c" && (choose.portable || choose.chance(0.75));
    const start =
      kind === "wire"
        ? ""
        : isGiven
          ? code` = ${value(constants(this.context), type, 0)}`
          : either("", ` = ${initialBits(type)}`);
    this.#declarations.push(code`${declared(this.context, variable, kind)}${start};`);
    this.#shown.push(variable);
    return variable;
  }

  reveal(...variables: Variable[]): void {
    this.context = including(this.context, ...variables);
  }

  /** The plain block waits for all that it could read. `step` also runs it once at the start. */
  #wakes(keyword: string, { variables }: Context): Code {
    return either(
      keyword,
      `always @(${["step", ...variables.map(({ name }) => plainName(name))].join(", ")})`,
    );
  }

  addCombinational(): void {
    const { context } = this;
    const targets = context.choose.several(1, 2, () => this.declare("c", "reg"));
    const starts = targets.map(
      ({ name, type }) => code`${name} = ${value(context, type, 1, true)};`,
    );
    this.reveal(...targets);
    this.add(code`${this.#wakes("always_comb", context)} begin
      ${join(starts, "\n")}
      ${statements({ ...this.context, targets, assigns: "=", jumps: {} }, 2)}
      end`);
  }

  /** It must come before any logic, whose glitches it would keep. */
  addLatch(): void {
    const { context } = this;
    const latch = this.declare("l", "reg");
    const { text, type } = place(context, latch, 1);
    this.add(
      code`${this.#wakes("always_latch", context)} if (step > 1 && ${condition(context)}) ${text} = ${value(context, type, 1)};`,
    );
    this.reveal(latch);
  }

  /** Drives a variable as a whole, or in parts of which some may stay without a driver. */
  drive(variable: Variable, context = this.context): Part {
    const { choose } = context;
    const assignments = (name: string, type: Type, offset: number): Part[] => {
      const parts = isVector(type) || type.isUnion ? [] : partsOf(type);
      if (parts.length > 0 && parts.length < 5 && choose.chance(0.4))
        return parts.flatMap((part) =>
          assignments(name + part.select, part.type, offset + part.offset),
        );
      const bits = `${plainName(variable.name)}[${offset} +: ${type.width}]`;
      return [code`assign ${either(name, bits)} = ${value(context, type, 2, true)};`];
    };
    return join(assignments(variable.name, variable.type, 0), "\n");
  }

  addLogic(...more: (() => void)[]): void {
    const { choose } = this.context;
    const registers = choose.several(1, 2, () => this.declare("q", "reg"));
    this.reveal(...registers);
    const addDriven = (): void => {
      const wire = this.declare("w", "wire");
      this.add(this.drive(wire));
      this.reveal(wire);
    };
    const steps = choose.several(1, 2, () =>
      choose.pick([addDriven, () => this.addCombinational()]),
    );
    for (const step of choose.shuffle([...steps, ...more])) step();
    this.add(code`${either("always_ff", "always")} @(posedge clock) begin
      ${statements({ ...this.context, targets: registers, assigns: "<=", jumps: {} }, 2)}
      end`);
  }

  /** Each line that it prints has the program's name, and the value of `id`. */
  source(program: string, id: string): Code {
    const lines = this.#shown.map(({ name, type }) => {
      const words = wordsOf(name, type);
      const shown = either(
        `${"%b".repeat(words.length)}", step, ${id}, ${words.join(", ")}`,
        `%b", step, ${id}, ${name}`,
      );
      return code`$display("%0d ${program} %0d ${name} ${shown});`;
    });
    // An item cannot go while what it drives is used: the two languages start that differently.
    const items = this.#items.map((item) => optional(item));
    return code`${optionalLines(this.#declarations)}
      ${join(items, "\n")}
      always @(posedge clock) begin\n${optionalLines(lines)}\nend`;
  }
}

/** A module with a type parameter, a parameter and ports of any type, and an interface. */
function child(
  context: Context,
  program: string,
  preamble: Part,
): { source: Code; instantiate: (top: Module) => void } {
  const { choose, types } = context;
  const [parameter, input, output, request, response] = [
    "P",
    "in",
    "out",
    "bus.request",
    "bus.response",
  ].map((name) => ({
    name,
    type: types.pick(
      (type) => type.width < 150 && (type.packed || name !== "P" || !choose.portable),
    ),
  }));
  const module = new Module(including(context, parameter, input, request));
  module.addLogic();
  module.add(module.drive(output));
  module.add(module.drive(response));
  const member = ({ name, type }: Variable): string => `${type.name} ${name.slice("bus.".length)};`;
  const wires = (kind: string, each: Variable): string =>
    `${kind} [${each.type.width - 1}:0] ${plainName(each.name)}`;
  const source = code`${either(
    `interface ${program}_bus; import ${program}_types::*;
      ${member(request)} ${member(response)}
      modport device(input request, output response);
      endinterface`,
    "",
  )}
    module ${program}_child ${either(`import ${program}_types::*;`, "")}
    #(${either("parameter type T = logic, ", "")}parameter ID = 0, parameter ${declared(context, parameter)} = ${value(constants(context), parameter.type, 0)})
    (input clock, input [7:0] step, ${either("input T in", wires("input", input))}, output ${declared(context, output)},
    ${either(`${program}_bus.device bus`, `${wires("input", request)}, ${wires("output", response)}`)});
    ${preamble}
    ${module.source(program, "ID")}
    endmodule`;

  const instantiate = (top: Module): void => {
    // Eight instances share a body even if their parameters differ.
    const count = choose.pick([1, 2, 3, 8]);
    const range = { left: 0, right: count - 1 };
    const k = { name: choose.name("k"), type: INTEGER, counts: range };
    const inside = including(top.context, k);
    const rows = [output, response].map(({ type }) =>
      top.declare("w", "wire", arrayOf(type, range, false)),
    );
    const [outputs, responses] = rows.map(({ name, type }) => {
      const width = type.width / count;
      return either(
        `${name}[${k.name}]`,
        `${name}[(${count - 1} - ${k.name}) * ${width} +: ${width}]`,
      );
    });
    const override = value(
      { ...context, variables: [k], routines: context.routines },
      parameter.type,
      1,
    );
    top.add(code`${either("", `genvar ${k.name};`)}
      for (${either("genvar ", "")}${k.name} = 0; ${k.name} < ${count}; ${k.name} = ${k.name} + 1) begin : ${choose.name("g")}
      ${either(`${program}_bus bus();`, `${wires("wire", request)}; ${wires("wire", response)};`)}
      ${top.drive(request, inside)}
      assign ${responses} = ${either(response.name, plainName(response.name))};
      ${program}_child #(${either(`.T(${input.type.name}), `, "")}.ID(${k.name} + 1), .P(${override}))
      u(.in(${value(inside, input.type, 1)}), .out(${outputs}), ${either(".*", ".clock(clock), .step(step), .bus_request(bus_request), .bus_response(bus_response)")});
      end`);
    top.reveal(...rows);
  };
  return { source: optional(source), instantiate };
}

export function generateSystemVerilog(seed: number, portable: boolean): Program {
  const choose = new Choices(seed, portable);
  const name = `p${seed}`;
  const [types, plain] = [new Types(choose), new PlainFunctions()];
  let context: Context = { choose, types, plain, variables: [], routines: [] };
  const routines = choose.several(0, 3, () => {
    const [routine, source] = declareRoutine(context);
    context = { ...context, routines: [...context.routines, routine] };
    return source;
  });
  // Verilog has no packages, so each module gets the functions. Some are yet to be made.
  const functions = code`${join(routines, "\n")}\n`;
  const preamble = either("", functions);

  const top = new Module(context);
  const inputs = choose.several(2, 4, () => top.declare("in", "reg"));
  const changes = Array.from({ length: CYCLES - 1 }, (_, step) => {
    const changed = inputs.filter(() => choose.chance(0.7));
    const lines = changed.map(
      ({ name, type }) => code`${name} <= ${value(constants(context), type, 0)};`,
    );
    return code`if (step == ${step + 1}) begin\n${optionalLines(lines)}\nend`;
  });
  top.add(code`always @(posedge clock) begin\n${optionalLines(changes)}\nend`);
  top.reveal(...inputs);
  if (choose.chance(0.3)) top.addLatch();
  const lower = choose.chance(0.4) ? child(context, name, preamble) : undefined;
  top.addLogic(...(lower ? [(): void => lower.instantiate(top)] : []));
  const body = top.source(name, "0");
  functions.parts = [...functions.parts, plain.source, "\n"];

  const source = code`${either(code`package ${name}_types;\n${optionalLines(types.typedefs)}\n${functions}endpackage`, "")}
    ${lower?.source ?? ""}
    module ${name}_clocked(input clock);
    ${either(`import ${name}_types::*;`, functions)}
    reg [7:0] step ${either("= 1;", "; initial #1 step = 1;")}
    always @(posedge clock) step <= step + 1;
    ${body}
    endmodule
    module ${name};
    reg clock = 0;
    initial repeat (${2 * CYCLES}) #5 clock = !clock;
    ${name}_clocked u(clock);
    endmodule`;
  return { name, source, races: false, isSystemVerilog: true };
}
