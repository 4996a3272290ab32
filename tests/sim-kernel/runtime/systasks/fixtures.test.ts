import { expect } from "chai";
import { fixture, runBench, runOnIcarus } from "../../../support/bench.js";
import { needTool } from "../../../support/tools.js";

const BENCHES = ["formats", "files", "random", "queues", "strengths", "paths"];

describe("the output of the bench", () => {
  for (const name of BENCHES) {
    it(`${name}.v is as recorded`, async () => {
      const { printed, messages } = await runBench(fixture(`${name}.v`), { specify: true });
      expect(messages).to.deep.equal([]);
      expect(printed).to.equal(fixture(`${name}.out`));
    });

    it(`${name}.v is what Icarus prints`, function () {
      needTool(this, "iverilog");
      const { printed } = runOnIcarus(fixture(`${name}.v`), ["-gspecify"]);
      expect(printed).to.equal(fixture(`${name}.out`));
    });
  }
});
