import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findResets } from "../../packages/cli/scaffold/resets.js";
import { buildNetlist } from "../../packages/verilog-parser/index.js";
import { folderWith, tsim } from "../support/cli.js";

const design = (body) => `module top (input clk, r, en, output reg [3:0] q); ${body} endmodule`;
const flop = (events, test) => `always @(${events}) if (${test}) q <= 0; else if (en) q <= q + 1;`;
const LEAF = ` module leaf (input clk, r, en); reg q; ${flop("posedge clk or posedge r", "r")} endmodule`;

describe("init's resets", () => {
  const cases = [
    [design(flop("posedge clk or negedge r", "!r")), "low, asynchronous"],
    [design(flop("posedge r or negedge clk", "r == 1")), "high, asynchronous"],
    [design("leaf u (clk, ~r, en);") + LEAF, "low, asynchronous"],
    [design("wire a, b = !a; not (a, r); leaf u (clk, b, en);") + LEAF, "high, asynchronous"],
    [design(flop("posedge clk", "r == 1'b0")), "low"],
    [design("always @(posedge clk) begin if (r) q <= q + 1; else q <= 0; end"), "low"],
  ];
  for (const [text, expected] of cases) {
    it(`are ${expected} in ${text}`, async () => {
      const { netlist } = await buildNetlist({ files: [join(folderWith({ "a.v": text }), "a.v")] });
      const found = [...findResets(netlist)].map(
        ([name, { activeLow, asynchronous }]) =>
          `${name}: ${activeLow ? "low" : "high"}${asynchronous ? ", asynchronous" : ""}`,
      );
      expect(found).to.eql([`r: ${expected}`]);
    });
  }

  it("go by the edge, whatever the name suggests", async () => {
    const text = design(flop("posedge clk or negedge r", "!r")).replace(/\br\b/g, "rst");
    const folder = folderWith({ "top.v": text });
    await tsim(folder, "init top.v");
    expect(readFileSync(join(folder, "tb.ts"), "utf8")).to.match(/rst.value = 0[^]*rst.value = 1/);
    const run = await tsim(folder, "top.v --tb tb.ts -Werror");
    expect(run).to.include({ status: 0, stdout: "q 4'b0000\n" });
  });
});
