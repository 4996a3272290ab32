import { expect } from "chai";
import fc from "fast-check";
import { join } from "node:path";
import { FixedPoint, FixedSignal, fromCsd, toCsd } from "../../../packages/tb-api/entry/buses.js";
import { compile, Logic } from "../../../packages/tb-api/index.js";
import { folderWith } from "../../support/cli.js";

describe("a fixed-point format", () => {
  const q = (options = {}) => new FixedPoint({ width: 8, fraction: 4, signed: true, ...options });

  it("can be given its own max, at any width", () => {
    const wide = new FixedPoint({ width: 64, signed: true });
    expect(wide.toBig(wide.max)).to.equal(2n ** 63n - 2n ** 10n);
  });

  it("converts every pattern of bits both ways, wherever its point is", () => {
    for (const signed of [false, true]) {
      for (const fraction of [-2, 0, 3, 9]) {
        const format = new FixedPoint({ width: 5, fraction, signed, rounding: "exact" });
        for (let bits = 0; bits < 32; bits++) {
          const value = (signed && bits > 15 ? bits - 32 : bits) / 2 ** fraction;
          expect([format.fromBits(bits), format.toBits(value)]).to.eql([value, bits]);
        }
      }
    }
    expect(q()).to.include({ min: -8, max: 7.9375, step: 0.0625 });
    expect([q().fromBits(-24), q().fromBits(Logic.parse("8'he8"))]).to.eql([-1.5, -1.5]);
  });

  it("rounds in each mode", () => {
    const values = [-2.5, -1.5, -1.25, -0.75, -0.5, 0.5, 0.75, 1.25, 1.5, 2.5];
    for (const [rounding, expected] of Object.entries({
      "half-even": [-2, -2, -1, -1, 0, 0, 1, 1, 2, 2],
      "half-up": [-2, -1, -1, -1, 0, 1, 1, 1, 2, 3],
      "half-down": [-3, -2, -1, -1, -1, 0, 1, 1, 1, 2],
      "half-away": [-3, -2, -1, -1, -1, 1, 1, 1, 2, 3],
      floor: [-3, -2, -2, -1, -1, 0, 0, 1, 1, 2],
      ceil: [-2, -1, -1, 0, 0, 1, 1, 2, 2, 3],
      "toward-zero": [-2, -1, -1, 0, 0, 0, 0, 1, 1, 2],
    })) {
      expect(
        values.map((value) => 16 * q({ rounding }).quantize(value / 16)),
        rounding,
      ).to.eql(expected);
    }
    expect(q({ rounding: "half-up", fraction: 0 }).quantize(0.49999999999999994)).to.equal(0);
    expect(q({ rounding: "ceil", fraction: -2 }).quantize(Number.MIN_VALUE)).to.equal(4);
  });

  it("wraps, saturates or refuses after rounding, at any width", () => {
    const values = [7.99, -8.1, 1e308];
    expect(values.map((value) => q({ overflow: "wrap" }).quantize(value))).to.eql([-8, 7.875, 0]);
    const saturating = q({ overflow: "saturate" });
    expect([...values, -Infinity].map((value) => saturating.toBits(value))).to.eql([
      127, 128, 127, 128,
    ]);
    expect(q({ overflow: "saturate", signed: false }).quantize(-1)).to.equal(0);
    expect(q({ width: 80, overflow: "saturate" }).toBig(1e30)).to.equal(2n ** 79n - 1n);
    expect(() => q().toBits(7.99)).to.throw(
      "7.99 is outside signed [3:-4], which holds -8 to 7.9375",
    );
  });

  it("refuses what has no answer", () => {
    expect(() => q({ overflow: "saturate" }).toBits(NaN)).to.throw("NaN is not a finite number");
    expect(() => q().toBits("1" as never)).to.throw("'1' is not a finite number");
    expect(() => q({ rounding: "exact" }).toBits(0.1)).to.throw("not a multiple of 0.0625");
    expect(() => q({ width: 64 }).toBits(-1)).to.throw("toBig gives any width");
    expect(() => q().fromBits(256)).to.throw("256 does not fit");
    expect(() => q().fromBits(Logic.x(8))).to.throw("8'bxxxxxxxx is not an exact integer");
    expect(() => q({ width: 0 })).to.throw("width must be from 1 to 512, not 0");
    expect(() => q({ rounding: "nearest" })).to.throw("there are half-even,");
    expect(() => q({ overflow: "clip" })).to.throw("not 'clip'");
    expect(() => q({ fractions: 1 })).to.throw("did you mean fraction?");
  });

  it("reads and writes a signal by the weights of its declared bits", async () => {
    const text = `module m (input clk, input signed [3:-4] a, output reg signed [7:-8] square,
      input [-1:-8] u, input [0:7] up); real r; always @(posedge clk) square <= a * a; endmodule`;
    const design = await compile({
      files: [join(folderWith({ "m.v": text }), "m.v")],
      cache: false,
    });
    await design.run(async (sim) => {
      const { dut } = sim;
      const [a, square, u] = [dut.a, dut.square, dut.u].map((one) => new FixedSignal(one));
      sim.clock(dut.clk, "10ns");
      expect(() => square.value).to.throw("m.square is 16'bxxxxxxxxxxxxxxxx");
      a.value = -1.5;
      u.value = 0.75;
      await dut.clk.posedge();
      a.value = 2;
      await dut.clk.posedge();
      expect([square.sampled, square.value, dut.u.value]).to.eql([2.25, 4, 0xc0]);
      expect(new FixedSignal(dut.u, { signed: true }).value).to.equal(-0.25);
      new FixedSignal(dut.up, { fraction: 1, overflow: "saturate" }).value = 500;
      expect(dut.up.value).to.equal(255);
      expect(() => (u.value = -0.5)).to.throw("cannot write m.u: -0.5 is outside unsigned [-1:-8]");
      expect(() => new FixedSignal(dut.up)).to.throw("m.up is declared [0:7], which has no point");
      expect(() => new FixedSignal(dut.r)).to.throw("m.r is not a vector");
    });
  });
});

