import { expect } from "chai";
import { compileText } from "../../support/designs.js";
import { expectLines } from "../../support/modes.js";
import { inspect } from "../../support/stages.js";

const sv = (text) => `\`begin_keywords "1800-2017"\n${text}`;
const linesOf = async (text) => (await inspect(sv(text))).lines;

describe("packages", () => {
  it("are imported, exported and named, and instances that use them share a body", () =>
    expectLines(
      sv(`
      module leaf import outer::*; #(parameter ID = 0) (input word_t a, output word_t y);
        assign y = twice(a) + ID + offset;
        initial #1 base::calls = base::calls + late::step(ID);
      endmodule
      package outer;
        import base::word_t, base::twice;
        export base::*;
        logic [7:0] offset = base::first + 1;
      endpackage
      package late; function integer step(input integer n); step = n + 1; endfunction endpackage
      package base;
        parameter W = 8;
        typedef logic [W-1:0] word_t;
        typedef enum {IDLE, BUSY} state_t;
        integer calls = 0;
        word_t first = 99;
        function word_t twice(input word_t a); twice = 2 * a; endfunction
        task pause(input integer n); #n $display("%m %0d", $time); endtask
        class unused; endclass
        unused handle;
        function integer never(input integer a); unused b; never = b.randomize(); endfunction
      endpackage
      package broken; parameter P = nothing; endpackage
      localparam FROM_UNIT = base::BUSY + 1;
      module sleeper; initial base::pause(20); endmodule
      module top;
        localparam FROM_UNIT = FROM_UNIT + 10;
        wire [7:0] y [8];
        for (genvar i = 0; i < 8; i++) leaf #(i) u (8'd3, y[i]);
        sleeper s [2] ();
        initial begin : b
          import base::calls;
          $display("%0d", outer::offset);
          #10 $display("%0d %0d %0d", y[0], $root.top.y[7], calls);
          $display("%0d %0d", FROM_UNIT, $unit::FROM_UNIT);
        end
      endmodule`),
      ["100", "106 113 36", "12 2", "base.pause 20", "base.pause 20"],
      { "instances that share a body": 8 },
    ));

  it("have one $monitor, whichever instance calls the function that holds it", () =>
    expectLines(
      sv(`
      package p; int n; function void watch(); $monitor("%0d", n); endfunction endpackage
      module leaf #(parameter ID = 0); initial begin if (ID == 1) p::watch(); #1 p::n += ID; end endmodule
      module top; for (genvar i = 1; i < 9; i++) leaf #(i) u (); initial #2 p::watch(); endmodule`),
      ["0", "36", "36"],
    ));

  it("give way to local names and named imports, each from where it is declared", async () =>
    expect(
      await linesOf(`
      package a; parameter X = 1, Y = 2, Z = 3; endpackage
      package b; parameter X = 4, Y = 5; endpackage
      typedef logic [2:0] T;
      module named(T); input T T; initial #1 $display("%0d", $bits(T)); endmodule
      module top;
        named n (3'd0);
        localparam Z = 6;
        import a::*, b::*, b::Y;
        localparam X = 7;
        if (1) begin
          localparam EARLY = Z;
          import a::*;
          localparam LATE = Z;
          localparam BEFORE = X + 0;
          initial $display("%0d %0d %0d", EARLY, LATE, BEFORE);
        end
        if (1) begin
          localparam OUTER = X;
          localparam X = 8;
          initial $display("%0d %0d %0d", OUTER, X, Y);
        end
      endmodule`),
    ).to.deep.equal(["6 3 1", "7 8 5", "3"]));
});

const BUS = `
  interface bus_if #(parameter W = 8) (input logic clk);
    typedef logic [W-1:0] data_t;
    data_t data;
    logic valid;
    function data_t inverse(input data_t a); inverse = ~a; endfunction
    modport source(input clk, output data, valid);
    modport sink(input clk, data, valid, import inverse);
    modport halves(output .high(data[W-1:W/2]), input .both({valid, data}));
  endinterface`;

