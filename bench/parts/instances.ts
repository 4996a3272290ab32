// Designs of many instances, from the sources to their first cycles, against Icarus.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { medianOf } from "../measure.js";
import { buildIcarus, commonDigest } from "../peers.js";
import { megabytes, seconds, type Section, table, type Target, times } from "../report.js";
import { freshFolder, progress, type Settings, tsim } from "../settings.js";
import { type Design, DESIGNS, designArguments, WORKLOADS } from "../workloads.js";

interface Case {
  readonly name: string;
  /** The most of Icarus's time that tsim should take, and the most memory. */
  readonly ratio: number;
  readonly megabytes?: number;
  prepare(settings: Settings): Design;
}

/** A chain of instances, which runs for twelve cycles. */
function chain(settings: Settings, module: string, instance: string, count: number): Design {
  const length = settings.quick ? count / 10 : count;
  const file = join(freshFolder(settings), "bench.v");
  writeFileSync(
    file,
    `${module}
module bench;
  reg clk = 0, rst = 1;
  always #5 clk = ~clk;
  wire [31:0] link [0:${length}];
  assign link[0] = 1;
  genvar n;
  for (n = 0; n < ${length}; n = n + 1) begin : stage
    ${instance} u (.clk(clk), .rst(rst), .in(link[n]), .out(link[n + 1]));
  end
  initial begin #22 rst = 0; #100 $display("digest %h", link[${length}]); $finish(0); end
endmodule
`,
  );
  return { files: [file], top: "bench", parameters: {}, plusargs: [] };
}

function longModel(): string {
  const each = (line: (n: number) => string): string =>
    Array.from({ length: 256 }, (_, n) => line(n)).join("\n");
  const r = (n: number): string => `r${n % 256}`;
  const next = (n: number): string =>
    `(${r(n + 1)} + ${r(n + 7)} * 3) ^ (${r(n + 31)} >> 2) ^ (in & ${r(n + 90)} | ~${r(n + 128)}) + 32'd${77 * n}`;
  return `module model(input clk, input rst, input [31:0] in, output [31:0] out);
${each((n) => `reg [31:0] ${r(n)};`)}
always @(posedge clk) begin
${each((n) => `${r(n)} <= rst ? 32'd${n} : ${next(n)};`)}
end
assign out = r0 ^ r100;
endmodule`;
}

const CASES: readonly Case[] = [
  {
    name: "2,000 small cores that differ in an id",
    ratio: 0.5,
    megabytes: 300,
    prepare: (settings) =>
      chain(settings, readFileSync(join(DESIGNS, "core.v"), "utf8"), "core #(.ID(n))", 2000),
  },
  {
    name: "200 models of 256 long statements",
    ratio: 0.5,
    megabytes: 250,
    prepare: (settings) => chain(settings, longModel(), "model", 200),
  },
  {
    name: "`mesh100`, a run of no length",
    ratio: 0.4,
    prepare(settings) {
      const mesh = WORKLOADS.find(({ name }) => name === (settings.quick ? "mesh10" : "mesh100"));
      return { ...mesh!.prepare(freshFolder(settings)), plusargs: ["+cycles=0"] };
    },
  },
];

export async function instances(settings: Settings): Promise<Section> {
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const { name, prepare, ...most } of CASES) {
    progress(name);
    const design = prepare(settings);
    const theirs = await medianOf(settings.runs, async () => {
      const icarus = await buildIcarus(settings, design);
      const run = await icarus.run(design.plusargs);
      const { build } = icarus;
      return {
        ...run,
        seconds: build.seconds + run.seconds,
        megabytes: Math.max(build.megabytes, run.megabytes),
      };
    });
    const ours = await medianOf(settings.runs, () =>
      tsim(settings, [...designArguments(design), ...design.plusargs]),
    );
    commonDigest(name, { Icarus: theirs, tsim: ours });
    const ratio = ours.seconds / theirs.seconds;
    rows.push([
      name,
      seconds(ours.seconds),
      seconds(theirs.seconds),
      times(ratio),
      megabytes(ours.megabytes),
      megabytes(theirs.megabytes),
    ]);
    targets.push({
      what: name,
      target: `at most ${most.ratio}x Icarus`,
      measured: times(ratio),
      met: ratio <= most.ratio,
    });
    if (most.megabytes === undefined) continue;
    const measured = megabytes(ours.megabytes);
    targets.push({
      what: name,
      target: `at most ${most.megabytes} MB`,
      measured,
      met: ours.megabytes <= most.megabytes,
    });
  }
  const header = ["Design", "tsim", "Icarus", "tsim ÷ Icarus", "Memory: tsim", "Icarus"];
  return { markdown: table(header, rows), targets };
}
