import { expect } from "chai";
import { systemVerilog } from "../../support/assertions.js";
import { expectLines } from "../../support/modes.js";
import { inspect } from "../../support/stages.js";

const prints = (name, source, lines, counts = {}) =>
  it(name, () => expectLines(systemVerilog(source), lines, counts));

describe("selects of members and elements", () => {
  prints(
    "write nothing outside what they select from, however far the index",
    `struct packed { logic [3:0] a; logic [39:0] m; logic [2:0][1:0][2:0] e; } s = '0;
    logic [3:0][7:0] p = 32'h44332211; integer i = -2, j = 2; longint far = 64'h2000_0000_0000_0000;
    initial begin
      s.m[i +: 4] = 4'hf; i = 38; s.m[i +: 4] <= 4'hd; s.e[1][j] = 7; s.e[j][1][j -: 4] = 4'b1011;
      #1 $display("%h %h %o %b %b", s.a, s.m, s.e, s.m[i +: 4], s.m[j - 3 +: 3]);
      p[far] = 0; p[far >> 16] = 0; i = 'x; p[i] = 0; s.e[i][0][j] = 1;
      $display("%h %h %h %h %o", p, p[far], p[i], p[j], s.e);
    end`,
    ["0 4000000003 500000 xx01 11x", "44332211 xx xx 33 500000"],
  );

  prints(
    "keep X out of two-state variables that a system task writes, or that are huge",
    `bit [7:0] b; int n; bit [2999:0] huge; logic [2999:0] l = {1500{2'b1x}};
    initial begin
      n = $sscanf("x5", "%h", b); huge = l; $display("%b %b", b, huge[2999 -: 4]);
    end`,
    ["00000101 1010"],
  );
});

describe("variables with continuous drivers", () => {
  prints(
    "keep their undriven bits as they started, beside bits that a process assigns",
    `logic [3:0] l; bit [3:0] b; logic g, clock = 0, in = 1; bit t; real r; logic [2:0] pipe; logic m [3];
    assign l[1:0] = 2'bz1, b[2:1] = 2'bx1, r = in * 1.5, pipe[0] = in, m[0] = in;
    not (g, in); bufif0 (t, in, in);
    always_ff @(posedge clock) begin pipe[2:1] <= pipe[1:0]; m[1:2] <= m[0:1]; in = 0; end
    initial begin
      #1 $display("%b %b %b %b %.1f", l, b, g, t, r);
      repeat (2) begin clock = 1; #1 clock = 0; #1 $display("%b %b%b%b", pipe, m[2], m[1], m[0]); end
    end`,
    ["xxz1 0010 0 0 1.5", "x10 x10", "100 100"],
  );

  prints(
    "are forced apart from their ports, and take their driver's value when released",
    `module pass(input logic [1:0] a, output logic [1:0] y); assign y = a; endmodule
    module top;
      logic [1:0] a = 1, copy, y, half; assign copy = a, half[0] = a[0]; pass u(.a(copy), .y);
      initial begin
        #1 force y = 2; force u.a = 3; force half = 0; #1 $display(copy, u.a, u.y, y);
        release y; release u.a; release half; #1 $display("%0d%0d %b", u.y, y, half[0]);
      end
    endmodule`,
    ["1332", "11 1"],
  );
});

describe("ports", () => {
  prints(
    "take any type",
    `typedef struct { int n; logic [1:0] l; real r; } mixed_t; typedef enum logic [1:0] { A, B } state_t;
    module sub(input mixed_t s, input logic [3:0] a [2], input bit [1:0] b, input real r, input state_t e,
        output logic [3:0] y [1:0], output int n, output real half, ref int count, ref logic [3:0] log [2]);
      assign y = a, n = s.n + b + e, half = r / 2 + s.r;
      always @(b) begin count++; log[1] = count; end
    endmodule
    module top;
      logic [3:0] m [4] = '{1, 2, 3, 4}, y [2], p, q, log [3][2]; logic [1:0] b; real half; int n, k, c [2];
      sub u('{5, 0, 0.25}, m[1:2], b, 3, B, y, n, half, c[0], log[0]);
      sub v('{1, 0, 0.0}, '{7, m[3]}, '1, 0, A, '{p, q}, k, , c[1], log[2]);
      initial begin
        #1 b = 2'b1x; #1 $display("%h%h %h%h %0d %0d %.2f %0d %h", y[0], y[1], p, q, n, k, half, c[0], log[0][1]);
      end
    endmodule`,
    ["23 74 8 4 1.75 1 1"],
  );

  prints(
    "share whole arrays, which a force on one side still tells apart",
    `module bank(input logic clock, input logic [1:0] at, output logic [39:0] m [4]);
      always_ff @(posedge clock) m[at] <= {10{2'b10, at}};
    endmodule
    module pick(input logic [39:0] m [4], input logic [1:0] at, output logic [39:0] y); always_comb y = m[at]; endmodule
    module top;
      logic clock = 0; logic [1:0] at = 0; logic [39:0] all [2][4], one [4], y [3], back [3:0];
      bank a(clock, at, all[0]), b(clock, ~at, all[1]), c(clock, at, one);
      pick p(all[1], at, y[0]), q(one, at, y[1]), r(back, at, y[2]); assign back = one;
      initial begin
        repeat (4) begin #1 clock = 1; #1 clock = 0; at++; end
        at = 1; #1 $display("%h %h %h", y[0], y[1], y[2]);
        force q.m[1] = 0; #1 $display("%h %h", y[1], one[1]);
        release q.m[1]; #1 $display("%h", y[1]);
      end
    endmodule`,
    ["9999999999 9999999999 9999999999", "0000000000 9999999999", "9999999999"],
  );

  prints(
    "connect by name alone, and fall back on defaults",
    `module sub #(W = 2) (input logic [3:0] a, b = W + 1, input logic open, input var logic v, output [7:0] y);
      assign y = {a, b};
    endmodule
    module old(a, y); input [3:0] a; output y; logic [3:0] a; bit y; assign y = a[0]; endmodule
    module top;
      logic [3:0] a = 9; logic [7:0] y, z, w; wire odd;
      sub u(.open(), .v(), .*); sub #(4) v(a, , , , z); sub x(.a('1), .b(), .y(w)); old o(.*, .y(odd));
      initial #1 $display("%h %h %h %b%b %b", y, z, w, u.open, u.v, odd);
    endmodule`,
    ["93 95 fz zx 1"],
  );

  prints(
    "divide packed and unpacked arrays among an array of instances",
    `module inc(input logic [3:0] a, input bit [1:0] by, output logic [3:0] y); assign y = a + by; endmodule
    module top;
      logic [3:0] a [3] = '{1, 2, 3}, y [2:0]; logic [2:0][3:0] p;
      inc u [0:2] (a, 6'b00_1x_11, y); inc v [3] (y, '1, p);
      initial #1 $display("%h%h%h %h %h", y[2], y[1], y[0], p, u[0].a);
    endmodule`,
    ["146 479 1"],
  );
});