describe("canonical signed digits", () => {
  it("are written as filter designers write them", () => {
    expect([toCsd(34), toCsd(34.75, 4), toCsd(34.75)]).to.eql([
      "+000+0",
      "+00+0-.0-00",
      "+00+0-.0-",
    ]);
    expect([toCsd(0), toCsd(0, 2), toCsd(-0.5, 2), toCsd(0.75)]).to.eql([
      "0",
      "0.00",
      "0.-0",
      "+.0-",
    ]);
    expect([toCsd(0.3, 3), toCsd(0.3, 3, "ceil")]).to.eql(["0.0+0", "0.+0-"]);
    expect(toCsd(2n ** 70n - 1n)).to.equal(`+${"0".repeat(69)}-`);
    expect(["++", ".+", "-0."].map(fromCsd)).to.eql([3, 0.5, -2]);
  });

  it("have no two non-zero neighbours, and give back any number", () => {
    const property = fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (value) => {
      const digits = toCsd(value);
      expect(digits.replace(".", "")).not.to.match(/[-+]{2}/);
      expect(fromCsd(digits)).to.equal(value);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("are refused with the reason", () => {
    expect(() => fromCsd("+01")).to.throw("character 3 is '1', and a digit is +, - or 0");
    expect(() => fromCsd("+.0.-")).to.throw("more than one point");
    expect(() => fromCsd(".")).to.throw("there is no digit");
    expect(() => fromCsd(`+${"0".repeat(60)}+`)).to.throw("cannot hold them exactly");
    expect(() => toCsd(Infinity)).to.throw("not a finite number");
    expect(() => toCsd(1, 1.5)).to.throw("places must be from 0");
  });
});
