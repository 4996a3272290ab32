// Which instances still share a body once the design is lowered, and that each keeps its own values.
import { expect } from "chai";
import { expectLines } from "../../../support/modes.js";
import { inspect, sectionsOf } from "../../../support/stages.js";

/** Instances `b[0].u` and so on, whose ID is their number unless `id` says otherwise. */
const design = (body, { count = 8, id = "g", bench = "" } = {}) => `
  module c #(parameter ID = 0) (input clk); reg [7:0] q = 0; ${body} endmodule
  module top; reg clk = 0; reg [7:0] outer = 0; genvar g;
    for (g = 0; g < ${count}; g = g + 1) begin : b c #(${id}) u(clk); end
    initial begin #1 clk = 1; ${bench} #1 $display("%0d %0d", b[1].u.q, b[${count - 1}].u.q); end
  endmodule`;

/** For each shared body, the numbers of its instances, as in "0 2 4". */
async function sharersOf(source, options = {}) {
  const lines = (await sectionsOf("lowered", source, options))["shared bodies"] ?? [];
  const bodies = lines
    .join("\n")
    .split(/^module c$/m)
    .slice(1);
  return bodies.map((text) => text.match(/(?<=^b\[)\d+/gm).join(" "));
}

const ADDS = "always @(posedge clk) q <= q + ID;";

describe("a shared body", () => {
  it("is analysed once for instances with equal parameters", () =>
    expectLines(design(ADDS, { count: 3, id: 5 }), ["5 5"], {
      "bodies still shared": 1,
      "instances of those": 3,
      "per-instance constants": 0,
      "processes that reuse an analysis": 4,
    }));

  it("takes a parameter that is only a value as a constant of each instance", async () => {
    const source = design("wire [7:0] n = 3 * ID + 1; always @(posedge clk) q <= n + ID;");
    await expectLines(source, ["5 29"], { "instances of those": 8, "per-instance constants": 2 });
    expect((await sectionsOf("lowered", source))["shared bodies"].at(-1)).to.equal(
      "b[7].u: $perInstance(8'd22), $perInstance(32'd7)",
    );
  });

  it("is analysed again where two ports of an instance are one signal", () =>
    expectLines(
      `module c(input [3:0] a, output reg [3:0] y, z); always @* begin y = 1; z = a; end endmodule
      module top; reg [3:0] in; wire [3:0] fed, p, q, r; c u(in, , p), v(fed, fed, q), w(in, , r);
        initial begin #1 in = 2; #1 $display("%0d %0d", p, r); end
      endmodule`,
      ["2 2"],
      { "instances of those": 3, "combinational blocks": 3, "processes analysed": 3 },
    ));
});

describe("instances split", () => {
  it("if there are few, and their parameters differ", async () => {
    expect(await sharersOf(design(ADDS, { count: 4, id: "g % 2" }))).to.eql(["0 2", "1 3"]);
  });

  for (const [where, body, printed] of [
    ["a width", "reg [ID:0] w = -1; always @(posedge clk) q <= w;", "3 3"],
    ["a generate condition", "if (ID) always @(posedge clk) q <= 6;", "6 6"],
    ["a condition that is folded", "always @(posedge clk) if (ID) q <= 6;", "6 6"],
    ["a select", "always @(posedge clk) q[ID] <= 1;", "2 2"],
    ["a delay", "initial #(ID) q = 6;", "6 6"],
    [
      "a loop's bound",
      "integer i; always @(posedge clk) for (i = 0; i <= ID; i = i + 1) q = q + 2;",
      "4 4",
    ],
  ]) {
    it(`by a parameter in ${where}`, async () => {
      const source = design(body, { id: "g % 2" });
      expect(await sharersOf(source)).to.eql(["0 2 4 6", "1 3 5 7"]);
      expect((await inspect(source)).lines).to.eql([printed]);
    });
  }

  it("wholly, if a name leaves the module", async () => {
    expect(await sharersOf(design("always @(posedge clk) q <= top.outer;", { id: 0 }))).to.eql([]);
  });
});

describe("an instance is expanded", () => {
  for (const [why, bench, printed] of [
    ["its task is called from outside", "b[1].u.set;", "101 7"],
    ["its variable is forced", "force b[1].u.q = 9;", "9 7"],
  ]) {
    it(`alone, with its own constants, if ${why}`, async () => {
      const source = design(`${ADDS} task set; q = 100; endtask`, { bench });
      expect(await sharersOf(source)).to.eql(["0 2 3 4 5 6 7"]);
      await expectLines(source, [printed]);
    });
  }

  for (const [why, body, options] of [
    ["a $monitor", "initial $monitor(q);"],
    ["a drive strength", "wire w; assign (weak0, weak1) w = clk;"],
    ["code coverage", ADDS, { compile: { codeCoverage: true } }],
  ]) {
    it(`for ${why}`, async () => {
      const { counts } = await inspect(design(body), options);
      expect(counts).to.include({ "instances that share a body": 8, "instances of those": 0 });
    });
  }
});
