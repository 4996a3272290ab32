import { expect } from "chai";
import { join } from "node:path";
import { readFileSync } from "node:fs";
import { buildReport, readCoverage } from "../../../packages/coverage/tools.js";
import { compileDesign, runAlone } from "../../../packages/sim-kernel/index.js";
import { folderWith } from "../../support/cli.js";
import { compileText } from "../../support/designs.js";

const DESIGN = `module unit (input clk, req, ack);
  default clocking @(posedge clk); endclocking
  answered: assert property (req |=> ack) else $fatal(1, "no answer");
  at_last: assert property (req |-> s_eventually ack);
  twice: cover property (req[*2]);
endmodule
module top (input clk, req, ack, output never);
  unit u (.*);
  assign never = 0;
endmodule`;

describe("the design's assertions, in a test", () => {
  let design;
  before(async () => (design = await compileText(DESIGN, { sv: true })));
  const run = (body, options = {}) =>
    design.run(async (sim) => {
      const { clk, req, ack } = sim.dut;
      const cycle = async (...values) => {
        [req.value, ack.value] = values;
        await clk.posedge();
      };
      sim.clock(clk, "10ns");
      await body(sim, cycle);
    }, options);
  const unanswered = async (cycle) => {
    await cycle(1, 0);
    await cycle(0, 0);
    await cycle(0, 1);
  };

  it("fail it, with the attempt", async () => {
    const error = await run((sim, cycle) => unanswered(cycle)).catch((thrown) => thrown);
    expect(error.message).to.match(
      /answered failed: no answer[^]*at 15 ns in top.u\n *the attempt started at 5 ns/,
    );
    expect(error.message).to.not.include("at_last");
  });

  it("fail it if one still waits at its end", async () => {
    const error = await run((sim, cycle) => cycle(1, 0)).catch((thrown) => thrown);
    expect(error.message).to.include("at_last failed as it was still waiting");
  });

  it("do not see what it writes in the time step of the edge", () =>
    design.run(async (sim) => {
      const { clk, req, ack } = sim.dut;
      [clk.value, req.value, ack.value] = [0, 0, 0];
      await sim.wait("5ns");
      [req.value, clk.value] = [1, 1];
      await sim.wait("5ns");
    }));

  it("can be turned off by path", () =>
    run(async (sim, cycle) => {
      expect(sim.assertions("u").paths).to.eql(["top.u.answered", "top.u.at_last", "top.u.twice"]);
      expect(() => sim.assertions("answered")).to.throw('did you mean "u.answered"');
      await cycle(1, 0);
      sim.assertions("u.ans*").off();
      await cycle(0, 0);
      await cycle(1, 1);
      sim.assertions().on();
      await cycle(0, 0);
      await cycle(1, 0);
      await cycle(1, 1);
      await cycle(0, 1);
      expect([sim.assertions("top.u.answered").passes, sim.assertions("u.twice").passes]).to.eql([
        2, 1,
      ]);
    }));

  it("can be expected to fail, for a while or to the end", async () => {
    await run(async (sim, cycle) => {
      await sim.assertions("u.answered").expectFailure(() => unanswered(cycle));
      expect(sim.assertions().failures).to.equal(1);
      sim.assertions("u.at_last").expectFailure();
      await cycle(1, 0);
    });
    const messageOf = (body) => run(body).catch(({ message }) => message);
    expect(await messageOf((sim) => sim.assertions("u").expectFailure())).to.include(
      "was expected to fail, and did not",
    );
    expect(
      await messageOf((sim, cycle) => sim.assertions("u").expectFailure(() => cycle(0, 0))),
    ).to.include("and did not");
    const again = async (sim, cycle) => {
      await sim.assertions("u").expectFailure(() => unanswered(cycle));
      await unanswered(cycle);
    };
    expect(await messageOf(again)).to.include("no answer");
  });

  it("do not hide that it is stuck", async () => {
    const stuck = async (sim, cycle) => {
      sim.assertions("u.answered").off();
      await cycle(1, 0);
      await sim.dut.never.posedge();
    };
    expect(await run(stuck).catch(({ message }) => message)).to.include("the test is stuck");
  });

  it("can stop it from a final procedure, as they can a run with no testbench", async () => {
    const source = "module top; final assert (0) else begin $info; $stop; end endmodule";
    const stopping = await compileText(source, { sv: true });
    const error = await stopping.run(async () => {}, { onNotice() {} }).catch((thrown) => thrown);
    expect(error.message).to.include("$stop was called");
    const files = [join(folderWith({ "top.sv": source }), "top.sv")];
    const { design } = await compileDesign({ files }, { cache: false });
    const statusOf = async (stopOk) => (await runAlone(design, { stopOk, onNotice() {} })).status;
    expect([await statusOf(false), await statusOf(true)]).to.eql([1, 0]);
  });

  it("are checkers in its coverage, and in a plan", async () => {
    const coverage = join(folderWith({}), "run.json");
    const answered = async (sim, cycle) => {
      await cycle(1, 0);
      await cycle(0, 1);
    };
    await run(answered, { coverage });
    const data = readCoverage(coverage);
    expect(JSON.parse(readFileSync(coverage, "utf8")).version).to.equal(2);
    expect(
      data.checkers.map(({ kind, name, counts, vacuous }) => [kind, name, counts[0], vacuous]),
    ).to.eql([
      ["assert", "top.u.answered", 1, 1],
      ["assert", "top.u.at_last", 1, 1],
      ["cover", "top.u.twice", 0, 0],
    ]);
    const plan = { title: "plan", cover: ["check:top.u.*"], sections: [] };
    expect(buildReport(data, { plan }).plan.score).to.include({ hit: 2, total: 3 });
  });
});
