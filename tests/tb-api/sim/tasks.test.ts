import { expect } from "chai";
import { setTimeout as sleep } from "node:timers/promises";
import {
  all,
  CancelledError,
  Event,
  first,
  Lock,
  Queue,
  TimeoutError,
} from "../../../packages/tb-api/index.js";
import { compileText } from "../../support/designs.js";

const DESIGN = `\`timescale 1ns / 1ns
module top (input clk, output reg [7:0] count = 0, output third);
  always @(posedge clk) count <= count + 1;
  assign third = count == 3;
endmodule`;

describe("with a clock of 10 ns", () => {
  let design;
  before(async () => (design = await compileText(DESIGN)));
  const check = (name, body) =>
    it(name, () =>
      design.run((sim) => {
        sim.clock(sim.dut.clk, "10ns");
        return body(sim, sim.dut);
      }),
    );
  const caught = (awaitable) => Promise.resolve(awaitable).catch((error) => error);

  describe("triggers", () => {
    check("fire at edges, changes and times", async (sim, { clk, count }) => {
      const times = [];
      for (const trigger of [
        clk.posedge(),
        clk.negedge(2),
        count.change(),
        sim.wait("1us"),
        sim.wait(3n),
        clk.posedge(0),
      ]) {
        await trigger;
        times.push(Number(sim.now));
      }
      expect(times).to.eql([5, 20, 25, 1025, 1028, 1028]);
    });

    check("can be kept and awaited again", async (sim, { clk }) => {
      const tick = clk.posedge();
      await tick;
      await tick;
      expect(await tick.then(() => sim.wait("2ns")).then(() => sim.now)).to.equal(27n);
    });

    check(
      "wait until a signal is sampled high or a predicate holds",
      async (sim, { clk, count, third }) => {
        await clk.posedge().until(third);
        expect([sim.now, count.value]).to.eql([35n, 4]);
        await clk.posedge(2).until(() => count.sampled % 5 === 0);
        expect(count.sampled).to.equal(10);
        await clk.posedge().until(() => third.sampledLogic);
        expect(third.sampled).to.equal(1);
        await clk.posedge().until(() => third.sampledLogic);
        expect(third.sampled).to.equal(1);
        const thrown = await caught(clk.posedge().until(() => JSON.parse("in the predicate")));
        expect(thrown).to.be.instanceOf(SyntaxError);
      },
    );

    check("compose", async (sim, { clk }) => {
      expect(await first(sim.wait("7ns"), clk.posedge())).to.eql({ index: 1, value: undefined });
      expect(
        await all(
          clk.posedge(2),
          sim.fork(() => "done"),
        ),
      ).to.eql([undefined, "done"]);
      await Promise.all([clk.posedge(), sim.wait("12ns")]);
      await Promise.race([clk.posedge(9), sim.wait("1ns")]);
      expect(sim.now).to.equal(38n);
    });

    check(
      "fire in the order of their waits, whatever they wait for",
      async (sim, { clk, count }) => {
        const order = [];
        const triggers = [
          count.change(),
          clk.posedge(),
          count.posedge(),
          clk.change(),
          clk.posedge(),
          count.change(),
        ];
        await all(
          ...triggers.map((trigger, at) => sim.fork(async () => order.push((await trigger) ?? at))),
        );
        expect(order).to.eql([0, 1, 2, 3, 4, 5]);
      },
    );

    check(
      "see an edge that the test makes only if they were waiting before it",
      async (sim, { count }) => {
        const earlier = sim.fork(async () => (await count.change(), sim.now));
        await sim.wait("1ns");
        count.value = 40;
        await count.change();
        expect([await earlier, sim.now]).to.eql([1n, 5n]);
      },
    );

    check(
      "survive many waits that are withdrawn or that lose a race",
      async (sim, { clk, count, third }) => {
        await clk.posedge(4);
        const patient = sim.fork(async () => (await third.posedge(), count.value));
        for (let cycle = 0; cycle < 100; cycle++) {
          await first(clk.negedge(), third.posedge());
          await Promise.race([clk.posedge(), third.posedge()]);
        }
        expect([count.value, await patient]).to.eql([104, 3]);
      },
    );

    check("time out, but not in the step in which they fire", async (sim, { clk }) => {
      await clk.posedge().timeout("5ns");
      const error = await caught(clk.posedge(3).timeout("29ns"));
      expect(error).to.be.instanceOf(TimeoutError);
      expect(error.message).to.equal("waited 29 ns for 3 posedges of top.clk");
      expect(sim.now).to.equal(34n);
    });

    check("refuse times that the design cannot keep", (sim, { clk, count }) => {
      expect(() => sim.wait("1.5ns")).to.throw("precision, 1 ns");
      expect(() => sim.wait(10)).to.throw("needs a unit");
      expect(() => sim.wait("soon")).to.throw("is not a time");
      expect(() => sim.clock(clk, "1ns")).to.throw("at least 1 ns");
      expect(() => sim.clock(count, "10ns")).to.throw("one bit");
      expect(() => clk.posedge(-1)).to.throw(RangeError);
    });

    check("follow a clock that is replaced or stopped", async (sim, { clk, count }) => {
      const clock = sim.clock(clk, "8ns", { high: "2ns" });
      await clk.negedge(2);
      clock.stop();
      const before = count.value;
      await sim.wait("100ns");
      expect(count.value).to.equal(before);
    });
  });

  describe("tasks", () => {
    check(
      "give their result, and resume in the order in which they began to wait",
      async (sim, { clk }) => {
        const order = [];
        const tasks = ["a", "b", "c"].map((name) =>
          sim.fork(async () => (await clk.posedge(), order.push(name))),
        );
        expect(await Promise.all(tasks)).to.eql([1, 2, 3]);
        expect(order).to.eql(["a", "b", "c"]);
        expect(tasks[0].done).to.equal(true);
      },
    );

    check(
      "stop with their children when cancelled, and run finally blocks",
      async (sim, { clk }) => {
        const log = [];
        const ticker = (name) => async () => {
          try {
            for (;;) log.push(name, await clk.posedge());
          } finally {
            log.push(`${name} ends`);
          }
        };
        const parent = sim.fork(() => (sim.fork(ticker("child")), ticker("parent")()));
        await clk.posedge(2);
        parent.cancel();
        await clk.posedge(3);
        expect(log.filter(Boolean)).to.eql(["parent", "child", "parent ends", "child ends"]);
        expect(await caught(parent)).to.be.instanceOf(CancelledError);
      },
    );

    check("are cancelled through a parent that has returned, and spare others", async (sim) => {
      const idle = () => sim.wait("1us");
      const other = sim.fork(idle);
      const outer = sim.fork(() => sim.fork(() => [sim.fork(idle)]));
      const [grandchild] = await outer;
      outer.cancel();
      expect([grandchild.done, other.done]).to.eql([true, false]);
    });

    check("cannot go on by catching their cancellation", async (sim, { clk }) => {
      let rounds = 0;
      const task = sim.fork(async () => {
        for (; ; rounds++) await clk.posedge().catch(() => {});
      });
      await sim.wait("1ns");
      task.cancel();
      await clk.posedge(5);
      expect(rounds).to.equal(1);
    });

    check("keep their own waits after a plain promise woke them", async (sim, { clk }) => {
      let open;
      const gate = new Promise((resolve) => (open = resolve));
      const edges = { opener: 0, guest: 0 };
      const count = async (name) => {
        for (;;) edges[name] += (await clk.posedge()) ?? 1;
      };
      const guest = sim.fork(async () => (await gate, await count("guest")));
      const opener = sim.fork(async () => (await clk.posedge(), open(), await count("opener")));
      await sim.wait("30ns");
      opener.cancel();
      await sim.wait("30ns");
      guest.cancel();
      await sim.wait("30ns");
      expect(edges).to.eql({ opener: 2, guest: 5 });
    });

    check("await real I/O while time stands still", async (sim, { clk }) => {
      const order = [];
      sim.fork(() => clk.posedge(1000));
      const tasks = [20, 1].map((delay) =>
        sim.fork(async () => order.push(await sim.io(sleep(delay, delay)))),
      );
      await all(...tasks);
      expect([sim.now, order]).to.eql([0n, [20, 1]]);
      expect((await caught(sim.io(() => Promise.reject(new Error("no file"))))).message).to.equal(
        "no file",
      );
    });

    check("hold time for a bare promise too, if no other task waits", async (sim, { clk }) => {
      await clk.posedge();
      await sleep(5);
      await clk.posedge();
      expect(sim.now).to.equal(15n);
    });
  });

  describe("events, queues and locks", () => {
    check("an event wakes those who wait, with its value", async (sim) => {
      const event = new Event<number>(sim);
      const heard = [];
      event.connect((value) => heard.push(value));
      event.emit(1);
      sim.fork(async () => (await sim.wait("3ns"), event.emit(2)));
      expect(await all(event.next(), event.next())).to.eql([2, 2]);
      expect(heard).to.eql([1, 2]);
    });

    check("a bounded queue holds its producer back", async (sim, { clk }) => {
      const queue = new Queue<number>(sim, "items", { capacity: 2 });
      const admitted = [];
      sim.fork(async () => {
        for (const item of [1, 2, 3, 4]) admitted.push((await queue.put(item)) ?? Number(sim.now));
      });
      const got = [];
      while (got.length < 4) got.push((await clk.posedge()) ?? (await queue.get()));
      expect([got, admitted, queue.tryGet()]).to.eql([[1, 2, 3, 4], [0, 0, 5, 15], undefined]);
    });

    check("a queue loses nothing to a timeout or a cancelled task", async (sim) => {
      const queue = new Queue<string>(sim);
      await caught(queue.get().timeout("1ns"));
      const getter = sim.fork(() => queue.get());
      await sim.wait("1ns");
      void queue.put("kept");
      getter.cancel();
      expect(await queue.get()).to.equal("kept");
    });

    check("a lock serves in order, and is freed by a cancelled holder", async (sim) => {
      const lock = new Lock(sim);
      const log = [];
      const [holder, ...rest] = ["a", "b", "c"].map((name) =>
        sim.fork(() => lock.hold(() => (log.push(`${name} ${sim.now}`), sim.wait("10ns")))),
      );
      await sim.wait("4ns");
      holder.cancel();
      await all(...rest);
      expect(log).to.eql(["a 0", "b 4", "c 14"]);
      expect(() => lock.release()).to.throw("not held");
    });
  });

  it("two simulations run side by side", async () => {
    const run = (period) =>
      design.run(async (sim) => {
        sim.clock(sim.dut.clk, period);
        for (let edge = 0; edge < 3000; edge++) await sim.dut.clk.posedge();
        return sim.now;
      });
    expect(await Promise.all([run("10ns"), run("4ns")])).to.eql([29995n, 11998n]);
  });
});