describe("always_comb", () => {
  prints(
    "runs at time 0, and for what its functions read but not for what it writes",
    `logic [3:0] a = 1, b = 2, y, one; struct packed { logic [1:0] used, idle; } s = 0; int runs;
    function automatic [3:0] plusB(input [3:0] x); return x + b; endfunction
    always_comb one = 1;
    always_comb begin y = 0; y = plusB(a) + y + s.used[a[3]]; runs++; $display("%0d: %0d", $time, y); end
    initial begin #1 b = 5; #1 s.idle = 3; #1 s.used = 1; #1 $display("%0d %0d", one, runs); end`,
    ["0: 3", "1: 6", "3: 7", "1 3"],
    { "combinational blocks": 2 },
  );

  prints(
    "settles a false loop through other modules",
    `typedef struct packed { logic valid, fire; } request_t;
    module echo(input request_t r, output logic ready); assign ready = r.valid; endmodule
    module same(input logic a, output logic y); assign y = a; endmodule
    module source(input logic go, ready, back, output request_t r, output logic x, seen);
      always_comb begin r = '0; r.fire = ready; if (go) r.valid = 1; x = 0; seen = back; if (go) x = 1; end
    endmodule
    module top;
      logic go = 0;
      for (genvar i = 0; i < 2; i++) begin : g
        request_t r; logic ready, x, back, seen;
        source s(.*); echo e(.*); same c(x, back);
      end
      initial repeat (3) begin #1 $display("%b %b", g[0].r, g[1].seen); go = !go; end
    endmodule`,
    ["00 0", "11 1", "00 0"],
    { "combinational blocks": 2 },
  );

  prints(
    "hears the bits that its loop leaves to a driver",
    `logic [3:0] chain; logic in = 0; int last = 3; assign chain[0] = in;
    always_comb for (int i = 1; i <= last; i++) chain[i] = !chain[i - 1];
    initial repeat (2) begin #1 $display("%b", chain); in = 1; end`,
    ["1010", "0101"],
  );

  prints(
    "holds a latch",
    `logic open = 1, d = 1, q; always_latch if (open) q <= d;
    initial begin #1 open = 0; d = 0; #1 $display(q); open = 1; #1 $display(q); end`,
    ["1", "0"],
  );
});

describe("the start and the end", () => {
  prints(
    "initializers come first and are no event, except at a net",
    `module old(input [3:0] a, output reg [3:0] y); always @* y = a + 1; endmodule
    module top;
      function int twice(int x); return 2 * x; endfunction
      const int a = 2; int b = twice(a); logic clock = 1; bit low; logic [3:0] v = 3, y, never;
      if (1) begin : g int c = b + 1; initial $display("%0d", c); end
      always @(posedge clock, negedge low, b) $display("woken");
      always @* never = v;
      old u(v, y);
      initial #1 $display("%h %h", y, never);
    endmodule`,
    ["5", "4 x"],
  );

  prints(
    "final procedures run after $finish, until one calls it too",
    `module sub #(N = 0); final begin $display("%m"); $display("%0d", $time); end endmodule
    module top; sub a(), b(); initial #3 $finish; final $finish; final $display("never"); endmodule`,
    ["top.a", "3", "top.b", "3"],
  );
});

describe("a design in logic", () => {
  it("needs no more drivers than one in wires, with a testbench too", async () => {
    const source = (net, variable) => `
      module leaf(input ${net} clock, input ${net} [7:0] a [2], output ${variable} [7:0] q);
        always @(posedge clock) q <= a[0] + a[1];
      endmodule
      module middle(input ${net} clock, input ${net} [7:0] a [2], output ${net} [7:0] q); leaf u(.*); endmodule
      module top(input ${net} clock, output ${net} [7:0] q);
        ${net} [7:0] a [2]; assign a[0] = ~q, a[1] = -q; middle u(.*);
      endmodule`;
    for (const testbench of [false, true]) {
      for (const text of [source("logic", "logic"), source("wire", "reg")]) {
        const { counts } = await inspect(systemVerilog(text), { compile: { testbench } });
        expect(counts).to.include({ drivers: 2 });
      }
    }
  });
});
