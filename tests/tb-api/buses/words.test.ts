// APB and Wishbone, and how a bus's signals are found.
import { expect } from "chai";
import {
  ApbManager,
  ApbMemory,
  ApbMonitor,
  AxiMonitor,
  SparseMemory,
  WishboneManager,
  WishboneMemory,
} from "../../../packages/tb-api/entry/buses.js";
import { Component } from "../../../packages/tb-api/index.js";
import {
  bench,
  collect,
  errorOf,
  pulseReset,
  randomTraffic,
  rulesOf,
  sameBytes,
} from "./support.js";

const links = bench("tests/fixtures/buses/links.v");

const apb = (sim, bus, manager = {}, memory = {}) => ({
  cpu: new ApbManager(sim, "cpu", { ...bus, bind: "s_", ...manager }),
  mem: new ApbMemory(sim, "mem", { ...bus, bind: "M", ...memory }),
});
const wishbone =
  (pipelined) =>
  (sim, bus, manager = {}, memory = {}) => {
    const common = { ...bus, ...(pipelined ? {} : { pipelined }) };
    const zip = { bind: ["i_m_", "o_m_"], wordAddressed: true };
    return {
      cpu: new WishboneManager(sim, "cpu", { ...common, bind: "s_", ...manager }),
      mem: new WishboneMemory(sim, "mem", { ...common, ...zip, ...memory }),
    };
  };

const write = (cpu) => cpu.writeWord(0, 1);
const read = (cpu) => cpu.readWord(0);
const WISHBONE_FAULTS = [
  ["ack x", read, "control signals are known"],
  ["dat x", write, "write data is known"],
  ["cyc in reset", read, "cyc and stb are low in reset"],
  ["cyc low", read, "stb needs cyc"],
  ["adr moves", read, "a request is held until it is taken"],
  ["cyc drops", read, "cyc lasts until every answer"],
  ["err too", read, "ack, err and rty exclude each other"],
  ["ack high", read, "an answer has a request"],
];
const APB_FAULTS = [
  ["pready x", read, "control signals are known"],
  ["pwdata x", write, "write data is known"],
  ["penable high", read, "a transfer begins with a setup cycle"],
  ["penable low", read, "access follows setup, and lasts until pready"],
  ["paddr moves", read, "a transfer is held until pready"],
  ["pstrb full", read, "pstrb is low in a read"],
];

for (const [name, pair, cycles, response, faults] of [
  ["APB", apb, 20, "SLVERR", APB_FAULTS],
  ["classic Wishbone", wishbone(false), 20, "ERR", WISHBONE_FAULTS],
  ["pipelined Wishbone", wishbone(true), 11, "ERR", WISHBONE_FAULTS],
]) {
  describe(name, () => {
    it("moves bytes and errors under stalls, which fills its coverage", () =>
      links.passes(async (sim, bus) => {
        const error = (address) => address === 0x40;
        const { cpu, mem } = pair(sim, bus, { stall: 0.3 }, { stall: 0.3, latency: [0, 1], error });
        const group = cpu.monitor.cover();
        const [sent, got] = [collect(cpu.transactions), collect(mem.transactions)];
        const expected = await randomTraffic(sim, cpu, { calls: 5 });
        expect(group.grade).to.be.within(0.5, 0.9);
        expect((await errorOf(cpu.writeWord(0x40, 1))).response).to.equal(response);
        await cpu.read(0x3c, 12, { expect: "error" });
        sameBytes(mem.memory.read(0, 32768), expected);
        expect(got).to.deep.equal(sent);
        expect(group.holes()).to.deep.equal([]);
        expect(new Set(faults.map(([, , rule]) => rule))).to.have.keys(rulesOf(cpu.monitor));
      }));

    it(`moves ten words in ${cycles} cycles, and goes on after a reset`, () =>
      links.passes(async (sim, bus) => {
        const { cpu, mem } = pair(sim, bus);
        mem.memory.writeWord(0x24, 0xcafe);
        await read(cpu);
        const start = sim.now;
        expect((await cpu.read(0, 40))[0x25]).to.equal(0xca);
        expect(sim.now - start).to.equal(sim.ticks(`${10 * cycles}ns`));
        const cut = cpu.write(0x100, new Uint8Array(99), { expect: "RESET" });
        await bus.clock.posedge(4);
        sim.fork(() => pulseReset(sim, 1));
        await cut;
        expect(await cpu.readWord(0x24)).to.equal(0xcafe);
        bus.reset.value = 1;
        sim.fork(() => pulseReset(sim));
        const early = cpu.writeWord(0x24, 1);
        await sim.wait("1ns");
        expect(await Promise.all([early, cpu.readWord(0x24)])).to.deep.equal(["OKAY", 1]);
      }));

    it("warns if the test ends in a transfer that is stuck", () =>
      links.warns(async (sim, bus) => {
        void pair(sim, bus, {}, { stall: 1 }).cpu.readWord(0, { background: true });
        await bus.clock.posedge(30);
      }, "the test ended with a transfer open"));

    it("catches a design that breaks each rule", async () => {
      for (const [fault, call, rule] of faults) {
        const body = async (sim, bus) => {
          const { cpu } = pair(sim, bus, {}, { stall: [1, 1, 1, 0] });
          await call(cpu);
        };
        await links.fails(body, `check "${rule}"`, fault);
      }
    });
  });
}

