import { expect } from "chai";
import { printNetlist } from "../../../packages/verilog-parser/netlist/print.js";
import { build } from "../../support/elaborate.js";

const linesOf = (source, options) =>
  printNetlist(build(source, options).netlist)
    .split("\n")
    .map((line) => line.trim());

describe("the text of a netlist", () => {
  const DECLARATIONS = `reg [3:0] a; reg signed [3:0] s; reg [0:7] b; reg [7:0] m [1:4]; real r; event e;
    function [3:0] f(input [3:0] x); f = x; endfunction task t(input p, output q); q = p; endtask`;

  for (const [written, printed] of [
    ["b = a + s;", "b = $zext(a, 8) + $zext(s, 8);"],
    ["b = s;", "b = $unsigned($sext(s, 8));"],
    ["a = b >> 1;", "a = $trunc(b >> 32'sd1, 4);"],
    ["a[0] = $signed(a) < s;", "a[0] = $signed(a) < s;"],
    ["a = ~(a & f(a));", "a = ~(a & f(a));"],
    ["m[a][5:4] <= #2 b[a+:2];", "m[a - 1][5:4] <= #(2) b[6 - a +: 2];"],
    ["{a, b[0]} = 5'b1x0z1;", "{a, b[7]} = 5'b1x0z1;"],
    ["r = a * 2.0;", "r = $itor(a) * 2.0;"],
    ["@(posedge a[1] or e) -> e;", "@(posedge a[1] or e) -> e;"],
    ["t(a[0], a[1]);", "t(t.p = a[0], output a[1] = t.q);"],
    ["force a = 1;", "force a = 4'd1;"],
    ["while (a) a = 0;", "while (a) a = 4'd0;"],
    ['$display("a\\n", , a);', '$display("a\\n", , a);'],
  ]) {
    it(`has ${written} as ${printed}`, () => {
      expect(linesOf(`${DECLARATIONS} initial ${written}`)).to.include(`initial ${printed}`);
    });
  }

  it("indents statements, and shows to which if an else belongs", () => {
    const { netlist } = build(`reg a, b;
      always @(a) begin : k if (a) begin if (b) b = 0; end else casez (a) 1'b1: b = 1; endcase end`);
    expect(printNetlist(netlist).replace(/ \/\/ .*/g, "")).to.include(`
  always @(a) begin : k
    if (a) begin
      if (b) b = 1'd0;
    end
    else casez (a)
      1'd1: b = 1'd1;
    endcase
  end`);
  });

  it("writes a shared body with each instance's own names and constants", () => {
    const { netlist } = build(`
      module c #(parameter ID = 0) (input k); integer y;
        task t; y = y + ID; endtask always @(posedge k) t; endmodule
      module top; wire k; genvar g; for (g = 0; g < 200; g = g + 1) begin : b c #(g) u(k); end endmodule`);
    expect(printNetlist(netlist).split("\n\n").at(-1))
      .to.match(/^module top\.b\[199\]\.u;.* with the shared body of top\.b\[0\]\.u$/m)
      .and.include("y = y + $perInstance(32'sd199);")
      .and.include("always @(posedge k) t();");
  });

  it("has a section for each instance, with its declarations and drivers", () => {
    const lines = linesOf(
      `module c #(parameter W = 1) (input [W-1:0] i, output o);
        nand (weak0, pull1) #3 (o, i[0], i[1]); specify (i *> o) = 2; endspecify endmodule
      module top; wire [3:0] n; wand y; reg signed [0:7] m [3:1]; c #(2) u(n[2:1], y); assign #1 n = 9; endmodule`,
      { specify: true },
    );
    expect(lines.map((line) => line.replace(/ \/\/ .*/, ""))).to.include.members([
      "module top;",
      "wand logic y;",
      "logic signed [0:7] m [3:1];",
      "alias u.i = n[2:1];",
      "assign #(1) n = 4'd9;",
      "module top.u;",
      "parameter W = 32'sd2;",
      "input wire logic [1:0] i;",
      "nand (weak0, pull1) #(3) (o, i[0], i[1]);",
      "(i *> o) = (2);",
    ]);
  });
});
