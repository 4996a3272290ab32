import { expect } from "chai";
import { setTimeout as sleep } from "node:timers/promises";
import { Event, Queue, TestFailure } from "../../../packages/tb-api/index.js";
import { compileText, failureOf } from "../../support/designs.js";

const DESIGN = `\`timescale 1ns / 1ns
module top (input clk, input [2:0] command, output reg [3:0] count = 0, output done);
  always @(posedge clk) if (count < 9) count <= count + 1;
  assign done = count == 10;
  always @(posedge clk)
    case (command)
      1: $error("command %0d is bad", command);
      2: $finish;
      3: $stop;
      4: $display("hello %0d", $test$plusargs("loud"));
    endcase
endmodule`;

describe("a run", () => {
  let design;
  before(async () => (design = await compileText(DESIGN)));
  const run = (body, options = {}) =>
    design.run((sim) => {
      sim.clock(sim.dut.clk, "10ns");
      sim.dut.command.value = 0;
      return body(sim, sim.dut);
    }, options);
  const fails = (name, status, texts, body, options = {}) =>
    it(name, async () => {
      const failure = await failureOf(run(body, options));
      expect(failure).to.be.instanceOf(TestFailure);
      for (const text of texts) expect(failure.message).to.match(text);
      expect(failure.status).to.equal(status);
    });
  const warningsOf = async (body) => {
    const warnings = [];
    await run(body, { onNotice: (text) => warnings.push(text) });
    return warnings;
  };
  const command = (code) => async (_, dut) => {
    dut.command.value = code;
    await dut.clk.posedge(5);
  };

  describe("fails", () => {
    fails(
      "with the line, the time and the chain of tasks",
      1,
      [
        /failures\.test\.ts:\d+:\d+: error: expected 2 to equal 7/,
        /at 15 ns in test > outer > inner/,
        /seed: 1/,
      ],
      (sim, { clk, count }) =>
        sim.fork(function outer() {
          sim.fork(async () => (await clk.posedge(2), expect(count.value).to.equal(7)), "inner");
          return clk.posedge(100);
        }),
    );
    fails("on a rejection that nothing handles", 1, [/error: lost/], async (_, { clk }) => {
      void Promise.reject(new Error("lost"));
      await clk.posedge();
    });
    fails("on an exception in a timer", 1, [/error: late/], (sim) => {
      setTimeout(() => expect.fail("late"));
      return sim.io(sleep(50));
    });
    fails("on process.exit(0), even if that is caught", 1, [/process.exit\(0\)/], () => {
      expect(() => process.exit(0)).to.throw();
    });
    fails("when it awaits a cancelled task", 1, [/"helper" was cancelled/], async (sim) => {
      const task = sim.fork(() => sim.wait("1us"), "helper");
      task.cancel();
      await task;
    });
    fails(
      "on $error",
      1,
      [/design.v:7:\d+: error: command 1 is bad/, /at 5 ns in top/],
      command(1),
    );
    fails(
      "on $finish while it waits",
      1,
      [/design.v:8.*\$finish/, /5 posedges of top.clk/],
      command(2),
    );
    fails("on $stop", 1, [/\$stop/], command(3));
    fails("with the user's own status", 42, [/sim.exit\(42\)/], (sim) => sim.exit(42));
    fails("when it is aborted", 130, [/interrupted/], (sim) => sim.wait("1000s"), {
      signal: AbortSignal.abort(),
    });
  });

  describe("does not end", () => {
    fails(
      "past its timeout",
      3,
      [/timeout: still running after 1us/, /a delay of 2000 ns/],
      (sim) => sim.wait("2us"),
      { timeout: "1us" },
    );
    fails(
      "when tasks wait only for each other",
      3,
      [
        /test waits for event "go", since 0 ns \(.*failures\.test\.ts:\d+/,
        /test > reader waits for an item in "inbox"/,
      ],
      async (sim) => {
        sim.fork(() => new Queue(sim, "inbox").get(), "reader");
        await new Event(sim, "go").next();
      },
    );
    fails(
      "when only the clock still changes",
      3,
      [/but the clock/, /a posedge of top.done/],
      (_, { done }) => done.posedge(),
    );
    fails(
      "when a condition stays low",
      3,
      [/with top.done high \(it is 1'b0\)/],
      (_, { clk, done }) => clk.posedge().until(done),
    );
    fails(
      "when tasks never let time pass",
      3,
      [/zero-delay loop/],
      async (sim) => {
        for (;;) await sim.wait("0ns");
      },
      { stallLimit: 0.1 },
    );
    fails(
      "when a loop forgets to await",
      3,
      [/failures\.test\.ts.*zero-delay loop/],
      (_, { clk, done }) => {
        while (!done.value) clk.posedge();
      },
      { stallLimit: 0.1, onNotice() {} },
    );

    it("when the design has no event left", async () => {
      const failure = await failureOf(design.run((sim) => sim.dut.clk.posedge()));
      expect(failure.message).to.include("the design has nothing left to do");
    });
  });

  describe("passes", () => {
    it("when it waits for $finish", () =>
      run(async (sim, dut) => {
        dut.command.value = 2;
        await sim.finished();
        expect(sim.now).to.equal(5n);
      }));

    it("at sim.exit(0), which goes no further", () => run((sim) => (sim.exit(0), expect.fail())));

    it("with tasks and loose async calls still waiting", () =>
      run(
        async (sim, { clk }) => {
          sim.fork(() => clk.posedge(99));
          void (async () => await clk.posedge(99))();
          await clk.posedge();
        },
        { onNotice() {} },
      ));

    it("its plusargs, arguments and output on", async () => {
      let output = "";
      const options = {
        plusargs: ["+loud", "n=3=4"],
        argv: ["x"],
        output: (text) => (output += text),
      };
      const seen = await run(async (sim, dut) => {
        dut.command.value = 4;
        await dut.clk.posedge();
        return [{ ...sim.plusargs }, sim.argv];
      }, options);
      expect(seen).to.eql([{ loud: "", n: "3=4" }, ["x"]]);
      expect(output).to.match(/^hello 1\n/);
    });
  });

  it("draws from a stream that depends on its seed and name alone", async () => {
    const draw = (options) => run((sim) => sim.random.int(0, 2 ** 40), options);
    const draws = [
      await draw({}),
      await draw({ seed: 1 }),
      await draw({ seed: 2 }),
      await draw({ name: "b" }),
    ];
    expect(draws[0]).to.equal(draws[1]);
    expect(new Set(draws).size).to.equal(3);
  });

  it("leaves the process as it found it", async () => {
    const state = () => [
      process.exit,
      process.listeners("unhandledRejection"),
      process.listeners("uncaughtException"),
    ];
    const before = state();
    await Promise.all([run((sim) => sim.wait("1ns")), run((sim) => sim.io(sleep(10)))]);
    expect(state()).to.eql(before);
  });

  describe("warns", () => {
    it("of a trigger that is never awaited, once for its line", async () => {
      const warnings = await warningsOf(async (_, { clk }) => {
        const kept = clk.negedge();
        for (let round = 0; round < 3; round++) clk.posedge(); // forgotten
        await kept;
      });
      expect(warnings).to.have.length(1);
      expect(warnings[0]).to.match(/posedge of top.clk was never awaited.*\n.*\/\/ forgotten/);
    });

    it("of one that comes late in a long test", async () => {
      const warnings = await warningsOf(async (_, { clk }) => {
        for (let edge = 0; edge < 20_000; edge++) await clk.posedge();
        clk.negedge();
        await clk.posedge();
      });
      expect(warnings.join()).to.match(
        /failures\.test\.ts.*negedge of top.clk, made shortly before this line/,
      );
    });

    it("of real I/O during which time ran on", async () => {
      const warnings = await warningsOf(async (sim, { clk }) => {
        sim.fork(async () => {
          for (;;) await clk.posedge();
        });
        await sleep(5);
        await clk.posedge();
      });
      expect(warnings.join()).to.include("sim.io");
    });
  });
});
