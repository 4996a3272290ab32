import { expectLines } from "../../support/modes.js";

const prints = (name, body, lines) =>
  it(name, () =>
    expectLines(
      `\`begin_keywords "1800-2017"\nmodule top; ${body} endmodule\n\`end_keywords`,
      lines,
    ),
  );

describe("SystemVerilog's data types", () => {
  prints(
    "keep X out of two-state variables, members and reads out of range",
    `typedef struct { int n; logic [1:0] l; bit [1:0] b = 2; } mixed_t;
    bit [3:0] b; logic [3:0] l = 4'b1x0z; int m [2], i = 5; mixed_t s, all [2];
    struct packed { logic a; bit b; } p;
    initial begin
      $display("%b %0d %b %b %b %b", b, s.n, s.l, s.b, p.a, p.b);
      b = l; {b[0], l[3]} = 2'bxx;
      $display("%b %b %0d %b %0d %b", b, l, m[i], b[i], all[i].n, all[i].l);
      i = 1 / m[0]; $display("%0d", i);
    end`,
    ["0000 0 xx 10 x 0", "1000 xx0z 0 0 0 xx", "0"],
  );

  prints(
    "check each packed dimension's bounds",
    `logic [1:0][0:2][3:0] a = 24'h123456; struct packed { logic [3:0] hi, lo; } s = 8'h00;
    integer i = 0, j = 3, k = 2;
    initial begin
      $display("%h %h %h %h %b", a[1], a[i][1], a[i][j], a[1][1:2], a[i][0][k +: 4]);
      a[i][j] = 4'hf; a[i][1][k +: 4] = 4'hf; a[i][j][0] = 1; a[1][i][i +: 2] = 2; s.lo[k +: 4] <= '1;
      #1 $display("%h %h", a, s);
    end`,
    ["123 5 x 23 xx01", "2234d6 0c"],
  );

  prints(
    "copy, slice, compare and choose unpacked arrays from left to right",
    `logic [3:0] up [0:3] = '{1, 2, 3, 4}, down [3:0], big [100], other [1:100]; logic c;
    real r [2] = '{0.0, 1.5};
    initial begin
      down = up; up[1:2] = down[1:0]; $display("%0d %0d %0d %b", down[3], up[1], up[2], up == down);
      up = '{up[3], up[2], up[1], up[0]}; $display("%0d %0d", up[0], up[3]);
      up = c ? down : '{1, 3, 3, 4}; $display("%b %b %b %b", up[0], up[1], up == down, up !== down);
      big = '{default: 7}; big[99] = 9; other <= big; #1 $display("%0d %0d", other[1], other[100]);
      r = '{r[1], -r[0]}; $display("%0.1f %b", r[0], r == '{1.5, 0.0});
      down = {up[2:3], 5, 6}; $display("%0d %0d", down[3], down[0]);
    end`,
    ["1 3 4 0", "4 1", "0001 xxxx x 1", "7 9", "1.5 1", "3 6"],
  );

  prints(
    "fill patterns by name, type and default",
    `typedef struct packed { logic [3:0] a; byte b; } inner_t;
    typedef struct { inner_t i; int n [2]; real r; } outer_t;
    localparam inner_t TABLE [3] = '{1: '{b: -1, a: 2}, default: 1};
    outer_t o = '{int: 3, r: 2, default: 0}; logic [1:0][3:0] p = '{2{4'ha}}; int k = 1, x, y;
    initial begin
      $display("%h %0d %0d %0.1f %h", o.i, o.n[1], TABLE[k].b, o.r, p);
      $display("%h %h %h", TABLE[0], inner_t'{default: '1}, $bits(TABLE));
      '{x, y} = o.n; $display("%0d", x + y);
    end`,
    ["000 3 -1 2.0 aa", "101 fff 00000024", "6"],
  );

  prints(
    "step through enums",
    `typedef enum logic [2:0] { A = 1, B[2], C = B1 + 3 } e_t; e_t e; int n = 6;
    initial begin
      $display("%b %b %0d", e, e.next, e.num()); e = e.first;
      $display("%0d %0d %0d %0d %0d", e, e.next(), e.prev, e.next(n), e.last().prev(2));
    end`,
    ["xxx xxx 4", "1 2 6 3 2"],
  );

  prints(
    "cast by type, size, sign and bits",
    `typedef logic [3:0] nibbles_t [2]; logic [3:0] n = 4'hf; nibbles_t both; shortreal f = 0.1;
    union packed { logic [7:0] all; logic [1:0][3:0] half; } u = 8'h5a;
    initial begin
      both = nibbles_t'(u);
      $display("%0d %0d %0d %0d %h %h %h", 5'(n + n), signed'(n), int'(2.5), 8'(signed'(n)), both[0], u.half[0], byte'(both));
      $display("%b %b %b", f == 0.1, type(n) == type(logic [3:0]), type(n) == type(u));
    end`,
    ["30 -1 3 -1 5 a 5a", "0 1 0"],
  );

  prints(
    "stream in both directions",
    `logic [5:0] v = 6'b110101; logic [7:0] w; logic [1:0] a; logic [3:0] b; byte bytes [2];
    initial begin
      w = {<< 4 {v}}; $display("%b", w); {<< 4 {a, b}} = w; $display("%b %b", a, b);
      bytes = {<< byte {16'h1234}}; w = {<< {8'b1x000000}}; $display("%h %b", bytes[0], w);
    end`,
    ["01011100", "11 0101", "34 000000x1"],
  );

  prints(
    "match wildcards and sets",
    `logic [3:0] v = 4'b10x1, p = 4'b1zz1; int set [2] = '{7, 9}, n = 9;
    initial $display("%b%b%b%b %b%b%b%b %b%b", v ==? 4'b1?x1, v ==? 4'b1011, v !=? 4'b0011, v ==? p,
      n inside {1, set}, n inside {[10:$], [0:8]}, v inside {4'b1011, 0}, v inside {4'b1011, p}, n -> 0, 0 <-> 0);`,
    ["1x11 10x1 01"],
  );

  prints(
    "read an unsigned bound that has wrapped as negative",
    `localparam int unsigned W = 0; logic [W-1:0] a; initial $display($left(a) == -1);`,
    ["1"],
  );

  prints(
    "answer queries and count bits",
    `logic [7:4][0:1] a [2][5:3]; logic [39:0] v = {36'h1_0000_0003, 4'bxzz1}; int d = 3;
    initial begin
      $display("%0d %0d %0d %0d %0d %0d %0d", $size(a), $left(a, 2), $low(a, d), $increment(a, 4), $high(a, 5), $dimensions(a), $bits(a));
      $display("%0d %0d %0d %b%b%b", $countones(v), $countbits(v, 'z), $countbits(v, 'x, '1), $onehot(v[3:0]), $onehot0(v), $isunknown(v));
    end`,
    ["2 5 4 -1 x 4 48", "4 2 5 101"],
  );

  it("give each instance its own types and time literals", () =>
    expectLines(
      `\`timescale 1ns/100ps\n\`begin_keywords "1800-2017"
      module sub #(type T = int, T V = '1, int W = 1); typedef enum { E = W } e_t;
        initial #(W * 1.26ns) $display("%0d %0d %0d %0.1f", $bits(T), V, E, $realtime); endmodule
      module top; sub a(); sub #(.W(2)) b(); sub #(struct packed { bit [2:0] x; }, '{5}, 3) c(); endmodule
      \`end_keywords`,
      ["32 -1 1 1.3", "32 -1 2 2.6", "3 5 3 3.9"],
    ));
});
