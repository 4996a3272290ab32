// AXI-Stream, UART and SPI.
import { expect } from "chai";
import {
  AxiStreamSink,
  AxiStreamSource,
  SpiController,
  SpiPeripheral,
  UartReceiver,
  UartTransmitter,
} from "../../../packages/tb-api/entry/buses.js";
import { bench, collect, errorOf, pulseReset, randomBytes, rulesOf, sameBytes } from "./support.js";

const links = bench("tests/fixtures/buses/links.v");

/** Each fault must trip its rule, and each of the monitor's rules must have a fault. */
async function tripEach(faults, body, monitorOf) {
  for (const [fault, rule, ...more] of faults) {
    await links.fails((sim, bus) => body(sim, bus, ...more), `check "${rule}"`, fault);
  }
  await links.passes(async (sim, bus) => {
    const rules = rulesOf(monitorOf(await body(sim, bus)));
    expect(new Set(faults.map(([, rule]) => rule))).to.have.keys(rules);
  });
}

/** What a signal is at each of `count` times, `step` apart, as a string of bits. */
async function trace(sim, signal, first, step, count) {
  let bits = "";
  for (await sim.wait(first); bits.length < count; await sim.wait(step))
    bits += signal.logic.bit(0);
  return bits;
}

describe("AXI-Stream", () => {
  const pair = (sim, bus, stall = 0, sinkStall = stall) => ({
    source: new AxiStreamSource(sim, "source", { ...bus, bind: "s_", stall }),
    sink: new AxiStreamSink(sim, "sink", { ...bus, bind: "m_t", stall: sinkStall }),
  });

  it("carries frames with their id, dest and user, under stalls", () =>
    links.passes(async (sim, bus) => {
      const { source, sink } = pair(sim, bus, 0.3);
      const group = sink.monitor.cover();
      const frames = Array.from({ length: 30 }, (_, n) => ({
        data: randomBytes(sim, n),
        id: n % 16,
        dest: n % 3,
        user: n === 6 ? [1n, 2n ** 60n] : BigInt(n),
      }));
      source.play(frames);
      for (const frame of frames) expect(await sink.receive()).to.deep.equal(frame);
      expect(group.holes()).to.deep.equal([]);
    }));

  it("moves a beat in each cycle, and leaves out null bytes, which may be X", () =>
    links.passes(async (sim, bus) => {
      const { source, sink } = pair(sim, bus);
      await source.send([1]);
      const start = sim.now;
      await source.play([{ data: [1, 2, 3, 4, 5], keep: [0, 1, 1, 0, 1] }, [6], [7, 8]]);
      expect(sim.now - start).to.equal(sim.ticks("40ns"));
      for (const bytes of [[1], [2, 3, 5], [6], [7, 8]])
        sameBytes((await sink.receive()).data, bytes);
      expect(() => source.send({ data: [1], id: 16 })).to.throw("16 does not fit in links.s_tid");
      expect(() => source.send({ data: [1], user: [1, 2] })).to.throw("each of its 1 beats");
    }, "tdata x"));

  it("warns if the test ends in a frame that has had no tlast", () =>
    links.warns(async (sim, bus) => {
      const { source } = pair(sim, bus);
      source.play([randomBytes(sim, 50)], { background: true });
      await bus.clock.posedge(6);
      source.stall = 1;
      await bus.clock.posedge(30);
    }, "the test ended with a transfer open"));

  it("sends a frame again after a reset", () =>
    links.passes(async (sim, bus) => {
      const { source, sink } = pair(sim, bus);
      const bytes = randomBytes(sim, 50);
      source.play([bytes]);
      await bus.clock.posedge(8);
      await pulseReset(sim);
      sameBytes((await sink.receive()).data, bytes);
    }));

  it("catches a design that breaks each rule", () =>
    tripEach(
      [
        ["tvalid in reset", "valid is low in reset"],
        ["tid x", "control signals are known"],
        ["tdata moves", "a stalled beat is held"],
        ["tdata x", "data bytes are known"],
        ["tstrb full", "tstrb is low where tkeep is"],
      ],
      async (sim, bus) => {
        const { source, sink } = pair(sim, bus, 0, [1, 0]);
        await source.send([1, 2, 3, 4, 5]);
        return sink;
      },
      (sink) => sink.monitor,
    ));
});

