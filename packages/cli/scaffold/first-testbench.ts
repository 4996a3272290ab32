// The testbench that `tsim init` writes: it clocks the design, resets it and checks its outputs.
import { type DesignInfo, type SignalInfo, Timebase } from "../../sim-kernel/index.js";
import { isTopModule } from "../../verilog-parser/index.js";
import { propertyKey } from "./design-types.js";
import type { Reset } from "./resets.js";

const CLOCK = /(^|_)[a-z]?(clk|clock)(\d*|in)($|_)|(clk|clock)$/i;
const CLOCK_CONTROL = /(^|_)(en|ena|enable|div|sel|gate)($|_)/i;
const RESET = /(^|_)[a-z]{0,2}(rst|reset)[nb]?\d*($|_)|(rst|reset)n?$/i;
const ACTIVE_LOW = /(rst|reset)_?(n|b|l|ni)($|_)|(^|_)n_?(rst|reset)|_n$/i;

export interface TestbenchParts {
  readonly typeName: string;
  /** The import path of the design's types. */
  readonly typesModule: string;
  /** The command that runs it. */
  readonly command: string;
  /** How the design uses its inputs as resets. The names decide for those that are not here. */
  readonly resets: ReadonlyMap<string, Reset>;
}

export function firstTestbench(design: DesignInfo, parts: TestbenchParts): string {
  const ports = portsOf(design);
  const inputs = ports.filter((port) => port.direction === "input" && !port.driven);
  const resets = inputs.filter(
    (port) => isBit(port) && (RESET.test(port.name) || parts.resets.get(port.name)?.asynchronous),
  );
  const isActiveLow = ({ name }: Port): boolean =>
    parts.resets.get(name)?.activeLow ?? ACTIVE_LOW.test(name);
  const clocks = inputs.filter(
    (port) =>
      isBit(port) &&
      CLOCK.test(port.name) &&
      !resets.includes(port) &&
      !CLOCK_CONTROL.test(port.name),
  );
  const others = inputs.filter((port) => !clocks.includes(port) && !resets.includes(port));
  // A clock needs two ticks, which a coarse `timescale does not have in 10 ns.
  const period =
    design.precision <= -9 ? "10ns" : new Timebase(design.precision).format(10).replace(" ", "");
  const pass = (cycles: number): string =>
    clocks.length > 0
      ? `await ${clocks[0].access}.posedge(${cycles});`
      : `await sim.wait("${period}");`;
  const setResets = (active: boolean): string[] =>
    resets.map((port) => `${port.access}.value = ${active === isActiveLow(port) ? 0 : 1};`);
  const outputs = ports.filter((port) => port.direction === "output");
  const body = [
    "const { dut } = sim;",
    ...clocks.map((port) => `sim.clock(${port.access}, "${period}");`),
    ...others.map((port) => forEachWord(port, (word) => `${word}.value = 0;`)),
    ...(resets.length > 0 ? ["", ...setResets(true), pass(2), ...setResets(false)] : []),
    pass(10),
    "",
    "// Drive inputs with .value = ..., wait, and put what you expect in place of these lines.",
    ...outputs.map((port) =>
      forEachWord(port, (word) => `console.log(${JSON.stringify(port.label)}, ${word}.logic);`),
    ),
    "expect(sim.now > 0n).to.equal(true);",
  ];
  return `// Run with: ${parts.command.replace(/[\n\r\u2028\u2029]/g, " ")}
import { expect } from "chai";
import { test } from "tsim/tb-api";
import type { ${parts.typeName} } from ${JSON.stringify(parts.typesModule)};

test<${parts.typeName}>("${resets.length > 0 ? "comes out of reset" : "starts"}", async (sim) => {
${body.map((line) => line && `  ${line}`).join("\n")}
});
`;
}

interface Port extends SignalInfo {
  /** With the interface that it lies in. */
  readonly label: string;
  /** The expression that gives it. */
  readonly access: string;
}

/** The signals of an interface port count too: as inputs if its modport says so, and else as outputs. */
function portsOf({ scopes, signals }: DesignInfo): Port[] {
  const top = scopes.findIndex(isTopModule);
  const inputsOf = new Map(
    scopes[top].interfacePorts?.flatMap((port) =>
      port.scopes.map((id) => [id, port.inputs] as const),
    ),
  );
  return signals.flatMap((signal): Port[] => {
    const { name, scope, hidden } = signal;
    const inputs = inputsOf.get(scope);
    if (hidden || (!inputs && (scope !== top || !signal.direction))) return [];
    if (!inputs) return [{ ...signal, label: name, access: `dut${property(name)}` }];
    const holder = scopes[scope].name;
    const path = holder.replace(
      /^(.+?)((?:\[-?\d+\])*)$/,
      (_, base: string, indices: string) => property(base) + indices,
    );
    const isInput = inputs.includes(name) || signal.direction === "input";
    return [
      {
        ...signal,
        direction: isInput ? "input" : "output",
        label: `${holder}.${name}`,
        access: `dut${path}${property(name)}`,
      },
    ];
  });
}

function property(name: string): string {
  return /^[\d"]/.test(propertyKey(name)) ? `[${JSON.stringify(name)}]` : `.${name}`;
}

function isBit({ width, dimensions }: Port): boolean {
  return width === 1 && dimensions.length === 0;
}

function forEachWord({ access, dimensions }: Port, statement: (word: string) => string): string {
  const indices = dimensions.map((_, at) => (at < 3 ? "ijk"[at] : `i${at}`));
  const loops = dimensions.map(({ left, right }, at) => {
    const index = indices[at];
    return `for (let ${index} = ${Math.min(left, right)}; ${index} <= ${Math.max(left, right)}; ${index}++) `;
  });
  return (
    loops.join("") + statement(indices.length > 0 ? `${access}.at(${indices.join(", ")})` : access)
  );
}
