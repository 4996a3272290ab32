// Processes that race: they share variables, mix both kinds of assignment and wake on each other's
// glitches. The standard allows many results, but optimisation must not choose among them.
import { type Code, type Part, code, optional, optionalLines } from "./code.js";
import type { ModuleBuilder } from "./module-builder.js";

/** A process only writes variables of a later stage than those that wake it, so all settles. */
const STAGES = 4;

export function addRaces(module: ModuleBuilder): void {
  const { choose } = module;
  const declare = (keyword: string, prefix: string, rest = ""): string => {
    const name = choose.name(prefix);
    module.declare(code`${keyword} [${choose.pick([0, 0, 2, 7, 39])}:0] ${name}${rest};`);
    return name;
  };
  const initial = (): string => (choose.chance(0.8) ? ` = ${choose.int(0, 3)}` : "");
  const variables = Array.from({ length: STAGES }, () =>
    choose.several(2, 4, () => declare("reg", "q", initial())),
  );
  const readable = variables.map((stage) => [...stage]);
  const before = (stage: number): string[] => ["gate", "reset", ...readable.slice(0, stage).flat()];
  const value = (names: string[]): Part =>
    choose.oneOf<Part>(
      [3, () => choose.literal(2)],
      [3, () => choose.pick(names)],
      [3, () => `${choose.pick(names)} ${choose.pick(["+", "^", "&", "|"])} ${choose.pick(names)}`],
    );
  const counter = choose.name("i");
  module.declare(`integer ${counter};`);

  for (let stage = 0; stage < STAGES; stage++) {
    const own = variables[stage];
    const body = (names: string[], operators: string[]): Code => {
      const targets = choose.several(1, 2, () => choose.pick(own));
      const store = (select = ""): Code =>
        code`${choose.pick(targets)}${select} ${choose.pick(operators)} ${value(names)};`;
      const statement = (): Code =>
        choose.oneOf(
          [5, store],
          [3, () => code`if (${choose.pick(names)}) ${store()}`],
          [
            1,
            () =>
              code`for (${counter} = 0; ${counter} < 2; ${counter} = ${counter} + 1) ${store(`[${counter}]`)}`,
          ],
          [0.3, () => code`$display("%d %m ran %b", $stime, ${choose.pick(names)});`],
        );
      return code`begin\n${optionalLines(choose.several(1, 4, statement))}\nend`;
    };
    const operators = (): string[] => choose.pick([["="], ["<="], ["<="], ["=", "<="], ["<= #1"]]);
    const edge = (name: string): string => `${choose.pick(["posedge", "negedge"])} ${name}`;
    const earlier = before(stage);
    for (let left = choose.int(1, 4); left > 0; left--) {
      const listed = choose.several(1, 2, () => choose.pick(earlier));
      const anything = choose.chance(0.5) ? earlier : before(STAGES);
      module.add(
        choose.oneOf(
          [4, () => code`always @(posedge clock) ${body(anything, operators())}`],
          [2, () => code`always @(${edge(listed[0])}) ${body(anything, operators())}`],
          [3, () => code`always @* if (live) ${body(earlier, choose.pick([["="], operators()]))}`],
          [
            2,
            () =>
              code`always @(${listed.join(" or ")}) ${body(choose.pick([listed, anything]), operators())}`,
          ],
        ),
      );
    }
    for (const net of choose.several(0, 2, () => declare("wire", "w"))) {
      module.add(code`assign ${net} = ${value(before(stage + 1))};`);
      readable[stage].push(net);
    }
  }
  const shown = readable
    .flat()
    .map((name) => optional(`$display("%d %m ${name} %b", $stime, ${name});`));
  module.add(code`always @(posedge show) begin\n${optionalLines(shown)}\nend`);
  module.forceable.push(...readable.flat());
}
