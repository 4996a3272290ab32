import { expect } from "chai";
import { setTimeout as sleep } from "node:timers/promises";
import { Logic, Scoreboard } from "../../../packages/tb-api/index.js";
import { fails, passes } from "./support.js";

/** A test that gives a scoreboard these items, the expected ones 1 ns before the actual ones. */
const feed = (expected, actual, options?) => async (sim) => {
  const board = new Scoreboard(sim, "board", options);
  expected.forEach(board.expected);
  await sim.wait("1ns");
  actual.forEach(board.actual);
  await sim.wait("1ns");
};

describe("scoreboards", () => {
  it("pass items that come in order, and count them", async () => {
    expect((await passes(feed([1, 2], [1, 2]))).output).to.equal("");
    const { output } = await passes(feed([1, 2], [1, 2]), { log: ["board=info"] });
    expect(output).to.equal("[2 ns] board: 2 matched\n");
  });

  it("report a mismatch field by field", async () => {
    const expected = { head: { id: 1, ok: true }, data: [1, 2, 3], bits: Logic.parse("2'b0x") };
    const actual = { head: { id: 2, ok: true }, data: [1, 9], bits: Logic.parse("2'b01") };
    const { failure, output } = await fails(feed([expected], [actual]), [
      "scoreboard board found a mismatch in item 1",
      "head.id: expected 1, got 2",
      "data.length: expected 3, got 2",
      "data[1]: expected 2, got 9",
      "bits: expected 2'b0x, got 2'b01",
    ]);
    expect(failure).not.to.include("head.ok");
    expect(output).to.include("0 matched, 1 failed");
  });

  it("give data in hex too, and the time at which the expected item was made", () =>
    fails(feed([{ id: "a12", data: [171, 3, 256n] }], [{ id: "a12", data: [170, 3, 256n] }]), [
      "data[0]: expected 171 (0xab), got 170 (0xaa)",
      "expected: { id: 'a12', data: [ 171 (0xab), 3, 256n (0x100) ] }, made at 0 ns",
    ]));

  it("tell apart values whose contents are not fields", async () => {
    await fails(feed([new Map([[1, 2]])], [new Map([[1, 3]])]), "mismatch");
    await fails(feed([{ n: 1 }], [{ n: 1n }]), "n: expected 1, got 1n");
  });

  it("refuse items that hide their fields, and a diff that gives no text", async () => {
    class Opaque {
      #value;
      constructor(value) {
        this.#value = value;
      }
      get value() {
        return this.#value;
      }
    }
    await fails(feed([new Opaque(1)], [new Opaque(2)]), "no public field to compare");
    await fails(feed([1], [1], { diff: (a, b) => a === b }), "from its diff, not true");
  });

  it("use the diff that they are given", () =>
    fails(feed([1, 2], [11, 3], { diff: (a, b) => ((a - b) % 10 ? "last digit" : undefined) }), [
      "item 2",
      "last digit",
    ]));

  it("let only items with different keys overtake", async () => {
    const key = (text) => text[0];
    await passes(feed(["a1", "b1", "a2"], ["b1", "a1", "a2"], { key }));
    await fails(feed(["a1", "b1", "a2"], ["b1", "a2", "a1"], { key }), "expected 'a1', got 'a2'");
    await fails(feed(["a1"], ["c1"], { key }), ["unexpected item", "expected: 'a1', made at 0 ns"]);
  });

  it("report an unexpected item in its time step", () =>
    fails(feed([], [5]), ["got an unexpected item", "actual: 5", "at 1 ns"]));

  it("accept an item that comes before its prediction in the same step", () =>
    passes((sim) => {
      const board = new Scoreboard(sim, "board");
      board.actual(1);
      sim.fork(() => board.expected(1));
    }));

  it("report leftovers", () =>
    fails(feed([1, 2, 3], [1]), ["still expects 2 items", "expected: 3, made at 0 ns"]));

  it("fail if they compared nothing, unless told", async () => {
    await fails(feed([], []), "scoreboard board compared nothing");
    await passes(feed([], [], { mayBeEmpty: true }));
  });

  it("forget what they expect when cleared", () =>
    passes((sim) => {
      const board = new Scoreboard(sim, "board");
      board.expected(1);
      board.clear();
      board.expected(2);
      board.actual(2);
    }));

  it("predict through a model, which may drop inputs", () =>
    passes(feed([1, -1, 3], ["1", "3"], { model: (n) => (n < 0 ? undefined : String(n)) })));

  it("hold time for an async model, and keep its answers in order", async () => {
    const model = (n) => (n === 0 ? 0 : sleep(n, 2 * n));
    const sameStep = (actual) => (sim) => {
      const board = new Scoreboard(sim, "board", { model });
      [20, 0, 1].forEach(board.expected);
      actual.forEach(board.actual);
    };
    expect((await passes(sameStep([40, 0, 2]))).time).to.equal("0 ns");
    await fails(sameStep([40, 0, 3]), "expected 2, got 3");
    await fails(sameStep([40, 0, 2, 9]), "unexpected");
    const crashing = { model: () => Promise.reject(new Error("model died")) };
    await fails(feed([1], [1], crashing), ["model died", "test > board"]);
  });
});
