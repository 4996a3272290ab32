import { expect } from "chai";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { designTypes } from "../../../packages/cli/scaffold/design-types.js";
import { compileDesign } from "../../../packages/sim-kernel/index.js";
import { equals, StreamSink } from "../../../packages/tb-api/index.js";
import { folderWith } from "../../support/cli.js";
import { compileText, failureOf } from "../../support/designs.js";
import { readChanges } from "../../support/vcd.js";

const DESIGN = `module top (clk, request, lanes, ports, reply);
  typedef enum logic [1:0] { IDLE, READ, WRITE = 3 } op_t;
  typedef struct packed { op_t op; logic signed [3:-4] value; logic [39:8] addr; bit valid, ready; } request_t;
  input clk;
  input request_t request;
  input logic [1:2][3:0] lanes;
  input request_t ports [2];
  output request_t reply;
  struct { real gain; byte taps [2]; } setting;
  real twice;
  string note;
  always_ff @(posedge clk) reply <= lanes[2] == 5 ? ports[1] : request;
  always_comb twice = 2 * setting.gain + setting.taps[1];
endmodule`;

describe("signals of SystemVerilog's types", () => {
  let design;
  before(async () => (design = await compileText(DESIGN, { sv: true, codeCoverage: true })));
  const check = (name, body) => it(name, () => design.run((sim) => body(sim.dut, sim)));
  const start = (sim) => {
    sim.clock(sim.dut.clk, "10ns");
    sim.dut.request.value = sim.dut.lanes.value = 0;
  };

  check("have members, elements and labels", async (dut, sim) => {
    const { request, reply, ports, lanes, setting } = dut;
    start(sim);
    request.op.label = "WRITE";
    request.addr.value = 0xdeadbeef;
    request.field("value").value = -2;
    await dut.clk.posedge(2);
    expect([reply.op.label, reply.addr.slice(39, 36).value, reply.field("value").signed]).to.eql([
      "WRITE",
      13,
      -2,
    ]);
    expect([reply.addr.sampled, reply.field("value").range]).to.eql([
      0xdeadbeef,
      { left: 3, right: -4 },
    ]);
    lanes.at(2).value = 5;
    ports.at(1).op.label = "READ";
    await dut.clk.posedge();
    expect([reply.op.sampledLabel, reply.op.label, lanes.value, lanes.length]).to.eql([
      "WRITE",
      "READ",
      5,
      2,
    ]);
    setting.gain.value = 1.25;
    setting.taps.at(1).value = -1;
    expect(dut.twice.value).to.equal(1.5);
    expect(sim.signal("ports[1].addr[9]").path).to.equal("top.ports[1].addr[9]");
    expect(sim.signal("lanes[2]").value).to.equal(5);
  });

  check("refuse what their type lacks", ({ request, reply, lanes }, { dut }) => {
    expect(() => request.adr).to.throw('top.request has no member "adr"; did you mean "addr"?');
    expect(() => dut.note).to.throw("top.note has the type string, and a testbench cannot reach");
    expect(() => (request.addr = 1)).to.throw("assign to its .value");
    expect(() => (request.op.label = "REED")).to.throw('did you mean "READ"?');
    expect(() => reply.op.label).to.throw("2'bxx at 0 ns, which is no value of op_t");
    expect(() => request.addr.label).to.throw("of type logic [39:8], is no enum");
    expect(() => lanes.at(0)).to.throw("the array is declared [1:2]");
    expect(() => (request.valid.value = "1'bx")).to.throw("no X or Z");
  });

  check("are bound by components", async (dut, sim) => {
    start(sim);
    const sink = new StreamSink(sim, "sink", {
      clock: dut.clk,
      fields: ["addr"],
      bind: "request.",
    });
    const seen = [];
    sink.beats.connect((item) => seen.push(item));
    dut.request.addr.value = 7;
    dut.request.valid.value = 1;
    await dut.clk.posedge(3);
    expect(seen[0]).to.eql({ addr: 7 });
  });

  it("show labels and members in plots, coverage and waves", async () => {
    const vcd = join(folderWith({}), "waves.vcd");
    let holes, coverage;
    const failure = await failureOf(
      design.run(
        async (sim) => {
          const { clk, request, reply } = sim.dut;
          const group = sim.cover(
            "ops",
            (c) => c.item("op", reply.op, undefined, { ignore: ["IDLE"] }),
            { on: clk.posedge(), when: () => reply.op.sampledLogic.isKnown },
          );
          start(sim);
          request.op.label = "READ";
          await clk.posedge(2);
          request.addr.value = 1;
          await clk.posedge();
          holes = group.holes().map(({ bucket }) => bucket);
          expect(reply.op.label).to.equal("IDLE");
        },
        { vcd, onCoverage: (data) => (coverage = data) },
      ),
    );
    expect(failure.message).to.match(/reply\.op +\|x +\|READ/);
    expect(holes).to.eql(["WRITE"]);
    const changes = await readChanges(readFileSync(vcd, "latin1"));
    expect(changes["top.reply.op"].map((change) => change.split(":")[1])).to.eql(["xx", "01"]);
    expect(
      changes["top.request.addr[39:8]"].map((change) => parseInt(change.split(":")[1], 2)),
    ).to.eql([0, 1]);
    expect(changes).to.include.keys("top.ports[1].valid", "top.setting.taps[0][7:0]");
    const [module] = coverage.modules;
    expect(
      module.signals
        .filter(({ name }) => name.startsWith("reply"))
        .map(({ name, range }) => `${name} ${range}`),
    ).to.eql([
      "reply.ready ",
      "reply.valid ",
      "reply.addr 39,8",
      "reply.value 3,-4",
      "reply.op 1,0",
    ]);
  });

  it("are known to `tsim types`", async () => {
    const files = [join(folderWith({ "top.sv": DESIGN }), "top.sv")];
    const { text } = designTypes((await compileDesign({ files }, { cache: false })).design.info);
    expect(text).to.include('export type OpT = "IDLE" | "READ" | "WRITE";');
    expect(text).to.include("readonly op: tsim.EnumSignal<OpT>;");
    expect(text).to.include("readonly ports: tsim.Memory<tsim.StructSignal<RequestT>>;");
    expect(text).to.include("readonly lanes: tsim.ArraySignal<tsim.Signal>;");
  });
});

