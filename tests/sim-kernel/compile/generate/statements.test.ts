import { expect } from "chai";
import { expectLines } from "../../../support/modes.js";
import { inspect } from "../../../support/stages.js";

describe("the short path of a tree of operators", () => {
  it("gives way to four states when an operand has an X or Z, and only then", () =>
    expectLines(
      `reg [3:0] a, b, c; wire [3:0] y = (a & b) | c, z = (b & c) | a, sum = a + b - c;
      task show(input [11:0] v); begin {a, b, c} = v; #1 $display("%b %b %b", y, z, sum); end endtask
      initial begin show(12'h6c1); show(12'bxx1z_0110_0001); show(12'h6c1); end`,
      ["0101 0110 0001", "0x11 xx1x xxxx", "0101 0110 0001"],
      { "short paths": 3 },
    ));

  it("shares the four-state form between trees of one shape", async () => {
    const { dump } = await inspect(
      `reg [3:0] a, b, c; wire [3:0] y = (a & b) | c, z = (b & c) | a, sum = a + b - c;`,
      { stage: "wasm" },
    );
    expect(dump.match(/^\(func \$four-state_form/gm)).to.have.length(2);
  });
});

describe("a condition that is asked of each operand", () => {
  it("takes X as neither true nor false", () =>
    expectLines(
      `task show(input a, b); begin
        if (a && !b) $write("y"); else $write("n");
        if (!(a || b)) $display("y"); else $display("n");
      end endtask
      initial begin show(1, 0); show(1, 1'bx); show(0, 0); show(0, 1'bz); end`,
      ["yn", "nn", "ny", "nn"],
      { "split conditions": 2 },
    ));
});

describe("a choice under an unknown condition", () => {
  it("makes X of two Zs, folded or not", () =>
    expectLines(
      `reg c; reg [3:0] a = 4'b01zz, b = 4'b00z1;
      initial #1 $display("%b %b", c ? a : b, 1'bx ? 4'b01zz : 4'b00z1);`,
      ["0xxx 0xxx"],
      { "choices without a branch": 1 },
    ));
});

describe("a case of constants", () => {
  it("takes the default for gaps, X and Z, and keeps the old value if there is none", () =>
    expectLines(
      `reg [2:0] s; reg [39:0] y; reg z; reg [1:0] kept;
      always @* case (s)
        0: begin y = 40'h11_0000_0001; z = 0; end
        1, 5: begin y = 2; z = 1'bz; end
        2: begin y = 3; z = 1; end
        4, 0: begin y = 4; z = 0; end
        default: begin y = 9; z = 1'bx; end
      endcase
      always @* case (s) 0: kept = 3; 1: kept = 2; 2: kept = 1; 3: kept = 0; endcase
      task show(input [2:0] v); begin s = v; #1 $display("%0h %b %0d", y, z, kept); end endtask
      initial begin #1 show(0); show(5); show(3); show(1); show(3'b00z); show(7); end`,
      ["1100000001 0 3", "2 z 3", "9 x 0", "2 z 2", "9 x 2", "9 x 2"],
      { "lookup tables": 2 },
    ));
});

describe("a jump table", () => {
  const bench = (keyword, labels, subjects) => `task show(input [15:0] s);
      ${keyword} (s) ${labels.map((label, arm) => `${label}: $display("${arm}");`).join(" ")} default: $display("none"); endcase
    endtask
    initial begin ${subjects.map((subject) => `show(${subject});`).join(" ")} end`;

  it("takes the first arm of a label, and the default below, between and above the labels", () =>
    expectLines(
      bench("case", [2, 3, 5, 3, 6, 7], [3, 7, 1, 4, 8]),
      ["1", "5", "none", "none", "none"],
      { "jump tables": 1 },
    ));

  it("searches labels that lie far apart", () =>
    expectLines(
      bench("case", [1, 900, 7000, 20000, 41000, 65535], [65535, 1, 7000, 20000, 7001]),
      ["5", "0", "2", "3", "none"],
      { "jump tables": 1 },
    ));

  it("spells wildcards out, and leaves an unknown subject to the tests", () =>
    expectLines(
      bench("casez", ["4'b1???", "4'b01??", "4'b000x"], [9, 6, 1, "4'b0z11", "4'b000x", "4'bx000"]),
      ["0", "1", "none", "1", "2", "none"],
      { "jump tables": 1 },
    ));
});

describe("a call of a small function", () => {
  it("is put in place, with its early exit, and as an argument of itself", () =>
    expectLines(
      `function [3:0] clip(input [3:0] x); begin clip = 9; if (x > 9) disable clip; clip = x + 1; end endfunction
      reg [3:0] a = 12, b = 2; initial #1 $display("%0d %0d", clip(a), clip(clip(b)));`,
      ["9 4"],
      { "inlined calls": 3 },
    ));

  it("stays a call if the function writes outside itself, or recurses", () =>
    expectLines(
      `integer n = 0, three = 3;
      function note(input x); begin n = n + 1; note = x; end endfunction
      function automatic integer sum(input integer k); sum = k ? k + sum(k - 1) : 0; endfunction
      initial #1 $display("%b %0d", note(1), sum(three));`,
      ["1 6"],
      { "inlined calls": 0 },
    ));
});
