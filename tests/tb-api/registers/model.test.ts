import { expect } from "chai";
import { rejects } from "node:assert/strict";
import {
  field,
  register,
  registerArray,
  registerBlock,
  RegisterModel,
} from "../../../packages/tb-api/entry/buses.js";
import { all } from "../../../packages/tb-api/index.js";
import { Block, passes, run } from "./support.js";

describe("a register model", () => {
  it("reads and writes registers and fields, through both doors", () =>
    passes(async ({ map }, _, { dut }) => {
      const { ctrl, wide, banks, tx, rx, id } = map;
      await ctrl.write({ enable: true, level: 31 });
      expect(dut.ctrl.value).to.equal(0b11111_10_1);
      await ctrl.fields.mode.write("slow");
      expect(await ctrl.readFields()).to.deep.equal({ enable: 1, mode: "slow", level: 31 });
      await wide.write(0x1122334455667788n);
      expect([dut.wide.big, await wide.read(), wide.peek()]).to.eql(
        Array(3).fill(0x1122334455667788n),
      );
      banks[3].words[1].poke(0xfffffffe);
      expect(banks[3].words[1]).to.include({ name: "banks[3].words[1]", address: 0x11c });
      expect([dut.words.at(7).value, await banks[3].words[1].read()]).to.eql([
        0xfffffffe, 0xfffffffe,
      ]);
      ctrl.fields.level.poke(2);
      expect([ctrl.mirror, ctrl.peek(), id.fields.code.peek()]).to.eql([0x13, 0x13, 0xbeef]);
      dut.rx.value = 9;
      await tx.write(5);
      expect([await rx.read(), rx.mirror, tx.mirror, dut.tx.value]).to.eql([9, 9, 5, 5]);
    }));

  it("leaves the other fields as they are, also when tasks write at once", () =>
    passes(async ({ map: { flags, ctrl } }, _, sim) => {
      flags.poke({ w1c: 15, w1s: 0, w1t: 5, w0c: 15, w0s: 0 });
      await flags.fields.w1c.write(1);
      expect(flags.peek() & 0xfffff).to.equal(0x0f50e);
      const { enable, level } = ctrl.fields;
      await all(
        sim.fork(() => enable.write(1)),
        sim.fork(() => level.write(1)),
      );
      expect(ctrl.peek()).to.equal(0b1_10_1);
    }));

  it("makes one access at a time, since registers may share a word of the bus", () =>
    passes(async ({ map: { ctrl, wide } }, bus, sim) => {
      const write = bus.write.bind(bus);
      bus.write = (address, bytes) => sim.wait("50ns").then(() => write(address, bytes));
      await all(
        sim.fork(() => ctrl.write(1)),
        sim.fork(async () => {
          await wide.read();
          expect(ctrl.peek()).to.equal(1);
        }),
      );
    }));

  it("reads a volatile field before it writes it back, and does not repeat a command", () =>
    passes(
      async (_, bus, sim) => {
        const fields = {
          go: field(0, "WO", { volatile: true }),
          kept: field(1, "WO"),
          a: field(2),
          live: field([7, 4], "RW", { volatile: true }),
        };
        const block = registerBlock(0, { r: register(0x18, fields) });
        const { r } = new RegisterModel(sim, "other", block, { manager: bus }).map;
        await r.write({ go: 1, kept: 1, live: 0 });
        sim.dut.scratch.value = 0x50;
        await r.fields.a.write(1);
        expect(sim.dut.scratch.value).to.equal(0x56);
      },
      { reports: "never" },
    ));

  for (const reports of ["early", "late", "never"]) {
    it(`mirrors random accesses of every kind, with a monitor that reports ${reports}`, () =>
      passes(
        async ({ map }, bus, { random, dut }) => {
          for (let step = 0; step < 300; step++) {
            const one = random.pick([map.ctrl, map.flags, map.events, map.wide]);
            const value = random.int(0n, 2n ** BigInt(one.width) - 1n);
            const action = random.int(0, reports === "never" ? 2 : 3);
            if (action === 0) await one.write(value);
            if (action === 1) await one.read();
            if (action === 2) one.poke(value);
            if (action === 3) {
              await bus.write(one.address + random.int(0, 3), Uint8Array.of(random.int(0, 255)));
              await dut.clk.posedge();
            }
            if (one !== map.events) expect(one.mirror, one.name).to.equal(one.peek());
          }
        },
        { reports },
      ));
  }

  it("checks reads that others make, unless it is told what changed or not to check", async () => {
    const changed = (tell) =>
      run(async (model, bus, { dut }) => {
        dut.w1c.value = 2;
        tell(model);
        await bus.read(4, 1);
      });
    expect(await changed(() => {})).to.include("flags.w1c (W1C) reads 0x2, and should be 0x0");
    expect(await changed(({ map }) => map.flags.predict({ w1c: 2 }))).to.equal("");
    expect(await changed((model) => (model.checking = false))).to.equal("");
  });

  it("follows a reset, and takes no effect from an access that failed", () =>
    passes(async ({ map: { ctrl, scratch } }, bus, { dut }) => {
      await ctrl.write(0xff);
      await scratch.write(1);
      dut.rst.value = 1;
      await dut.clk.posedge();
      dut.rst.value = 0;
      expect(ctrl.mirror).to.equal(4);
      const data = Uint8Array.of(1);
      bus.transactions.emit({ kind: "write", address: 0, data, enabled: [true], error: true });
      bus.write = () => Promise.reject(new Error("SLVERR"));
      await rejects(ctrl.write(1), /SLVERR/);
      expect(await ctrl.read()).to.equal(4);
      expect(() => scratch.mirror).to.throw("scratch has no reset value");
    }));

  it("refuses a reset that would always hold, since the mirror would then forget each write", async () => {
    const failure = await run(() => {}, { reset: () => ({}) });
    expect(failure).to.include("the function in reset must give a value");
    for (const path of ["top.rst_n", "top.nreset", "top.reset_l"]) {
      const reset = { path, sampledLogic: undefined };
      expect(await run(() => {}, { reset })).to.include("seems not to be");
    }
  });

  it("takes a base, a block's width and instance, and the big-endian order", () =>
    passes(async (_, bus, sim) => {
      const inner = registerBlock(
        2,
        { r: register(2, "RW", { path: "scratch" }) },
        { path: "registers" },
      );
      const block = registerBlock(4, { inner }, { width: 16 });
      const options = { manager: bus, monitor: bus, base: 0x10, bigEndian: true };
      const { r } = new RegisterModel(sim, "other", block, options).map.inner;
      sim.dut.scratch.value = 0;
      await r.write(0x1234);
      expect([await r.read(), r.peek()]).to.eql([0x1234, 0x3412]);
    }));

  it("fails if its monitor sees none of its accesses", async () => {
    const failure = await run(async ({ map }, bus) => {
      bus.reports = "never";
      await map.ctrl.write(1);
      await map.ctrl.read();
    });
    expect(failure).to.include("its monitor reported none of its 2 accesses");
  });

  it("covers the values of each field, also one that comes in pieces", () =>
    passes(async (model, bus) => {
      const { ctrl, wide, id, tx } = model.map;
      const group = model.cover({ only: [ctrl, wide, id, tx], skip: [ctrl.fields.level] });
      const holes = () => group.holes().map(({ item, bucket }) => `${item}: ${bucket}`);
      const before = holes();
      expect(before).to.have.lengthOf(2 * (2 + 3 + 4) + 1 + 4);
      await ctrl.write({ mode: "slow" });
      await id.read();
      await bus.write(0x10, new Uint8Array(8).fill(255));
      await bus.read(0x10, 4);
      expect(before.filter((hole) => !holes().includes(hole))).to.have.members([
        "ctrl.enable write: 0",
        "ctrl.mode write: slow",
        "id.code read: constant",
        "wide.value write: ones",
      ]);
    }));

  it("says what is wrong with an access", () =>
    passes(async (model, _, sim) => {
      const { ctrl, id, tx, rx, scratch, events } = model.map;
      for (const [access, message] of [
        [
          () => ctrl.write({ enabel: 1 } as object),
          'ctrl has no field "enabel"; did you mean enable?',
        ],
        [() => ctrl.write({ level: 32 }), "ctrl.level cannot be 32: it has 5 bits"],
        [() => ctrl.write(-1), "ctrl cannot be -1"],
        [() => ctrl.write(undefined), "ctrl cannot be undefined"],
        [() => ctrl.fields.mode.write("x" as "off"), "its values are off, slow, fast"],
        [() => (ctrl.poke(6), ctrl.fields.mode.read()), "ctrl.mode is 0x3, which is none of"],
        [() => id.fields.code.write(1), "cannot write id.code: it is RO"],
        [() => tx.read(), "cannot read tx: it is write-only"],
        [() => rx.write(1), "writes to its address go to another register"],
        [() => events.write({}), "give events.count a value too"],
        [() => scratch.peek(), "scratch.value has no back door"],
        [() => id.poke(1), "the design drives it"],
        [
          () => ((sim.dut.tx.value = "8'hx1"), tx.peek()),
          "tx.value is 8'bxxxx0001 in registers.tx",
        ],
        [
          () => model.testReset({ skip: ["ctrl" as never] }),
          "parts of this model's map, not 'ctrl'",
        ],
        [() => model.testBitBash({ only: [rx] }), "has nothing that it can check"],
        [() => new RegisterModel(sim, "idle", Block).map.id.read(), "was given no manager"],
      ] as const) {
        await rejects(
          async () => access(),
          (error: Error) => error.message.includes(message),
          message,
        );
      }
    }));

  it("says what is wrong with a declaration", async () => {
    const one = (fields) => ({ r: register(0, fields) });
    for (const [members, message] of [
      [() => one({ a: field([0, 3]) }), "one index or [msb, lsb], not [ 0, 3 ]"],
      [() => one({ a: field(0, "rw" as "RW") }), "there is no access 'rw'"],
      [() => one({ a: field(0, "RW", { rest: 1 } as object) }), "did you mean reset?"],
      [() => one({ a: 3 }), '"a" must come from field()'],
      [() => one({ a: field(32) }), "r.a has a bit 32, in a register of 32 bits"],
      [() => one({ a: field([3, 0]), b: field(3) }), "r.b overlaps r.a"],
      [() => one({ a: field(0, "RW", { reset: 2 }) }), "r.a cannot be 2"],
      [() => ({ r: register(0, { a: field([63, 0]) }, { width: 64 }) }), "give it { big: true }"],
      [() => ({ r: register(0, "RW", { width: 12 }) }), "a multiple of 8"],
      [() => ({ r: registerArray(2, 2, register(0, "RW")) }), "r[1] overlaps r[0] at address 0x2"],
      [() => ({ a: register(0, "WO"), b: register(0, "WO") }), "b overlaps a"],
    ] as const) {
      const failure = await run(
        (_, __, sim) => new RegisterModel(sim, "m", registerBlock(0, members())),
      );
      expect(failure).to.include(message);
    }
  });
});

