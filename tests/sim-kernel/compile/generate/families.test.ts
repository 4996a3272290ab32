import { expect } from "chai";
import { expectLines } from "../../../support/modes.js";
import { inspect } from "../../../support/stages.js";

describe("a design of many partitions", () => {
  const ring = `
    module partition #(parameter [63:0] KEY = 0) (input clk, input [63:0] in, output reg [63:0] out);
      reg [63:0] past [0:7]; reg [2:0] at = 0; integer i;
      initial begin out = KEY; for (i = 0; i < 8; i = i + 1) past[i] = i; end
      wire [63:0] mixed = ${Array.from({ length: 12 }, (_, n) => `({in, in} >> ${5 * n + 1}) * ${2 * n + 3}`).join(" ^ ")};
      always @(posedge clk) begin out <= mixed + past[at] + KEY; past[at] <= in; at <= at + in[2:0]; end
    endmodule
    module top;
      reg clk = 0; wire [63:0] link [0:39]; genvar n;
      for (n = 0; n < 40; n = n + 1) partition #(n * 64'h1_0000_0007) t(clk, link[n], link[(n + 1) % 40]);
      initial begin $dumpvars; repeat (20) #1 clk = !clk; #1 $display("%h", link[0]); end
    endmodule`;

  it("prints and dumps the same with its code shared", async () => {
    const [shared, plain] = [
      await inspect(ring),
      await inspect(ring, { compile: { optimize: false } }),
    ];
    expect(shared.counts).to.include({ partitions: 40, "per-instance constants": 1 });
    expect(shared.counts["uses of shared functions"]).to.be.at.least(3 * 40);
    expect(plain.counts).to.include({ partitions: 40, "shared functions": 0 });
    expect(shared.counts["bytes of code"]).to.be.below(plain.counts["bytes of code"] / 5);
    expect(shared.printed)
      .to.match(/^[0-9a-f]{16}$/m)
      .and.equal(plain.printed);
    const changes = ({ read }) => read("dump.vcd").split("$enddefinitions")[1];
    expect(changes(shared)).to.equal(changes(plain));
  });
});

describe("a family", () => {
  const design = (bench) => `
    module stage(input clk, input [7:0] d, output reg [7:0] q); always @(posedge clk) q <= d + 1; endmodule
    module top; reg clk = 0; wire [7:0] a, b, c, d; stage s(clk, 8'd0, a), t(clk, a, b), u(clk, b, c), v(clk, c, d);
      initial begin repeat (8) #1 clk = !clk; #1 $display("%0d", d); end ${bench}
    endmodule`;
  const commitsOf = async (bench) => {
    const { dump, lines } = await inspect(design(bench), {
      stage: "wasm",
      compile: { partitionAll: true },
    });
    return { lines, functions: dump.match(/(?<=^\(func \$commit_)[\w.]+/gm) };
  };

  it("leaves out a member whose stores have other listeners", async () => {
    expect(await commitsOf("")).to.eql({ lines: ["4"], functions: ["top.s"] });
    expect(await commitsOf("wire [7:0] seen = ~b;")).to.eql({
      lines: ["4"],
      functions: ["top.s", "top.t"],
    });
  });

  it("holds the threads of a body with many instances, each with its own constant and wait list", () =>
    expectLines(
      `module one #(parameter ID = 0) (input go); initial begin @(posedge go) $display("%m %0d", ID); end endmodule
      module top; reg [15:0] go = 0; genvar g;
        for (g = 0; g < 16; g = g + 1) begin : b one #(100 + g) u(go[g]); end
        initial begin #1 go[11] = 1; #1 go[2] = 1; end
      endmodule`,
      ["top.b[11].u 111", "top.b[2].u 102"],
      { "shared functions": 1, "uses of shared functions": 16 },
    ));
});
