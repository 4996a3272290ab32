import { expect } from "chai";
import { deserialize, serialize } from "node:v8";
import { bitsOf } from "../../../packages/verilog-parser/types/data-type.js";
import { build } from "../../support/elaborate.js";

const byName = ({ signals }) => Object.fromEntries(signals.map((each) => [each.name, each]));
const signalsOf = (source) => byName(build(source).netlist);
const LOGIC = { kind: "integral", keyword: "logic", width: 1, signed: false };

describe("data types", () => {
  it("stay on the signal as declared, an array's outermost dimension first", () => {
    const { m } = signalsOf("reg signed [0:7] m [3:1][0:4];");
    const range = { left: 0, right: 7 };
    const word = { kind: "packed-array", element: LOGIC, range, width: 8, signed: true };
    const row = { kind: "unpacked-array", element: word, range: { left: 0, right: 4 } };
    expect(m.dataType).to.eql({
      kind: "unpacked-array",
      element: row,
      range: { left: 3, right: 1 },
    });
    expect(m).to.deep.include({
      width: 8,
      signed: true,
      range,
      dimensions: [m.dataType.range, row.range],
    });
    expect(bitsOf(m.dataType)).to.equal(120);
  });

  for (const [declaration, kind, flattened] of [
    ["wire s", "integral", { kind: "net", type: "wire", width: 1, range: undefined }],
    ["reg signed s", "integral", { kind: "variable", type: "reg", width: 1, signed: true }],
    ["trior [0:0] s", "packed-array", { kind: "net", type: "wor", range: { left: 0, right: 0 } }],
    ["integer s", "integral", { type: "integer", signed: true, range: { left: 31, right: 0 } }],
    ["time s", "integral", { type: "time", width: 64, signed: false }],
    ["realtime s", "real", { type: "real", width: 64, real: true, range: undefined }],
    ["event s", "event", { kind: "variable", type: "event", width: 1 }],
    ["real s [0:1]", "unpacked-array", { type: "real", real: true }],
  ]) {
    it(`give the kernel its view of ${declaration}`, () => {
      const { s } = signalsOf(`${declaration};`);
      expect(s.dataType.kind).to.equal(kind);
      expect(s).to.deep.include(flattened);
    });
  }

  it("are one object when equal, for a net or a variable, also after serialising", () => {
    const { netlist } = build(`
      wire [7:0] a; reg [2*4-1:0] b; reg [0:7] c; reg signed [7:0] d; wire signed [7:0] e;
      reg [7:0] m [0:3], n [0:3], o [3:0];`);
    const { a, b, c, d, e, m, n, o } = byName(deserialize(serialize({ signals: netlist.signals })));
    expect(a.dataType).to.equal(b.dataType).and.equal(m.dataType.element);
    expect(d.dataType).to.equal(e.dataType);
    expect(m.dataType).to.equal(n.dataType);
    expect(new Set([a, c, d, m, o].map(({ dataType }) => dataType)).size).to.equal(5);
  });

  it("take a sign from either declaration of a port", () => {
    const { a, b, c } = signalsOf(`module top(a, b, c);
      output signed [3:0] a; reg [3:0] a; output [3:0] b; wire signed [3:0] b; output [3:0] c;
      endmodule`);
    expect([a, b, c].map(({ dataType }) => dataType.signed)).to.eql([true, true, false]);
  });

  it("read each select against the range of its own dimension", () => {
    const { netlist } = build("reg [4:11] m [3:1][10:14]; initial m[2][13][5+:2] = 0;");
    const [{ indices, offset, width }] = netlist.processes[0].body.target;
    expect([...indices, offset].map(({ bias }) => bias)).to.eql([1, 3, 5]);
    expect(width).to.equal(2);
  });
});
