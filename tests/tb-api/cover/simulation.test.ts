// Groups in a running simulation, and the file that a run leaves.
import { expect } from "chai";
import { join } from "node:path";
import { buildReport, readCoverage } from "../../../packages/coverage/tools.js";
import { compile, when } from "../../../packages/tb-api/index.js";
import { folderWith, root } from "../../support/cli.js";
import { countsOf } from "../../support/coverage.js";

describe("coverage of a simulation", () => {
  let counter;
  before(async () => {
    counter = await compile({ files: [join(root, "rtl/counter/counter.v")], codeCoverage: true });
  });

  async function start(sim) {
    sim.clock(sim.dut.clk, "10ns");
    sim.dut.rst.value = 1;
    await sim.dut.clk.posedge();
    sim.dut.rst.value = 0;
  }

  /** Runs the test after a reset, and gives its failure, its notices and the report on its file. */
  async function run(body, options = {}) {
    const coverage = join(folderWith(), "c.json");
    const notices: string[] = [];
    const onNotice = (text) => notices.push(text);
    const failure = await counter.run(body, { coverage, onNotice, log: ["off"], ...options }).then(
      () => undefined,
      (error) => error.message,
    );
    return { failure, notices, report: buildReport(readCoverage(coverage)) };
  }

  it("samples what a flip-flop would on an edge, and the new value on a change", () =>
    counter.run(async (sim) => {
      const { clk, count } = sim.dut;
      await start(sim);
      const items = [clk.posedge(), clk.posedge().until(() => count.sampled > 1), count.change()];
      for (const [n, on] of items.entries()) {
        sim.cover(`g${n}`, (c) => (items[n] = c.item("count", count, [0, 1, 2, 3, 4])), { on });
      }
      await clk.posedge(3);
      expect(items.map(countsOf)).to.deep.equal([
        { 0: 1, 1: 1, 2: 1 },
        { 2: 1 },
        { 1: 1, 2: 1, 3: 1 },
      ]);
    }));

  it("warns of an X, and records it", async () => {
    const { failure, notices, report } = await run(async (sim) => {
      sim.cover("g", (c) => c.item("count", sim.dut.count), { on: sim.dut.clk.posedge() });
      await start(sim);
      await sim.dut.clk.posedge();
    });
    expect(failure).to.equal(undefined);
    expect(notices.join()).to.contain("1 sample of g/count had X or Z");
    expect(report.groups[0].items[0]).to.deep.include({ unknown: 1, score: { hit: 1, total: 64 } });
  });

  it("fails at an illegal value with the item's line, and still writes the file", async () => {
    const { failure, report } = await run(async (sim) => {
      await start(sim);
      const define = (c) => c.item("count", sim.dut.count, [0, 1, 2], { illegal: "others" });
      sim.cover("g", define, { on: sim.dut.clk.posedge() });
      await sim.dut.clk.posedge(100);
    });
    expect(failure).to.match(/simulation\.test\.ts:\d+.*illegal value 3 in g\/count/);
    expect(report.runs[0].passed).to.equal(false);
    expect(report.groups[0].items[0]).to.deep.include({ counts: [1, 1, 1], illegal: 1 });
  });

  it("fails a missed goal with its holes, and an extension of no group", async () => {
    const { failure } = await run((sim) => {
      sim.cover("g", (c) => c.item("v", (v) => v, [1, 2]), { goal: 1 }).sample(1);
      sim.coverage.extend("typo", () => {});
    });
    expect(failure).to.contain("50.0% of 100.0%").and.contain("hole: v: 2");
    expect(failure).to.contain('extends group "typo", which was never made');
  });

  it("records checks and code, also after a timeout", async () => {
    const { failure, report } = await run(
      async (sim) => {
        const { clk, rst, count } = sim.dut;
        await start(sim);
        sim.check(
          "odd",
          clk,
          when(() => count.sampled % 2 === 1).then(() => !rst.sampled),
        );
        await sim.wait("1ms");
      },
      { timeout: "48ns" },
    );
    expect(failure).to.match(/time/);
    expect(report.checkers[0]).to.deep.include({ name: "odd", counts: [2], vacuous: 2 });
    expect(report.totals.branch).to.deep.equal({ hit: 2, total: 2 });
  });

  it("starts each run of a design from zero", async () => {
    const counts = async () => (await run(start)).report.code.modules[0].points;
    expect(await counts()).to.deep.equal(await counts());
  });
});
