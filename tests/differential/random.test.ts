import { expect } from "chai";
import { folderWith } from "../support/cli.js";
import { needTool } from "../support/tools.js";
import { compareSeeds } from "./compare.js";
import { MODES, PLAIN, POKED_MODES } from "./simulators.js";
import { generateSystemVerilog } from "./systemverilog/program.js";

const seeds = (from, count) => Array.from({ length: count }, (_, n) => from + n);

async function expectAgreement(chosen, simulators, generate?) {
  const { disagreements, refused, lines } = await compareSeeds(
    folderWith({}),
    chosen,
    simulators,
    generate,
  );
  expect(disagreements.map(({ program, summary }) => `${program.name}: ${summary}`)).to.deep.equal(
    [],
  );
  expect(refused.size).to.be.below(chosen.length / 5);
  expect(lines).to.be.above(20 * chosen.length);
}

describe("random Verilog", () => {
  it("prints the same however it is compiled, also when a testbench writes and forces", async () => {
    await expectAgreement(seeds(1, 8), Object.keys({ ...MODES, ...POKED_MODES }));
  });

  it("prints what Icarus prints", async function () {
    needTool(this, "iverilog");
    await expectAgreement(seeds(11, 25), ["optimised", "Icarus"]);
  });
});

describe("random SystemVerilog", () => {
  it("prints what its plain Verilog prints, however it is compiled", async () => {
    await expectAgreement(seeds(1, 2), [...Object.keys(MODES), PLAIN], generateSystemVerilog);
    await expectAgreement(seeds(3, 6), ["optimised", PLAIN], generateSystemVerilog);
  });

  it("prints what Verilator prints", async function () {
    needTool(this, "verilator");
    await expectAgreement(seeds(1, 6), ["optimised", "Verilator"], generateSystemVerilog);
  });
});
