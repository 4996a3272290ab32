import { expect } from "chai";
import { sectionsOf } from "../../../support/stages.js";

const DECLARATIONS = `reg clk; reg [7:0] a, b, t, y; reg [39:0] m [0:3];
  function [7:0] plusB(input [7:0] x); plusB = x + b; endfunction`;

const linesOf = async (code) => (await sectionsOf("lowered", `${DECLARATIONS} ${code}`)).processes;
const factsOf = async (code) =>
  (await linesOf(code)).filter((line) => line.startsWith("// ")).map((line) => line.slice(3));

describe("the class of a process", () => {
  for (const [kind, why, code] of [
    ["combinational", "lists all that it reads", "always @(a or b) y = plusB(a);"],
    ["thread", "does not list what a function reads", "always @(a) y = plusB(a);"],
    ["thread", "reads its own last result", "always @* y = y + a;"],
    ["thread", "prints at a level", "always @* $display(a);"],
    ["thread", "draws a random number at a level", "always @* y = a + $random;"],
    ["clocked", "only waits for edges", "always @(posedge clk or negedge a) y <= #1 b;"],
    ["thread", "waits again", "always @(posedge clk) #1 y = a;"],
    ["thread", "mixes an edge and a level", "always @(posedge clk or a) y <= a;"],
    ["thread", "writes its own clock", "always @(posedge clk) clk = 0;"],
    ["thread", "only observes at an edge", "always @(posedge clk) $display(a);"],
  ]) {
    it(`is ${kind} if it ${why}`, async () => {
      expect((await linesOf(code))[0]).to.equal(`${kind}: always at 2`);
    });
  }
});

describe("what a process touches", () => {
  it("is the bits of a constant select, and all words for a computed index", async () => {
    expect(
      await factsOf("always @(posedge clk) begin m[1][35:3] <= a[5]; y <= #1 m[b[1:0]]; end"),
    ).to.eql([
      "runs @(posedge clk)",
      "reads a[5], b[1:0], m",
      "updates m[1][35:3]",
      "updates after a delay y",
      "has the traits postpones",
    ]);
  });

  it("includes what its functions read, its temporaries, and the bits that it writes twice", async () => {
    expect(
      await factsOf("always @(a or b or t) begin t = plusB(a); y = 0; if (t[0]) y[3:2] = 1; end"),
    ).to.eql([
      "runs on a change of a, b, t",
      "reads a, b, t[0]",
      "writes t, y",
      "may glitch y[3:2]",
      "has the temporaries t",
    ]);
  });
});

describe("a process that lowering adds or cuts up", () => {
  it("waits for the arguments of a $monitor", async () => {
    expect(await factsOf("initial $monitor(a, $time, b[0]);")).to.include(
      "runs on a change of a, b[0]",
    );
  });

  it("runs an $async PLA task again when its inputs change", async () => {
    const lines = await linesOf("reg [7:0] p [0:0]; initial $async$and$array(p, a, clk);");
    expect(lines).to.include("@(p[0] or a)");
  });

  it("has a fork for each thousand statements of a long block", async () => {
    const lines = await linesOf(`initial begin ${"y = a; ".repeat(2001)} end`);
    expect(lines.filter((line) => line === "fork")).to.have.length(3);
  });
});
