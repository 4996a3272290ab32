// The testbench that `tsim init` writes: it clocks the design, resets it and checks its outputs.
import { type DesignInfo, type SignalInfo, Timebase } from "../../sim-kernel/index.js";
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
  const ports = design.signals.filter(
    ({ scope, direction, hidden, dimensions }) =>
      design.scopes[scope].parent === undefined && direction && !hidden && dimensions.length === 0,
  );
  const inputs = ports.filter((port) => port.direction === "input" && !port.driven);
  const resets = inputs.filter(
    ({ name, width }) => width === 1 && (RESET.test(name) || parts.resets.get(name)?.asynchronous),
  );
  const isActiveLow = ({ name }: SignalInfo): boolean =>
    parts.resets.get(name)?.activeLow ?? ACTIVE_LOW.test(name);
  const clocks = inputs.filter(
    (port) =>
      port.width === 1 &&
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
      ? `await ${dut(clocks[0])}.posedge(${cycles});`
      : `await sim.wait("${period}");`;
  const setResets = (active: boolean): string[] =>
    resets.map((port) => `${dut(port)}.value = ${active === isActiveLow(port) ? 0 : 1};`);
  const outputs = ports.filter((port) => port.direction === "output");
  const body = [
    "const { dut } = sim;",
    ...clocks.map((port) => `sim.clock(${dut(port)}, "${period}");`),
    ...others.map((port) => `${dut(port)}.value = 0;`),
    ...(resets.length > 0 ? ["", ...setResets(true), pass(2), ...setResets(false)] : []),
    pass(10),
    "",
    "// Drive inputs with .value = ..., wait, and put what you expect in place of these lines.",
    ...outputs.map((port) => `console.log(${JSON.stringify(port.name)}, ${dut(port)}.logic);`),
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

function dut({ name }: SignalInfo): string {
  return /^[\d"]/.test(propertyKey(name)) ? `dut[${JSON.stringify(name)}]` : `dut.${name}`;
}