describe("the built-in register tests", () => {
  const few = ({ map }) => ({ skip: map.banks.slice(2) });
  const TESTS = {
    reset: (model) => model.testReset(),
    bash: (model) => model.testBitBash(few(model)),
    alias: (model) => model.testAliasing(few(model)),
    aliasAll: (model) => model.testAliasing(),
  };

  it("pass on a sound design, and leave it as it was", () =>
    passes(async (model, bus) => {
      const { ctrl, flags, wide, banks } = model.map;
      const state = () => [ctrl, flags, wide, banks[1].words[0]].map((one) => one.peek());
      await TESTS.reset(model);
      const before = state();
      for (const test of [TESTS.bash, TESTS.alias]) await test(model);
      bus.transfers = 0;
      await TESTS.aliasAll(model);
      expect(bus.transfers).to.be.below((2 * 48 * 48) / 2);
      expect(state()).to.deep.equal(before);
    }));

  for (const [what, fault, test, ...texts] of [
    [
      "a wrong reset value",
      1,
      "reset",
      "ctrl.mode (RW) reads 0x3, and should be 0x2",
      "in the reset test",
    ],
    [
      "a stuck bit",
      2,
      "bash",
      "ctrl.level (RW) reads 0x0, and should be 0x4",
      "after writing 0x24 to ctrl",
    ],
    ["a flag that does not clear", 3, "bash", "flags.w1c (W1C) reads 0xf, and should be 0xe"],
    ["a write that lands twice, among many", 4, "aliasAll", "banks[2].words[1].value (RW) reads"],
    [
      "a write to a read-only address that lands elsewhere",
      5,
      "alias",
      "ctrl.",
      "after writing to id",
    ],
    ["a read that does not clear", 6, "bash", "events.rc (RC) reads 0xf, and should be 0x0"],
    ["a reserved bit", 7, "reset", "ctrl reads 0x80000000 in bits that are in no field"],
    ["a read from the wrong register", 8, "alias", "banks[1].words[0].value (RW) reads"],
  ] as const) {
    it(`find ${what}`, async () => {
      const failure = await run(TESTS[test], { fault });
      for (const text of texts) expect(failure, failure).to.include(text);
    });
  }

  it("leave out what is skipped or ignored, and hold a volatile field to a reset value that is given", async () => {
    await passes((model) => model.testReset({ skip: [model.map.ctrl.fields.mode] }), { fault: 1 });
    await passes((model) => model.testBitBash({ only: [model.map.ctrl.fields.mode] }), {
      fault: 2,
    });
    const test = (fields) =>
      run((_, bus, sim) => {
        const block = registerBlock(0, { r: register(0, fields) }, { reserved: "ignore" });
        return new RegisterModel(sim, "m", block, { manager: bus }).testReset();
      });
    expect(await test({ a: field(0), b: field(2, "RO", { volatile: true }) })).to.equal("");
    expect(await test({ b: field(2, "RO", { volatile: true, reset: 0 }) })).to.include(
      "r.b (RO) reads 0x1",
    );
  });
});
