import { expect } from "chai";
import { readFile } from "node:fs/promises";
import { Component, not, Scoreboard, StreamMonitor } from "../../../packages/tb-api/index.js";
import { compileText, failureOf } from "../../support/designs.js";

const DESIGN = `module top (input clk, input [7:0] d, output reg [7:0] q = 0);
  reg [7:0] inner = 0;
  always @(posedge clk) {inner, q} <= {q, d};
endmodule`;

describe("the waveform under a failure", () => {
  let design;
  before(async () => (design = await compileText(DESIGN)));
  /** The values in each row, by its name. */
  const rowsOf = async (body) => {
    const failure = await failureOf(
      design.run(async (sim) => (await body(sim, sim.dut), expect.fail())),
    );
    const lines = failure.message.split("in hex:\n")[1].split("\n").slice(0, -1);
    const rows = lines.map((line) => line.split(/[ |]+/));
    return Object.fromEntries(rows.map(([name, ...values]) => [name, values.join(" ")]));
  };
  const count = async (sim, { clk, d }, cycles) => {
    sim.clock(clk, "10ns");
    for (let cycle = 0; cycle < cycles; cycle++) {
      d.value = cycle;
      await clk.posedge();
    }
  };

  it("shows the ports over the last twelve cycles", async () => {
    expect(await rowsOf((sim, dut) => count(sim, dut, 32))).to.eql({
      ns: "205 215 225 235 245 255 265 275 285 295 305 315 now",
      d: "14 15 16 17 18 19 1a 1b 1c 1d 1e 1f",
      q: "13 14 15 16 17 18 19 1a 1b 1c 1d 1e 1f",
    });
  });

  it("shows the signals that the test names", async () => {
    const rows = await rowsOf((sim, dut) => (sim.plotOnFailure(dut.inner), count(sim, dut, 5)));
    expect(rows).to.eql({ ns: "5 15 25 35 45 now", inner: "00 01 02 03" });
  });

  it("can be given its signals at any time", async () => {
    const rows = await rowsOf(async (sim, dut) => {
      await count(sim, dut, 5);
      sim.plotOnFailure(dut.inner);
      await dut.clk.posedge();
    });
    expect(rows).to.eql({ ns: "55 now", inner: "03 04" });
  });

  it("has a column for each step of a test with no clock", async () => {
    const rows = await rowsOf(async (sim, { d }) => {
      for (const value of [1, 2, 3]) {
        d.value = value;
        await sim.wait("7ns");
      }
    });
    expect(rows).to.include({ ns: "7 14 21 now", d: "01 02 03" });
  });

  it("reaches back to the end of a long wait", async () => {
    const rows = await rowsOf(async (sim, dut) => {
      await count(sim, dut, 2);
      await dut.clk.posedge(20_000);
    });
    expect(rows.ns).to.match(/^(\d+ ){11}200015 now$/);
  });
});

const PORTS = Array.from({ length: 40 }, (_, n) => `input p${n}`).join(", ");
const WIDE = `module top (input fast, slow, ${PORTS}, input go, output reg [7:0] beat = 0, output done);
  reg [3:0] n = 0;
  reg [39:0] long = 0;
  assign done = 0;
  always @(posedge fast) beat <= beat + 1;
  always @(posedge slow) if (go && n < 3) {n, long} <= {n + 4'd1, long + 40'h80000000};
endmodule`;

describe("what a failure shows", () => {
  let design;
  before(async () => (design = await compileText(WIDE)));
  /** The report, with single spaces. */
  const reportOf = async (body, options?) => {
    const clocked = (sim) => {
      sim.clock(sim.dut.fast, "10ns");
      sim.clock(sim.dut.slow, "100ns");
      sim.dut.go.value = 1;
      return body(sim, sim.dut);
    };
    const failure = await failureOf(design.run(clocked, { output() {}, ...options }));
    return failure.message.replace(/ +/g, " ");
  };

  it("is first what the check read, on its clock, and names what is left out", async () => {
    const report = await reportOf(async (sim, { slow, n }) => {
      sim.check("small", slow.negedge(), not(n.bit(1)));
      await sim.wait("1us");
    });
    expect(report).to.match(/at each negedge of slow, in hex:\nns 100 200 now\nn\[1\] _+\/‾+\n/);
    expect(report)
      .to.include("\nbeat |")
      .and.match(/not shown: p\d+, .* and 5 more; sim.plot/);
  });

  it("is first what the task read, on the clock that woke it", async () => {
    const report = await reportOf(async (_, { slow, n }) => {
      await slow.posedge(2);
      expect(n.value).to.equal(0);
    });
    expect(report).to.include("posedge of slow, in hex:\nns 50 150 now\nn |0 |1 |2\n");
  });

  for (const expected of [[7], []]) {
    it(`is what the monitor read, if a scoreboard expects [${expected}]`, async () => {
      const report = await reportOf(async (sim, { slow, n }) => {
        const board = new Scoreboard(sim, "board");
        expected.forEach(board.expected);
        new (class extends Component {
          build() {
            this.everyCycle(slow, () => void (n.sampled === 2 && board.actual(2)));
          }
        })(sim, "monitor");
        await sim.wait("1us");
      });
      expect(report).to.include("posedge of slow, in hex:\nns 50 150 250 now\nn |0 |1 |2 |3\n");
    });
  }

  it("is where activity stopped, for a timeout", async () => {
    const waits = [
      ({ done, long }) => done.posedge().until(long),
      ({ slow, long }) => slow.posedge().until(() => long.sampled === 1),
      ({ done, long }) => done.posedge().until(long).timeout("5us"),
    ];
    for (const wait of waits) {
      const report = await reportOf(async (_, dut) => void (await wait(dut)), { timeout: "9us" });
      expect(report).to.include("last changed at 250 ns").and.include("\nns 0 50 150 250 now\n");
      expect(report).to.include("long |0000000000 |0080000000 |0100000000 |0180000000\n");
      expect(report).to.include("still changing: beat\n").and.include("await wait(dut)");
    }
  });

  it("has a line of the user's for an error that arose elsewhere", async () => {
    const excerptOf = async (body) => (await reportOf(body)).match(/^ \d+ \|(.*)/m)?.[1];
    const late = async (_, { fast, done }) => {
      for (let n = 0; n < 600; n++) await fast.posedge();
      await done.posedge().timeout("1ns");
    };
    expect(await excerptOf(late)).to.include("await done.posedge()");
    const io = async (sim) => void (await sim.io(readFile("no such file")));
    expect(await excerptOf(io)).to.include("no such file");
    const unknown = async (sim, { fast }) => {
      const bind = { valid: "p0", ready: "p1", data: "beat" };
      new StreamMonitor(sim, "stream", { clock: fast, bind });
      await fast.posedge(2);
    };
    expect(await excerptOf(unknown)).to.include("new StreamMonitor");
    expect(await excerptOf(() => Promise.reject("text"))).to.include("design.run(clocked");
  });
});
