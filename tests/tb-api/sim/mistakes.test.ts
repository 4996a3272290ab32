// Mistakes that no type check stands in the way of, and that must not pass in silence.
import { expect } from "chai";
import {
  Component,
  Driver,
  equals,
  Scoreboard,
  struct,
  uint,
} from "../../../packages/tb-api/index.js";
import { compileText, failureOf } from "../../support/designs.js";

describe("a mistake in a testbench", () => {
  let design;
  before(async () => {
    design = await compileText(`module top (input clk, valid, ready, input [7:0] data);
      reg [7:0] mem [0:3]; endmodule`);
  });

  class Hidden {
    #n;
    constructor(n) {
      this.#n = n;
    }
    get n() {
      return this.#n;
    }
  }
  const compare = (sim, expected, actual) => {
    const board = new Scoreboard(sim, "board");
    board.expected(expected);
    board.actual(actual);
  };
  const REFUSED = {
    "to write it, assign to its .value": ({ dut }) => (dut.data.val = 5),
    'has no "Value"; did you mean "value"?': ({ dut }) => dut.data.Value,
    "top.data[0]: a signal cannot be indexed; read": ({ dut }) => dut.data[0],
    "top.data[0]: a signal cannot be indexed; write": ({ dut }) => (dut.data[0] = 1),
    "choose a word with .at(2)": ({ dut }) => (dut.mem[2] = 1),
    "choose a word with .at(1)": ({ dut }) => dut.mem[1],
    "is a Logic, not a number": ({ dut }) => dut.data.logic & 1,
    'did you mean "drainTime"?': (sim) => (sim.draintime = "1us"),
    "a task cannot be a generator": (sim) => sim.fork(function* () {}),
    "Old.run cannot be a generator": (sim) =>
      new (class Old extends Component {
        *run() {}
      })(sim, "c"),
    "Old.drive cannot be a generator": (sim) =>
      new (class Old extends Driver {
        *drive() {}
      })(sim, "c"),
    "Uvm.check_phase would never be called: name it check": (sim) =>
      new (class Uvm extends Component {
        check_phase() {}
      })(sim, "c"),
    "check() returned false": (sim) =>
      new (class extends Component {
        check() {
          return false;
        }
      })(sim, "c"),
    "top.data can never equal 256": ({ dut }) => equals(dut.data, 256),
    "top.data can never equal -1": ({ dut }) => equals(dut.data, -1),
    "!== cannot compare it. In a constraint, write .ne()": (sim) =>
      sim.random.gen(struct("S", { a: uint(2) }), (p) => p.a !== 1),
    "item is a promise": (sim) => compare(sim, Promise.resolve(1), Promise.resolve(2)),
    "item.data[0] is a promise": (sim) =>
      compare(sim, { data: [Promise.resolve(1)] }, { data: [Promise.resolve(2)] }),
    "item.head has no public field": (sim) =>
      compare(sim, { head: new Hidden(1) }, { head: new Hidden(2) }),
    "filter() cannot be async": (sim) => {
      const port = new Component(sim, "c").port("p");
      port.filter(async () => false);
      port.emit(1);
    },
    "console.assert failed: 3 is odd": () => console.assert(false, "%d is odd", 3),
    "set process.exitCode to 1": () => (process.exitCode = 1),
  };
  for (const [message, body] of Object.entries(REFUSED)) {
    it(`fails with: ${message}`, async () => {
      const before = [console.assert, process.exitCode];
      const failure = await failureOf(design.run(body, { output() {} }));
      expect(failure.message).to.include(message);
      expect([console.assert, process.exitCode]).to.deep.equal(before);
    });
  }

  it("is refused if the test is a generator", async () => {
    expect((await failureOf(design.run(function* () {}))).message).to.include(
      "cannot be a generator",
    );
  });

  it("does not include a signed literal, which extends as in Verilog", () =>
    design.run(({ dut }) => {
      dut.data.value = "4'sb1110";
      expect(dut.data.signed).to.equal(-2);
      dut.data.value = "4'b1110";
      expect(dut.data.value).to.equal(14);
    }));

  const warningsOf = async (body) => {
    const notices = [];
    const clocked = (sim) => (sim.clock(sim.dut.clk, "10ns"), body(sim, sim.dut.clk));
    await design.run(clocked, { onNotice: (text) => notices.push(text) });
    return notices;
  };

  it("draws one warning if it is a function that was never awaited", async () => {
    const warnings = await warningsOf((sim, clk) => {
      [1, 2].map(async (n) => {
        await clk.posedge(n);
        throw new Error("never reached");
      });
    });
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.match(/mistakes.test.ts:\d+:\d+: warning: the test ended while/);
  });

  it("does not include a forked task, or the loser of a race", async () => {
    const warnings = await warningsOf(async (sim, clk) => {
      sim.fork(async () => await clk.posedge(100));
      await Promise.race([clk.posedge(), sim.wait("1us")]);
    });
    expect(warnings).to.deep.equal([]);
  });
});
