// Which instances still share a body once the design is lowered, and that each keeps its own values.
import { expect } from "chai";
import { expectLines } from "../../../support/modes.js";
import { inspect, sectionsOf } from "../../../support/stages.js";

/** Instances `b[0].u` and so on, whose ID is their number unless `id` says otherwise. */
const design = (body, { count = 8, id = "g", bench = "" } = {}) => `
  module c #(parameter ID = 0) (input clk); reg [7:0] q = 0; ${body} endmodule
  module top; reg clk = 0; genvar g;
    for (g = 0; g < ${count}; g = g + 1) begin : b c #(${id}) u(clk); end
    initial begin #1 clk = 1; ${bench} #1 $display("%0d %0d", b[1].u.q, b[${count - 1}].u.q); end
  endmodule`;

/** For each shared body, the numbers of its instances, as in "0 2 4". */
async function sharersOf(source) {
  const lines = (await sectionsOf("lowered", source))["shared bodies"];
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
