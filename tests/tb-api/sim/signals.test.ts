import { expect } from "chai";
import { Logic } from "../../../packages/tb-api/index.js";
import { compileText, failureOf } from "../../support/designs.js";

const DESIGN = String.raw`\`timescale 1ns / 1ps
module core #(parameter ID = 0) (input clk);
  reg [3:0] state = ID + 1;
  always @(posedge clk) state <= state + 1;
endmodule
module top #(parameter WIDTH = 8, parameter real GAIN = 1.5)
  (input clk, input [7:0] a, input [99:0] wide, output [7:0] sum, input drive, inout [3:0] bus);
  reg [7:0] mem [4:19];
  reg [3:0] grid [1:0][0:2];
  reg \odd.name[0] = 1;
  reg [7:0] held, value = 9;
  real level = 0.25;
  wire [7:0] word = mem[5];
  wire [3:0] corner = grid[1][0];
  assign sum = a + 8'd1;
  assign bus = drive ? 4'b1100 : 4'bzzzz;
  always @(posedge clk) held <= a;
  genvar i;
  generate for (i = 0; i < 3; i = i + 1) begin : tile
    core #(i) core (clk);
  end endgenerate
endmodule`.slice(1);

describe("signals", () => {
  let design;
  before(async () => (design = await compileText(DESIGN)));
  const check = (name, body) => it(name, () => design.run((sim) => body(sim.dut, sim)));

  check("show a write's effects to the next read", ({ a, sum }) => {
    a.value = 41;
    expect(sum.value).to.equal(42);
    a.value = 255n;
    expect([sum.value, a.signed, a.big, a.width]).to.eql([0, -1, 255n, 8]);
  });

  check("take booleans, negative numbers, Logic and literals", ({ a }) => {
    const written = [true, -128, new Logic(4, 9n), "8'b0000xxzz"].map((value) => {
      a.value = value;
      return a.logic.toString();
    });
    expect(written).to.eql(["8'b00000001", "8'b10000000", "8'b00001001", "8'b0000xxzz"]);
  });

  check("refuse what does not fit, and keep their value", ({ a, wide }) => {
    a.value = 7;
    for (const bad of [256, -129, 256n, "9'h100", "9'bz00000000", 1.5, NaN, undefined, null, {}]) {
      expect(() => (a.value = bad), String(bad)).to.throw("cannot write");
    }
    expect(() => (a.value = "12")).to.throw("sized Verilog literal");
    expect(() => (wide.value = 2 ** 60)).to.throw("use a bigint");
    expect(a.value).to.equal(7);
  });

  check("never turn X or a large value into a number", async ({ a, wide }, sim) => {
    a.value = "8'b0000xxzz";
    wide.value = 2n ** 53n;
    await sim.wait("12.5ns");
    for (const read of ["value", "big", "signed"]) {
      expect(() => a[read]).to.throw("top.a is 8'b0000xxzz at 12.5 ns");
    }
    expect(() => wide.value).to.throw("too large");
    expect(wide.big).to.equal(2n ** 53n);
    wide.value = 2 ** 53 - 1;
    expect(wide.value).to.equal(2 ** 53 - 1);
    expect(() => a + 1).to.throw("read its .value");
  });

  check("are found by property and by path", (dut, sim) => {
    expect(Object.is(sim.signal("tile[2].core.state"), dut.tile[2].core.state)).to.equal(true);
    expect(sim.signal("top.tile[1].core.state").value).to.equal(2);
    expect(Object.is(sim.signal("\\odd.name[0] "), dut["odd.name[0]"])).to.equal(true);
    expect([dut.value.value, dut.WIDTH.value, dut.GAIN.value]).to.eql([9, 8, 1.5]);
    expect(dut.tile[1].core.ID.value).to.equal(1);
  });

  check("suggest the nearest name", (dut, sim) => {
    expect(() => dut.smu).to.throw('top has no "smu"; did you mean "sum"?');
    expect(() => sim.signal("tile[0].core.stat")).to.throw('did you mean "state"?');
    expect(() => dut.tile[3]).to.throw("runs from 0 to 2");
    expect(() => sim.signal("tile[0]")).to.throw("is a scope");
  });

  check("refuse a write that would be lost", (dut) => {
    expect(() => (dut.a = 1)).to.throw("assign to its .value");
    expect(() => (dut.a = dut.a.width)).to.throw("assign to its .value");
    expect(() => (dut.mem.value = 1)).to.throw(".at(index)");
    expect(() => (dut.sum.value = 1)).to.throw("the design drives it");
  });

  check(
    "reach the words of memories by their declared indices",
    ({ mem, word, grid, corner }, sim) => {
      mem.at(5).value = 77;
      grid.at(1, 0).value = 6;
      expect([word.value, sim.signal("mem[5]").value, corner.value, mem.length]).to.eql([
        77, 77, 6, 16,
      ]);
      expect(() => mem.at(3)).to.throw("declared [4:19]");
      expect(() => grid.at(1)).to.throw("declared [1:0][0:2]");
    },
  );

  check("read and write reals", ({ level }) => {
    expect(level.value).to.equal(0.25);
    level.value = -3;
    expect(level.value).to.equal(-3);
  });

  check("can be forced and released", ({ a, sum }) => {
    a.value = 1;
    sum.force(99);
    a.value = 2;
    expect(sum.value).to.equal(99);
    sum.release();
    expect(sum.value).to.equal(3);
  });

  check("resolve an inout with the design's drivers", ({ drive, bus }) => {
    drive.value = 0;
    expect(bus.logic.toString()).to.equal("4'bzzzz");
    bus.value = 0b1010;
    expect(bus.value).to.equal(0b1010);
    drive.value = 1;
    expect(bus.logic.toString()).to.equal("4'b1xx0");
    bus.value = "4'hz";
    expect(bus.value).to.equal(0b1100);
  });

  check("keep the sampled value while tasks write", async ({ clk, a, held }, sim) => {
    sim.clock(clk, "10ns");
    a.value = 1;
    await clk.posedge();
    a.value = 2;
    expect([a.value, a.sampled, held.value]).to.eql([2, 1, 1]);
    expect(held.sampledLogic.toString()).to.equal("8'bxxxxxxxx");
  });

  it("say so when no sampled value was kept", async () => {
    const run = design.run(async (sim) => {
      sim.clock(sim.dut.clk, "10ns");
      await sim.dut.clk.posedge(2);
      return sim.dut.tile[0].core.state.sampled;
    });
    expect((await failureOf(run)).message).to.include("look the signal up before waiting");
  });

  it("need the module's name when there are several tops", async () => {
    const two = await compileText("module a; reg r = 1; endmodule module b; endmodule");
    await two.run((sim) => {
      expect(sim.dut.a.r.value).to.equal(1);
      expect(() => sim.dut.r).to.throw("several top-level modules (a, b)");
    });
  });
});
