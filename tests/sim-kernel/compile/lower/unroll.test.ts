import { expect } from "chai";
import { expectLines } from "../../../support/modes.js";
import { inspect, sectionsOf } from "../../../support/stages.js";

describe("unrolling a loop", () => {
  it("keeps selects out of range, early exits and the last value of the variable", () =>
    expectLines(
      `reg [3:0] a; reg [5:0] y; integer i, first;
      always @(a) begin
        for (i = -1; i < 5; i = i + 1) y[i + 1] = a[i];
        begin : search for (first = 3; first >= 0; first = first - 1) if (a[first]) disable search; end
      end
      initial begin
        #1 a = 4'b0110; #1 $display("%b %0d %0d", y, i, first);
        a = 0; #1 $display("%0d", first);
      end`,
      ["x0110x 5 2", "-1"],
      { "unrolled loops": 2 },
    ));

  it("is not done if the body, or a function that it calls, changes the variable", () =>
    expectLines(
      `integer i, n; event go;
      function skip(input x); begin i = i + 1; skip = x; end endfunction
      always @(go) begin n = 0; for (i = 0; i < 6; i = i + 1) n = n + skip(1); $display("%0d", n); end
      initial #1 -> go;`,
      ["3"],
      { "unrolled loops": 0 },
    ));

  it("follows an inner bound that depends on the outer variable, and a variable that wraps", () =>
    expectLines(
      `function integer count(input x); integer i, j; reg [2:0] k;
        begin
          count = 0;
          for (i = 0; i < 4; i = i + 1) for (j = 0; j < i; j = j + 1) count = count + x;
          for (k = 6; k != 1; k = k + 1) count = count + 100 * k;
        end
      endfunction
      reg one = 1; initial #1 $display("%0d", count(one));`,
      ["1306"],
      { "unrolled loops": 6 },
    ));

  it("gives each pass constant selects, and still assigns the variable", async () => {
    const { processes } = await sectionsOf(
      "lowered",
      `reg [1:0] a, y; integer i; always @(a) for (i = 0; i < 2; i = i + 1) y[i] = a[1 - i];`,
    );
    expect(processes.slice(-7, -1).join(" ")).to.equal(
      "@(a) begin i = 32'sd0; y[0] = a[1]; i = 32'sd1; y[1] = a[0]; i = 32'sd2;",
    );
  });

  it("is not done in an initial block, with many passes, or if the variable is forced", () =>
    expectLines(
      `integer i, j, k, n = 0; event go;
      always @(go) for (j = 0; j < 5000; j = j + 1) n = n + 1;
      always @(go) for (k = 0; k < 2; k = k + 1) n = n + 1;
      initial begin for (i = 0; i < 2; i = i + 1) n = n + 1; force k = 2; #1 -> go; #1 $display("%0d", n); end`,
      ["5002"],
      { "unrolled loops": 0 },
    ));
});

describe("nested loops", () => {
  it("stay loops where the passes of the inner ones add up to too much", async () => {
    const { lines, counts } = await inspect(`reg clock = 0; reg [7:0] m [0:63][0:511]; integer i, j;
      always @(posedge clock) for (i = 0; i < 64; i = i + 1) for (j = i; j < 512; j = j + 1) m[i][j] = j;
      initial begin #1 clock = 1; #1 $display("%0d %0d", m[63][300], m[63][3]); end`);
    expect([lines, counts["unrolled loops"]]).to.eql([["44 x"], 0]);
  });
});
