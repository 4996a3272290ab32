import { expect } from "chai";
import { sectionsOf } from "../../../support/stages.js";

const modelsOf = async (source, options = {}) =>
  (await sectionsOf("lowered", source, options)).models;

describe("what leaves the generated code for a model", () => {
  it("is not a net whose drivers are all strong", async () => {
    expect(await modelsOf("reg a, e; wire w; nand (w, a, e); assign w = a;")).to.equal(undefined);
  });

  it("is only the bits that a switch joins", async () => {
    const models = await modelsOf("reg [3:0] a; wire [3:0] v = a; wire w; tran (v[2], w);");
    expect(models.filter((line) => !line.startsWith("reads"))).to.eql([
      "island at 1",
      "writes v[2], w",
    ]);
  });

  it("is a module's paths and timing checks, if specify blocks are on", async () => {
    const source = `module c(input i, k, output o); assign o = !i;
        specify (i => o) = 2; $setup(i, posedge k, 1); endspecify
      endmodule
      module top; reg a, clk; wire y; c u(a, clk, y); endmodule`;
    expect(await modelsOf(source)).to.equal(undefined);
    expect(await modelsOf(source, { specify: true })).to.include.members([
      "paths at 2",
      "timing check at 2",
      "reads a, clk",
    ]);
  });
});
