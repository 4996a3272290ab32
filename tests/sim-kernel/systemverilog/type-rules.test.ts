// Corners of the rules for types, with the values of IEEE 1800-2017.
import { expect } from "chai";
import { errorsIn } from "../../support/elaborate.js";
import { expectLines } from "../../support/modes.js";

const prints = (name, body, lines, others = "") =>
  it(name, () =>
    expectLines(
      `\`begin_keywords "1800-2017"\n${others} module top; ${body} endmodule\n\`end_keywords`,
      lines,
    ),
  );

describe("the rules for SystemVerilog's types", () => {
  prints(
    "take a default down to vectors of one dimension, and a type key to matching types (10.9)",
    `typedef logic [1:0][3:0] pair_t; typedef logic [7:0] octet_t;
    struct packed { pair_t p; octet_t o; } s; pair_t all [2], pair = 8'h12;
    initial begin
      s = '{default: 1}; all = '{default: 3}; $display("%h %h", s, all[1]);
      s = '{octet_t: 8'hab, default: 0}; all = '{default: pair}; $display("%h %h", s, all[1]);
    end`,
    ["1101 33", "00ab 12"],
  );

  prints(
    "compare types by matching (6.22.1)",
    `int i, a [2], c [1:0]; bit signed [31:0] v, b [2]; bit signed [0:31] up; logic l; logic [0:0] one;
    initial $display("%b", {type(i) == type(v), type(a) == type(b), type(i) == type(up), type(a) == type(c), type(l) == type(one)});`,
    ["11000"],
  );

  prints(
    "keep X out of two-state parts that a stream of one target fills",
    `bit [1:0] a [2]; struct { bit b; logic l; } s;
    initial begin {>>{a}} = 4'b1xz1; {<<{s}} = 2'bxx; $display("%b %b %b%b", a[0], a[1], s.b, s.l); end`,
    ["10 01 0x"],
  );

  prints(
    "read all of a replicated pattern before writing a large array",
    `int a [40][2];
    initial begin a[0][0] = 5; a = '{40{'{1, a[0][0]}}}; $display("%0d %0d", a[39][0], a[39][1]); end`,
    ["1 5"],
  );

  prints(
    "read the initial values of a struct's members at an index out of range (7.4.6)",
    `typedef struct { int n = 7; logic l; } item_t;
    item_t all [2], one; struct { item_t inner [2]; } outer; int i = 1;
    initial begin
      all[1].n = 1; outer.inner[1].n = 2; $display("%0d %0d", all[i].n, outer.inner[i].n);
      one = all[++i]; $display("%0d %0d %b %0d", i, one.n, one.l, outer.inner[i].n);
    end`,
    ["1 2", "2 7 x 7"],
  );

  prints(
    "number the elements of a constant slice as the array does",
    `int up [4], down [5:2];
    initial begin
      up[1:2] = '{1: 5, default: 6}; down[4 -: 2] = '{4: 7, default: 8};
      $display("%0d %0d %0d %0d %0d", up[1], up[2], down[4], down[3], $right(up[1:2]));
    end`,
    ["5 6 7 8 2"],
  );

  prints(
    "widen the subject of inside, and still make its calls once",
    `int calls; function logic [3:0] full(); calls++; return 15; endfunction
    initial begin
      $display("%b %b", full() + 4'd1 inside {4'd3, 5'd16}, ~full() inside {4'd0, 8'd9});
      case (full() + 4'd1) inside [16:1000]: $display("%0d", calls); endcase
    end`,
    ["1 1", "3"],
  );

  prints(
    "give a parameter the value $ (6.20.2.1)",
    `localparam NONE = $; wire [1:0] a, b; limited #(NONE) u(a); limited #(2147483647) v(b);
    initial #1 $display("%b %b %b", a, b, $isunbounded($));`,
    ["11 00 1"],
    `module limited #(int MOST = 1) (output [1:0] y);
      assign y = {$isunbounded(MOST), 64'h1_0000_0000 inside {[0:MOST]}};
    endmodule`,
  );

  it("refuse a write into a modport's slice, which would miss the slice's start", () => {
    const errors = errorsIn(`\`begin_keywords "1800-2017"
      interface rows; int all [4]; modport upper(output .part(all[2:3])); endinterface
      module writer(rows.upper port); initial port.part[2] = 9; endmodule
      module top; rows r(); writer w(r); endmodule`);
    expect(errors.map(({ message }) => message).join()).to.include("a modport's slice");
  });
});
