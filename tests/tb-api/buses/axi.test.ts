import { expect } from "chai";
import {
  AxiLiteManager,
  AxiLiteMemory,
  AxiManager,
  AxiMemory,
  AxiMonitor,
  BusError,
  register,
  registerBlock,
  RegisterModel,
  SparseMemory,
} from "../../../packages/tb-api/entry/buses.js";
import {
  bench,
  collect,
  errorOf,
  pulseReset,
  randomBytes,
  randomTraffic,
  rulesOf,
  sameBytes,
} from "./support.js";

const ram = bench("rtl/axi_ram/axi_ram.v");
const link = bench("tests/fixtures/buses/axi_link.v");
const count = (length) => Array.from({ length }, (_, at) => at + 1);

function pair(sim, bus, manager = {}, memory = {}) {
  return {
    cpu: new AxiManager(sim, "cpu", { ...bus, bind: "s_", ...manager }),
    mem: new AxiMemory(sim, "mem", { ...bus, bind: "m_", ...memory }),
  };
}

describe("an AXI4 manager", () => {
  it("does narrow, unaligned and overlapping calls on a RAM, with stalls", () =>
    ram.passes(async (sim, bus) => {
      const cpu = new AxiManager(sim, "cpu", { ...bus, bind: "s_axi", stall: 0.3, maxBeats: 8 });
      const options = () => ({ size: sim.random.pick([1, 2, 4]) });
      const expected = await randomTraffic(sim, cpu, { longest: 40, options });
      for (let at = 4040; at < 4180; at += 4) {
        expect(sim.dut.words.at(at / 4).value).to.equal(Buffer.from(expected).readUInt32LE(at));
      }
    }));

  it("does wrapping and fixed bursts", () =>
    ram.passes(async (sim, bus) => {
      const cpu = new AxiManager(sim, "cpu", { ...bus, bind: "s_axi_" });
      await cpu.write(0x106, count(8), { burst: "WRAP", size: 2 });
      sameBytes(await cpu.read(0x100, 8), [3, 4, 5, 6, 7, 8, 1, 2]);
      sameBytes(await cpu.read(0x104, 8, { burst: "WRAP" }), [7, 8, 1, 2, 3, 4, 5, 6]);
      const bursts = collect(cpu.monitor.bursts);
      await cpu.write(0x201, count(60), { burst: "FIXED" });
      expect(bursts.map(({ length }) => length)).to.deep.equal([16, 4]);
      sameBytes(await cpu.read(0x200, 8), [0, 58, 59, 60, 0, 0, 0, 0]);
      sameBytes(await cpu.read(0x202, 5, { burst: "FIXED" }), [59, 60, 59, 60, 59]);
    }));

  it("splits at 4 KB and at 256 beats, and moves a beat in each cycle", () =>
    link.passes(async (sim, bus) => {
      const { cpu, mem } = pair(sim, bus);
      const bursts = collect(mem.monitor.bursts);
      const [address, bytes] = [2 ** 36 - 7, randomBytes(sim, 1040)];
      await cpu.write(address, bytes, { id: 5, prot: 3 });
      expect(bursts.map((b) => [b.address - 2 ** 36, b.length, b.id, b.prot])).to.deep.equal([
        [-7, 2, 5, 3],
        [0, 256, 5, 3],
        [1024, 3, 5, 3],
      ]);
      expect(bursts[0].beats[0]).to.deep.equal({
        kind: "write",
        address: address - 1,
        data: Uint8Array.of(0, ...bytes.slice(0, 3)),
        enabled: [false, true, true, true],
        error: false,
      });
      sameBytes(mem.memory.read(address, 1040), bytes);
      expect(sim.now).to.equal(sim.ticks(`${25 + 10 * (261 + 1)}ns`));
    }));

  it("takes responses out of order and interleaved, on a wide bus", () =>
    bench("tests/fixtures/buses/axi_link.v", { BITS: 512 }).passes(async (sim, bus) => {
      const memory = { stall: 0.3, interleave: true, latency: [0, 9] };
      const { cpu, mem } = pair(sim, bus, { stall: 0.3 }, memory);
      const [group, beats] = [cpu.monitor.cover(), collect(cpu.transactions)];
      const options = () => ({ size: sim.random.pick([8, 64]) });
      const expected = await randomTraffic(sim, cpu, { longest: 150, options });
      sameBytes(mem.memory.read(0, 32768), expected);
      const holes = group.holes().map(({ item }) => item);
      expect(holes).to.include("burst");
      expect(holes.join()).not.to.match(/out of order|stalled|first taken|overlapped/);
      beats.length = 0;
      await Promise.all([cpu.read(0, 1024), cpu.read(8192, 1024)]);
      const turns = beats.filter(
        (beat, at) => at > 0 && beat.address >> 13 !== beats[at - 1].address >> 13,
      );
      expect(turns.length).to.be.above(3);
    }));

  it("stalls each channel by its own pattern, and limits what is outstanding", () =>
    link.passes(async (sim, bus) => {
      const { cpu, mem } = pair(sim, bus, { stall: { w: [1, 1, 0] }, outstanding: 2 });
      const times = [];
      sim.fork(async () => {
        for (;;) times.push((await bus.clock.posedge().until(sim.dut.s_wvalid), sim.now));
      });
      await cpu.write(0, count(16));
      expect(times[3] - times[0]).to.equal(sim.ticks("90ns"));
      mem.stall = { r: 1 };
      let addresses = 0;
      const read = cpu.read(0, 40, { size: 1, burst: "FIXED" });
      for (let cycle = 0; cycle < 9; cycle++) {
        await bus.clock.posedge();
        addresses += sim.dut.s_arvalid.sampled;
      }
      expect(addresses).to.equal(2);
      mem.stall = 0;
      await read;
    }));

  it("throws on an error response, unless the call expects it", () =>
    link.passes(async (sim, bus) => {
      const error = (address, kind) => address === 8 && (kind === "read" ? "DECERR" : true);
      const { cpu, mem } = pair(sim, bus, {}, { error, memory: new SparseMemory({ fill: 0xee }) });
      const beats = collect(cpu.transactions);
      const thrown = await errorOf(cpu.read(4, 12));
      expect(thrown).to.be.instanceOf(BusError).and.include({ response: "DECERR", address: 4 });
      expect(thrown.message).to.equal("cpu: the read of 12 bytes at 0x4 got DECERR");
      expect(beats.map((beat) => beat.error)).to.deep.equal([false, true, false]);
      expect(await cpu.writeWord(8, 1, { expect: "error" })).to.equal("SLVERR");
      expect(mem.memory.readWord(8)).to.equal(0xeeeeeeee);
      const { message } = await errorOf(cpu.readWord(0, { expect: "SLVERR" }));
      expect(message).to.include("got OKAY, but expected SLVERR");
    }));

  it("does exclusive accesses, which another write spoils", () =>
    link.passes(async (sim, bus) => {
      const { cpu } = pair(sim, bus);
      const exclusive = { lock: true };
      const beats = collect(cpu.transactions);
      await cpu.write(2, [0]);
      await cpu.read(2, 2, exclusive);
      expect(await cpu.write(2, [0, 0], exclusive)).to.equal("EXOKAY");
      expect(beats.at(-1).enabled).to.deep.equal([false, false, true, true]);
      await cpu.readWord(0, { ...exclusive, expect: "EXOKAY" });
      expect(await cpu.writeWord(0, 1, exclusive)).to.equal("EXOKAY");
      await cpu.readWord(0, exclusive);
      await cpu.write(3, [2]);
      expect(await cpu.writeWord(0, 3, exclusive)).to.equal("OKAY");
      expect(beats.at(-1).enabled).not.to.include(true);
      expect(await cpu.readWord(0)).to.equal(0x02000001);
    }));

  it("counts an exclusive write as done if the subordinate ignores the lock", () =>
    link.passes(async (sim, bus) => {
      const { cpu } = pair(sim, bus, {}, { bind: [{ awlock: null, arlock: null }, "m_"] });
      const beats = collect(cpu.transactions);
      await cpu.readWord(0, { lock: true, expect: "OKAY" });
      await cpu.writeWord(0, 1, { lock: true, expect: "OKAY" });
      expect(beats[1].enabled).not.to.include(false);
    }));

  it("warns if the test ends in a transfer that is stuck, and not in one that is slow", async () => {
    const endIn = (stall, waive?) => async (sim, bus) => {
      const { cpu } = pair(sim, bus, { waive }, { latency: 30, waive });
      await cpu.readWord(0);
      cpu.stall = stall;
      void cpu.readWord(0, { background: true });
      await bus.clock.posedge(stall ? 70 : 28);
    };
    await link.warns(endIn({ r: 1 }), "the test ended with a transfer open");
    await link.passes(endIn({ r: 1 }, ["every transfer ends"]));
    await link.passes(endIn(0));
  });

  it("ends the calls that a reset cuts short, and holds those made in it", () =>
    link.passes(async (sim, bus) => {
      const { cpu } = pair(sim, bus);
      await cpu.writeWord(0x800, 0x1234);
      const cut = [errorOf(cpu.write(0, count(200))), cpu.read(0, 200, { expect: "RESET" })];
      await bus.clock.posedge(9);
      sim.fork(() => pulseReset(sim, 3));
      const [error] = await Promise.all(cut);
      expect(error.message).to.include("was cut short by a reset");
      expect(await cpu.readWord(0x800)).to.equal(0x1234);
      await cpu.write(0, count(9));
      sameBytes(await cpu.read(0, 9), count(9));
    }));

  it("minds X only in the bytes that carry data", async () => {
    const readFrom = (address) => (sim, bus) => pair(sim, bus).cpu.read(address, 3);
    await link.passes(readFrom(1), "rdata x");
    await link.fails(readFrom(2), "got X or Z for the byte at 0x4", "rdata x");
    const narrow = async (sim, bus) => {
      const { cpu } = pair(sim, bus, { stall: [1, 1, 1, 0] }, { stall: [1, 1, 0, 1, 1] });
      await cpu.write(1, [1, 2]);
      sameBytes(await cpu.read(1, 2, { size: 1 }), [1, 2]);
    };
    for (const fault of ["wdata x", "wdata moves", "rdata moves"]) await link.passes(narrow, fault);
  });

  it("keeps the test running for a call, and gives up on one that is never answered", async () => {
    let beats;
    await link.passes((sim, bus) => {
      const { cpu } = pair(sim, bus);
      beats = collect(cpu.transactions);
      void cpu.write(0, count(8));
      sim.fork(async () => {
        for (;;) await cpu.read(0, 400, { background: true });
      });
    });
    expect(beats.filter(({ kind }) => kind === "write")).to.have.length(2);
    const stuck = (sim, bus) => pair(sim, bus, { maxWait: 20 }, { stall: 1 }).cpu.readWord(4);
    await link.fails(stuck, "the read of 4 bytes at 0x4 has had no response in 20 cycles");
  });

  it("refuses what the port cannot do", () =>
    link.passes(async (sim, bus) => {
      const { cpu } = pair(sim, bus);
      await bus.clock.posedge();
      for (const [call, text] of [
        [() => cpu.write(0, [256]), "a byte must be a whole number from 0 to 255"],
        [() => cpu.write(0, 5), "expected a Uint8Array or a list of bytes"],
        [() => cpu.read(-1, 1), "an address must be"],
        [() => cpu.read(2 ** 40 - 1, 2), "goes past the last address, 0xffffffffff"],
        [() => cpu.read(0, 4, { size: 8 }), "a power of two up to 4"],
        [() => cpu.read(0, 12, { burst: "WRAP" }), "2, 4, 8 or 16 aligned beats"],
        [() => cpu.read(0, 4, { id: 8 }), "from 0 to 7"],
        [() => cpu.read(0, 4, { qos: 1 }), "the port has no arqos"],
        [() => cpu.read(0, 4, { cache: 16 }), "16 does not fit in axi_link.s_arcache"],
        [() => cpu.read(0, 4, { brust: "WRAP" }), "did you mean burst?"],
        [() => cpu.read(0, 4, { expect: "okay" }), "expect takes"],
        [() => cpu.writeWord(0, 2 ** 32), "fits in 32 bits"],
        [() => cpu.readWord(0, { length: 8 }), "readBig()"],
      ]) {
        expect((await errorOf(call())).message).to.include(text);
      }
    }));
});

