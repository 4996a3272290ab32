import { expect } from "chai";
import { Scoreboard, StreamSink, StreamSource } from "../../../packages/tb-api/index.js";
import { fails, passes } from "./support.js";

/** Sends the beats through the stage. Gives what came out, and when. */
async function stream(sim, beats, stall) {
  const { clk: clock, rst: reset } = sim.dut;
  const common = { clock, reset, fields: ["data", "last"], stall };
  const source = new StreamSource(sim, "source", { ...common, bind: "s_t" });
  const sink = new StreamSink(sim, "sink", { ...common, bind: "m_t" });
  const board = new Scoreboard(sim, "board");
  beats.forEach(board.expected);
  sink.beats.connect(board.actual);
  const played = source.play(beats);
  reset.value = 1;
  await clock.posedge(2);
  expect(sim.dut.s_tvalid.sampled).to.equal(0);
  reset.value = 0;
  await played;
  sim.drainTime = "500ns";
}

const bytes = Array.from({ length: 200 }, (_, data) => ({ data, last: data % 2 }));

describe("valid/ready streams", () => {
  it("move a beat in every cycle when nothing stalls", async () => {
    const { time } = await passes((sim) => stream(sim, bytes, 0));
    expect(time).to.equal(`${25 + 200 * 10 + 500} ns`);
  });

  it("lose nothing under back-pressure, which exercises their check", async () => {
    const { output } = await passes((sim) => stream(sim, bytes, 0.5), { log: ["info"] });
    expect(output).to.match(/sink.monitor.a stalled beat is held: [1-9]\d+ passed/);
    expect(output).to.include("board: 200 matched");
  });

  it("stall by a pattern", async () => {
    for (const slow of ["source", "sink"]) {
      await passes(async (sim) => {
        const { clk: clock, rst: reset } = sim.dut;
        const options = (name) => ({ clock, reset, stall: name === slow ? [1, 1, 0] : 0 });
        const source = new StreamSource(sim, "source", { ...options("source"), bind: "s_t" });
        const sink = new StreamSink(sim, "sink", { ...options("sink"), bind: "m_t" });
        const times = [];
        sink.beats.connect(() => times.push(sim.now));
        reset.value = 1;
        await clock.posedge();
        reset.value = sim.dut.s_tlast.value = 0;
        await source.play(bytes.slice(0, 8));
        expect(times[5] - times[1]).to.equal(sim.ticks("120ns"));
      });
    }
  });

  it("carry wide fields as bigints", () =>
    passes((sim) => stream(sim, [{ data: 2n ** 100n + 1n, last: 1 }], 0), {
      parameters: { WIDTH: 128 },
    }));

  it("catch a design that drops a stalled beat", () =>
    fails((sim) => stream(sim, bytes, 0.5), ["a stalled beat is held", "sink.monitor"], {
      parameters: { DROPS_STALLED: 1 },
    }));
});
