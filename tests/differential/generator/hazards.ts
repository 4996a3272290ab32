// Shapes in which a shortcut of the schedule could show: glitches, several writers, temporaries.
// The standard defines what each prints, since its writers act at different moments.
import { type Signal, sizeOf } from "./choices.js";
import { type Code, code, optional, optionalLines } from "./code.js";
import { condition, expression, small } from "./expressions.js";
import type { ModuleBuilder } from "./module-builder.js";

/** A variable that is printed, and that no other logic reads. */
function shown(module: ModuleBuilder, prefix: string, width?: number, known = true): string {
  const { choose } = module;
  const signal: Signal = choose.signal(prefix, width);
  module.create("reg", signal);
  if (known) module.add(code`initial ${signal.name} = ${choose.literal(sizeOf(signal.range), 0)};`);
  module.add(`always @(posedge show) $display("%d %m ${signal.name} %b", $stime, ${signal.name});`);
  return signal.name;
}

/** Notes that the event has happened, until `tick` clears the note. */
function observe(module: ModuleBuilder, event: string): void {
  const seen = shown(module, "seen", 1);
  module.add(`always @(${event}) ${seen} = 1;`);
  module.add(`always @(negedge show) ${seen} = 0;`);
  module.add(`initial #50 ${seen} = 0;`);
}

const edgeOf = ({ choose }: ModuleBuilder, name: string): string =>
  choose.pick(["", "", "posedge ", "negedge "]) + name;

/** Enough logic on the clock, with inputs that never change, for its blocks to sleep. */
function steadyLogic(module: ModuleBuilder): void {
  const [a, b, y] = [shown(module, "h", 32), shown(module, "h", 32), shown(module, "h", 32)];
  const terms = [3, 5, 7, 11].map((n) => `(${a} * ${n} ^ ${b} >> ${n})`);
  module.add(`always @(posedge clock) ${y} <= ${terms.join(" + ")};`);
}

function glitch(module: ModuleBuilder): void {
  const { choose } = module;
  const name = shown(module, "h", choose.pick([1, 1, 3]));
  const operator = choose.pick(["<=", "<=", "="]);
  const store = (): Code => code`${name} ${operator} ${choose.literal(3, 0)};`;
  const guarded = (): Code => code`${optional(code`if (${condition(module)}) `)}${store()}`;
  const stores = [store(), ...choose.several(1, 2, choose.chance(0.5) ? store : guarded)];
  module.add(code`always @(posedge clock) begin\n${optionalLines(stores)}\nend`);
  if (choose.chance(0.6)) return observe(module, edgeOf(module, name));
  // A block that is woken for nothing makes its own glitch again.
  const next = shown(module, "h", 1);
  module.add(`always @(${name}) begin ${next} = 0; ${next} = 1; end`);
  observe(module, edgeOf(module, next));
}

/** X, then known, then X again: the reader runs though its input never keeps another value. */
function unknownGlitch(module: ModuleBuilder): void {
  const [name, reader] = [shown(module, "h", 2, false), shown(module, "h", 2, false)];
  const [event, operator] = module.choose.pick([
    ["posedge clock", "<="],
    ["clock", "="],
  ]);
  module.add(`always @(${event}) begin ${name} ${operator} 0; ${name} ${operator} 2'bx; end`);
  module.add(`always @(${name}) ${reader} = ${name} === 0 ? 1 : 2;`);
}

function pulse(module: ModuleBuilder): void {
  const [name, gated] = [shown(module, "h", 1), module.choose.name("gated")];
  module.declare(`wire ${gated} = ${name} & live;`);
  module.add(`always @(posedge clock) begin ${name} = 1; ${name} <= 0; end`);
  observe(module, `posedge ${gated}`);
}

/** The block must put right what a force, or another process, does to its temporary. */
function temporary(module: ModuleBuilder): void {
  const { choose } = module;
  const [name, result] = [shown(module, "h", 8), shown(module, "h", 8)];
  const events = choose.pick(["*", `(live or gate or ${name})`]);
  module.add(
    `always @${events} if (live) begin ${name} = {4{gate}} + 3; ${result} = ~${name}; end`,
  );
  if (choose.chance(0.5)) module.forceable.push(name);
  else module.add(code`always @(posedge tick) ${name} = ${choose.literal(8)};`);
}

function memoryWord(module: ModuleBuilder): void {
  const { choose } = module;
  const [memory, sum, i] = [choose.name("words"), shown(module, "h", 8), choose.name("i")];
  module.declare(`reg [7:0] ${memory} [0:3];\ninteger ${i};`);
  module.add(
    code`always @(posedge clock) ${memory}[${small(module, 2)}] <= ${expression(module, 1)};`,
  );
  if (choose.chance(0.5)) return observe(module, `${memory}[${choose.int(0, 3)}]`);
  // It waits for every word, though its loop reads only two.
  module.add(
    `always @* begin ${sum} = 0; for (${i} = 0; ${i} < 2; ${i} = ${i} + 1) ${sum} = ${sum} ^ ${memory}[${i}]; end`,
  );
  module.add(`always @(negedge show) ${sum} = 77;`);
}

/** A static variable carries a value from one caller to the other. */
function sharedTask(module: ModuleBuilder): void {
  const { choose } = module;
  const [task, last] = [choose.name("t"), shown(module, "h", 4)];
  module.declare(`task ${task}(input [3:0] given); reg [3:0] kept; kept = given; endtask`);
  module.add(`always @(posedge clock) ${task}(${choose.int(0, 7)});`);
  module.add(`always @(posedge tick) ${task}(${choose.int(8, 15)});`);
  module.add(`always @(negedge clock or negedge tick) ${last} <= ${task}.kept;`);
  module.add(`always @(posedge show) $display("%d %m ${task} %b", $stime, ${task}.kept);`);
}

/** Two blocks that read each other's outputs, and glitch. Icarus never settles them. */
function glitchLoop(module: ModuleBuilder): void {
  const { choose } = module;
  const [request, grant, busy] = [1, 1, 1].map(() => shown(module, "h", 1));
  const operator = choose.pick(["=", "=", "<="]);
  const never = (): string => (choose.chance(0.5) ? `if (live === 0) $display("never");` : "");
  const block = (body: string): void =>
    module.add(`always @* if (live) begin\n${body}\n${never()}\nend`);
  block(
    `${request} ${operator} 0; if (gate) ${request} ${operator} 1; ${busy} ${operator} ${grant};`,
  );
  block(`${grant} ${operator} 0; if (${request}) ${grant} ${operator} 1;`);
}

export function addHazards(module: ModuleBuilder): void {
  const { choose } = module;
  steadyLogic(module);
  const shapes = [glitch, glitch, unknownGlitch, pulse, temporary, memoryWord, sharedTask];
  if (!choose.portable) shapes.push(glitchLoop);
  for (const shape of choose.several(1, 3, () => choose.pick(shapes))) shape(module);
}