describe("an AXI port in SystemVerilog", () => {
  const ports = bench("tests/fixtures/buses/axi_ports.sv");

  for (const [how, place] of [
    ["objects", (sim, name) => sim.dut[name]],
    ["names", (_, name) => name],
  ]) {
    it(`is bound to structs and interfaces by their ${how}`, () =>
      ports.passes(async (sim, bus) => {
        const [req, resp, middle, write, read] = ["req", "resp", "middle", "wr", "rd"].map((name) =>
          place(sim, name),
        );
        const cpu = new AxiManager(sim, "cpu", { ...bus, bind: [req, resp], stall: 0.3 });
        const mem = new AxiMemory(sim, "mem", { ...bus, bind: { write, read }, reorder: true });
        const reads = collect(new AxiMonitor(sim, "middle", { ...bus, bind: middle }).bursts);
        const bursts = collect(cpu.monitor.bursts);
        const expected = await randomTraffic(sim, cpu, { calls: 3 });
        sameBytes(mem.memory.read(0, 32768), expected);
        expect(reads).to.deep.equal(bursts.filter(({ kind }) => kind === "read"));
        expect(new Set(reads.map(({ id }) => id)).size).to.equal(4);
      }));
  }
});

describe("AXI4-Lite", () => {
  it("moves words and bytes, with the addresses of whole words", () =>
    link.passes(async (sim, bus) => {
      const cpu = new AxiLiteManager(sim, "cpu", { ...bus, bind: "s_", stall: 0.4 });
      const mem = new AxiLiteMemory(sim, "mem", { ...bus, bind: "m_", stall: 0.4, latency: 1 });
      const group = mem.monitor.cover();
      const expected = await randomTraffic(sim, cpu);
      sameBytes(mem.memory.read(0, 32768), expected);
      expect(new Set(group.holes().map(({ item }) => item))).to.have.keys("error", "kind x error");
      await cpu.writeWord(0x13, -2n, { length: 8 });
      expect(sim.dut.m_awaddr.value).to.equal(0x18);
      expect(await cpu.readBig(0x13, 8)).to.equal(2n ** 64n - 2n);
      expect(await cpu.readWord(0x12, { length: 2 })).to.equal(0xfe00);
    }));
});