describe("interfaces", () => {
  it("pass types and parameters through ports, and instances with them share a body", () =>
    expectLines(
      sv(`${BUS}
      module stage(bus_if.sink in, bus_if.source out);
        typedef in.data_t t;
        localparam t STEP = $bits(in.data) + out.W;
        always @(posedge in.clk) out.data <= in.data + STEP;
      endmodule
      module chain(bus_if links [4]);
        localparam W = links[0].W & links.W;
        stage s [3] (links[0:2], links[1+:3]);
      endmodule
      module top;
        logic clk = 0;
        chain c (.links(b[1]));
        chain d (b[0]);
        bus_if #(6) b [1:0][3:0] (clk);
        bus_if #(6) one (clk);
        stage own (one, one);
        initial begin
          b[1][3].data = 1; b[0][3].data = 2; one.data = 0;
          repeat (6) #1 clk = ~clk;
          #1 $display("%0d %0d %0d %0d %0d", b[1][0].data, b[0][0].data, d.links[1].data, one.data, c.W);
        end
      endmodule`),
      ["37 38 14 36 6"],
      { "instances that share a body": 17 },
    ));

  it("connect in every style, with modport expressions, functions and nesting", async () =>
    expect(
      await linesOf(`${BUS}
      interface pair_if(input logic clk); bus_if #(8) left (clk), right (clk); endinterface
      module generic(interface bus);
        initial begin #1 bus.high = 4'ha; bus.high[0] = 1; #1 $display("%h %b", bus.both, bus.both[8]); end
      endmodule
      module old(bus); bus_if.sink bus; initial #3 $display("%h", bus.inverse(bus.data)); endmodule
      module middle(bus_if bus); old a (.*); old b (.bus); generic g (bus.halves); endmodule
      module outer(pair_if p); middle m (p.right); endmodule
      module top;
        pair_if p (1'b0);
        outer o (p);
        initial {p.right.valid, p.right.data} = 9'h103;
      endmodule`),
    ).to.deep.equal(["1b3 1", "4c", "4c"]));

  it("run an exported task in the instance that defines it", () =>
    expectLines(
      sv(`
      interface link;
        extern function integer peek(input integer n);
        modport server(export peek, export task add(input integer n));
        modport client(import peek, add);
      endinterface
      module store(link.server l);
        integer total = 0;
        task l.add(input integer n); #1 total = total + n; endtask
        function integer l.peek(input integer n); peek = total + n; endfunction
      endmodule
      module user #(parameter N = 0) (link.client l);
        initial begin #N l.add(N); l.add(N); $display("%0d", l.peek(100)); end
      endmodule
      module top; link l [2] (); store s [2] (l); user #(1) a (l[0]); user #(5) b (l[1]); endmodule`),
      ["102", "110"],
    ));

  it("are given to a top-level module, and a testbench reaches them through ports", async () => {
    const design = await compileText(
      sv(`${BUS}
      package p; logic [7:0] step = 1; endpackage
      module core(bus_if.sink bus [2], output logic [7:0] sum);
        always @(posedge bus[0].clk) sum <= bus[0].data + bus[1].data + p::step;
      endmodule
      module top(bus_if.sink in [1:0], output logic [7:0] sum); core core (in, sum); endmodule`),
      { codeCoverage: true },
    );
    await design.run(async (sim) => {
      const { dut } = sim;
      dut.in[1].clk.value = 0;
      dut.in[1].data.value = 3;
      dut.core.bus[1].data.value = 4;
      await sim.wait("1s");
      dut.in[1].clk.value = 1;
      await sim.wait("1s");
      expect([dut.sum.value, dut.in[0].data.value]).to.deep.equal([8, 4]);
    });
  });
});

describe("the hierarchy of SystemVerilog", () => {
  it("takes bound and nested modules, and arrays of several dimensions", async () =>
    expect(
      await linesOf(`
      bind cell_t watch #(.K(N)) every (.v(n));
      module watch #(parameter K = 0) (input [3:0] v); initial #1 $display("%m %0d %0d", K, v); endmodule
      module no_top #(parameter P) (); initial $display("top"); endmodule
      module nor_this(interface any); endmodule
      module cell_t #(parameter N = 1) (input [3:0] n); endmodule
      module top;
        integer shared = 5;
        cell_t #(2) c [1:0][2] (16'h1234);
        bind c[0][1] watch only (n + 4'd1);
        module inner; initial #2 $display("%m %0d", shared); endmodule
      endmodule`),
    ).to.have.members([
      "top.c[1][0].every 2 1",
      "top.c[1][1].every 2 2",
      "top.c[0][0].every 2 3",
      "top.c[0][1].every 2 4",
      "top.c[0][1].only 0 5",
      "top.inner 5",
    ]));

  it("runs the assertion of a bound module in each instance", () =>
    expectLines(
      sv(`
      package p; sequence twice(a); a ##1 a; endsequence endpackage
      module watch(input clk, input int n);
        assert property (@(posedge clk) p::twice(n > 20) |-> 0) else $display("%m");
      endmodule
      module leaf(input clk, input int n); endmodule
      bind leaf watch w (.*);
      module top;
        logic clk = 0; int low = 0, high = 0;
        leaf a (clk, low), b (clk, high);
        initial begin #1 high = 30; repeat (3) #1 clk = ~clk; end
      endmodule`),
      ["top.b.w"],
    ));

  it("joins aliased nets in both directions, also through ports", () =>
    expectLines(
      sv(`
      module swap(inout [7:0] a, b); alias {a[3:0], a[7:4]} = b; endmodule
      module pass(input wire i, output wire o); alias i = o; endmodule
      module top;
        wire [7:0] p = 8'h1z, q = 8'h2z, r, s = 8'h34;
        wire one = 1, out;
        swap u (p, q), v (r, s);
        pass w (one, x);
        alias x = y = out;
        initial #1 $display("%h %h %h %b", p, q, r, out);
      endmodule`),
      ["12 21 43 1"],
    ));

  it("expands a let in its user's context, with the names around its declaration", async () =>
    expect(
      await linesOf(`
      package p; localparam K = 3; let scale(a, b = K) = a * b; endpackage
      module top;
        localparam K = 100;
        logic [3:0] x = 15;
        let sum(a, b) = a + b;
        let low(bit [1:0] a) = a;
        let top_bit(a) = a[3];
        let twice = sum(x, x);
        wire [7:0] wide = twice;
        initial #1 $display("%0d %0d %0d %0d %0d", wide, p::scale(K), p::scale(.b(2), .a(x)), low(x), top_bit(x));
      endmodule`),
    ).to.deep.equal(["30 300 30 3 1"]));
});
