// --help, --version, check, types and init.
import { expect } from "chai";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, root, start, tsim } from "../support/cli.js";

const DESIGN = String.raw`module leaf #(parameter N = 1) (input clk); reg [3:0] state; endmodule
module my_top (input aclk, input clk_en, input aresetn, input [3:0] \d"*/ , output reg [3:0] q);
  reg [7:0] mem [0:3];
  always @(posedge aclk) q <= aresetn ? q + \d"*/  + 4'd1 : 4'd0;
  genvar i;
  generate for (i = 0; i < 2; i = i + 1) begin : tile leaf u (aclk); end endgenerate
endmodule`;

describe("tsim", () => {
  it("--version and --help print to standard output", async () => {
    const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
    expect(await tsim(root, "--version")).to.include({ status: 0, stdout: `tsim ${version}\n` });
    expect((await tsim(root, "--help")).stdout).to.match(
      /--tb FILE[^]*--top NAME[^]*check[^]*Exit status/,
    );
    expect((await tsim(root, "types --help")).stdout).to.include("Usage: tsim types");
  });

  it("warns of a design that is run with no bench", async () => {
    const folder = folderWith({ "top.v": DESIGN, "bench.v": "module bench; endmodule" });
    expect((await tsim(folder, "top.v")).stderr).to.include("nothing drives the inputs of my_top");
    expect((await tsim(folder, "top.v bench.v")).stderr).to.equal("");
  });

  it("check runs nothing", async () => {
    const folder = folderWith({
      "good.v": "module a; initial $fatal; endmodule",
      "bad.v": "module a; b c(); endmodule",
    });
    expect(await tsim(folder, "check good.v")).to.include({ status: 0, output: "a: no errors\n" });
    expect((await tsim(folder, "check bad.v")).status).to.equal(2);
  });

  it("init writes a testbench that runs, and overwrites nothing", async () => {
    const folder = folderWith({ "top.v": DESIGN, "tsconfig.json": "mine" });
    expect((await tsim(folder, "init top.v")).stderr).to.include("kept tsconfig.json");
    expect(readFileSync(join(folder, "tsconfig.json"), "utf8")).to.equal("mine");
    expect(await tsim(folder, "top.v --tb tb.ts")).to.include({ status: 0, stdout: "q 4'b1010\n" });
    expect((await tsim(folder, "types top.v --out my_top.types.ts")).status).to.equal(0);
    expect((await tsim(folder, "types top.v --out tb.ts")).stderr).to.include(
      "not one written by tsim types",
    );
  });

  it("types makes a misspelt name a compile error", async () => {
    const folder = folderWith({ "top.v": DESIGN });
    await tsim(folder, "init top.v");
    mkdirSync(join(folder, "node_modules/@types"), { recursive: true });
    symlinkSync(root, join(folder, "node_modules/tsim"));
    symlinkSync(join(root, "node_modules/@types/chai"), join(folder, "node_modules/@types/chai"));
    writeFileSync(
      join(folder, "more.ts"),
      String.raw`import { Queue, test } from "tsim/tb-api";
      import type { MyTop } from "./my_top.types.js";
      test<MyTop>("typed", (sim) => {
        const { dut } = sim;
        dut['d"*/'].value = dut.tile[dut.q.value].u.N.value + dut.mem.at(0).bit(1).value + dut.q.slice(2, 1).sampledSigned;
        new Queue<number>(sim);
        dut.tile[0].u.stat;
      });
      test("untyped", (sim) => (sim.dut.any.name[2].at(1).value = "8'hzz"));`,
    );
    const { stdout } = await start(folder, process.execPath, [
      join(root, "node_modules/typescript/bin/tsc"),
    ]).ended;
    expect(stdout).to.match(/^more.ts\(7,\d+\).* Did you mean 'state'\?\n$/);
  });
});