describe("a register's mirror on AXI", () => {
  const watch = (sim, bus, reset = 0) => {
    const models = pair(sim, bus);
    const block = registerBlock(0, { r: register(0, "RW", { reset }) });
    return {
      ...models,
      ...new RegisterModel(sim, "regs", block, { monitor: models.cpu.monitor }).map,
    };
  };

  it("takes the old value or the new in a read that overlaps a write", () =>
    link.passes(async (sim, bus) => {
      const { cpu, mem, r } = watch(sim, bus);
      mem.stall = { b: 1 };
      const write = cpu.writeWord(0, 1);
      await bus.clock.posedge(6);
      expect(await cpu.readWord(0)).to.equal(1);
      mem.stall = 0;
      await write;
      cpu.stall = { r: 1 };
      const read = cpu.readWord(0);
      await bus.clock.posedge(4);
      await cpu.writeWord(0, 2);
      cpu.stall = 0;
      expect([await read, r.mirror]).to.deep.equal([1, 2]);
    }));

  it("still checks a read that overlaps a write elsewhere", () =>
    link.fails((sim, bus) => {
      const { cpu } = watch(sim, bus, 5);
      return Promise.all([cpu.writeWord(4, 1), cpu.readWord(0)]);
    }, "r.value (RW) reads 0x0, and should be 0x5"));

  it("fails on X in a byte that it knows, whoever reads it", async () => {
    const read = (reset) => (sim, bus) => {
      const block = registerBlock(4, { r: register(0, "RW", { reset }) });
      const cpu = new AxiLiteManager(sim, "cpu", { ...bus, bind: "s_" });
      new AxiLiteMemory(sim, "mem", { ...bus, bind: "m_" });
      new RegisterModel(sim, "regs", block, { monitor: cpu.monitor });
      return cpu.read(5, 3);
    };
    await link.fails(read(0), "r reads X or Z in bits [7:0]", "rdata x");
    await link.passes(read(null), "rdata x");
  });
});

