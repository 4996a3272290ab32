import { expect } from "chai";
import { parseCompileArguments } from "../../packages/verilog-parser/index.js";
import { systemVerilog } from "../support/assertions.js";
import { runBench } from "../support/bench.js";
import { folderWith } from "../support/cli.js";

const linesOf = async (source, zeroInit) =>
  (await runBench(source, { sources: { zeroInit } })).lines;

describe("--zero-init", () => {
  it("starts variables of every kind at 0, and leaves nets and given values", async () => {
    const source = systemVerilog(`
      logic [39:0] v; logic [3:0] m [300]; integer i; wire w; logic [1:0] given = 2'b1x;
      struct { logic [1:0] a; logic [1:0] b = 2; } s;
      function automatic logic [1:0] f(); logic [1:0] t; return t; endfunction
      initial begin
        automatic logic [1:0] own;
        $display("%h %h %0d %b %b %b %b %b %b", v, m[299], i, w, given, s.a, s.b, f(), own);
      end`);
    expect(await linesOf(source, true)).to.eql(["0000000000 0 0 z 1x 00 10 00 00"]);
    expect(await linesOf(source, false)).to.eql(["xxxxxxxxxx x x z 1x xx 10 xx xx"]);
  });

  it("runs blocks that wait for levels once, and none that wait for edges or events", async () => {
    const source = `
      module invert(input a, output reg y, z); always @* y = ~a; always begin @(a) z <= ~a; end endmodule
      module top;
        reg a; wire [8:0] y, z; event e; invert u [8:0] (a, y, z);
        always @(e) $display("event"); always @(negedge a) $display("edge");
        initial begin a = 0; #1 $display("%b %b", y, z); end
      endmodule`;
    expect(await linesOf(source, true)).to.eql(["111111111 111111111"]);
  });

  it("is what other tools' options for a start at 0 mean", () => {
    const read = (words) =>
      parseCompileArguments(["-f", `${folderWith({ "a.f": words })}/a.f`]).options.zeroInit;
    for (const words of ["+vcs+initreg+0", "-xminitialize 0", "--x-initial 0", "--zero-init"])
      expect(read(words), words).to.equal(true);
    expect(read("--x-initial unique")).to.equal(undefined);
    for (const words of ["+vcs+initreg+1", "-xminitialize 1"])
      expect(() => read(words), words).to.throw("--zero-init");
  });
});