describe("parts of a signal", () => {
  let design;
  before(async () => {
    const source = `module top (input clk, input logic [0:2][3:0] lanes);
      struct packed { logic [3:0] info, whole, probe, writable, range, slice; } names;
      struct { real gain; bit [3:0] two; } setting;
      struct packed { logic [3:0] driven, free; } mixed;
      logic [39:0] words [3];
      assign mixed.driven = 3, words[1] = 4, words[2][39:36] = 5;
    endmodule`;
    design = await compileText(source, { sv: true });
  });
  const check = (name, body) => it(name, () => design.run((sim) => body(sim.dut, sim)));

  check("are written, or refuse to be, whatever their names", ({ names }) => {
    names.value = 0;
    for (const name of ["info", "whole", "probe", "writable"]) names[name].value = 1;
    for (const name of ["range", "slice"])
      expect(() => (names[name].value = 1)).to.throw(`top.names.field("${name}")`);
    expect([names.value, names.slice(11, 8).value, names.range.left]).to.eql([0x111100, 1, 23]);
  });

  check("take writes only where the design has no driver", ({ mixed, words }) => {
    for (const part of [mixed, mixed.driven, words.at(1), words.at(2), words.at(2).bit(36)])
      expect(() => (part.value = 1)).to.throw("the design drives it");
    mixed.free.value = words.at(0).value = words.at(2).slice(35, 0).value = 1;
    expect([mixed.value, words.at(0).value, words.at(2).value]).to.eql([0x31, 1, 0x50_0000_0001]);
    mixed.force(0x99);
    mixed.release();
    expect(mixed.value).to.equal(0x39);
  });

  check("keep X out of a bit of a two-state member", ({ setting }) => {
    expect(() => (setting.two.bit(0).value = "1'bx")).to.throw("no X or Z");
  });

  check("are compared as reals by a temporal check", async ({ clk, setting }, sim) => {
    setting.gain.value = -1.5;
    sim.clock(clk, "10ns");
    await clk.posedge();
    sim.check("gain", clk, equals(setting.gain, -1.5));
    await clk.posedge(2);
  });

  check("count elements in a range of a path", ({ lanes }, sim) => {
    lanes.value = 0xabc;
    expect(sim.signal("lanes[0:1]").value).to.equal(0xab);
    expect(() => sim.signal("lanes[1:0]")).to.throw("write [0:1]");
  });
});