describe("the rules of AXI4", () => {
  const write = (address, length) => (cpu) => cpu.write(address, count(length));
  const read = (address, length, options?) => (cpu) => cpu.read(address, length, options);
  const FAULTS = [
    ["arvalid in reset", read(0, 4), "valid is low in reset"],
    ["rvalid x", read(0, 4), "valid is low in reset"],
    ["arready x", read(0, 4), "control signals are known"],
    ["araddr x", read(0, 4), "control signals are known"],
    ["wdata x", write(0, 4), "write data is known"],
    ["awaddr moves", write(0, 4), "a stalled beat is held"],
    ["wvalid drops", write(0, 16), "a stalled beat is held"],
    ["wdata moves", write(0, 4), "a stalled beat is held"],
    ["rdata moves", read(0, 16), "a stalled beat is held"],
    ["arsize up", read(0, 4), "a beat fits the bus"],
    ["arlen up", read(4088, 8), "a burst stays within 4 KB"],
    ["arlen up", read(0, 64, { burst: "FIXED" }), "a fixed burst has at most 16 beats"],
    ["arlen up", read(0, 8, { burst: "WRAP" }), "a wrapping burst has 2, 4, 8 or 16 beats"],
    ["araddr up", read(0, 8, { burst: "WRAP" }), "a wrapping burst is aligned"],
    ["arburst 3", read(0, 4), "the burst type is not reserved"],
    ["arcache 4", read(0, 4), "only a modifiable burst allocates"],
    ["arlock high", read(4, 8), "an exclusive access is an aligned power of two"],
    ["arlock high", read(0, 12), "an exclusive access is an aligned power of two"],
    ["wstrb full", write(1, 3), "wstrb stays within the beat"],
    ["wlast early", write(0, 8), "wlast marks the last beat"],
    ["rlast missing", read(0, 8), "rlast marks the last beat"],
    ["bvalid early", write(0, 8), "a response follows its request"],
    ["rid wrong", read(0, 4), "a response follows its request"],
    ["bvalid at once", write(0, 4), "a response waits for a later cycle"],
    ["bresp exokay", write(0, 4), "only an exclusive access gets EXOKAY"],
  ];
  const slow = [1, 1, 1, 0];

  for (const [fault, call, rule] of FAULTS) {
    it(`catch ${fault}: ${rule}`, () =>
      link.fails(
        (sim, bus) => {
          const manager = { strict: true, stall: { r: slow } };
          return call(pair(sim, bus, manager, { stall: { aw: slow, w: slow } }).cpu);
        },
        `check "${rule}"`,
        fault,
      ));
  }

  it("are all in that table, and can be waived", () =>
    link.passes(async (sim, bus) => {
      const waive = ["wlast marks the last beat"];
      const { cpu, mem } = pair(sim, bus, { strict: true }, { waive });
      expect(new Set(FAULTS.map(([, , rule]) => rule))).to.have.keys(rulesOf(cpu.monitor));
      await cpu.write(0, count(8));
      sameBytes(mem.memory.read(0, 8), count(8));
    }, "wlast early"));

  it("let a write that is answered too soon go on, if that is waived", () =>
    link.passes(async (sim, bus) => {
      const { cpu, mem } = pair(sim, bus, { waive: ["a response follows its request"] });
      const beats = collect(cpu.transactions);
      await cpu.write(0, count(8));
      expect(beats).to.have.length(1);
      await bus.clock.posedge(3);
      expect(beats).to.have.length(2);
      sameBytes(mem.memory.read(0, 8), count(8));
    }, "bvalid early"));

  it("say what was wrong, and plot it", () =>
    link.fails(
      (sim, bus) => pair(sim, bus).cpu.read(4088, 8),
      ["mem.monitor", "it is the INCR read of 3 x 4 bytes at 0xff8 (id 0)", "m_arlen"],
      "arlen up",
    ));
});