describe("a Wishbone manager", () => {
  it("ends the cycle at err, and asks again for what had no answer", () =>
    links.passes(async (sim, bus) => {
      const { cpu, mem } = wishbone(true)(sim, bus, {}, { latency: 2, error: (at) => at === 4 });
      mem.memory.writeWord(8, 7);
      const calls = Promise.all([cpu.readWord(4, { expect: "ERR" }), cpu.readWord(8)]);
      await bus.clock.posedge().until(sim.dut.s_err_o);
      await bus.clock.posedge();
      expect(sim.dut.s_cyc_i.sampled).to.equal(0);
      expect((await calls)[1]).to.equal(7);
    }));

  it("keeps pipelined writes in order across rty", () =>
    links.passes(async (sim, bus) => {
      const { cpu } = wishbone(true)(sim, bus, {}, { latency: 2 });
      const sent = collect(cpu.transactions);
      const values = [1, 2, 3, 4, 5];
      const writes = values.map((value) => cpu.writeWord(0, value));
      await Promise.all(writes);
      expect(sent.map(({ data }) => data[0])).to.deep.equal(values);
    }, "busy"));

  for (const pipelined of [false, true]) {
    it(`asks again after rty, if ${pipelined ? "pipelined" : "classic"}`, () =>
      links.passes(async (sim, bus) => {
        const { cpu, mem } = wishbone(pipelined)(sim, bus);
        const [sent, got] = [collect(cpu.transactions), collect(mem.transactions)];
        await randomTraffic(sim, cpu, { calls: 2 });
        expect(got.length).to.be.closeTo(2 * sent.length, 1);
      }, "busy"));
  }
});

describe("a bus's options", () => {
  it("find signals through a scope, a function, a table and a parent", () =>
    links.passes(async (sim, bus) => {
      const { cpu } = apb(sim, bus, { bind: [{ pslverr: null, psel: sim.dut.S_PSEL }, "S_"] });
      const parent = new Component(sim, "env", { bind: "M_" });
      const monitors = [
        new ApbMonitor(parent, "inherits", bus),
        new ApbMonitor(sim, "function", { ...bus, bind: (name) => `S_${name}` }),
      ];
      const seen = monitors.map(({ transactions }) => collect(transactions));
      await cpu.write(0x105, [7]);
      const data = Uint8Array.of(0, 7, 0, 0);
      const enabled = [false, true, false, false];
      const beat = { kind: "write", address: 0x104, data, enabled, error: false };
      expect(seen).to.deep.equal([[beat], [beat]]);
    }));

  it("are refused, with the reason, if they are wrong", async () => {
    for (const [options, text] of [
      [{ bind: "t_" }, 'cpu cannot bind "penable": there is no penable after "t_"'],
      [{ bind: ["s_", "m_"] }, "it could be links.S_PENABLE or links.M_PENABLE"],
      [{ bind: [{ pstb: null }, "s_"] }, 'did you mean "pstrb"?'],
      [{ bind: [{ psel: "S_PSTRB" }, "s_"] }, "links.S_PSTRB has width 4, not 1"],
      [{ bind: "m_" }, "the design drives it"],
      [{ bind: [{ pstrb: null }, "s_"] }, "is not of whole words, and the bus has no pstrb"],
      [{ stall: 2 }, "a stall is a chance from 0 to 1"],
      [{ stal: 0.5 }, "did you mean stall?"],
      [{ waive: ["pstrb is low in read"] }, 'did you mean "pstrb is low in a read"?'],
      [{ clock: undefined }, "needs a signal as its clock"],
    ]) {
      await links.fails((sim, bus) => apb(sim, bus, options).cpu.write(0, [1]), text);
    }
    await links.fails((sim, bus) => apb(sim, { ...bus, reset: sim.dut.rst_n }), "!rst_n.sampled");
    await links.fails((sim, bus) => new AxiMonitor(sim, "axi", bus), "there is no awvalid or");
  });
});

describe("a sparse memory", () => {
  it("holds bytes across pages, anywhere below 2^53", () => {
    const memory = new SparseMemory({ fill: 9 });
    memory.write(2 ** 52 - 2, [1, 2, 3, 4], [true, true, false, true]);
    sameBytes(memory.read(2 ** 52 - 3, 6), [9, 1, 2, 9, 4, 9]);
    memory.writeWord(0, -2, { length: 2 });
    expect([memory.readWord(0), memory.readBig(1, 1)]).to.deep.equal([0x0909fffe, 255n]);
    expect(() => memory.read(2 ** 53 - 1, 2)).to.throw("an address must be");
  });
});
