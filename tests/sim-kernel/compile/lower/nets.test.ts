import { expect } from "chai";
import { sectionsOf } from "../../../support/stages.js";

const loweredOf = (source, compile = {}) => sectionsOf("lowered", source, { compile });

describe("storage", () => {
  const DESIGN = `module c(input [3:0] i, output reg [3:0] q); endmodule
    module top; wire [3:0] n [0:1]; wire [3:0] y, copy; c u(n[1], y); assign copy = y; endmodule`;

  it("is shared across a port, and by a net that only copies another", async () => {
    const lowered = await loweredOf(DESIGN);
    expect(lowered["shared storage"]).to.eql([
      "y is stored in u.q",
      "copy is stored in u.q",
      "u.i is stored in n[1]",
    ]);
    expect(lowered).to.not.have.any.keys("drivers", "mirrors");
  });

  it("is a mirror, or has a driver, where a testbench may force the net alone", async () => {
    const lowered = await loweredOf(DESIGN, { testbench: true });
    expect(lowered["shared storage"]).to.eql(["u.i is stored in n[1]"]);
    expect(lowered.mirrors).to.eql(["y mirrors u.q"]);
    expect(lowered.drivers).to.include("assign copy = y; // 2");
  });
});

describe("drivers", () => {
  it("stand for gates, UDPs, and ports between parts of nets", async () => {
    const { drivers } =
      await loweredOf(`primitive inv(output o, input i); table 0 : 1; 1 : 0; endtable endprimitive
      module c(input [1:0] i); endmodule
      module top; reg a, b; wire [3:0] n; c u(n[2:1]);
        nand #2 (n[1], a, b);
        inv (n[2], a);
      endmodule`);
    expect(drivers).to.eql([
      "assign #(2) n[1] = ~(a & b); // 4",
      "assign n[2] = inv(a); // 5",
      "assign u.i = n[2:1]; // port at 3",
    ]);
  });

  it("of a bidirectional port get one more beside them, for a testbench to write", async () => {
    const source = "module top(inout bus); reg a; assign bus = ~a; endmodule";
    expect((await loweredOf(source)).drivers).to.eql(["assign bus = ~a; // 1"]);
    const { drivers } = await loweredOf(source, { testbench: true });
    expect(drivers.at(-1)).to.match(/^assign bus = wire\(bus#\d+, bus#\d+\);/);
  });

  it("of the same bits get hidden nets, and one more resolves those", async () => {
    const { drivers } = await loweredOf(
      `reg [3:0] a; reg [1:0] b; wand [3:0] w; assign w = ~a, w[1:0] = ~b;`,
    );
    expect(drivers.map((line) => line.replace(/#\d+/g, "#"))).to.eql([
      "assign w# = ~a; // 1",
      "assign w# = ~b; // 1",
      "assign w[1:0] = wand(w#[1:0], w#); // 1",
      "assign w[3:2] = w#[3:2]; // 1",
    ]);
  });
});