describe("a UART", () => {
  const pair = (sim, format = {}, receiver = {}) => ({
    tx: new UartTransmitter(sim, "tx", { line: sim.dut.s_line, baud: 1e7, ...format }),
    rx: new UartReceiver(sim, "rx", { line: sim.dut.m_line, baud: 1e7, ...format, ...receiver }),
  });

  it("puts start, data, parity and stop bits on the line", () =>
    links.passes(async (sim) => {
      const { tx, rx } = pair(sim, { dataBits: 7, parity: "even", stopBits: 2 });
      const bits = sim.fork(() => trace(sim, sim.dut.m_line, "50ns", "100ns", 23));
      await tx.write("Ca");
      expect(await bits).to.equal(
        "1" + "0" + "1100001" + "1" + "11" + "0" + "1000011" + "1" + "11",
      );
      sameBytes(await rx.read(2), Buffer.from("Ca"));
    }));

  it("bears a rate that is 3% off, and reports errors that are waived", () =>
    links.passes(async (sim) => {
      const waive = ["the parity is right", "a stop bit is high"];
      const format = { dataBits: 9, parity: "odd", stopBits: 1.5 };
      const { tx, rx } = pair(sim, format, { baud: 1.03e7, waive });
      const [group, got] = [rx.cover(), collect(rx.characters)];
      tx.stall = 0.5;
      const sent = [0, 511, 0x155, 0].map((value, at) => ({
        value,
        parityError: at === 1,
        framingError: at === 0,
      }));
      await tx.play(sent);
      expect(got).to.deep.equal(sent);
      expect(group.grade).to.equal(1);
    }));

  it("drops a character that a reset cuts short", () =>
    links.passes(async (sim, bus) => {
      const { tx, rx } = pair(sim, {}, bus);
      tx.play([0xff, 5]);
      await sim.wait("400ns");
      await pulseReset(sim);
      expect((await rx.receive()).value).to.equal(5);
    }));

  it("takes a character that begins soon after such a reset", () =>
    links.passes(async (sim, bus) => {
      const line = sim.dut.s_line;
      const rx = new UartReceiver(sim, "rx", { ...bus, line, baud: 1e6 });
      const hold = (level, time) => ((line.value = level), sim.wait(time));
      await hold(1, "100ns");
      await hold(0, "600ns");
      await pulseReset(sim);
      await hold(1, "50ns");
      for (const bit of "0101011001") await hold(Number(bit), "1us");
      expect((await rx.receive()).value).to.equal(0x35);
    }));

  it("catches a design that breaks each rule", () =>
    tripEach(
      [
        ["line x", "the line is known"],
        ["line glitches", "a start bit is low"],
        ["line rises late", "edges keep to the baud rate"],
        ["", "the parity is right", { parityError: true }],
        ["", "a stop bit is high", { framingError: true }],
      ],
      async (sim, _, errors = {}) => {
        const { tx, rx } = pair(sim, { parity: "even" });
        await tx.send({ value: 0x35, ...errors });
        return rx;
      },
      (rx) => rx,
    ));
});

describe("SPI", () => {
  const pair = (sim, format = {}, peripheral = {}) => ({
    host: new SpiController(sim, "host", { bind: "s_", period: "100ns", ...format }),
    chip: new SpiPeripheral(sim, "chip", { bind: "m_", ...format, ...peripheral }),
  });

  for (const mode of [0, 1, 2, 3]) {
    it(`moves words both ways in mode ${mode}`, () =>
      links.passes(async (sim) => {
        const respond = (received) => received[0] + received.length || 0;
        const { host, chip } = pair(sim, { mode, wordBits: 12, lsbFirst: mode === 3 }, { respond });
        const { m_sck, m_copi, s_miso } = sim.dut;
        const bits = sim.fork(async () => {
          await sim.wait("10ns");
          expect([m_sck.value, s_miso.logic.bit(0)]).to.deep.equal([mode >> 1, "z"]);
          let seen = "";
          while (seen.length < 12) {
            await (mode === 0 || mode === 3 ? m_sck.posedge() : m_sck.negedge());
            seen += m_copi.sampled;
          }
          return seen;
        });
        const group = chip.monitor.cover();
        chip.queue([0xfff, 0x801, 0x123]);
        const answers = await Promise.all([host.transfer([0xa31, 2]), host.read([0x100], 2)]);
        expect(answers).to.deep.equal([
          [0xfff, 0x801],
          [0x101, 0x102],
        ]);
        expect(await bits).to.equal(mode === 3 ? "100011000101" : "101000110001");
        expect(await chip.receive()).to.deep.equal({ mosi: [0xa31, 2], miso: [0xfff, 0x801] });
        expect((await chip.receive()).miso[0]).to.equal(0x123);
        expect(group.grade).to.be.within(0.5, 0.6);
      }));
  }

  it("takes each word for a frame if there is no select", () =>
    links.passes(async (sim) => {
      const { host, chip } = pair(sim, {}, { bind: [{ cs: null }, "m_"] });
      const frames = collect(chip.frames);
      await sim.wait("10ns");
      chip.queue([0x81, 0x82]);
      expect(await host.transfer([1, 2])).to.deep.equal([0x81, 0x82]);
      expect(frames.map(({ mosi }) => mosi)).to.deep.equal([[1], [2]]);
    }));

  it("minds a floating miso only when it reads", () =>
    links.passes(async (sim) => {
      const host = new SpiController(sim, "host", { bind: "s_", period: "100ns" });
      const frames = collect(host.frames);
      await host.write([7]);
      expect(frames).to.deep.equal([{ mosi: [7], miso: [undefined] }]);
      expect((await errorOf(host.read([3], 1))).message).to.include("X or Z in word 1");
    }));

  it("catches a design that breaks each rule", () =>
    tripEach(
      [
        ["sclk x", "sclk and cs are known"],
        ["cs late", "sclk is idle when cs changes"],
        ["cs later", "a frame has whole words"],
        ["mosi late", "mosi is stable as it is sampled"],
      ],
      async (sim) => {
        const { host, chip } = pair(sim);
        await host.write([0x55]);
        return chip;
      },
      (chip) => chip.monitor,
    ));
});
