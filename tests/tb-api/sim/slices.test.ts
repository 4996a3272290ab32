import { expect } from "chai";
import { Logic, rose, when } from "../../../packages/tb-api/index.js";
import { compileText } from "../../support/designs.js";

const DESIGN = `module top (input clk, input [7:0] a, input [0:7] up, input [3:-4] fixed,
  input [99:0] wide, input [39:0] clocks, inout [3:0] bus, output [7:0] copy, output [99:0] far);
  reg [7:0] mem [0:3];
  reg [7:0] count = 0, ticks = 0;
  real level;
  assign copy = a;
  assign far = wide;
  assign bus[1:0] = 2'b10;
  always @(posedge clk) count <= count + 1;
  always @(posedge clocks[35]) ticks <= ticks + 1;
endmodule`;

describe("bits and slices", () => {
  let design;
  before(async () => (design = await compileText(DESIGN)));
  const check = (name, body) => it(name, () => design.run((sim) => body(sim.dut, sim)));

  check("go by declared indices", ({ a, up, fixed, clk }) => {
    a.value = up.value = fixed.value = 0xc5;
    const parts = [a.slice(7, 4), up.slice(0, 3), fixed.slice(-1, -4), up.bit(7), up.bit(6)];
    expect(parts.map((part) => part.value)).to.eql([12, 12, 5, 1, 0]);
    expect([a.slice(7, 4).signed, clk.bit(0).width]).to.eql([-4, 1]);
    expect(Object.is(up.slice(0, 3).bit(0), up.bit(3))).to.equal(true);
    expect(up.bit(3).path).to.equal("top.up[3]");
  });

  check("are found by path", ({ a, mem }, sim) => {
    expect(Object.is(sim.signal("a[7:4]"), a.slice(7, 4))).to.equal(true);
    expect(Object.is(sim.signal("mem[2][5]"), mem.at(2).bit(5))).to.equal(true);
  });

  check("refuse what is not there", ({ a, up, level, copy }) => {
    expect(() => a.bit(8)).to.throw("there is no top.a[8]: its bits are [7:0]");
    expect(() => up.slice(3, 0)).to.throw("its bits are [0:7], so write .slice(0, 3)");
    expect(() => a.slice(3)).to.throw("whole numbers");
    expect(() => level.bit(0)).to.throw("a real has no bits");
    expect(() => (a.slice(3, 0).value = 16)).to.throw("top.a[3:0]: it does not fit in 4 bits");
    expect(() => (copy.bit(0).value = 1)).to.throw("the design drives it");
  });

  check("write and force any run of a wide signal, and no other bit", ({ wide, far }, sim) => {
    const random = (width) => Array.from({ length: width }, () => sim.random.pick([..."01xz"]));
    for (let round = 0; round < 200; round++) {
      const lsb = sim.random.int(0, 99);
      const msb = sim.random.int(lsb, 99);
      const [before, part] = [random(100), random(msb - lsb + 1)];
      const after = before.toSpliced(99 - msb, part.length, ...part).join("");
      const bits = Logic.parse(`${part.length}'b${part.join("")}`);
      wide.value = `100'b${before.join("")}`;
      far.slice(msb, lsb).force(bits);
      expect(far.logic.toBinary()).to.equal(after);
      far.slice(msb, lsb).release();
      expect(far.logic.toBinary()).to.equal(before.join(""));
      wide.slice(msb, lsb).value = bits;
      expect(far.logic.toBinary()).to.equal(after);
      expect(far.slice(msb, lsb).logic.toBinary()).to.equal(part.join(""));
    }
  });

  check("are numbers beside unknown bits, and resolve on an inout", ({ a, bus }) => {
    a.slice(5, 2).value = 9;
    expect([a.logic.toBinary(), a.slice(5, 2).value]).to.eql(["zz1001zz", 9]);
    bus.slice(3, 2).value = 1;
    expect(bus.value).to.equal(0b0110);
  });

  check("leave the other bits free under a force", async ({ clk, count }, sim) => {
    sim.clock(clk, "10ns");
    count.bit(7).force(1);
    count.bit(6).force(1);
    await clk.posedge(3);
    count.bit(6).release();
    count.value = 1;
    await clk.posedge();
    expect(count.value).to.equal(0x82);
  });

  check("wait for their own edges and changes", async ({ clk, count, wide }, sim) => {
    sim.clock(clk, "10ns");
    const rule = sim.check(
      "carry",
      clk,
      when(rose(count.bit(2))).then(() => count.sampled & 4),
    );
    await count.bit(2).posedge();
    expect([count.value, count.bit(2).sampled]).to.eql([4, 0]);
    await count.slice(4, 3).change(2);
    expect([count.value, rule.passes]).to.eql([16, 2]);
    await count.slice(7, 1).negedge();
    expect(count.value).to.equal(20);

    sim.fork(async () => {
      for (const bit of [29, 71, 70]) await clk.posedge().then(() => (wide.bit(bit).value = 1));
    });
    await wide.slice(70, 30).change();
    expect(count.value).to.equal(23);
  });

  check("can be clocks", async ({ clocks, ticks }, sim) => {
    clocks.value = 0;
    sim.clock(clocks.bit(35), "10ns");
    sim.clock(clocks.bit(34), "40ns");
    await clocks.bit(34).posedge(2);
    expect(ticks.value).to.equal(6);
  });

  check("have every sampled reading, and are advised of those", async ({ a, wide }, sim) => {
    wide.value = 1n << 80n;
    a.value = -2;
    const { copy, up } = sim.dut;
    await sim.wait("1ns");
    wide.value = a.value = 0;
    expect([wide.sampledBig, copy.sampledSigned]).to.eql([1n << 80n, -2]);
    expect(wide.slice(83, 80).sampled).to.equal(1);
    expect(() => wide.sampled).to.throw("; .sampledBig reads any width");
    expect(() => wide.sampledSigned).to.throw("BigInt.asIntN(100, signal.sampledBig)");
    expect(() => up.sampledBig).to.throw("; .sampledLogic reads X and Z");
  });
});
