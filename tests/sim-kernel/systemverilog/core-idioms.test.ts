// What processors and their benches lean on.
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
