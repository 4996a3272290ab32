// What processors and their benches lean on.
import { expect } from "chai";
import { runAssertions } from "../../support/assertions.js";
import { expectLines } from "../../support/modes.js";

const sv = (text) => `\`begin_keywords "1800-2017"\n${text}`;

describe("a flip-flop whose asynchronous reset is tied", () => {
  const design = `
    module flop (input clk, input rst_n, output reg q);
      always @(posedge clk or negedge rst_n) if (!rst_n) q <= 0; else q <= 1;
    endmodule
    module top;
      wire low = 0;
      wire [2:0] q;
      flop a (low, low, q[2]), b (1'b0, 1'b0, q[1]), c (1'b0, 1'b1, q[0]);
      initial #1 $display("%b", q);
    endmodule`;
  it("is reset at time 0 in SystemVerilog", () => expectLines(sv(design), ["00x"]));
  it("stays X in Verilog, as in Icarus", () => expectLines(design, ["xxx"]));
});

describe("assertions that a macro writes", () => {
  it("are named and reported by the line that uses the macro", async () => {
    const { tallies, texts } = await runAssertions(`
      \`define COMPLAIN $error("no")
      \`define CHECK(x) assert property (@(posedge clk) x) else \`COMPLAIN;
      reg clk = 0, good = 1;
      \`CHECK(good)
      \`CHECK(!good)
      initial #1 clk = 1;`);
    expect(tallies).to.have.keys("top.assert@5", "top.assert@6");
    expect(texts).to.have.length(1);
    expect(texts[0]).to.match(/in a macro, used at bench\.v:6:7/);
  });
});
