// Each of many instances that share their code must still compute its own values.
import { expect } from "chai";
import { compileText } from "../../support/designs.js";
import { expectLines } from "../../support/modes.js";

/** Enough for their threads to share functions too. */
const COUNT = 16;
const sharing = (count: number) => ({ "instances of those": count });

/** Instance `g[n].u` has n as its ID. The clock rises at 10, 30 and 50, and `report` runs after that. */
function many(items: string, report: string, bench = "") {
  return `module part #(parameter ID = 0) (input clk, input [15:0] x);
      ${items}
      reg [7:0] turn = ID; initial #(100 + turn) ${report}
    endmodule
    module top;
      reg clk = 0; wire [15:0] x; assign (weak0, weak1) x = 16'h35ca;
      genvar i; for (i = 0; i < ${COUNT}; i = i + 1) begin : g part #(i) u(clk, x); end
      initial repeat (6) #10 clk = !clk;
      ${bench}
    endmodule`;
}

const each = (line: (id: number) => unknown) =>
  Array.from({ length: COUNT }, (_, id) => String(line(id)));
const bitOfX = (id: number) => (0x35ca >> id) & 1;

describe("each of many instances", () => {
  it("has its own constants: wide, huge, real, signed and unknown", () =>
    expectLines(
      many(
        `localparam [99:0] WIDE = ID << 90; localparam [2999:0] HUGE = ID << 2990;
        localparam real HALF = ID + 0.5; localparam [1:0] SOME = {ID[0], 1'b0} ^ 2'b0x;
        reg [99:0] w; reg [2999:0] h; real r; integer s; reg [1:0] u;
        always @(posedge clk) begin
          w <= WIDE + x; h <= HUGE + x; r <= HALF * x[1:0]; s <= -ID >>> x[0]; u <= SOME & {2{clk}};
        end`,
        `$display("%m %0d %0d %0.0f %0d %b", w[99:90], h[2999:2990], r, s, u);`,
      ),
      each((id) => `top.g[${id}].u ${id} ${id} ${2 * id + 1} ${0 - id} ${id & 1}x`),
      sharing(COUNT),
    ));

  it("selects and matches by its own parameter, also in an unrolled loop", () =>
    expectLines(
      many(
        `wire own = x[ID]; reg hit; reg [3:0] mirrored; integer k;
        always @(clk) case (x[3:0]) ID: hit = 1; default: hit = 0; endcase
        always @(clk) for (k = 0; k < 4; k = k + 1) mirrored[k] = ID[k] ? !clk : clk;`,
        `$display("%b %b %0d", own, hit, mirrored);`,
      ),
      each((id) => `${bitOfX(id)} ${Number(id === 10)} ${id}`),
      sharing(COUNT),
    ));

  it("has its own tasks, automatic variables, events and blocks to disable", () =>
    expectLines(
      many(
        `reg [7:0] a, b, n = 0; event done;
        function automatic integer scaled(input integer k); scaled = k ? 2 * scaled(k - 1) : ID; endfunction
        task automatic after(input integer edges, output [7:0] value);
          begin value = scaled(edges); repeat (edges) @(posedge clk); end
        endtask
        initial fork after(1, a); after(2, b); begin : counting forever #2 n = n + 1; end join
        initial begin #1 repeat (ID + 1) #2; -> done; end
        always @(done) disable counting;`,
        `$display("%0d %0d %0d", a, b, n);`,
      ),
      each((id) => `${2 * id} ${4 * id} ${id + 1}`),
      sharing(COUNT),
    ));

  it("has its own state in primitives, delays and system tasks", () =>
    expectLines(
      `primitive flop(q, c, d); output q; reg q; input c, d;
        table (01) 0 : ? : 0; (01) 1 : ? : 1; (?0) ? : ? : -; ? (??) : ? : -; endtable
      endprimitive
      ${many(
        `wire q, late; flop (q, clk, x[ID]); not #3 (late, q);
        reg [31:0] text; reg [7:0] m [0:1]; integer got;
        initial begin $sformat(text, "%0d", 3 * ID); got = $sscanf(text, "%d", m[1]); end`,
        `$display("%b %0d", late, m[1]);`,
      )}`,
      each((id) => `${1 - bitOfX(id)} ${3 * id}`),
      sharing(COUNT),
    ));

  it("sees the strength and the drivers of the bit that its parameter selects", async () => {
    await expectLines(
      many("wire o; nmos (o, x[ID], 1'b1);", `$display("%v", o);`),
      each((id) => `We${bitOfX(id)}`),
    );
    await expectLines(
      many("", `$display("%0d", $countdrivers(x[ID]));`, "assign x[3] = 0;"),
      each((id) => Number(id === 3)),
    );
  });

  const COUNTER = `reg [7:0] n = 0; always @(posedge clk) n <= n + ID;
    task add(input [7:0] more); n = n + more; endtask`;

  it("is alone in being forced, written or called from outside", () =>
    expectLines(
      many(
        COUNTER,
        `$display("%0d", n);`,
        "initial begin #15 force g[0].u.n = 77; g[1].u.n = 50; g[2].u.add(100); force g[3].u.clk = 1; end",
      ),
      each((id) => [77, 52, 106, 3][id] ?? 3 * id),
      sharing(COUNT - 2),
    ));

  it("is alone in being forced or written by a testbench", async () => {
    const compiled = await compileText(many(COUNTER, ";"));
    await compiled.run(async (sim) => {
      const parts = each((id) => id).map((id) => sim.dut.g[id].u);
      await sim.wait("15ns");
      parts[0].n.force(77);
      parts[1].n.value = 50;
      parts[2].clk.force(1);
      await sim.wait("50ns");
      expect(parts.map(({ n }) => String(n.value))).to.eql(each((id) => [77, 52, 2][id] ?? 3 * id));
    });
  });
});

describe("instances of one module", () => {
  it("keep a generated block in their own pass of a loop", () =>
    expectLines(
      `module part #(parameter P = 0) (output [1:0] y);
        genvar i; for (i = 0; i < 2; i = i + 1) begin : g
          wire w; assign y[i] = w;
          if (i == P) begin : chosen assign w = 1; end
        end
      endmodule
      module top;
        wire [1:0] a, b; part #(0) u(a); part #(1) v(b);
        initial #1 $display("%b %b", a, b);
      endmodule`,
      ["z1 1z"],
    ));

  it("may have two ports on one net, or an output on an input", () =>
    expectLines(
      `module part(input clk, input [7:0] a, b, output reg [7:0] sum = 1, output [7:0] gap);
        always @(posedge clk) begin sum = sum + a; sum = sum + 1; end
        assign gap = a - b;
      endmodule
      module top;
        reg clk = 0; reg [7:0] x = 9, y = 2; wire [7:0] s0, s1, s2, g0, g1, g2;
        part apart(clk, x, y, s0, g0), tied(clk, x, x, s1, g1), looped(clk, s2, y, s2, g2);
        initial begin #1 clk = 1; #1 $display("%0d %0d %0d %0d %0d %0d", s0, g0, s1, g1, s2, g2); end
      endmodule`,
      ["11 7 11 0 3 1"],
      sharing(3),
    ));

  it("may lie within each other", () =>
    expectLines(
      `module chain #(parameter N = 12) (input [7:0] a, output [7:0] y);
        if (N > 0) chain #(N - 1) next(a + N[7:0], y); else assign y = a;
      endmodule
      module top; wire [7:0] y; chain c(8'd0, y); initial #1 $display("%0d", y); endmodule`,
      ["78"],
    ));
});
