import { expect } from "chai";
import { Cell } from "../../../../packages/sim-kernel/image/abi.js";
import { sectionsOf } from "../../../support/stages.js";

/** From what lies in memory to its distance from the end of the fixed cells. */
async function offsetsOf(source) {
  const { memory } = await sectionsOf("layout", source);
  const rows = memory.map((line) => line.split(": "));
  return Object.fromEntries(rows.map(([address, what]) => [what, address - Cell.end]));
}

describe("the layout of memory", () => {
  it("gives a limb to each 32 bits of a word, and nothing to an alias", async () => {
    const offsets = await offsetsOf(
      "reg a; wire copy = a; reg [32:0] b; reg [39:0] m [0:2]; real r; reg z;",
    );
    expect(offsets).to.include({ a: 0, b: 8, m: 24, r: 72, z: 80 }).and.not.have.property("copy");
  });

  it("puts large arrays after the other signals, and the schedule's cells after those", async () => {
    const offsets = await offsetsOf(
      "reg big [0:999]; reg clk, q; wire n = !q; always @(posedge clk) q <= n; initial @(clk);",
    );
    expect(Object.keys(offsets).filter((what) => !what.startsWith("a byte"))).to.eql([
      "clk",
      "q",
      "n",
      "big",
      "shadow of q",
      "activation of domain 0",
      "wait list 0",
      "flags of commit group 0",
      "flags of dataflow group 0",
    ]);
  });
});
