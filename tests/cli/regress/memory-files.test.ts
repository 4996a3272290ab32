import { expect } from "chai";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { folderWith, tsim } from "../../support/cli.js";
import { itInParallel } from "../../support/parallel.js";
import { read, runsThat, summaryIn, testbench } from "./support.js";

describe("the $readmem files of a regression", () => {
  const rom = (more = "") => `
    module rom;
      reg [7:0] m [0:0];
      initial begin #1 $readmemh("rom.hex", m); ${more} end
    endmodule`;
  /** `before` runs ahead of the load. */
  const bench = (before) =>
    testbench(`
      import { writeFileSync } from "node:fs";
      test("t", async (sim) => { ${before}; await sim.wait("5ns"); });`);
  const COMMAND = "regress rom.v --tb tb.ts --seeds 3 --jobs 1";

  itInParallel({
    "must be the same on resuming, and in all shards": async () => {
      const cwd = folderWith({ "rom.v": rom(), "rom.hex": "01" });
      const shard = (index, more = "") =>
        tsim(cwd, `regress rom.v --seeds 2 --shard ${index}/2 ${more}`);
      expect((await shard(1)).status).to.equal(0);
      writeFileSync(join(cwd, "rom.hex"), "02");
      const resumed = await shard(1, "--resume");
      expect(resumed.stderr).to.match(/cannot resume.*rom.hex differs/);
      expect(resumed.status).to.equal(2);
      await shard(2);
      const merged = await tsim(cwd, "regress merge tsim-results-1 tsim-results-2");
      expect(merged.stderr).to.include("different versions of rom.hex");
      expect(merged.status).to.equal(1);
      const mended = await tsim(cwd, "regress --resume");
      expect(mended.stderr).to.include("1 done before, 1 to run");
      expect(mended.status).to.equal(0);
    },

    "stop it when one changes, before a run that loaded the new one counts": async () => {
      const edit = 'if (sim.seed === 2) writeFileSync("rom.hex", "02")';
      const cwd = folderWith({ "rom.v": rom(), "rom.hex": "01", "tb.ts": bench(edit) });
      const { status, stderr } = await tsim(cwd, COMMAND);
      expect(stderr).to.include("rom.hex changed during the regression");
      expect(status).to.equal(2);
      expect(runsThat("passed", summaryIn(cwd, "tsim-results"))).to.deep.equal(["t/1"]);
    },

    "include one that was missing": async () => {
      const cwd = folderWith({ "rom.v": rom() });
      await tsim(cwd, "regress rom.v");
      expect((await tsim(cwd, "regress --resume")).stderr).to.include("1 done before");
      writeFileSync(join(cwd, "rom.hex"), "01");
      expect((await tsim(cwd, "regress --resume")).stderr).to.include("rom.hex differs");
    },

    "leave out one that each run writes for itself": async () => {
      const write = 'writeFileSync("rom.hex", `0${sim.seed}`)';
      const cwd = folderWith({ "rom.v": rom(), "tb.ts": bench(write) });
      const { status, stderr } = await tsim(cwd, COMMAND);
      expect(status, stderr).to.equal(0);
    },

    "leave out one that the design saves": async () => {
      const save = 'm[0] = m[0] + 1; $writememh("rom.hex", m);';
      const cwd = folderWith({ "rom.v": rom(save), "rom.hex": "01" });
      const { status, stderr } = await tsim(cwd, "regress rom.v --seeds 2 --jobs 1");
      expect(status, stderr).to.equal(0);
      expect(read(cwd, "rom.hex")).to.match(/^03$/m);
    },
  });
});
